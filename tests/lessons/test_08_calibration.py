"""What lesson 08 says, asserted on what its own cells compute."""

import numpy as np
import pytest
import shapely
from notebooks import cell_with, run, solved, with_slip

import sfm_teach as sfm
from sfm_teach.exercises import check


@pytest.fixture(scope="module")
def lesson():
    names = solved("08")
    for text in ("queue = sfm", "fit = sfm"):
        run(cell_with("08", text), names)
    with pytest.warns(sfm.theory.OscillationWarning):
        run(cell_with("08", "sluggish = queue"), names)
    run(cell_with("08", "street = sfm"), names)
    return names


def test_the_traces_show_the_density_and_the_capacity(lesson):
    walk = lesson["run"]
    assert lesson["density"](walk.at(24)) == pytest.approx(2.0)
    assert [lesson["flow"](walk.at(time)) for time in (24, 45, 45.6)] == pytest.approx(
        [0, 0.8, 0.8], abs=0.03
    )


def test_sluggish_people_swing_back_at_the_tail_of_the_queue(lesson):
    walk = lesson["run"].between(10, 24)
    assert walk.velocity[:, 0].min() < -0.1


def test_neither_curve_is_best_at_everything(lesson):
    error, queue, fit = lesson["error"], lesson["queue"], lesson["fit"]
    assert (error(queue), error(fit)) == pytest.approx((0.115, 0.036), abs=0.002)
    assert fit.capacity < 0.9 * 0.8


def test_all_four_sets_make_the_same_queue(lesson):
    run(cell_with("08", "def at_the_light("), lesson)
    assert lesson["table"].max_density.tolist() == pytest.approx([2.0] * 4, rel=0.03)
    assert lesson["table"].capacity.tolist() == pytest.approx([0.8] * 4, rel=0.03)


def test_the_pavement_is_far_too_loose_until_the_falloff_is_halved(lesson):
    run(cell_with("08", "pavement = sfm"), lesson)
    sim, front = lesson["pavement"], lesson["front"]
    assert sfm.measure.density(sim.run(14, every=14).at(14), front).item() < 2
    sim.set(falloff=0.5)
    assert sfm.measure.density(sim.run(14, every=14).at(28), front).item() > 2.5
    assert len(sim.crowd) / shapely.Polygon(front).area > 5.4, "The trace could never show the aim."


def test_what_survives_in_the_plane(lesson):
    run(cell_with("08", "strips = sfm"), lesson)
    second, third = lesson["mean"].loc["one α"], lesson["mean"].loc["the search"]
    assert second.max_density.tolist() == pytest.approx([5.4 / 4] * 3, rel=0.12)
    assert second.capacity.tolist() == pytest.approx([1.25 / 3] * 3, rel=0.1)
    assert np.ptp(second.max_density) < 0.1
    assert (third.loc[1:].capacity > 1.5 * third.loc[1:].paper_capacity).all()


@pytest.mark.parametrize(
    ("number", "name", "right", "slip", "hint"),
    [
        ("8.1", "prediction", '"c"', '"a"', "steady rate"),
        ("8.1", "prediction", '"c"', '"b"', "so is their driving"),
        ("8.2", "capacity", "np.max(rho * speed)", "np.max(speed)", "greatest speed"),
        ("8.2", "capacity", "np.max(rho * speed)", "rho[np.argmax(rho * speed)]", "density at which"),
        ("8.2", "capacity", "speed = v0 * ", "speed = ", "v₀ is missing"),
        ("8.3", "from_the_street", "people - 1", "people", "N − 1 gaps"),
        ("8.3", "from_the_street", "(1 - 0.2) * ", "", "larger by 1 / (1 − c)"),
        ("8.3", "from_the_street", "(1 - 0.2)", "0.9", "Here c is 0.2"),
        ("8.3", "from_the_street", " * v0 / ((1 - 0.2) * 0.1)", "", "That is α"),
        ("8.4", "newtons", "mass * A_c", "A_c", "needs the mass"),
        ("8.4", "newtons", "-2 * radius", "-radius", "two radii"),
        ("8.4", "newtons", "-2 * radius", "2 * radius", "sign"),
    ],
)
def test_a_usual_slip_gets_its_hint(number, name, right, slip, hint):
    verdict = check(number, with_slip("08", right, slip)[name])
    assert not verdict
    assert hint in verdict.message
