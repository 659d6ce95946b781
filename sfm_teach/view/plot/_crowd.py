"""Pictures of a run: one instant, everyone's path, space against time, and who follows whom."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize

from sfm_teach import measure
from sfm_teach._geometry import Space
from sfm_teach._style import COLORS
from sfm_teach.measure._frames import checked, walking_axis
from sfm_teach.trajectories import Trajectories
from sfm_teach.view.plot._floor import (
    PALETTE,
    across_seams,
    axes,
    bounds,
    color_bar,
    discs,
    floor,
    one_frame,
    outline,
    row_colors,
)

_BACK_STILL_FORTH = LinearSegmentedColormap.from_list(
    "way", [COLORS[1], COLORS[5], "0.05", COLORS[0], COLORS[4]]
)


def snapshot(
    run: Trajectories,
    time: float | None = None,
    *,
    color: str = "group",
    view: Any = None,
    ax: Axes | None = None,
) -> Axes:
    """The crowd at one time, by default the last. `color` is "group", "id", "speed" or "force".

    `view` is the part of the floor to show, (x0, y0, x1, y1). Without it the limits and the colour scale
    suit the whole run, so that snapshots at different times can be compared.
    """
    now, ax = one_frame(run, time), axes(ax)
    discs(ax, now, row_colors(ax, run, run.time == now.times[0], color))
    floor(ax, run.walls, bounds(run.position, run.walls, run.period, 0.5, view))
    ax.set_title(f"t = {now.times[0]:.1f} s", loc="left")
    return ax


def paths(run: Trajectories, *, color: str = "group", view: Any = None, ax: Axes | None = None) -> Axes:
    """Where everyone went, with a disc for those who are there at the end. Arguments as for `snapshot`."""
    now, ax = one_frame(run, None), axes(ax)
    before, _, move = run.steps()
    start, colors = Space(run.period).wrap(run.position[before]), row_colors(ax, run, slice(None), color)
    lines, which = across_seams(np.stack([start, start + move], axis=1), run.period)
    width = 1.5 if len(np.unique(run.id)) <= 20 else 0.5
    ax.add_collection(LineCollection(list(lines), colors=colors[before[which]], linewidths=width))
    discs(ax, now, colors[run.time == now.times[0]])
    floor(ax, run.walls, bounds(run.position, run.walls, run.period, 0.5, view))
    return ax


def space_time(run: Trajectories, *, axis: str | None = None, ax: Axes | None = None) -> Axes:
    """Everyone's position along `axis` against time, coloured by their velocity along it.

    A walker is a rising line and someone who stands is a level one, so a jam shows as a dark band.
    """
    along, ax = walking_axis(checked(run), slice(None), axis), axes(ax)
    before, after, move = run.steps()
    start, size = Space(run.period).wrap(run.position[before])[:, along], run.period[along]
    ends = [
        np.column_stack([run.time[before], start]),
        np.column_stack([run.time[after], start + move[:, along]]),
    ]
    lines, which = across_seams(np.stack(ends, axis=1), (None, size))
    velocity = (move[:, along] / (run.time[after] - run.time[before]))[which]
    top = max(np.percentile(np.abs(velocity), 99) if len(velocity) else 0, 0.1)
    drawn = LineCollection(list(lines), array=velocity, cmap=_BACK_STILL_FORTH, norm=Normalize(-top, top))
    drawn.set(linewidth=1.2, capstyle="round")
    ax.add_collection(drawn)
    ax.margins(x=0)
    ax.autoscale_view()
    if size:
        ax.set_ylim(0, size)
    if len(run) and abs(run.times[0]) > 1e5:  # Unix times: the ticks count from a whole second, shown once
        origin = np.floor(run.times[0])
        ax.ticklabel_format(axis="x", useOffset=origin, style="plain")
    ax.set(xlabel="time (s)", ylabel=f"{'xy'[along]} (m)")
    color_bar(ax, drawn, f"velocity along {'xy'[along]} (m/s)")
    return ax


def clusters(
    run: Trajectories,
    time: float | None = None,
    area: Any = None,
    *,
    view: Any = None,
    ax: Axes | None = None,
    **criteria: Any,
) -> Axes:
    """The `measure.links` at one time, with a colour for each cluster and grey for those with no link."""
    now = one_frame(run, time)
    found, ax = measure.links(now, area, **criteria), axes(ax)
    names, number = np.unique(found.cluster, return_inverse=True)
    vivid = PALETTE[np.ptp(PALETTE[:, :3], axis=1) > 0]
    colors = np.where(found.cluster[:, None] < 0, (0.8, 0.8, 0.8, 1), vivid[number % len(vivid)])
    lines, which = across_seams(found.lines, run.period)
    ax.add_collection(LineCollection(list(lines), colors=colors[found.follower[which]], linewidths=1))
    outline(ax, area, run.period)
    discs(ax, now, colors)
    floor(ax, run.walls, bounds(run.position, run.walls, run.period, 0.5, view))
    counts = f"linked pairs: {len(found.lines)}, clusters: {np.sum(names >= 0)}"
    ax.set_title(f"t = {now.times[0]:.1f} s, {counts}", loc="left")
    return ax
