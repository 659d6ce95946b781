"""Open a notebook in JupyterLab in Chromium, with the browser tests' own driver."""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

sys.path.append(str(Path(__file__).parents[1] / "tests"))
lab = import_module("lab")


def need_chromium() -> None:
    if not lab.find_chromium():
        raise SystemExit(
            "This benchmark needs Chromium: put it on the PATH, or name it in SFM_TEACH_CHROMIUM."
        )


@contextmanager
def notebook(*cells: str) -> Iterator[Any]:
    need_chromium()
    with (
        tempfile.TemporaryDirectory() as home,
        lab.Lab(home) as server,
        lab.chromium() as browser,
        server.open(browser, server.write(*cells)) as opened,
    ):
        opened.run(0)
        yield opened
