"""The live viewer: a canvas, and sliders made from the parameters' declarations."""

import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from sfm_teach._checks import known
from sfm_teach.data.plans import Plan
from sfm_teach.engine.simulation import Simulation
from sfm_teach.measure import Map
from sfm_teach.trajectories import Trajectories
from sfm_teach.view._controls import Controls
from sfm_teach.view._director import Director
from sfm_teach.view._panels import Live, Source, make_panels
from sfm_teach.view._picture import Picture
from sfm_teach.view._stage import Stage, panel_options, stage_options
from sfm_teach.view._still import WithStill
from sfm_teach.view._traces import Traces, mean_speed
from sfm_teach.view._turns import turn
from sfm_teach.view.overlay import Overlay, as_function

_STANDING = ["client", "serial", "have", "selected", "forces"]  # of a request: what to show, not what to do


class Viewer(WithStill):
    """Watch a Simulation, replay Trajectories or draw on a Plan. A dict of them gives panels on one clock.

    sliders  names from `sim.settings`; the model's main ones if none is named. Or give a name with its
             range, as in `relaxation_time=(0.05, 2)`. The rest are under "More", then "All settings"
    color    by "group", "speed" or "force"
    trails   seconds of path to draw behind each person
    speed    simulated seconds per real second
    view     (x0, y0, x1, y1): the part of the floor to show
    select   the id of someone whose forces to show
    traces   {label: function} to plot over time. Each gets one frame, as Trajectories, and gives a number.
             A `Diagram` or a `SpaceTime` can stand in for a function
    overlay  "contacts", "voronoi", a map from `sfm.measure`, or a function from one frame to an `Overlay`.
             Its other arguments get sliders
    presets  {name: {setting: value}} for buttons that restart with those settings. For panels that differ,
             {name: {label: {setting: value}}}
    loop     start again when everyone has left or come to rest, or the recording ends
    """

    _more_options: Mapping[str, Any] = {}  # for the canvas

    def __init__(
        self,
        source: Source | Mapping[str, Source] | Sequence[Source],
        *,
        sliders: Sequence[str] | None = None,
        color: str = "group",
        trails: float = 0,
        speed: float = 1,
        view: Sequence[float] | None = None,
        select: int | None = None,
        traces: Traces | None = None,
        overlay: Callable[..., Overlay] | str | Map | None = None,
        presets: Mapping[str, Mapping[str, Any]] | None = None,
        title: str = "",
        loop: Any = False,
        **ranges: Sequence[float],
    ) -> None:
        if isinstance(loop, tuple | list):  # the range of a setting that happens to have this name
            ranges, loop = ranges | {"loop": loop}, False
        options = stage_options(color, trails, speed, view, title)
        traces = {"mean speed (m/s)": mean_speed} if traces is None else traces
        panels = make_panels(source, traces, options["view"])
        director = Director(panels, as_function(overlay))
        director.presets = {str(k): _per_panel(v, director.live) for k, v in (presets or {}).items()}
        director.describe({})  # a faulty overlay should fail here, with a traceback
        options |= panel_options(panels) | {"presets": list(director.presets), "loop": bool(loop)}
        options |= self._more_options
        options["selected"] = None if select is None else {"panel": 0, "id": int(select)}
        self._show = _Show(director, options, [sliders] if isinstance(sliders, str) else sliders, ranges)
        super().__init__([self._show.stage, self._show.controls])
        self.add_class("sfm-viewer")

    @property
    def source(self) -> Simulation | Trajectories | dict[str, Simulation | Trajectories]:
        """The simulation or recording on show, or a dict of them by label."""
        shown = {p.label: p.simulation if isinstance(p, Live) else p.given for p in self._director.panels}
        return shown if len(shown) > 1 else next(iter(shown.values()))

    @property
    def plan(self) -> Plan:
        """The building's plan as you have drawn it, of the first panel that has one. `plan.save` keeps it."""
        for panel in self._director.live:
            if panel.plan:
                return panel.plan
        raise ValueError(
            "This viewer shows no building. Give it a Plan, or a simulation of sfm.scenes.building."
        )

    def code(self) -> str:
        """Python that recreates the simulations with their present settings and seeds."""
        return self._director.code()

    def close(self) -> None:
        """Remove the viewer from the page, and let go of what it showed."""
        if hasattr(self, "_show"):
            del self._show
            super().close()
            self.children = ()

    @property
    def _director(self) -> Director:
        if not hasattr(self, "_show"):
            raise ValueError("This viewer has been closed. Make a new one.")
        return self._show.director

    def _png(self) -> bytes:
        director, options = self._director, self._show.stage.options
        with turn():
            color = "speed" if options["color"] == "speed" else "group"  # a replay may have no forces
            return Picture(director.panels, options | {"color": color}).png(director.clock)

    def __repr__(self) -> str:
        return "<Viewer: run this cell in JupyterLab to play it>"


class _Show:
    """Passes the canvas's requests to the director, and the answers back."""

    def __init__(
        self, director: Director, options: dict[str, Any], named: Sequence[str] | None, ranges: dict[str, Any]
    ) -> None:
        self.director, self._asked = director, dict[str, Any]()
        self.controls = Controls(director, named, ranges, self._refresh)
        self.stage = Stage(options=options)
        self.stage.on_msg(self.answer)

    def answer(self, _: Any, request: dict[str, Any], __: Any) -> None:
        self._asked = {key: request[key] for key in _STANDING if key in request}
        frames, started = request.get("frames", 1), time.perf_counter()
        part = request | {"advance": request["advance"] / frames} if "advance" in request else request
        for remaining in reversed(range(frames)):
            with turn():
                reply, arrays = self.director.answer(part)
                reply |= {"client": request["client"], "serial": request["serial"], "batched": frames > 1}
                reply |= {"more": remaining > 0, "cost": 1000 * (time.perf_counter() - started)}
                reply["changed"] = "action" in request or "changed" in request  # so that other tabs ask
                self.stage.send(reply, [array.tobytes() for array in arrays])
                if request.get("unfold"):
                    self.controls.unfold()
                if "advance" not in request:
                    self.controls.follow()

    def _refresh(self) -> None:
        """Send a frame unasked to whoever asked last. Telling them to ask would double a slider's delay."""
        if self._asked:
            self.answer(None, self._asked | {"changed": True}, None)


def _per_panel(preset: Mapping[str, Any], panels: list[Live]) -> list[dict[str, Any]]:
    by_label = {key: value for key, value in preset.items() if isinstance(value, Mapping)}
    known(by_label, [panel.label for panel in panels], "panel")
    for_all = {key: value for key, value in preset.items() if key not in by_label}
    settings = [for_all | dict(by_label.get(panel.label, {})) for panel in panels]
    for panel, wanted in zip(panels, settings, strict=True):
        known(wanted, panel.simulation.settings, "setting")
    return settings
