import json
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageSequence

import sfm_teach as sfm
from sfm_teach.view._picture import Picture


@pytest.fixture(scope="module")
def run():
    scene = sfm.Scene(sfm.Crowd([(1, 0)], velocity=(1.34, 0)), period=(10, None))
    return sfm.Simulation(scene, sfm.models.helbing_1995()).run(4)


def test_a_gif_shows_the_walker_advance_evenly(run, tmp_path):
    with Image.open(sfm.film(run, tmp_path / "walk.GIF", speed=4, fps=4, title=r"$\oops$")) as gif:
        places = []
        for frame in range(gif.n_frames):
            gif.seek(frame)
            blue = np.abs(np.array(gif.convert("RGB"), dtype=int) - (0, 114, 178)).sum(axis=2) < 30
            places.append(np.nonzero(blue)[1].mean())
        assert gif.info["duration"] == 250
    assert len(places) == 5
    assert np.diff(places) == pytest.approx(np.diff(places).mean(), abs=1.5)
    assert places[1] > places[0] + 50


@pytest.mark.skipif(not shutil.which("ffprobe"), reason="MP4 needs ffmpeg")
def test_an_mp4_has_every_frame(run, tmp_path):
    file = sfm.film({"a": run, "b": run}, tmp_path / "-a b;c.mp4", speed=4, fps=5, color="speed")
    probe = subprocess.check_output(["ffprobe", "-v", "error", "-show_streams", "-of", "json", file])
    assert json.loads(probe)["streams"][0]["nb_frames"] == "6"


def test_without_ffmpeg_the_error_offers_other_formats(run, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(ValueError, match="ffmpeg.*gif"):
        sfm.film(run, tmp_path / "walk.mp4")


def test_an_interrupt_leaves_the_old_film(run, tmp_path, monkeypatch):
    def interrupt(self, time):
        if time > 0.15:
            raise KeyboardInterrupt

    (file := tmp_path / "walk.gif").write_bytes(b"old")
    monkeypatch.setattr(Picture, "show", interrupt)
    with pytest.raises(KeyboardInterrupt):
        sfm.film(run, file)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.ipynb", {}, ".gif, .mp4 or .html"),
        ("a.gif", {"speed": 0.01}, "Raise `speed`"),
        ("a.gif", {"fps": 0}, "fps"),
    ],
)
def test_bad_requests_write_nothing(run, tmp_path, name, options, message):
    with pytest.raises(ValueError, match=message):
        sfm.film(run, tmp_path / name, **options)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("fps", [7, 24, 30, 60, 200])
def test_a_gif_lasts_as_long_as_its_run_at_any_rate(tmp_path, fps):
    time = np.arange(51) / 100
    file = sfm.film(sfm.Trajectories([1] * 51, time, np.outer(time, (3, 0))), tmp_path / "a.gif", fps=fps)
    with Image.open(file) as gif:
        lasts = [frame.info["duration"] for frame in ImageSequence.Iterator(gif)]
    assert min(lasts) >= 20  # browsers stretch a shorter frame to 100 ms
    assert sum(lasts[:-1]) == pytest.approx(500, abs=max(lasts))
    assert np.mean(lasts) == pytest.approx(max(1000 / fps, 20), abs=10 / len(lasts))


@pytest.mark.parametrize("name", ["a.gif", "a.mp4"])
def test_what_cannot_be_drawn_is_named_and_leaves_no_file(tmp_path, name):
    if name == "a.mp4" and not shutil.which("ffmpeg"):
        pytest.skip("An MP4 needs ffmpeg.")
    with pytest.raises(ValueError, match="forces=True"):
        sfm.film(sfm.Trajectories([1, 1], [0, 0.1], [(0, 0), (0.1, 0)]), tmp_path / name, color="force")
    assert not list(tmp_path.iterdir())
