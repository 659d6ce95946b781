"""A saved run comes back whole, in this release and in later ones, and other programs can read it."""

import csv
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import sfm_teach as sfm
from sfm_teach.data import DataWarning, _source

pytestmark = pytest.mark.filterwarnings("error::sfm_teach.data.DataWarning")
SAMPLES = Path(__file__).parent / "samples"
either_format = pytest.mark.parametrize("suffix", ["txt", "csv"])


def sample():
    """What samples/format_1.* hold. Those files were saved by release 0.1.0, and must never be remade."""
    return sfm.Trajectories(
        id=[1, 2, 1],
        time=[0.0, 0.0, 0.2],
        position=[[0.1, 1 / 3], [4.5, 1.0], [0.35, 1 / 3]],
        velocity=[[1.25, 0], [-1, 1e-7], [1.25, 0]],
        extra={"group": [0, 1, 0], "z": [1.7, 1.6, np.nan], "late": [False, True, False]}
        | {"my note": ["=1+1", 'Zoë, "Z" #2', ""]},
        times=[0.0, 0.1, 0.2, 0.3],
        walls=[((0, 0), (5, 0))],
        period=(5, None),
        info={"title": "a, =b; x/cm", "seed": 3, "parameters": {"strength": [2.1, 3]}, "scene": None},
    )


def assert_same(found, expected):
    for name in ["id", "time", "position", "velocity", "times", "walls"]:
        np.testing.assert_array_equal(getattr(found, name), getattr(expected, name), strict=True)
    assert (found.period, found.info, list(found.extra)) == (
        expected.period,
        expected.info,
        list(expected.extra),
    )
    for name, values in expected.extra.items():
        np.testing.assert_array_equal(found.extra[name], values, strict=values.dtype.kind not in "UO")


@pytest.fixture(scope="module")
def simulated():
    scene = sfm.scenes.counterflow(length=12, width=4, density=0.5)
    return sfm.Simulation(scene, sfm.models.helbing_1995(strength=3), seed=4).run(6, forces=True)


@either_format
def test_files_of_format_1_still_open(suffix):
    assert_same(sfm.read_trajectories(SAMPLES / f"format_1.{suffix}"), sample())


@either_format
def test_round_trip(tmp_path, suffix, simulated):
    nobody = sfm.Trajectories([], [], [], times=[0, 1], extra={"radius": []})
    odd = {
        "x": np.float32([0.1]),
        "z": ["top"],
        "frame": np.uint64([2**64 - 1]),
        "Z": [np.inf],
        "": [1],
        "ID": [2],
    }
    alone = sfm.Trajectories([2**62 + 1], [1.7e9], [[1e-300, -1e300]], extra=odd)
    for run in [simulated, simulated.between(2.05, 4), sample(), nobody, alone, sfm.Trajectories([], [], [])]:
        assert_same(sfm.read_trajectories(run.save(tmp_path / f"run.{suffix}")), run)


@either_format
@settings(
    derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck), max_examples=60
)
@given(text=st.text() | st.text("=+-@'\"%#,;\t\r\n 1a\\"), number=st.floats())
def test_any_text_comes_back_and_is_never_a_formula(tmp_path, suffix, text, number):
    run = sfm.Trajectories([1], [0], [[1, 2]], info={text: [text]})
    run.extra = {text: np.array([text], dtype=object), f"{text}2": np.array([number])}
    path = run.save(tmp_path / f"run.{suffix}")
    assert_same(sfm.read_trajectories(path), run)
    for separator in ",;\t" if suffix == "csv" else ",;\t ":
        with path.open(encoding="utf-8", newline="") as stream:
            cells = [cell.strip() for row in csv.reader(stream, delimiter=separator) for cell in row]
        assert not [cell for cell in cells if cell[:1] in tuple("=+-@") and cell != repr(number)]


def test_the_info_is_enough_to_repeat_a_run(tmp_path, simulated):
    info = sfm.read_trajectories(simulated.save(tmp_path / "run.csv")).info
    scene = getattr(sfm.scenes, info["scene"])(**info["scene_arguments"])
    model = getattr(sfm.models, info["model"])(**info["parameters"])
    again = sfm.Simulation(scene, model, info["dt"], info["seed"]).run(6)
    np.testing.assert_array_equal(again.position, simulated.position)


def test_pedpy_measures_the_same_density_and_speed(tmp_path, simulated):
    import pedpy

    run = simulated.between(0, 6)
    run.info["title"] = "framerate 99, in cm"  # PedPy looks for such words in every comment
    theirs = pedpy.load_trajectory(trajectory_file=run.save(tmp_path / "run.txt"))
    assert theirs.frame_rate == 10
    corners = [(3, 0), (9, 0), (9, 4), (3, 4)]
    area = pedpy.MeasurementArea(corners)
    density = pedpy.compute_classic_density(traj_data=theirs, measurement_area=area)
    np.testing.assert_allclose(density.density, sfm.measure.density(run, corners))

    def their_speed(frame_step):
        each = pedpy.compute_individual_speed(
            traj_data=theirs,
            frame_step=frame_step,
            speed_calculation=pedpy.SpeedCalculation.BORDER_SINGLE_SIDED,
        )
        return pedpy.compute_mean_speed_per_frame(
            traj_data=theirs, individual_speed=each, measurement_area=area
        ).speed

    # PedPy sees only positions. From those we get the same over ±0.2 s. A simulation's own velocities are not
    # smoothed, so they go with the shortest window.
    filmed = sfm.Trajectories(run.id, run.time, run.position, period=run.period)
    np.testing.assert_allclose(their_speed(2), sfm.measure.speed(filmed, corners))
    assert their_speed(1).mean() == pytest.approx(sfm.measure.speed(run, corners).mean(), rel=0.03)


def test_pandas_reads_the_csv(tmp_path, simulated):
    table = pd.read_csv(simulated.save(tmp_path / "run.csv"), comment="#")
    pd.testing.assert_frame_equal(table, simulated.to_frame())
    assert list(pd.read_csv(sample().save(tmp_path / "marked.csv"), comment="#").id) == [1, 2, 1]


@pytest.mark.parametrize("separator", [",", ";"])
def test_a_csv_survives_a_spreadsheet(tmp_path, separator):
    with (SAMPLES / "format_1.csv").open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.reader(stream))
    if separator == ";":
        rows[-3:] = [[cell.replace(".", ",") for cell in row] for row in rows[-3:]]
    with (tmp_path / "again.csv").open("w", encoding="utf-8-sig", newline="") as stream:
        csv.writer(stream, delimiter=separator).writerows(row + [""] * (12 - len(row)) for row in rows)
    assert_same(sfm.read_trajectories(tmp_path / "again.csv"), sample())


def test_uneven_frames_get_no_frame_rate(tmp_path):
    run = sfm.Trajectories([1, 1, 1], [0, 0.1, 0.27], np.eye(3, 2))
    with pytest.warns(DataWarning, match="unevenly"):
        path = run.save(tmp_path / "run.txt")
    assert "framerate" not in path.read_text()
    assert_same(sfm.read_trajectories(path), run)


@either_format
def test_a_later_format_asks_for_an_upgrade(tmp_path, suffix):
    path = sample().save(tmp_path / f"run.{suffix}")
    path.write_bytes(path.read_bytes().replace(b"format: 1", b"format: 2"))
    with pytest.raises(ValueError, match="line 1: .*format 2.*Upgrade"):
        sfm.read_trajectories(path)


@either_format
def test_a_file_that_lost_its_last_rows_is_noticed(tmp_path, suffix):
    path = sample().save(tmp_path / f"run.{suffix}")
    path.write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[:-1]))
    with pytest.raises(ValueError, match="saved with 3 rows, and now has 2.*skip_bad_rows"):
        sfm.read_trajectories(path)
    with pytest.warns(DataWarning):
        assert len(sfm.read_trajectories(path, skip_bad_rows=True)) == 2


@either_format
def test_the_rows_are_a_plain_table_without_the_first_line(tmp_path, suffix, simulated):
    path = simulated.save(tmp_path / f"run.{suffix}")
    path.write_bytes(path.read_bytes().partition(b"\n")[2])
    run = sfm.read_trajectories(path)
    pd.testing.assert_frame_equal(run.to_frame().iloc[:, :6], simulated.to_frame().iloc[:, :6])


@pytest.mark.parametrize("failure", [OSError(28, "No space left"), KeyboardInterrupt()])
def test_a_failed_save_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch, failure):
    def fail(_):
        raise failure

    (tmp_path / "run.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(type(failure)):
        sample().save(tmp_path / "run.csv")
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"run.csv": "old"}


def test_rows_that_were_saved_on_their_own_clocks_open_whole_and_say_so(tmp_path):
    time = np.arange(20) / 10 + np.array([[0], [0.03]])
    run = sfm.Trajectories(np.repeat([1, 2], 20), time.ravel(), np.ones((40, 2)), times=[])
    with pytest.warns(DataWarning, match="timestamps of their own.*to_frame"):
        again = sfm.read_trajectories(run.save(tmp_path / "run.csv"))
    assert_same(again, run)
    assert len(sfm.read_trajectories(again.to_frame()).times) == 20


def test_a_write_protected_file_is_not_replaced(tmp_path):
    (raw := tmp_path / "raw.csv").write_text("measured")
    raw.chmod(0o444)
    with pytest.raises(PermissionError, match="write-protected"):
        sample().save(raw)
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"raw.csv": "measured"}


def test_what_cannot_be_saved_is_refused(tmp_path, monkeypatch):
    for name, message in [("run.xlsx", r"\.txt.*\.csv"), ("lost/run.csv", "folder")]:
        with pytest.raises(ValueError, match=message):
            sample().save(tmp_path / name)
    for more, message in [({"info": {"f": print}}, "info"), ({"extra": {"c": [1j]}}, r"extra\['c'\]")]:
        with pytest.raises(ValueError, match=message):
            sfm.Trajectories([1], [0], [[0, 0]], **more).save(tmp_path / "run.csv")
    monkeypatch.setattr(_source, "MAX_BYTES", 100)
    with pytest.raises(ValueError, match="too large to read back"):
        sample().save(tmp_path / "run.csv")
    assert not list(tmp_path.iterdir())
