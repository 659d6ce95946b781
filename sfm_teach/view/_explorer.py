"""An ipympl plot that is redrawn as its sliders move."""

import html
import io
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as widgets
from ipympl.backend_nbagg import Canvas, FigureManager
from matplotlib.figure import Figure

from sfm_teach._checks import known
from sfm_teach.parameters import declared
from sfm_teach.view._sliders import Slider, blocks
from sfm_teach.view._stage import Stylesheet
from sfm_teach.view._still import WithStill
from sfm_teach.view._turns import turn


class Explorer(WithStill):
    """It keeps out of pyplot, whose "current figure" would belong to whichever cell ran last."""

    _invitation = "Run this cell to move the sliders."

    def __init__(self, draw: Callable[..., Any], ranges: Mapping[str, Any]) -> None:
        parameters = declared(draw)
        known(ranges, parameters)
        self._draw, self._values = draw, {name: default for name, (_, default) in parameters.items()}
        self._figure, self._message = Figure(), widgets.HTML()
        canvas = Canvas(self._figure)
        FigureManager(canvas, 0)
        canvas.header_visible = canvas.footer_visible = False
        canvas.toolbar_position = "right"
        draw(self._figure.add_subplot(), **self._values)
        sliders = [Slider(k, about, v, self._change, ranges.get(k)) for k, (about, v) in parameters.items()]
        controls = widgets.Box([*blocks(sliders), self._message]).add_class("sfm-controls")
        super().__init__([canvas, controls, Stylesheet()])
        self.add_class("sfm-explorer").add_class("sfm-live")

    def _change(self, name: str, value: Any) -> None:
        with turn(), warnings.catch_warnings(record=True) as caught:
            self._values[name] = value
            self._figure.clear()
            try:
                self._draw(self._figure.add_subplot(), **self._values)
                trouble = [str(warning.message) for warning in caught]
            except Exception as error:  # raised from a slider, it would reach nobody
                trouble = [f"{type(error).__name__}: {error}"]
            self._message.value = "".join(
                f'<div class="sfm-message">{html.escape(t)}</div>' for t in trouble[:1]
            )
            self._figure.canvas.draw_idle()

    def _png(self) -> bytes:
        figure, picture = Figure(), io.BytesIO()  # a figure of its own: saving the live one can freeze it
        self._draw(figure.add_subplot(), **self._values)
        figure.savefig(picture, format="png", dpi=100)
        return picture.getvalue()

    def __repr__(self) -> str:
        return "<Plot with sliders: run this cell in JupyterLab to move them>"
