"""The public experiments. Downloads are tried against a server of our own, on loopback."""

import dataclasses
import hashlib
import io
import json
import os
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest

import sfm_teach as sfm
from sfm_teach.data import _catalogue
from sfm_teach.view.download import download_button

CONTENT = b"1 0 90 0\n1 1 90 -8\n1 2 90 -16\n"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        mood = self.server.mood
        if mood == "silent":
            return
        self.send_response(*((404, "<b>gone</b>") if mood == "missing" else (200,)))
        self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        self.wfile.write({"broken": CONTENT[:9], "altered": CONTENT.replace(b"9", b"7")}.get(mood, CONTENT))

    def log_message(self, *_):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    """A host for a catalogue of two tiny experiments, and an empty data folder."""
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.mood, server.address = [], "good", f"http://127.0.0.1:{server.server_port}/"
        tiny = {"size": len(CONTENT), "sha256": hashlib.sha256(CONTENT).hexdigest()}
        names = ["corridor_sparse", "corridor_busy"]
        two = {name: dataclasses.replace(_catalogue.EXPERIMENTS[name], **tiny) for name in names}
        monkeypatch.setattr(_catalogue, "EXPERIMENTS", two)
        monkeypatch.setattr(_catalogue, "_HOST", server.address)
        monkeypatch.setenv("SFM_TEACH_DATA", str(tmp_path / "data"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("SFM_TEACH_MIRROR", raising=False)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def files():
    return [path for path in sfm.data.folder().rglob("*") if path.is_file()]


def test_only_an_explicit_act_downloads(server):
    assert not sfm.data.available()
    assert not sfm.data.catalogue().available.any()
    download_button()
    with pytest.raises(ValueError, match="sfm-teach data"):
        sfm.data.load("corridor_busy")
    assert not server.asked
    assert not sfm.data.folder().exists()


def test_a_download_is_made_once_and_credited(server, capsys):
    assert sfm.data.download("corridor_busy")
    assert "doi:10.34735/ped.2009.14" in capsys.readouterr().out
    assert sfm.data.load("corridor_busy").velocity[0] == pytest.approx([0, -0.08 * 16])
    assert sfm.data.download()
    assert sfm.data.download()
    assert len(server.asked) == len(files()) == 2
    assert re.fullmatch(r"/PedPy/[0-9a-f]{40}/.*/uo-100-180-180.txt", server.asked[0])


@pytest.mark.parametrize("umask", [0o022, 0o002, 0o077])
def test_a_download_follows_the_umask(server, umask):
    before = os.umask(umask)
    try:
        sfm.data.download("corridor_busy")
    finally:
        os.umask(before)
    (file,) = files()
    assert (file.stat().st_mode & 0o777, file.parent.stat().st_mode & 0o777) == (
        0o666 & ~umask,
        0o777 & ~umask,
    )


@pytest.mark.parametrize(
    ("encoding", "town"), [("ascii", "Julich"), ("cp932", "Julich"), ("cp850", "Jülich")]
)
def test_any_console_will_do(server, monkeypatch, tmp_path, encoding, town):
    monkeypatch.setenv("SFM_TEACH_DATA", str(tmp_path / "данные"))
    monkeypatch.setattr("sys.stdout", console := io.TextIOWrapper(io.BytesIO(), encoding))
    assert sfm.data.download()
    assert town in console.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize(
    ("mood", "message"),
    [("broken", "broke off"), ("altered", "wrong SHA-256"), ("missing", "404"), ("silent", "no answer")],
)
def test_a_failure_is_explained_and_leaves_nothing(server, capsys, mood, message):
    server.mood = mood
    assert not sfm.data.download()
    said = capsys.readouterr().out
    assert message in said
    assert "Could not download corridor_sparse, corridor_busy" in said
    assert len(server.asked) == (1 if mood == "silent" else 2)
    assert not files()
    server.mood = "good"
    assert sfm.data.download()


def test_a_damaged_copy_is_refused_and_then_replaced(server):
    sfm.data.download("corridor_busy")
    files()[0].write_bytes(CONTENT.replace(b"9", b"7"))
    with pytest.raises(ValueError, match="differs from the published"):
        sfm.data.load("corridor_busy")
    assert sfm.data.download("corridor_busy")
    assert files()[0].read_bytes() == CONTENT


def test_a_folder_that_cannot_be_written(server, capsys):
    sfm.data.folder().write_text("a file is in the way")
    assert not sfm.data.download()
    assert "cannot write" in capsys.readouterr().out


def test_a_mirror_has_the_layout_of_the_data_folder(server, monkeypatch):
    monkeypatch.setenv("SFM_TEACH_MIRROR", server.address + "copy")
    assert sfm.data.download("corridor_busy")
    assert server.asked == ["/copy/unidirectional/uo-100-180-180.txt"]


def test_the_button(server):
    button, log = download_button("corridor_busy").children
    server.mood = "missing"
    button.click()
    assert "&lt;b&gt;gone" in log.value
    assert not button.disabled
    server.mood = "good"
    button.click()
    assert sfm.data.available("corridor_busy")
    assert button.disabled
    assert "Could not" not in log.value


def test_a_misspelt_name():
    with pytest.raises(ValueError, match="Did you mean 'counterflow'"):
        sfm.data.load("counterflo")


@pytest.mark.filterwarnings("error::sfm_teach.data.DataWarning")
@pytest.mark.parametrize("name", _catalogue.EXPERIMENTS)
def test_each_experiment_matches_its_source_and_pedpys_figures(shared_data, monkeypatch, name):
    monkeypatch.setenv("SFM_TEACH_DATA", str(shared_data))
    entry, run = _catalogue.EXPERIMENTS[name], sfm.data.load(name)
    repository, commit, path = entry.origin.split("/", 2)
    sources = (shared_data / "SOURCES.md").read_text(encoding="utf-8")
    listed = sources.split(f"/{repository}, commit `{commit}`")[1].split("github.com")[0]
    assert f"| {entry.file} | {entry.size} | {path}{entry.file.split('/')[1]} |" in listed
    assert entry.doi in sources
    assert entry.doi in run.info["credit"]

    facts = json.loads((shared_data / "reference.json").read_text(encoding="utf-8"))["files"][entry.file]
    density = sfm.measure.density(run.between(*run.info["steady"]), run.info["area"])
    assert density.mean() == pytest.approx(facts["mean_classic_density"], rel=0.01)
    if name.startswith("single_file"):
        assert not run.position[:, 1].any()
        assert 1.3 < run.extra["z"].mean() < 1.9
    else:
        assert len(run.walls) >= 2
    if name == "counterflow":
        groups = run.extra["group"][np.unique(run.id, return_index=True)[1]]
        assert list(np.bincount(groups)) == list(facts["walkers_by_direction"].values())
