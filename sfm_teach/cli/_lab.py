"""Open a working folder in JupyterLab."""

import os
import signal
import subprocess
import sys
from pathlib import Path

from sfm_teach.cli._notebooks import FIRST_LESSON

# Defaults for JupyterLab. They turn off `commsOverSubshells`, with which ipympl is not safe (ipympl#610).
_CONFIG = Path(__file__).parent / "jupyter"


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
