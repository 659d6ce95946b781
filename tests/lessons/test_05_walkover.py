import numpy as np
import pytest
from notebooks import cell_with, run, solved, with_slip

import sfm_teach as sfm
from sfm_teach.exercises import check

FUNCTION = {"5.2": "people_needed", "5.3": "must_stop", "5.4": "slide"}


@pytest.mark.parametrize(
    ("number", "right", "slip", "hint"),
    [
        ("5.2", "each) + 1", "each)", "one more"),
        ("5.2", "strength / falloff,", "strength,", "slope"),
        ("5.2", "desired_speed / relaxation_time", "desired_speed * relaxation_time", "v₀/τ"),
        ("5.3", " and velocity @ to_other > 0", "", "never part"),
        ("5.3", "np.linalg.norm(to_other) < diameter and ", "", "far off"),
        ("5.3", "other > 0", "other < 0", "check the sign"),
        ("5.3", "other > 0", "other >= 0", "slides past"),
        ("5.3", "< diameter", "< diameter / 2", "two radii"),
        ("5.4", "max(velocity @ towards, 0)", "(velocity @ towards)", "stick together"),
        ("5.4", "velocity - max", "velocity + max", "Subtract it."),
        ("5.4", "- max(", "- 2 * max(", "bounce"),
        ("5.4", "max(velocity", "min(velocity", "leads away"),
    ],
)
def test_usual_slips_get_their_own_hint(number, right, slip, hint):
    assert hint in check(number, with_slip("05", right, slip)[FUNCTION[number]]).message


@pytest.mark.parametrize(
    ("number", "answer"),
    [
        ("5.2", lambda V0, sigma, v0, tau: next(n for n in range(999) if n * v0 / tau > V0 / sigma)),
        ("5.3", lambda other, v, diameter: int(other @ other <= diameter**2 and np.dot(v, other) > 1e-9)),
        ("5.4", lambda v, n: list(v if v @ n < 0 else (v @ (-n[1], n[0])) * np.array([-n[1], n[0]]))),
    ],
)
def test_other_right_answers_pass(number, answer):
    assert check(number, answer)


@pytest.mark.parametrize(
    ("number", "right", "slip"),
    [
        ("5.2", "strength / falloff", "21 / falloff"),
        ("5.2", "strength / falloff", "strength / 0.3"),
        ("5.2", "desired_speed / relaxation_time", "1.34 / relaxation_time"),
        ("5.2", "desired_speed / relaxation_time", "desired_speed / 0.5"),
        ("5.3", "< diameter", "< 0.5"),
        ("5.3", "< diameter", "< 0.98 * diameter"),
        ("5.3", "< diameter", "< 1.02 * diameter"),
        ("5.3", "np.linalg.norm(to_other)", "abs(to_other).max()"),
        ("5.3", "other > 0", "other > 0.01"),
        ("5.3", "velocity @ to_other > 0", "(velocity * to_other > 0).any()"),
        ("5.4", "- max(", "- 0.99 * max("),
        ("5.4", "0) * towards", "0) * np.array([1, 0])"),
    ],
)
def test_near_misses_and_ignored_arguments_are_shown_an_example(number, right, slip):
    verdict = check(number, with_slip("05", right, slip)[FUNCTION[number]])
    assert not verdict
    assert "your result:" in verdict.message
    assert "expected:" in verdict.message


def test_sliding_must_leave_its_input_alone():
    def slide(velocity, towards):
        velocity -= max(velocity @ towards, 0) * towards
        return velocity

    assert "changes its input `velocity`" in check("5.4", slide).message


@pytest.mark.parametrize(("letter", "hint"), [("a", "where are they now"), ("b", "more room")])
def test_wrong_predictions(letter, hint):
    assert hint in check("5.1", letter).message


@pytest.fixture(scope="module")
def lesson():
    namespace = solved("05")
    for text in ("points = ", "line = ", "crush = ", "remedies = ", "fixed = "):
        run(cell_with("05", text), namespace)
    return namespace


def test_the_walker_goes_over_only_when_pushed_and_unprotected(lesson):
    def furthest(pushers, **changes):
        walk = sfm.Simulation(sfm.scenes.pushed_over(pushers), lesson["points"].replace(**changes)).run(4)
        return walk.position[walk.id == 0, 0].max()

    assert furthest(2) > 1
    assert furthest(0) < -0.25
    assert furthest(2, walkover_prevention=True) < -0.45
    assert furthest(2, strength=4) < 0 < furthest(5, strength=4)


def test_the_stop_travels_backwards_along_the_chain(lesson):
    run(cell_with("05", "chain = "), lesson)
    chain = lesson["chain"]
    last, middle, leader = (chain.time[(chain.id == n) & (chain.velocity[:, 0] == 0)] for n in range(3))
    assert 0 < middle[0] < last[0]
    assert not len(leader)
    assert sfm.measure.walkovers(lesson["chain"]).sum() == 0


def test_what_each_remedy_fixes(lesson):
    mean = lesson["fixed"].xs("mean", axis=1, level=1)
    walkovers, crossings, top = mean["walkovers"], mean["wall crossings"], mean["top speed (m/s)"]
    assert top["speed limit"] < 0.7 * top["none"]
    assert walkovers["none"] + walkovers["speed limit"] >= 1
    assert min(crossings["none"], crossings["speed limit"]) >= 10
    assert crossings["ghost prevention"] == 0
    assert walkovers["ghost prevention"] > 5 * walkovers["speed limit"]
    for remedy in ("walkover prevention", "the same, and waiting", "all rules", "core"):
        assert walkovers[remedy] == 0
        assert crossings[remedy] < crossings["speed limit"] / 3
    assert crossings["all rules"] == crossings["core"] == 0


def test_what_each_remedy_costs(lesson):
    for text in ("costs = ", "ring = "):
        run(cell_with("05", text), lesson)
    speed = lesson["costs"]["speed (m/s)", "mean"]
    assert speed["speed limit"] == pytest.approx(speed["none"], rel=0.1)
    assert speed["ghost prevention"] == pytest.approx(speed["none"], rel=0.1)
    assert speed["walkover prevention"] < 0.2
    assert 0 < speed["speed limit"] - speed["core"] < lesson["costs"]["speed (m/s)", "std"]["core"]
    assert speed["core"] > 0.6
    assert lesson["costs"]["walkovers", "mean"]["core"] == 0
    assert (np.diff(lesson["ring"].groupby("reaction_time")["value"].mean()) < -0.1).all()


def test_neither_core_nor_rules_hold_at_the_step_of_the_thesis(lesson, capsys):
    run(cell_with("05", "coarse = "), lesson)
    assert "too long for the core force" in capsys.readouterr().out
    assert sum(sfm.measure.walkovers(walk).sum() for walk in lesson["coarse"]) >= 3


def test_sliding_ends_the_deadlock_and_brings_back_few_walkovers(lesson):
    shown = []
    lesson["display"] = shown.append
    run(cell_with("05", "def sliding"), lesson)
    stops, slides = (sim.run(20, progress=False).between(12, 20) for sim in shown[0].source.values())
    assert sfm.measure.signed_speed(stops).mean() < 0.2
    assert sfm.measure.signed_speed(slides).mean() > 0.7
    assert sfm.measure.walkovers(slides).sum() <= 1
