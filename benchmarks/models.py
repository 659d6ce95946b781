"""The speed of `time_gap` and of the scorecard, in under a minute.

`python benchmarks/models.py --checks` measures instead what docs/scorecard.md says of `time_gap` beyond its
scorecard. That takes a few minutes, and needs `sfm-teach data`.
"""

import sys
import time
from collections.abc import Callable

import numpy as np
import pandas as pd
from engine import report, take_turns

import sfm_teach as sfm
from sfm_teach import measure, scenes, theory
from sfm_teach.experiments._trials import PEOPLE, close, specific_flow

MODEL = sfm.models.time_gap()


def main() -> None:
    crowds = {
        "counterflow at 1 /m²": scenes.counterflow(100, 10, 1.0, **PEOPLE),
        "at a door": scenes.room(1000, 20, radius=0.18, radius_spread=0),
    }
    for name, scene in crowds.items():
        sim = sfm.Simulation(scene, MODEL)
        sim.run(10, progress=False)
        seconds = np.median(take_turns(lambda sim=sim: sim.run(2, progress=False)))
        note = f"{seconds / 2 * sim.dt * 1e3:.1f} ms a step"
        report(f"times real time, 1,000 people, {name}", 2 / seconds, note, least=1)
    start = time.perf_counter()
    card = sfm.scorecard(MODEL, progress=False)
    note = f"{len(card)} figures, mean error {card.error.abs().mean():.1%}; by the clock, so run it alone"
    report("seconds for a scorecard on two cores", time.perf_counter() - start, note, most=30)


def checks() -> None:
    for check in (replay, openings, densities, pupils, crush, half_the_step):
        print(f"\n{check.__doc__}\n{check().round(3).to_string()}", flush=True)


def over_seeds(function: Callable, grid: dict, seeds: int = 3) -> pd.DataFrame:
    runs = sfm.sweep(function, grid, seeds, progress=False).drop(columns=["seed", "diverged", "reason"])
    table = runs.groupby(list(grid), sort=False).agg(["mean", "min", "max"])
    return table.set_axis([" ".join(name).removeprefix("value ") for name in table.columns], axis=1)


def replay() -> pd.DataFrame:
    """The real counterflow with ten seeds: speed / real speed, early and over the whole steady time"""
    real, people = sfm.data.load("counterflow"), {"volunteers": PEOPLE, "defaults": {}}

    def speed(run: sfm.Trajectories, end: float) -> float:
        return measure.signed_speed(run.between(20, end), real.info["area"]).mean()

    def walk(who: str, seed: int) -> dict:
        run = sfm.Simulation(scenes.replay(real, **people[who]), MODEL, seed=seed).run(120, progress=False)
        order = measure.lane_order(run.between(20, 60), real.info["area"]).mean()
        return {f"to {end} s": speed(run, end) / speed(real, end) for end in (60, 120)} | {"order": order}

    return over_seeds(walk, {"who": list(people)}, 10)


def openings() -> pd.DataFrame:
    """People per metre and second through doors 0.3 m deep; about 1.9 is usual"""

    def flow(opening: float, seed: int) -> float:
        scene = scenes.bottleneck(opening, round(20 + 40 * opening), 0.3, max(4, 2.5 * opening), **PEOPLE)
        return specific_flow(sfm.Simulation(scene, MODEL, seed=seed).run(60, progress=False), opening)

    return over_seeds(flow, {"opening": [0.5, 0.7, 1.0, 1.5, 2.0, 3.0]})


def densities() -> pd.DataFrame:
    """Speeds at other densities, beside Weidmann's survey"""

    def walk(ways: int, density: float, seed: int) -> float:
        scene = [scenes.corridor, scenes.counterflow][ways - 1](15, 1.8 * ways, density, **PEOPLE)
        run = sfm.Simulation(scene, MODEL, seed=seed).run(40, progress=False).between(20, 40)
        return measure.signed_speed(run).mean()

    table = over_seeds(walk, {"ways": [1, 2], "density": [1.6, 2.2, 3.0, 4.0]}, 2)
    return table.assign(weidmann=theory.weidmann_speed(table.index.get_level_values("density")))


def pupils() -> pd.DataFrame:
    """46 pupils at an opening of 0.8 m, from where they stood at the start: people per second"""
    real, door = sfm.data.load("bottleneck"), [(-0.4, 0), (0.4, 0)]

    def leave(radius: float, seed: int) -> float:
        crowd = sfm.Crowd(real.at(16).position, 0, PEOPLE["desired_speed"], radius)
        steering = sfm.steering.Through([(-0.4, 0.31), (0.4, 0.31)], (0, -1))
        scene = sfm.Scene(crowd, steering, real.walls, leaves=lambda state: state.crowd.position[:, 1] < -2)
        return measure.flow(sfm.Simulation(scene, MODEL, seed=seed).run(60, progress=False), door)

    return over_seeds(leave, {"radius": [0.18, 0.15]}).assign(real=measure.flow(real, door))


def crush() -> pd.DataFrame:
    """1,000 people who run at a door of 1 m for 20 s, with and without the time gap"""

    def press(time_gap: bool, seed: int) -> dict:
        scene = scenes.room(1000, 16, desired_speed=5, radius=0.2, radius_spread=0)
        sim = sfm.Simulation(scene, MODEL if time_gap else MODEL.without("time_gap"), seed=seed)
        run = sim.run(20, every=sim.dt, progress=False)
        return {"wall crossings": measure.wall_crossings(run).sum(), "close": close(run.at(20)).mean()}

    return sfm.sweep(press, {"time_gap": [True, False]}, 1, progress=False)


def half_the_step() -> pd.DataFrame:
    """The scorecard at the model's own step, and at half of it"""
    steps = (MODEL.dt, MODEL.dt / 2)
    return sfm.experiments.rank({dt: sfm.scorecard(MODEL.replace(dt=dt), progress=False) for dt in steps})


if __name__ == "__main__":
    checks() if "--checks" in sys.argv else main()
