"""Imports point one way, and the heavy libraries are loaded only when they are used."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import sfm_teach

ROOT = Path(sfm_teach.__file__).parent
# Each may import from its own line and from earlier ones.
LAYERS = [
    {"parameters", "trajectories", *(path.stem for path in ROOT.glob("_[a-z]*.py"))},
    {"theory"},
    {"engine"},
    {"forces", "rules", "steering"},
    {"measure"},
    {"data"},
    {"models", "scenes"},
    {"experiments"},
    {"record"},
    {"view", "exercises", "cli"},
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}
MODULES = {
    ".".join(path.relative_to(ROOT.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in ROOT.rglob("*.py")
}


def imported(path):
    """The full name of everything that a file imports, also inside functions and for annotations."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def needs(module):
    """The package's own modules that this one imports, apart from the two exceptions."""
    names = set(imported(MODULES[module])) - {"sfm_teach.__version__"}  # a constant, and no part
    names = {name if name in MODULES else name.rpartition(".")[0] for name in names}
    if module == "sfm_teach.engine.state":  # it names Scene in an annotation
        names.discard("sfm_teach.engine.scene")
    if module == "sfm_teach.trajectories":  # `run.save` hands on
        names = {name for name in names if not name.startswith("sfm_teach.data")}
    return names & set(MODULES)


def files(part):
    found = [*(ROOT / part).rglob("*.py"), *ROOT.glob(f"{part}.py")]
    assert found
    return found


def test_imports_point_one_way():
    level = {
        module: LEVEL[module.split(".")[1]] for module in MODULES if module.count(".") > module.count("__")
    }
    level["sfm_teach"] = LEVEL["experiments"]  # the package itself imports everything before that
    pairs = [(module, other) for module in level if module != "sfm_teach" for other in needs(module)]
    assert [(module, other) for module, other in pairs if level[other] > level[module]] == []


def test_no_files_depend_on_each_other_in_a_circle():
    TopologicalSorter({module: needs(module) for module in MODULES}).prepare()  # or it raises CycleError


def test_the_physics_reads_no_private_attribute_of_another_object():
    found = [
        f"{path.name}: {ast.unparse(node)}"
        for part in ("engine", "forces", "rules", "steering", "models", "scenes")
        for path in files(part)
        for tree in [ast.parse(path.read_text(encoding="utf-8"))]
        for own in [{node.attr for node in attributes(tree) if ast.unparse(node.value) == "self"}]
        for node in attributes(tree)
        if re.match("_[a-z]", node.attr) and node.attr not in {*own, "_replace"}  # that is a NamedTuple's
    ]
    assert found == []


def attributes(tree):
    return [node for node in ast.walk(tree) if isinstance(node, ast.Attribute)]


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
