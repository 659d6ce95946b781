"""The canvas widget. Its JavaScript is in canvas/, as plain modules that need no build step."""

import json
import re
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from sfm_teach._checks import finite, known, positive
from sfm_teach._style import COLORS
from sfm_teach.view._panels import Live, Replay

_FOLDER = Path(__file__).parent / "canvas"
# Each comes after those whose constants it needs.
_SHARED = """
    dom colors player camera layers plan floor arrows gestures axes panel traces diagram spacetime
    layout bar notices stage
"""

STYLESHEET = (_FOLDER / "viewer.css").read_text(encoding="utf-8")


def script(entry: str) -> str:
    """One module from many: a widget or a saved page cannot fetch the files that its script imports."""
    parts = [(_FOLDER / f"{name}.js").read_text(encoding="utf-8") for name in (*_SHARED.split(), entry)]
    joined = re.sub(r"^import .*\n|^export (?!default)", "", "\n".join(parts), flags=re.MULTILINE)
    return f"const PALETTE = {json.dumps(COLORS)};\n{joined}"


def stage_options(color: str, trails: float, speed: float, view: Any, title: str) -> dict[str, Any]:
    known([color], ["group", "speed", "force"], "colouring")
    if view is not None:
        view = finite("view", view)
        if view.shape != (4,) or (view[:2] >= view[2:]).any():
            raise ValueError("Give view as (x0, y0, x1, y1): the lower left corner, then the upper right.")
    return {
        "color": color,
        "trails": positive("trails", trails, or_zero=True),
        "speed": positive("speed", speed),
        "view": None if view is None else view.tolist(),
        "title": str(title),
    }


def panel_options(panels: list[Live | Replay]) -> dict[str, Any]:
    return {
        "labels": [panel.label for panel in panels],
        "live": any(isinstance(panel, Live) for panel in panels),
        "building": any(isinstance(panel, Live) and panel.plan is not None for panel in panels),
        "plots": panels[0].log.plots,
        "columns": panels[0].log.table.shape[1],
    }


class Stage(anywidget.AnyWidget):
    _esm = script("widget")
    _css = STYLESHEET
    options = traitlets.Dict().tag(sync=True)


class Stylesheet(anywidget.AnyWidget):
    """Brings the sliders' layout to a page that may have no Stage on it."""

    _esm = "export default { render() {} }"
    _css = STYLESHEET
