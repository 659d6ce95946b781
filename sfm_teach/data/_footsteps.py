"""Vadere writes one row per footstep. Here they become one row per person and frame."""

import numpy as np

from sfm_teach.data._names import parse_name
from sfm_teach.data._table import Table

_ROLES = ("id", "time", "endtime", "startx", "starty", "endx", "endy")


def resample(table: Table, fps: float) -> Table:
    """People move evenly during a step, and stand between steps. Vadere's units are m and s."""
    columns = [table.need(role, f"columns={list(_ROLES)}") for role in _ROLES]
    table.settle_decimal_mark(columns)
    table.convert(columns)
    table.refuse(table.cells[columns[2]] < table.cells[columns[1]], "This step ends before it begins.", 0)
    ids, begin, end = (table.cells[column] for column in columns[:3])
    order = np.lexsort((end, begin, ids))
    repeated = np.zeros(len(ids), bool)
    repeated[order[1:]] = np.all([np.diff(column[order]) == 0 for column in (ids, begin, end)], axis=0)
    table.refuse(repeated, "This step of person {} is a duplicate.", columns[0])

    order = np.lexsort([table.cells[column] for column in columns[2::-1]])
    ids, begin, end, x0, y0, x1, y1 = (table.cells[column][order] for column in columns)
    # A step has the frames until the next one begins. A person's last step has those up to its end.
    last = np.append(ids[1:] != ids[:-1], True)[: len(ids)]
    first_frame = np.ceil(begin * fps - 1e-6)
    frames = np.where(last, np.floor(end * fps + 1e-6) + 1, np.roll(first_frame, -1)) - first_frame
    table.source.check_rows(frames.sum())
    step = np.repeat(np.arange(len(ids)), frames.astype(int))
    frame = first_frame[step] + np.arange(len(step)) - (np.cumsum(frames) - frames)[step]
    done = np.clip((frame / fps - begin[step]) / np.maximum(end - begin, 1e-9)[step], 0, 1)
    cells = [ids[step], frame, x0[step] + done * (x1 - x0)[step], y0[step] + done * (y1 - y0)[step]]
    names = [parse_name(name) for name in ("id", "frame", "x", "y")]
    return Table(table.source, names, cells, table.lines[order][step], table.header, fps=fps, unit="m")
