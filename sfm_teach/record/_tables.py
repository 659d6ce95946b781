"""The tables of slow runs that studies draw on: as stored, or computed again row by row."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

import pandas as pd

from sfm_teach.experiments._stored import complete, compute, planned, stored

# Where the rows are saved, and which tables have been asked for.
_saving: ContextVar[tuple[Path, set[str]] | None] = ContextVar("saving", default=None)


def results(name: str, afresh: bool) -> pd.DataFrame:
    """The table for a study: computed again if `afresh`, and otherwise as stored."""
    if not afresh:
        return stored(name)
    if (saving := _saving.get()) is None:
        return pd.DataFrame([compute(name, settings) for settings in planned(name)])
    folder, used = saving
    folder.mkdir(exist_ok=True)
    if name not in used and (folder / f"{name}.jsonl").exists():
        print(f"(going on from {folder / name}.jsonl; delete it to start again)", end=" ", flush=True)
    used.add(name)
    for _ in complete(name, folder):
        pass
    return stored(name, folder)


@contextmanager
def saving_rows(folder: Path) -> Iterator[None]:
    """A table takes hours, so each row is saved as it ends. If the block is stopped, the next one goes on.

    If it ends well, its rows are deleted: the next time, computing again must mean just that.
    """
    used: set[str] = set()
    token = _saving.set((folder, used))
    try:
        yield
    finally:
        _saving.reset(token)
    for name in used:
        (folder / f"{name}.jsonl").unlink()
    with suppress(OSError):  # it was never made, or holds another study's rows
        folder.rmdir()
