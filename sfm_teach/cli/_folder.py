"""Keep a student's folder supplied with the lessons, and lose none of their work.

Each notebook is updated on its own: first its copy is on the disk, and then it is replaced in one step. So
after an interruption it is either old or new, and the same command finishes the job.
"""

import os
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import count
from pathlib import Path

from sfm_teach.cli._carrying import Carried, carry, has_work
from sfm_teach.cli._notebooks import Notebook, encode, lessons, parse, save, tagged
from sfm_teach.cli._versions import NewerError, Origin, edition, recognise, stamp_of, stamped


@dataclass(frozen=True)
class _Copy:
    """A lesson in the student's folder, perhaps under another name."""

    path: Path
    content: bytes
    notebook: Notebook
    origin: Origin


def supply(folder: Path, no_solutions: bool = False, update: bool = False) -> bool:
    """Copy the missing lessons, and name or update the old ones. False if an update is not complete."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the lessons: sfm-teach lab DIR")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        students = _Folder(folder, no_solutions)
        students.copy_missing()
    except OSError as error:
        raise ValueError(
            f"Cannot write to {folder} ({error.strerror}). Name another: sfm-teach lab DIR"
        ) from None
    outdated = students.outdated()
    if update:
        students.update(outdated)
    elif outdated:
        print("These have a newer version:", *(copy.path.name for copy in outdated), sep="\n  ")
        where = f'"{folder}"' if os.name == "nt" else shlex.quote(str(folder))
        print(f"To get it and keep your answers, close them and run: sfm-teach lab {where} --update")
    if no_solutions and not update and any(map(_has_solutions, students.notebooks())):
        print("The notebooks that were there still have their solutions. Use an empty folder for a hand-out.")
    for name, reason in students.problems.items():
        print(f"Left {name} as it is: {reason}.")
    return not (update and students.problems)


class _Folder:
    def __init__(self, path: Path, no_solutions: bool) -> None:
        self.path, self.no_solutions = path, no_solutions
        self.course = {lesson.name: parse(lesson.read_bytes()) for lesson in lessons()}
        self.copies: dict[str, _Copy] = {}  # by the file's name, as are the problems
        self.problems: dict[str, str] = {}
        for file in sorted(path.glob("[!.]*.ipynb")):
            self._look_at(file)
        self.solutions = not no_solutions and _was_made_with_solutions(self.copies, self.course)

    def notebooks(self) -> list[Notebook]:
        return [copy.notebook for copy in self.copies.values()]

    def _look_at(self, file: Path) -> None:
        remedy = "To get the lesson, rename this file and run the command again"
        try:
            content = file.read_bytes()
            notebook = parse(content)
            origin = recognise(notebook, file.name, self.course)
            if origin and origin.lesson in self.course:
                self.copies[file.name] = _Copy(file, content, notebook, origin)
            problem = "" if origin and origin.lesson == file.name else f"it is not the lesson. {remedy}"
        except NewerError as error:
            problem = str(error)
        except ValueError as error:
            problem = f"{error}. {remedy}"
        except OSError as error:
            problem = f"it cannot be read ({error.strerror}). {remedy}"
        if problem and file.name in self.course:
            self.problems[file.name] = problem

    def copy_missing(self) -> None:
        missing = [name for name in self.course if not os.path.lexists(self.path / name)]
        for name in missing:
            save(self.path / name, encode(stamped(*edition(name, self.course[name], self.solutions))))
            self._look_at(self.path / name)
        kept = len(self.course) - len(missing)
        copied = f"Copied {_some(len(missing), 'notebook')} to {self.path.resolve()}."
        print(copied + f" Found {kept} there." * bool(kept))

    def _wanted(self, copy: _Copy) -> tuple[Notebook, Origin]:
        name, had = copy.origin.lesson, copy.origin.solutions
        if not stamp_of(copy.notebook):
            had = had or self.solutions  # perhaps it never had any, or the student deleted them
        return edition(name, self.course[name], had and not self.no_solutions)

    def _is_old(self, copy: _Copy) -> bool:
        wanted = self._wanted(copy)[1]
        if wanted.version != copy.origin.version and copy.origin.is_newer_than(wanted):
            self.problems[copy.path.name] = str(NewerError())
            return False
        return wanted.version != copy.origin.version

    def outdated(self) -> list[_Copy]:
        """For each lesson, the old notebook that has the work: a renamed one, if it is only there."""
        found = []
        for name in self.course:
            if name in self.copies and name not in self.problems:
                own = self.copies[name]
                renamed = [] if has_work(own.notebook["cells"], own.origin) else self._renamed(name)
                latest = max(renamed, key=lambda copy: copy.path.stat().st_mtime, default=own)
                found += [copy for copy in (latest, own) if self._is_old(copy)][:1]
        return [copy for copy in found if copy.origin.lesson not in self.problems]

    def _renamed(self, lesson: str) -> list[_Copy]:
        """The lesson's copies under other names that have work to carry over."""
        return [
            copy
            for name, copy in self.copies.items()
            if name != lesson and copy.origin.lesson == lesson
            for carried in [carry(copy.notebook["cells"], copy.origin, self._wanted(copy)[0]["cells"])]
            if carried.answers or carried.others
        ]

    def update(self, outdated: list[_Copy]) -> None:
        updated = 0
        for source in outdated:
            name = source.origin.lesson
            try:
                carried = self._update(source, self.copies[name])
            except OSError as error:
                protected = isinstance(error, PermissionError)
                cause = "it or its folder is write-protected" if protected else error.strerror
                self.problems[name] = f"{cause}. Put that right, and run the command again"
                continue
            updated += 1
            _report(source, carried)
            for copy in self._renamed(name):
                if copy is not source:
                    print(f"  Not carried over: your work in {copy.path.name}, which stays as it is.")
        if updated:
            print(f"The old notebooks are in {self.archive}. Run the new ones from the top.")
        elif not self.problems:
            print("All lessons are up to date.")

    def _update(self, source: _Copy, target: _Copy) -> Carried:
        lesson, origin = self._wanted(source)
        carried = carry(source.notebook["cells"], source.origin, lesson["cells"])
        past = (*source.origin.earlier, source.origin.version)
        metadata = lesson["metadata"] | source.notebook["metadata"]
        metadata.pop("widgets", None)  # it belongs to the old outputs
        notebook = lesson | {"cells": carried.cells, "metadata": metadata}
        if not target.path.stat().st_mode & 0o222:
            raise PermissionError
        save(self.archive / target.path.name, target.content)
        if target.path.read_bytes() != target.content:
            raise OSError(0, "it was saved a moment ago, so it is still open")
        save(target.path, encode(stamped(notebook, replace(origin, earlier=past))))
        return carried

    @cached_property
    def archive(self) -> Path:
        """A sub-folder for the old notebooks that is new, so that none is ever overwritten."""
        names = (f"old-{date.today()}" + f"-{n}" * (n > 1) for n in count(1))
        archive = next(self.path / name for name in names if not os.path.lexists(self.path / name))
        archive.mkdir()
        return archive


def _has_solutions(notebook: Notebook) -> bool:
    return any(tagged(cell, "solution") for cell in notebook["cells"])


def _was_made_with_solutions(copies: Mapping[str, _Copy], course: Mapping[str, Notebook]) -> bool:
    """A stamp says so. Notebooks without one can only show it, and a student may have deleted a solution."""
    said = [copy.origin.solutions for copy in copies.values() if stamp_of(copy.notebook)]
    shown = [copy.origin.solutions for copy in copies.values() if _has_solutions(course[copy.origin.lesson])]
    return all(said) and 2 * sum(shown) >= len(shown)


def _report(source: _Copy, carried: Carried) -> None:
    name = source.origin.lesson
    work = [f"your answers to {', '.join(carried.answers)}"] * bool(carried.answers)
    work += [f"{_some(carried.others, 'cell')} that you added or changed"] * bool(carried.others)
    print(f"Updated {name}" + f", with {' and '.join(work)}" * bool(work) + ".")
    if source.path.name != name:
        print(f"  Your work came from {source.path.name}, which stays as it is. Go on in {name}.")
    for cell in carried.left:
        place = 1 + [other is cell for other in source.notebook["cells"]].index(True)
        start = cell["source"].strip().splitlines()[0][:50]
        print(f"  Not carried over, as the lesson has changed there: your change to cell {place}, {start!r}")


def _some(number: int, thing: str) -> str:
    return f"{number} {thing}" + "s" * (number != 1)
