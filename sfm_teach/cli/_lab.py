"""Copy the lessons to a working folder, and open them in JupyterLab."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

FIRST_LESSON = "00_start_here.ipynb"
_PACKAGE = Path(__file__).parents[1]
# Defaults for JupyterLab. They turn off `commsOverSubshells`, with which ipympl is not safe (ipympl#610).
_CONFIG = Path(__file__).parent / "jupyter"


def lessons() -> list[Path]:
    """They are inside the package in a wheel, and beside it in a checkout."""
    for folder in (_PACKAGE / "lessons", _PACKAGE.parent / "lessons"):
        if (folder / FIRST_LESSON).exists():
            return sorted(folder.glob("*.ipynb"))
    raise ValueError("This installation has no lessons. Install sfm_teach again.")


def copy_lessons(folder: Path, solutions: bool = True) -> None:
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the lessons: sfm-teach lab DIR")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        copied = sum(_create(folder / lesson.name, _content(lesson, solutions)) for lesson in lessons())
    except OSError as error:
        raise ValueError(
            f"Cannot write to {folder} ({error.strerror}). Name another: sfm-teach lab DIR"
        ) from None
    kept = len(lessons()) - copied
    print(
        f"Copied {copied} notebooks to {folder.resolve()}."
        + f" Kept the {kept} that were there." * bool(kept)
    )
    if kept and not solutions:
        print("Those may still have their solutions. Use an empty folder for a hand-out.")


def _content(lesson: Path, solutions: bool) -> bytes:
    if solutions:
        return lesson.read_bytes()
    notebook = json.loads(lesson.read_bytes())
    notebook["cells"] = [
        cell for cell in notebook["cells"] if "solution" not in cell["metadata"].get("tags", ())
    ]
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()


def _create(path: Path, content: bytes) -> bool:
    """Write a new file, and leave an existing one alone. Returns whether it was new."""
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()  # half a notebook would pass for the student's own next time
        raise
    return True


def launch(folder: Path, for_jupyter: list[str]) -> int:
    """Run JupyterLab until the user stops it. Its token stays on, and it listens on this computer only."""
    command = [sys.executable, "-m", "jupyterlab"]
    defaults = {"--ServerApp.root_dir": folder.resolve(), "--LabApp.default_url": f"/lab/tree/{FIRST_LESSON}"}
    given = {word.partition("=")[0] for word in for_jupyter}
    command += [f"{flag}={value}" for flag, value in defaults.items() if flag not in given]
    config = os.pathsep.join(filter(None, [os.environ.get("JUPYTER_CONFIG_PATH"), str(_CONFIG)]))
    server = subprocess.Popen([*command, *for_jupyter], env=os.environ | {"JUPYTER_CONFIG_PATH": config})
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches JupyterLab too, which asks before it stops
    signal.signal(signal.SIGTERM, lambda *_: server.terminate())
    return server.wait()
