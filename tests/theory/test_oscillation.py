"""The closed forms against an ODE solver, against eigenvalues, and against the engine."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import sfm_teach as sfm
from sfm_teach import theory

EXACT = {"rtol": 1e-11, "atol": 1e-13, "method": "DOP853"}


def test_free_walk_solves_the_equation_of_motion():
    times = np.linspace(0, 3, 7)
    solved = solve_ivp(lambda t, y: [y[1], (1.7 - y[1]) / 0.8], (0, 3), [0, 0], t_eval=times, **EXACT)
    assert np.array(theory.free_walk(times, 1.7, 0.8)) == pytest.approx(solved.y, abs=1e-9)


def test_the_engine_walks_freely_as_the_closed_form_says():
    model = sfm.Model([sfm.forces.Driving()], dt=0.001)
    run = sfm.Simulation(sfm.Scene(sfm.Crowd((0, 0))), model).run(2)
    walk = theory.free_walk(run.time)
    assert run.position[:, 0] == pytest.approx(walk.distance, abs=2e-3)
    assert run.velocity[:, 0] == pytest.approx(walk.speed, abs=1e-3)


@pytest.mark.parametrize("explicit", [False, True])
@pytest.mark.parametrize(("tau", "k"), [(0.5, 0), (0.5, 0.3), (0.5, 1), (0.5, 33), (0.05, 33), (2, 1500)])
def test_errors_grow_just_above_the_stable_step_and_not_just_below(tau, k, explicit):
    def growth(dt):
        velocity = np.array([-k * dt, 1 - dt / tau])
        position = np.array([1, 0]) + dt * (np.array([0, 1]) if explicit else velocity)
        return np.abs(np.linalg.eigvals([position, velocity])).max()

    limit = theory.stable_step(tau, k, explicit=explicit)
    assert growth(0.999 * limit) <= 1 + 1e-12 < growth(1.001 * limit)


@pytest.mark.parametrize("explicit", [False, True])
@pytest.mark.parametrize(("share", "grows"), [(0.95, False), (1.05, True)])
def test_the_engine_loses_stability_at_the_stable_step(share, grows, explicit):
    def spring(state):
        return -6 * state.crowd.position

    dt = share * theory.stable_step(0.5, 6, explicit=explicit)
    scene = sfm.Scene(sfm.Crowd((1e-12, 0), desired_speed=0))
    run = sfm.Simulation(scene, sfm.Model([sfm.forces.Driving(), spring]), dt, explicit=explicit).run(
        100 * dt
    )
    assert (np.abs(run.position[-10:]).max() > 1e-12) == grows


def test_overshoot_for_the_usual_walker():
    assert theory.overshoot() == pytest.approx((0.3466, 0.2056), abs=5e-5)
    assert theory.overshoot(arrival_speed=0) == (0, 0)


def test_overshoot_and_later_swings_match_an_ode_solver():
    v0, tau, start, speed, turns = 1.1, 0.7, 0.0, 1.1, []

    def back(t, y):
        return y[0]

    back.terminal, back.direction = True, -1
    for _ in range(6):  # each swing is mirrored, so that it begins towards +x
        solved = solve_ivp(
            lambda t, y: [y[1], (-v0 - y[1]) / tau],
            (start, 99),
            [0, speed],
            events=[lambda t, y: y[1], back],
            **EXACT,
        )
        turns.append((solved.t_events[0][0], solved.y_events[0][0, 0]))
        assert theory.overshoot(v0, tau, speed) == pytest.approx((turns[-1][0] - start, turns[-1][1]))
        start, speed = solved.t[-1], -solved.y[1, -1]
    assert np.column_stack(theory.swings(6, v0, tau)) == pytest.approx(np.array(turns), rel=1e-7)


def test_swings_shrink_as_one_over_n_squared_and_never_end():
    """For slow passages 1/u grows by 2/(3 v₀) a swing, a swing lasts 2 τ u/v₀ and reaches τ u²/(2 v₀)."""
    time, distance = theory.swings(4000, 1.0, 1.0)
    assert (np.diff(distance) < 0).all()
    assert distance[-1] * 4000**2 == pytest.approx(9 / 8, rel=0.01)
    assert time[3999] - time[399] == pytest.approx(3 * np.log(10), rel=0.01)
    assert len(theory.swings(0).time) == 0


@pytest.mark.parametrize(("v0", "tau"), [(1.34, 0.5), (2.0, 1.0)])
def test_the_engine_turns_within_one_per_cent_at_a_step_of_1_ms(v0, tau):
    scene = sfm.scenes.destination(distance=0.1, desired_speed=v0)
    sim = sfm.Simulation(scene, sfm.Model([sfm.forces.Driving(tau)]), dt=0.001)
    run = sim.run(0.1 / v0 + tau, every=0.001)
    x = run.position[:, 0]
    assert (run.time[x.argmax()] - 0.1 / v0, x.max()) == pytest.approx(theory.overshoot(v0, tau), rel=0.01)


def test_at_the_resting_distance_the_forces_cancel():
    gap = theory.resting_distance(strength=1500, falloff=0.3, desired_speed=1.1, relaxation_time=0.4, mass=80)
    model = sfm.models.helbing_2000(strength=1500, falloff=0.3, relaxation_time=0.4)
    sim = sfm.Simulation(sfm.scenes.approach(distance=gap + 0.5, desired_speed=1.1), model)
    sim.crowd.velocity = 0
    assert sim.accelerations()["people"][0] == pytest.approx([-1.1 / 0.4, 0])


CASES = [(0.0, False), (0.0, True), (0.5, False), (0.5, True)]


@pytest.mark.parametrize(("look_ahead", "both_walk"), CASES)
def test_the_number_is_the_condition_as_written_out(look_ahead, both_walk):
    v0, tau, B = 1.2, np.array([0.1, 0.7]), 0.4
    if both_walk:
        expected = 8 * v0 * tau / B / (1 + v0 * look_ahead / B) ** 2
    else:
        expected = 4 * v0 * tau / B / (1 + v0 * look_ahead / (2 * B)) ** 2
    found = theory.oscillation(
        falloff=B, desired_speed=v0, relaxation_time=tau, look_ahead=look_ahead, both_walk=both_walk
    )
    assert found.number == pytest.approx(expected)
    assert (np.isinf(found.period) == (expected <= 1)).all()


def gaps(run, pairs):
    x = run.position[:, 0].reshape(-1, pairs, 2)
    return x[..., 1] - x[..., 0] - 0.5


@pytest.mark.parametrize(("look_ahead", "both_walk"), CASES)
def test_simulated_walkers_overshoot_only_where_the_number_is_above_one(look_ahead, both_walk):
    B, numbers = 0.8, np.array([0.6, 0.9, 1.2, 2])
    settings = {"falloff": B, "look_ahead": look_ahead}
    tau = numbers / theory.oscillation(**settings, relaxation_time=1, both_walk=both_walk).number
    model = sfm.models.elliptical_2(**settings, strength=8000, relaxation_time=tau.repeat(2))
    scene = sfm.scenes.approach(distance=8, both_walk=both_walk, pairs=4)
    gap = gaps(sfm.Simulation(scene, model.without("wall", "contact", "friction"), 0.004).run(12), 4)
    rest = theory.resting_distance(strength=8000, falloff=B, relaxation_time=tau, mass=80)
    assert gap[-1] == pytest.approx(rest, abs=1e-3)
    assert list(gap.min(axis=0) < rest - 1e-9) == [False, False, True, True]


@pytest.mark.parametrize(("look_ahead", "both_walk"), [(0, False), (0, True), (0.1, False), (0.1, True)])
def test_small_swings_have_the_period_and_the_damping_of_the_linear_theory(look_ahead, both_walk):
    rest = theory.resting_distance(strength=2000, falloff=0.2, mass=80)
    model = sfm.models.elliptical_2(falloff=0.2, look_ahead=look_ahead).without("wall", "contact", "friction")
    sim = sfm.Simulation(sfm.scenes.approach(distance=rest + 0.501, both_walk=both_walk), model, 0.002)
    sim.crowd.velocity = 0
    expected = theory.oscillation(falloff=0.2, look_ahead=look_ahead, both_walk=both_walk)
    run = sim.run(0.75 * expected.period, every=0.002)
    off = gaps(run, 1)[:, 0] - rest
    half_period = run.times[off.argmin()]
    assert 2 * half_period == pytest.approx(expected.period, rel=0.01)
    assert 2 * np.log(-off[0] / off.min()) / half_period == pytest.approx(expected.damping, rel=0.02)


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: theory.free_walk(-1), "time"),
        (lambda: theory.stable_step(0), "relaxation_time"),
        (lambda: theory.stable_step(0.5, -1), "stiffness"),
        (lambda: theory.overshoot(0), "desired_speed"),
        (lambda: theory.swings(2.5), "count"),
        (lambda: theory.swings(1e9), "count"),
        (lambda: theory.resting_distance(strength=0, falloff=1), "strength"),
        (lambda: theory.oscillation(falloff=[1, np.nan]), "falloff"),
    ],
)
def test_bad_values_are_named(call, named):
    with pytest.raises(ValueError, match=named):
        call()
