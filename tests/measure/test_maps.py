import numpy as np
import pytest
import shapely

import sfm_teach as sfm
from sfm_teach import measure

ROOM = shapely.box(0, 0, 4, 2)
either_method = pytest.mark.parametrize("method", ["count", "voronoi"])


def two_lanes():
    """Two rings of 4 m × 1 m, 1 m apart. Below, 8 people go right at 1 m/s; above, 4 go left at 0.5 m/s."""
    start = np.r_[np.arange(8) / 2, np.arange(4)] + 0.013
    y, speed = np.repeat([0.5, 2.5], [8, 4]), np.repeat([1, -0.5], [8, 4])
    time, who = (a.ravel() for a in np.meshgrid(np.arange(80) / 10, range(12)))
    position = np.column_stack([(start[who] + speed[who] * time) % 4, y[who]])
    return sfm.Trajectories(who, time, position, period=(4, None), walls=[((0, y), (4, y)) for y in range(4)])


@either_method
def test_two_lanes(method):
    run, how = two_lanes(), {"spacing": 1, "method": method}
    for found, below, above, unit in [
        (measure.density_map(run, **how), 2, 1, "(1/m²)"),
        (measure.speed_map(run, **how), 1, 0.5, "(m/s)"),
        (measure.flow_map(run, **how), 2, 0.5, "(1/(m·s))"),
        (measure.flow_map(run, direction=(1, 0), **how), 2, -0.5, "(1/(m·s))"),
    ]:
        assert (found.x.tolist(), found.y.tolist()) == ([0, 1, 2, 3, 4], [0, 1, 2, 3])
        np.testing.assert_allclose(found.values, [[below] * 4, [np.nan] * 4, [above] * 4], rtol=1e-5)
        assert found.label.endswith(unit)


def test_empty_frames_count_and_there_is_no_value_off_the_floor_and_no_speed_without_people():
    run = sfm.Trajectories([1], [0], [(0.5, 0.5)], [(0, 2)], times=[1, 2, 3])
    floor = shapely.box(0, 0, 2, 2) - shapely.box(1, 1, 2, 2)
    np.testing.assert_equal(measure.density_map(run, floor, spacing=1).values, [[0.25, 0], [0, np.nan]])
    np.testing.assert_equal(measure.speed_map(run, floor, spacing=1).values, [[2, np.nan], [np.nan] * 2])
    spread = measure.density_map(run, floor, spacing=1, method="voronoi").values
    np.testing.assert_allclose(spread, [[1 / 12, 1 / 12], [1 / 12, np.nan]])


def test_the_grid_fits_the_walls_and_loses_nobody():
    position = np.random.default_rng(0).uniform((-0.2, -6), (2, 6), (500, 2))
    run = sfm.Trajectories(range(500), [0] * 500, position, walls=[((0, -4), (0, 4)), ((1.8, -4), (1.8, 4))])
    found = measure.density_map(run)
    assert found.x == pytest.approx(np.arange(-1, 6) * 0.45)
    assert np.nansum(found.values) * 0.45 * 0.5 == pytest.approx(500)


@either_method
def test_a_view_may_straddle_a_seam(method):
    found = measure.density_map(two_lanes(), spacing=1, method=method, view=(3, 0, 5, 1))
    assert found.x.tolist() == [3, 4, 5]
    np.testing.assert_allclose(found.values, [[2, 2]], rtol=1e-5)


@either_method
def test_nobody(method):
    for run in [sfm.Trajectories([], [], []), sfm.Trajectories([], [], [], times=[0], walls=ROOM)]:
        assert not np.nansum(measure.density_map(run, method=method).values)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"spacing": 0}, "above 0"),
        ({"spacing": 1e-4}, "larger spacing"),
        ({"method": "vornoi"}, "Did you mean 'voronoi'"),
        ({"cutoff": 1}, 'method="voronoi"'),
        ({"view": (0, 0, 1)}, "lower left"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        measure.density_map(two_lanes(), **arguments)
