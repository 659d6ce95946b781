import itertools

import numpy as np
import pytest

import sfm_teach as sfm
from sfm_teach import measure


def tracks(*paths, **more):
    ids, times = np.indices(np.shape(paths)[:2]).reshape(2, -1)
    return sfm.Trajectories(ids, times, np.reshape(paths, (-1, 2)), **more)


@pytest.mark.parametrize("depth", [0, 0.2])
def test_overlaps_against_a_naive_loop_on_a_torus(depth):
    random = np.random.default_rng(0)
    paths, radius = random.uniform(0, 4, (40, 3, 2)), random.uniform(0.15, 0.35, 40)
    run = tracks(*paths, extra={"radius": np.repeat(radius, 3)}, period=(4, 4))
    expected = [
        sum(
            np.hypot(*(paths[i, t] - paths[j, t] + 2) % 4 - 2) < radius[i] + radius[j] - depth
            for i, j in itertools.combinations(range(40), 2)
        )
        for t in range(3)
    ]
    assert min(expected) > 0
    assert measure.overlaps(run, depth=depth).tolist() == expected


def test_a_walkover_counts_once_however_slow_or_quick():
    for frames in (2, 41):
        walker = np.linspace((-2, 0.1), (2, 0.1), frames)
        assert measure.walkovers(tracks(walker, np.zeros((frames, 2))), radius=0.25).sum() == 1


def test_brushing_past_is_an_overlap_and_no_walkover():
    run = tracks([(-1, 0.3), (0, 0.3), (1, 0.3)], [(0, 0)] * 3)
    assert measure.overlaps(run, radius=0.25).tolist() == [0, 1, 0]
    assert measure.walkovers(run, radius=0.25).sum() == 0


def test_walkovers_there_and_back_across_the_seam():
    run = tracks([(9, 0), (1, 0), (1, 0), (9, 0)], [(0, 0)] * 4, period=(10, None))
    assert measure.walkovers(run, radius=0.25).tolist() == [0, 1, 0, 1]


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ([(1, 1), (1, -1), (1, 1)], [0, 1, 1]),
        ([(2, 1), (2, -1), (2, -2)], [0, 1, 0]),  # through the joint of two pieces
        ([(1, 1), (1, 0), (1, -1)], [0, 1, 0]),  # with a stop on the wall
        ([(5, 1), (5, -1), (3, -1)], [0, 0, 0]),  # round its end
        ([(9.5, 1), (1.5, -1), (9.5, -1)], [0, 1, 0]),  # across the seam
        ([(9.9, 1), (0.1, -3), (0.1, -3)], [0, 0, 0]),  # the long way round would have hit it
    ],
)
def test_wall_crossings(path, expected):
    run = tracks(path, walls=[((0, 0), (2, 0)), ((4, 0), (2, 0))], period=(10, None))
    assert measure.wall_crossings(run).tolist() == expected
