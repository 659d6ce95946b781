import numpy as np
import pytest
from notebooks import cell_with, run, solved, with_slip

import sfm_teach as sfm
from sfm_teach.exercises import check

FUNCTION = {"4.2": "strength_for", "4.3": "standstill", "4.4": "nearest"}


@pytest.mark.parametrize(
    ("number", "right", "slip", "hint"),
    [
        ("4.2", "* falloff * np.exp", "* np.exp", "potential, not a push"),
        ("4.2", "* falloff * np.exp", "/ falloff * np.exp", "other side"),
        ("4.2", "exp(distance", "exp(-distance", "exponent's sign"),
        ("4.2", "1.34 / 0.5", "1.34 * 0.5", "v₀/τ"),
        ("4.3", "(1 - rear_weight)", "1", "left out the person behind"),
        ("4.3", "(1 - rear_weight)", "(1 + rear_weight)", "opposite signs"),
        ("4.3", "net_push * 0.5", "net_push", "where τ goes"),
        ("4.3", "21 / 0.3", "21", "slope"),
        ("4.4", "np.fill_diagonal(distance, np.inf)", "pass", "nearest to themselves"),
        ("4.4", "length - apart[..., 0]", "np.inf", "no ends"),
        (
            "4.4",
            "along, apart[..., 1])",
            "along, np.minimum(apart, length - apart)[..., 1])",
            "Only the ends",
        ),
        ("4.4", "distance.min(", "distance.argmin(", "who is nearest"),
    ],
)
def test_usual_slips_get_their_own_hint(number, right, slip, hint):
    assert hint in check(number, with_slip("04", right, slip)[FUNCTION[number]]).message


def test_a_search_to_a_millimetre_is_right():
    assert check("4.3", with_slip("04", "return 0.3 *", "return 0.001 + 0.3 *")["standstill"])


@pytest.mark.parametrize(("letter", "hint"), [("a", "how fast"), ("b", "returned in full")])
def test_wrong_predictions(letter, hint):
    assert hint in check("4.1", letter).message


@pytest.fixture(scope="module")
def lesson():
    namespace = solved("04")
    run(cell_with("04", "def capelle"), namespace)
    return namespace


def test_both_panels_start_with_people_in_the_same_places_and_only_equal_speeds_even_out(lesson):
    equal, mixed = run(cell_with("04", "def one_way"), lesson).source.values()
    assert np.array_equal(equal.crowd.position, mixed.crowd.position)

    def bunching(sim):
        late = sim.run(60, every=2, progress=False).between(30, 60)
        return np.var([np.histogram(late.at(t).position[:, 0], 6, (0, 30))[0] for t in late.times])

    assert bunching(mixed) > 3 * bunching(equal)


def test_the_speed_limit_and_unequal_pushes_share_the_blame(lesson):
    run(cell_with("04", "shares = "), lesson)
    equal, mixed = (lesson["shares"]["mean"][spread] for spread in (0, 1))
    assert mixed["as it is"] < equal["as it is"] - 0.15
    assert mixed["and equal pushes"] == pytest.approx(1, abs=1e-3)
    assert (1 - mixed["no speed limit"]) / (1 - mixed["as it is"]) == pytest.approx(0.5, abs=0.2)


def test_only_a_sluggish_walker_goes_round_the_goal(lesson):
    quick, slow = run(cell_with("04", "goal = "), lesson).source.values()
    assert quick.run(15).position[:, 0].max() < 0.25
    path = slow.run(25).position
    assert np.ptp(np.unwrap(np.arctan2(path[:, 1], path[:, 0]))) > 2 * np.pi


@pytest.mark.parametrize(("name", "values"), [("strength", [2.1, 21, 210]), ("falloff", [0.15, 0.3, 0.6])])
def test_more_strength_or_range_gives_a_wider_berth(lesson, name, values):
    meeting = sfm.scenes.approach(distance=8, offset=0.2, both_walk=True)
    ends = [sfm.Simulation(meeting, lesson["capelle"](**{name: v})).run(9).position[-1] for v in values]
    assert (np.diff([y for _, y in ends]) > 0.1).all()


def test_looking_ahead_keeps_the_weak_pair_apart_and_a_longer_range_does_not(lesson):
    def closest(**changes):
        weak = run(cell_with("04", "meeting = "), lesson).source["a weak push"]
        weak.set(**changes)
        position = weak.run(6, every=0.02).position
        return np.linalg.norm(position[::2] - position[1::2], axis=1).min()

    assert max(closest(falloff=0.6), closest(falloff=1)) < 0.5 < closest(look_ahead=2)


def test_the_plotted_potential_is_the_one_behind_the_engines_push(lesson):
    sim = sfm.Simulation(sfm.scenes.approach(distance=1), lesson["capelle"]())
    d = np.array([1 - 1e-6, 1 + 1e-6])
    potential = 21 * np.exp(-np.sqrt(d * (d - 1.34 * 0.1)) / 0.3)
    assert sim.accelerations()["people"][1, 0] == pytest.approx(-np.diff(potential)[0] / 2e-6)


def test_wall_tips_matter_to_one_person_only(lesson):
    tips, none = run(cell_with("04", "def beside_walls"), lesson).source.values()
    differs = np.abs(tips.accelerations()["wall"] - none.accelerations()["wall"]).max(axis=1) > 1e-6
    assert list(differs) == [True] + [False] * 7


def test_walls_against_people(lesson):
    for text in ("def two_way", "def outcome"):
        run(cell_with("04", text), lesson)
    mean = lesson["outcomes"].xs("mean", axis=1, level=1)
    walled, weak, usual, strong = (mean.loc[case] for case in [(100, 2.1), (10, 2.1), (10, 21), (10, 210)])
    assert (np.diff([case["from wall (m)"] for case in (walled, weak, usual, strong)]) < -0.05).all()
    assert weak["overlaps"] > 1 > 0.1 > usual["overlaps"]
    assert weak["speed (m/s)"] > usual["speed (m/s)"] > 0.5 > strong["speed (m/s)"]
    assert all(case["order"] > case["by chance"] + 0.1 for case in (walled, weak, usual))


def test_the_engines_file_stands_still_at_that_spacing(lesson):
    spacing = lesson["standstill"](0.5)
    crowd = sfm.Crowd(np.outer(spacing * np.arange(12), (1, 0)))
    sim = sfm.Simulation(sfm.Scene(crowd, period=(12 * spacing, None)), lesson["capelle"](look_ahead=0))
    # The exercise leaves out the people further away, whose pushes are a geometric series.
    further = -1.34 / np.expm1(spacing / 0.3)
    assert sim.run(4).velocity[-1, 0] == pytest.approx(further, abs=0.01)
