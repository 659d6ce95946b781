import math

import pytest
from notebooks import ROOT

from sfm_teach.cli import main
from sfm_teach.experiments import _claims, _record
from sfm_teach.experiments._claims import Claim


@pytest.mark.parametrize(
    ("paper", "ours", "agrees"),
    [
        (10, [10.5, 11.3], True),
        (10, [10.5, 11.7], False),
        (-10, -9.5, True),
        ((1.25, math.inf), 1.3, True),
        ((1.25, math.inf), [1.3, 1.1], False),
        (10, math.nan, False),
    ],
)
def test_the_verdict_follows_from_the_numbers(paper, ours, agrees):
    assert Claim("", "", paper, ours).agrees is agrees


def test_the_command_writes_a_table_and_a_plot(tmp_path, monkeypatch):
    def toy(full, ax):
        """A toy."""
        ax.plot([1, 2])
        yield Claim("fig. 1", "mean |v|", 2, [1, 2, 3] if full else [4], "m/s")
        yield Claim("fig. 2", "rises", (1, math.inf), 0.5, reason="Unknown.")

    monkeypatch.setattr(_record, "studies", lambda: {"toy": ("Paper 2000", toy)})
    assert main(["reproduce", "--full", "--out", str(tmp_path)]) == 0
    page = (tmp_path / "record.md").read_text(encoding="utf-8")
    assert r"| fig. 1 | mean \|v\| (m/s) | 2 ± 10 % | 2 ± 1 (3) | agrees |" in page
    assert "| ≥ 1 | 0.5 | **differs** | Unknown. |" in page
    assert (tmp_path / "toy.png").exists()


def test_a_misspelt_study_is_refused(tmp_path, capsys):
    assert main(["reproduce", "--only", "sidstep", "--out", str(tmp_path)]) == 1
    assert "Did you mean" in capsys.readouterr().err


def test_the_published_record_has_every_study_and_a_reason_for_every_difference():
    folder = ROOT / "docs" / "record"
    assert {file.stem for file in folder.glob("*.json")} == set(_claims.studies())
    page = (folder / "record.md").read_text(encoding="utf-8")
    assert page == _record.page(folder)
    assert "**differs** |  |" not in page
