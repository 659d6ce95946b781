"""Capelle 2018, chapter 3: what each parameter does to one or two people."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes

from sfm_teach import Crowd, Scene, Simulation, forces, models, scenes, theory
from sfm_teach.engine.model import Model
from sfm_teach.engine.vectors import Vectors, length
from sfm_teach.record._claim import Claim

_BODY = 0.25  # m: whoever is this near to their goal stands on it


def step_size(full: bool, ax: Axes) -> Iterator[Claim]:
    """Too long a step makes a walker swing about the goal.

    One person sets off along +x towards a goal 3 m ahead and 3 m to the left. We take the largest distance
    from the goal between 10 and 15 s, and call a walker within a body's radius of it settled.
    """
    for dt, claim, expected in [
        (1.0, "oscillates about the goal", (_BODY, np.inf)),
        (0.5, "overruns the goal", (_BODY, np.inf)),
        (0.1, "settles", (0, _BODY)),
        (0.01, "settles", (0, _BODY)),
    ]:
        path = _path_to_goal(15, dt=dt)
        late = length(path[round(10 / dt) :]).max()
        yield Claim(
            "fig. 3.2, 5.1.3", f"With Δt = {dt:g} s the walker {claim}: distance from it", expected, late, "m"
        )
        ax.plot(*path.T, linewidth=1, label=f"Δt = {dt:g} s")
    reason = (
        "A step of 2 s diverges. Helbing and Molnár's 2 s is the look-ahead of the ellipse, not their step."
    )
    claim = "The 1995 model was run with Δt = 2 s: longest stable step for τ = 0.5 s"
    yield Claim("3.1.2", claim, (2, np.inf), theory.stable_step(0.5), "s", reason=reason)
    _floor(ax)


def relaxation_time(full: bool, ax: Axes) -> Iterator[Claim]:
    """A short τ zigzags, and a long one spirals.

    One person sets off along +x towards a goal 3 m ahead and 3 m to the left, with Δt = 0.1 s. A zigzag is a
    turn of over 10° against the turn before it, in the first 2.5 s. Laps round the goal are counted until the
    walker stays within a body's radius of it; walking straight over it makes half a lap.
    """
    paths = {tau: _path_to_goal(40, relaxation_time=tau) for tau in (0.05, 0.5, 1.0, 5.0)}
    fine = _zigzags(_path_to_goal(2.5, relaxation_time=0.05, dt=0.01))
    reason = (
        "It is the step, not the model: Δt = 2τ is the limit of stability. "
        f"With Δt = 0.01 s there are {fine}."
    )
    yield Claim(
        "fig. 3.8, 5.2.2", "Zigzags at τ = 0.05 s", (5, np.inf), _zigzags(paths[0.05][:26]), reason=reason
    )
    reason = (
        "The model always overshoots a point, by v₀·τ·(1 − ln 2) = 0.21 m (Kretz 2015): less than a body."
    )
    beyond = (paths[0.5] @ (1, 1)).max() / np.sqrt(2)
    yield Claim(
        "fig. 3.8", "No overshoot at τ = 0.5 s: distance beyond", (0, 0.05), beyond, "m", reason=reason
    )
    for tau in (1.0, 5.0):
        outside = paths[tau][: np.flatnonzero(length(paths[tau]) > _BODY)[-1] + 1]
        angle = np.unwrap(np.arctan2(outside[:, 1], outside[:, 0]))
        laps = abs(angle[-1] - angle[0]) / (2 * np.pi)
        reason = "The size of the spiral depends on where the goal is, which the thesis's text does not say."
        yield Claim(
            "fig. 3.8", f"A spiral at τ = {tau:g} s: laps round the goal", (0.5, np.inf), laps, reason=reason
        )

    from_rest = Simulation(Scene(Crowd((0, 0))), models.capelle_2018(), dt=0.001)
    share = from_rest.run(0.5, progress=False).velocity[-1, 0] / 1.34
    reason = "The approach is exponential: 1 − 1/e after τ, and 95 % after 3τ."
    yield Claim("2.3.2", "Share of the desired speed reached after τ", 1, share, "", 0.05, reason)
    for tau, path in paths.items():
        ax.plot(*path.T, linewidth=1, label=f"τ = {tau:g} s")
    _floor(ax)


def sidestep(full: bool, ax: Axes) -> Iterator[Claim]:
    """A stronger repulsion makes people give each other more room.

    Two people meet, from 8 m apart and 0.2 m to the side. Walkover prevention is off: with V⁰ = 2.1 m²/s²
    they touch, and it would hold both for ever.
    """
    aside = {}
    for strength in (2.1, 21, 210):
        model = models.capelle_2018(strength=strength, walkover_prevention=False)
        run = Simulation(scenes.approach(8, 0.2, both_walk=True), model).run(8, progress=False)
        path = run.position[run.id == 0]
        aside[strength] = abs(path[-1, 1] - path[0, 1])
        ax.plot(*path.T, label=f"V⁰ = {strength:g} m²/s²")
    for strong, weak in [(21, 2.1), (210, 21)]:
        claim = f"Sidestep at V⁰ = {strong:g}, over that at {weak:g} m²/s²"
        yield Claim("fig. 3.9", claim, (1.1, np.inf), aside[strong] / aside[weak])
    ax.set(xlabel="x (m)", ylabel="y of the one who walks to the right (m)")
    ax.legend()


def two_walls(full: bool, ax: Axes) -> Iterator[Claim]:
    """The push of two walls on eight people.

    The walls and places are those of figure 3.11, and the ends of walls do not push. We call a push
    significant from a tenth of the 4.1 m/s² that wall A exerts on those beside it.
    """
    simulation = Simulation(scenes.wall_corner(), Model([forces.Wall(wall_ends=False)]))
    position, push = simulation.crowd.position, simulation.accelerations()["wall"]
    from_b, from_a = -push.T
    yield Claim("fig. 3.11", "Push of wall A at x = 0.5 m, beyond its end", (0, 0), abs(from_a[0]), "m/s²")
    yield Claim(
        "fig. 3.11", "Push of wall A at x = 0.75 m, just beside it", (0.41, np.inf), from_a[1], "m/s²"
    )
    yield Claim(
        "fig. 3.11", "Wall B is significant from x =", 1.75, position[from_b > 0.41, 0].min(), "m", 0.01
    )
    yield Claim(
        "fig. 3.11", "Push of wall B over that of A at x = 2.25 m", (1, np.inf), from_b[7] / from_a[7]
    )
    yield Claim("3.2.2, fig. 2.2", "A wall 1 m away is insignificant: its push", (0, 0.41), from_b[4], "m/s²")

    lengths = -0.25 / np.log(from_b[6] / from_b[7])
    yield Claim("5.2.1", "The push falls by a factor e over R", 0.2, lengths, "m", 0.001)
    simulation.set(wall_falloff=0.4)
    longer = -simulation.accelerations()["wall"][:, 0]
    claim = "A larger c decays faster: decay per metre at c = 0.4 m, over that at 0.2 m"
    ratio = np.log(longer[7] / longer[6]) / np.log(from_b[7] / from_b[6])
    yield Claim("3.2.2", claim, (1, np.inf), ratio, reason="A slip of the pen: exp(−r/c) decays more slowly.")

    ax.plot(*simulation.scene.walls.T, color="grey")
    ax.plot(*position.T, "o")
    ax.quiver(*position.T, *push.T, angles="xy", scale_units="xy", scale=15, width=0.004)
    ax.set(xlabel="x (m)", ylabel="y (m)", aspect="equal", title="15 m/s² is drawn as 1 m")


def ellipse(full: bool, ax: Axes) -> Iterator[Claim]:
    """With a look-ahead of 0.1 s the ellipse is nearly a circle.

    The potential at a distance straight ahead of a walker, where their speed matters most, is found by
    integrating the engine's push from far away.
    """
    distance = np.linspace(5, 0.5, 901)
    potential = {}
    for speed in (0, 1.34, 1.3 * 1.34):
        simulation = Simulation(scenes.approach(pairs=len(distance)), models.capelle_2018())
        simulation.crowd.position[1::2, 0] = simulation.crowd.position[::2, 0] + distance
        simulation.crowd.velocity[::2, 0] = speed
        push = simulation.accelerations()["people"][1::2, 0]
        potential[speed] = (np.cumsum(push) - push / 2) * (distance[0] - distance[1])
        ax.plot(distance, potential[speed], label=f"the other walks at {speed:.2f} m/s")
    still, walking = potential[0], potential[1.34]
    claim = (
        "V depends mainly on distance: its change from 1 m to 0.5 m, over that from 0 to 1.34 m/s at 0.5 m"
    )
    yield Claim("fig. 3.12", claim, (2, np.inf), (still[-1] - still[800]) / (walking[-1] - still[-1]))
    claim = "The other's step is mostly negligible: V at 1 m with a step of 0.134 m, over V without"
    reason = "A step shortens b by half its length at any distance straight ahead, and lengthens it behind."
    yield Claim("3.2.2", claim, 1, walking[800] / still[800], "", 0.1, reason)

    simulation = Simulation(Scene(Crowd((0, 0), (3, 0))), models.capelle_2018())
    simulation.step()
    yield Claim(
        "3.2.2",
        "The longest step at the mean desired speed",
        0.17,
        simulation.crowd.position[0, 0],
        "m",
        0.03,
    )
    ax.set(xlabel="distance (m)", ylabel="potential (m²/s²)", xlim=(0.5, 2))
    ax.legend()


def _path_to_goal(duration: float, **parameters: float) -> Vectors:
    simulation = Simulation(scenes.destination(3, 3), models.capelle_2018(**parameters))
    return simulation.run(duration, every=simulation.dt, progress=False).position


def _zigzags(path: Vectors) -> int:
    step = np.diff(path, axis=0)
    turn = np.diff(np.unwrap(np.arctan2(step[:, 1], step[:, 0])))
    return int(np.sum((turn[1:] * turn[:-1] < 0) & (np.abs(turn[1:]) > np.radians(10))))


def _floor(ax: Axes) -> None:
    ax.plot(0, 0, "k+", label="goal")
    ax.set(xlabel="x (m)", ylabel="y (m)", aspect="equal")
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
