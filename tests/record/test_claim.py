import math

import pytest

from sfm_teach.record._claim import Claim


@pytest.mark.parametrize(
    ("paper", "ours", "agrees"),
    [
        (10, [10.5, 11.3], True),
        (10, [10.5, 11.7], False),
        (-10, -9.5, True),
        ((1.25, math.inf), 1.3, True),
        ((1.25, math.inf), [1.3, 1.1], False),
        (10, math.nan, False),
    ],
)
def test_the_verdict_follows_from_the_numbers(paper, ours, agrees):
    assert Claim("", "", paper, ours).agrees is agrees
