"""Capelle 2018, chapters 3 and 5: what each parameter does to a crowd in a corridor."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from sfm_teach import Crowd, Scene, Simulation, measure, models, scenes
from sfm_teach.record._claim import Claim
from sfm_teach.trajectories import Trajectories

_LANES = 0.2  # lane order above that of the shuffled crowd, from which we say that there are lanes


def initial_crowd(full: bool, ax: Axes) -> Iterator[Claim]:
    """The crowd at the start, and the corridor without ends.

    The 50 m × 10 m counterflow corridor with ten seeds, and one lone walker who goes round it once.
    """
    crowds = [Simulation(scenes.counterflow(), models.capelle_2018(), seed=seed).crowd for seed in range(10)]
    yield Claim("eq. 3.1", "People at 0.3 /m²", 150, len(crowds[0]), tolerance=0)
    yield Claim("3.1.4", "Mean desired speed", 1.34, [c.desired_speed.mean() for c in crowds], "m/s", 0.03)
    yield Claim(
        "3.1.4", "Spread of desired speeds", 0.26, [c.desired_speed.std() for c in crowds], "m/s", 0.1
    )
    scene = Scene(Crowd((49, 3), (1.34, 0)), period=(50, None))
    x, y = Simulation(scene, models.capelle_2018()).run(2, progress=False).position[-1]
    yield Claim(
        "3.2.4", "Whoever leaves comes back in: x at 2 s after 49 m", 49 + 2 * 1.34 - 50, x, "m", 1e-6
    )
    yield Claim("3.2.4", "They keep their y", 3, y, "m", 1e-6)


def spread_of_speeds(full: bool, ax: Axes) -> Iterator[Claim]:
    """Unequal speeds make groups, and equal speeds make files.

    Everyone walks one way at 0.3 /m², for 300 s in 50 m × 10 m (quick: 100 s in 30 m × 6 m), and the last
    third is measured. Bunching is the variance of the head count in 5 m sections over its mean: about 1 for
    people placed at random, and 0 for even spacing.
    """
    rows = []
    for spread in (0, 0.26, 1):
        for seed in range(3):
            simulation = _corridor(scenes.corridor, full, seed, speed_spread=spread)
            start, run = simulation.run(0), _last_third(simulation, 300 if full else 100)
            wanted = simulation.crowd.desired_speed
            reached = run.velocity[:, 0].reshape(len(run.times), -1).mean(axis=0)
            fast = wanted >= np.quantile(wanted, 0.75)
            edges = np.arange(0, simulation.settings["length"] + 1, 5)
            heads = np.array([np.histogram(run.at(time).position[:, 0], edges)[0] for time in run.times])
            rows.append(
                {
                    "spread": spread,
                    "bunching": heads.var() / heads.mean(),
                    "fast": reached[fast].mean() / wanted[fast].mean(),
                    "all": reached.mean() / wanted.mean(),
                    "files": measure.linked_pairs(run).mean() / measure.linked_pairs(start).mean(),
                }
            )
            if seed == 0:
                ax.plot(wanted, reached, ".", label=f"√θ = {spread:g} m/s")
    equal, _, unequal = (group.reset_index() for _, group in pd.DataFrame(rows).groupby("spread"))
    yield Claim("fig. 3.6", "Groups form at √θ = 1 m/s: bunching", (1, np.inf), unequal["bunching"])
    claim = "The fast are held up at √θ = 1 m/s: speed of the fastest quarter, over what they want"
    yield Claim("fig. 3.6, 5.2.2", claim, (0, 0.9), unequal["fast"])
    yield Claim("fig. 3.7", "The flow is smooth at √θ = 0: bunching", (0, 0.5), equal["bunching"])
    claim = "Files form at √θ = 0: linked pairs, over those at the start"
    yield Claim("fig. 3.7", claim, (1.1, np.inf), equal["files"])
    claim = "Equal speeds are faster: share of the desired speed reached at √θ = 0, over that at 1 m/s"
    yield Claim("3.1.4", claim, (1.05, np.inf), equal["all"] / unequal["all"])
    ax.axline((0, 0), slope=1, color="grey", linestyle=":")
    ax.set(xlabel="desired speed (m/s)", ylabel="mean speed reached (m/s)")
    ax.legend()


def walls_against_people(full: bool, ax: Axes) -> Iterator[Claim]:
    """The strengths of walls and of people, and whether lanes form.

    Counterflow at 0.3 /m², for 500 s in 50 m × 10 m (quick: 150 s in 30 m × 6 m), and the last third is
    measured. Order is `lane_order` less that of the shuffled crowd; from 0.2 we say that there are lanes.
    Walkover prevention is off unless stated, because the thesis made it for single file only (5.3.1).
    """
    rows = []
    for walls, people, rule in [(100, 2.1, 0), (10, 210, 0), (10, 2.1, 0), (10, 21, 0), (10, 2.1, 1)]:
        for seed in range(3):
            simulation = _corridor(scenes.counterflow, full, seed)
            simulation.set(wall_strength=walls, strength=people, walkover_prevention=rule)
            run = _last_third(simulation, 500 if full else 150)
            y, nearest = run.position[:, 1], []
            for frame in (run.at(time).position for time in run.times):
                nearest.append(simulation.scene.space.tree(frame).query(frame, k=2)[0][:, 1])
            from_wall = np.minimum(y, simulation.settings["width"] - y)
            rows.append(
                {
                    "case": f"{walls}, {people}" + "\nwith the rule" * rule,
                    "order": measure.lane_order(run).mean()
                    - measure.lane_order(measure.shuffled(run)).mean(),
                    "room": np.quantile(from_wall, 0.05) / np.quantile(nearest, 0.05),
                    "speed": measure.signed_speed(run).mean(),
                }
            )
    table = pd.DataFrame(rows)
    left, middle, right, usual, ruled = (g.reset_index() for _, g in table.groupby("case", sort=False))
    claim = "U⁰ = 100, V⁰ = 2.1: distance kept from walls, over that from people (5th percentiles)"
    yield Claim("fig. 3.10", claim, (1, np.inf), left["room"])
    reason = "The thesis judges one snapshot by eye."
    yield Claim(
        "fig. 3.10", "U⁰ = 100, V⁰ = 2.1 forms no lanes: order", (-1, _LANES), left["order"], reason=reason
    )
    reason = f"So strong a push hinders passing: the mean speed is {middle['speed'].mean():.2f} m/s."
    claim = "U⁰ = 10, V⁰ = 210 forms lanes: order"
    yield Claim("fig. 3.10", claim, (_LANES, 1), middle["order"], reason=reason)
    yield Claim("fig. 3.10", "U⁰ = 10, V⁰ = 2.1 forms lanes: order", (_LANES, 1), right["order"])
    claim = "The same with walkover prevention: people keep walking, at"
    reason = "Two who touch head-on stop each other for ever. The thesis may not have used its rule here."
    yield Claim("fig. 3.10", claim, (0.67, np.inf), ruled["speed"], "m/s", reason=reason)
    claim = "Lanes are clearer at V⁰ = 21 than at 2.1: difference in order"
    reason = (
        f"With walkover prevention on, the order at 2.1 is {ruled['order'].mean():.2f}. "
        "The thesis may mean that."
    )
    yield Claim("5.1.2", claim, (0.1, 1), usual["order"] - right["order"], reason=reason)
    ax.plot(table["case"], table["order"], "o")
    ax.axhline(_LANES, color="grey", linestyle=":")
    ax.set(xlabel="U⁰, V⁰ (m²/s²)", ylabel="lane order above chance (no unit)")


def cluster_thresholds(full: bool, ax: Axes) -> Iterator[Claim]:
    """The number of linked pairs depends on the thresholds and on the window.

    Counterflow in 50 m × 10 m at 0.3 /m², measured over the last third of 300 s (quick: 100 s).
    """
    window, windows = [(15, 0), (35, 0), (35, 10), (15, 10)], np.arange(5, 51, 5)
    runs = [_last_third(_corridor(scenes.counterflow, True, seed), 300 if full else 100) for seed in range(3)]
    usual = np.array([measure.linked_pairs(run, window).mean() for run in runs])
    wide = np.array([measure.linked_pairs(run, window, max_across=5).mean() for run in runs])
    yield Claim("fig. 3.17", "Pairs with r_max,y = 5 m, over those with 0.5 m", (1.5, np.inf), wide / usual)

    pairs = np.array([measure.lanes_by_window(run, windows)["linked_pairs"] for run in runs])
    slope = np.diff(pairs) / 5
    yield Claim("fig. 3.18", "Pairs grow with W_C: the least slope", (0, np.inf), slope.min(axis=1), "1/m")
    claim = "They grow linearly from 10 to 30 m: the slope at 25–30 m, over that at 10–15 m"
    reason = "" if full else "The quick run is short, so one passing bunch can bend the curve."
    yield Claim("fig. 3.19", claim, 1, slope[:, 4] / slope[:, 1], "", 0.2, reason)
    claim = "They are proportional to W_C there: pairs per metre at 30 m, over that at 10 m"
    reason = (
        "Linear is not proportional: links are up to 10 m long, and a window loses those that cross its ends."
    )
    yield Claim("3.3.1", claim, 1, pairs[:, 5] / pairs[:, 1] / 3, "", 0.2, reason)
    ax.errorbar(windows, pairs.mean(axis=0), pairs.std(axis=0, ddof=1), fmt="o-")
    ax.set(xlabel="window W_C (m)", ylabel="linked pairs")


def assumptions(full: bool, ax: Axes) -> Iterator[Claim]:
    """Two assumptions of the thesis: that the start is forgotten, and that door posts do not push.

    Counterflow as in `walls_against_people` starts either at random, or with each stream in its own half and
    at rest. The door is 1 m wide, in the same corridor, and passages are counted for 300 s (quick: 60 s).
    """
    speeds, passages = np.zeros((2, 3)), np.zeros((2, 3))
    for changed, seed in np.ndindex(2, 3):
        door = _corridor(scenes.doorway, full, seed)
        simulation = _corridor(scenes.counterflow, full, seed)
        if changed:
            simulation.crowd.position[:], simulation.crowd.velocity[:] = door.crowd.position, 0
        speeds[changed, seed] = measure.signed_speed(_last_third(simulation, 300 if full else 150)).mean()

        door.set(wall_ends=changed)
        x, y = door.settings["length"] / 2, door.settings["width"] / 2
        run = door.run(300 if full else 60, every=0.5, progress=False)
        passages[changed, seed] = len(measure.crossings(run, [(x, y - 1), (x, y + 1)]))
    claim = "The start does not matter: late speed from separate halves, over that from a random start"
    reason = "Lanes last for minutes, so a run may remember its start. Three seeds cannot settle that."
    yield Claim("5.2.3", claim, 1, speeds[1] / speeds[0], "", 0.1, reason)
    claim = "Posts that push make a door harder to pass: passages with them, over those without"
    yield Claim("5.2.3", claim, (0, 0.9), passages[1] / passages[0])


def _corridor(recipe: Callable[..., Scene], full: bool, seed: int, **arguments: float) -> Simulation:
    size = {"length": 50, "width": 10} if full else {"length": 30, "width": 6}
    return Simulation(recipe(**size, **arguments), models.capelle_2018(), seed=seed)


def _last_third(simulation: Simulation, duration: float) -> Trajectories:
    return simulation.run(duration, every=1, progress=False).between(2 * duration / 3, duration)
