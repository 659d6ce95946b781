"""The studies of one or two people are quick and have nothing random in them, so their verdicts are fixed."""

import pytest
from matplotlib.figure import Figure

from sfm_teach.record._papers import studies


@pytest.mark.parametrize(
    ("name", "differing"),
    [
        ("oscillation_as_a_check", []),
        ("step_size", ["3.1.2"]),
        ("relaxation_time", ["fig. 3.8", "2.3.2"]),
        ("sidestep", []),
        ("two_walls", ["3.2.2"]),
        ("ellipse", ["3.2.2"]),
        ("pushed_over", ["fig. 3.14"]),
    ],
)
def test_only_the_known_claims_differ_and_each_has_a_reason(name, differing):
    claims = list(studies()[name].function(False, Figure().add_subplot()))
    assert any(claim.agrees for claim in claims)
    assert [claim.where for claim in claims if not claim.agrees] == differing
    assert all(claim.reason for claim in claims if not claim.agrees)
