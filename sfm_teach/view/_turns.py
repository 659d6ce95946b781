"""Viewers take turns with each other and with the notebook's cells.

JupyterLab may deliver widget messages on threads of their own (its setting `commsOverSubshells`). A viewer
could then step a simulation while a slider changes it, or while a cell runs it.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from IPython.core.getipython import get_ipython

_turn = threading.Condition(threading.RLock())
_cells: set[int] = set()  # the threads on which a cell is running


@contextmanager
def turn() -> Iterator[None]:
    with _turn:
        _turn.wait_for(lambda: not _cells or threading.get_ident() in _cells)
        yield


def _cell_starts(*_: Any) -> None:
    with _turn:
        _cells.add(threading.get_ident())


def _cell_ends(*_: Any) -> None:
    with _turn:
        _cells.discard(threading.get_ident())
        _turn.notify_all()


if shell := get_ipython():
    shell.events.register("pre_run_cell", _cell_starts)
    shell.events.register("post_run_cell", _cell_ends)
