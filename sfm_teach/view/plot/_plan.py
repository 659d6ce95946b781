"""Draw a floor plan."""

import io
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from PIL import Image

from sfm_teach._style import COLORS
from sfm_teach.data.plans import Plan
from sfm_teach.data.plans._shapes import middle, polygons
from sfm_teach.view.plot._floor import axes

START, EXIT, PROBLEM = COLORS[0], COLORS[2], COLORS[5]
MOST_LABELS = 40  # of a kind: more would hide the plan


def plan(plan: Plan, *, ax: Axes | None = None) -> Axes:
    """The floor, its exits and start areas by their numbers, a scale, and a cross at each of its problems."""
    if not isinstance(plan, Plan):
        raise ValueError(f"Give a plan, from sfm.Plan or sfm.read_plan; got a {type(plan).__name__}.")
    ax, box = axes(ax), _box(plan)
    if plan.background:
        left, bottom, right, top = plan.background.extent
        picture = Image.open(io.BytesIO(plan.background.data)).convert("RGBA")
        ax.imshow(np.asarray(picture), extent=(left, right, bottom, top), alpha=0.6, zorder=0.6)
    else:
        ax.set_facecolor("0.85")
    _fill(ax, plan.floor, facecolor="white", edgecolor="none", zorder=0.5)
    _fill(ax, plan.floor, facecolor="none", edgecolor="0.15", linewidth=1.2, zorder=2)

    key: dict[str, Any] = {}
    if plan.starts_given:
        look: Any = {
            "facecolor": to_rgba(START, 0.18),
            "edgecolor": START,
            "linestyle": "--",
            "linewidth": 0.8,
        }
        _fill(ax, plan.starts, **look)
        key["start area" + " (people)" * any(n is not None for n in plan.head_counts)] = Patch(**look)
        for index, start in enumerate(plan.starts if len(plan.starts) <= MOST_LABELS else []):
            label = f"{index}" if plan.head_counts[index] is None else f"{index} ({plan.head_counts[index]})"
            ax.text(*middle(start), label, color=START, ha="center", va="center", fontsize="small")
    if plan.exits:
        _fill(ax, plan.exits, facecolor=EXIT, edgecolor=EXIT, zorder=3)
        key["exit"] = Patch(color=EXIT)
        _number_exits(ax, plan)
    if spots := [problem.place for problem in plan.problems() if problem.place]:
        cross: dict[str, Any] = {"marker": "X", "color": PROBLEM, "linestyle": "", "markersize": 9}
        ax.plot(*np.transpose(spots), zorder=6, **cross)
        key["see plan.problems()"] = Line2D([], [], **cross)
    if key:
        where: Any = {"loc": "lower right", "bbox_to_anchor": (1, 1), "borderaxespad": 0}
        ax.legend(key.values(), key, ncols=3, frameon=False, fontsize="small", **where)
    ax.set(xlim=box[0::2], ylim=box[1::2], aspect="equal", xlabel="x (m)", ylabel="y (m)")
    ax.ticklabel_format(useOffset=False, style="plain")
    _scale_bar(ax, box)
    return ax


def still(shown: Plan) -> bytes:
    """A PNG. It does not go through pyplot, so it is the same whatever `%matplotlib` says."""
    figure, file = Figure(figsize=(8, 4.8)), io.BytesIO()
    plan(shown, ax=figure.subplots())
    figure.savefig(file, format="png", dpi=100, bbox_inches="tight", facecolor="white")
    return file.getvalue()


def _box(plan: Plan) -> Any:
    """Round everything, with room for the exits' numbers, and more below for the scale."""
    picture = [shapely.box(*plan.background.extent)] if plan.background else []
    box = shapely.total_bounds([plan.floor, *plan.exits, *plan.starts, *picture])
    return box + np.array([-1, -2, 1, 1]) * 0.06 * max(box[2] - box[0], 1.5 * (box[3] - box[1]))


def _fill(ax: Axes, shape: Any, **look: Any) -> None:
    rings = shapely.get_rings(shapely.orient_polygons(polygons(shape)))
    path = Path.make_compound_path(*(Path(shapely.get_coordinates(ring), closed=True) for ring in rings))
    ax.add_artist(PathPatch(path, **look))


def _number_exits(ax: Axes, plan: Plan) -> None:
    """Each number stands beside its exit, on the outer side, so that a small exit still shows."""
    left, bottom, right, top = plan.floor.bounds
    tag = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": EXIT}
    for index, area in enumerate(plan.exits if len(plan.exits) <= MOST_LABELS else []):
        (x, y), (x0, y0, x1, y1) = middle(area), area.bounds
        sides = [(x0, y), (x1, y), (x, y0), (x, y1)]
        side = int(np.argmin([x - left, right - x, y - bottom, top - y]))
        away = [(-11, 0), (11, 0), (0, -11), (0, 11)][side]
        look: Any = {"ha": "center", "va": "center", "fontsize": "small", "weight": "bold", "zorder": 5}
        ax.annotate(str(index), sides[side], away, textcoords="offset points", bbox=tag, **look)


def _scale_bar(ax: Axes, box: Any) -> None:
    """A round length of about a fifth of the width."""
    fifth = (box[2] - box[0]) / 5
    power = 10.0 ** np.floor(np.log10(fifth))
    size = power * (5 if fifth >= 5 * power else 2 if fifth >= 2 * power else 1)
    x, y = box[:2] + 0.025 * max(box[2:] - box[:2])
    ax.plot([x, x + size], [y, y], color="0.15", linewidth=3, solid_capstyle="butt", zorder=5)
    ax.annotate(
        f"{size:g} m", (x + size, y), (4, 0), textcoords="offset points", va="center", fontsize="small"
    )
