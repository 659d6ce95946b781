"""Lesson 12: its claims on the real data, its run without them, and its hints."""

from pathlib import Path

import matplotlib.pyplot as plt
import notebooks
import numpy as np
import pytest

import sfm_teach as sfm
from sfm_teach.exercises import check

LESSON = Path(__file__).parents[2] / "lessons/12_real_crowds.ipynb"


def take_lesson(data, scratch):
    """Run every code cell, and give the names that the lesson has defined."""
    names = {}
    with pytest.MonkeyPatch.context() as patch, plt.rc_context():
        patch.setenv("SFM_TEACH_DATA", str(data))
        patch.setattr("tempfile.tempdir", str(scratch))
        for cell in notebooks.cells(LESSON):
            if cell.cell_type == "code":
                notebooks.run(cell.source, names)
    plt.close("all")
    plt.switch_backend("agg")  # the lesson chose the widget back end
    return names


@pytest.fixture(scope="module")
def lesson(shared_data, tmp_path_factory):
    return take_lesson(shared_data, tmp_path_factory.mktemp("lesson"))


def test_real_lanes(lesson):
    lanes = lesson["lanes"]
    assert lesson["label"] == "experiment"
    assert lanes.loc[:45].median() >= 3
    assert (lanes.loc[50:] == 2).mean() > 0.9
    assert lesson["order"].mean() > 1.5 * lesson["chance"].mean()
    assert sfm.measure.clusters(lesson["now"]).iloc[0] == 2


def test_cells_scatter_less_than_heads(lesson):
    heads, cells = lesson["by_heads"], lesson["by_cells"]
    assert cells.mean() == pytest.approx(heads.mean(), rel=0.1)
    assert heads.std() > 2 * cells.std()
    assert (heads == 0).mean() == pytest.approx(1 / 5, abs=0.03)
    assert cells.min() > 0


def test_each_stream_keeps_to_its_half_and_the_density_hides_that(lesson):
    how = {"spacing": 1, "view": (-4, 0, 4, 4)}
    flow = sfm.measure.flow_map(lesson["late"], direction=(1, 0), **how).values
    assert (flow[:2] > 0).all()
    assert (flow[2:] < 0).all()
    density = sfm.measure.density_map(lesson["late"], method="voronoi", **how).values
    assert density[:2].mean() == pytest.approx(density[2:].mean(), rel=0.15)


def test_measured_diagram(lesson):
    one_way, two_way = lesson["diagram"], lesson["two_way"]
    above_weidmann = one_way.speed - sfm.theory.weidmann_speed(one_way.density)
    assert (above_weidmann > 0).mean() > 0.5
    assert above_weidmann.abs().max() < 0.4
    assert one_way.speed.is_monotonic_decreasing
    assert (two_way.speed < np.interp(two_way.density, one_way.density, one_way.speed)).all()


def test_where_the_model_fails(lesson):
    real = lesson["measured"]
    assert real["density (1/m²)"] == pytest.approx(1, rel=0.1)
    assert real["speed (m/s)"] == pytest.approx(1, rel=0.1)
    ratio = lesson["by_model"].mean() / real
    published, capelle, short = (ratio.loc[name] for name in lesson["models"])
    assert 1.6 < published["density (1/m²)"] < 2.4
    assert published["speed (m/s)"] < 0.5
    assert capelle["speed (m/s)"] < 0.2
    assert capelle["pairs within 0.3 m"] < 1
    assert short["speed (m/s)"] == pytest.approx(1, abs=0.25)
    assert short["density (1/m²)"] == pytest.approx(1, abs=0.3)
    assert short["flow (1/s)"] == pytest.approx(1, abs=0.1)
    assert short["lane order"] < 0.7
    assert short["pairs within 0.3 m"] > 2


def test_a_lower_strength_clears_the_corridor_by_letting_people_through_each_other(lesson):
    run = sfm.Simulation(lesson["scene"], sfm.models.helbing_1995(strength=1)).run(
        50, every=0.2, progress=False
    )
    found = lesson["summary"](run)
    assert found["speed (m/s)"] > 0.75
    assert found["pairs within 0.3 m"] > 10 * lesson["measured"]["pairs within 0.3 m"]


def test_without_the_data_it_runs_on_files_that_say_they_are_simulated(tmp_path):
    lesson = take_lesson(tmp_path / "nothing here", tmp_path)
    assert not (tmp_path / "nothing here").exists()
    assert len(list(lesson["folder"].glob("SIMULATED_*.txt"))) == 4
    assert "SIMULATED" in lesson["label"]
    for run in [lesson["real"], *lesson["one_way"]]:
        assert "SIMULATED" in run.info["title"]
        assert "not real people" in run.info["credit"]
    assert np.isfinite(lesson["by_model"].mean().to_numpy()).all()
    assert len(lesson["diagram"]) > 3


def reader(**changes):
    arguments = {"fps": 12.5, "unit": "mm", "columns": ["frame", "id", "z", "x", "y"]} | changes
    return lambda path: sfm.read_trajectories(path, **arguments)


def sides(rule):
    return lambda run, width: rule(run.velocity[:, 0] > 0, run.position[:, 1] < width / 2)


@pytest.mark.parametrize(
    ("number", "answer", "hint"),
    [
        ("12.1", "b", "ten seconds"),
        ("12.2", "b", "two lengths"),
        ("12.3", reader(fps=25), "two seconds"),
        ("12.3", reader(fps=0.08), "seconds per frame"),
        ("12.3", reader(fps=None), "fps="),
        ("12.3", reader(unit="m"), "not the one that you want"),
        ("12.3", reader(unit="cm"), "not centimetres"),
        ("12.3", reader(columns=["id", "frame", "z", "x", "y"]), "frame comes before"),
        ("12.3", reader(columns=["frame", "id", "x", "y"]), "height"),
        ("12.3", reader(columns=["frame", "id", None, "y", "x"]), "exchanged"),
        ("12.3", lambda path: reader()(path).to_frame(), "as it is"),
        ("12.4", sides(lambda forward, low: np.mean(forward != low)), "on their left"),
        ("12.4", sides(lambda forward, low: np.mean(low)), "which way"),
        ("12.4", sides(lambda forward, low: np.mean(forward & low)), "count too"),
        ("12.4", sides(lambda forward, low: np.mean(low[forward])), "count too"),
        ("12.4", sides(lambda forward, low: np.sum(forward == low)), "count of rows"),
        ("12.4", lambda run, _: sides(lambda forward, low: np.mean(forward == low))(run, 4), "width / 2"),
        ("12.5", lambda cells, area: sum((c & area).area / c.area for c in cells), "number of people"),
        ("12.5", lambda cells, area: sum(c.intersects(area) for c in cells) / area.area, "whole person"),
        ("12.5", lambda cells, area: sum((c & area).area for c in cells) / area.area, "its own cell"),
        ("12.5", lambda cells, area: np.mean([1 / c.area for c in cells if c & area]), "weigh less"),
    ],
)
def test_wrong_answers_get_their_hint(number, answer, hint):
    verdict = check(number, answer)
    assert verdict.status == "wrong"
    assert hint in verdict.message


def test_other_right_answers_pass():
    assert check("12.3", reader(columns=["frame", "id", None, "x", "y"]))
    assert check(
        "12.4", lambda run, width: np.mean(run.velocity[:, 0] * (width / 2 - run.position[:, 1]) > 0)
    )
