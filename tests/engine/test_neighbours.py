"""The cached lists against trying every pair, while people move, jump, come and go."""

import numpy as np
import pytest
import shapely

import sfm_teach as sfm


@pytest.mark.parametrize("period", [None, (12, None), (None, 12), (12, 12)])
@pytest.mark.parametrize("dt", [0.002, 0.05])
def test_nobody_within_reach_is_missed(period, dt):
    random = np.random.default_rng(0)
    crowd = sfm.Crowd(
        random.uniform(0, 12, (80, 2)),
        random.normal(0, 2, (80, 2)),
        entry_time=random.uniform(-100, 50, 80) * dt,
    )
    scene = sfm.Scene(crowd, period=period, leaves=lambda state: state.crowd.id * dt + 20 * dt < state.time)
    simulation = sfm.Simulation(scene, sfm.Model([], dt=dt))
    size = np.array([length or 1e9 for length in period or (None, None)])
    for step in range(80):
        if step == 10:
            simulation.crowd.position[0] = (6, 6)
        offset = simulation.crowd.position[:, None] - simulation.crowd.position
        distance = np.linalg.norm(offset - size * np.round(offset / size), axis=2)
        np.fill_diagonal(distance, np.inf)
        state = simulation.state()
        for reach in [0.5, 1.5 + 0.01 * step, 1.0]:
            pairs = state.neighbours(reach)
            assert (
                sorted(np.column_stack([pairs.me, pairs.other]).tolist())
                == np.argwhere(distance <= reach).tolist()
            )
            assert pairs.distance == pytest.approx(distance[pairs.me, pairs.other])
            assert len(state.pairs(reach)) == len(pairs) / 2
        simulation.step()


@pytest.mark.filterwarnings("ignore::sfm_teach.SetupWarning")
def test_no_wall_within_reach_is_missed():
    random = np.random.default_rng(0)
    wall = shapely.LineString([(-3, 1), (15, 9)])
    scene = sfm.Scene(sfm.Crowd(random.uniform(-4, 16, (300, 2)), random.normal(0, 2, (300, 2))), walls=wall)
    simulation = sfm.Simulation(scene, sfm.Model([], dt=0.01))
    for _ in range(100):
        distance = shapely.distance(wall, shapely.points(simulation.crowd.position))
        assert simulation.state().walls(1.2).me.tolist() == np.flatnonzero(distance <= 1.2).tolist()
        simulation.step()


def test_the_lists_are_not_made_afresh_for_every_step(monkeypatch):
    simulation = sfm.Simulation(sfm.scenes.corridor(), sfm.models.helbing_2000())
    trees, make = [], simulation.scene.space.tree
    monkeypatch.setattr(simulation.scene.space, "tree", lambda position: trees.append(1) or make(position))
    simulation.run(0.2)
    assert 1 <= len(trees) <= 20


@pytest.mark.parametrize("kind", ["pairs", "neighbours"])
def test_each_persons_minimum_and_nearest(kind):
    position = np.random.default_rng(1).uniform(0, 8, (40, 2))
    distance = np.linalg.norm(position[:, None] - position, axis=2) + 99 * np.eye(40)
    state = sfm.Simulation(sfm.Scene(sfm.Crowd(position)), sfm.Model([])).state()
    pairs, near = getattr(state, kind)(0.8), distance.min(axis=1) <= 0.8
    assert 0 < near.sum() < 40
    assert pairs.minimum(pairs.distance) == pytest.approx(np.where(near, distance.min(axis=1), np.inf))
    assert pairs.minimum(pairs.distance, 0.5) == pytest.approx(np.minimum(distance.min(axis=1), 0.5))
    found = dict(zip(pairs.nearest().me, pairs.nearest().other, strict=True))
    assert found == {me: distance[me].argmin() for me in np.flatnonzero(near)}


def test_a_state_that_is_kept_stays_right_while_the_run_goes_on():
    crowd = sfm.Crowd([(0, 0), (3, 0)], velocity=[(-5, 0), (5, 0)])
    simulation = sfm.Simulation(sfm.Scene(crowd), sfm.models.helbing_2000(dt=0.01))
    kept = simulation.state()
    kept.pairs(1)
    simulation.run(1)
    assert kept.pairs(4).distance.tolist() == [3]


@pytest.mark.filterwarnings("ignore::sfm_teach.SetupWarning")
@pytest.mark.parametrize("period", [None, (12, None)])
def test_nothing_is_missed_while_a_crowd_drifts_as_one(period):
    random = np.random.default_rng(0)
    crowd = sfm.Crowd(random.uniform(0, 12, (60, 2)), (3, 0.5) + random.normal(0, 0.1, (60, 2)))
    scene = sfm.Scene(crowd, walls=[((0, 14), (12, 14))], period=period)
    simulation = sfm.Simulation(scene, sfm.Model([], dt=0.02))
    for _ in range(300):
        simulation.step()
        state, position = simulation.state(), simulation.crowd.position
        offset = scene.space.displacement(position[:, None], position)
        assert len(state.neighbours(1.5)) == (np.linalg.norm(offset, axis=2) <= 1.5).sum() - 60
        to_wall = shapely.distance(shapely.LineString(scene.walls[0]), shapely.points(position))
        assert state.walls(1).me.tolist() == np.flatnonzero(to_wall <= 1).tolist()
