"""The field of travel times against closed forms, and walls that screen against Shapely."""

import numpy as np
import pytest
import shapely
from buildings import random_building
from shapely import box
from shapely.affinity import rotate

import sfm_teach as sfm
from sfm_teach.steering.grid import Grid
from sfm_teach.steering.travel_times import NEVER, TravelTimes


def field(floor, goal, radius=0.18):
    grid = Grid(floor, radius)
    return grid, TravelTimes(grid, grid.within(goal), grid.slowness)


def test_in_the_open_the_way_is_straight():
    grid, times = field(box(-10, -10, 10, 10), shapely.Point(0, 0).buffer(1))
    points = grid.within(box(-9, -9, 9, 9) - box(-3, -3, 3, 3))
    away = np.hypot(*grid.place(points).T)
    assert times.metres[points] == pytest.approx(away - 1, abs=0.15)
    towards = (times.downhill(points) * -grid.place(points)).sum(axis=1) / away
    assert towards.min() > np.cos(np.radians(5))


def test_round_a_thin_wall_the_way_is_a_taut_string():
    grid, times = field(box(0, 0, 10, 10) - box(4.995, 0, 5.005, 6), shapely.Point(8, 2).buffer(0.3))
    bend, leg = 0.25, np.sqrt(25 - 0.25**2)  # from (2, 2), 5 m from the wall's end, round it at 0.25 m
    string = 2 * leg + 2 * bend * (np.arctan2(4, 3) + np.arcsin(bend / 5)) - 0.3
    assert times.metres[grid.nearest(np.array([[2.0, 2.0]]))] == pytest.approx([string], rel=0.05)


@pytest.mark.parametrize("angle", [0, 13, 45, 71])
@pytest.mark.parametrize("thickness", [0.01, 1])
@pytest.mark.parametrize(("gap", "fits"), [(0.35, False), (0.37, True)])
def test_a_gap_is_open_exactly_if_a_body_fits(angle, thickness, gap, fits):
    floor = box(0, 0, 4, 2) - box(1.5, 0, 1.5 + thickness, 0.83) - box(1.5, 0.83 + gap, 1.5 + thickness, 2)
    floor, goal, start = (rotate(s, angle, (0, 0)) for s in (floor, box(3, 0, 4, 2), box(0, 0, 1, 2)))
    grid, times = field(floor, goal)
    assert set(times.metres[grid.within(start)] < NEVER) == {fits}


@pytest.mark.parametrize("seed", range(4))
def test_screening_leaves_out_exactly_the_pairs_with_a_wall_between(seed):
    floor = random_building(seed).floor
    position = np.random.default_rng(seed).uniform(floor.bounds[:2], floor.bounds[2:], (120, 2))
    position = position[shapely.contains_xy(floor, *position.T)]
    scene = sfm.Scene(sfm.Crowd(position), walls=floor, screening=True)
    state = sfm.Simulation(scene, sfm.Model([])).state()
    both = np.transpose(np.triu_indices(len(position), 1))
    lines = shapely.linestrings(position[both])
    for reach in (0.7, 3.0, 1.5, 6.2):
        pairs, near = state.pairs(reach), shapely.length(lines) <= reach
        expected = both[near & ~shapely.intersects(floor.boundary, lines)]
        assert np.column_stack([pairs.me, pairs.other]).tolist() == expected.tolist()
    assert len(expected) < near.sum()


def test_screening_is_refused_in_a_periodic_scene():
    with pytest.raises(ValueError, match="periodic"):
        sfm.Scene(sfm.Crowd([]), period=(10, None), screening=True)
