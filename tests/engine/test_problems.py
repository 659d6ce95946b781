"""A set-up that cannot work names the person and the place. One that can stays quiet."""

import numpy as np
import pytest
import shapely

import sfm_teach as sfm
from sfm_teach import models

pytestmark = pytest.mark.filterwarnings("error")

ROOM = shapely.box(0, 0, 6, 6)
HALL = shapely.box(0, 0, 10, 6) - shapely.box(4, 2, 6, 4)
SIDES = [((0, 0), (20, 0)), ((0, 3), (20, 3))]


def told(match):
    return pytest.warns(sfm.SetupWarning, match=match)


def standing(position, walls=ROOM, model=None, period=None, **crowd):
    scene = sfm.Scene(sfm.Crowd(position, **crowd), sfm.Heading((0, 0)), walls, period)
    return sfm.Simulation(scene, model or models.helbing_2000())


@pytest.mark.parametrize(
    ("position", "entry_time", "message"),
    [
        ([(1, 1), (3, 3), (3.05, 3)], 0, r"Person 2 overlapped person 1 at \(3.05, 3\) when the run began"),
        ([(3, 3), (3, 3.1)], [0, 0.2], r"Person 1 overlapped person 0 at \(3, 3.1\) .* t = 0.2 s"),
    ],
)
def test_bodies_on_top_of_each_other(position, entry_time, message):
    simulation = standing(position, entry_time=entry_time)
    with told(f"{message}.* through the wall") as caught:
        simulation.run(1)
    assert simulation.problems == [str(warning.message) for warning in caught]
    simulation.reset()
    assert simulation.problems == []


def test_they_are_named_in_the_open_too_and_when_the_run_diverges():
    with told("thrown off"):
        standing([(3, 3), (3.05, 3)], walls=()).run(0.5)
    with pytest.raises(sfm.UnstableError, match="Person . overlapped person"):
        standing([(3, 3), (3.05, 3)], model=models.helbing_2000(dt=0.2)).run(1)


@pytest.mark.parametrize(("gap", "model"), [(0.45, models.helbing_2000()), (0.05, models.helbing_1995())])
def test_an_overlap_that_does_no_harm_is_no_problem(gap, model):
    assert shapely.contains_xy(ROOM, *standing([(3, 3), (3 + gap, 3)], model=model).run(1).position.T).all()


@pytest.mark.parametrize(
    ("position", "walls", "period"),
    [
        ([(8, 3), (3, 3)], ROOM, None),
        ([(8, 3)], ROOM, None),
        ([(8, 3), (3, 3)], ROOM.boundary, None),
        ([(5, 3)], HALL, None),
        ([(5, 3), (1, 1)], [shapely.box(0, 0, 10, 6), shapely.box(4, 2, 6, 4)], None),
        ([(5, 1.5)], [*SIDES, shapely.Point(5, 1.5).buffer(0.5)], None),
        ([(5, 4), (5, 1)], SIDES, (20, None)),
        ([(100, 100), (200, 300)], HALL, None),
    ],
)
def test_a_start_off_the_floor(position, walls, period):
    with told(r"Person 0 starts at \({:g}, {:g}\), off the floor".format(*position[0])):
        standing(position, walls, period=period)


def test_so_it_is_for_those_who_come_later():
    with told("Person 1 starts"):
        standing([(1, 1), (5, 3)], HALL, entry_time=[0, 9])
    with told("Person 1 starts"):
        standing([(1, 1)], HALL).add(sfm.Crowd([(5, 3)]))


@pytest.mark.parametrize(
    "walls",
    [
        shapely.Point(8, 3).buffer(1),
        shapely.box(10, 0, 20, 10).boundary,
        ROOM.boundary.buffer(0.2),
        [ROOM, ((3, 0), (3, 6)), ((6, 6), (9, 9))],
        SIDES,
    ],
    ids=["pillar", "block", "thick walls", "two rooms and a fence", "open"],
)
def test_a_start_on_the_floor(walls):
    assert standing([(2, 2), (4, 2)], walls).problems == []


def test_a_late_entrant_without_a_way_is_named_once():
    scene = sfm.Scene(sfm.Crowd([(1, 1), (1, 5)], entry_time=[0, 1]), sfm.Route([(9, 1), (5, 3)]), HALL)
    simulation = sfm.Simulation(scene, models.helbing_1995())
    simulation.run(0.9)
    with told(r"Person 1: There is no route from \(1, 5\) to the target \(5, 3\)"):
        simulation.run(0.2)
    simulation.run(2)


def at_a_door(width, model, position=((3, 1),), target=(9, 0), **route):
    walls = [((5, -5), (5, -width / 2)), ((5, width / 2), (5, 5))]
    return sfm.Simulation(sfm.Scene(sfm.Crowd(position), sfm.Route(target, **route), walls), model)


@pytest.mark.parametrize(
    "simulation",
    [
        at_a_door(1, models.helbing_1995()),
        at_a_door(0.8, models.helbing_1995(noise=0.1), [(3, 1), (3, -1)]),
        at_a_door(0.62, models.helbing_2000(dt=0.01)),
        at_a_door(0.4, sfm.Model([sfm.forces.Driving()], [sfm.rules.GhostPrevention()], 0.05), clearance=0.1),
    ],
    ids=["1995", "two", "2000", "too narrow for the body"],
)
def test_a_walker_whom_the_walls_hold_in_front_of_a_door(simulation):
    with told(r"Person . has stood at \(4\.\d+, .*the walls hold them back") as caught:
        simulation.run(24)
    assert len(caught) == 1
    assert simulation.crowd.position[:, 0].min() < 5


def test_those_who_stand_for_another_reason_are_left_in_peace():
    def red(state):
        return -50 * np.maximum(state.crowd.position - (4.2, 9), 0)

    assert at_a_door(1.5, models.helbing_1995()).run(20).position[-1, 0] > 8
    assert at_a_door(1.5, models.helbing_1995(), target=(4.9, 3)).run(20).position[-1, 0] < 4.6
    assert at_a_door(1.5, models.helbing_1995().adding(red)).run(20).position[-1, 0] < 4.3
    sfm.Simulation(sfm.scenes.dead_end(5), models.helbing_1995()).run(20)


def test_a_divergence_is_noticed_while_people_come_and_go():
    crowd = sfm.Crowd(np.outer(np.arange(60), (0, 10)), entry_time=1.5 * np.arange(60))
    with pytest.raises(sfm.UnstableError, match="driving"):
        sfm.Simulation(sfm.Scene(crowd), models.helbing_1995(dt=1.5)).run(80)
