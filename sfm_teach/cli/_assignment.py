"""`sfm-teach assignment`: write the source of an assignment into an nbgrader course."""

import math
import os
import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from importlib.util import find_spec
from pathlib import Path

from sfm_teach.cli._marking import checks_defined, for_nbgrader, imported
from sfm_teach.cli._notebooks import encode, is_code, lessons, parse, save, tagged

_CONFIG = """\
c = get_config()  # noqa: F821

# Seconds for one cell. On a busy computer a simulation can take longer than nbgrader's own 30.
c.Execute.timeout = 180
# A check that is not run gets full points, so the usual tag for skipping a cell must have no effect.
c.Execute.skip_cells_with_tag = ""
"""


def assignment(name: str, chosen: Sequence[str], course: Path, points: Sequence[str]) -> None:
    """Nothing is written unless all is in order, and no file is ever replaced."""
    if not re.fullmatch(r"(?!\d+$)\w[\w-]*", name):
        raise ValueError(
            f"{name!r} will not do as the assignment's name. It comes first, and has letters, digits, "
            "- and _, as in: sfm-teach assignment week1 1 2"
        )
    rules = [_rule(word) for word in points]
    files, notes = _gather([_find(word) for word in chosen])
    worth: dict[str, dict[str, float]] = {file: {} for file in files if file.endswith(".ipynb")}
    if not worth:
        raise ValueError("Name at least one lesson or notebook, as in: sfm-teach assignment week1 1 2")
    for file in worth:
        try:
            files[file], shown = _convert(files, file, rules, worth[file])
        except ValueError as error:
            raise ValueError(f"Cannot use {file}: {error}.") from None
        if shown:
            hide = "To keep one from them, with its hints, tag its cell `hidden`."
            notes.append(f"Students can read the checks of {', '.join(shown)} in {file}. {hide}")
    numbers = [number for exercises in worth.values() for number in exercises]
    for pattern, _ in rules:
        if not any(fnmatchcase(number, pattern) for number in numbers):
            raise ValueError(f"--points names {pattern}, but the exercises are {', '.join(numbers)}.")

    folder = course / "source" / name
    _write(folder, files)
    for file, exercises in worth.items():
        each = ", ".join(f"{number}: {value:g}" for number, value in exercises.items())
        print(f"{folder / file} is worth {sum(exercises.values()):g} ({each}).")
    for note in notes + _configure(course):
        print(note)
    if not find_spec("nbgrader"):
        print("Install nbgrader: pip install nbgrader")
    print(f"Next, in {course.resolve()}: nbgrader generate_assignment {name}")


def _rule(word: str) -> tuple[str, float]:
    pattern, _, value = word.rpartition("=")
    try:
        if 0 <= float(value) < math.inf:
            return pattern or "*", float(value)
    except ValueError:
        pass
    raise ValueError(f"--points takes a number, 0 or more, or exercise=number, as in 1.4=3; got {word!r}.")


def _find(word: str) -> Path:
    """A lesson by its number or name, unless the word is the name of a file."""
    if Path(word).is_file() and not word.isdigit():
        return Path(word)
    for lesson in lessons():
        if word in (lesson.name, lesson.stem) or lesson.name.startswith(f"{word.zfill(2)}_"):
            return lesson
    raise ValueError(f"There is no lesson or file {word!r}. Give a lesson's number, or the path of a file.")


def _gather(paths: list[Path]) -> tuple[dict[str, bytes], list[str]]:
    """The files by their names in the assignment, with the modules beside them that they import."""
    files: dict[str, bytes] = {}
    notes = []
    waiting = [(path.parent, path) for path in paths]
    for home, path in waiting:
        name, content = path.relative_to(home).as_posix(), path.read_bytes()
        if name in files:
            if files[name] != content:
                raise ValueError(f"Two different files are called {name}. Rename one of them.")
            continue
        files[name] = content
        if path.suffix != ".ipynb":
            notes.append(f"Students also get {name}, and can read it.")
        for module in sorted(imported(_python_in(path, content)) - {"sfm_teach"}):
            found = [*home.glob(f"{module}.py"), *sorted(home.glob(f"{module}/**/*.py"))]
            waiting += [(home, file) for file in found]
    return files, notes


def _python_in(path: Path, content: bytes) -> str:
    """The code that students will run. A module that only a solution imports must not reach them."""
    if path.suffix != ".ipynb":
        return content.decode(errors="replace") if path.suffix == ".py" else ""
    try:
        cells = parse(content)["cells"]
    except ValueError as error:
        raise ValueError(f"Cannot use {path}: {error}.") from None
    return "\n".join(cell["source"] for cell in cells if is_code(cell) and not tagged(cell, "solution"))


def _convert(
    files: dict[str, bytes], file: str, rules: list[tuple[str, float]], worth: dict[str, float]
) -> tuple[bytes, list[str]]:
    """The notebook for nbgrader, and the exercises whose checks show in it. Fills in `worth`."""

    def points(number: str) -> float:
        if number in worth:
            raise ValueError(f"two cells check exercise {number}. Give each exercise its own name")
        worth[number] = [1.0, *(value for pattern, value in rules if fnmatchcase(number, pattern))][-1]
        return worth[number]

    notebook = parse(files[file])
    shown = [n for cell in notebook["cells"] if not tagged(cell, "hidden") for n in checks_defined(cell)]
    return encode(for_nbgrader(notebook, points, files)), shown


def _write(folder: Path, files: dict[str, bytes]) -> None:
    new = {}
    for name, content in files.items():
        if not os.path.lexists(folder / name):
            new[folder / name] = content
        elif (folder / name).read_bytes() != content:
            raise ValueError(
                f"{folder / name} is already there, and differs. Nothing was written. "
                "Delete it, or give the assignment another name."
            )
    for path, content in new.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        save(path, content)


def _configure(course: Path) -> list[str]:
    config = course / "nbgrader_config.py"
    if not os.path.lexists(config):
        save(config, _CONFIG.encode())
        return [f"Wrote {config}."]
    if re.search(rb"(?m)^c\.Execute(Preprocessor)?\.skip_cells_with_tag", config.read_bytes()):
        return []
    return [f"Add these lines to your {config}:", _CONFIG.partition("\n")[2]]
