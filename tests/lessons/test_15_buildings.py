"""What lesson 15 says, asserted on its own cells, and its hints."""

import numpy as np
import pytest
from notebooks import cell_with, run, solved, with_slip

from sfm_teach.exercises import check


@pytest.fixture(scope="module")
def lesson():
    names = solved("15")
    run(cell_with("15", "lecture_hall(door=0.8)"), names)
    names["model"] = names["sfm"].models.time_gap()
    run(cell_with("15", "doors = "), names)
    return names


def test_the_side_door_falls_idle_and_the_back_door_is_quicker_than_real_ones(lesson):
    doors = lesson["doors"]
    assert doors.people.sum() == 120
    assert doors.people[0] > 2 * doors.people[1]
    assert doors["last"][1] < 0.6 * doors["last"][0]
    assert doors["specific flow"][0] > 2.1
    assert lesson["door_by_door"](doors.people, 0.8) > doors["last"].max()


def test_the_jam_is_at_the_back_door(lesson):
    found = lesson["sfm"].measure.density_map(lesson["run"].between(10, 25))
    row, column = np.unravel_index(np.nanargmax(found.values), found.values.shape)
    assert np.hypot(found.x[column] - 7, found.y[row] - 11) < 3


def test_sharing_people_out_helps_and_locking_costs_far_less_than_double(lesson):
    run(cell_with("15", "cases = ").replace("seeds=5", "seeds=1"), lesson)
    built, moved, locked, quickest = (runs.time[0] for runs in lesson["results"].values())
    assert max(moved, quickest) < built < locked < 1.5 * built


@pytest.mark.parametrize(
    ("number", "name", "right", "slip", "hint"),
    [
        ("15.1", "seconds", "(0.8 + 0.8)", "0.8", "one door"),
        ("15.2", "door_by_door", "np.max", "np.sum", "do not add up"),
        ("15.2", "door_by_door", "np.max", "np.mean", "not the mean"),
        ("15.3", "specific_flow", "(len(times) - 1)", "len(times)", "N − 1 gaps"),
        ("15.3", "specific_flow", " / width", "", "its width"),
        ("15.4", "safe_time", "ddof=1", "", "ddof=1"),
        ("15.5", "room", "box(8.5, 2, 9, 3)", "box(7, 2, 8, 3)", "before the door"),
        ("15.5", "room", "box(8.5, 2, 9, 3)", "box(10, 2, 11, 3)", "not on the floor"),
    ],
)
def test_a_slip_gets_its_hint(number, name, right, slip, hint):
    verdict = check(number, with_slip("15", right, slip)[name])
    assert not verdict
    assert hint in verdict.message
