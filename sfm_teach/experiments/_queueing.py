"""Measure a simulated queue, and adjust the model until it matches a real one (Kretz 2018, step 5)."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from sfm_teach._checks import positive
from sfm_teach.engine.model import Model
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.simulation import Simulation
from sfm_teach.experiments._interrupts import collect
from sfm_teach.experiments._limits import MOST_ROUNDS, check_steps
from sfm_teach.forces.nearest import Nearest
from sfm_teach.forces.red_light import Signal
from sfm_teach.theory import calibrate

_FEWEST = 30  # people
_PATIENCE = 60.0  # s with nobody crossing the line
_STANDING = 0.1  # of the desired speed: a queue that advances faster than this has not formed yet


def measure_queue(scene: Scene, model: Model, seed: int = 0) -> pd.Series:
    """Simulate a red light, and measure the queue while it stands and as it leaves.

    max_density  as the light turns green
    capacity     the flow over the line after that
    sway         the mean speed in m/s as the light turns green: near zero if people really stand

    All three are for those from 15 % to 50 % of the way down the queue, since its two ends are not typical.
    In `scenes.red_light` the first two are in 1/m and 1/s; in `red_light_strip` they are per metre of width.
    """
    sim = Simulation(scene, model, seed=seed)
    people = len(sim.crowd)
    if not isinstance(scene.steering, Signal) or people < _FEWEST:
        raise ValueError(
            f"A queue needs sfm.scenes.red_light() or red_light_strip(), with at least {_FEWEST} people."
        )
    green, line, width = scene.steering.green_at, scene.marks["light"][0, 0], scene.arguments.get("width", 1)
    check_steps("the scene's `red`", green + _PATIENCE, sim.dt)
    while sim.time < green:
        sim.step()

    first, last = round(0.15 * people), round(0.5 * people)
    front = np.argsort(-sim.crowd.position[:, 0])[first:last]
    x, velocity = sim.crowd.position[front, 0], sim.crowd.velocity[front]
    if velocity[-len(front) // 5 :, 0].mean() > _STANDING * sim.crowd.desired_speed.mean():
        message = f"The queue is still closing up at green, after {green:g} s. Make `red` longer."
        warnings.warn(message, stacklevel=2)

    crossed = [sim.time]  # when the first, second, ... had crossed, after the moment of green
    while len(crossed) <= last:
        sim.step()
        beyond = people - np.count_nonzero(sim.crowd.position[:, 0] <= line)
        crossed += [sim.time] * (beyond + 1 - len(crossed))
        if sim.time - crossed[-1] > _PATIENCE:
            raise ValueError(
                f"Nobody has crossed the line for {_PATIENCE:g} s. Is the desired speed above zero?"
            )
    times = np.array(crossed[first + 1 : last + 1])
    return pd.Series(
        {
            "max_density": 1 / (width * _mean_gap(-x)),
            "capacity": 1 / (width * _mean_gap(times)),
            "sway": np.hypot(*velocity.T).mean(),
        }
    )


def _mean_gap(ordered: np.ndarray) -> float:
    """The slope of a line through all the values, which rows of people upset less than last minus first."""
    return float(np.polyfit(np.arange(len(ordered)), ordered, 1)[0])


def refine_calibration(
    scene: Scene,
    model: Model,
    capacity: float,
    max_density: float,
    *,
    lane_width: float = 0.5,
    tolerance: float = 0.02,
    rounds: int = 8,
    seed: int = 0,
) -> pd.DataFrame:
    """Start from the closed form, then simulate and adjust A and B until the queue is within `tolerance`.

    Each round asks which α and B *would* give the queue that it measured, if the theory held, and corrects
    the model's by the ratio of the wanted ones to those. That moves them the way the paper's four rules say.
    The model's other parameters stay. `lane_width` matters on a strip only.

    One row per round: the `strength`, `falloff` and `alpha` tried, what `measure_queue` found, and `matches`.
    If the last round does not match there is a warning: not every queue can be had.
    An interrupt returns the finished rounds, with a warning.
    """
    if not isinstance(model, Model) or not isinstance(model.forces.get("people"), Nearest):
        raise ValueError("Calibration needs a scene and then the model sfm.models.kretz_2018(...).")
    if positive("rounds", rounds) % 1 or rounds > MOST_ROUNDS:
        raise ValueError(f"rounds must be a whole number, up to {MOST_ROUNDS:,}; got {rounds}.")
    tolerance, speed = positive("tolerance", tolerance), Simulation(scene, model).settings["desired_speed"]
    lane = lane_width if "width" in scene.arguments else None
    wanted = calibrate(speed, capacity, max_density, lane_width=lane)
    tau, rear = (positive(k, model.parameters[k], or_zero=True) for k in ("relaxation_time", "rear_weight"))
    if rear == 1:
        raise ValueError("rear_weight must be below 1, or the pushes from the two sides cancel.")

    def adjust() -> Iterator[dict[str, Any]]:
        alpha, falloff = wanted.alpha, wanted.falloff
        for number in range(1, int(rounds) + 1):
            tried = {"strength": alpha * speed / ((1 - rear) * tau), "falloff": falloff}
            found = measure_queue(scene, model.replace(**tried), seed)
            error = max(abs(found.capacity / capacity - 1), abs(found.max_density / max_density - 1))
            yield {**tried, "alpha": alpha, **found, "matches": error <= tolerance}
            if error <= tolerance:
                return
            if number == rounds or found.capacity >= 0.9 * speed * found.max_density:  # no α gives q near 1
                break
            # A looser crowd is looser sideways too, so its lanes are wider.
            found_lane = lane and lane * np.sqrt(max_density / found.max_density)
            as_if = calibrate(speed, found.capacity, found.max_density, lane_width=found_lane)
            alpha *= np.clip(wanted.alpha / as_if.alpha, 0.5, 2)
            falloff *= np.clip(wanted.falloff / as_if.falloff, 0.5, 2)
        message = f"Round {number} is still {error:.0%} off. Allow more rounds, or a wider tolerance."
        warnings.warn(message, stacklevel=4)

    return collect(adjust(), _table_of_rounds, f"at most {rounds} rounds")


def _table_of_rounds(rows: list[dict[str, Any]]) -> pd.DataFrame:
    columns = ["strength", "falloff", "alpha", "max_density", "capacity", "sway", "matches"]
    return pd.DataFrame(rows, pd.RangeIndex(1, len(rows) + 1, name="round"), columns)
