"""Things to draw with a crowd: links between people, colours for them, cells or a map under them, text."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from sfm_teach._checks import known
from sfm_teach.engine.space import Space
from sfm_teach.engine.vectors import length
from sfm_teach.measure import Map, voronoi_cells
from sfm_teach.parameters import parameter
from sfm_teach.trajectories import Trajectories

__all__ = ["Overlay"]


@dataclass(frozen=True)
class Overlay:
    """What an `overlay=` function gives back for one frame.

    lines    segments, shape (L, 2, 2), in m
    weights  how heavily to draw each line, from 0 to 1
    labels   a whole number per person. People with the same one share a colour, and −1 is grey
    text     shown under the crowd
    cells    Shapely polygons, one per person, shaded by their density: one over their area
    map      from `measure.density_map`, `speed_map` or `flow_map`, to lie under the crowd
    """

    lines: ArrayLike = ()
    weights: ArrayLike = 0.3
    labels: ArrayLike | None = None
    text: str = ""
    cells: Any = ()
    map: Map | None = None


def contacts(now: Trajectories) -> Overlay:
    """A line between bodies that touch. It widens with their overlap, and so with the contact force."""
    if "radius" not in now.extra:
        raise ValueError("Contacts need each person's radius, and these trajectories have none.")
    radius, space = now.extra["radius"], Space(now.period)
    i, j = space.tree(now.position).query_pairs(2 * radius.max(initial=0), output_type="ndarray").T
    offset = space.displacement(now.position[j], now.position[i])
    overlap = radius[i] + radius[j] - length(offset)
    lines = np.stack([now.position[i], now.position[i] + offset], axis=1)[overlap > 0]
    text = f"{len(lines)} contacts; the deepest is {100 * overlap.max(initial=0):.1f} cm"
    return Overlay(lines, overlap[overlap > 0] / 0.05, text=text)


def voronoi(
    now: Trajectories,
    cutoff: float = parameter(2.0, "", "m", "furthest reach of a cell", slider=(0.3, 5), positive=True),
) -> Overlay:
    """Everyone's Voronoi cell: the floor that is nearer to them than to anyone else."""
    cells = voronoi_cells(now, cutoff=cutoff)
    sizes = shapely.area(cells)
    return Overlay(cells=cells, text=f"the median cell is {np.median(sizes):.2f} m²" if len(now) else "")


def as_function(overlay: Any) -> Any:
    """A viewer's `overlay` may also be a map, or the name of one of the functions above."""
    if isinstance(overlay, Map):
        return lambda now: Overlay(map=overlay)
    if isinstance(overlay, str):
        ready = {"contacts": contacts, "voronoi": voronoi}
        known([overlay], ready, "ready-made overlay")
        return ready[overlay]
    if overlay is not None and not callable(overlay):
        raise ValueError('Give overlay as "contacts", "voronoi", a map, or a function of one frame.')
    return overlay
