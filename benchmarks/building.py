"""A building's speed: getting ready, stepping beside JuPedSim, growing tenfold, and an hour of arrivals.

Times are CPU times. The two sides of a ratio take turns, so that a busy machine slows both alike.
"""

import itertools
import pickle
import sys
import time
from functools import partial
from importlib.metadata import version
from pathlib import Path
from statistics import median

import jupedsim as jps
import numpy as np
import shapely
from engine import report, take_turns, walk

import sfm_teach as sfm

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from buildings import office_block

_SHIFTS = itertools.count(1)


def main() -> None:
    getting_ready()
    beside_jupedsim()
    ten_times_the_rooms()
    an_hour_of_arrivals()


def start(rooms: int, people: int, exit_choice: str = "nearest") -> sfm.Simulation:
    """Each call moves the plan, so that nothing that was worked out before can be used again."""
    scene = sfm.scenes.building(office_block(rooms, next(_SHIFTS)), people, exit_choice=exit_choice)
    simulation = sfm.Simulation(scene, sfm.models.time_gap())
    simulation.step()
    return simulation


def getting_ready() -> None:
    note = f"{shapely.get_num_coordinates(office_block().floor)} corners, 200 people, to the end of a step"
    for choice in ("nearest", "quickest"):
        seconds = median(take_turns(partial(start, 40, 200, choice))[:, 0])
        report(f"seconds to get 40 rooms ready, {choice}", seconds, note, most=1)


def beside_jupedsim() -> None:
    """Both start from the same places, and take turns at stretches of 1 s while the corridor fills."""
    for people, seconds in [(200, 20), (2000, 8)]:
        ours = {choice: start(40, people, choice) for choice in ("nearest", "quickest")}
        theirs, steps = in_jupedsim(ours["nearest"]), round(1 / ours["nearest"].dt)
        jobs = [partial(theirs.iterate, steps), *(partial(walk, each, steps) for each in ours.values())]
        slow, *fast = take_turns(*jobs, rounds=seconds).mean(axis=0) / steps * 1e3
        for (choice, simulation), each in zip(ours.items(), fast, strict=True):
            inside = f"{len(simulation.crowd)} and {theirs.agent_count()} still inside"
            note = f"{each:.2f} and {slow:.2f} ms a step; {inside}"
            what = f"steps / JuPedSim {version('jupedsim')}'s, {people:,} people, {choice}"
            report(what, slow / each, note, least=2)


def in_jupedsim(ours: sfm.Simulation) -> jps.Simulation:
    """Its collision-free speed model and its own router, with our people, exits and step."""
    plan, crowd = ours.settings["plan"], ours.crowd
    theirs = jps.Simulation(model=jps.CollisionFreeSpeedModel(), geometry=plan.floor, dt=ours.dt)
    stages = [theirs.add_exit_stage(exit) for exit in plan.exits]
    journeys = [theirs.add_journey(jps.JourneyDescription([stage])) for stage in stages]
    for position, speed, exit in zip(crowd.position, crowd.desired_speed, crowd.group, strict=True):
        agent = jps.CollisionFreeSpeedModelAgentParameters(
            position=tuple(position),
            journey_id=journeys[exit],
            stage_id=stages[exit],
            desired_speed=speed,
            radius=crowd.radius[0] - 0.02,  # it refuses people who touch, as ours may after their first step
        )
        theirs.add_agent(agent)
    return theirs


def ten_times_the_rooms() -> None:
    sizes = [(40, 200), (400, 2000)]
    ready = take_turns(*(partial(start, *size) for size in sizes), rounds=2)
    steps = take_turns(*(partial(walk, start(*size), 40) for size in sizes))
    for what, times in [("getting ready", ready), ("40 steps", steps)]:
        note = f"{median(times[:, 1]):.2f} and {median(times[:, 0]):.2f} s"
        report(f"{what}, 400 / 40 rooms of five people", median(times[:, 1] / times[:, 0]), note, most=13)


def an_hour_of_arrivals() -> None:
    plan = sfm.Plan(shapely.box(0, 0, 8, 3), [shapely.box(7, 0, 8, 3)], [shapely.box(0, 0, 2, 3)])
    simulation = sfm.Simulation(sfm.scenes.building(plan, arrivals=1), sfm.models.time_gap(), dt=0.1)
    sizes, seconds = [], []
    for _ in range(60):
        begun = time.process_time()
        walk(simulation, 600)
        seconds.append(time.process_time() - begun)
        sizes.append(len(pickle.dumps(simulation)))
    note = f"{simulation.roster.ids:,} people came; {np.mean(sizes[-10:]) / 1e3:.0f} kB"
    report(
        "size of a simulation, last / first ten minutes", sum(sizes[-10:]) / sum(sizes[:10]), note, most=1.2
    )
    report("time per step, last / first ten minutes", sum(seconds[-10:]) / sum(seconds[:10]), note, most=1.5)


if __name__ == "__main__":
    main()
