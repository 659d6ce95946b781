import json
import math

import sfm_teach as sfm
from sfm_teach.cli import main
from sfm_teach.experiments._stored_settings import PLANS
from sfm_teach.record import _reproduce
from sfm_teach.record._claim import Claim
from sfm_teach.record._papers import Study
from sfm_teach.record._tables import results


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


def walk(seconds):
    sim = sfm.Simulation(sfm.scenes.single_file(2), sfm.models.helbing_1995(), dt=0.1)
    return float(sim.run(seconds).times[-1])


def walking(seconds):
    def study(full, ax):
        ax.plot([0, seconds])
        yield Claim("fig. 1", f"lasts {seconds} s", seconds, walk(seconds))

    return Study("Paper 2000", study)


def files(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_ctrl_c_stops_it_and_keeps_the_finished_studies(ctrl_c, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(_reproduce, "studies", lambda: {"a": walking(1), "b": walking(3), "c": walking(2)})
    ctrl_c(lambda sim: sim.time > 1.5)
    assert main(["reproduce", "--out", str(tmp_path)]) == 130
    assert set(files(tmp_path)) == {"a.json", "a.png", "record.md"}
    assert "1 of them agree, and 0 differ" in (tmp_path / "record.md").read_text(encoding="utf-8")
    assert capsys.readouterr().err.endswith("--only b c\n")


def test_ctrl_c_leaves_an_earlier_result_as_it_was(ctrl_c, tmp_path):
    command = ["reproduce", "--only", "pushed_over", "--out", str(tmp_path)]
    assert main(command) == 0
    before = files(tmp_path)
    ctrl_c(lambda sim: sim.time > 1)
    assert main(command) == 130
    assert files(tmp_path) == before


def test_a_full_table_goes_on_from_its_finished_rows(ctrl_c, tmp_path, monkeypatch):
    begun = []

    def row(seconds):
        begun.append(seconds)
        return {"lasted": walk(seconds)}

    def study(full, ax):
        yield Claim("fig. 1", "lasts", 1.5, results("lanes", full).lasted)

    monkeypatch.setitem(PLANS, "lanes", (row, lambda: ({"seconds": s} for s in (1, 2))))
    monkeypatch.setattr(_reproduce, "studies", lambda: dict.fromkeys("ab", Study("Paper 2000", study)))
    command = ["reproduce", "--full", "--out", str(tmp_path)]
    ctrl_c(lambda sim: sim.time > 1.5)
    assert (main(command), main(command)) == (130, 0)
    assert begun == [1, 2, 2]
    assert json.loads(files(tmp_path)["b.json"])["claims"][0]["ours"] == [1, 2]
    assert main(command) == 0
    assert begun == [1, 2, 2, 1, 2]


def test_a_damaged_result_is_named(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(_reproduce, "studies", lambda: {"a": walking(1), "b": walking(1)})
    (tmp_path / "b.json").write_text('{"full": fal')
    assert main(["reproduce", "--only", "a", "--out", str(tmp_path)]) == 1
    assert "b.json is not a study's result" in capsys.readouterr().err
    assert main(["reproduce", "--only", "b", "--out", str(tmp_path)]) == 0
