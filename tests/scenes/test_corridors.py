import numpy as np
import pytest
import shapely

import sfm_teach as sfm


def start(scene, seed=0):
    return sfm.Simulation(scene, sfm.Model([]), seed=seed)


def closest(position, period):
    offset = position[:, None] - position
    for axis, size in enumerate(period or ()):
        if size:
            offset[..., axis] = (offset[..., axis] + size / 2) % size - size / 2
    return np.linalg.norm(offset, axis=2)[np.triu_indices(len(position), 1)].min()


@pytest.mark.parametrize(("make", "leftwards"), [(sfm.scenes.counterflow, 75), (sfm.scenes.corridor, 0)])
def test_capelles_corridor(make, leftwards):
    simulation = start(make())
    crowd, direction = simulation.crowd, simulation.state().direction
    assert len(crowd) == 150
    assert simulation.scene.period == (50, None)
    assert simulation.scene.walls.tolist() == [[[0, 0], [50, 0]], [[0, 10], [50, 10]]]
    assert (direction[:, 0] == -1).sum() == leftwards
    assert crowd.velocity == pytest.approx(crowd.desired_speed[:, None] * direction)


def test_speeds_are_gaussian_and_the_two_streams_are_mixed():
    crowd = start(sfm.scenes.counterflow(length=500, width=20)).crowd
    error = 4 / np.sqrt(3000)
    assert crowd.desired_speed.mean() == pytest.approx(1.34, abs=0.26 * error)
    assert crowd.desired_speed.std() == pytest.approx(0.26, abs=0.26 * error)
    assert np.abs(np.corrcoef(crowd.group, crowd.position.T)[0, 1:]).max() < error


@pytest.mark.parametrize("people", [2, 20, 34])
def test_single_file_stays_on_its_line(people):
    simulation = sfm.Simulation(sfm.scenes.single_file(people), sfm.models.capelle_2018())
    assert len(simulation.crowd) == people
    assert closest(simulation.crowd.position, (17.3, None)) >= 0.5 - 1e-9
    assert not simulation.run(5).position[:, 1].any()


@pytest.mark.parametrize("density", [0.3, 2, 3, 4])
@pytest.mark.parametrize(
    ("floor", "period"),
    [
        (shapely.box(0, 0, 12, 5), (12, None)),
        (shapely.box(0, 0, 5, 12), (None, 12)),
        (shapely.box(0, 0, 7, 7), (7, 7)),
        (shapely.Point(0, 0).buffer(9) - shapely.box(-1, -1, 1, 1), None),
    ],
    ids=["x", "y", "torus", "ring"],
)
def test_scattered_people_overlap_neither_each_other_nor_a_wall(floor, period, density):
    people = round(density * floor.area)
    place = sfm.scenes.scatter(floor, people, 0.25, period)
    position = place(np.random.default_rng(0))
    assert position.shape == (people, 2)
    assert closest(position, period) >= 0.5 - 1e-6
    if period is None:
        assert shapely.contains_xy(floor.buffer(-0.249), *position.T).all()
    for axis in (axis for axis in (0, 1) if period and not period[axis]):
        assert 0.25 - 1e-6 <= position[:, axis].min() <= position[:, axis].max() <= 4.75 + 1e-6
    assert not np.allclose(position, place(np.random.default_rng(1)))


def test_a_corridor_one_body_wide_takes_a_single_file():
    crowd = start(sfm.scenes.corridor(length=20, width=0.6, density=2)).crowd
    assert len(crowd) == 24
    assert closest(crowd.position, (20, None)) >= 0.5 - 1e-6


def test_a_recipe_remembers_its_arguments():
    @sfm.scenes.recipe
    def row(people=3, gap=1.0):
        return sfm.Scene(sfm.Crowd(np.outer(np.arange(people), (gap, 0))))

    simulation = start(row(gap=2))
    simulation.set(people=2)
    assert simulation.crowd.position.tolist() == [[0, 0], [2, 0]]
    assert repr(sfm.scenes.single_file(people=5)).startswith("single_file(people=5, length=17.3,")
