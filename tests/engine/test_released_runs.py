"""Short runs of every model, as release 0.1.0 computed them. The engine must still give the same.

The file was made by running this module with that release on the path. Never make it with a later one.
The runs end before chaos has magnified the rounding in which two processors differ.
"""

from pathlib import Path

import numpy as np
import pytest
import shapely

import sfm_teach as sfm
from sfm_teach import forces, models, scenes

RECORDED = Path(__file__).with_name("released_runs.npz")


def counterflow():
    return scenes.counterflow(length=10, width=3, density=0.8)


def room():
    return scenes.room(people=16, size=4, desired_speed=4)


def coming_and_going():
    crowd = sfm.Crowd([(1, 1), (1, 3), (5, 1), (1, 1)], entry_time=[0, 0.5, 0, 2], radius=0.2)
    floor = shapely.box(0, 0, 8, 5) - shapely.box(2.5, 0, 3.5, 2)
    route = sfm.Route([(7, 1), (7, 4), (7, 1), (1, 4)])
    return sfm.Scene(crowd, route, floor, leaves=lambda state: state.crowd.position[:, 0] > 6.5)


RUNS = {  # scene, model, steps
    "helbing_1995": (counterflow, models.helbing_1995(noise=0.3), 25),
    "helbing_1995 routed": (coming_and_going, models.helbing_1995(), 100),
    "capelle_2018": (counterflow, models.capelle_2018(noise=0.3), 30),
    "capelle_2018 doorway": (lambda: scenes.doorway(10, 4, 0.5), models.capelle_2018(wall_ends=False), 40),
    "capelle_2018 crush": (lambda: scenes.dead_end(20, 6), models.capelle_2018(rear_weight=1), 25),
    "core": (counterflow, models.capelle_2018(strength=2.1, dt=0.01).adding(forces.Core()), 150),
    "attraction": (counterflow, models.helbing_1995().adding(forces.Attraction([(5, 1)])), 40),
    "helbing_2000": (room, models.helbing_2000(dt=0.002), 600),
    "elliptical_2": (counterflow, models.elliptical_2(dt=0.005), 200),
    "kretz_2018": (lambda: scenes.red_light(people=12, red=2), models.kretz_2018(), 200),
    "kretz_2018 strip": (lambda: scenes.red_light_strip(20, 1, 2), models.kretz_2018(neighbours=6), 100),
    "apero_2017": (lambda: scenes.apero(guests=12), models.apero_2017(), 130),
    "trigo_2017 sfm": (lambda: scenes.funnel(density=0.7), models.trigo_2017(dt=0.002), 200),
    "trigo_2017 asfm": (room, models.trigo_2017("asfm", rear_weight_spread=0.2, dt=0.002), 200),
    "trigo_2017 msfm": (scenes.intersection, models.trigo_2017("msfm", respect_spread=0.2, dt=0.002), 200),
    "trigo_2017 csfm": (lambda: scenes.rectangle(density=0.5), models.trigo_2017("csfm", dt=0.002), 200),
    "trigo_2017 impatient": (room, models.trigo_2017(impatience=True, memory_time=1, dt=0.002), 300),
}


def ending(name):
    """Each person's id, position and velocity after the run."""
    scene, model, steps = RUNS[name]
    simulation = sfm.Simulation(scene(), model, seed=1)
    for _ in range(steps):
        simulation.step()
    return np.column_stack([simulation.crowd.id, simulation.crowd.position, simulation.crowd.velocity])


@pytest.mark.parametrize("name", RUNS)
def test_the_run_ends_as_it_did(name):
    with np.load(RECORDED) as recorded:
        np.testing.assert_allclose(ending(name), recorded[name], rtol=0, atol=1e-7)


if __name__ == "__main__":
    np.savez_compressed(RECORDED, **{name: ending(name) for name in RUNS})
