"""The models carry their papers' values."""

import pytest

import sfm_teach as sfm

OF_1995 = {"relaxation_time": 0.5, "falloff": 0.3, "wall_strength": 10, "wall_falloff": 0.2, "noise": 0}
OF_1995 |= {"view_angle": 100, "rear_weight": 0.5, "speed_factor": 1.3}
OF_2000 = {"relaxation_time": 0.5, "strength": 2000, "falloff": 0.08, "stiffness": 1.2e5, "friction": 2.4e5}
OF_2000 |= {"wall_strength": 2000, "wall_falloff": 0.08, "noise": 0}


@pytest.mark.parametrize(
    ("model", "values"),
    [
        (sfm.models.helbing_1995, OF_1995 | {"strength": 2.1, "look_ahead": 2}),
        (
            sfm.models.capelle_2018,
            OF_1995 | {"strength": 21, "look_ahead": 0.1, "reaction_time": 1.5, "dt": 0.1},
        ),
        (sfm.models.helbing_2000, OF_2000),
        (sfm.models.elliptical_2, OF_2000),
    ],
)
def test_values(model, values):
    found = model().parameters | {"dt": model().dt}
    assert {key: found[key] for key in values} == values
