import math

from sfm_teach.cli import main
from sfm_teach.record import _reproduce
from sfm_teach.record._claim import Claim
from sfm_teach.record._papers import Study


def test_the_command_writes_a_table_and_a_plot(tmp_path, monkeypatch):
    def toy(full, ax):
        """A toy."""
        ax.plot([1, 2])
        yield Claim("fig. 1", "mean |v|", 2, [1, 2, 3] if full else [4], "m/s")
        yield Claim("fig. 2", "rises", (1, math.inf), 0.5, reason="Unknown.")

    monkeypatch.setattr(_reproduce, "studies", lambda: {"toy": Study("Paper 2000", toy)})
    assert main(["reproduce", "--full", "--out", str(tmp_path)]) == 0
    page = (tmp_path / "record.md").read_text(encoding="utf-8")
    assert r"| fig. 1 | mean \|v\| (m/s) | 2 ± 10 % | 2 ± 1 (3) | agrees |" in page
    assert "| ≥ 1 | 0.5 | **differs** | Unknown. |" in page
    assert (tmp_path / "toy.png").exists()


def test_a_misspelt_study_is_refused(tmp_path, capsys):
    assert main(["reproduce", "--only", "sidstep", "--out", str(tmp_path)]) == 1
    assert "Did you mean" in capsys.readouterr().err
