"""People in a floor plan: where they start, which exit they take, and that all get out."""

import copy
import pickle

import numpy as np
import pytest
import shapely
from buildings import random_building
from numpy.testing import assert_allclose, assert_array_equal
from shapely import box

import sfm_teach as sfm
from sfm_teach.measure import exit_times
from sfm_teach.scenes import building

ENDS = [box(0, 0, 0.5, 3), box(19.5, 0, 20, 3)]
HALL = sfm.Plan(box(0, 0, 20, 3), ENDS, [box(3, 0, 7, 3)])
SPLIT = HALL.replace(floor=HALL.floor - box(10, 0, 10.2, 3))


def start(plan=HALL, seed=0, **arguments):
    return sfm.Simulation(building(plan, **arguments), sfm.models.time_gap(), seed=seed)


def spot(x, y):
    return box(x - 0.01, y - 0.01, x + 0.01, y + 0.01)


def changes_of_mind(run):
    return run.to_frame().groupby("id").group.agg(lambda group: np.count_nonzero(np.diff(group)))


@pytest.mark.parametrize("seed", range(10))
def test_everyone_gets_out_of_a_random_building_and_nobody_crosses_a_wall(seed):
    plan = random_building(seed)
    people = round(plan.floor.area * (0.2, 0.5)[seed % 3 == 0])
    simulation = start(plan, seed, people=people, exit_choice=["nearest", "quickest"][seed % 2])
    run = simulation.run(300, every=simulation.dt)
    left = exit_times(run)
    assert sorted(left.id) == list(range(people))
    assert sfm.measure.wall_crossings(run).sum() == 0
    assert shapely.contains_xy(plan.floor, *run.position.T).all()
    last = shapely.points(run.to_frame().groupby("id")[["x", "y"]].last().loc[left.id].to_numpy())
    assert shapely.distance(last, np.array(plan.exits)[left.exit]).max() < 0.5


def test_nearest_is_by_walking_and_not_as_the_crow_flies():
    floor = box(0, 0, 10, 8) - box(4, 0, 4.02, 7)
    plan = sfm.Plan(floor, [box(3, 0, 4, 1), box(9, 0, 10, 1)], [spot(4.5, 0.5)])
    assert exit_times(start(plan, people=1).run(20)).exit.tolist() == [1]


@pytest.mark.parametrize(("gap", "metres"), [(0.3, 15.5), (0.5, 5)])
def test_a_gap_is_taken_only_if_a_body_fits(gap, metres):
    floor = box(0, 0, 6, 9) - box(3, 0, 3.1, 0.7) - box(3, 0.7 + gap, 3.1, 8)
    plan = sfm.Plan(floor, [box(5.5, 0, 6, 1.5)], [spot(0.5, 1)])
    (time,) = exit_times(start(plan, people=1, speed_spread=0).run(30)).time
    assert time == pytest.approx(metres / 1.34, abs=1.2)


@pytest.mark.parametrize("exit", [box(5.95, 1, 6, 1.4), box(4, 0, 4.01, 3), box(5.9, 2.9, 7, 4)])
def test_an_exit_that_is_thin_or_flat_against_a_wall_can_be_reached(exit):
    assert len(exit_times(start(sfm.Plan(box(0, 0, 6, 3), [exit], [box(0, 0, 2, 3)]), people=5).run(15))) == 5


@pytest.mark.parametrize(
    ("choice", "exits"), [(1, [1, 1, 1, 1]), ([1, 0], [1, 1, 0, 0]), ([0, 1, 1, 0], [0, 1, 1, 0])]
)
def test_exits_are_assigned_to_all_by_start_area_or_by_person(choice, exits):
    plan = HALL.replace(starts=[box(3, 0, 5, 3), box(15, 0, 17, 3)])
    left = exit_times(start(plan, people=4, exit_choice=choice).run(30))
    assert left.sort_values("id").exit.tolist() == exits


def test_the_quickest_choice_sees_a_jam_at_an_inner_door_and_does_not_dither():
    """Both exits are wide. On the way to the nearer is a door of 0.5 m."""
    floor = box(0, 0, 18, 4) - box(2, 0, 2.2, 1.75) - box(2, 2.25, 2.2, 4)
    plan = sfm.Plan(floor, [box(0, 0, 0.5, 4), box(17.5, 0, 18, 4)], [box(2.2, 0, 8, 4)])
    nearest, quickest = (start(plan, people=50, exit_choice=c).run(120) for c in ("nearest", "quickest"))
    assert set(exit_times(nearest).exit) == {0}
    assert 5 < (exit_times(quickest).exit == 0).sum() < 30
    assert exit_times(quickest).time.max() < 0.7 * exit_times(nearest).time.max()
    assert changes_of_mind(quickest).max() == 1


def test_without_a_jam_the_quickest_is_the_nearest():
    assert set(exit_times(start(people=5, exit_choice="quickest").run(20)).exit) == {0}


@pytest.mark.parametrize("choice", ["nearest", "quickest", 0])
def test_an_exit_closes_and_opens_while_the_crowd_walks_and_copies_keep_theirs(choice):
    simulation = start(people=6, exit_choice=choice)
    simulation.run(1)
    before, position = copy.copy(simulation), simulation.crowd.position.copy()
    simulation.set(closed=[0])
    assert (simulation.time, simulation.scene.arguments["closed"]) == (1, [0])
    assert_array_equal(simulation.crowd.position, position)
    simulation.run(1.5)
    reopened = pickle.loads(pickle.dumps(simulation))
    reopened.set(closed=[])
    assert [set(exit_times(each.run(30)).exit) for each in (before, simulation, reopened)] == [{0}, {1}, {0}]


def test_people_whose_only_exit_is_closed_wait_and_say_so():
    simulation = start(SPLIT, people=3)
    with pytest.warns(sfm.SetupWarning, match="no way to an open exit"):  # noqa: PT031
        simulation.set(closed=[0])
        assert exit_times(simulation.run(6)).empty
    simulation.set(closed=[])
    assert exit_times(simulation.run(30)).exit.tolist() == [0, 0, 0]


def test_another_plan_restarts_and_a_refused_change_changes_nothing():
    simulation = start(people=3)
    simulation.run(1)
    with pytest.raises(ValueError, match="from 0 to 1"):
        simulation.set(closed=[2], arrivals=1)
    assert (simulation.time, simulation.settings["arrivals"]) == (1, 0)
    simulation.set(plan=HALL.replace(exits=ENDS[1:]))
    assert (simulation.time, len(simulation.settings["plan"].exits)) == (0, 1)


def test_people_go_round_a_wall_that_is_drawn_later():
    simulation = start(people=4)
    simulation.scene.walls = [*simulation.scene.walls, ((2, 0), (2, 3))]
    simulation.set(arrivals=0)
    assert exit_times(simulation.run(30)).exit.tolist() == [1] * 4


def test_people_start_apart_in_their_areas_by_head_count_and_then_by_area():
    starts = [box(1, -1, 3, 4), box(3, 0, 5.36, 3), box(8, 0, 14, 3)]
    position = start(HALL.replace(starts=starts, head_counts=[35, None, None]), people=55).crowd.position
    assert [shapely.intersects_xy(area, *position.T).sum() for area in starts] == [35, 5, 15]
    assert np.sort(np.linalg.norm(position[:, None] - position, axis=2))[:, 1].min() > 0.359
    assert shapely.distance(HALL.floor.boundary, shapely.points(position)).min() > 0.179
    assert len(start(HALL.replace(starts=starts, head_counts=[3, 0, 4])).crowd) == 7


def test_arrivals_come_at_the_rate_that_is_set():
    simulation = start(arrivals=2)
    assert len(simulation.crowd) == 0
    run = simulation.run(50)
    first = run.to_frame().groupby("id").first()
    assert abs(len(first) - 100) < 3 * np.sqrt(100)
    assert first.x.between(2.8, 7.2).all()
    simulation.set(arrivals=0)
    assert simulation.time == 50
    assert len(exit_times(run)) + len(exit_times(simulation.run(30))) == simulation.roster.ids
    assert simulation.finished


def test_arrivals_wait_when_the_entrance_is_full_and_none_is_lost():
    simulation = start(HALL.replace(starts=[box(3, 1, 3.2, 1.2)]), arrivals=10)
    early = simulation.run(3, every=simulation.dt)
    assert len(simulation.state().waiting) > 10
    for id, time in early.to_frame().groupby("id").time.min().items():
        now = early.at(time)
        assert (np.hypot(*(now.position[now.id != id] - now.position[now.id == id]).T) > 0.359).all()
    simulation.set(arrivals=0)
    assert len(exit_times(early)) + len(exit_times(simulation.run(60))) == simulation.roster.ids


def test_those_who_have_left_are_forgotten():
    simulation = start(HALL.replace(starts=[box(1, 0, 2, 3)]), arrivals=8, exit_choice="quickest")
    sizes = []
    for _ in range(2):
        simulation.run(20, every=20)
        sizes.append(len(pickle.dumps(simulation)))
    assert abs(sizes[1] - sizes[0]) < 160 * 20  # 160 more have come, of about 100 bytes each


def test_each_waits_for_their_delay():
    plan, delays = HALL.replace(starts=[spot(5, 0.5), spot(7, 2.5)]), [6, 2]
    late, prompt = (exit_times(start(plan, people=2, delay=d).run(20)).set_index("id") for d in (delays, 0))
    assert_allclose((late.time - prompt.time).sort_index(), delays, atol=0.3)


def test_delays_spread_over_their_range():
    frame = start(people=10, delay=1, delay_spread=4).run(5.5).to_frame()
    set_off = frame[frame.direction_x != 0].groupby("id").time.min()
    assert len(set_off) == 10
    assert not frame.query("direction_x == 0")[["vx", "vy"]].any(axis=None)  # though others pass them
    assert 1 <= set_off.min() < 1.6
    assert 4.4 < set_off.max() <= 5.1


def test_a_slow_zone_costs_its_time_and_counts_for_the_quickest_choice_only():
    plan, zones = HALL.replace(starts=[spot(8, 1.5)]), [(box(2, 0, 6, 3), 0.25)]
    free, slowed, wise = (
        exit_times(start(plan, people=1, speed_spread=0, **more).run(30)).iloc[0]
        for more in ({}, {"slow_zones": zones}, {"slow_zones": zones, "exit_choice": "quickest"})
    )
    assert slowed.time - free.time == pytest.approx(3 * 4 / 1.34, abs=0.5)
    assert (slowed.exit, wise.exit) == (0, 1)


def test_nobody_is_pushed_through_a_wall():
    floor, starts = box(0, 0, 6, 6) - box(3, 0, 3.02, 5), [spot(2.8, 2), spot(3.22, 2)]
    pushes = [
        sfm.Simulation(building(sfm.Plan(each, [box(0, 5, 6, 6)], starts), 2), sfm.models.helbing_1995())
        .accelerations()["people"]
        for each in (floor, floor.envelope)
    ]  # fmt: skip
    assert not pushes[0].any()
    assert abs(pushes[1][:, 0]).min() > 0.5


def test_a_model_that_stalls_at_a_door_says_so():
    plan = sfm.Plan(
        box(0, 0, 6, 4) - box(3, 0, 3.2, 1.7) - box(3, 2.3, 3.2, 4), [box(5, 0, 6, 4)], [spot(1, 2)]
    )
    with pytest.warns(sfm.SetupWarning, match="walls hold them back"):
        sfm.Simulation(building(plan, 1), sfm.models.helbing_1995()).run(20)


@pytest.mark.parametrize("suffix", ["txt", "csv"])
def test_exit_times_of_a_saved_run_and_of_a_part(tmp_path, suffix):
    plan = HALL.replace(starts=[spot(3.5, 1.5), spot(12.5, 1.5), spot(8, 1.5)])
    run = start(plan, people=3, speed_spread=0, delay=[0, 0, 50]).run(8)
    left = exit_times(sfm.read_trajectories(run.save(tmp_path / f"run.{suffix}")))
    assert left[["id", "exit"]].to_numpy().tolist() == [[0, 0], [1, 1]]
    assert_allclose(left.time, np.array([3, 7]) / 1.34 + 0.35, atol=0.25)  # and a moment to get going
    assert exit_times(run.between(0, 4)).id.tolist() == [0]
    with pytest.raises(ValueError, match="needs a run of sfm.scenes.building"):
        exit_times(sfm.Simulation(sfm.scenes.tailback(), sfm.models.time_gap()).run(0))


def test_the_curves_of_people_out_end_at_the_counts():
    ax = sfm.plot.people_out(start(people=5, exit_choice=[0, 0, 0, 1, 1]).run(30))
    assert {line.get_label(): line.get_ydata()[-1] for line in ax.lines} == {
        "in all": 5,
        "exit 0": 3,
        "exit 1": 2,
    }


def test_many_seeds_give_a_distribution_and_an_unfinished_run_gives_no_time():
    scene, model = building(HALL, 4), sfm.models.time_gap()
    table = sfm.experiments.evacuation_times(scene, model, 3)
    assert table.time.tolist() == [exit_times(start(people=4, seed=s).run(30)).time.max() for s in range(3)]
    assert table[["inside", "exit_0", "exit_1"]].to_numpy().tolist() == [[0, 4, 0]] * 3
    (short,) = sfm.experiments.evacuation_times(scene, model, 1, longest=1).itertuples()
    assert (np.isnan(short.time), short.inside) == (True, 4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"plan": "office.dxf"}, "read_plan"),
        ({"plan": HALL.replace(exits=[])}, "no exit"),
        ({"plan": SPLIT.replace(exits=ENDS[1:])}, "no way out"),
        ({"plan": SPLIT, "exit_choice": 1}, "assigned to exit 1, and has no way"),
        ({"plan": sfm.Plan(box(0, 0, 500, 500), ENDS)}, "may span 160,000 m²"),
        ({"people": 500}, "Start area 0 at .* has room for about"),
        ({"exit_choice": "quikest"}, "Did you mean 'quickest'"),
        ({"exit_choice": [0, 1, 0]}, "one for each"),
        ({"exit_choice": None}, "numbers of exits"),
        ({"closed": [0.5]}, "numbers of exits"),
        ({"closed": [0, 1]}, "at least one open"),
        ({"arrivals": -1}, "at least 0"),
        ({"delay": [1, 2]}, "each of the 20 people"),
        ({"slow_zones": [box(0, 0, 1, 1)]}, "list of pairs"),
        ({"slow_zones": [(box(0, 0, 1, 1), 0)]}, "from 0.01 to 1"),
    ],
)
def test_what_cannot_work_is_refused_with_a_remedy(arguments, message):
    with pytest.raises(ValueError, match=message):
        start(**arguments)


def test_everyone_leaves_a_real_office(shared_data):
    with pytest.warns(sfm.data.DataWarning):
        plan = sfm.read_plan(shared_data / "plans" / "office.dxf")
    left = exit_times(start(plan, people=24).run(60))
    assert (len(left), set(left.exit)) == (24, {0, 1})
