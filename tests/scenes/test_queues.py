"""A simulated queue at a red light, against the closed form that it was calibrated with."""

import numpy as np
import pytest

import sfm_teach as sfm
from sfm_teach.experiments._queueing import measure_queue, refine_calibration
from sfm_teach.experiments._stored import compute, stored

QUEUE = sfm.scenes.red_light(people=60, red=25)


@pytest.mark.parametrize(("tau", "rear"), [(0.4, 0.1), (0.2, 0.1), (0.15, 0.1), (0.4, 0.3)])
def test_the_same_alpha_gives_two_per_metre_and_0_8_per_second(tau, rear):
    strength = 2.7532 * 1.25 / ((1 - rear) * tau)
    model = sfm.models.kretz_2018(relaxation_time=tau, rear_weight=rear, strength=strength, falloff=0.4937)
    run = sfm.Simulation(QUEUE, model).run(70, every=0.5)
    standing = np.sort(run.at(25).position[:, 0])[::-1]
    crossings = sfm.measure.crossings(run, [(0, -1), (0, 1)])
    assert 20 / (standing[2] - standing[22]) == pytest.approx(2.0, rel=0.03)
    assert 20 / (crossings[32] - crossings[12]) == pytest.approx(0.8, rel=0.03)
    assert crossings[0] > 25


def test_measure_queue_finds_another_calibration_too():
    model = sfm.models.kretz_2018(**sfm.theory.calibrate(1.0, 0.5, 1.6).parameters(), dt=0.05)
    found = measure_queue(sfm.scenes.red_light(people=60, red=45, desired_speed=1.0), model)
    assert (found.max_density, found.capacity) == pytest.approx((1.6, 0.5), rel=0.02)
    assert found.sway < 1e-3


def test_a_red_that_is_too_short_is_pointed_out():
    with pytest.warns(UserWarning, match="Make `red` longer"):
        measure_queue(sfm.scenes.red_light(people=30, red=3), sfm.models.kretz_2018(dt=0.05))


def test_the_loop_mends_what_the_theory_leaves_out():
    model = sfm.models.kretz_2018(neighbours=4, dt=0.05)
    rounds = refine_calibration(QUEUE, model, capacity=0.8, max_density=2.0)
    first, last = rounds.iloc[0], rounds.iloc[-1]
    assert (first.alpha, first.falloff) == pytest.approx((2.7532, 0.4937), abs=1e-4)
    assert rounds.matches.tolist() == [False] * (len(rounds) - 1) + [True]
    # At rest with two neighbours a side, the drive balances α·(exp(−d/B) + exp(−2d/B)).
    assert last.alpha * (np.exp(-0.5 / last.falloff) + np.exp(-1 / last.falloff)) == pytest.approx(
        1, abs=0.02
    )
    assert last.capacity == pytest.approx(0.8, rel=0.02)


def test_a_loop_that_runs_out_of_rounds_says_so():
    with pytest.warns(UserWarning, match="Round 1 is still 20% off"):
        rounds = refine_calibration(QUEUE, sfm.models.kretz_2018(neighbours=4, dt=0.05), 0.8, 2.0, rounds=1)
    assert not rounds.matches.any()


def test_the_light_holds_people_of_a_model_that_has_no_force_for_it():
    sim = sfm.Simulation(sfm.scenes.red_light(people=5, red=10), sfm.models.helbing_2000(), dt=0.01)
    assert sim.run(10).position[:, 0].max() < 1.5
    sim.run(20)
    assert len(sim.crowd) == 0


def test_the_light_can_be_moved():
    sim = sfm.Simulation(sfm.scenes.red_light(people=3, red=20), sfm.models.kretz_2018(dt=0.05))
    sim.scene.marks["light"] = np.array([(5.0, 1.0)])
    sim.run(12)
    assert 4.7 < sim.crowd.position[0, 0] < 5


@pytest.mark.parametrize("scene", [sfm.scenes.red_light, sfm.scenes.red_light_strip])
@pytest.mark.parametrize("people", [0, 1, 3])
def test_tiny_queues_run(scene, people):
    sim = sfm.Simulation(scene(people=people), sfm.models.kretz_2018(neighbours=6))
    sim.run(0.2)
    assert len(sim.crowd) == people


def test_a_stored_strip_can_be_computed_again():
    rows = stored("strips").query("purpose == 'table 3' and falloff == 0.1")
    names = ["surface_strength", "falloff", "relaxation_time", "rear_weight", "people", "red", "dt"]
    again = compute("strips", {name: rows[name].iloc[0].item() for name in names} | {"seed": 0})
    assert again["max_density"] == pytest.approx(rows.max_density.mean(), rel=0.05)
    assert again["capacity"] == pytest.approx(rows.capacity.mean(), rel=0.05)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda m: measure_queue(sfm.scenes.single_file(30), m), "needs sfm.scenes.red_light"),
        (lambda m: measure_queue(sfm.scenes.red_light(people=5), m), "at least 30"),
        (lambda m: measure_queue(sfm.scenes.red_light(30, 0, 3, 0), m.replace(dt=0.1)), "Nobody has crossed"),
        (lambda m: refine_calibration(QUEUE, sfm.models.helbing_2000(), 0.8, 2), "kretz_2018"),
        (lambda m: refine_calibration(QUEUE, m, 8, 2), "between 0 and 1"),
        (lambda m: refine_calibration(QUEUE, m, 0.8, 2, rounds=1.5), "whole number"),
        (lambda m: refine_calibration(QUEUE, m.replace(rear_weight=1), 0.8, 2), "below 1"),
    ],
)
def test_bad_input(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt(sfm.models.kretz_2018())
