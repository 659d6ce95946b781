"""Find the lessons, and read and write notebooks as the plain JSON that they are."""

import json
import re
from pathlib import Path
from typing import Any

from sfm_teach._files import replacing

Cell = dict[str, Any]
Notebook = dict[str, Any]

FIRST_LESSON = "00_start_here.ipynb"
_PACKAGE = Path(__file__).parents[1]


def lessons() -> list[Path]:
    """They are inside the package in a wheel, and beside it in a checkout."""
    for folder in (_PACKAGE / "lessons", _PACKAGE.parent / "lessons"):
        if (folder / FIRST_LESSON).exists():
            return sorted(folder.glob("*.ipynb"))
    raise ValueError("This installation has no lessons. Install sfm_teach again.")


def parse(content: bytes) -> Notebook:
    """The notebook in a file's content, with each cell's source as one string."""
    try:
        notebook = json.loads(content)
        notebook["metadata"] = dict(notebook["metadata"])
        for index, cell in enumerate(notebook["cells"]):
            cell["source"], cell["cell_type"] = "".join(cell["source"]), str(cell["cell_type"])
            cell["metadata"], cell["id"] = dict(cell.get("metadata", {})), str(cell.get("id", index))
            tagged(cell, "exercise")  # fails here, and not later, if the tags are no list
    except (ValueError, LookupError, TypeError, AttributeError):
        raise ValueError("it is damaged, or is no notebook") from None
    return notebook


def encode(notebook: Notebook) -> bytes:
    """A file's content, laid out as Jupyter saves it."""
    cells = [cell | {"source": cell["source"].splitlines(keepends=True)} for cell in notebook["cells"]]
    whole = notebook | {"cells": cells, "nbformat_minor": 5}  # from 4.5 on, cells have ids
    text = json.dumps(whole, indent=1, ensure_ascii=False, sort_keys=True)
    return f"{text}\n".encode(errors="backslashreplace")  # half an emoji stays a valid JSON escape


def save(path: Path, content: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(content)


def tagged(cell: Cell, tag: str) -> bool:
    return tag in cell["metadata"].get("tags", ())


def is_code(cell: Cell) -> bool:
    return cell["cell_type"] == "code"


def new_cell(kind: str, source: str, name: str, **metadata: Any) -> Cell:
    return cleared({"cell_type": kind, "id": name, "metadata": metadata, "source": source})


def cleared(cell: Cell) -> Cell:
    """A copy of the cell, as it is before it has run."""
    return cell | ({"outputs": [], "execution_count": None} if is_code(cell) else {})


def exercise_in(cell: Cell) -> str | None:
    """The number in the cell's last `check("1.2", ...)` that starts a line."""
    numbers = re.findall(r"""^check\(\s*["']?([^"',\s)]+)""", cell["source"], flags=re.MULTILINE)
    return numbers[-1] if numbers and is_code(cell) else None
