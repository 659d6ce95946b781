"""Keep a run that Ctrl+C has cut off from passing for a result."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from sfm_teach.engine.recording import InterruptedWarning


@contextmanager
def whole_runs_only() -> Iterator[None]:
    """An interrupted `sim.run` warns and returns half a recording, which must not pass for a result."""
    if threading.current_thread() is not threading.main_thread():
        yield  # no interrupt reaches this thread, and the filters are shared between threads
        return
    with warnings.catch_warnings():
        warnings.simplefilter("error", InterruptedWarning)
        yield
