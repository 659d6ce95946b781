"""What lesson 06 says, asserted on what its own cells compute."""

import numpy as np
import pytest
from notebooks import cell_with, run, solved, with_slip

import sfm_teach as sfm
from sfm_teach import measure
from sfm_teach.exercises import check
from sfm_teach.experiments._single_file import PEOPLE, error, ring_speeds

SEYFRIED = [0.899, 0.557, 0.345, 0.168]


@pytest.fixture(scope="module")
def lesson():
    names = solved("06") | {"gentle": sfm.models.capelle_2018(strength=2.1, reaction_time=1.5)}
    assert "gentle = sfm.models.capelle_2018(strength=2.1, reaction_time=1.5)" in cell_with("06", "gentle =")
    for text in ("flow from the time gaps", "flow is greatest", "sfm.Diagram(", "def ring("):
        run(cell_with("06", text), names)
    return names


def curve(lesson, reaction_time, column):
    return lesson["table"].groupby(["reaction_time", "people"])[column].mean()[reaction_time].to_numpy()


def rms(speeds):
    return np.sqrt(np.mean((speeds - SEYFRIED) ** 2))


def test_the_two_flows_agree(lesson):
    by_gaps = measure.flow(lesson["run"], lesson["line"])
    assert by_gaps == pytest.approx(lesson["density"] * lesson["speed"].mean, rel=0.15)


def test_people_go_forwards_and_the_jam_backwards(lesson):
    walk = lesson["run"]
    standing = walk.where(walk.velocity[:, 0] == 0).to_frame()
    assert walk.velocity[:, 0].min() == 0
    assert np.mean(walk.velocity[:, 0] > 0.8) > 0.1
    middle = np.exp(2j * np.pi * standing.x / 17.3).groupby(standing.time).mean()
    wave = np.polyfit(middle.index, np.unwrap(np.angle(middle)) * 17.3 / (2 * np.pi), 1)[0]
    assert wave == pytest.approx(-0.5 / 1.5, rel=0.25)  # the front recedes by one body each reaction time


def test_a_longer_reaction_time_lowers_a_falling_curve(lesson):
    curves = np.array([curve(lesson, reaction_time, "speed") for reaction_time in (0.5, 1.5, 3)])
    assert (np.diff(curves, axis=1) < 0).all()
    assert (np.diff(curves[:, 1:], axis=0) < 0).all()


def test_at_the_lowest_density_the_slowest_sets_the_pace(lesson):
    rows = lesson["table"].query("people == 13 and reaction_time == 1.5")
    scene, model = sfm.scenes.single_file(13), sfm.models.capelle_2018()
    slowest = [sfm.Simulation(scene, model, seed=int(seed)).crowd.desired_speed.min() for seed in rows.seed]
    assert np.corrcoef(slowest, rows.speed)[0, 1] > 0.9


def test_the_thesis_looks_right_in_abs_v_and_walks_backwards(lesson):
    size, signed = curve(lesson, 1.5, "speed"), curve(lesson, 1.5, "signed")
    assert rms(size) < 0.15
    assert rms(signed) > 0.25
    assert (signed[2:] < -0.03).all()


def test_the_check_makes_the_lessons_own_runs(lesson):
    row = lesson["table"].query("people == 24 and reaction_time == 3 and seed == 1").iloc[0]
    assert lesson["counts"].tolist() == PEOPLE
    assert ring_speeds(24, 1, 20, 40, reaction_time=3) == (row.speed, row.signed)
    assert error(np.add(SEYFRIED, [0.2, 0, 0, 0])) == pytest.approx(0.1, abs=0.001)


def test_the_steady_speed_is_the_engines_for_an_even_ring(lesson):
    crowd = sfm.Crowd(np.outer(np.arange(20), (0.865, 0)))
    model = sfm.models.capelle_2018(look_ahead=0)
    walk = sfm.Simulation(sfm.Scene(crowd, period=(17.3, None)), model).run(4).at(4)
    further = sum(1.34 - lesson["steady_speed"](n * 0.865, 21) for n in (2, 3, 4))  # left out in the lesson
    assert walk.velocity[:, 0] == pytest.approx(lesson["steady_speed"](0.865, 21) - further, abs=0.002)
    assert lesson["steady_speed"](0.7, 21) < 0 < lesson["steady_speed"](0.5, 2.1)


def test_the_solution_holds_for_seeds_that_the_check_does_not_use(lesson):
    table = sfm.sweep(lesson["ring"], {"people": lesson["counts"]} | lesson["values"], seeds=range(10, 14))
    mine = table.groupby("density").signed.mean()
    assert rms(mine.to_numpy()) < 0.15
    a, b = lesson["required_length"](mine.index[2:], mine.iloc[2:])
    assert a == pytest.approx(0.5, abs=0.1)
    assert 0 < b - lesson["values"]["reaction_time"] < 0.3


def test_the_other_way_to_mend_it():
    assert check("6.4", {"rear_weight": 1, "reaction_time": 0.7})


@pytest.mark.parametrize(
    ("values", "hint"),
    [
        ({}, "still walk backwards"),
        ({"strength": 2.1}, "too slow"),
        ({"strength": 7}, "Too fast when sparse"),
        ({"strenght": 2.1}, "Did you mean 'strength'"),
        ({"dt": 1e-4}, "Leave dt alone"),
        (2.1, "Give a dict"),
    ],
)
def test_values_that_do_not_fit(values, hint):
    verdict = check("6.4", values)
    assert not verdict
    assert hint in verdict.message


@pytest.mark.parametrize(
    ("number", "name", "right", "slip", "hint"),
    [
        ("6.1", "prediction", '"c"', '"a"', "packed oval"),
        ("6.2", "forward_speed", "velocity * direction", "abs(velocity * direction)", "absolute value"),
        ("6.2", "forward_speed", "np.sum(velocity * direction, axis=1)", "velocity[:, 0]", "+x"),
        (
            "6.2",
            "forward_speed",
            "np.sum(velocity * direction, axis=1)",
            "np.hypot(*velocity.T)",
            "|v| again",
        ),
        ("6.2", "forward_speed", "axis=1).mean()", "axis=1).sum()", "Divide"),
        ("6.3", "steady_speed", "(1 - c)", "1", "left out the person behind"),
        ("6.3", "steady_speed", "(1 - c)", "(1 + c)", "opposite signs"),
        ("6.3", "steady_speed", "V0 / sigma", "V0", "its slope"),
        ("6.3", "steady_speed", "v0 - tau *", "v0 -", "Where is τ"),
        ("6.5", "required_length", "time_gap, d0 =", "d0, time_gap =", "slope first"),
        ("6.5", "required_length", "1 / density", "density", "length per person"),
        ("6.5", "required_length", "speed, 1 / density", "1 / density, speed", "the speed is x"),
    ],
)
def test_a_usual_slip_gets_its_hint(number, name, right, slip, hint):
    verdict = check(number, with_slip("06", right, slip)[name])
    assert not verdict
    assert hint in verdict.message


def test_the_live_diagram_falls_and_lies_below_the_real_one_in_a_jam(lesson):
    real, speeds = lesson["real"], []
    for people in np.rint(17.3 * real.density[1:]).astype(int):
        ring = sfm.Simulation(sfm.scenes.single_file(people), lesson["gentle"]).run(60, every=0.5)
        speeds.append(sfm.measure.speed(ring.between(20, 60)).mean())
    assert (np.diff(speeds) < 0).all()
    assert (speeds < real.speed[1:]).all()


def test_no_social_force_at_all_fits_better_than_the_solution():
    none, weak = (check("6.4", {"strength": strength, "reaction_time": 0.7}) for strength in (0, 2.1))
    assert none
    assert float(none.message.split("off by ")[1][:5]) < float(weak.message.split("off by ")[1][:5])
