"""From a table of someone else's making to Trajectories, in metres and seconds."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sfm_teach._geometry import Space
from sfm_teach._tracks import find_tracks
from sfm_teach.data._columns import advice, check_height, settle_columns
from sfm_teach.data._names import LENGTHS, TIMES, stated_rates, stated_units
from sfm_teach.data._stamps import settle_unit, to_seconds
from sfm_teach.data._table import TEXT, Table
from sfm_teach.trajectories import DataWarning, Trajectories


def interpret(table: Table, fps: float | None, unit: str | None) -> Trajectories:
    source = table.source
    settle_columns(table)
    by_frame = table.find("time") is None or (fps is not None and table.find("frame") is not None)
    who, when, x, y = (table.need(role, "") for role in ("id", "frame" if by_frame else "time", "x", "y"))

    lost = table.blank(x) & table.blank(y)
    if lost.any():
        source.doubt(f"Rows with no position count as gaps: {lost.sum():,} in all.", table.lines[lost][0])
        table.keep(~lost)
    if not by_frame:
        to_seconds(table, when)
    table.settle_decimal_mark([when, x, y])
    table.convert([when, x, y])
    _number_people(table, who)
    for column in [who, when] if by_frame else [who]:
        _check_whole(table, column)
    _drop_duplicates(table, who, when)
    if not len(table.lines):
        raise source.error("There are no rows with a position.")

    rate = _rate(table, fps, unit) if by_frame else _time_unit(table, when, fps)
    scale = _scale(table, unit, x, y)
    check_height(table, scale[x])
    _drop_lost_markers(table, (who, when, x, y), rate, scale)
    ticks = table.cells[when].astype(float)
    position = np.column_stack([table.cells[x] / scale[x], table.cells[y] / scale[y]])
    extra, info = _extra(table, scale[x])
    if when in table.starts:
        info["clock_start"] = table.starts[when]
    try:
        with warnings.catch_warnings(record=True) as told:  # so that they can name the file
            warnings.simplefilter("always", DataWarning)
            run = Trajectories(
                table.cells[who],
                ticks / rate,
                position,
                extra=extra,
                walls=table.walls,
                info=({"fps": rate} if by_frame else {}) | info,
            )
    except ValueError as error:
        raise source.error(str(error)) from None
    for warning in told:
        if warning.category is DataWarning:
            source.doubt(str(warning.message))
    _adopt_velocity(run, table, scale[x])
    _check_speeds(run, table)
    return run


def _number_people(table: Table, column: int) -> None:
    """Ids are numbers. If all are names, they get numbers from 1, and the names a column of their own."""
    if table.cells[column].dtype == TEXT and np.isnan(table.numbers(column)).all():
        table.refuse(table.blank(column), "The id is missing.", column)
        labels = table.cells[column]
        table.cells[column] = pd.factorize(labels.astype(object), sort=True)[0] + 1
        table.cells.append(labels)
        table.names.append(table.names[column]._replace(text="label", role=None))
    table.convert([column])


def _check_whole(table: Table, column: int) -> None:
    cells = table.cells[column]
    odd = (cells % 1 != 0) | (np.abs(cells) > (2**53 if cells.dtype.kind == "f" else np.inf))
    problem = f"The {table.names[column].role} {{}} is not a whole number."
    if odd.sum() > max(2, len(odd) / 10):  # no slip, so it would not help to leave those rows out
        problem = problem.format(cells[odd.argmax()])
        raise table.source.error(f"{problem} {advice(table)}", table.lines[odd.argmax()])
    table.refuse(odd, f"{problem} If the columns are in another order, give columns=.", column)


def _drop_duplicates(table: Table, who: int, when: int) -> None:
    ids, ticks = table.cells[who], table.cells[when]
    again = pd.DataFrame({"who": ids, "when": ticks}).duplicated().to_numpy()
    if again.any():
        row = again.argmax()
        first = table.lines[((ids == ids[row]) & (ticks == ticks[row])).argmax()]
        problem = (
            f"This is a duplicate: person {int(ids[row])} at {table.names[when].role} {ticks[row]:.13g} "
            f"is also in {table.source.counts} {first}."
        )
        if table.names[when].role == "time" and table.find("frame") is not None:
            problem += " If the times are rounded too much, give fps= to use the frames instead."
        elif table.names[when].role == "time":
            problem += " If the times are rounded too much, export them with more digits."
        else:
            problem += " If the columns are in another order, give columns=."
        table.refuse(again, problem, who)


def _drop_lost_markers(table: Table, columns: tuple[int, ...], rate: float, scale: dict[int, float]) -> None:
    """Some trackers write 0, 0 for someone they have lost. Nobody jumps to exactly that spot and stays."""
    ids, ticks, x, y = (table.cells[column] for column in columns)
    at_origin = (x == 0) & (y == 0)
    if not at_origin.any():
        return
    by_time = np.argsort(ticks, kind="stable")
    position = np.column_stack([x / scale[columns[2]], y / scale[columns[3]]])
    tracks = find_tracks(ids[by_time], ticks[by_time] / rate, position[by_time], Space())
    rows, number, (first, last) = by_time[tracks.order], tracks.number(), tracks.ends()
    jump = np.concatenate([[False], tracks.jump, [False]])
    lost = np.sort(
        rows[(np.bincount(number, ~at_origin[rows]) == 0)[number] & (jump[first] | jump[last + 1])]
    )
    if len(lost):
        step = np.argmax(tracks.jump & (at_origin[rows[:-1]] | at_origin[rows[1:]]))
        speed = np.hypot(*tracks.move[step]) * rate / (ticks[rows[step + 1]] - ticks[rows[step]])
        table.source.doubt(
            f"Person {int(ids[rows[step]])} jumps at {speed:.3g} m/s to or from exactly 0, 0, as when a "
            f"tracker has lost its marker. Such rows count as gaps: {len(lost):,} in all.",
            table.lines[lost[0]],
        )
        table.keep(~np.isin(np.arange(len(ids)), lost))


def _stated(table: Table, find: Callable[[str], set], known: Any) -> dict[Any, int | None]:
    """What the file says about something, and on which line."""
    if known is not None:
        return {known: table.header}
    return {value: line for line, note in table.notes.items() for value in find(note)}


def _settled(table: Table, what: str, stated: dict[Any, int | None], given: Any, ask: str) -> Any:
    """An argument wins over the file, but not in silence. Without one, the file must be clear."""
    if given is not None:
        if stated and given not in stated:
            value, line = next(iter(stated.items()))
            table.source.doubt(f"The file gives the {what} as {value!r}. Using {given!r}, as asked.", line)
        return given
    if len(stated) == 1:
        return next(iter(stated))
    problem = f"is given as both {' and '.join(map(repr, stated))}" if stated else "is not stated"
    raise table.source.error(f"The {what} {problem}. {ask}", next(iter(stated.values()), table.first_line))


def _rate(table: Table, fps: float | None, unit: str | None) -> float:
    ask = "Give the frames per second, as in fps=25."
    stated = _stated(table, stated_rates, table.fps)
    if not (
        unit or table.unit or table.names[table.need("x", "")].unit or _stated(table, stated_units, None)
    ):
        ask += ' The unit is not stated either: it needs unit="m", "cm" or "mm".'
    rate = _settled(table, "frame rate", stated, fps, ask)
    if not 1e-9 < rate < 1e9:
        raise table.source.error(f"A frame rate of {rate:g} is impossible. {ask}", stated.get(rate))
    return rate


def _time_unit(table: Table, column: int, fps: float | None) -> float:
    settle_unit(table, column, table.need("id", ""))
    unit = table.names[column].unit or "s"
    if unit not in TIMES:
        raise table.source.error(
            f"The time is in {unit!r}. Name the column 'time/s', 'time/ms' or 'frame' in columns=.",
            table.header,
        )
    if fps is not None:
        table.source.doubt(
            "fps= is not used, as there is a time column. If it counts frames, say so in columns=."
        )
    return TIMES[unit]


def _scale(table: Table, unit: str | None, x: int, y: int) -> dict[int, float]:
    """For each of the two columns, how many of its units make a metre."""
    ask, scale = 'Give unit="m", "cm" or "mm".', {}
    for column, other in [(x, y), (y, x)]:
        stated = _stated(
            table, stated_units, table.names[column].unit or table.names[other].unit or table.unit
        )
        found = _settled(table, "unit", stated, unit, ask)
        if found not in LENGTHS:
            raise table.source.error(
                f"Positions are in {found!r}. Convert them to metres, and change the unit in the file or "
                'then give unit="m".',
                stated.get(found),
            )
        scale[column] = LENGTHS[found]
    return scale


def _extra(table: Table, per_metre: float) -> tuple[dict[str, NDArray], dict[str, Any]]:
    """All other named columns, as numbers or as text, and the labels of the groups if they have any."""
    extra: dict[str, NDArray] = {}
    info: dict[str, Any] = {}
    for column, name in enumerate(table.names):
        if not name.text or name.role in ("id", "frame", "time", "x", "y"):
            continue
        key, values = name.text, table.numbers(column)
        missing = np.isnan(values)
        is_text = missing.any() and bool((missing & ~table.blank(column)).any())
        if is_text:
            values = table.cells[column].astype(object)
            if table.source.encoding_guessed and not all(map(str.isascii, values)):
                table.source.doubt(f"The text in {key!r} is read as Windows-1252. Save as UTF-8 to be sure.")
        if name.role == "group":
            key = "group"
            if values.dtype.kind != "i" or values.min() < 0 or values.max() > 1000:
                values, labels = pd.factorize(table.cells[column].astype(TEXT).astype(object), sort=True)
                info["groups"] = list(labels)
        elif name.role in ("z", "radius", "vx", "vy"):
            usable = not is_text and (name.role == "z" or bool(np.isfinite(values).all()))
            key = name.role if usable and name.role in ("z", "radius") else f"file_{name.role}"
            if key == name.role:
                values = values / LENGTHS.get(name.unit or "", per_metre)
        while key in extra:
            key += "_"
        extra[key] = values
    return extra, info


def _adopt_velocity(run: Trajectories, table: Table, per_metre: float) -> None:
    """Use the file's own velocities, provided that they agree with its positions."""
    given = [run.extra.get(key) for key in ("file_vx", "file_vy")]
    if not all(column is not None and column.dtype != object for column in given):
        return
    unit = next((name.unit for name in table.names if name.role == "vx"), None) or ""
    velocity = np.column_stack([run.extra["file_vx"], run.extra["file_vy"]])
    velocity = velocity / LENGTHS.get(unit.removesuffix("/s"), per_metre)
    moving = run.velocity.any(axis=1)
    error, speed = np.hypot(*(velocity - run.velocity)[moving].T), np.hypot(*run.velocity[moving].T)
    if np.isfinite(velocity).all() and (not moving.any() or np.median(error) <= 0.25 * np.median(speed)):
        run.velocity = velocity
        del run.extra["file_vx"], run.extra["file_vy"]
    else:
        table.source.doubt(
            "The velocity columns do not match the change in position. Check fps= and unit=. Velocities are "
            "taken from the positions, and the columns are kept as file_vx and file_vy."
        )


def _check_speeds(run: Trajectories, table: Table) -> None:
    speed = np.hypot(*run.velocity.T)
    brisk = np.quantile(speed[speed > 0], 0.9) if speed.any() else 1.0
    if not 0.05 < brisk < 6:
        table.source.doubt(
            f"Speeds reach {brisk:.3g} m/s, which is too {'fast' if brisk > 1 else 'slow'} for people "
            "walking. Are the units right? Check unit=, fps= and columns=."
        )
