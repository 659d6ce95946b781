"""The two readers: one for trajectories in any format, and one for measured densities and speeds."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from sfm_teach._checks import known, positive
from sfm_teach.data._databases import read_hdf5, read_sqlite
from sfm_teach.data._footsteps import resample
from sfm_teach.data._formats import refuse_markup, unpacked
from sfm_teach.data._interpret import interpret
from sfm_teach.data._names import LENGTHS, parse_unit
from sfm_teach.data._saved import is_saved, read_saved
from sfm_teach.data._source import Source, opened, read_lines
from sfm_teach.data._table import Table, from_frame
from sfm_teach.data._text import parse_text
from sfm_teach.data._workbook import sheet_lines
from sfm_teach.trajectories import Trajectories

_SPEEDS = {"m/s": 1.0, "ms-1": 1.0, "ms^-1": 1.0, "cm/s": 100.0, "mm/s": 1000.0, "km/h": 3.6, "m/min": 60.0}


def read_trajectories(
    path: str | PathLike[str] | pd.DataFrame,
    *,
    fps: float | None = None,
    unit: str | None = None,
    columns: Sequence[str | None] | None = None,
    skip_bad_rows: bool = False,
    sheet: str | None = None,
) -> Trajectories:
    """Read PeTrack text, CSV, .xlsx, Jülich HDF5, JuPedSim SQLite, Vadere steps, a saved run or a DataFrame.

    The format is recognised from the content, also when packed with gzip or zip. A table with no id column
    is one person's. What the file does not state must be given:

    fps            frames per second; time is frame / fps. Vadere's steps are sampled at this, or at 25
    unit           of the positions: "m", "cm" or "mm"
    columns        the file's columns in order, as in ["frame", "id", "x", "y"]; None leaves one out
    skip_bad_rows  leave out cut-off, unreadable and repeated rows with a warning, instead of stopping
    sheet          the name of a workbook's sheet, if it is not the first with a table

    A bad file raises a ValueError that names the line and the remedy. The limit is 2 GB or 20 million rows.
    """
    fps = None if fps is None else positive("fps", fps)
    unit = None if unit is None else parse_unit(str(unit)) or str(unit)
    known([unit] if unit is not None else [], LENGTHS, "unit")
    _check_columns(columns)

    table = _table(path, ("id", "frame", "time", "x", "y"), skip_bad_rows, sheet)
    if isinstance(table, _Saved):
        run = read_saved(*table)
        if columns or unit not in (None, "m") or fps:
            table.source.doubt(
                "A saved run states its own times, units and columns. The arguments are not used."
            )
        table.source.warn()
        return run

    if columns is not None:
        table.rename(columns)
    if table.find("startx") is not None and table.find("x") is None:
        table = resample(table, fps or 25.0)
    run = interpret(table, fps, unit)
    if not isinstance(path, pd.DataFrame):
        run.info["file"] = Path(path).name
    table.source.warn()
    return run


def read_points(
    path: str | PathLike[str] | pd.DataFrame,
    *,
    columns: Sequence[str | None] | None = None,
    skip_bad_rows: bool = False,
    sheet: str | None = None,
) -> pd.DataFrame:
    """Read the points of a measured fundamental diagram, as a table with the columns density and speed.

    A file without a header needs `columns`, as in ["density", "speed"]: numbers do not say which is which.
    Densities stay as they are, in 1/m or 1/m². Speeds are in m/s, or converted from the unit in their name.
    """
    _check_columns(columns)
    table = _table(path, ("density", "speed"), skip_bad_rows, sheet)
    if isinstance(table, _Saved):
        raise table.source.error("This is a saved run. Read it with sfm.read_trajectories.")
    if columns is not None:
        table.rename(columns)
    example = 'columns=["density", "speed"] if the density comes first, and the reverse if not'
    density, speed = (table.need(role, example) for role in ("density", "speed"))
    unit = table.names[speed].unit or "m/s"
    if unit not in _SPEEDS:
        raise table.source.error(
            f"Speeds are in {unit!r}. Name the column 'speed [m/s]' in columns=, "
            "or likewise with cm/s, mm/s, m/min or km/h.",
            table.header,
        )
    table.settle_decimal_mark([density, speed])
    table.convert([density, speed])
    table.refuse(table.cells[density] < 0, "The density {} is negative.", density)
    if not len(table.lines):
        raise table.source.error("There are no points.")

    points = pd.DataFrame(
        {"density": table.cells[density] / 1.0, "speed": table.cells[speed] / _SPEEDS[unit]}
    )
    for name, most, hint in [
        ("speed", 6, "m/s, or 'speed [cm/s]' in columns="),
        ("density", 15, "1/m or 1/m²"),
    ]:
        if (beyond := points[name].abs().to_numpy() > most).any():
            problem = (
                f"No crowd has a {name} of {points[name][beyond].iloc[0]:g}. Are the units right? Use {hint}."
            )
            table.source.doubt(problem, table.lines[beyond][0])
    table.source.warn()
    return points


class _Saved(NamedTuple):
    lines: list[str]
    source: Source


def _table(path: Any, roles: tuple[str, ...], skip_bad_rows: bool, sheet: str | None) -> Table | _Saved:
    """The cells of a file or DataFrame, in whatever format. `roles` are the columns to look for."""
    if isinstance(path, pd.DataFrame):
        return from_frame(path, Source("The DataFrame", skip_bad_rows))
    file, source, start = opened(path, skip_bad_rows)
    with unpacked(file, source, start) as (file, kind, start):
        if sheet is not None and kind != "workbook":
            source.doubt("sheet= is not used, as this is no workbook.")
        if kind == "hdf5":
            return read_hdf5(file, source)
        if kind == "sqlite":
            return read_sqlite(file, source)
        lines = sheet_lines(file, source, sheet) if kind == "workbook" else read_lines(file, source, start)
    if is_saved(lines):
        return _Saved(lines, source)
    refuse_markup(lines, source)
    return parse_text(lines, source, roles)


def _check_columns(columns: object) -> None:
    if columns is None:
        return
    listed = isinstance(columns, list | tuple | pd.Index) and len(columns)
    if not listed or not all(name is None or isinstance(name, str) for name in columns):  # type: ignore[attr-defined]
        raise ValueError(
            f'columns must be a list of names, as in ["frame", "id", "x", "y"]; got {columns!r:.80}.'
        )
