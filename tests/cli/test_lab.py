import json
import urllib.error
import urllib.request

import nbformat
import pytest
from lab import Lab
from notebooks import NOTEBOOKS, cells, tagged

from sfm_teach.cli import main


def test_it_copies_what_is_missing_and_overwrites_nothing(tmp_path):
    folder = tmp_path / "my lessons" / "é"
    assert main(["lab", str(folder), "--copy-only"]) == 0
    (folder / NOTEBOOKS[1].name).write_text("my work")
    (folder / NOTEBOOKS[2].name).unlink()
    assert main(["lab", str(folder), "--copy-only"]) == 0
    assert (folder / NOTEBOOKS[1].name).read_text() == "my work"
    assert cells(folder / NOTEBOOKS[2].name) == cells(NOTEBOOKS[2])


def test_with_no_command_it_uses_a_folder_here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["--copy-only"]) == 0
    assert len(list((tmp_path / "sfm-lessons").iterdir())) == len(NOTEBOOKS)


def test_the_hand_out_has_everything_but_the_solutions(tmp_path):
    main(["lab", str(tmp_path), "--copy-only", "--no-solutions"])
    for lesson in NOTEBOOKS:
        nbformat.validate(nbformat.read(tmp_path / lesson.name, as_version=4))
        assert cells(tmp_path / lesson.name) == [
            cell for cell in cells(lesson) if not tagged(cell, "solution")
        ]
        assert "Show the solution" not in (tmp_path / lesson.name).read_text(encoding="utf-8")


@pytest.mark.parametrize(("name", "message"), [("notes", "is a file"), ("notes/inside", "Cannot write")])
def test_a_file_in_the_way_is_explained_and_kept(tmp_path, capsys, name, message):
    (tmp_path / "notes").write_text("mine")
    assert main(["lab", str(tmp_path / name), "--copy-only"]) == 1
    assert message in capsys.readouterr().err
    assert (tmp_path / "notes").read_text() == "mine"


def test_the_server_wants_its_token_opens_lesson_00_and_has_subshells_off(tmp_path):
    get = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    with Lab(tmp_path) as lab:
        with pytest.raises(urllib.error.HTTPError, match="403"):
            get(f"{lab.address}/api/contents")
        assert "/lab/tree/00_start_here.ipynb?token=" in (tmp_path / "server.log").read_text()
        settings = f"{lab.address}/lab/api/settings/@jupyterlab/apputils-extension"
        kernels = json.load(get(f"{settings}:kernels-settings?token={lab.token}"))
        news = json.load(get(f"{settings}:notification?token={lab.token}"))
    assert kernels["schema"]["properties"]["commsOverSubshells"]["default"] == "disabled"
    assert news["schema"]["properties"]["checkForUpdates"]["default"] is False  # so our defaults were read
