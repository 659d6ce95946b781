"""Shortest routes, against geometry worked by hand and against a search of a fine grid."""

import numpy as np
import pytest
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import cKDTree

import sfm_teach as sfm
from sfm_teach.steering.routing import Route

HALL = shapely.box(0, 0, 10, 10)
PILLAR = HALL - shapely.box(4, 3, 6, 7)
SLALOM = HALL - shapely.box(3, 0, 3.2, 8) - shapely.box(6, 2, 6.2, 10)
CUP = [HALL, shapely.LineString([(3, 3), (6, 3), (6, 7), (3, 7)])]
GHOSTS = sfm.Model([sfm.forces.Driving(0.05)], dt=0.05)  # nothing but the route keeps them off the walls


def metres(path):
    return shapely.LineString(path).length


def walk(walls, starts, target, model=GHOSTS, **more):
    return sfm.Simulation(sfm.Scene(sfm.Crowd(starts, **more), Route(target), walls), model)


@pytest.mark.parametrize("walls", [(), HALL, [((20, 20), (20, 20))]])
def test_with_nothing_in_the_way_a_route_is_straight(walls):
    assert Route((4, 5)).path((1, 1), walls).tolist() == [[1, 1], [4, 5]]
    assert walk(walls, [(1, 1)], (4, 5)).state().direction[0] == pytest.approx([0.6, 0.8])


def test_round_a_pillar_it_takes_the_shorter_side():
    path = Route((9, 6), clearance=1e-3).path((1, 6), PILLAR)
    assert metres(path) == pytest.approx(2 * np.hypot(3, 1) + 2, abs=2e-3)
    assert (path[:, 1] >= 6).all()


def test_round_a_disc_it_is_two_tangents_and_an_arc():
    path = Route((9, 5)).path((1, 5), HALL - shapely.Point(5, 5).buffer(1.7))
    assert metres(path) == pytest.approx(2 * np.sqrt(4**2 - 2**2) + 2 * np.pi / 3, rel=0.005)


def test_it_steps_round_a_post():
    path = Route((4, 0)).path((0, 0), [((2, 0), (2, 0))])
    assert shapely.LineString(path).distance(shapely.Point(2, 0)) > 0.2


@pytest.mark.parametrize("seed", range(4))
def test_on_random_plans_it_is_as_short_as_the_best_way_through_a_grid(seed):
    random = np.random.default_rng(seed)
    blocks = [shapely.box(x - 0.5, y - 1, x + 0.5, y + 1) for x, y in random.uniform(2, 8, (6, 2))]
    floor = HALL - shapely.union_all([shapely.affinity.rotate(b, random.uniform(0, 180)) for b in blocks])
    grid = np.mgrid[0.5:10:0.1, 0.5:10:0.1].reshape(2, -1).T

    def distances(clearance):
        free = shapely.contains_xy(floor.buffer(-clearance), *grid.T)
        a, b = cKDTree(grid).query_pairs(0.37, output_type="ndarray").T
        a, b = a[free[a] & free[b]], b[free[a] & free[b]]
        return dijkstra(
            coo_array((np.hypot(*(grid[a] - grid[b]).T), (a, b)), (len(grid),) * 2).tocsr(), False, 0
        )

    # A route passes walls at 0.225 to 0.3 m. The grid's few directions make its own ways up to 2 % too long.
    tight, roomy, route = distances(0.2), distances(0.33), Route(grid[0])
    for row in random.choice(np.flatnonzero(np.isfinite(roomy))[1:], 25):
        path = shapely.LineString(route.path(grid[row], floor))
        assert tight[row] / 1.02 <= path.length <= roomy[row] * 1.005
        assert floor.buffer(-0.2).contains(path)


@pytest.mark.parametrize("walls", [PILLAR, SLALOM, CUP])
def test_people_walk_their_routes_without_touching_a_wall(walls):
    starts, route = [(1, 1), (2, 5), (3.6, 5)], Route((9, 5))
    sim = walk(walls, starts, (9, 5))
    run = sim.run(22, every=0.05)
    for person, start in enumerate(starts):
        track = run.position[run.id == person]
        arrival = np.flatnonzero(np.hypot(*(track - (9, 5)).T) < 0.07)[0]
        assert metres(track[: arrival + 1]) == pytest.approx(metres(route.path(start, walls)), rel=0.04)
        assert shapely.LineString(track).distance(shapely.MultiLineString(list(run.walls))) > 0.15


@pytest.mark.parametrize("model", ["helbing_1995", "helbing_2000", "apero_2017"])
def test_walls_that_push_back_strand_nobody(model):
    sim = walk(SLALOM, [(1, 1), (2, 1), (1, 2), (2.7, 3)], (9, 9), getattr(sfm.models, model)(dt=0.02))
    sim.scene.leaves = lambda state: np.hypot(*(state.crowd.position - (9, 9)).T) < 0.5
    sim.run(40)
    assert len(sim.crowd) == 0


def test_each_person_keeps_their_own_target_when_others_come_and_go():
    sim = walk(PILLAR, [(1, 5), (9, 5), (1, 1)], [(9, 4), (1, 6), (9, 4)], entry_time=[2, 0, 1])
    sim.run(12)
    assert sim.crowd.position[np.argsort(sim.crowd.id)] == pytest.approx(
        np.array([(9, 4), (1, 6), (9, 4)]), abs=0.1
    )


@pytest.mark.parametrize("target", [(10, 5), (10, 10), (6, 5), (9.99, 5)])
@pytest.mark.parametrize("start", [(1, 5), (9.9, 0.1), (3.99, 5)])
def test_a_start_or_target_may_be_hard_by_a_wall(start, target):
    path = shapely.LineString(Route(target).path(start, PILLAR))
    assert PILLAR.covers(path)
    assert path.length < 1.5 * np.hypot(*np.subtract(start, target)) + 4


@pytest.mark.parametrize(
    ("walls", "target"),
    [
        (PILLAR, (5, 5)),
        (PILLAR, (11, 5)),
        (HALL - shapely.box(4.9, 4.9, 5.1, 5.1), (5, 5)),
        ([HALL, ((5, 0), (5, 10))], (9, 5)),
        ([HALL, ((5, 0), (5, 4.85)), ((5, 5.15), (5, 10))], (9, 5)),
    ],
    ids=["in a hole", "outside", "in a thin post", "walled off", "door too narrow"],
)
def test_an_unreachable_target_is_refused_at_once(walls, target):
    with pytest.raises(ValueError, match=r"Person 0: There is no route from \(1, 5\) to the target"):
        walk(walls, [(1, 5)], target)
    with pytest.raises(ValueError, match="no route"):
        Route(target).path((1, 5), walls)


def test_a_smaller_clearance_opens_a_narrow_door():
    walls = [HALL, ((5, 0), (5, 4.85)), ((5, 5.15), (5, 10))]
    assert metres(Route((9, 1), clearance=0.1).path((1, 1), walls)) == pytest.approx(11.3, abs=0.2)


def test_a_target_on_a_wall_is_no_door_for_others():
    with pytest.raises(ValueError, match="Person 1"):
        walk([HALL, ((5, 0), (5, 10))], [(1, 1), (1, 5)], [(5, 5), (9, 5)])


def test_a_wall_drawn_in_mid_run_is_walked_round():
    sim = walk(HALL, [(1, 5)], (9, 5))
    sim.run(1)
    sim.scene.walls = [HALL, ((5, 1), (5, 7))]
    run = sim.run(8)
    assert run.position[:, 1].max() > 7
    assert sim.crowd.position[0] == pytest.approx([9, 5], abs=0.1)


def test_whoever_is_cut_off_in_mid_run_waits_until_the_wall_goes():
    sim = walk(HALL, [(1, 5), (6, 5)], (9, 5))
    sim.run(1)
    sim.scene.walls = [HALL, ((5, 0), (5, 10))]
    with pytest.warns(UserWarning, match="cut someone off"):
        sim.run(3)
    assert sim.crowd.position[:, 0] == pytest.approx([2.34, 9], abs=0.1)
    sim.scene.walls = HALL
    sim.run(6)
    assert sim.crowd.position[:, 0] == pytest.approx([9, 9], abs=0.1)


def test_someone_who_is_dragged_elsewhere_plans_afresh():
    sim = walk(PILLAR, [(1, 6)], (9, 5))
    sim.step()
    sim.crowd.position = [(1, 4)]
    assert sim.state().direction[0, 1] < 0


def test_nobody_at_all_and_someone_on_the_target():
    walk(PILLAR, [], (9, 5)).step()
    assert walk(PILLAR, [(9, 5)], (9, 5)).state().direction.tolist() == [[0, 0]]


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Route([]), "needs a target"),
        (lambda: Route((1, np.nan)), "NaN"),
        (lambda: Route((1, 1), clearance=0), "clearance"),
        (lambda: walk(HALL, [(1, 1)] * 3, [(2, 2), (3, 3)]), "2 values were given for 3 people"),
        (lambda: Route([(2, 2), (3, 3)]).path((1, 1), HALL, person=2), "from 0 to 1"),
        (lambda: Route((2, 2)).path([(1, 1), (1, 2)], HALL), "one point"),
    ],
)
def test_bad_input(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt()
