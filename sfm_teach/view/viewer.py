"""The live viewer: a canvas, and sliders made from the parameters' declarations."""

import base64
import html
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import ipywidgets as widgets

from sfm_teach._checks import known
from sfm_teach.parameters import declared
from sfm_teach.view._director import Director
from sfm_teach.view._panels import Live, Source, Traces, make_panels, mean_speed
from sfm_teach.view._picture import Picture
from sfm_teach.view._sliders import Slider, adjustable, grid, restarts
from sfm_teach.view._stage import Stage, stage_options
from sfm_teach.view._turns import turn
from sfm_teach.view.overlay import Overlay, contacts

_STANDING = ["client", "serial", "have", "selected", "forces"]  # of a request: what to show, not what to do
_OPTIONS = ["sliders", "color", "trails", "speed", "view", "select", "traces", "overlay", "presets", "title"]


class Viewer(widgets.VBox):
    """Watch a Simulation, or replay Trajectories. A dict of them gives labelled panels on one clock.

    sliders  names from `sim.settings`; the model's main ones if none is named. Or give a name with its
             range, as in `relaxation_time=(0.05, 2)`. The rest are under "All settings"
    color    by "group", "speed" or "force"
    trails   seconds of path to draw behind each person
    speed    simulated seconds per real second
    view     (x0, y0, x1, y1): the part of the floor to show
    select   the id of someone whose forces to show
    traces   {label: function} to plot over time. Each gets one frame, as Trajectories, and gives a number
    overlay  "contacts", or a function from one frame to an `Overlay`. Its other arguments get sliders
    presets  {name: {setting: value}} for buttons that restart with those settings. For panels that differ,
             {name: {label: {setting: value}}}
    """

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
        overlay: Callable[..., Overlay] | str | None = None,
        presets: Mapping[str, Mapping[str, Any]] | None = None,
        title: str = "",
        **ranges: Sequence[float],
    ) -> None:
        super().__init__()
        traces = {"mean speed (m/s)": mean_speed} if traces is None else traces
        panels = make_panels(source, traces)
        if isinstance(overlay, str):
            known([overlay], ["contacts"], "ready-made overlay")
            overlay = contacts
        self._director = director = Director(panels, overlay)
        director.presets = {str(k): _per_panel(v, director.live) for k, v in (presets or {}).items()}
        director._describe({})  # a faulty overlay should fail here, with a traceback

        options = stage_options(panels, traces, color, trails, speed, view, title)
        selected = None if select is None else {"panel": 0, "id": int(select)}
        self._stage = Stage(options=options | {"selected": selected, "presets": list(director.presets)})
        self._asked: dict[str, Any] = {}
        self._stage.on_msg(self._answer)
        self._sliders: list[tuple[Live, Slider]] = []
        self.children = [
            self._stage,
            *self._controls([sliders] if isinstance(sliders, str) else sliders, ranges),
        ]
        self.add_class("sfm-viewer")

    @property
    def source(self) -> Source | dict[str, Source]:
        """The simulation or recording on show, or a dict of them by label."""
        shown = {p.label: p.simulation if isinstance(p, Live) else p.given for p in self._director.panels}
        return shown if len(shown) > 1 else next(iter(shown.values()))

    def code(self) -> str:
        """Python that recreates the simulations with their present settings and seeds."""
        return self._director._on_code({})["code"]

    def _controls(self, named: Sequence[str] | None, ranges: dict[str, Any]) -> list[widgets.Widget]:
        director = self._director
        of_overlay = declared(director.overlay) if director.overlay else {}
        offered = [*of_overlay, *(name for panel in director.live for name in adjustable(panel.simulation))]
        known(ranges, [*dict.fromkeys(offered), *_OPTIONS], "setting or option")
        known(named or (), dict.fromkeys(offered), "setting")
        wanted = None if named is None and not ranges else [*dict.fromkeys([*(named or ()), *ranges])]
        shared = [
            Slider(name, about, default, self._change_overlay, ranges.get(name))
            for name, (about, default) in of_overlay.items()
        ]
        columns = widgets.Box([self._column(panel, wanted, ranges) for panel in director.live])
        return [grid(shared), columns.add_class("sfm-columns")]

    def _column(self, panel: Live, wanted: list[str] | None, ranges: dict[str, Any]) -> widgets.Widget:
        simulation, offered = panel.simulation, adjustable(panel.simulation)
        wanted = [*simulation.model.sliders, "desired_speed"] if wanted is None else wanted

        def make(names: list[str]) -> widgets.Box:
            change, settings = partial(self._change, panel), simulation.settings
            made = [
                Slider(
                    name, offered[name], settings[name], change, ranges.get(name), restarts(simulation, name)
                )
                for name in names
            ]
            self._sliders += [(panel, slider) for slider in made]
            return grid(made)

        def unfold(_: Any) -> None:  # dozens of sliders take a while to draw, so they wait to be asked for
            if not rest.children[0].children:
                rest.children[0].children = [make([name for name in offered if name not in wanted])]

        rest = widgets.Accordion([widgets.VBox()], titles=["All settings"])
        rest.observe(unfold, "selected_index")
        heading = [widgets.HTML(f"<b>{html.escape(panel.label)}</b>")] if panel.label else []
        return widgets.VBox([*heading, make([name for name in wanted if name in offered]), rest])

    def _answer(self, _: Any, request: dict[str, Any], __: Any) -> None:
        self._asked = {key: request[key] for key in _STANDING if key in request}
        frames, started = request.get("frames", 1), time.perf_counter()
        part = request | {"advance": request["advance"] / frames} if "advance" in request else request
        for remaining in reversed(range(frames)):
            with turn():
                reply, arrays = self._director.answer(part)
                reply |= {"client": request["client"], "serial": request["serial"], "batched": frames > 1}
                reply |= {"more": remaining > 0, "cost": 1000 * (time.perf_counter() - started)}
                reply["changed"] = "action" in request or "changed" in request  # so that other tabs ask
                self._stage.send(reply, [array.tobytes() for array in arrays])
                if "advance" not in request:
                    self._follow()

    def _change(self, panel: Live, name: str, value: Any) -> None:
        with turn():
            self._director.change(panel, name, value)
            self._refresh()

    def _change_overlay(self, name: str, value: Any) -> None:
        with turn():
            self._director.overlay_settings[name], self._director.error = value, None
            self._refresh()

    def _refresh(self) -> None:
        """Send a frame unasked to whoever asked last. Telling them to ask would double a slider's delay."""
        if self._asked:
            self._answer(None, self._asked | {"changed": True}, None)

    def _follow(self) -> None:
        """Let the sliders show what a preset, a refusal or a cell has made of the settings."""
        settings = {panel: panel.simulation.settings for panel in self._director.live}
        for panel, slider in self._sliders:
            slider.show(settings[panel][slider.name])

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """With a picture, for wherever the notebook is read without its kernel."""
        with turn():
            picture = Picture(self._director.panels, self._stage.options | {"color": "group"}).png(
                self._director.clock
            )
        bundle = super()._repr_mimebundle_(**options)
        return bundle | {"text/plain": repr(self), "image/png": base64.b64encode(picture).decode()}

    def __repr__(self) -> str:
        return "<Viewer: run this cell in JupyterLab to play it>"


def _per_panel(preset: Mapping[str, Any], panels: list[Live]) -> list[dict[str, Any]]:
    by_label = {key: value for key, value in preset.items() if isinstance(value, Mapping)}
    known(by_label, [panel.label for panel in panels], "panel")
    for_all = {key: value for key, value in preset.items() if key not in by_label}
    settings = [for_all | dict(by_label.get(panel.label, {})) for panel in panels]
    for panel, wanted in zip(panels, settings, strict=True):
        known(wanted, panel.simulation.settings, "setting")
    return settings
