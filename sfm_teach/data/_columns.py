"""Which column is which, where a file does not say it all. Advice about `columns=` fits the file at hand."""

import json

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sfm_teach.data import _stamps
from sfm_teach.data._names import Name
from sfm_teach.data._table import Table

_SAMPLE = 20_000  # rows that a guess looks at
_ADDED = Name("id", "id")  # for one walker
_ANY_ORDER = "Name the columns in order with columns=: id, frame or time, x, y, and None for any other."


def settle_columns(table: Table) -> None:
    """Make sure of an id, a frame or time, an x and a y. With no names, they are in PeTrack's order."""
    if not table.names:
        _assume_petrack(table)
    if table.find("time") is None and table.find("frame") is None:
        for column in [k for k, cells in enumerate(table.cells) if _stamps.holds(cells)][:1]:
            table.names[column] = table.names[column]._replace(role="time")
    missing = [role for role in ("x", "y") if table.find(role) is None]
    if table.find("time") is None and table.find("frame") is None:
        missing.append("frame or time")
    if table.find("id") is None and ("frame or time" in missing or not _one_walker(table)):
        missing.insert(0, "id")
    if missing:
        guess = _guess(table)
        remedy = _advice(guess)
        if missing == ["id"] and guess and "id" in guess:
            alone = _written([None if name == "id" else name for name in guess])
            remedy += f" If they are all one person's, give {alone}."
        elif missing == ["id"]:
            remedy = "Times come more than once, so these are several people. Add a column with their ids."
        raise table.missing(missing[0], remedy)
    if table.find("id") is None:
        table.cells.append(np.ones(len(table.lines), dtype=np.int64))
        table.names.append(_ADDED)


def advice(table: Table) -> str:
    """How to name the columns, if their present names are wrong."""
    return _advice(_guess(table, anew=True))


def check_height(table: Table, per_metre: float) -> None:
    """Some programs have y upwards, and the floor along x and z. Then y hardly moves, and the next does."""
    who, y = (table.need(role, "") for role in ("id", "y"))
    other = table.find("z") if table.find("z") is not None else y + 1
    if other is None or other >= len(table.cells) or table.names[other].role not in (None, "z"):
        return
    if table.names[other].role is None and table.names[other].text not in ("", f"column_{other + 1}"):
        return
    if np.ptp(table.cells[y]) > 0.5 * per_metre:
        return
    person = pd.factorize(table.cells[who])[0]
    if _travel(person, table.numbers(other)) > max(0.5 * per_metre, 10 * _travel(person, table.cells[y])):
        names = [name.role for name in table.names if name is not _ADDED]
        names[y], names[other] = "z", "y"
        table.source.doubt(
            f"Nobody moves along y, but they do in column {other + 1}. If y is the height, give "
            f"{_written(names)}.",
            table.first_line,
        )


def _assume_petrack(table: Table) -> None:
    count = len(table.cells)
    table.names = [Name()] * count
    if count < 4:
        guess = _guess(table)
        raise table.source.error(
            f"There is no header, and PeTrack's four columns (id, frame, x, y) cannot be these {count}. "
            + (f"If this is one person: {_advice(guess)} " if guess else "")
            + "For densities and speeds, use sfm.data.read_points.",
            table.first_line,
        )
    columns = [_numbers(table, k, len(table.lines)) for k in range(4)]
    columns[:2] = [
        pd.factorize(cells)[0] * 1.0 if np.isnan(numbers).all() else numbers  # names for ids
        for cells, numbers in zip(table.cells, columns[:2], strict=False)
    ]
    if not (columns[1] % 1 > 0).any() and _stride(columns, 1, 0) < _stride(columns, 0, 1) / 1.5:
        raise table.source.error(
            "There is no header, and the rows do not look like PeTrack's (id, frame, x, y): the frame seems "
            f"to come first. {_advice(_guess(table))}",
            table.first_line,
        )
    if table.unread_header:
        table.source.doubt(
            "If this comment names the columns, the names are not known. They are taken as id, frame, x, y. "
            "To be sure, name them in order with columns=.",
            table.unread_header,
        )
    when = "time" if _stamps.holds(table.cells[1]) else "frame"
    table.rename(["id", when, "x", "y", "z", *map("column_{}".format, range(6, count + 1))][:count])


def _one_walker(table: Table) -> bool:
    """Rows without an id are one person's if few times come twice, and no other column could be an id."""
    when = table.cells[next(k for k, name in enumerate(table.names) if name.role in ("frame", "time"))]
    if _distinct(when) < 0.75 * len(when):
        return False
    return not any(
        name.text and name.role is None and _could_be_id(table, k) and _distinct(table.cells[k]) > 1
        for k, name in enumerate(table.names)
    )


def _distinct(cells: NDArray) -> int:
    """Not by np.unique: sorting text that repeats itself in order can crash NumPy 2.4, and Python with it."""
    return len(set(cells.tolist()))


def _could_be_id(table: Table, column: int) -> bool:
    cells, numbers = table.cells[column][:_SAMPLE], _numbers(table, column)
    whole = not (numbers % 1 > 0).any() and not _stamps.holds(cells)
    return whole and not (cells == "").any() and _distinct(cells) <= max(len(cells) / 2, 1)


def _stride(columns: list[NDArray[np.float64]], who: int, when: int) -> float:
    """The usual distance from row to row of a track, if x and y are the last two of these columns."""
    order = np.lexsort((columns[when], columns[who]))
    steps = np.hypot(*(np.diff(axis[order]) for axis in columns[-2:]))[np.diff(columns[who][order]) == 0]
    return float(np.median(steps[steps >= 0])) if (steps >= 0).any() else np.inf


def _guess(table: Table, anew: bool = False) -> list[str | None] | None:
    """Names under which the rows make sense as tracks, if there are any. Known names stay, unless `anew`."""
    given = [None if anew else name.role for name in table.names[:12] if name is not _ADDED]
    free = [k for k, role in enumerate(given) if role is None]
    people: list[int | None] = [k for k, role in enumerate(given) if role == "id"]
    people = people or [*(k for k in free if _could_be_id(table, k)), None]
    clocks = [k for k, role in enumerate(given) if role in ("frame", "time")][:1] or free
    numbers = [_numbers(table, k) for k in range(len(given))]
    fits = [_fit(table, numbers, given, who, when) for who in people for when in clocks if who != when]
    return min(filter(None, fits), key=lambda fit: fit[0], default=((), None))[1]


def _fit(
    table: Table, numbers: list[NDArray[np.float64]], given: list[str | None], who: int | None, when: int
) -> tuple[tuple[float, ...], list[str | None]] | None:
    """With the id and the clock in these columns: what speaks against that, and the names of all columns."""
    clock, names = numbers[when], list(given)
    person = np.zeros(len(clock)) if who is None else pd.factorize(table.cells[who][:_SAMPLE])[0] * 1.0
    order = np.lexsort((clock, person))
    same = np.diff(person[order]) == 0
    ticks = np.diff(clock[order])[same]
    if not len(ticks) or np.mean(ticks > 0) < 0.9:
        return None
    whole = not (clock % 1 > 0).any() and not _stamps.holds(table.cells[when])
    names[when] = names[when] or ("frame" if whole else "time")
    if who is not None:
        names[who] = "id"
    rest = [k for k, name in enumerate(names) if name is None and np.isfinite(numbers[k]).mean() > 0.5]
    rest.sort(key=lambda k: not np.diff(numbers[k][order])[same].any())  # what never changes is a height
    axes = [axis for axis in "xy" if axis not in names]
    if len(rest) < len(axes):
        return None
    for k, axis in zip(sorted(rest[: len(axes)]), axes, strict=True):
        names[k] = axis
    uneven = np.mean(np.abs(ticks / np.nanmedian(ticks) - 1) < 0.4) < 0.7
    stride = _stride([person, clock, numbers[names.index("x")], numbers[names.index("y")]], 0, 1)
    first, last = (when, when) if who is None else sorted((who, when))
    return (uneven, who is None, last - first, not whole and who is not None, last, stride), names


def _numbers(table: Table, column: int, rows: int = _SAMPLE) -> NDArray[np.float64]:
    """The first cells as numbers, with either decimal mark. Stamps are only put in order."""
    cells = table.cells[column][:rows]
    if _stamps.holds(cells):
        return pd.factorize(cells.astype(object), sort=True)[0].astype(float)
    numbers = Table(table.source, [], [cells], table.lines, decimal=",").numbers(0).astype(float)
    return np.where(np.abs(numbers) < 1e19, numbers, np.nan)


def _travel(person: NDArray[np.intp], values: NDArray) -> float:
    """How far apart the least and the greatest value of a typical person are."""
    each = pd.Series(values, dtype=float).groupby(person)
    return float((each.max() - each.min()).fillna(0).median())


def _advice(guess: list[str | None] | None) -> str:
    if guess is None:
        return _ANY_ORDER
    return f"The rows fit {_written(guess)}. Check that against the file's description, and pass it."


def _written(names: list[str | None]) -> str:
    while names[-1] is None:
        names = names[:-1]
    return f"columns=[{', '.join('None' if name is None else json.dumps(name) for name in names)}]"
