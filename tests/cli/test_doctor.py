import json
from importlib import metadata

import pytest

from sfm_teach.cli import _doctor, main


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_CONFIG_DIR", str(tmp_path))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    return tmp_path


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(content))


def test_a_sound_installation_passes(home, capsys):
    assert main(["doctor"]) == 0
    assert "PROBLEM" not in capsys.readouterr().out


def test_each_fault_is_named_with_its_remedy(home, monkeypatch, capsys):
    installed = metadata.version
    monkeypatch.setattr(
        _doctor.metadata, "version", lambda name: "7.6" if name == "ipywidgets" else installed(name)
    )
    monkeypatch.setenv("MPLBACKEND", "nonsense")
    write(home / "labconfig/page_config.json", {"disabledExtensions": {"anywidget": True}})
    write(
        home / "kernels/python3/kernel.json",
        {"argv": [str(home / "python")], "display_name": "", "language": ""},
    )
    settings = home / "lab/user-settings/@jupyterlab/apputils-extension/kernels-settings.jupyterlab-settings"
    write(settings, {"commsOverSubshells": "perComm"})
    assert main(["doctor"]) == 1
    said = capsys.readouterr().out
    for remedy in [
        'pip install --upgrade "ipywidgets>=8.1"',
        "Unset the variable MPLBACKEND",
        "jupyter labextension enable anywidget",
        "jupyter kernelspec remove python3",
        "Settings Editor",
    ]:
        assert remedy in said


def test_a_missing_front_end_is_found(home, monkeypatch):
    monkeypatch.setattr("jupyter_core.paths.jupyter_path", lambda *_: [str(home)])
    with pytest.raises(_doctor._Problem, match='--force-reinstall.*"anywidget"'):
        _doctor._widgets()


def test_libraries_that_are_installed_but_cannot_be_imported(home, monkeypatch, capsys):
    (home / "h5py.py").write_text("raise ValueError('numpy.dtype size changed')")
    (home / "openpyxl.py").write_text("import os; os._exit(139)")
    monkeypatch.setenv("PYTHONPATH", str(home))
    assert main(["doctor"]) == 1
    said = capsys.readouterr().out
    assert "h5py (ValueError: numpy.dtype size changed); openpyxl (it crashes Python)." in said
    assert '--force-reinstall "h5py" "openpyxl"\n' in said
    assert "Ready" not in said
