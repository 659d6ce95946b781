from notebooks import ROOT

from sfm_teach.record._page import page
from sfm_teach.record._papers import studies


def test_the_published_record_has_every_study_and_a_reason_for_every_difference():
    folder = ROOT / "docs" / "record"
    assert {file.stem for file in folder.glob("*.json")} == set(studies())
    text = (folder / "record.md").read_text(encoding="utf-8")
    assert text == page(folder, studies())
    assert "**differs** |  |" not in text
