"""The toolkit's own file for a plan. docs/plans.md describes the format."""

import base64
import json
import os
from pathlib import Path
from typing import Any

import shapely
from shapely import Polygon

from sfm_teach._files import replacing
from sfm_teach.data.plans._background import Background
from sfm_teach.data.plans._shapes import polygons

FORMAT = "sfm_teach plan"
VERSION = 1


def save(plan: Any, path: str | os.PathLike[str]) -> Path:
    file = Path(os.path.expanduser(path))
    if file.suffix.lower() not in (".json", ".plan"):  # so the drawing that it came from is never replaced
        raise ValueError(f"A plan is saved as JSON. Name the file {(file.stem or 'plan') + '.json'!r}.")
    picture = plan.background
    content = {
        "format": FORMAT,
        "version": VERSION,
        "floor": [_rings(piece) for piece in polygons(plan.floor)],
        "exits": [_rings(area) for area in plan.exits],
        "starts": [_rings(area) for area in plan.starts if plan.starts_given],
        "head_counts": plan.head_counts,
        "background": picture and {"extent": picture.extent, "data": base64.b64encode(picture.data).decode()},
    }
    text = "{\n" + ",\n".join(f' "{key}": {json.dumps(value)}' for key, value in content.items()) + "\n}\n"
    with replacing(file) as draft:
        draft.write_text(text, encoding="utf-8")
        if type(plan)(**read(draft.read_text(encoding="utf-8"), str(path))) != plan:
            raise ValueError(f"{path}: The plan did not read back whole, so nothing was changed.")
    return file


def _rings(area: Polygon) -> list[Any]:
    return [ring.coords[:-1] for ring in shapely.get_rings(area)]


def read(text: str, path: str) -> dict[str, Any]:
    """The arguments of `Plan`."""
    try:
        content = json.loads(text)
    except (json.JSONDecodeError, RecursionError) as error:
        raise ValueError(f"The file is cut off or damaged ({error}). Save the plan again.") from None
    if content.get("format") != FORMAT:
        raise ValueError(
            "This is JSON, but not a plan from plan.save(). Give a plan as DXF, WKT or a picture."
        )
    if isinstance(content.get("version"), int) and content["version"] > VERSION:
        raise ValueError(
            f"The plan was saved in format {content['version']}, and this sfm_teach reads up to {VERSION}. "
            "Upgrade sfm_teach."
        )
    try:
        given: dict[str, Any] = {
            name: [Polygon(outline, holes) for outline, *holes in content[name]]
            for name in ("floor", "exits", "starts")
        }
        if picture := content["background"]:
            given["background"] = Background(base64.b64decode(picture["data"]), picture["extent"])
            given["background"].saved_in = path
        return given | {"head_counts": content["head_counts"]}
    except (KeyError, TypeError, ValueError, shapely.errors.ShapelyError) as error:
        fault = f"{error} is missing" if isinstance(error, KeyError) else str(error).rstrip(".")
        raise ValueError(f"The saved plan is damaged ({fault}). Save it again.") from None
