"""The closed forms of Kretz, Lohmiller and Sukennik, against their figures and against brute force."""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq, minimize_scalar

from sfm_teach import theory
from sfm_teach.theory import Calibration, OscillationWarning, calibrate, fit_calibration

SEYFRIED = calibrate(1.25, 0.8, 2.0)


def test_the_papers_single_file():
    assert (SEYFRIED.q, SEYFRIED.alpha, SEYFRIED.falloff) == pytest.approx((0.32, 2.7532, 0.4937), abs=5e-5)
    assert SEYFRIED.capacity_density == pytest.approx(0.9356, abs=5e-5)


def test_the_papers_strip_multiplies_the_density_by_the_lane_width():
    narrow, wide = (calibrate(1.34, 1.25, 5.4, lane_width=width) for width in (0.5, 1.0))
    assert (narrow.alpha, wide.alpha) == pytest.approx((1.44, 1.44), abs=0.005)
    assert (narrow.falloff, wide.falloff) == pytest.approx((1.02, 0.51), abs=0.006)
    assert (narrow.max_density, narrow.capacity) == pytest.approx((2.7, 0.625))


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.floats(0.3, 3), st.floats(1e-3, 0.95), st.floats(0.5, 6))
def test_the_calibrated_curve_has_the_zero_and_the_peak_that_were_asked_for(speed, q, density):
    found = calibrate(speed, q * speed * density, density)

    def flow(rho):
        return rho * speed * (1 - found.alpha * np.exp(-1 / (found.falloff * rho)))

    peak = minimize_scalar(lambda rho: -flow(rho), bounds=(1e-9, density), options={"xatol": 1e-10})
    assert brentq(flow, peak.x, 2 * density) == pytest.approx(density)
    assert -peak.fun == pytest.approx(q * speed * density)
    assert (found.capacity, found.max_density, found.q) == pytest.approx((-peak.fun, density, q))
    assert found.capacity_density == pytest.approx(peak.x, rel=1e-4)
    assert found.flow(density / 3) == pytest.approx(flow(density / 3))


@pytest.mark.parametrize("q", [1e-5, 1e-7, 0.98])
def test_it_stays_accurate_near_both_ends(q):
    assert calibrate(1, q, 1).q == pytest.approx(q, rel=1e-4)


def test_speed_runs_from_free_walking_to_walking_backwards():
    assert SEYFRIED.speed([0, 2]) == pytest.approx([1.25, 0])
    assert SEYFRIED.speed(3) < 0


def test_length_and_time_count_the_gaps_between_people():
    assert (SEYFRIED.queue_length(21), SEYFRIED.discharge_time(21)) == pytest.approx((10, 25))
    assert SEYFRIED.queue_length(1) == SEYFRIED.discharge_time(0) == 0


@pytest.mark.filterwarnings("ignore::sfm_teach.theory.OscillationWarning")
@pytest.mark.parametrize(
    ("tau", "listed", "rear"), [(0.4, 3.390, 0.1), (0.2, 6.780, 0.1), (0.15, 9.041, 0.1), (0.4, 4.359, 0.3)]
)
def test_table_1_lists_the_surface_strength_of_bodies_0_512_m_long(tau, listed, rear):
    strength = SEYFRIED.parameters(relaxation_time=tau, rear_weight=rear)["strength"]
    assert theory.surface_strength(strength, 0.256, 0.4937) == pytest.approx(listed, rel=1e-3)
    assert theory.centre_strength(listed, 0.256, 0.4937) == pytest.approx(strength, rel=1e-3)


@pytest.mark.filterwarnings("ignore::sfm_teach.theory.OscillationWarning")
@pytest.mark.parametrize(
    "chosen",
    [
        {},
        {"rear_weight": 0},
        {"strength": 30},
        {"relaxation_time": 0.3},
        {"strength": 30, "rear_weight": 0.3},
        {"strength": 30, "relaxation_time": 0.2},
    ],
)
def test_any_two_of_the_three_may_be_chosen(chosen):
    values = SEYFRIED.parameters(**chosen)
    assert chosen.items() <= values.items()
    alpha = (1 - values["rear_weight"]) * values["strength"] * values["relaxation_time"] / 1.25
    assert alpha == pytest.approx(2.7532, abs=5e-5)
    back = Calibration.from_parameters(desired_speed=1.25, **values)
    assert (back.max_density, back.capacity) == pytest.approx((2.0, 0.8))


def test_the_oscillation_warning_starts_where_four_v_tau_passes_b():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert SEYFRIED.parameters()["relaxation_time"] == pytest.approx(0.4937 / 5, rel=1e-4)
        SEYFRIED.parameters(relaxation_time=0.098)
    with pytest.warns(OscillationWarning, match=r"is 1\.01\..*0\.0987 s or less"):
        SEYFRIED.parameters(relaxation_time=0.1)
    with pytest.warns(OscillationWarning):
        SEYFRIED.parameters(strength=10)


@pytest.mark.parametrize("desired_speed", [None, 1.4])
def test_a_fit_recovers_the_curve_behind_noisy_points(desired_speed):
    density = np.linspace(0.1, 2.2, 400)
    speed = 1.4 * (1 - 2.2 * np.exp(-1 / (0.55 * density))) + np.random.default_rng(0).normal(0, 0.02, 400)
    fit = fit_calibration(density, speed, desired_speed)
    assert (fit.desired_speed, fit.alpha, fit.falloff) == pytest.approx((1.4, 2.2, 0.55), rel=0.02)


def test_the_fit_to_seyfried_is_no_worse_than_any_point_of_a_fine_grid():
    density, speed = theory.SEYFRIED_2005[:2]
    alpha, falloff = np.mgrid[1.1:4:0.005, 0.2:2:0.005][..., None]
    grid = np.sqrt(np.mean((1.25 * (1 - alpha * np.exp(-1 / (falloff * density))) - speed) ** 2, axis=-1))
    error = np.sqrt(np.mean((fit_calibration(density, speed, 1.25).speed(density) - speed) ** 2))
    assert grid.min() - 1e-4 < error <= grid.min()


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: calibrate(1.25, 2.5, 2.0), "q = .* is 1, and must lie between 0 and 1"),
        (lambda: calibrate(1.25, 48, 2.0), "Check the units"),
        (lambda: calibrate(1, 0.999, 1), "too near 1"),
        (lambda: calibrate(1, 1e-30, 1), "too near 0"),
        (lambda: calibrate(1.25, 0, 2.0), "capacity must be"),
        (lambda: calibrate(-1.25, -0.8, 2.0), "desired_speed must be"),
        (lambda: calibrate(1.25, 0.8, np.nan), "max_density contains NaN"),
        (lambda: calibrate(1.25, 0.8, 2.0, lane_width=0), "lane_width"),
        (lambda: Calibration(1.25, 1, 0.5), "alpha must be above 1"),
        (lambda: SEYFRIED.speed(-1), "density must be 0 or more"),
        (lambda: SEYFRIED.parameters(rear_weight=1), "below 1"),
        (lambda: SEYFRIED.parameters(strength=1, relaxation_time=0.1), "No rear_weight gives"),
        (lambda: SEYFRIED.parameters(strength=1, relaxation_time=1, rear_weight=0), "at most two"),
        (lambda: theory.centre_strength(3, 250, 0.5), "in metres"),
        (lambda: fit_calibration([1, 2, 3], [1, 0.5]), "one speed for each density"),
        (lambda: fit_calibration([1, 2], [1, 0.5]), "three different densities"),
        (lambda: fit_calibration([1, 2, 3], [0.1, 0.5, 1]), "fall as the density rises"),
        (lambda: fit_calibration([1, 2, 3], [1, 0.2, 0.19]), "do not settle the curve"),
    ],
)
def test_bad_input(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt()
