"""Read the lessons, and run their Python outside Jupyter."""

import ast
import re
from pathlib import Path

import nbformat

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted((ROOT / "lessons").glob("*.ipynb"))


def cells(path):
    return nbformat.read(path, as_version=4).cells


def tagged(cell, tag):
    return tag in cell.metadata.get("tags", ())


def python_blocks(markdown):
    return re.findall(r"^```python\n(.*?)^```", markdown, flags=re.DOTALL | re.MULTILINE)


def run(source, namespace):
    """Run a cell without its magics, and return the value of its last line."""
    tree = ast.parse(re.sub(r"^%.*", "", source, flags=re.MULTILINE))
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, "<cell>", "exec"), namespace)
    return last and eval(compile(ast.Expression(last.value), "<cell>", "eval"), namespace)


def cell_with(lesson, text):
    return next(
        cell.source for cell in cells(_path(lesson)) if cell.cell_type == "code" and text in cell.source
    )


def setup(path):
    code = [cell for cell in cells(path) if cell.cell_type == "code"]
    return [cell.source for cell in code if cell is code[0] or tagged(cell, "setup")]


def with_slip(lesson, right, slip):
    """The names of a student who wrote the solutions, but with one slip."""
    namespace = {}
    solutions = "\n".join(python_blocks(c.source)[0] for c in cells(_path(lesson)) if tagged(c, "solution"))
    assert right in solutions
    for source in [*setup(_path(lesson)), solutions.replace(right, slip)]:
        run(source, namespace)
    return namespace


def solved(lesson):
    return with_slip(lesson, "", "")


def _path(lesson):
    return next(path for path in NOTEBOOKS if path.name.startswith(lesson))
