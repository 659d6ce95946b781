"""Tell which lesson a student's notebook is, and which version of it.

A version is a hash of the lesson's cells, so nobody has to number it. Each copy carries an `Origin` in its
metadata, which stays with it when it is saved or renamed. The first release wrote none, so released.json has
the hashes of its cells.
"""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path

from packaging.version import Version

from sfm_teach import __version__
from sfm_teach.cli._notebooks import Cell, Notebook, exercise_in, tagged

_KEY, _FORMAT = "sfm_teach", 1


class NewerError(ValueError):
    def __init__(self) -> None:
        super().__init__("it comes from a newer sfm_teach than this one. Upgrade the package")


@dataclass(frozen=True)
class Origin:
    """What a notebook was before a student worked in it."""

    lesson: str  # the name of its file
    version: str
    cells: dict[str, str]  # each cell's fingerprint, by its id
    solutions: bool
    package: str = __version__
    earlier: tuple[str, ...] = ()  # the versions that it was updated from

    def is_newer_than(self, other: "Origin") -> bool:
        """Hashes have no order, so within one version of the package only the notebook's past can tell."""
        mine, theirs = Version(self.package), Version(other.package)
        return mine > theirs or (mine == theirs and other.version in self.earlier)


def fingerprint(cell: Cell) -> str:
    """It stays the same when the cell is run and saved, or only gains blank lines."""
    lines = [line.rstrip() for line in cell["source"].splitlines() if line.strip()]
    return _hash([cell["cell_type"], *lines])


def _hash(parts: Iterable[str]) -> str:
    return hashlib.sha256("\n".join(parts).encode(errors="replace")).hexdigest()[:10]


def edition(name: str, lesson: Notebook, solutions: bool) -> tuple[Notebook, Origin]:
    """The lesson as a student gets it."""
    cells = [cell for cell in lesson["cells"] if solutions or not tagged(cell, "solution")]
    prints = {cell["id"]: fingerprint(cell) for cell in cells}
    pictures = [json.dumps(cell["attachments"], sort_keys=True) for cell in cells if cell.get("attachments")]
    version = _hash([*map(fingerprint, cells), *pictures])
    return lesson | {"cells": cells}, Origin(name, version, prints, solutions)


def stamped(notebook: Notebook, origin: Origin) -> Notebook:
    return notebook | {"metadata": notebook["metadata"] | {_KEY: {"format": _FORMAT, **asdict(origin)}}}


def stamp_of(notebook: Notebook) -> Origin | None:
    try:
        stamp = notebook["metadata"][_KEY]
        if stamp["format"] <= _FORMAT:
            names = (str(stamp["lesson"]), str(stamp["version"]))
            history = (str(Version(stamp["package"])), tuple(stamp["earlier"]))
            return Origin(*names, dict(stamp["cells"]), bool(stamp["solutions"]), *history)
    except (LookupError, TypeError, ValueError):
        return None
    raise NewerError


def recognise(notebook: Notebook, name: str, course: Mapping[str, Notebook]) -> Origin | None:
    """None for a notebook that is no copy of a lesson. Under a lesson's name, a few of its cells will do."""
    if any("grade_id" in cell["metadata"].get("nbgrader", ()) for cell in notebook["cells"]):
        return None  # an assignment, which must go back as it was set
    prints = set(map(fingerprint, notebook["cells"]))

    def shared(origin: Origin) -> int:
        return len(prints & set(origin.cells.values()))

    if origin := stamp_of(notebook):
        if origin.lesson == name:
            return origin
    else:
        solutions = any(tagged(cell, "solution") for cell in notebook["cells"])
        known = [*_released(solutions), *(edition(*lesson, solutions)[1] for lesson in course.items())]
        numbers = {exercise_in(cell) for cell in course.get(name, {}).get("cells", ())} - {None}
        has_exercise = any(exercise_in(c) in numbers for c in notebook["cells"] if tagged(c, "exercise"))
        origin = max(known, key=lambda origin: (shared(origin), origin.lesson == name))
        if has_exercise:
            origin = max((origin for origin in known if origin.lesson == name), key=shared)
        if origin.lesson == name and (has_exercise or shared(origin) > 1):
            return origin
    return origin if 2 * shared(origin) > len(origin.cells) else None


@cache
def _released(solutions: bool) -> list[Origin]:
    """In released.json a cell's id is its place in the list, and a star marks a solution."""
    found = []
    for name, words in json.loads(Path(__file__).with_name("released.json").read_bytes()).items():
        cells = {
            str(n): word.strip("*") for n, word in enumerate(words.split()) if solutions or word[0] != "*"
        }
        found.append(Origin(name, _hash(cells.values()), cells, solutions, "0.1.0"))
    return found
