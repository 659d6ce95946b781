"""Seyfried's single-file experiment, repeated with Capelle's model."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sfm_teach import measure, models, scenes, theory
from sfm_teach.engine.simulation import Simulation
from sfm_teach.experiments._interrupts import whole_runs_only

LENGTH = 17.3  # m
PEOPLE = [round(LENGTH * density) for density in theory.SEYFRIED_2005.density]


@whole_runs_only()
def ring_speeds(
    people: int, seed: int, start: float, end: float, desired_speed: float = 1.34, **parameters: Any
) -> tuple[float, float]:
    """The mean of |v| and the mean signed speed, from `start` to `end` seconds."""
    scene = scenes.single_file(people, LENGTH, desired_speed)
    simulation = Simulation(scene, models.capelle_2018(**parameters), seed=seed)
    run = simulation.run(end, every=0.5, progress=False).between(start, end)
    return measure.speed(run).mean(), measure.signed_speed(run).mean()


def error(speeds: ArrayLike) -> Any:
    """The RMS difference from Seyfried's four means, along the last axis."""
    return np.sqrt(np.mean((np.asarray(speeds) - theory.SEYFRIED_2005.speed) ** 2, axis=-1))
