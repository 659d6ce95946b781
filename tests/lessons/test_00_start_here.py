import numpy as np
from notebooks import cell_with, run

import sfm_teach as sfm

PLAYED = 100  # s on the clock: 20 s after pressing play


def first_viewer():
    names = {"sfm": sfm}
    viewer = run(cell_with("00", "sfm.Viewer("), names)
    assert "speed=5" in cell_with("00", "sfm.Viewer(")
    return viewer.source


def order(simulation, seed, **changes):
    """The lane order of the last 10 s, and what chance would give."""
    again = sfm.Simulation(simulation.scene.replace(**changes), simulation.model, seed=seed)
    late = again.run(PLAYED, every=2).between(PLAYED - 10, PLAYED)
    return sfm.measure.lane_order(late).mean(), sfm.measure.lane_order(sfm.measure.shuffled(late)).mean()


def test_clear_lanes_form_for_nine_seeds_of_ten():
    lanes, chance = np.array([order(first_viewer(), seed) for seed in range(10)]).T
    assert np.sum(lanes > 0.75) >= 9
    assert chance.max() < 0.3


def test_the_demonstration_opens_with_the_same_set_up():
    assert sfm.demo("lanes").source.settings == first_viewer().settings


def test_in_the_busy_corridor_the_sorting_stays_partial():
    lanes, chance = np.mean([order(first_viewer(), seed, density=0.4) for seed in range(3)], axis=0)
    assert 2 * chance < lanes < 0.75
