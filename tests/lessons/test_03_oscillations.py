import numpy as np
import pytest
from notebooks import cell_with, run, solved, with_slip

import sfm_teach as sfm
from sfm_teach.exercises import check

FUNCTION = {"3.2": "calm_falloff", "3.3": "desired_velocity", "3.4": "is_numerical"}
TEST = "turns(simulate(dt / 10)) < turns(simulate(dt)) / 2"


@pytest.mark.parametrize(
    ("number", "right", "slip", "hint"),
    [
        ("3.2", "8 * desired", "4 * desired", "someone who stands"),
        ("3.2", "8 * desired", "2 * desired", "stiffer"),
        ("3.2", "desired_speed * relaxation_time", "desired_speed / relaxation_time", "acceleration"),
        ("3.3", "clip(-x", "clip(x", "sign"),
        ("3.3", "-desired_speed, desired_speed", "-99, 99", "Limit it"),
        ("3.3", "(4 * relaxation_time)", "(2 * relaxation_time)", "overshoots"),
        ("3.3", "(4 * relaxation_time)", "(5 * relaxation_time)", "later than they could"),
        ("3.3", "-desired_speed, desired_speed", "-1.34, 1.34", "not here"),
        ("3.4", ") < turns", ") > turns", "wrong way round"),
        ("3.4", TEST, "turns(simulate(dt)) > 0", "blame the step"),
        ("3.4", TEST, "False", "blame the model"),
        ("3.4", TEST, "dt > 0.05", "Neither the size"),
        ("3.4", TEST, "simulate(dt) > 0", "not the arrays"),
    ],
)
def test_usual_slips_get_their_own_hint(number, right, slip, hint):
    verdict = check(number, with_slip("03", right, slip)[FUNCTION[number]])
    assert not verdict
    assert hint in verdict.message


def test_one_and_zero_will_do_for_true_and_false():
    assert check("3.4", with_slip("03", TEST, f"int({TEST})")["is_numerical"])


def test_halving_the_step_is_a_right_answer_too():
    assert check("3.4", with_slip("03", "dt / 10", "dt / 2")["is_numerical"])


@pytest.mark.parametrize(("letter", "hint"), [("a", "finite force"), ("c", "nears some value")])
def test_wrong_predictions(letter, hint):
    assert hint in check("3.1", letter).message


@pytest.fixture(scope="module")
def lesson():
    namespace = solved("03")
    for text in (
        "alone = ",
        "exact = ",
        "circular = ",
        "elliptical = ",
        "one_stands = ",
        "def draw_map",
        "damped_one = ",
    ):
        run(cell_with("03", text), namespace)
    return namespace


def test_the_turn_is_within_one_per_cent_of_the_closed_form(lesson):
    x = lesson["x"]
    assert x.max() == pytest.approx(1.34 * 0.5 * (1 - np.log(2)), rel=0.01)
    assert lesson["run"].time[x.argmax()] == pytest.approx(0.5 * np.log(2), rel=0.01)


@pytest.mark.parametrize(
    ("name", "walkers", "look_ahead"),
    [("one_stands", 1, 0), ("two_walk", 2, 0), ("damped_one", 1, 0.5), ("damped_two", 2, 0.5)],
)
def test_each_map_changes_at_its_boundary(lesson, name, walkers, look_ahead):
    tau, B, swings = lesson["tau"], lesson["B"], lesson[name] > 1e-9
    number = 4 * walkers * 1.34 * tau / B / (1 + walkers * 1.34 * look_ahead / (2 * B)) ** 2
    assert min(np.sum(number <= 1), np.sum(number > 1.2)) > 10
    assert not swings[number <= 1].any()
    assert swings[number > 1.2].all()


def gaps(lesson, model, both_walk, duration=8):
    walk = sfm.Simulation(sfm.scenes.approach(both_walk=both_walk), model).run(duration, every=model.dt)
    return np.diff(walk.position[:, 0].reshape(-1, 2))[:, 0]


def test_two_walkers_rock_faster_and_elliptical_ii_damps_them_at_the_same_gap(lesson):
    one, two = (gaps(lesson, lesson["circular"], both_walk) for both_walk in (False, True))
    damped = gaps(lesson, lesson["elliptical"], both_walk=True)
    assert lesson["turns"](two) > lesson["turns"](one) > 3
    assert damped[-1] == pytest.approx(two[-1], abs=1e-3)
    assert damped[-1] - damped.min() < (two[-1] - two.min()) / 5


def test_the_calm_preset_does_not_swing(lesson):
    calm = lesson["circular"].replace(relaxation_time=0.1, falloff=1.1)
    assert lesson["turns"](gaps(lesson, calm, both_walk=True)) == 0


def test_the_zigzag_vanishes_with_a_shorter_step_and_the_rocking_stays(lesson):
    def zigzags(dt):
        model = sfm.models.capelle_2018(relaxation_time=0.05)
        walk = sfm.Simulation(sfm.scenes.destination(3, 3), model, dt).run(2.5, every=dt)
        return lesson["turns"](walk.velocity[:, 1])

    assert zigzags(0.1) > 20
    assert zigzags(0.01) <= 1
    coarse, fine = (
        lesson["turns"](gaps(lesson, lesson["circular"].replace(dt=dt), False)) for dt in (0.1, 0.01)
    )
    assert abs(coarse - fine) <= 1 < fine
