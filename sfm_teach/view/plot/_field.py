"""A force as a field: what someone would feel at each point of the floor."""

import copy
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from numpy.typing import ArrayLike

from sfm_teach._checks import broadcast, known, positive
from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.simulation import Simulation
from sfm_teach.engine.vectors import Vectors, length, unit
from sfm_teach.view.plot._floor import HEAT, PALETTE, axes, bounds, color_bar, discs, floor

_POINTS = 1600  # of the grid. Every second one in each direction gets an arrow


def force_field(
    sim: Simulation,
    force: str | None = None,
    *,
    velocity: ArrayLike = (0, 0),
    direction: ArrayLike | None = None,
    without: int | None = None,
    view: Any = None,
    top: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Put one more person at each point of a grid, and draw the named force on them, or the sum of all.

    Arrows give the force's direction and colour its size. The probe has this `velocity`, and wants to go
    in `direction`. In all else, and in that too if it is not given, it is like the first of the crowd.
    `without` is the id of someone whose place the probe takes instead, to show what they would feel
    elsewhere. `view` is (x0, y0, x1, y1). With `top`, the colours run evenly from 0 to that size in m/s², so
    that panels can be compared. The simulation is left as it was.
    """
    if not isinstance(sim, Simulation):
        raise ValueError(
            f"force_field needs a Simulation, which knows its forces; got a {type(sim).__name__}."
        )
    known([] if force is None else [force], sim.model.forces, "force")
    if without is not None and without not in sim.crowd.id:
        raise ValueError(f"Nobody in the crowd has the id {without!r}. Choose from sim.crowd.id.")
    if top is not None:
        positive("top", top)
    scene, now = sim.scene, sim.run(0)
    box = bounds(np.concatenate([now.position, *scene.marks.values()]), scene.walls, scene.period, 2, view)
    spacing = np.sqrt(np.prod(box[2:] - box[:2]) / _POINTS)
    edges = [
        np.linspace(box[i], box[i + 2], 1 + max(2, round((box[i + 2] - box[i]) / spacing))) for i in (0, 1)
    ]
    x, y = np.meshgrid(*((edge[1:] + edge[:-1]) / 2 for edge in edges))
    felt = _probe(sim, force, np.column_stack([x.ravel(), y.ravel()]), velocity, direction, without)

    ax, size = axes(ax), length(felt).reshape(x.shape)
    end = top or max(np.nanpercentile(size, 99.5), 1e-3)
    faint, steep = end / 1000, top is None and np.nanpercentile(size, 25) < end / 10
    norm = LogNorm(faint, end) if steep else Normalize(0, end)
    heat = ax.pcolormesh(*edges, np.maximum(size, faint), cmap=HEAT, norm=norm)
    color_bar(ax, heat, f"{force or 'total'} force per mass (m/s²)".replace("$", r"\$"))
    shown = np.zeros(x.shape, dtype=bool)
    shown[1::2, 1::2] = size[1::2, 1::2] > faint
    arrows = 1.4 * spacing * unit(felt[shown.ravel()])
    style: Any = {
        "angles": "xy",
        "scale_units": "xy",
        "scale": 1,
        "units": "xy",
        "pivot": "middle",
        "color": "0.2",
    }
    ax.quiver(x[shown], y[shown], *arrows.T, width=spacing / 7, **style)
    others = now.where(now.id != without)
    discs(ax, others, PALETTE[others.extra["group"] % len(PALETTE)], edge="0.2")
    for marks in scene.marks.values():
        ax.plot(*marks.T, "*", color=PALETTE[2], markersize=12, zorder=5)
    floor(ax, scene.walls, box)
    return ax


def _probe(
    sim: Simulation,
    force: str | None,
    places: Vectors,
    velocity: ArrayLike,
    direction: Any,
    without: int | None,
) -> Vectors:
    twin = copy.deepcopy(sim)
    crowd = twin.crowd
    # The probe borrows someone's id, and with it their heading and their own values of any parameters.
    model = crowd.id == (crowd.id[:1] if without is None else without)
    probe = crowd.where(model) if len(crowd) else Crowd([(0, 0)])
    probe.velocity = broadcast("velocity", velocity, (1, 2))
    twin.crowd = crowd.where(crowd.id != without).joined(probe)
    desired = None if direction is None else unit(broadcast("direction", direction, (1, 2)))
    forces = [
        f for name, f in twin.model.forces.items() if name == force or (force is None and name != "noise")
    ]
    felt = np.zeros_like(places)
    for row, place in enumerate(twin.scene.space.wrap(places)):
        twin.crowd.position[-1] = place
        state = twin.state()
        if desired is not None:
            state.direction = np.concatenate([state.direction[:-1], desired])
        felt[row] = sum(np.asarray(each(state))[-1] for each in forces)
    return felt
