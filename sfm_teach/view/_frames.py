"""Pack one instant of a panel for the canvas: a little JSON, and binary arrays for everything large."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sfm_teach._checks import broadcast, finite
from sfm_teach.engine.vectors import length
from sfm_teach.trajectories import Trajectories
from sfm_teach.view._layers import pack_cells
from sfm_teach.view.overlay import Overlay


def pack(
    now: Trajectories, drawn: Overlay, selected: int | None = None
) -> tuple[dict[str, Any], list[NDArray]]:
    """The arrays are the ids, eight numbers per person, and five per line, in the order player.js reads.

    They have only seven digits, too few for map coordinates. So places are sent from an `origin` nearby.
    """
    if not isinstance(drawn, Overlay):
        raise ValueError(f"An overlay function must return sfm.Overlay(...), not {type(drawn).__name__}.")
    lines = finite("The overlay's lines", drawn.lines)
    if lines.size and lines.shape[1:] != (2, 2):
        raise ValueError(f"The overlay's lines have shape {lines.shape}. Give segments: shape (L, 2, 2).")
    weights = broadcast("The overlay's weights", drawn.weights, (len(lines),)).clip(0, 1)

    forces = {key[6:-2]: now.vectors(key[:-2]) for key in now.extra if _is_force(key)}
    people = np.empty((len(now), 8), dtype="<f4")
    origin = np.concatenate([now.position[:1], lines.reshape(-1, 2)[:1], [(0, 0)]])[0].round(-3)
    people[:, :2], people[:, 2:4] = now.position - origin, now.velocity
    people[:, 4], people[:, 5] = now.extra.get("radius", 0.2), _group(now)
    people[:, 6] = np.minimum(sum(length(a) for name, a in forces.items() if name != "driving"), 1e9)
    people[:, 7] = broadcast("The overlay's labels", 0 if drawn.labels is None else drawn.labels, (len(now),))

    about = {"text": str(drawn.text), "labelled": drawn.labels is not None, "hasForces": bool(forces)}
    about["origin"] = origin.tolist()
    if np.size(drawn.cells):
        about["cells"] = pack_cells(drawn.cells, origin)
    for row in np.flatnonzero(now.id == selected):
        about["forces"] = [[name, *np.nan_to_num(a[row]).tolist()] for name, a in forces.items()]
    return about, [
        now.id.astype("<f8"),
        people,
        np.column_stack([(lines.reshape(-1, 2) - origin).reshape(-1, 4), weights]).astype("<f4"),
    ]


def _is_force(column: str) -> bool:
    return column.startswith("force_") and column.endswith("_x")


def _group(now: Trajectories) -> NDArray | int:
    group = now.extra.get("group")
    return group if group is not None and group.dtype.kind in "iuf" else 0  # a file's column may hold words
