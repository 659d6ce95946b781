"""Guests fetch food first, then take the nearest table with room, and none is over-booked."""

import numpy as np
import pytest
import shapely

import sfm_teach as sfm
from sfm_teach.experiments._apero import score_apero
from sfm_teach.experiments._stored import stored


def party(seed=0, **scene):
    return sfm.Simulation(sfm.scenes.apero(**scene), sfm.models.apero_2017(), seed=seed)


def bookings(sim):
    return sim.scene.steering.table(sim.state())


@pytest.mark.parametrize("tables", ["circle", "rectangle"])
def test_a_full_house(tables):
    sim = party(tables=tables)
    run = sim.run(60, until=lambda sim: (sim.crowd.group == 2).all())
    table, stuck = bookings(sim), sfm.measure.stuck(run)
    assert np.bincount(table[table >= 0]).max() == 9
    assert stuck.tolist() == sim.crowd.id[sim.crowd.group < 2].tolist()
    assert len(stuck) <= 2
    assert sfm.measure.wall_crossings(run).sum() == 0
    for guest in np.setdiff1d(sim.crowd.id, stuck):
        stage, path = run.extra["group"][run.id == guest], run.position[run.id == guest]
        assert (np.diff(stage) >= 0).all()
        served, seated = path[np.argmax(stage >= 1) - 1], path[np.argmax(stage == 2)]
        assert np.hypot(*(sim.scene.marks["food"] - served).T).min() < 0.6
        assert np.hypot(*(sim.scene.marks["tables"][table[guest]] - seated)) < 0.8


def test_guests_served_in_the_same_step_take_the_nearest_places_in_turn():
    sim = party(guests=5, tables=[(6, 12), (6, 3), (6, 7)], places=2)
    sim.crowd.position = [(5.3 + 0.35 * i, 1.1) for i in range(5)]
    sim.step()
    assert bookings(sim).tolist() == [1, 1, 2, 2, 0]


def test_asking_for_forces_books_nothing_and_a_reset_frees_every_place():
    sim = party(guests=2)
    sim.crowd.position = [(5.5, 1.2), (6.5, 1.2)]
    sim.accelerations()
    assert bookings(sim).tolist() == [-1, -1]
    sim.step()
    assert bookings(sim).tolist() == [7, 0]
    sim.reset()
    assert bookings(sim).tolist() == [-1, -1]


def test_a_guest_walks_round_a_pillar():
    sim = party(guests=1, speed_spread=0)
    sim.crowd.position = [(2.05, 10.6)]  # the pillar is squarely between here and the food
    run = sim.run(15, forces=True)
    assert shapely.LineString(run.position).distance(shapely.box(2.1, 9.3, 2.7, 9.9)) > 0.24
    walk = np.hypot(3.45, 9.8) - 0.6 + 2.4 - 0.8  # to within reach of the food, and then of a table
    assert sfm.measure.costs(run).time[0] == pytest.approx(walk / 1.34 + 1, abs=0.7)


def test_tables_can_be_set_and_the_food_moved():
    sim = party(guests=2)
    sim.set(tables=[(2, 3)])
    sim.scene.marks["food"] = np.array([(11.0, 3.0), (11.0, 4.0)])
    run = sim.run(25, until=lambda sim: (sim.crowd.group == 2).all())
    assert run.position[run.extra["group"] == 1, 0].max() > 10
    assert np.hypot(*(sim.crowd.position - (2, 3)).T).max() < 1


@pytest.mark.parametrize("tables", ["circle", "rectangle"])
@pytest.mark.parametrize("count", [1, 5, 12])
def test_any_number_of_tables_stand_apart(tables, count):
    at = sfm.scenes.apero(guests=0, tables=tables, table_count=count).marks["tables"]
    assert len(at) == count
    assert (np.linalg.norm(at[:, None] - at, axis=2) + 9 * np.eye(count)).min() > 1.5


def test_those_who_run_out_of_time_are_counted_as_stuck():
    assert score_apero(guests=4, patience=3)[["time", "stuck"]].tolist() == pytest.approx([3, 4])


def test_stored_rows_can_be_computed_again():
    table = stored("apero")
    assert (table.groupby(["tables", "guests", "food_separation"]).seed.nunique() == 20).all()
    for row in table.query("guests == 6 and seed < 2").itertuples():
        again = score_apero(row.seed, tables=row.tables, guests=6)
        assert again.tolist() == pytest.approx([row.time, row.velocity, row.force, row.stuck], rel=0.05)


@pytest.mark.parametrize(
    ("scene", "message"),
    [
        ({"guests": 73}, "73 guests need more than the 72 places"),
        ({"tables": [(6, 6)], "guests": 10}, "9 places at 1 tables"),
        ({"tables": []}, "0 places"),
        ({"tables": "cirle"}, "Did you mean 'circle'"),
        ({"tables": [(2.4, 9.6)], "guests": 1}, r"table at \(2.4, 9.6\) is not on the floor"),
        ({"tables": [(13, 5)], "guests": 1}, "not on the floor"),
        ({"food_separation": 9}, "at most 4.4"),
        ({"guests": 0}, "no guests"),
    ],
)
def test_bad_input(scene, message):
    with pytest.raises(ValueError, match=message):
        score_apero(**scene)
