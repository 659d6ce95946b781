"""What the plots share: axes, walls, discs and colour bars."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import EllipseCollection, LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize, to_rgba_array
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from sfm_teach._checks import finite, known
from sfm_teach._geometry import Space, as_segments
from sfm_teach._style import COLORS
from sfm_teach.engine.vectors import Vectors, length
from sfm_teach.measure._area import polygon
from sfm_teach.measure._frames import checked
from sfm_teach.trajectories import Trajectories

PALETTE = to_rgba_array(COLORS)
HEAT = LinearSegmentedColormap.from_list("heat", ["white", "#FBE8B8", PALETTE[1], PALETTE[5]])
USUAL_RADIUS = 0.2  # m, for experiments, which record none


def axes(ax: Axes | None) -> Axes:
    if ax is None:
        from matplotlib import pyplot  # only here: it is not safe in a widget's callback

        return pyplot.subplots(layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise ValueError(
            f"ax must be one Matplotlib Axes, as from plt.subplots(); got a {type(ax).__name__}."
        )
    return ax


def one_frame(run: Trajectories, time: float | None) -> Trajectories:
    """The frame nearest to `time`, or the last one."""
    if not len(checked(run).times):
        raise ValueError("These trajectories have no frames. Check the times given to `between`.")
    first, last = run.times[[0, -1]]
    slack = max(np.diff(run.times).max(initial=0), 1e-6)
    if time is not None and not first - slack <= finite("time", time) <= last + slack:
        raise ValueError(
            f"There is no frame at {time:.13g} s. Choose a time from {first:.13g} to {last:.13g} s."
        )
    return run.at(last if time is None else time)


def bounds(
    position: Vectors, walls: NDArray, period: Sequence[float | None], margin: float, view: Any
) -> NDArray:
    """(x0, y0, x1, y1): the `view` if there is one, or else all people and walls, and one whole period."""
    if view is not None:
        box = finite("view", view)
        if box.shape != (4,) or (box[2:] <= box[:2]).any():
            raise ValueError(f"view must be (x0, y0, x1, y1), lower left corner first; got {view}.")
        return box
    everything = np.concatenate([position, walls.reshape(-1, 2)])
    everything = everything if len(everything) else np.zeros((1, 2))
    box = np.append(everything.min(axis=0) - margin, everything.max(axis=0) + margin)
    for axis, size in enumerate(period):
        if size:
            box[axis::2] = 0, size
    return box


def floor(ax: Axes, walls: NDArray, box: NDArray) -> None:
    ax.add_collection(LineCollection(list(walls), colors="0.2", linewidths=2, capstyle="round", zorder=4))
    ax.set(xlim=box[0::2], ylim=box[1::2], aspect="equal", xlabel="x (m)", ylabel="y (m)")


def outline(ax: Axes, area: Any, period: Any) -> None:
    """The edge of a measurement area, if there is one."""
    if area is not None:
        lines = across_seams(as_segments(polygon(area)), period)[0]
        ax.add_collection(LineCollection(list(lines), colors="0.25", linewidths=1.2, linestyles="--"))


def across_seams(lines: NDArray, period: Any) -> tuple[NDArray, NDArray]:
    """The lines, those that leave by a seam again where they come back in, and which line each one is."""
    drawn, which = [lines], [np.arange(len(lines))]
    for shift in itertools.product(*([-size, 0, size] if size else [0] for size in period)):
        shows = np.full(len(lines), any(shift))
        for axis, size in enumerate(period):
            if size:
                ends = lines[:, :, axis] + shift[axis]
                shows &= (ends.max(axis=1) > 0) & (ends.min(axis=1) < size)
        drawn.append(lines[shows] + shift)
        which.append(np.flatnonzero(shows))
    return np.concatenate(drawn), np.concatenate(which)


def discs(ax: Axes, now: Trajectories, colors: Any, edge: str = "none") -> None:
    """Bodies to scale, each with a line that shows the next 0.3 s of its motion."""
    diameter = 2 * now.extra.get("radius", np.full(len(now), USUAL_RADIUS))
    position = Space(now.period).wrap(now.position)
    where = {"offsets": position, "offset_transform": ax.transData, "zorder": 3, "edgecolors": edge}
    ax.add_collection(EllipseCollection(diameter, diameter, 0, units="xy", facecolors=colors, **where))
    ahead = np.stack([position, position + 0.3 * now.velocity], axis=1)
    ax.add_collection(LineCollection(list(ahead), colors="0.15", linewidths=0.7, zorder=3))


def row_colors(ax: Axes, run: Trajectories, rows: Any, color: str) -> NDArray:
    """A colour for each of these rows, on a scale that suits the whole run. Draws the key."""
    known([color], ["group", "id", "speed", "force"], "color")
    if color == "id":
        return PALETTE[run.id[rows] % len(PALETTE)]
    if color == "group":
        _legend(ax, run.info.get("groups", []))
        group = run.extra.get("group", np.zeros(len(run), dtype=int))
        group = group if group.dtype.kind in "iu" else np.unique(group, return_inverse=True)[1]
        return PALETTE[group[rows] % len(PALETTE)]
    values = length(run.velocity) if color == "speed" else _pushes(run)
    scale = ScalarMappable(Normalize(0, max(np.percentile(values, 99.5) if len(run) else 0, 0.1)), "viridis")
    color_bar(ax, scale, "speed (m/s)" if color == "speed" else "push (m/s²)")
    return scale.to_rgba(values[rows])


def color_bar(ax: Axes, scale: ScalarMappable, label: str) -> None:
    """It lives inside `ax`, so that it is as tall as the plot and `ax.clear()` removes it."""
    ax.figure.colorbar(scale, cax=ax.inset_axes((1.02, 0, 0.025, 1)), label=label)


def _legend(ax: Axes, names: Sequence[str]) -> None:
    if len(names) > 1:
        dots = [
            Line2D([], [], marker="o", linestyle="", color=PALETTE[i % len(PALETTE)])
            for i in range(len(names))
        ]
        place: Any = {"loc": "lower right", "bbox_to_anchor": (1, 1), "borderaxespad": 0, "handletextpad": 0}
        legend = ax.legend(dots, names, ncols=min(len(names), 4), frameon=False, fontsize="small", **place)
        for text in legend.get_texts():
            text.set_parse_math(False)


def _pushes(run: Trajectories) -> NDArray:
    """The sizes of all forces but the person's own driving, added up."""
    names = [key[:-2] for key in run.extra if key.startswith("force_") and key.endswith("_x")]
    if not names:
        raise ValueError("color='force' needs a run recorded with sim.run(seconds, forces=True).")
    return sum((length(run.vectors(name)) for name in names if name != "force_driving"), np.zeros(len(run)))
