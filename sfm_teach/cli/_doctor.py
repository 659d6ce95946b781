"""Check what the lessons need, and say how to fix whatever is missing."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from importlib import metadata
from pathlib import Path
from typing import Any

_FRONT_ENDS = {
    "@jupyter-widgets/jupyterlab-manager": "jupyterlab_widgets",
    "anywidget": "anywidget",
    "jupyter-matplotlib": "ipympl",
}
# What to import, where a library's own name is not enough to load its working parts.
_MODULES = {
    "ipykernel": "ipykernel.kernelapp",
    "jupyterlab": "jupyterlab.labapp",
    "matplotlib": "matplotlib.pyplot",
    "pillow": "PIL.Image",
    "scipy": "scipy.optimize, scipy.sparse.csgraph, scipy.spatial, scipy.special",
}
_PATIENCE = 300  # s: the first import on a slow laptop compiles everything
_SUBSHELLS = "@jupyterlab/apputils-extension:kernels-settings"


class _Problem(Exception):
    """The lessons will not work until this is fixed."""


class _Note(Exception):
    """The lessons work, but something could be better."""


def doctor() -> int:
    checks: dict[str, Callable[[], str]] = {
        "versions": _versions,
        "imports": _imports,
        "widgets": _widgets,
        "plot back end": _back_end,
        "kernel": _kernel,
        "subshells": _subshells,
        "lessons": _lessons,
        "MP4 films": _ffmpeg,
    }
    problems = 0
    for name, check in checks.items():
        try:
            status, text = "ok", check()
        except _Note as note:
            status, text = "note", str(note)
        except _Problem as problem:
            status, text = "PROBLEM", str(problem)
        except Exception as error:
            status, text = "PROBLEM", f"{error!r}. Install sfm_teach in a new environment."
        problems += status == "PROBLEM"
        print(f"{status:<8} {name}: {text}")
    print(
        "\nMend these, then restart JupyterLab and reload its page." if problems else "\nReady: run sfm-teach"
    )
    return int(bool(problems))


def _install(*packages: str, flags: str = "--upgrade") -> str:
    return f"In this environment ({sys.prefix}), run: pip install {flags} " + " ".join(
        f'"{p}"' for p in packages
    )


def _libraries() -> list[Any]:
    """The requirements of a plain installation, without the extras."""
    from packaging.requirements import Requirement

    return [needed for needed in map(Requirement, metadata.requires("sfm-teach") or ()) if not needed.marker]


def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "missing"


def _versions() -> str:
    found, wrong = {}, []
    for needed in _libraries():
        found[needed.name] = _version(needed.name)
        if found[needed.name] == "missing" or not needed.specifier.contains(found[needed.name], True):
            wrong.append(needed)
    if wrong:
        faults = ", ".join(f"{needed.name} is {found[needed.name]}" for needed in wrong)
        raise _Problem(f"{faults}. {_install(*map(str, wrong))}")
    main = ", ".join(f"{name} {found[name]}" for name in ("numpy", "jupyterlab", "ipykernel", "ipywidgets"))
    return f"Python {sys.version.split()[0]}, {main}"


def _imports() -> str:
    """A library may have the right version and still be broken, or built for another NumPy."""
    names = [needed.name for needed in _libraries() if _version(needed.name) != "missing"]
    modules = {name: _MODULES.get(name, name.replace("-", "_")) for name in names}
    if not _fault(f"import {', '.join(modules.values())}"):
        return f"all {len(names)} libraries load"
    causes: dict[str, list[str]] = {}  # one broken library takes with it all those that use it
    for name, module in modules.items():
        if cause := _fault(f"import {module}"):
            causes.setdefault(cause, []).append(name)
    broken = [name for group in causes.values() for name in group]
    faults = "; ".join(f"{', '.join(group)} ({cause})" for cause, group in causes.items())
    remedy = _install(*broken or names, flags="--upgrade --force-reinstall")
    raise _Problem(f"installed, but cannot be imported: {faults or 'all libraries together'}. {remedy}")


def _fault(code: str, backend: bool = False) -> str:
    """Why the code fails, or "". It runs in a process of its own, as a broken library may crash it.

    The variable MPLBACKEND is left out unless `backend`, so that a wrong one is not blamed on the libraries.
    """
    variables = {name: value for name, value in os.environ.items() if backend or name != "MPLBACKEND"}
    command = [sys.executable, "-P", "-c", code]  # -P: files in this folder are not taken for libraries
    try:
        result = subprocess.run(
            command, capture_output=True, text=True, errors="replace", env=variables, timeout=_PATIENCE
        )
    except subprocess.TimeoutExpired:
        return f"no answer in {_PATIENCE} s"
    if not result.returncode:
        return ""
    lines = result.stderr.strip().splitlines() if result.returncode == 1 else []
    errors = [line for line in lines if re.match(r"[\w.]+(Error|Exception): *\S", line)]
    return (errors or lines or ["it crashes Python"])[-1][:160]


def _widgets() -> str:
    from jupyter_core.paths import jupyter_path
    from jupyterlab.commands import get_app_dir
    from jupyterlab_server.config import get_page_config

    page = get_page_config(jupyter_path("labextensions"), str(Path(get_app_dir(), "settings")))
    present = {extension["name"] for extension in page["federated_extensions"]}
    if missing := [package for name, package in _FRONT_ENDS.items() if name not in present]:
        remedy = _install(*missing, flags="--force-reinstall --no-deps")
        raise _Problem(f"JupyterLab lacks the browser's half of {', '.join(missing)}. {remedy}")
    if off := [name for name in _FRONT_ENDS if name in page.get("disabledExtensions", ())]:
        raise _Problem(f"switched off in JupyterLab. Run: jupyter labextension enable {off[0]}")
    return "JupyterLab has ipywidgets, anywidget and ipympl"


def _back_end() -> str:
    trial = "import matplotlib.pyplot as p; p.switch_backend('module://ipympl.backend_nbagg')"
    trial += "; p.figure().canvas.draw()"
    if cause := _fault(trial, backend=True):
        fix = "Unset the variable MPLBACKEND." if "Key backend" in cause else _install("ipympl", "matplotlib")
        raise _Problem(f"ipympl cannot draw ({cause}). {fix}")
    return "ipympl draws"


def _kernel() -> str:
    from jupyter_client.kernelspec import KernelSpecManager

    spec = KernelSpecManager().get_kernel_spec("python3")
    python = Path(spec.argv[0])
    if python.is_absolute() and python.parent != Path(sys.executable).parent:
        raise _Problem(
            f"notebooks would run in {python}, which may not have sfm_teach. Remove {spec.resource_dir} "
            "with: jupyter kernelspec remove python3"
        )
    return "notebooks run in this Python"


def _subshells() -> str:
    from jupyterlab.commands import get_app_dir, get_user_settings_dir
    from jupyterlab_server.settings_utils import get_settings

    app = Path(get_app_dir())
    every, _ = get_settings(str(app / "settings"), str(app / "schemas"), get_user_settings_dir())
    plugin = next((plugin for plugin in every["settings"] if plugin["id"] == _SUBSHELLS), None)
    about = plugin and plugin["schema"]["properties"].get("commsOverSubshells")
    value = plugin["settings"].get("commsOverSubshells", about["default"]) if plugin and about else "disabled"
    if value != "disabled":
        raise _Note(
            f"commsOverSubshells is {json.dumps(value)}. Viewers cope, but ipympl plots may freeze. "
            "Choose Disabled under Settings > Settings Editor > Kernels. "
            "(`sfm-teach lab` does, unless you chose otherwise.)"
        )
    return "commsOverSubshells is off"


def _lessons() -> str:
    from sfm_teach.cli._notebooks import lessons

    return f"{len(lessons())} notebooks"


def _ffmpeg() -> str:
    if not shutil.which("ffmpeg"):
        raise _Note("ffmpeg is not on the PATH. GIF and HTML films work without it; install it for MP4.")
    return "ffmpeg is there"
