import numpy as np
import pytest
from notebooks import cell_with, run, solved, with_slip

import sfm_teach as sfm
from sfm_teach.exercises import check

FUNCTION = {"2.2": "longest_step", "2.3": "order", "2.4": "midpoint_step"}


@pytest.mark.parametrize(
    ("number", "right", "slip", "hint"),
    [
        ("2.2", "min(", "max(", "smaller one counts"),
        ("2.2", "2 * k / m", "k / m", "Both people move"),
        ("2.2", "2 * tau", "tau", "The limit is 2τ"),
        ("2.3", "np.log(steps), np.log(errors)", "steps, errors", "only in logarithms"),
        ("2.3", "np.log(steps), np.log(errors)", "np.log(errors), np.log(steps)", "swapped"),
        ("2.3", "1)[0]", "1)", "slope alone"),
        ("2.3", "1)[0]", "1)[1]", "intercept"),
        ("2.4", "x + v_half * dt", "x + v * dt", "half-way velocity"),
        ("2.4", "acceleration(x_half, v_half)", "acceleration(x, v)", "at the start"),
        ("2.4", "acceleration(x_half, v_half)", "acceleration(x_half, v)", "both the position"),
        ("2.4", "return x + v_half", "return x_half + v_half", "from the old x"),
    ],
)
def test_usual_slips_get_their_own_hint(number, right, slip, hint):
    assert hint in check(number, with_slip("02", right, slip)[FUNCTION[number]]).message


def test_a_step_just_below_the_limit_is_right():
    assert check("2.2", with_slip("02", "return min(", "return 0.999 * min(")["longest_step"])


def test_a_method_that_ignores_the_given_acceleration_is_refused():
    own = "acceleration = lambda x, v: -2 * x - 2 * v\n    x_half ="
    assert "that you are given" in check("2.4", with_slip("02", "x_half =", own)["midpoint_step"]).message


@pytest.mark.parametrize(("letter", "hint"), [("a", "first step"), ("b", "nearer")])
def test_wrong_predictions(letter, hint):
    assert hint in check("2.1", letter).message


def test_the_engine_is_of_first_order():
    namespace = solved("02")
    for text in ("street = ", "true_x = "):
        run(cell_with("02", text), namespace)
    assert namespace["order"](namespace["steps"], namespace["errors"]) == pytest.approx(1, abs=0.02)


def test_the_explicit_step_pumps_energy_and_ours_becomes_a_lottery():
    namespace = solved("02")
    run(cell_with("02", "def parting_speeds"), namespace)
    parting = namespace["parting_speeds"]
    assert parting(0.001, False) == pytest.approx(1, abs=0.01)
    # Each explicit step multiplies a spring's amplitude by √(1 + ω²dt²), for half a period.
    assert parting(0.001, True) == pytest.approx(np.exp(np.pi * np.sqrt(3000) * 0.001 / 2), abs=0.01)
    assert np.ptp(parting(0.03, False)) > 0.5


def test_ten_milliseconds_survive_the_crush_only_without_friction():
    room = sfm.scenes.room(people=100, size=10, desired_speed=5)
    with pytest.raises(sfm.UnstableError, match="friction"):
        sfm.Simulation(room, sfm.models.helbing_2000(), dt=0.01).run(10)
    assert sfm.Simulation(room, sfm.models.helbing_2000(friction=0), dt=0.01).run(10).times[-1] == 10
