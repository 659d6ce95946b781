import pytest
from notebooks import cell_with, run, solved, with_slip

import sfm_teach as sfm
from sfm_teach.exercises import check

FUNCTION = {"13.2": "friendship", "13.3": "lead", "13.4": "hall"}


@pytest.mark.parametrize(
    ("number", "right", "slip", "hint"),
    [
        ("13.2", "position[friend], position", "position, position[friend]", "repel"),
        (
            "13.2",
            "state.scene.space.displacement(position[friend], ",
            "(position[friend] - ",
            "long way round",
        ),
        ("13.2", "return pull * ", "return ", "Multiply by `pull`"),
        ("13.3", "2 * pull", "pull", "acts on both"),
        ("13.3", "pull * tau", "pull / tau", "where τ goes"),
        ("13.4", ".difference(", ".intersection(", "pillar alone"),
        ("13.4", ".difference(", ".union(", "one hole"),
        ("13.4", "buffer(radius)", "buffer(2 * radius)", "takes the radius"),
        ("13.4", "box(0, 0, length, width)", "box(0, length, 1, width)", "x0, y0, x1, y1"),
    ],
)
def test_usual_slips_get_their_own_hint(number, right, slip, hint):
    assert hint in check(number, with_slip("13", right, slip)[FUNCTION[number]]).message


@pytest.fixture
def lesson():
    namespace = solved("13")
    namespace["model"] = sfm.models.capelle_2018().adding(namespace["keep_right"])
    return namespace


def test_the_sidestep_meets_its_closed_form_when_small_and_falls_short_when_large(lesson):
    run(cell_with("13", "def sidestep"), lesson)
    assert lesson["sidestep"](0.1) == pytest.approx(0.1 * 1.5 * 0.5 / 2.68, rel=0.02)
    assert lesson["sidestep"](4) < 0.9 * 4 * 1.5 * 0.5 / 2.68


def test_either_habit_gives_two_lanes_and_a_faster_crowd(lesson):
    run(cell_with("13", "def experiment"), lesson)
    mean = lesson["table"].groupby("politeness")[["speed", "lanes"]].mean()
    assert mean.lanes[[-1, 1]].tolist() == pytest.approx([2, 2], abs=0.3)
    assert mean.lanes[0] > 2.5
    assert mean.speed[[-1, 1]].min() > mean.speed[0]
    assert mean.speed[-1] == pytest.approx(mean.speed[1], rel=0.05)


def test_everyone_gets_through_the_underpass(lesson):
    sim = run(cell_with("13", "def underpass"), lesson).source
    sim.run(90)
    assert len(sim.crowd) == 0


def test_the_tourists_of_the_first_project_step_to_their_left():
    names = solved("13")
    sim = run(cell_with("13", ".adding(keep_right)"), names).source
    locals_only = sim.accelerations()["keep_right"]
    sim.set(politeness=[-0.5] * 5 + [0.5] * 67)
    mixed = sim.accelerations()["keep_right"]
    assert abs(locals_only[:5]).max() > 0.1
    assert mixed[:5] == pytest.approx(-locals_only[:5])
    assert mixed[5:] == pytest.approx(locals_only[5:])
