"""Ctrl+C in an experiment: a run that was cut off never passes for a result, and finished runs are kept."""

import signal
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import TypeVar

import pandas as pd

from sfm_teach.engine.recording import InterruptedWarning

_Result = TypeVar("_Result")


@contextmanager
def whole_runs_only() -> Iterator[None]:
    """After Ctrl+C, this block or decorated function ends in KeyboardInterrupt.

    By itself, an interrupted `sim.run` warns and returns half a recording. Here that warning is an error.
    The key press is noted too, since the code in between may silence warnings or catch every error.
    """
    if threading.current_thread() is not threading.main_thread():
        yield  # no interrupt reaches this thread, and the filters are shared between threads
        return
    with _noting_ctrl_c(), warnings.catch_warnings():
        warnings.simplefilter("error", InterruptedWarning)
        try:
            yield
        except InterruptedWarning:
            raise KeyboardInterrupt from None


@contextmanager
def _noting_ctrl_c() -> Iterator[None]:
    usual, pressed = signal.getsignal(signal.SIGINT), False
    if not callable(usual):  # Ctrl+C is ignored, or ends the process outright
        yield
        return

    def note(number: int, frame: FrameType | None) -> None:
        nonlocal pressed
        try:
            usual(number, frame)
        except KeyboardInterrupt:
            pressed = True
            raise

    try:
        signal.signal(signal.SIGINT, note)
        yield
    except Exception:
        if not pressed:  # otherwise the error comes from working on with half a run
            raise
    finally:
        if signal.getsignal(signal.SIGINT) is note:
            signal.signal(signal.SIGINT, usual)
    if pressed:
        raise KeyboardInterrupt


def collect(
    results: Iterable[_Result], table: Callable[[list[_Result]], pd.DataFrame], planned: str
) -> pd.DataFrame:
    """Make a table of results that are computed one by one. `planned` says how many, as in "14 densities".

    An interrupt gives the table of the finished ones, with a warning. Any other error is raised, with that
    table as its attribute `finished`.
    """
    finished: list[_Result] = []
    try:
        with whole_runs_only():
            for result in results:
                finished.append(result)
    except KeyboardInterrupt:
        message = f"Interrupted after {len(finished)} of {planned}. The table holds those."
        warnings.warn(message, InterruptedWarning, stacklevel=3)
    except Exception as error:
        error.finished = table(finished)  # type: ignore[attr-defined]
        raise
    return table(finished)
