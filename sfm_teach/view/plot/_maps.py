"""Colour over the floor: each person's Voronoi cell, and maps of density, speed and flow."""

from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.path import Path
from numpy.typing import NDArray

from sfm_teach import measure
from sfm_teach._checks import known, positive
from sfm_teach._geometry import Space, as_segments
from sfm_teach.engine.vectors import length
from sfm_teach.measure._floor import given_floor, moved, shifts
from sfm_teach.measure._frames import checked
from sfm_teach.trajectories import Trajectories
from sfm_teach.view.plot import _floor
from sfm_teach.view.plot._floor import PALETTE, axes, bounds, color_bar, discs, one_frame, outline, row_colors

_BACK_AND_FORTH = LinearSegmentedColormap.from_list("way", [PALETTE[5], "white", PALETTE[0]])
_MAPS: dict[str, Any] = {"density": measure.density_map, "speed": measure.speed_map, "flow": measure.flow_map}
_NO_VALUE = "0.88"  # grey, which neither scale has


def voronoi(
    run: Trajectories,
    time: float | None = None,
    area: Any = None,
    *,
    floor: Any = None,
    cutoff: float | None = None,
    color: str = "density",
    top: float | None = None,
    view: Any = None,
    ax: Axes | None = None,
) -> Axes:
    """The `measure.voronoi_cells` at one time, by default the last, and the outline of an `area`.

    `color` is "density", which is one over a cell's size, or "speed". `top` is the end of the colour scale.
    """
    known([color], ["density", "speed"], "color")
    now = one_frame(run, time)
    cells, ax = measure.voronoi_cells(now, floor, cutoff), axes(ax)
    size = shapely.area(cells)
    cells, values = (
        cells[size > 0],
        length(now.velocity)[size > 0] if color == "speed" else 1 / size[size > 0],
    )
    images = shifts(run.period)
    drawn = PathCollection(
        [_path(cell) for shift in images for cell in moved(cells, shift)],
        array=np.tile(values, len(images)),
        edgecolors="0.45",
        linewidths=0.6,
        **_scale(values, top, 95),
    )
    ax.add_collection(drawn)
    color_bar(ax, drawn, "speed (m/s)" if color == "speed" else "density (1/m²)")
    x, y = Space(run.period).wrap(now.position).T
    ax.scatter(x, y, s=12, color="0.1", linewidths=0, zorder=3)
    outline(ax, area, run.period)
    walls = _walls(run, floor)
    _floor.floor(ax, walls, bounds(run.position, walls, run.period, 0.5, view))
    ax.set_title(f"t = {now.times[0]:.1f} s", loc="left")
    return ax


def floor_map(
    run: Trajectories,
    quantity: str | measure.Map = "density",
    time: float | None = None,
    *,
    floor: Any = None,
    top: float | None = None,
    view: Any = None,
    ax: Axes | None = None,
    **how: Any,
) -> Axes:
    """A map of "density", "speed" or "flow" over the whole of `run`, with its walls. Grey has no value.

    `quantity` may also be a Map that you have made. With a `time`, the crowd of that moment is drawn on top.
    `top` is the end of the colour scale. Other arguments, such as `spacing`, go to `measure.density_map`.
    """
    if isinstance(quantity, measure.Map):
        if how:
            raise ValueError(
                f"This map is already made. Give {next(iter(how))}= to the function that makes it."
            )
        found = quantity
    else:
        known([quantity], _MAPS, "quantity")
        found = _MAPS[quantity](run, floor, view=view, **how)
    now, walls = None if time is None else one_frame(run, time), _walls(checked(run), floor)
    ax = axes(ax)
    drawn = ax.pcolormesh(found.x, found.y, found.values, rasterized=True, **_scale(found.values, top, 99))
    color_bar(ax, drawn, found.label.replace("$", r"\$"))
    if now is not None:
        discs(ax, now, row_colors(ax, run, run.time == now.times[0], "group"), edge="0.1")
    corners = np.array([(found.x[0], found.y[0]), (found.x[-1], found.y[-1])])
    _floor.floor(ax, walls, bounds(corners, walls, run.period, 0.1, view))
    if len(run.times) and not isinstance(quantity, measure.Map):
        ax.set_title(f"{run.times[0]:.1f} to {run.times[-1]:.1f} s", loc="left")
    return ax


def _walls(run: Trajectories, floor: Any) -> NDArray[np.float64]:
    """A run that has no walls of its own shows the edge of the floor."""
    return (
        run.walls if len(run.walls) or floor is None or any(run.period) else as_segments(given_floor(floor))
    )


def _scale(values: NDArray[np.float64], top: float | None, percentile: float) -> dict[str, Any]:
    """From zero upwards, or to both sides of zero if much is negative. A few extremes do not set the end."""
    values = values[np.isfinite(values)]
    if top is None:
        top = max(float(np.percentile(np.abs(values[values != 0]), percentile)), 0.01) if values.any() else 1
    signed = values.min(initial=0) < -0.1 * positive("top", top)
    colors = (_BACK_AND_FORTH if signed else _floor.HEAT).with_extremes(bad=_NO_VALUE)
    return {"cmap": colors, "norm": Normalize(-top * signed, top)}


def _path(cell: shapely.Polygon) -> Path:
    rings = shapely.get_rings(shapely.orient_polygons(cell))  # a pillar makes a hole
    return Path.make_compound_path(*(Path(shapely.get_coordinates(ring), closed=True) for ring in rings))
