"""Install the project as its users do, and use it from outside the checkout.

To stay off the network, each new environment borrows its dependencies from the one that runs the tests.
"""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from pathlib import Path

import pytest
from notebooks import NOTEBOOKS, ROOT
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from sfm_teach.view._stage import script


def call(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A repository of the project's files as they are now."""
    copy = tmp_path_factory.mktemp("repository")
    for name in call("git", "ls-files", "-co", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    call("git", "init", cwd=copy), call("git", "add", ".", cwd=copy)
    call(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.invalid",
        "commit",
        "-m",
        "All",
        cwd=copy,
    )
    return copy


def install(folder, *what, cwd):
    """Returns the variables of a shell in which the new environment is active."""
    venv.create(folder, symlinks=os.name != "nt")
    paths = sysconfig.get_paths(scheme="venv", vars={"base": folder, "platbase": folder})
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    shutil.copytree(Path(sys.prefix, "share/jupyter/labextensions"), folder / "share/jupyter/labextensions")
    python = shutil.which("python", path=paths["scripts"])
    flags = ["--no-index", "--no-deps", "--no-build-isolation", "--ignore-installed", "--no-cache-dir"]
    call(python, "-m", "pip", "install", "--disable-pip-version-check", *flags, *what, cwd=cwd)
    lab = str(Path(sys.prefix, "share/jupyter/lab"))
    return os.environ | {"PATH": paths["scripts"] + os.pathsep + os.environ["PATH"], "JUPYTERLAB_DIR": lab}


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_lab_and_doctor_work_outside_the_checkout(route, repository, tmp_path):
    if route == "wheel":
        call(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=repository)
    source = next(tmp_path.glob("*.whl")) if route == "wheel" else f"git+{repository.as_uri()}"
    shell = {"env": install(tmp_path / "env", source, cwd=tmp_path), "cwd": tmp_path}
    python, command = (shutil.which(name, path=shell["env"]["PATH"]) for name in ("python", "sfm-teach"))

    assert "Ready" in call(command, "doctor", **shell)
    call(command, "lab", "course", "--copy-only", **shell)
    assert sorted(file.name for file in (tmp_path / "course").iterdir()) == [file.name for file in NOTEBOOKS]
    probe = """import sfm_teach as sfm; from sfm_teach.view._stage import script
print(sfm.__file__, len(script("widget")), len(sfm.experiments.stored("apero")) > 0, sep="\\n")"""
    where, canvas, has_results = call(python, "-c", probe, **shell).splitlines()
    assert Path(where).is_relative_to(tmp_path)
    assert (int(canvas), has_results) == (len(script("widget")), "True")


@pytest.mark.skipif(os.name == "nt", reason="Binder runs on Linux")
def test_binder_installs_from_the_root_and_survives_a_failed_download(repository, tmp_path):
    environment = install(tmp_path / "env", "-r", "binder/requirements.txt", cwd=repository)
    (tmp_path / "blocked").write_text("a file, so that nothing can be downloaded into it")
    environment |= {"HOME": str(tmp_path), "SFM_TEACH_DATA": str(tmp_path / "blocked")}
    environment |= {"SFM_TEACH_MIRROR": "unusable://"}
    said = call(repository / "binder" / "postBuild", cwd=repository, env=environment)
    assert "were not downloaded" in said
    assert (
        "commsOverSubshells" in (tmp_path / ".jupyter/labconfig/default_setting_overrides.json").read_text()
    )

    needed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"][
        "requires-python"
    ]
    assert (ROOT / "binder" / "runtime.txt").read_text().strip().removeprefix("python-") in SpecifierSet(
        needed
    )


def test_a_students_command_brings_no_test_tools_and_ci_runs_the_readmes():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    needed, tools = project["project"]["dependencies"], project["project"]["optional-dependencies"]["test"]
    assert not {Requirement(line).name for line in needed} & {Requirement(line).name for line in tools}
    assert all(">=" in line for line in needed)  # or .ci/lowest would take the first version ever made
    assert "dev" not in project.get("dependency-groups", {})  # uv installs that group unasked
    assert "[" not in (ROOT / "binder" / "requirements.txt").read_text()
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    lessons, tests = re.findall(r"^pip install uv && (.*?) +#", readme, flags=re.MULTILINE)
    assert "test" not in lessons
    assert {tests, ".ci/lowest"} <= set((ROOT / ".ci" / "run").read_text().splitlines())
