"""Turn a notebook with the course's tags into one that nbgrader can hand out and mark.

An `exercise` cell becomes two: the answer, with the solution between nbgrader's markers, and a locked cell
that carries the points. nbgrader puts locked cells back as they were before it marks a notebook.
"""

import ast
import re
import textwrap
from collections.abc import Callable, Collection
from typing import Any

from sfm_teach.cli._notebooks import Cell, Notebook, cleared, is_code, new_cell, tagged

_NOTE = """\
**This notebook is marked.** Write each answer in the cell that says `YOUR CODE HERE`, in place of the line
`raise NotImplementedError()` and of any three dots. Then run the cell below it, which checks the answer and
carries its points. Before you hand it in, restart the kernel and run all cells."""
_KERNEL = {"name": "python3", "display_name": "Python 3 (ipykernel)", "language": "python"}
_GO_ON = ["raises-exception"]  # with this tag, "Run All" does not stop at an unsolved exercise
_GIVEN_AWAY = re.compile(r"The\s+answer\s+(to\s+the\s+prediction\s+)?was\s+\*\*\(\w\)\*\*\. ?")


def for_nbgrader(notebook: Notebook, points: Callable[[str], float], beside: Collection[str]) -> Notebook:
    """`points` says what an exercise is worth, and `beside` names the other files of the assignment."""
    cells = [cell for cell in notebook["cells"] if cell["source"].strip()]
    first = next((cell for cell in cells if is_code(cell)), None)
    hidden = {number for cell in cells if tagged(cell, "hidden") for number in checks_defined(cell)}
    solutions = _solutions(cells)
    made: list[Cell] = []
    for n, cell in enumerate(cells):
        if tagged(cell, "exercise"):
            made += _exercise(cell, solutions.get(n, ""), points, hidden)
        elif tagged(cell, "solution"):
            continue
        elif tagged(cell, "hidden"):
            if not is_code(cell):
                raise ValueError(f"{_name(cell)} is tagged `hidden`, but only code can be. Tag it `solution`")
            source = f"# This cell is for marking.\n{_region('HIDDEN TESTS', cell['source'])}"
            made.append(_graded(source, f"hidden-{n}", grade=True, locked=True, points=0))
        elif "nbgrader" in cell["metadata"]:  # the lecturer's own, such as a question to mark by hand
            made.append(cleared(cell))
        elif not is_code(cell):
            made.append(cell | {"source": _prose(cell["source"], beside)})
        elif cell is first or tagged(cell, "setup") or checks_defined(cell) or _uses(cell, beside):
            made.append(_graded(cell["source"], f"setup-{n}", locked=True))
        else:
            made.append(cleared(cell))
    if not any(tagged(cell, "exercise") for cell in cells):
        raise ValueError("it has no cell tagged `exercise`, so there is nothing to mark")
    _refuse_leaks(made, {_name(cells[n]): solution for n, solution in solutions.items()})
    made.insert(int(not is_code(made[0])), new_cell("markdown", _NOTE, ""))
    metadata = {"kernelspec": _KERNEL | notebook["metadata"].get("kernelspec", {})}
    return {"nbformat": 4, "metadata": metadata, "cells": [c | {"id": str(n)} for n, c in enumerate(made)]}


def checks_defined(cell: Cell) -> list[str]:
    return re.findall(r"""@(?:\w+\.)*exercise\(\s*["']([^"']+)""", cell["source"]) if is_code(cell) else []


def imported(source: str) -> set[str]:
    """The top-level names of the modules that some Python imports."""
    listed = re.findall(r"^\s*(?:from +(\w+)[\w.]* +import\b|import +([^#;\n]+))", source, flags=re.MULTILINE)
    return {name for one, several in listed for name in re.findall(r"(?:^|,) *(\w+)", one or several)}


def _uses(cell: Cell, files: Collection[str]) -> bool:
    return not imported(cell["source"]).isdisjoint(re.sub(r"\.py$|/.*", "", name) for name in files)


def _name(cell: Cell) -> str:
    return f"the cell that starts {cell['source'].strip().splitlines()[0][:40]!r}"


def _prose(text: str, beside: Collection[str]) -> str:
    """Without the answer to the prediction, and without links to lessons that the student does not get."""
    link = r"\[([^]]*)\]\(([\w-]+\.ipynb)[^)]*\)"
    return re.sub(link, lambda found: found[0 if found[2] in beside else 1], _GIVEN_AWAY.sub("", text))


def _solutions(cells: list[Cell]) -> dict[int, str]:
    """The Python of the first solution below each exercise, by the exercise's place."""
    found: dict[int, str] = {}
    latest = None
    for n, cell in enumerate(cells):
        if tagged(cell, "exercise"):
            latest = n
        elif tagged(cell, "solution") and latest is not None and latest not in found:
            blocks = re.findall(r"^```py(?:thon)?\n(.*?)^```", cell["source"], flags=re.DOTALL | re.MULTILINE)
            for source in [cell["source"]] if is_code(cell) else blocks[:1]:
                found[latest] = _split(source, cell)[0]
    return found


def _parse(source: str) -> list[ast.stmt]:
    return ast.parse(re.sub(r"^[%!].*", "", source, flags=re.MULTILINE)).body


def _split(source: str, cell: Cell) -> tuple[str, list[ast.Call]]:
    """The source without its calls of `check`, and those calls."""
    try:
        statements = _parse(source)
    except SyntaxError as error:
        raise ValueError(f"{_name(cell)} is not valid Python ({error.msg}, line {error.lineno})") from None
    calls = [s.value for s in statements if isinstance(s, ast.Expr) and isinstance(s.value, ast.Call)]
    calls = [call for call in calls if ast.unparse(call.func).rpartition(".")[2] == "check"]
    lines = source.split("\n")
    for call in reversed(calls):
        before = lines[call.lineno - 1].encode()[: call.col_offset].decode().rstrip("; ")
        lines[call.lineno - 1 : call.end_lineno] = [before]
    return "\n".join(lines).strip(), calls


def _exercise(cell: Cell, solution: str, points: Callable[[str], float], hidden: set[str]) -> list[Cell]:
    stub, calls = _split(cell["source"], cell) if is_code(cell) else ("", [])
    numbers = [
        str(call.args[0].value) for call in calls if call.args and isinstance(call.args[0], ast.Constant)
    ]
    if not calls or len(numbers) < len(calls) or checks_defined(cell):
        raise ValueError(
            f'{_name(cell)} is tagged `exercise`, so it must be code that ends in check("quiz.1", answer). '
            "The check itself goes in a cell of its own, further up"
        )
    if not solution and "BEGIN SOLUTION" not in stub:
        raise ValueError(
            f"exercise {numbers[0]} has no solution. Put one below it, in a cell tagged `solution`: "
            "as code, or as Markdown with a ```python block"
        )
    made = [_graded(_answer(stub, solution), f"answer-{numbers[0]}", solution=True)]
    for number, call in zip(numbers, calls, strict=True):
        worth = points(number)
        line = "require" + ast.unparse(call).removeprefix(ast.unparse(call.func))
        source = f"from sfm_teach.exercises import require\n\n{line}"
        source = (
            f"# It is checked when it is marked.\n{_region('HIDDEN TESTS', source)}"
            if number in hidden
            else source
        )
        heading = f"# Exercise {number}: {worth:g} point{'s' * (worth != 1)}\n"
        made.append(_graded(heading + source, f"check-{number}", grade=True, locked=True, points=worth))
    return made


def _answer(stub: str, solution: str) -> str:
    """nbgrader puts `YOUR CODE HERE` in place of the solution: best inside a function, or else at the end."""
    if "BEGIN SOLUTION" in stub:
        return stub
    match _parse(stub), _parse(solution):
        case [ast.FunctionDef() as blank], [ast.FunctionDef() as solved] if _has_only_gaps(blank, solved):
            head = stub.split("\n")[: blank.body[-1].lineno - 1]
            body = solution.split("\n")[solved.body[ast.get_docstring(solved) is not None].lineno - 1 :]
            region = _region("SOLUTION", textwrap.dedent("\n".join(body)))
            return "\n".join([*head, textwrap.indent(region, " " * blank.body[-1].col_offset)])
    return f"{stub}\n\n{_region('SOLUTION', solution)}".lstrip()


def _has_only_gaps(blank: ast.FunctionDef, solved: ast.FunctionDef) -> bool:
    """Whether the stub is just the solution's `def` line, perhaps a docstring, and `return ...`."""
    heads = [(f.name, ast.dump(f.args), *map(ast.dump, f.decorator_list)) for f in (blank, solved)]
    body = "\n".join(map(ast.unparse, blank.body[ast.get_docstring(blank) is not None :]))
    own_lines = all(f.body[0].lineno > f.lineno for f in (blank, solved))
    return heads[0] == heads[1] and own_lines and bool(re.fullmatch(r"pass|(return )?[(., )]+", body))


def _region(name: str, source: str) -> str:
    return f"### BEGIN {name}\n{source}\n### END {name}"


def _graded(source: str, name: str, **flags: Any) -> Cell:
    name = re.sub(r"[^a-zA-Z0-9-]", "_", name)
    flags = {"grade": False, "solution": False, "locked": False, "task": False} | flags
    tags = _GO_ON if flags["grade"] or flags["solution"] else []
    return new_cell("code", source, "", tags=tags, nbgrader=flags | {"grade_id": name, "schema_version": 3})


def _refuse_leaks(cells: list[Cell], solutions: dict[str, str]) -> None:
    """No cell that students get may hold a whole solution."""
    for cell in cells:
        shown = re.sub(r"### BEGIN (SOLUTION|HIDDEN TESTS).*?### END \1", "", cell["source"], flags=re.DOTALL)
        for name, solution in solutions.items():
            lines = [line.strip() for line in solution.splitlines() if line.strip()[:1] not in ("", "#")]
            found = [re.search(rf"(?<![\w.]){re.escape(line)}(?!\w|\.\d)", shown) for line in lines]
            if lines and all(found):
                raise ValueError(
                    f"students would see the solution to {name}, in {_name(cell)}. "
                    "Take it out, or tag that cell `solution` (or `hidden`, if it is a check)"
                )
