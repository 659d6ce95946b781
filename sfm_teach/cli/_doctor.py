"""Check what the lessons need, and say how to mend whatever is missing."""

import json
import shutil
import subprocess
import sys
from collections.abc import Callable
from importlib import metadata
from pathlib import Path

_FRONT_ENDS = {
    "@jupyter-widgets/jupyterlab-manager": "jupyterlab_widgets",
    "anywidget": "anywidget",
    "jupyter-matplotlib": "ipympl",
}
_SUBSHELLS = "@jupyterlab/apputils-extension:kernels-settings"


class _Problem(Exception):
    """The lessons will not work until this is mended."""


class _Note(Exception):
    """The lessons work, but something could be better."""


def doctor() -> int:
    checks: dict[str, Callable[[], str]] = {
        "versions": _versions,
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


def _install(*packages: str, again: bool = False) -> str:
    flags = "--force-reinstall --no-deps" if again else "--upgrade"
    return f"In this environment ({sys.prefix}), run: pip install {flags} " + " ".join(
        f'"{p}"' for p in packages
    )


def _versions() -> str:
    from packaging.requirements import Requirement

    found, wrong = {}, []
    for needed in map(Requirement, metadata.requires("sfm-teach") or ()):
        if needed.marker is None:
            try:
                found[needed.name] = metadata.version(needed.name)
            except metadata.PackageNotFoundError:
                found[needed.name] = "missing"
            if found[needed.name] == "missing" or not needed.specifier.contains(found[needed.name], True):
                wrong.append(needed)
    if wrong:
        faults = ", ".join(f"{needed.name} is {found[needed.name]}" for needed in wrong)
        raise _Problem(f"{faults}. {_install(*map(str, wrong))}")
    main = ", ".join(f"{name} {found[name]}" for name in ("numpy", "jupyterlab", "ipykernel", "ipywidgets"))
    return f"Python {sys.version.split()[0]}, {main}"


def _widgets() -> str:
    from jupyter_core.paths import jupyter_path
    from jupyterlab.commands import get_app_dir
    from jupyterlab_server.config import get_page_config

    page = get_page_config(jupyter_path("labextensions"), str(Path(get_app_dir(), "settings")))
    present = {extension["name"] for extension in page["federated_extensions"]}
    if missing := [package for name, package in _FRONT_ENDS.items() if name not in present]:
        raise _Problem(
            f"JupyterLab lacks the browser's half of {', '.join(missing)}. {_install(*missing, again=True)}"
        )
    if off := [name for name in _FRONT_ENDS if name in page.get("disabledExtensions", ())]:
        raise _Problem(f"switched off in JupyterLab. Run: jupyter labextension enable {off[0]}")
    return "JupyterLab has ipywidgets, anywidget and ipympl"


def _back_end() -> str:
    trial = "import matplotlib.pyplot as p; p.switch_backend('module://ipympl.backend_nbagg')"
    trial += "; p.figure().canvas.draw()"
    result = subprocess.run([sys.executable, "-c", trial], capture_output=True, text=True, errors="replace")
    if result.returncode:
        cause = (result.stderr.strip().splitlines() or ["it crashed"])[-1]
        mend = (
            "Unset the variable MPLBACKEND." if "Key backend" in cause else _install("ipympl", "matplotlib")
        )
        raise _Problem(f"ipympl cannot draw ({cause[:120]}). {mend}")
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
    from sfm_teach.cli._lab import lessons

    return f"{len(lessons())} notebooks"


def _ffmpeg() -> str:
    if not shutil.which("ffmpeg"):
        raise _Note("ffmpeg is not on the PATH. GIF and HTML films work without it; install it for MP4.")
    return "ffmpeg is there"
