"""Read a plan from any file that holds one."""

import os
import re
from pathlib import Path
from typing import Any

from sfm_teach.data._source import Source, opened, read_lines
from sfm_teach.data.plans import _painted, _pixels, _saved, _units, _wkt
from sfm_teach.data.plans._plan import Plan
from sfm_teach.data.plans._shapes import check_bytes

MAX_DRAWING_BYTES = 20_000_000

_PICTURE = re.compile(rb"\x89PNG|\xff\xd8\xff|GIF8|BM....\0\0|II\*\0|MM\0\*|RIFF....WEBP", re.DOTALL)
_DXF = re.compile(rb"AutoCAD Binary DXF|(\xef\xbb\xbf)?\s*(999\s*\n|0\s*\nSECTION)")
_NOT_READ = {
    rb"AC10\d\d": "a DWG drawing. Export it as DXF",
    rb"%PDF": "a PDF. Export the page as PNG, or take a screenshot",
    rb"(?s).{0,1000}<svg": "an SVG drawing. Export it as PNG",
    rb"(?s)....ftyp": "a HEIC or AVIF photo, or a film. Export it as JPEG",
}


def read_plan(
    path: str | os.PathLike[str],
    unit: str | float | None = None,
    *,
    width: float | None = None,
    length: float | None = None,
    between: Any = None,
) -> Plan:
    """A plan from a DXF drawing in JuPedSim's layers, from WKT, from a picture, or from `plan.save`.

    unit     "m", "cm", "mm", "in" or "ft"; or how many metres one unit of the drawing, or one pixel, is

    A picture has dark walls, green exits and blue start areas, and needs `unit` or one known length, in m:

    width    of the floor, from the leftmost wall to the rightmost, measured inside
    length   of a red line in the picture, or else `between` two pixels: [(column, row), (column, row)]

    A DataWarning names whatever was left out or guessed, and each of `plan.problems()`.
    """
    if not isinstance(path, str | os.PathLike) or re.match(r"\s*[A-Z]+\s*\(\s*[(A-Z]", str(path)):
        raise ValueError("Give the path of a file. For corners, Shapely or WKT text, use sfm.Plan(floor).")
    if unit is not None:
        _units.metres(unit)
    file, source, start = opened(path, False)
    try:
        if _PICTURE.match(start):
            check_bytes(file, _pixels.MAX_BYTES, "Shrink the picture.")
            plan = Plan(**_painted.read(file.read_bytes(), unit, width, length, between, source))
        elif any(value is not None for value in (width, length, between)):
            raise ValueError("width, length and between are for pictures. For a drawing, give unit=.")
        else:
            plan = Plan(**_drawn(file, start, unit, source))
    except ValueError as error:
        message = str(error).removeprefix(f"{source.name}: ")
        raise source.error("\n".join([message, *source.doubts])) from None
    if plan.exits:  # where exits were to be expected, the reader has said how to draw them
        problems = plan.problems()
        for problem in [
            *problems[:5],
            *[f"plan.problems() lists {len(problems) - 5} more."] * (len(problems) > 5),
        ]:
            source.doubt(problem)
    source.warn()
    return plan


def _drawn(file: Path, start: bytes, unit: str | float | None, source: Source) -> dict[str, Any]:
    for pattern, what in _NOT_READ.items():
        if re.match(pattern, start):
            raise ValueError(f"This is {what}.")
    saved = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"{")
    limit = 2 * _pixels.MAX_BYTES if saved else MAX_DRAWING_BYTES
    check_bytes(file, limit, "Copy only the floor, obstacles, exits and start areas to a new drawing.")
    if _DXF.match(start):
        from sfm_teach.data.plans import _dxf  # ezdxf takes most of a second to load

        return _dxf.read(file, unit, source)
    if saved or _wkt.BEGINS.search(start.replace(b"\0", b"").decode("latin-1")):
        text = "\n".join(read_lines(file, source, start))
        if not saved:
            return _wkt.read(text, unit, source)
        if unit is not None and _units.metres(unit) != 1:
            raise ValueError("A saved plan is always in metres. Leave out unit=.")
        return _saved.read(text, source.name)
    raise ValueError(
        f"The file is {'not a plan' if start else 'empty'}. "
        "Give a DXF drawing, WKT, a picture such as a PNG, or a file from plan.save()."
    )
