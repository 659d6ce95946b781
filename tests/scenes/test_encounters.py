import numpy as np
import pytest

import sfm_teach as sfm
from sfm_teach import scenes
from sfm_teach.parameters import declared

NAMES = ["approach", "dead_end", "destination", "pushed_over", "tailback", "wall_corner"]


@pytest.mark.parametrize("name", NAMES)
def test_nobody_overlaps_at_the_start_and_every_group_has_a_label(name):
    sim = sfm.Simulation(getattr(scenes, name)(), sfm.models.capelle_2018())
    assert sfm.measure.overlaps(sim.run(0)).sum() == 0
    assert set(sim.crowd.group) == set(range(len(sim.scene.groups)))


@pytest.mark.parametrize("name", NAMES)
def test_both_ends_of_every_slider_give_a_scene_that_runs(name):
    recipe = getattr(scenes, name)
    ends = [{key: end} for key, (about, _) in declared(recipe).items() for end in about.slider]
    for arguments in [{}, *ends]:
        sim = sfm.Simulation(recipe(**arguments), sfm.models.helbing_1995())
        sim.step()
        assert np.isfinite(sim.crowd.position).all()


def test_the_walker_follows_a_destination_that_is_moved():
    sim = sfm.Simulation(scenes.destination(), sfm.models.capelle_2018())
    sim.scene.marks["destination"][:] = (1, 2)
    assert sim.run(10).position[-1] == pytest.approx([1, 2], abs=0.1)


@pytest.mark.parametrize("model", ["helbing_1995", "helbing_2000", "capelle_2018", "elliptical_2"])
def test_whoever_stands_stays_put(model):
    sim = sfm.Simulation(scenes.approach(distance=2), getattr(sfm.models, model)(), dt=0.01)
    sim.run(2)
    assert sim.crowd.position[1] == pytest.approx([1, 0], abs=1e-12)
    assert -0.5 < sim.crowd.position[0, 0] < 1


def test_pairs_do_not_disturb_each_other():
    def end(pairs, falloff):
        model = sfm.models.helbing_2000(falloff=falloff)
        sim = sfm.Simulation(scenes.approach(3, both_walk=True, pairs=pairs), model, dt=0.01)
        sim.run(2)
        return sim.crowd.position[:, 0]

    assert end(2, [0.2, 0.2, 3, 3]) == pytest.approx([*end(1, 0.2), *end(1, 3)], abs=1e-4)


def test_the_corner_pushes_as_two_exponentials():
    sim = sfm.Simulation(scenes.wall_corner(), sfm.Model([sfm.forces.Wall(wall_ends=False)]))
    x = np.arange(0.5, 2.3, 0.25)
    expected = -50 * np.column_stack([np.exp((x - 2.5) / 0.2), np.exp(-0.5 / 0.2) * (x > 0.7)])
    assert sim.accelerations()["wall"] == pytest.approx(expected, rel=1e-4)
