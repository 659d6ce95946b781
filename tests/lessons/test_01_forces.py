import numpy as np
import pytest
from matplotlib.collections import QuadMesh
from notebooks import cell_with, run, solved, with_slip

import sfm_teach as sfm
from sfm_teach.exercises import check

FUNCTION = {"1.2": "wall", "1.3": "people", "1.4": "step"}
IN_PLACE = "position[:, 0], position[:, 1] = 0, push\n    return position"


@pytest.mark.parametrize(
    ("number", "right", "slip", "hint"),
    [
        ("1.2", "push = U0", "push = -U0", "minus the gradient"),
        ("1.2", "U0 / R *", "U0 *", "potential, not its slope"),
        ("1.2", "[0 * push, push]", "[push, 0 * push]", "along the wall"),
        ("1.2", "np.column_stack([0 * push, push])", "push", "A force is a vector"),
        ("1.2", "exp(-position", "exp(position", "grows with distance"),
        (
            "1.2",
            "U0 / R * np.exp(-position[:, 1] / R)",
            "50 * np.exp(-position[:, 1] / 0.2)",
            "default values",
        ),
        ("1.3", "position[me] - position[other]", "position[other] - position[me]", "attract"),
        ("1.3", "other != me", "True", "Nobody pushes themselves"),
        ("1.3", "offset / d", "offset", "unit vector"),
        ("1.3", "total[me] +=", "total[me] =", "last neighbour"),
        ("1.2", "push = U0", "push = 10", "argument U0"),
        ("1.2", "    push = U0", "    R = 0.2\n    push = U0", "argument R"),
        ("1.2", "return np.column_stack([0 * push, push])", IN_PLACE, "changes its input `position`"),
        ("1.2", "push = U0", "push = 1.005 * U0", "expected:"),
        ("1.3", "+= V0", "+= 2.1", "argument V0"),
        ("1.3", "    total = np", "    sigma = 0.3\n    total = np", "argument sigma"),
        ("1.3", "other != me", "0 < np.linalg.norm(position[me] - position[other]) < 2", "expected:"),
        ("1.4", "velocity) / tau", "velocity) / 0.5", "argument tau"),
        ("1.4", "velocity) / tau", "velocity)", "Divide the driving force"),
        ("1.4", "* dt", "* 0.1", "expected:"),
        ("1.4", "velocity = velocity + acc", "velocity += acc", "changes its input `velocity`"),
        ("1.4", " + wall(position)", "", "wall is missing"),
        ("1.4", "(desired - velocity)", "desired", "never stops"),
        ("1.4", "acceleration * dt", "acceleration", "times dt"),
        (
            "1.4",
            "position + velocity * dt,",
            "position + (velocity - acceleration * dt) * dt,",
            "old velocity",
        ),
        (
            "1.4",
            "position + velocity * dt, velocity",
            "velocity, position + velocity * dt",
            "wrong way round",
        ),
    ],
)
def test_usual_slips_get_their_own_hint(number, right, slip, hint):
    assert hint in check(number, with_slip("01", right, slip)[FUNCTION[number]]).message


@pytest.mark.parametrize(
    ("right", "variant"),
    [
        ("offset / d", "offset / (d + 1e-6)"),
        ("return total", "return total.tolist()"),
        ("np.column_stack([0 * push, push])", "[(0, each) for each in push]"),
        (
            "return position + velocity * dt, velocity",
            "return np.array([position + velocity * dt, velocity])",
        ),
    ],
)
def test_other_right_answers_pass(right, variant):
    student = with_slip("01", right, variant)
    assert all(check(number, student[name]) for number, name in FUNCTION.items())


@pytest.mark.parametrize(("letter", "hint"), [("a", "Who sees whom"), ("C", "looking"), ("yes", "one of")])
def test_wrong_predictions(letter, hint):
    assert hint in check("1.1", letter).message


def test_the_students_model_equals_the_engine_within_a_millimetre():
    namespace = solved("01")
    run(cell_with("01", "largest difference"), namespace)
    assert namespace["difference"] < 1e-3


def test_the_walker_follows_the_closed_form_and_then_bounces():
    namespace = solved("01")
    run(cell_with("01", "by hand, with no wall"), namespace)
    walk = namespace["run"]
    assert -walk.at(0.5).velocity[0, 1] == pytest.approx(1.34 * (1 - 1 / 2.71828), rel=0.01)
    assert walk.velocity[:, 1].max() > 0.2


def shades(text):
    """Each panel of the field plot in that cell, from 0 for white to 1 for the darkest colour."""
    namespace = solved("01")
    run(cell_with("01", text), namespace)
    meshes = [next(c for c in ax.collections if isinstance(c, QuadMesh)) for ax in namespace["axes"]]
    return [np.clip(mesh.norm(mesh.get_array()), 0, 1) for mesh in meshes]


def test_no_panel_of_the_driving_force_is_one_colour():
    assert all(np.ptp(panel) > 0.9 for panel in shades("velocities = "))


def test_both_kinds_of_sight_look_much_darker_on_the_left():
    for panel in shades("sights = "):
        left, right = np.array_split(panel, 2, axis=1)
        assert left.mean() > 2 * right.mean()


def test_the_colours_fade_with_the_interest():
    early, late = shades("passer_by = ")
    np.testing.assert_allclose(late.max() / early.max(), np.exp(-20 / 20))


def test_the_top_of_a_colour_bar_is_positive():
    sim = sfm.Simulation(sfm.scenes.approach(), sfm.models.helbing_1995())
    with pytest.raises(ValueError, match="top"):
        sfm.plot.force_field(sim, top=0)


def test_the_formula_for_b_gives_the_engines_push():
    def potential(x, y):  # of someone at the origin who covers 1.34 m along x
        b = np.sqrt((np.hypot(x, y) + np.hypot(x - 1.34, y)) ** 2 - 1.34**2) / 2
        return 2.1 * np.exp(-b / 0.3)

    crowd = sfm.Crowd([(1.5, 0.4), (0, 0)], velocity=[(0, 0), (1.34, 0)])
    sim = sfm.Simulation(sfm.Scene(crowd), sfm.Model([sfm.forces.Elliptical(look_ahead=1)]))
    downhill = [(potential(1.5, 0.4) - potential(*(1.5, 0.4) + h)) / 1e-7 for h in 1e-7 * np.eye(2)]
    np.testing.assert_allclose(sim.accelerations()["people"][0], downhill, rtol=1e-4)
