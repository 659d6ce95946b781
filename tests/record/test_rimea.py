"""Small versions of the RiMEA tests."""

import pytest
from matplotlib.figure import Figure

import sfm_teach as sfm
from sfm_teach.record._papers import studies
from sfm_teach.record.rimea import _leaving, _walking


def test_time_gap_on_all_thirteen():
    claims = list(studies()["rimea_time_gap"].function(False, Figure().add_subplot()))
    assert {int(claim.where[5:]) for claim in claims} == {1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12, 15, 16}
    known = {"test 9", "test 12", "test 15"}  # it fails these at full size, as the record says
    assert {claim.where for claim in claims if not claim.agrees} <= known
    ratio = next(claim.ours for claim in claims if claim.where == "test 9")
    assert 1.3 < ratio < 2.2
    assert not any("never get out" in claim.reason for claim in claims)


@pytest.mark.parametrize(("test", "passes"), [(_walking.corridor, True), (_leaving.assigned_exits, False)])
def test_helbing_1995_walks_a_corridor_but_does_not_leave_an_office(test, passes):
    (claim,) = test(sfm.models.helbing_1995(), False)
    assert claim.agrees == passes
    assert ("never get out" in claim.reason) != passes
