"""The two binary formats: HDF5 from the Jülich archive, and SQLite from JuPedSim. Both bring their walls."""

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely

from sfm_teach._geometry import as_segments
from sfm_teach.data._names import parse_unit
from sfm_teach.data._source import Source
from sfm_teach.data._table import Table, from_frame


def read_hdf5(file: Path, source: Source) -> Table:
    import h5py

    try:
        with h5py.File(file, "r") as archive:
            rows = archive.get("trajectory")
            if not isinstance(rows, h5py.Dataset) or not rows.dtype.names or rows.ndim != 1:
                raise source.error(
                    "This HDF5 file has no table called 'trajectory', as those of the Jülich archive do. "
                    "Load it into a DataFrame, and pass that."
                )
            source.check_rows(len(rows))
            source.check_unpacked(rows.nbytes)  # compressed, the file itself may be small
            values, notes, floor = rows[:], dict(rows.attrs), archive.attrs.get("wkt_geometry")
    except (OSError, KeyError, RuntimeError, TypeError) as error:
        raise source.error(f"This HDF5 file is damaged or cut off ({error}). Copy it again.") from None
    numeric = [name for name in values.dtype.names if values.dtype[name].kind in "iuf"]
    columns = {name: values[name].astype(values.dtype[name].newbyteorder("=")) for name in numeric}
    table = from_frame(pd.DataFrame(columns), source)
    table.fps, table.walls = _rate(notes.get("fps"), source), _walls(floor, source)
    # The archive is in metres, and says so as in "x-coordinate (meter [m])".
    _, bracket, unit = _text(notes.get("x", "")).rpartition("[")
    table.unit = parse_unit(unit) if bracket else "m"
    return table


def read_sqlite(file: Path, source: Source) -> Table:
    try:
        with closing(sqlite3.connect(f"{file.resolve().as_uri()}?mode=ro", uri=True)) as database:
            about = dict(database.execute("SELECT key, value FROM metadata"))
            version = str(about.get("version"))
            if version not in ("1", "2", "3"):
                raise source.error(
                    f"This JuPedSim database has version {version:.20}; we read versions 1 to 3. "
                    "Load its rows into a DataFrame, and pass that."
                )
            source.check_rows(database.execute("SELECT count(*) FROM trajectory_data").fetchone()[0])
            rows = database.execute("SELECT * FROM trajectory_data")
            names = [column[0] for column in rows.description]
            parts = [pd.DataFrame(part, columns=names) for part in iter(lambda: rows.fetchmany(50_000), [])]
            floors = [wkt for (wkt,) in database.execute("SELECT wkt FROM geometry")]
            if version != "1" and len(floors) > 1:  # the floor may change from frame to frame
                first = (
                    "SELECT wkt FROM geometry JOIN frame_data ON hash = geometry_hash ORDER BY frame LIMIT 1"
                )
                floors = [wkt for (wkt,) in database.execute(first)]
                source.doubt("The walls change during this run. Those of the first frame are kept.")
    except sqlite3.Error as error:
        raise source.error(f"This is not a complete JuPedSim database ({error}).") from None
    table = from_frame(pd.concat(parts or [pd.DataFrame(columns=names)]), source)
    table.fps, table.unit = _rate(about.get("fps"), source), "m"
    table.walls = _walls(floors[0] if floors else None, source)
    return table


def _text(value: Any) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def _rate(value: Any, source: Source) -> float | None:
    try:
        return None if value is None else float(np.asarray(value).item())
    except (TypeError, ValueError):
        source.doubt(f"The frame rate {value!r:.40} is not a number.")
        return None


def _walls(wkt: Any, source: Source) -> Any:
    try:
        return as_segments(shapely.from_wkt(_text(wkt))) if wkt is not None and _text(wkt) else ()
    except (shapely.errors.ShapelyError, ValueError) as error:
        source.doubt(f"The walls cannot be read, and are left out ({error}).")
        return ()
