"""Conveniences for lessons, so that their cells hold physics and no plumbing."""

import inspect
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import ipywidgets as widgets
import matplotlib.style
from IPython.display import Code

from sfm_teach._style import STYLE
from sfm_teach.view.download import download_button

__all__ = ["download_button", "explore", "setup", "source"]


def setup() -> None:
    """Give plots the course's look, with colours that survive colour blindness and a projector."""
    matplotlib.style.use(STYLE | {"figure.hooks": [f"{__name__}:_tidy"]})
    matplotlib.rcParams["figure.max_open_warning"] = 0  # cells get run again, and that is no fault


def _tidy(figure: Any) -> None:
    figure.canvas.header_visible = False  # ipympl's "Figure 7" says nothing
    figure.canvas.toolbar_position = "right"  # on the left it covers the axis label


def source(thing: Any) -> Code:
    """The source of a function, class or force, as it is installed."""
    thing = thing.func if isinstance(thing, partial) else thing
    named = inspect.isclass(thing) or inspect.isroutine(thing) or inspect.ismodule(thing)
    return Code(
        inspect.cleandoc("\n" + inspect.getsource(thing if named else type(thing))), language="python"
    )


def explore(draw: Callable[..., Any], **ranges: Sequence[float]) -> widgets.Widget:
    """A plot that follows sliders: `draw(ax, ...)` gets one for each argument whose default is a number.

    Declare a default with `sfm.parameter`, or give its range here, as in `falloff=(0.1, 1)`.
    """
    backend = matplotlib.get_backend()
    from sfm_teach.view._explorer import Explorer

    matplotlib.use(backend)  # importing ipympl makes it pyplot's back end, which the user did not ask for
    return Explorer(draw, ranges)
