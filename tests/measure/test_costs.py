"""The three costs, on a table small enough to work by hand."""

import numpy as np
import pytest

import sfm_teach as sfm

# Person 7 enters late and arrives at 3 s, then is jostled hard. Person 2 never arrives.
ID = np.array([2, 2, 7, 2, 7, 2, 7, 2, 7])
TIME = np.array([0, 1, 1, 2, 2, 3, 3, 4, 4])
GROUP = np.array([0, 0, 0, 1, 1, 1, 2, 1, 2])
SPEED = np.array([0.5, 0.5, 1, 0, 2, 0, 3, 0, 50])
PUSH = np.array([1, 1, 1, 1, 2, 1, 6, 1, 50])


def table(forces=True, groups=("fetching food", "finding a table", "at the table")):
    extra = {"group": GROUP}
    if forces:
        pushes = {"driving": (9, 9), "people": (4, 4), "wall": (-1, 0)}  # the last two add up to length 5
        extra |= {f"force_{k}_{axis}": v[i] * PUSH for k, v in pushes.items() for i, axis in enumerate("xy")}
    velocity = np.outer(SPEED, (0.6, -0.8))
    return sfm.Trajectories(ID, TIME, 0 * velocity, velocity, extra=extra, info={"groups": groups})


def test_each_cost_runs_from_entry_to_arrival():
    costs = sfm.measure.costs(table())
    assert costs.loc[7].tolist() == pytest.approx([2, 1 / 2, 15, False])
    assert costs.loc[2].tolist() == pytest.approx([4, 1 / 0.2, 5, True])
    assert sfm.measure.stuck(table(forces=False)).tolist() == [2]


def test_arrival_can_be_anything():
    assert sfm.measure.costs(table(groups=()), arrived=TIME >= 2).time.tolist() == [2, 1]
    assert sfm.measure.stuck(table(), arrived=ID == 2).tolist() == [7]


def test_an_empty_recording_has_no_rows():
    assert sfm.measure.costs(table().between(8, 9)).empty


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: sfm.measure.costs(table(forces=False)), "forces=True"),
        (lambda: sfm.measure.costs(table(groups=())), "Say who has arrived"),
        (lambda: sfm.measure.stuck(table(), [True]), "each of the 9 rows"),
        (lambda: sfm.measure.stuck("run"), "need Trajectories"),
    ],
)
def test_bad_input(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt()
