"""Imports point one way, and the heavy libraries are loaded only when they are used."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import sfm_teach

ROOT = Path(sfm_teach.__file__).parent
# Each may import from those on earlier lines. Any may use the shared helpers: parameters and _private ones.
LAYERS = [
    {"theory"},
    {"engine"},
    {"data"},
    {"measure", "scenes", "models"},
    {"experiments"},
    {"view"},
    {"exercises"},
    {"cli"},
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}


def imported(path):
    """The full name of everything that a file imports, also inside functions."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def files(part):
    found = [*(ROOT / part).rglob("*.py"), *ROOT.glob(f"{part}.py")]
    assert found
    return found


@pytest.mark.parametrize("part", sorted(LEVEL))
def test_imports_point_one_way(part):
    wrong = [
        (path.name, name)
        for path in files(part)
        for name in imported(path)
        if name.startswith("sfm_teach.")
        if (other := name.split(".")[1]) != part and LEVEL.get(other, -1) >= LEVEL[part]
    ]
    assert not wrong


def test_the_engine_knows_no_widget_plot_or_file_format():
    libraries = {name.split(".")[0] for path in files("engine") for name in imported(path)}
    assert libraries - sys.stdlib_module_names <= {"numpy", "scipy", "shapely", "tqdm", "sfm_teach"}


def test_heavy_libraries_are_loaded_only_when_used():
    script = """
import sys
import sfm_teach as sfm

def loaded():
    print(*sorted({"anywidget", "h5py", "ipywidgets", "matplotlib", "pandas"} & set(sys.modules)))

simulation = sfm.Simulation(sfm.scenes.counterflow(), sfm.models.capelle_2018())
simulation.step()
loaded()
sfm.measure.lanes(simulation.run(0.1))
loaded()
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert result.stdout.splitlines() == ["", "pandas"]
