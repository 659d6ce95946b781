import pytest

from sfm_teach import theory


def test_seyfrieds_line_passes_his_run_means():
    measured = theory.SEYFRIED_2005
    assert theory.seyfried_speed(measured.density) == pytest.approx(measured.speed, abs=0.025)
    assert theory.seyfried_speed([1 / 1.42, 1 / 0.36, 5]) == pytest.approx([1, 0, 0])


def test_weidmanns_curve_runs_from_free_walking_to_a_standstill():
    assert theory.weidmann_speed([0, 5.4, 7]) == pytest.approx([1.34, 0, 0])
    assert 1.75 * theory.weidmann_speed(1.75) == pytest.approx(1.225, abs=0.001)  # his capacity


def test_the_lane_lines():
    assert theory.helbing_lanes([2, 20]) == pytest.approx([1.31, 7.79])
    assert theory.capelle_pairs(10) == pytest.approx(42.9)


def test_a_negative_density_is_refused():
    with pytest.raises(ValueError, match="0 or more"):
        theory.weidmann_speed(-1)
