from dataclasses import replace

import pytest
from notebooks import ROOT

from sfm_teach.record._page import _read, page
from sfm_teach.record._papers import studies
from sfm_teach.record._results import Row, matching, published, results, sorting

FOLDER = ROOT / "docs" / "record"


@pytest.fixture(scope="module")
def rows():
    saved = {name: (study.paper, *_read(FOLDER / f"{name}.json")) for name, study in studies().items()}
    return [Row(paper, name, full, c) for name, (paper, claims, full) in saved.items() for c in claims]


def verdict(rows, what):
    return next(result.verdict for result in results(rows) if result.what == what)


def test_the_published_record_has_every_study_in_full_and_is_up_to_date(rows):
    assert {file.stem for file in FOLDER.glob("*.json")} == set(studies())
    assert all(row.full for row in rows)
    assert (FOLDER / "record.md").read_text(encoding="utf-8") == page(FOLDER, studies())


def test_every_pattern_finds_a_row_and_every_entry_counts(rows):
    entries = sorting()["result"]
    patterns = [
        p for entry in entries for key in ("rows", "explained", "shorter") for p in entry.get(key, [])
    ]
    patterns += [p for key in ("checks", "tests", "verification") for p in sorting()[key]]
    assert [pattern for pattern in patterns if not matching(rows, [pattern])] == []
    assert {entry["what"] for entry in entries} <= {result.what for result in results(rows)}


def test_each_row_counts_once_and_each_difference_says_what_we_found(rows):
    found = results(rows)
    assert sorted(rows.index(row) for result in found for row in result.rows) == [
        rows.index(row) for row in published(rows)
    ]
    assert [result.what for result in found if result.verdict != "agrees" and not result.found] == []


def test_our_own_set_up_is_no_result_and_a_repeated_claim_is_one(rows):
    assert not matching(published(rows), ["initial_crowd"])
    (posts,) = [result for result in results(rows) if "Posts that push" in result.what]
    assert {row.study for row in posts.rows} == {"assumptions", "narrow_door"}


def test_a_cause_counts_only_while_its_test_bears_it_out(rows):
    what, (test,) = "Lanes form in a 10 m corridor", matching(rows, ["longer_lanes"])
    others = [row for row in rows if row is not test]
    assert verdict(rows, what) == "shorter"
    for instead in ([], [test._replace(full=False)], [test._replace(claim=replace(test.claim, ours=[0]))]):
        assert verdict(others + instead, what) == "unexplained"
