"""Voronoi cells against closed forms, a count of nearest points, and PedPy."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import sfm_teach as sfm
from sfm_teach import measure
from sfm_teach.data import DataWarning

pytestmark = pytest.mark.filterwarnings("error::sfm_teach.data.DataWarning")
ROOM = shapely.box(0, 0, 4, 2)


def frame(position, velocity=None, **more):
    return sfm.Trajectories(range(len(position)), [0] * len(position), position, velocity, **more)


def areas(*arguments, **more):
    return shapely.area(measure.voronoi_cells(*arguments, **more)).tolist()


def test_two_people_share_a_room():
    run = frame([(0.5, 1), (1.5, 1)], [(0, 1), (2, 0)], times=[1])
    assert areas(run, ROOM) == pytest.approx([2, 6])
    left = shapely.box(0, 0, 2, 2)
    assert measure.voronoi_density(run, left, ROOM).tolist() == pytest.approx([(1 + 1 / 3) / 4, 0])
    assert measure.voronoi_speed(run, left, ROOM).tolist() == pytest.approx([1.5, np.nan], nan_ok=True)
    triangle = [(0, 0), (2, 0), (0, 2)]
    assert measure.voronoi_density(run, triangle, ROOM)[0] == pytest.approx((1.5 / 2 + 0.5 / 6) / 2)


def test_a_cutoff_is_a_circle_and_floor_outside_it_has_no_speed():
    run = frame([(2, 1), (4, 2)], [(1, 0), (1, 0)])
    assert areas(run, ROOM, 0.5) == pytest.approx([np.pi / 4, np.pi / 16], rel=0.002)
    assert measure.voronoi_speed(run, ROOM, ROOM, 0.5).item() == pytest.approx(1)


def test_the_floor_behind_a_wall_belongs_to_nobody():
    u_turn = shapely.box(0, 0, 4, 3) - shapely.box(0, 1, 3, 2)
    assert areas(frame([(0.5, 0.5), (3.5, 0.5)]), u_turn) == pytest.approx([2, 5])
    walls = [ROOM, ((3, 0), (3, 2))]
    assert areas(frame([(0.5, 1), (1.5, 1)], walls=walls)) == pytest.approx([2, 4], rel=1e-5)


def test_heads_that_lean_over_a_wall_add_no_floor():
    position = [(0.2 + 0.3 * k, 1) for k in range(12)] + [(2, 2.1), (2, 0.45)]
    run = frame(position, walls=[((0, 0), (4, 0)), ((0, 2), (4, 2)), shapely.box(1.5, 0.1, 2.5, 0.5)])
    assert sum(areas(run)) == pytest.approx(8 - 0.4, abs=0.05)  # less a sliver behind the obstacle


def test_few_people_people_in_a_row_and_people_on_one_spot():
    assert areas(frame([]), ROOM) == areas(frame([])) == []
    assert areas(frame([(1, 1)]), ROOM) == [8]
    assert areas(frame([(x, 1) for x in (0.5, 1.5, 2.5, 3.5)]), ROOM) == pytest.approx([2] * 4)
    assert areas(frame([(1, 1), (3, 1), (1, 1), (90, 1)]), ROOM) == pytest.approx([4, 4, 4, 0])
    assert measure.voronoi_density(frame([(1, 1)] * 3), ROOM, ROOM).item() == pytest.approx(3 / 8)


@pytest.mark.parametrize("shift", [0, 0.25, 0.37])
@pytest.mark.parametrize("period", [(4, None), (None, 2), (4, 2)])
@pytest.mark.parametrize("floor", [ROOM, None])
def test_a_lattice_has_one_density_everywhere_even_across_a_seam(shift, period, floor):
    loops = np.array([bool(size) for size in period])
    position = np.indices((8, 4)).reshape(2, -1).T / 2 + 0.25 + shift * loops
    walls = [((0, y), (4, y)) for y in (0, 2) if not period[1]] + [
        ((x, 0), (x, 2)) for x in (0, 4) if not period[0]
    ]
    run = frame(position, period=period, walls=walls)
    assert areas(run, floor) == pytest.approx([0.25] * 32, rel=1e-5)
    for area in (ROOM, shapely.Point(np.where(loops, 0, 1) + 12 * loops).buffer(0.7)):
        assert measure.voronoi_density(run, area, floor).item() == pytest.approx(4, rel=1e-5)


@settings(derandomize=True, database=None, deadline=None, max_examples=40)
@given(
    st.integers(0, 10**6),
    st.integers(1, 25),
    st.sampled_from([None, (4, None), (4, 2)]),
    st.sampled_from([None, 0.6]),
    st.sampled_from([1, 8]),
)
def test_a_cell_is_the_floor_that_is_nearest(seed, people, period, cutoff, digits):
    random = np.random.default_rng(seed)
    position = random.uniform((0, 0), (4, 2), (3 * people, 2)).round(digits) % (4, 2)
    run = sfm.Trajectories(range(3 * people), np.repeat([0, 1, 2], people), position, period=period)
    found = measure.voronoi_cells(run, ROOM, cutoff)
    assert shapely.is_valid(found).all()
    spots, size = random.uniform((0, 0), (4, 2), (200, 2)), np.array([s or 1e9 for s in period or (0, 0)])
    for time in range(3):
        own, cells = position[run.time == time], found[run.time == time]
        offset = spots - own[:, None]
        offset -= size * np.rint(offset / size)
        distance = np.linalg.norm(offset, axis=2)
        expected = (distance == distance.min(axis=0)) & (distance < (cutoff or 9))
        got = shapely.contains_xy(cells[:, None], *np.moveaxis(own[:, None] + offset, 2, 0))
        assert (got == expected)[np.abs(distance - (cutoff or 9)) > 0.002].all()


def test_a_floor_that_leaves_people_out_is_reported():
    with pytest.warns(DataWarning, match="50% .* off the floor") as told:
        measure.voronoi_density(frame([(0.5, 1), (5, 1)]), ROOM, ROOM)
    assert told[0].filename == __file__


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((None, ROOM), "needs an area"),
        ((ROOM, [(0, 0), (4, 2), (4, 0), (0, 2)]), "floor encloses nothing"),
        ((shapely.box(7, 7, 8, 8), ROOM), "not on the floor"),
        ((ROOM, ROOM, 0), "cutoff"),
        ((ROOM, shapely.box(0, 0, 1e6, 1e6)), "km across"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        measure.voronoi_density(frame([(1, 1)]), *arguments)


HALLS = shapely.box(-1, -6.5, 2.8, 8) - shapely.box(-1, -4, 0, 4) - shapely.box(1.8, -4, 2.8, 4)
FLOORS = {
    "single_file_20": shapely.box(-0.5, -0.5, 3.6, 0.5),
    "corridor_sparse": HALLS,
    "corridor_dense": HALLS,
    "counterflow": shapely.box(-6, 0, 5, 4),
    "bottleneck": shapely.box(-4, -4, 4, 6)
    - shapely.box(0.5, -0.2, 2.39, 0.2)
    - shapely.box(-2.39, -0.2, -0.5, 0.2),
}


@pytest.mark.parametrize("cutoff", [None, 0.8])
@pytest.mark.parametrize("name", FLOORS)
def test_density_and_speed_equal_pedpys_in_every_frame(shared_data, monkeypatch, name, cutoff):
    import pedpy

    monkeypatch.setenv("SFM_TEACH_DATA", str(shared_data))
    run = sfm.data.load(name)
    run = run.between(22, 25)
    area, floor, fps = run.info["area"], FLOORS[name], run.info["fps"]
    rows = run.to_frame().assign(
        frame=lambda t: (t.time * fps).round().astype(int), speed=np.hypot(*run.velocity.T)
    )
    data, place = pedpy.TrajectoryData(rows[["id", "frame", "x", "y"]], fps), pedpy.MeasurementArea(area)
    cells = pedpy.compute_individual_voronoi_polygons(
        traj_data=data,
        walkable_area=pedpy.WalkableArea(floor),
        cut_off=cutoff and pedpy.Cutoff(radius=cutoff, quad_segments=16),
    )
    density, parts = pedpy.compute_voronoi_density(individual_voronoi_data=cells, measurement_area=place)
    speed = pedpy.compute_voronoi_speed(
        traj_data=data,
        individual_speed=rows[["id", "frame", "speed"]],
        individual_voronoi_intersection=parts,
        measurement_area=place,
    ).speed.to_numpy()
    if cutoff:  # PedPy gives the floor in nobody's cell a speed of zero
        covered = parts.assign(size=shapely.area(parts.intersection)).groupby("frame")["size"].sum()
        speed = (speed * place.area / covered).to_numpy()
    np.testing.assert_allclose(measure.voronoi_density(run, area, floor, cutoff), density.density, atol=1e-6)
    np.testing.assert_allclose(measure.voronoi_speed(run, area, floor, cutoff), speed, rtol=1e-6)
