import pytest
from notebooks import cell_with, run, solved, with_slip

import sfm_teach as sfm
from sfm_teach.exercises import check

FUNCTION = {"14.2": "ring_speed", "14.3": "diagram", "14.4": "two_points"}
LINE = "(1 / density - standstill) / time_gap"


@pytest.mark.parametrize(
    ("number", "right", "slip", "hint"),
    [
        ("14.2", "(1 - rear) * push", "push", "person behind"),
        ("14.2", "(1 - rear)", "(1 + rear)", "Subtract them"),
        ("14.2", "tau * (1 - rear)", "1 / tau * (1 - rear)", "where τ goes"),
        ("14.3", "time_gap, 0, desired_speed", "time_gap, None, desired_speed", "backwards"),
        ("14.3", "0, desired_speed)", "0, None)", "faster than they wish"),
        ("14.3", LINE, "1 / density / time_gap", "beyond `standstill`"),
        ("14.3", LINE, LINE.replace(") /", ") *"), "Divide by it"),
        ("14.4", "1 / density_", "density_", "not in the density"),
        (
            "14.4",
            "(speed_a - speed_b)",
            "(speed_a - speed_b)**-1 / (1 / density_a - 1 / density_b)**2",
            "reverse",
        ),
    ],
)
def test_usual_slips_get_their_own_hint(number, right, slip, hint):
    assert hint in check(number, with_slip("14", right, slip)[FUNCTION[number]]).message


def test_the_contest_turns_away_the_sidestep_ghosts_and_the_starting_point():
    ours = sfm.models.time_gap()
    assert "Enter a model" in check("14.5", sfm.models.time_gap).message
    assert "may not take part" in check("14.5", sfm.models.moussaid_2009()).message
    assert "no time" in check("14.5", sfm.models.helbing_2000()).message
    assert "too close" in check("14.5", sfm.Model([sfm.forces.Driving()], dt=0.2)).message
    assert "too slow" in check("14.5", ours.without("sidestep")).message


@pytest.fixture
def lesson():
    names = solved("14")
    names["ours"] = sfm.models.time_gap()
    run(cell_with("14", "stages = {").split("figures =")[0], names)
    return names


def test_the_fit_finds_the_line_through_two_rings_and_fails_in_the_plane(lesson):
    run(cell_with("14", "sfm.fit(guess"), lesson)
    by_hand = lesson["two_points"](0.81, 1.053, 1.63, 0.229)
    assert list(lesson["best"].values.values()) == pytest.approx(by_hand, rel=0.05)
    error = sfm.scorecard(lesson["best"].model, ["single file 1.30", "one way 2.06"], seeds=1).error
    assert abs(error.iloc[0]) < 0.08
    assert error.iloc[1] < -0.2


def test_the_sidestep_spares_most_of_the_bumps(lesson):
    run(cell_with("14", "def touching").split("bumps =")[0], lesson)
    assert lesson["touching"]("both", 0) < lesson["touching"]("time gap", 0) / 2
