"""One run for the scorecard: the set-up behind a real figure, and what is measured in it."""

import warnings
from functools import cache
from typing import Any

import numpy as np

from sfm_teach import data, measure, scenes
from sfm_teach.engine.model import Model
from sfm_teach.engine.problems import SetupWarning
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.simulation import Simulation
from sfm_teach.engine.vectors import dot, length
from sfm_teach.measure._frames import near
from sfm_teach.theory._figures import REAL_FIGURES
from sfm_teach.trajectories import Trajectories

PEOPLE: dict[str, Any] = {"desired_speed": 1.40, "speed_spread": 0.15, "radius": 0.18}  # young volunteers
CLOSE = 0.25  # m, from centre to centre
STANDSTILL = 0.05  # m/s

_SECONDS = {  # when measuring starts and ends
    "single file": (20, 40),
    "one way": (20, 40),
    "two ways": (20, 60),
    "bottleneck": (0, 60),
    "replay": (20, 60),
}
_CORRIDOR, _RING = 20.0, 17.3  # m
_FRINGE = 5  # people at the head and at the tail of a crowd, who pass a bottleneck unhindered


def set_up(name: str) -> Scene:
    """The scene behind a figure of the scorecard, such as "two ways 1.58"."""
    figure = REAL_FIGURES[name]
    if figure.set_up == "single file":
        people = round(figure.density * _RING)
        return scenes.single_file(people, people / figure.density, in_line=True, **PEOPLE)
    if figure.set_up == "bottleneck":
        return scenes.bottleneck(figure.width, **PEOPLE)
    if figure.set_up == "replay":
        return scenes.replay(_counterflow(), **PEOPLE)
    corridor = scenes.corridor if figure.set_up == "one way" else scenes.counterflow
    return corridor(_CORRIDOR, figure.width, figure.density, **PEOPLE)


def trial(model: Model, figure: str, seed: int) -> dict[str, float]:
    """The model's value for this figure, and three signs of how it came by it."""
    about, scene = REAL_FIGURES[figure], set_up(figure)
    start, end = _SECONDS[about.set_up]
    with warnings.catch_warnings(action="ignore", category=SetupWarning):  # the score says it all
        whole = Simulation(scene, model, seed=seed).run(end, progress=False)
    run = whole.between(start, end)
    counts = measure.inside(run, scene.region)
    progress = dot(run.velocity, run.forwards())[counts]
    return {
        "value": specific_flow(run, about.width) if about.set_up == "bottleneck" else _mean(progress),
        "frozen": _mean(measure.signed_speed(run, scene.region).dropna().to_numpy() < STANDSTILL),
        "close": _mean(close(run)[counts]),
        "wall_crossings": int(measure.wall_crossings(whole).sum()),
    }


def fingerprint(model: Model, figure: str) -> float:
    """Everyone's speeds in the first 40 steps, added up. Chance has had no time to matter by then.

    So it is the same on every computer until the model or the set-up changes, which shows a stale scorecard.
    """
    with warnings.catch_warnings(action="ignore", category=SetupWarning):
        sim = Simulation(set_up(figure), model)
        while not len(sim.crowd):  # the replay starts empty
            sim.step()
        run = sim.run(40 * model.dt, every=model.dt, progress=False)
    return float(length(run.velocity).sum())


def close(run: Trajectories) -> np.ndarray:
    """For each row, whether that person has someone within `CLOSE`."""
    found = np.zeros(len(run), dtype=bool)
    for one, other, offset in near(run, np.arange(len(run)), CLOSE):
        within = length(offset) < CLOSE
        found[one[within]] = found[other[within]] = True
    return found


def specific_flow(run: Trajectories, opening: float) -> float:
    """People per metre and second. If the crowd is not through at the end, the wait until then counts."""
    passed = measure.passages(run, [(0, -opening / 2), (0, opening / 2)])
    times = passed[passed.sign > 0].drop_duplicates("id").time.to_numpy()
    last = len(np.unique(run.id)) - _FRINGE
    if len(times) >= last:
        return (last - _FRINGE) / (times[last - 1] - times[_FRINGE - 1]) / opening
    return len(times) / _SECONDS["bottleneck"][1] / opening


def _mean(values: np.ndarray) -> float:
    """With nobody in the measuring area, nobody is getting anywhere."""
    return float(values.mean()) if len(values) else 0.0


@cache
def _counterflow() -> Trajectories:
    return data.load("counterflow")
