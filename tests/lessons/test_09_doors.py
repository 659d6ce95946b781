"""What lesson 09 says, asserted on its own cells and on the stored runs that it shows."""

import numpy as np
import pytest
from notebooks import cell_with, run, solved, with_slip

from sfm_teach.exercises import check
from sfm_teach.experiments import stored


@pytest.fixture(scope="module")
def runs():
    return stored("evacuations")


def times(runs, purpose):
    return runs[runs.purpose == purpose].pivot(index="seed", columns="desired_speed", values="time")


def test_faster_is_slower_and_so_is_a_slow_walk(runs):
    time = times(runs, "speed")
    assert time[[0.8, 1.5, 5.0]].count().min() >= 3
    assert time[5.0].min() > 1.25 * time[1.5].max()
    assert time[0.8].min() > time[1.5].max()
    assert (time.mean().idxmin(), time.mean().idxmax()) == (1.5, 5)
    assert runs.leaks.sum() == 0


def test_without_friction_faster_is_faster(runs):
    assert times(runs, "no friction").mean().is_monotonic_decreasing


def test_the_longer_step_changes_little():
    lesson = solved("09") | {"stored": stored("evacuations")}
    table = run(cell_with("09", "repeats ="), lesson)
    assert len(table) >= 2
    assert table["time at 5 ms"].tolist() == pytest.approx(table["time at 1 ms"].tolist(), rel=0.03)


def test_an_arch_carries_more_than_anyone_pushes():
    lesson = solved("09")
    for text in ("nobody leaves for", "deepest overlap"):
        run(cell_with("09", text), lesson)
    assert np.diff(lesson["exits"]).max() > 1
    assert 1.2e5 * lesson["overlap"].max() > 2 * 800


def test_runners_lose_their_time_in_long_waits(runs):
    walk, rush = (
        np.diff(runs.query(f"purpose == 'speed' and desired_speed == {v}").exits.tolist()) for v in (1.5, 5)
    )
    assert rush[rush > 2].sum() - walk[walk > 2].sum() > 0.8 * (rush.sum() - walk.sum())
    assert (round(np.median(walk), 1), round(np.median(rush), 1)) == (0.5, 0.7)
    assert 8 < np.mean(rush > 2) / np.mean(walk > 2) < 13


def test_only_the_narrow_door_is_realistic(runs):
    lesson = solved("09") | {"stored": runs}
    run(cell_with("09", "specific flow in"), lesson)
    flow = lesson["flow"].mean()
    specific = flow / flow.index
    assert 1.25 < specific[1.0] < 2 < specific.loc[1.5:].min()


@pytest.mark.parametrize("paper", ["capelle", "trigo"])
def test_turns_are_longer_than_by_chance(paper):
    turns = stored("turns").query("purpose == 'turns' and paper == @paper")
    assert turns.turns.map(len).mean() >= 3
    assert turns.turns.map(np.mean).mean() > 2 * 2
    assert turns.leaks.sum() == 0
    assert turns.signs.map(lambda signs: np.mean(np.diff(signs) == 0)).min() > 0.8


def test_two_calm_runs_end_with_a_blocked_door():
    last = stored("turns").query("purpose == 'turns' and paper == 'capelle'").times.map(max)
    assert (last < 200).sum() == 2


@pytest.mark.parametrize(
    ("number", "name", "right", "slip", "hint"),
    [
        ("9.1", "prediction", '"b"', '"c"', "250 runners"),
        ("9.2", "friction", "max(overlap, 0)", "overlap", "do not touch"),
        ("9.2", "friction", "return kappa", "return -kappa", "drags you along"),
        ("9.2", "friction", "* sliding", "* sliding / 80", "newtons"),
        ("9.2", "friction", "* sliding", "* abs(sliding)", "Keep the sign"),
        ("9.2", "friction", "return kappa", "return 1.2e5", "stiffness"),
        ("9.2", "friction", "return kappa", "return 2.4e5", "argument `kappa`"),
        ("9.2", "friction", "return kappa", "return 1.01 * kappa", "expected:"),
        ("9.2", "friction", "max(overlap, 0) * sliding", "max(overlap * sliding, 0)", "your result:"),
        ("9.3", "time_clogged", "waits > longest", "waits > 2", "longest:"),
        ("9.3", "time_clogged", "waits = np.diff", "exits -= exits[0]; waits = np.diff", "changes its input"),
        ("9.4", "mean_turn", "(changes + 1)", "(changes + 1) if changes else 0", "one turn"),
        (
            "9.3",
            "time_clogged",
            "waits[waits > longest].sum() / waits.sum()",
            "np.mean(waits > longest)",
            "lengths",
        ),
        ("9.3", "time_clogged", " / waits.sum()", "", "in seconds"),
        ("9.3", "time_clogged", "/ waits.sum()", "/ exits[-1]", "first exit"),
        ("9.3", "time_clogged", "waits > longest", "waits < longest", "Keep the long"),
        ("9.4", "mean_turn", "(changes + 1)", "changes", "one more turn"),
        ("9.4", "mean_turn", "len(signs) / (changes + 1)", "changes + 1", "number of turns"),
        (
            "9.4",
            "mean_turn",
            "np.count_nonzero(np.diff(signs))",
            "abs(np.diff(signs)).sum()",
            "difference of 2",
        ),
    ],
)
def test_a_usual_slip_gets_its_hint(number, name, right, slip, hint):
    verdict = check(number, with_slip("09", right, slip)[name])
    assert not verdict
    assert hint in verdict.message


@pytest.mark.parametrize(
    ("number", "name", "ours", "theirs"),
    [
        (
            "9.2",
            "friction",
            "kappa * max(overlap, 0) * sliding",
            "kappa * overlap * sliding if overlap > 0 else 0",
        ),
        ("9.2", "friction", "max(overlap, 0)", "np.clip(overlap, 0, None)"),
        ("9.3", "time_clogged", "/ waits.sum()", "/ (exits[-1] - exits[0] + 1e-9)"),
        ("9.3", "time_clogged", "waits[waits > longest].sum()", "sum(w for w in waits if w > longest)"),
        ("9.4", "mean_turn", "np.count_nonzero(np.diff(signs))", "sum(signs[1:] != signs[:-1])"),
    ],
)
def test_another_right_answer_passes(number, name, ours, theirs):
    assert check(number, with_slip("09", ours, theirs)[name])
