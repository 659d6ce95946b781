"""Times written as a date and a time of day, or as a stopwatch shows them."""

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sfm_teach.data._table import TEXT, Table

DATE = r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d\d(?:\d\d)?|\d\d?[- ][A-Za-z]{3,9}[- ]\d{4}"
DATE += r"|[A-Za-z]{3,9} \d\d?,? \d{4}"
CLOCK = r"(?:(?P<hours>\d+):)?(?P<minutes>\d+):(?P<seconds>\d\d(?:[.,]\d+)?)(?:\s?(?P<half>[AaPp])[Mm])?"
CLOCK += r"\s?(?P<zone>Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?"
_STAMP = re.compile(rf"^(?:(?P<date>{DATE})(?:T|_|,? +)|(?P<days>\d+) days?,? )?{CLOCK}$")
_DAY = 86_400
_UNIX_UNITS = {"ns": 1e17, "us": 1e14, "ms": 1e11}  # in seconds, such times would be after the year 5000


def holds(cells: NDArray, pattern: str | re.Pattern[str] = _STAMP) -> bool:
    """Whether most of a column's first cells are stamps, or match another pattern."""
    some = cells[:20].tolist() if cells.dtype == TEXT else []
    return sum(bool(re.fullmatch(pattern, cell[:80])) for cell in some) > len(some) / 2


def to_seconds(table: Table, column: int) -> None:
    """Turn a column of stamps into seconds. With dates they count from the earliest, which is noted."""
    name, cells = table.names[column], table.cells[column]
    if not holds(cells):
        return
    if not holds(cells, rf"(?:{DATE}).+"):
        for other in [other for other in table.cells if holds(other, DATE)][:1]:
            cells = other + " " + cells
    which, stamps = pd.factorize(cells.astype(object))
    parts = pd.Series(stamps, dtype=object).str[:80].str.extract(_STAMP)
    dated = parts.date.notna().mean() > 0.5
    seconds = _time_of_day(parts, dated)
    if dated:
        seconds += _DAY * _days(parts.date, table, column)
        if np.isfinite(seconds).any():
            first = np.nanargmin(seconds)
            table.starts[column], seconds = stamps[first], np.round(seconds - seconds[first], 9)
    else:
        seconds = _past_midnight(seconds, _DAY if parts.hours.notna().any() else 3600)
    bad = np.isnan(seconds[which])
    table.refuse(bad, f"{name.text:.40} should be a time like the others, but is {{}}.", column)
    table.cells[column], table.names[column] = seconds[which][~bad], name._replace(unit="s")


def settle_unit(table: Table, column: int, who: int) -> None:
    """Notice numbers that cannot be seconds: Unix times in finer units, and a spreadsheet's dates."""
    name, times, people = table.names[column], table.cells[column], table.cells[who]
    if name.unit:
        return
    unit = next((unit for unit, least in _UNIX_UNITS.items() if times.min() >= least), None)
    if times.min() > 30_000 and times.max() < 60_000:  # as days, the years 1982 to 2064
        steps = np.diff(np.sort(times[people == np.sort(people)[len(people) // 2]]))
        if len(steps) and np.median(steps) < 1e-4:  # as seconds, faster than any camera
            start = pd.Timestamp("1899-12-30") + pd.Timedelta(days=times.min())
            table.starts[column] = str(start.round("ms"))
            table.cells[column] = np.round(_DAY * (times - times.min()), 4)
    table.names[column] = name._replace(unit=unit)


def _time_of_day(parts: pd.DataFrame, dated: bool) -> NDArray[np.float64]:
    """In seconds, and in UTC where a zone is given. 10:30 is a time of day after a date, and else minutes."""
    days, hours, minutes, seconds = (
        np.array([float(cell.replace(",", ".")) if isinstance(cell, str) else np.nan for cell in parts[key]])
        for key in ("days", "hours", "minutes", "seconds")
    )
    if dated:
        short = np.isnan(hours)
        hours[short], minutes[short], seconds[short] = minutes[short], seconds[short], 0
    half = parts.half.fillna("").to_numpy(str)
    hours = np.where(half == "", np.nan_to_num(hours), hours % 12 + 12 * np.isin(half, ["P", "p"]))
    offsets = {zone: _offset(zone) for zone in parts.zone.dropna().unique()}
    offset = parts.zone.map(offsets).fillna(0).to_numpy(float)
    seconds[(seconds >= 61) | (parts.hours.notna() & (minutes >= 60))] = np.nan
    return _DAY * np.nan_to_num(days) + 3600 * hours + 60 * minutes + seconds - offset


def _offset(zone: str) -> float:
    digits = re.sub(r"\D", "", zone).ljust(4, "0")
    return (3600 * int(digits[:2]) + 60 * int(digits[2:])) * (-1 if zone[0] == "-" else 1)


def _days(dates: pd.Series, table: Table, column: int) -> NDArray[np.float64]:
    """Days since the earliest date. Whether the day or the month comes first must be clear, if it matters."""
    which, texts = pd.factorize(dates)
    readings = [np.array([*(_day(text, day_first) for text in texts), np.nan]) for day_first in (True, False)]
    one, other = sorted(readings, key=lambda days: np.isnan(days).sum())
    if np.isnan(one).all():
        return one[which]
    if np.isnan(one).sum() == np.isnan(other).sum() and not np.array_equal(
        one - np.nanmin(one), other - np.nanmin(other), equal_nan=True
    ):
        raise table.source.error(
            f"In {table.cells[column][0][:40]!r}, either the day or the month could come first. "
            "Write the dates with the year first, as in 2024-02-01.",
            table.lines[0],
        )
    return (one - np.nanmin(one))[which]


def _day(text: str, day_first: bool) -> float:
    try:
        if re.search("[A-Za-z]", text):
            return pd.Timestamp(text).toordinal()
        a, b, c = map(int, re.split(r"\D", text))
        # Only the United States put the month first, and they write no dots.
        year, month, day = (a, b, c) if a > 99 else (c, b, a) if day_first or "." in text else (c, a, b)
        return pd.Timestamp(year + 2000 * (year < 100), month, day).toordinal()
    except ValueError:
        return np.nan


def _past_midnight(seconds: NDArray[np.float64], turn: float) -> NDArray[np.float64]:
    """A clock without a date starts again at midnight, and one without hours at each full hour."""
    ordered = np.sort(seconds[~np.isnan(seconds)])
    gaps = np.diff(ordered)
    if len(gaps) and gaps.max() > turn / 2 and 0 < ordered[0] + turn - ordered[-1] < turn / 100:
        return np.where(seconds <= ordered[gaps.argmax()], seconds + turn, seconds)
    return seconds
