"""Ready-made viewers for a lecture: one for each phenomenon in the course."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from sfm_teach._checks import known
from sfm_teach.view._still import WithStill, close_all
from sfm_teach.view._turns import turn
from sfm_teach.view.demos import _buildings, _crowds, _few, _people
from sfm_teach.view.viewer import Viewer

__all__ = ["demo"]

_ORDER = """
    lanes forces time_step overshoot bouncing orbit personal_space bunches walkover tailback ghosts
    stop_and_go diagram backwards clusters red_light pavement arches faster_is_slower turns four_models
    geometries impatience apero real_crowd keep_right like_people exits
"""
_DEMOS: dict[str, Callable[..., Viewer]] = {
    name: (vars(_few) | vars(_crowds) | vars(_people) | vars(_buildings))[name] for name in _ORDER.split()
}


def demo(name: str, *later: str) -> Viewer:
    """A viewer set up to show one thing, such as `sfm.demo("lanes")`. An unknown name lists them all.

    Page Down and Page Up turn to the next and the previous one: in the order of the course, or, if you give
    several names, in yours.
    """
    known([name, *later], _DEMOS, "demonstration")
    return _Tour([name, *later], 0) if later else _Tour(list(_DEMOS), list(_DEMOS).index(name))


class _Stop(Viewer):
    """`panels` are titles for the listeners. Programs find a panel in `source` by its short label."""

    def __init__(self, tour: dict[str, Any], source: Any, panels: Sequence[str] = (), **options: Any) -> None:
        self._more_options = tour | ({"labels": list(panels)} if panels else {})
        super().__init__(source, **options)


class _Tour(Viewer):
    """It takes over the insides of each demonstration in turn, so it need not leave full screen."""

    def __init__(self, names: Sequence[str], place: int) -> None:
        WithStill.__init__(self)
        self.add_class("sfm-viewer")
        self._names = names
        self._turn_to(place)

    def _turn_to(self, place: int) -> None:
        name, old = self._names[place], self.children
        tour = {"tour": [place, len(self._names)], "turned": bool(old)}
        viewer = _DEMOS[name](partial(_Stop, tour, title=_DEMOS[name].__doc__))
        self._show, self._place = viewer._show, place
        self._director.origin = f"sfm.demo({name!r})"
        self._show.stage.on_msg(self._hear)
        self.children, viewer.children = viewer.children, ()
        for widget in (viewer, *old):
            close_all(widget)

    def _hear(self, _: Any, request: dict[str, Any], __: Any) -> None:
        if "turn" in request:
            with turn():
                self._turn_to((self._place + request["turn"]) % len(self._names))
