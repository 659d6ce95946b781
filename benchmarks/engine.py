"""The engine's speed: beside JuPedSim, and as the crowd and the floor plan grow.

Times are CPU times. The two sides of a ratio take turns, so that a busy machine slows both alike.
"""

import math
import sys
import time
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from statistics import median

import jupedsim as jps
import numpy as np
import shapely

import sfm_teach as sfm

DT = 0.01  # s


def main() -> None:
    large_crowd()  # first, because the peak of memory is that of the whole process
    beside_jupedsim()
    many_walls()
    lane_measures()
    evacuation()


def large_crowd() -> None:
    small, large = hall(10_000), hall(100_000)
    times = take_turns(partial(walk, small, 25), partial(walk, large, 25))
    each = times.mean(axis=0) / 25 / [10_000, 100_000] * 1e6  # a mean, since only some steps make new lists
    ratio = each[1] / each[0]
    note = f"{each[1]:.2f} and {each[0]:.2f} µs"
    report("time per person and step, 100,000 / 10,000 people", ratio, note, most=2)
    if sys.platform != "win32":
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        report("peak memory with 100,000 people, in GB", peak / 1e9, "the whole process", most=1)


def beside_jupedsim() -> None:
    """Each round is a run from a new start. Short runs get more rounds, since one hiccup can spoil them."""
    cases = [(corridor, 100, 2), (corridor, 1000, 10), (corridor, 10_000, 12)]
    for place, people, target in [*cases, (hall, 100, 2), (hall, 1000, 5), (hall, 10_000, 5)]:
        steps, rounds = {100: (270, 41), 1000: (270, 5), 10_000: (90, 3)}[people]
        ours, theirs, apart = np.array([race(place(people, seed), steps) for seed in range(rounds)]).T * 1e3
        low, ratio, high = np.percentile(theirs / ours, [25, 50, 75])
        note = (
            f"quartiles {low:.1f} and {high:.1f}; {median(ours):.3f} and {median(theirs):.2f} ms a step; "
            f"{median(apart):.2f} mm apart after {steps * DT:g} s"
        )
        what = f"steps per second / JuPedSim {version('jupedsim')}'s, {place.__name__} of {people:,}"
        report(what, ratio, note, least=target)


def race(ours: sfm.Simulation, steps: int) -> tuple[float, float, float]:
    """Our time per step, JuPedSim's, and how far apart the two runs end."""
    theirs = in_jupedsim(ours)
    times = take_turns(partial(walk, ours, steps), partial(theirs.iterate, steps), rounds=1)[0] / steps
    agents = sorted(theirs.agents(), key=lambda agent: agent.id)
    return *times, np.hypot(*(ours.crowd.position - [agent.position for agent in agents]).T).max()


def many_walls() -> None:
    """Ten times the segments in two ways: more pillars in a larger hall, and the same pillars cut finer."""
    plans = [pillars(50, sides=20), pillars(500, sides=20), pillars(50, sides=200)]
    crowd = sfm.Crowd(sfm.scenes.scatter(plans[0], 1000)(np.random.default_rng(0)))

    def set_up_and_walk(plan: shapely.Polygon) -> None:
        walk(sfm.Simulation(sfm.Scene(crowd, walls=plan), sfm.models.helbing_2000(), dt=DT / 2), 200)

    times = take_turns(*(partial(set_up_and_walk, plan) for plan in plans))
    for i, how in [(1, "more pillars"), (2, "finer pillars")]:
        note = (
            f"set-up and 200 steps of 1,000 people: {median(times[:, i]):.2f} and {median(times[:, 0]):.2f} s"
        )
        report(
            f"time per wall segment, 10,000 / 1,000, {how}",
            median(times[:, i] / times[:, 0]) / 10,
            note,
            most=2,
        )


def lane_measures() -> None:
    scenes = [sfm.scenes.counterflow(length=people / 20, width=20, density=1) for people in (10_000, 100_000)]
    frames = [sfm.Simulation(scene, sfm.models.helbing_2000()).run(0) for scene in scenes]
    for measure in (
        sfm.measure.lanes,
        sfm.measure.lane_order,
        sfm.measure.linked_pairs,
        sfm.measure.clusters,
    ):
        times = take_turns(*(partial(measure, frame) for frame in frames))
        note = f"{median(times[:, 1]) * 1e3:.0f} and {median(times[:, 0]) * 1e3:.0f} ms a frame"
        what = f"{measure.__name__}, time per person, 100,000 / 10,000"
        report(what, median(times[:, 1] / times[:, 0]) / 10, note, most=2)


def evacuation() -> None:
    """The engine's share of playing in real time, once the crowd has packed round the door."""
    simulation = sfm.Simulation(sfm.scenes.room(people=250), sfm.models.helbing_2000(), dt=0.001)
    walk(simulation, 7000)
    seconds = median(take_turns(partial(walk, simulation, 400))[:, 0])
    note = f"{seconds / 400 * 1e3:.2f} ms a step, without a viewer"
    report("simulated time / CPU time, 250 people at a door, 1 ms", 0.4 / seconds, note, least=1)


def corridor(people: int, seed: int = 0) -> sfm.Simulation:
    """The walls are 1 m from the centres of the outer rows, and so within reach."""
    return hall(people, seed, margin=0.75)


def hall(people: int, seed: int = 0, margin: float = 20) -> sfm.Simulation:
    """A square of people at 1 /m², at rest, who head for a point at the far end of a large hall."""
    side = math.sqrt(people)
    position = sfm.scenes.scatter(shapely.box(0, 0, side, side), people)(np.random.default_rng(seed))
    floor = shapely.box(-20, -margin, side + 420, side + margin)
    scene = sfm.Scene(sfm.Crowd(position), sfm.Target((side + 400, side / 2)), floor)
    return sfm.Simulation(scene, sfm.models.helbing_2000(), dt=DT)


def in_jupedsim(ours: sfm.Simulation) -> jps.Simulation:
    """The same people, hall, target and step. JuPedSim's default constants are those of helbing_2000."""
    crowd, floor = ours.crowd, shapely.Polygon(ours.scene.walls[:, 0])
    theirs = jps.Simulation(model=jps.SocialForceModel(), geometry=floor, dt=DT)
    stage = theirs.add_waypoint_stage(tuple(ours.scene.steering.point[0]), 1)
    journey = theirs.add_journey(jps.JourneyDescription([stage]))
    for position, speed, radius in zip(crowd.position, crowd.desired_speed, crowd.radius, strict=True):
        agent = jps.SocialForceModelAgentParameters(
            position=tuple(position),
            orientation=(1, 0),
            journey_id=journey,
            stage_id=stage,
            desired_speed=speed,
            radius=radius,
        )
        theirs.add_agent(agent)
    return theirs


def pillars(count: int, sides: int) -> shapely.Polygon:
    """A hall 25 m wide, with rows of five round pillars."""
    centres = shapely.points(5 * np.indices((count // 5, 5)).reshape(2, -1).T + 2.5)
    discs = shapely.buffer(centres, 0.5, quad_segs=sides // 4)
    return shapely.box(0, 0, count, 25).difference(shapely.union_all(discs))


def walk(simulation: sfm.Simulation, steps: int) -> None:
    for _ in range(steps):
        simulation.step()


def take_turns(*jobs: Callable[[], object], rounds: int = 3) -> np.ndarray:
    """CPU seconds, one row per round and one column per job."""
    times = np.empty((rounds, len(jobs)))
    for turn, job in np.ndindex(times.shape):
        start = time.process_time()
        jobs[job]()
        times[turn, job] = time.process_time() - start
    return times


def report(what: str, value: float, note: str, *, least: float = 0, most: float = math.inf) -> None:
    target, verdict = f"≥ {least}" if least else f"≤ {most}", "met" if least <= value <= most else "MISSED"
    print(f"{what:<58}{value:6.2f}  target {target} {verdict:<7}({note})", flush=True)
