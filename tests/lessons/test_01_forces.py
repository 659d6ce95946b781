import pytest
from notebooks import cell_with, run, solved, with_slip

from sfm_teach.exercises import check

FUNCTION = {"1.2": "wall", "1.3": "people", "1.4": "step"}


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
