"""Trigo López 2017, section 3.1: what crowds do at a door."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes

from sfm_teach import Crowd, Simulation, measure, models, scenes
from sfm_teach.record._claim import Claim
from sfm_teach.record._tables import results
from sfm_teach.record._turn_taking import draw_turns, turn_over_chance
from sfm_teach.record.trigo_2017.walls import _in_points

_CLOG = 2.0  # s: a gap between exits that is longer than this is a clog


def faster_is_slower(full: bool, ax: Axes) -> Iterator[Claim]:
    """Hurrying makes a room take longer to empty.

    The time until 200 of 250 people have left the 15 m room by its 1 m door, with three seeds (the thesis
    takes ten). Its guess that the time levels off above 7 m/s, which it does not offer as a result, is not
    tested. The step is 1 ms from 3 m/s with friction, and otherwise 5 ms. The stored table "evacuations",
    which `--full` computes again.
    """
    table = results("evacuations", full)
    time, smooth = (
        table[table.purpose == purpose].pivot(index="seed", columns="desired_speed", values="time")
        for purpose in ("speed", "no friction")
    )
    yield Claim(
        "fig. 6a", "Slower is slower: time at 0.8 over time at 1.5 m/s", (1, np.inf), time[0.8] / time[1.5]
    )
    misprint = "The text says that the time decreases, which is a misprint."
    claim = "Faster is slower: time at 5 over time at 1.5 m/s"
    yield Claim("fig. 6a", claim, (1.25, np.inf), time[5.0] / time[1.5], reason=misprint)
    yield Claim(
        "fig. 6a",
        "It rises from 1.5 m/s on: time at 3 over time at 1.5 m/s",
        (1, np.inf),
        time[3.0] / time[1.5],
    )
    yield Claim("2.5", "People who leak through a wall, in all runs", 0, table.leaks.sum())
    for label, times in [("with friction", time), ("without", smooth)]:
        ax.errorbar(times.columns, times.mean(), times.std(), marker="o", label=label)
    ax.set(xlabel="desired speed (m/s)", ylabel="time for 200 to leave (s)", ylim=0)
    ax.legend()


def clogging(full: bool, ax: Axes) -> Iterator[Claim]:
    """A regular outflow turns into avalanches.

    The gaps between exits in the runs of `faster_is_slower`: about 600 for each speed, where the thesis has
    20,000. Irregularity is their standard deviation over their mean: 0 for clockwork, 1 for pure chance.
    """
    runs = results("evacuations", full).query("purpose == 'speed'")
    gaps = {speed: np.diff(rows.exits.tolist()) for speed, rows in runs.groupby("desired_speed")}
    irregularity = {speed: gap.std(axis=1) / gap.mean(axis=1) for speed, gap in gaps.items()}
    for speed in (0.8, 1.5):
        yield Claim("fig. 6b", f"Regular outflow at {speed} m/s: irregularity", (0, 1), irregularity[speed])
    yield Claim("fig. 6b", "Avalanches at 5 m/s: irregularity", (1, np.inf), irregularity[5.0])
    clogs = (gaps[5.0] > _CLOG).sum(axis=1) - (gaps[1.5] > _CLOG).sum(axis=1)
    yield Claim(
        "fig. 5", "Arches block the door: more gaps over 2 s at 5 than at 1.5 m/s", (1, np.inf), clogs
    )
    for speed, gap in gaps.items():
        ax.ecdf(gap.ravel(), complementary=True, label=f"{speed:g} m/s")
    ax.set(xlabel="gap between exits (s)", ylabel="share of gaps that are longer", yscale="log")
    ax.legend()


def last_one_out(full: bool, ax: Axes) -> Iterator[Claim]:
    """With nobody pushing from behind, the door posts can hold a slow walker back for ever.

    One person of radius 0.35 m walks at the middle of the 1 m door for 30 s. They start at rest: 0.3 m
    before it, like the last of a queue, or with a run-up of 3 m.
    """
    for speed, distance, stays in [(0.8, 0.3, 1), (0.8, 3, 1), (1.5, 0.3, 0)]:
        scene = scenes.room(1)
        scene.crowd = Crowd((15 - distance, 7.5), desired_speed=speed, radius=0.35)
        simulation = Simulation(scene, models.helbing_2000(), dt=0.01)
        run = simulation.run(30, progress=False)
        yield Claim(
            "3.1",
            f"People still in the room at {speed} m/s, from {distance} m",
            stays,
            len(simulation.crowd),
            tolerance=0,
            reason="Their momentum just carries them past the posts." * (distance > 1),
        )
        ax.plot(run.time, 15 - run.position[:, 0], label=f"{speed} m/s, from {distance} m")
    ax.set(xlabel="time (s)", ylabel="distance to the door (m)")
    ax.legend()


def respectful_flow(full: bool, ax: Axes) -> Iterator[Claim]:
    """With a respect factor of 0.7, a door lets through as many people as real ones do.

    The calibration by Parisi and others that the thesis quotes: a 20 m room, bodies of 0.50 to 0.58 m and
    desired speeds of 0.9 to 1.5 m/s. It names no door or crowd. We take 200 people and doors of 1.2 and
    2.7 m, and count from 10 to 30 s at a step of 5 ms, with three seeds (quick: one).
    """
    for door in (1.2, 2.7):
        flows = []
        for seed in range(3 if full else 1):
            run = _respectful_room(door, seed).run(30, progress=False)
            count = measure.cumulative_count(run, [(20, 0), (20, 20)])
            flows.append((count.loc[30] - count.loc[10]) / 20 / door)
        yield Claim(
            "2.3",
            f"Specific flow through a door of {door} m",
            (1.2, 2),
            flows,
            "1/(m·s)",
            reason="The cause is not known. The flow is in proportion to the width, as it should be.",
        )
        ax.plot(count, label=f"door of {door} m")
    ax.set(xlabel="time (s)", ylabel="people who have left")
    ax.legend()


def oscillations_at_a_door(full: bool, ax: Axes) -> Iterator[Claim]:
    """Two hurried groups take turns at one door.

    `scenes.two_rooms` for 60 s, or until one group is through, with three seeds. The mean turn is divided by
    that of the same passages in random order. The stored table "turns", which `--full` computes again.
    """
    runs = results("turns", full).query("paper == 'trigo'")
    yield Claim(
        "fig. 7", "People follow each other through: turn over chance", (1.5, np.inf), turn_over_chance(runs)
    )
    yield Claim("fig. 7", "The door changes hands: number of turns", (3, np.inf), runs.turns.map(len))
    draw_turns(ax, runs)


def lanes_of_bodies(full: bool, ax: Axes) -> Iterator[Claim]:
    """The 2000 model forms lanes too, and noise or crowding breaks them.

    Counterflow at 1.5 m/s in 50 m of corridor, measured from 40 to 60 s with two seeds, at 0.5 /m² and 5 m
    wide unless stated. Order is `measure.lane_order` less that of the shuffled crowd. The stored table
    "lanes", which `--full` computes again.
    """
    table = results("lanes", full).eval("excess = order - chance")
    widths = table[table.purpose == "width"]
    yield Claim(
        "fig. 8",
        "Lanes form in the 10 m corridor: order",
        (0.2, 1),
        widths.query("width == 10").excess,
        reason="Lanes are only partly formed after 60 s.",
    )
    slopes = [np.polyfit(rows.width, rows.lanes, 1)[0] for _, rows in widths.groupby("seed")]
    yield Claim("3.1", "A wider corridor has more lanes: slope", (0.1, np.inf), slopes, "1/m")
    yield Claim(
        "fig. 8",
        "No lanes below a critical density: order at 0.1 /m²",
        (-1, 0.2),
        table.query("density == 0.1").excess,
        reason="Without noise, a sparse crowd sorts itself perfectly. The thesis gives no critical density.",
    )
    yield Claim("3.1", "Noise breaks lanes: order at 1 m/s^1.5", (-1, 0.2), table.query("noise > 0").excess)
    yield Claim(
        "3.1",
        "Crowding breaks lanes: order at 2 /m², 2.5 m wide",
        (-1, 0.2),
        table.query("density == 2").excess,
    )
    ax.plot(widths.width, widths.lanes, "o")
    ax.set(xlabel="width (m)", ylabel="lanes", xlim=0, ylim=0)


def _respectful_room(door: float, seed: int, points: bool = False) -> Simulation:
    """The set-up of `respectful_flow`."""
    scene = scenes.room(200, 20, door, radius=0.27, radius_spread=0.02)
    simulation = Simulation(_in_points(scene) if points else scene, models.trigo_2017("msfm"), 0.005, seed)
    draws = np.random.default_rng([seed, 1]).uniform((0.9, 70), (1.5, 90), (200, 2))
    simulation.crowd.desired_speed, simulation.crowd.mass = draws.T
    return simulation
