"""What lesson 07 says, asserted on what its own cells compute."""

import numpy as np
import pytest
from notebooks import cell_with, run, solved, with_slip

import sfm_teach as sfm
from sfm_teach import measure
from sfm_teach.exercises import check


@pytest.fixture(scope="module")
def lesson():
    names = solved("07")
    for text in ("def following(", "def corridor("):
        run(cell_with("07", text), names)
    return names


@pytest.fixture(scope="module")
def means(lesson):
    return lesson["table"].drop(columns=["reason"]).groupby("width").mean()


@pytest.fixture(scope="module")
def walk():
    scene = sfm.scenes.counterflow(width=8)
    return sfm.Simulation(scene, sfm.models.capelle_2018()).run(150, every=1, forces=True)


def slope(series):
    return np.polyfit(series.index, series, 1)[0]


def test_every_threshold_changes_what_is_drawn(lesson, walk):
    now, following = walk.at(100), lesson["following"]
    usual = following(now, by_cluster=True)
    assert len(usual.lines) == measure.linked_pairs(now, lesson["window"](8)).item()
    tighter = {"max_along": 3, "max_across": 0.2, "max_velocity_gap": 0.2, "max_turn": 3, "max_bearing": 2}
    for name, value in (tighter | {"uninterrupted": True}).items():
        assert len(following(now, **{name: value}).lines) < len(usual.lines), name
    wide = following(now, max_across=3, by_cluster=True)
    assert len(wide.lines) > len(usual.lines)
    assert len(set(wide.labels)) < len(set(usual.labels))


def test_the_two_papers_count_different_things(lesson, means):
    assert means.index[[0, -1]].tolist() == [2, 20]
    assert (lesson["table"].groupby("width").lanes.std() > 0).all()
    assert 4.4 < slope(means.pairs) < 1.6 * 4.4
    assert slope(means.lanes) == pytest.approx(0.36, rel=0.25)
    assert means.lanes.to_numpy() == pytest.approx(0.36 * means.index + 0.59, abs=1.5)
    wide = means.loc[8:]
    assert (
        (wide.pairs > 10 * wide.lanes) & (wide.pairs > wide.clusters) & (wide.clusters > wide.lanes)
    ).all()


def test_crowds_without_lanes_give_straight_lines_too(means):
    for column in ("pairs", "lanes", "pairs at the start", "pairs shuffled", "lanes shuffled"):
        assert np.corrcoef(means.index, means[column])[0, 1] > 0.95, column
    wide = means.loc[8:].sum()
    assert wide["pairs at the start"] == pytest.approx(wide.pairs, rel=0.3)
    assert wide["pairs shuffled"] < 0.7 * wide.pairs
    assert wide["lanes shuffled"] > 1.2 * wide.lanes


def test_the_control_separates_order_from_chance(means):
    assert ((means.order - means["order shuffled"]).loc[8:] > 0.15).all()
    assert (means.order - means["order shuffled"])[2] < 0.25


def test_the_narrowest_corridor_jams():
    narrow = sfm.Simulation(sfm.scenes.counterflow(width=2), sfm.models.capelle_2018()).run(100, every=1)
    assert measure.signed_speed(narrow.between(60, 100)).mean() < 1.34 / 2


def test_bands_depend_least_on_the_window(walk):
    table = measure.lanes_by_window(walk.between(60, 150), [10, 40])
    change = np.abs(np.log(table.loc[40] / table.loc[10]))
    assert change.lanes < change.clusters < change.linked_pairs


def test_the_sum_of_effects_settles_before_the_order(walk):
    effects, order = measure.sum_of_effects(walk).sum(axis=1), measure.lane_order(walk)
    assert effects.loc[5:15].mean() < effects[0] / 3
    assert order.loc[5:15].mean() < 0.7 * order.loc[60:].mean()


def test_the_students_own_test_tells_lanes_from_the_start(lesson, walk):
    shares = []
    for now in map(walk.at, [0, *range(50, 151, 10)]):
        now = now.where(measure.inside(now, lesson["window"](8)))
        shares.append(
            lesson["by_chance"](now.position[:, 1], np.sign(now.velocity[:, 0]), np.random.default_rng(0))
        )
    assert np.median(shares[1:]) < 0.05 < shares[0]


@pytest.mark.parametrize(
    ("number", "name", "right", "slip", "hint"),
    [
        ("7.1", "prediction", '"b"', '"a"', "by luck"),
        ("7.2", "follows", "np.linalg.norm(mine - theirs) <= 1", "True", "Criterion 3 is missing"),
        ("7.2", "follows", "angle(mine, theirs) <= 20", "True", "Criterion 4 is missing"),
        ("7.2", "follows", "angle(mine, to_other) <= 20", "True", "Criterion 5 is missing"),
        (
            "7.2",
            "follows",
            "np.linalg.norm(mine - theirs)",
            "abs(np.hypot(*mine) - np.hypot(*theirs))",
            "not speeds",
        ),
        ("7.2", "follows", "angle(mine, to_other)", "angle(theirs, to_other)", "follower who looks"),
        ("7.2", "follows", "angle(mine, to_other)", "angle(mine, -to_other)", "person behind"),
        ("7.3", "bands", "1 + np", "np", "one band more"),
        ("7.3", "bands", "way[np.argsort(y)]", "way", "Sort them"),
        ("7.3", "bands", "way[np.argsort(y)]", "np.sort(way)", "not by itself"),
        ("7.4", "by_chance", "<= real", "< real", "ties"),
        ("7.4", "by_chance", "<= real", ">= real", "not more"),
        ("7.4", "by_chance", "np.mean([", "np.sum([", "not a count"),
        ("7.4", "by_chance", "random.permutation(way)", "way", "`way` alone"),
    ],
)
def test_a_usual_slip_gets_its_hint(number, name, right, slip, hint):
    verdict = check(number, with_slip("07", right, slip)[name])
    assert not verdict
    assert hint in verdict.message
