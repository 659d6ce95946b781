"""Draw lessons' sketches, and put them into the notebooks: python docs/sketches/draw.py 01 02 ...

A Markdown cell of lesson NN asks for one with ![what it shows](attachment:NAME.png). The function NAME in
lessonNN.py draws it with `pen`, and returns a panel. As an attachment it shows before any cell has run,
and goes wherever the notebook is copied. With --to DIR the pictures are also saved there, to look at.
"""

import argparse
import base64
import io
import re
from importlib import import_module
from pathlib import Path

import nbformat
from matplotlib.axes import Axes
from PIL import Image

LESSONS = Path(__file__).parents[2] / "lessons"


def picture(panel: Axes) -> bytes:
    """A PNG with a palette, which is a third of the size."""
    drawn, small = io.BytesIO(), io.BytesIO()
    panel.figure.savefig(drawn, format="png", dpi=100)
    Image.open(drawn).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE).save(
        small, "png", optimize=True
    )
    return small.getvalue()


def draw(lesson: str, folder: Path | None) -> None:
    (path,) = LESSONS.glob(f"{lesson}*.ipynb")
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        cell.pop("attachments", None)
        for name in re.findall(r"\(attachment:(\w+)\.png\)", cell.source):
            png = picture(getattr(import_module(f"lesson{lesson}"), name)())
            cell.setdefault("attachments", {})[f"{name}.png"] = {"image/png": base64.b64encode(png).decode()}
            if folder:
                folder.mkdir(parents=True, exist_ok=True)
                (folder / f"{lesson}_{name}.png").write_bytes(png)
    nbformat.write(notebook, path)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lessons", nargs="+", metavar="NN")
    parser.add_argument("--to", type=Path, metavar="DIR")
    chosen = parser.parse_args()
    for number in chosen.lessons:
        draw(number, chosen.to)
