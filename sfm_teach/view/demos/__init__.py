"""Ready-made viewers for a lecture: one for each phenomenon in the course."""

import inspect
from collections.abc import Callable

from sfm_teach._checks import known
from sfm_teach.view.demos import _crowds, _few
from sfm_teach.view.viewer import Viewer

__all__ = ["demo"]

_DEMOS: dict[str, Callable[..., Viewer]] = {
    name: function
    for module in (_few, _crowds)
    for name, function in vars(module).items()
    if inspect.isfunction(function) and function.__module__ == module.__name__ and name[0] != "_"
}


def demo(name: str) -> Viewer:
    """A viewer set up to show one thing, such as `sfm.demo("lanes")`. An unknown name lists them all."""
    known([name], _DEMOS, "demonstration")
    viewer = _DEMOS[name](title=_DEMOS[name].__doc__)
    viewer._director.origin = f"sfm.demo({name!r})"
    return viewer
