"""Real people, against the values that PedPy 1.5.1 gives for the same files, areas and frames."""

import json
from functools import cache

import numpy as np
import pytest

import sfm_teach as sfm
from sfm_teach import measure, theory

HERMES = [f"unidirectional/uo-{name}.txt" for name in ("050-180-180", "100-180-180", "180-180-120")]
COUNTERFLOW = "bidirectional/bi_corr_400_b_03.txt"
FILES = [
    *(f"single_file/UX_{people}_1.txt" for people in (14, 20, 24, 30)),
    *(f"single_file/croma_female_0{people}_1.txt" for people in (4, 8)),
    "single_file/n34_cam2.csv",
    *HERMES,
    COUNTERFLOW,
    "bottleneck/00_01a.h5",
]


@cache
def load(folder, name):
    expected = json.loads((folder / "reference.json").read_text())["files"][name]
    hints = {"fps": 16, "unit": "cm"} if name in HERMES else {"fps": 25, "unit": "m"} if "csv" in name else {}
    run = sfm.read_trajectories(folder / name, **hints)
    return run, run.between(*np.divide(expected["frame_range"], expected["frame_rate"])), expected


@pytest.mark.parametrize("name", FILES)
def test_density_speed_and_crossings(shared_data, name):
    run, steady, expected = load(shared_data, name)
    area, line, direction = expected["area_polygon_m"], expected["line_m"], expected["movement_direction"]
    speed = measure.signed_speed(steady, area, direction) if direction else measure.speed(steady, area)
    assert measure.density(steady, area).mean() == pytest.approx(expected["mean_classic_density"], rel=0.01)
    assert speed.mean() == pytest.approx(expected["mean_speed"], rel=0.03)
    if "line_density" in expected:
        assert measure.line_density(steady, area).mean() == pytest.approx(expected["line_density"], rel=0.01)
    if "whole_oval" in expected:  # PedPy counts each person once, and we count each lap
        assert len(measure.crossings(run, line)) == expected["all_passages_whole_file"]["negative"]
        assert measure.passages(run, line).id.nunique() == expected["crossings_whole_file"]
    else:
        assert len(measure.crossings(run, line)) == pytest.approx(expected["crossings_whole_file"], abs=1)
        assert len(measure.crossings(steady, line)) == pytest.approx(expected["crossings_in_range"], abs=1)
        assert measure.flow(run, line) == pytest.approx(expected["flow_first_to_last"], rel=0.01)


def test_real_counterflow_has_two_lanes_and_more_order_than_chance(shared_data):
    run, steady, expected = load(shared_data, COUNTERFLOW)
    area = expected["area_polygon_m"]
    assert measure.lanes(run, area).loc[[1500 / 25, 2500 / 25]].tolist() == [2, 2]
    assert measure.lanes(run, area)[1000 / 25] >= 4  # several thin, oblique ones
    order, chance = (measure.lane_order(r, area).mean() for r in (steady, measure.shuffled(steady, area)))
    assert order > 2 * chance
    assert (
        len(measure.crossings(run, expected["line_m"], (1, 0)))
        == expected["walkers_by_direction"]["positive"]
    )
    assert measure.signed_speed(steady, area).mean() == pytest.approx(expected["mean_speed"], rel=0.03)


def test_the_quoted_points_are_those_of_the_files(shared_data):
    files = sorted((shared_data / "single_file" / "seyfried2005").glob("*.txt"))
    points = [np.loadtxt(file) for file in files]
    quoted = theory.SEYFRIED_2005
    np.testing.assert_allclose([p.mean(axis=0) for p in points], np.transpose(quoted[:2]), atol=1e-4)
    assert [p[:, 1].std(ddof=1) for p in points] == pytest.approx(quoted.spread, abs=1e-3)
    for name, density, speed in zip(HERMES, *theory.HERMES_2009[:2], strict=True):
        expected = load(shared_data, name)[2]
        assert (density, speed) == (expected["mean_classic_density"], expected["mean_speed"])
