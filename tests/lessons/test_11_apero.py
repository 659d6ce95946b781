"""What lesson 11 says, asserted on what its own cells compute."""

import numpy as np
import pytest
from notebooks import cell_with, run, solved, with_slip

import sfm_teach as sfm
from sfm_teach.exercises import check


@pytest.fixture(scope="module")
def lesson():
    names = solved("11") | {"units": {"time": "s", "velocity": "s/m", "force": "m/s²"}}
    for text in ("party = sfm", "results = sfm", "savings = {"):
        run(cell_with("11", text), names)
    return names


def test_a_small_party_costs_little_and_a_large_one_more_with_every_guest(lesson):
    means = lesson["results"].query("food_separation == 1").groupby(["tables", "guests"]).time.mean()
    for layout in ("circle", "rectangle"):
        assert means[layout, 18] < 1.1 * means[layout, 6]
        assert (np.diff(means[layout].loc[18:]) > 0.5).all()
        assert means[layout, 72] > 1.7 * means[layout, 6]


def test_the_dishes_matter_far_more_than_the_layout(lesson):
    layout, *dishes = lesson["savings"].values()
    assert 2 * layout.sem() < layout.mean() < 0.7
    at_54 = lesson["results"].query("guests == 54").groupby("tables").time.mean()
    assert at_54.rectangle < at_54.circle
    for saved in dishes:
        assert saved.mean() == pytest.approx(6, abs=0.6)
        assert saved.mean() > 10 * saved.sem()


def test_pairing_the_seeds_cancels_luck(lesson):
    circle, rectangle = lesson["time"]["circle", 1], lesson["time"]["rectangle", 1]
    assert (circle - rectangle).sem() < np.hypot(circle.sem(), rectangle.sem())


def test_a_few_guests_get_stuck(lesson):
    assert 0 < lesson["results"].query("guests == 72").stuck.mean() < 1


def test_the_scoring_cell_scores_the_tables_that_were_dragged(lesson, monkeypatch):
    dragged = lesson["party"].scene.marks["tables"] + (0.5, -1)
    lesson["party"].set(tables=dragged)

    def score(seed, tables):
        assert np.array_equal(tables, dragged)
        return {"time": 100.0, "velocity": 1.0, "force": 1.0, "stuck": 0}

    monkeypatch.setattr(sfm.experiments, "score_apero", score)
    run(cell_with("11", "my_tables = party"), lesson)
    assert lesson["extra"].time.tolist() == pytest.approx((100 - lesson["time"]["rectangle", 1][:4]).tolist())


@pytest.mark.parametrize(
    ("number", "name", "right", "slip", "hint"),
    [
        ("11.1", "prediction", '"c"', '"a"', "after the food"),
        ("11.1", "prediction", '"c"', '"b"', "easy to walk round"),
        ("11.2", "choose_table", "claimed < places", "claimed <= places", "9 claims is full"),
        ("11.2", "choose_table", "claimed < places", "True", "no place left"),
        ("11.2", "choose_table", "claimed < places", "claimed < 9", "use `places`"),
        ("11.2", "choose_table", "tables - position", "tables", "guest's own position"),
        (
            "11.2",
            "choose_table",
            "np.where(claimed < places, distance, np.inf)",
            "distance[claimed < places]",
            "among the free",
        ),
        (
            "11.2",
            "choose_table",
            "return np.argmin(",
            "return (lambda d: tables[d.argmin()])(",
            "not its position",
        ),
        ("11.3", "difference", "first - second", "second - first", "Turn it round"),
        ("11.3", "difference", " / np.sqrt(len(each))", "", "spread of single runs"),
        ("11.3", "difference", "np.sqrt(len(each))", "len(each)", "not by n"),
        ("11.3", "difference", ", ddof=1", "", "ddof=1"),
        (
            "11.3",
            "difference",
            "np.std(each, ddof=1)",
            "np.hypot(first.std(ddof=1), second.std(ddof=1))",
            "unrelated",
        ),
        ("11.4", "best_tables", "(1, 2.5)", "(2.6, 2)", "1.5 m apart"),
        ("11.4", "best_tables", "(1, 2.5)", "(2.4, 9.6)", "not on the floor"),
        ("11.4", "best_tables", ", (1, 2.5)", "", "shape (8, 2)"),
    ],
)
def test_a_usual_slip_gets_its_hint(number, name, right, slip, hint):
    verdict = check(number, with_slip("11", right, slip)[name])
    assert not verdict
    assert hint in verdict.message


def test_tables_right_in_front_of_the_buffet_do_not_win():
    verdict = check("11.4", [(x, y) for y in (2, 3.6) for x in (3, 5, 7, 9)])
    assert "leave room for the crowd" in verdict.message
