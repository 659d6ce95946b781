"""Runs the panels on one clock, as the browser asks. There is no thread: no request, no work."""

import time
from collections import deque
from collections.abc import Callable, Mapping
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from sfm_teach.data.plans import Plan
from sfm_teach.engine.simulation import Simulation
from sfm_teach.engine.stability import UnstableError
from sfm_teach.view import _drawing, _editing
from sfm_teach.view._code import recreate
from sfm_teach.view._ending import LEFT
from sfm_teach.view._frames import pack
from sfm_teach.view._layers import Maps
from sfm_teach.view._panels import Live, Replay
from sfm_teach.view.overlay import Overlay

_BUDGET = 0.09  # s of stepping per request, so that a slider never has long to wait
_DRIVERS: WeakKeyDictionary[Simulation, str] = WeakKeyDictionary()  # who pressed play last


class Director:
    def __init__(
        self,
        panels: list[Live | Replay],
        overlay: Callable[..., Overlay] | None = None,
        presets: Mapping[str, list[dict[str, Any]]] | None = None,
    ) -> None:
        self.panels, self.live = panels, [panel for panel in panels if isinstance(panel, Live)]
        self.overlay, self.presets = overlay, dict(presets or {})
        self.overlay_settings: dict[str, Any] = {}
        self.error: dict[str, Any] | None = None  # it stopped the run
        self.origin = ""  # the call that made the viewer, if it is one of ours
        self.notice = ""  # a change was refused, and the run goes on
        # Going back to the first settings must not undo a drawing.
        self._first = [
            {k: v for k, v in p.simulation.settings.items() if v is not p.plan or v is None}
            for p in self.live
        ]
        self._marks: deque[list[Any]] = deque(maxlen=40)  # time, setting and value for each slider moved
        self._restarts, self._marked, self.clock = 0, 0.0, 0.0
        self._maps, self._undo = Maps(), deque[tuple[Live, Plan]](maxlen=200)
        self._begin()

    def answer(self, request: dict[str, Any]) -> tuple[dict[str, Any], list[NDArray]]:
        """Do what is asked, and describe what there is to see. Nothing raises: nobody would hear it."""
        reply, arrays = dict[str, Any](), list[NDArray]()
        try:
            self._notice_outside_changes()
            if "action" in request:
                self.notice = ""
                try:
                    reply |= getattr(self, f"_on_{request['action']}")(request) or {}
                except ValueError as refusal:
                    self.notice = str(refusal)
            self._play(request)
        except (Exception, KeyboardInterrupt) as error:
            self._fail(error)
        self._left_at = [panel.simulation.time for panel in self.live]
        try:
            reply["panels"], arrays = self.describe(request)
        except (Exception, KeyboardInterrupt) as error:
            self._fail(error)
        return reply | {
            "time": self.clock,
            "span": self.span,
            "stop": not self._may_play(request.get("client")),
            "ending": self.ending,
            "error": self.error,
            "notice": self.notice
            or next((text for p in self.live for text in p.simulation.problems[-1:]), ""),
            "marks": list(self._marks),
            "restarts": self._restarts,
        }, arrays

    def change(self, panel: Live, name: str, value: Any) -> None:
        """A slider has moved."""
        simulation, self.notice = panel.simulation, ""
        try:
            self._notice_outside_changes()
            scene, in_the_past = simulation.scene, self.clock < simulation.time - simulation.dt
            simulation.set(**{name: value})
            self.error = None
            if simulation.scene is not scene and simulation.time == 0:
                return self._restart(keep=panel)
        except Exception as refusal:
            self.notice = str(refusal) if isinstance(refusal, ValueError) else repr(refusal)
            return
        panel.changed()
        if in_the_past:
            self.clock = self.span[1]
        if self._marks and self._marks[-1][1] == name and time.monotonic() - self._marked < 1:
            self._marks[-1][2] = value  # still the same drag
        else:
            self._marks.append([self.clock, name, value])
        self._marked = time.monotonic()

    @property
    def span(self) -> tuple[float, float]:
        """The times that the timeline can reach."""
        starts, ends = zip(*(panel.span for panel in self.live or self.panels), strict=True)
        return (min(max(starts), min(ends)), min(ends)) if self.live else (min(starts), max(ends))

    @property
    def ending(self) -> str:
        """What to say if there is nothing more to see."""
        if not self.live:
            return "The recording ends here." if self.span[0] < self.span[1] <= self.clock else ""
        words = {panel.ending.words for panel in self.live}
        if "" in words or self.error or self.clock < self.span[1] - max(p.simulation.dt for p in self.live):
            return ""
        return words.pop() if len(words) == 1 else "Everyone has left or come to rest."

    @property
    def _over(self) -> bool:
        """A crowd at rest plays on, since a slider may wake it. An empty floor does not."""
        return self.ending == LEFT if self.live else self.clock >= self.span[1]

    def code(self) -> str:
        return recreate({panel.label: panel.simulation for panel in self.live}, len(self.panels), self.origin)

    def _begin(self) -> None:
        self.clock = self.span[1 if self.live else 0]
        self._left_at = [panel.simulation.time for panel in self.live]
        self._marks.clear()
        self._restarts += 1

    def _restart(self, keep: Live | None = None) -> None:
        self.error = None
        for panel in self.live:
            if panel is not keep:
                panel.simulation.reset()
            panel.forget()
        self._begin()

    def _notice_outside_changes(self) -> None:
        """A cell may have run or reset the simulation since the last request."""
        if self._left_at != [panel.simulation.time for panel in self.live]:
            self.error = None
            self._on_leave({})

    def _may_play(self, client: str | None) -> bool:
        ours = all(_DRIVERS.get(panel.simulation) == client for panel in self.live)
        return ours and not self.error and not self._over

    def _play(self, request: dict[str, Any]) -> None:
        playing = "advance" in request and self._may_play(request["client"])
        for index, panel in enumerate(self.panels):
            if isinstance(panel, Live):
                held = request.get("held")
                panel.held = (held["id"], np.array([held["at"]])) if held and held["panel"] == index else None
                if panel.held and (not playing or self.clock < self.span[1] - panel.simulation.dt):
                    self.clock = self.span[1]
                    panel.place(*panel.held)
        if playing:
            budget = _BUDGET / request.get("frames", 1)
            self._advance(self.clock + request["advance"], 0.05 * max(request["speed"], 0.2), budget)

    def _advance(self, target: float, spacing: float, budget: float) -> None:
        deadline = time.perf_counter() + budget
        while self.live and time.perf_counter() < deadline:
            last = min(self.live, key=lambda panel: panel.simulation.time)
            if last.simulation.time >= target - 1e-9:
                break
            last.step(spacing)
        self.clock = min(target, self.span[1])

    def _fail(self, error: BaseException) -> None:
        text = str(error) if isinstance(error, UnstableError) else f"{type(error).__name__}: {error}"
        self.error = self.error or {"text": text, "dt": getattr(error, "dt", None)}
        if self.live:
            self.clock = self.span[1]

    def describe(self, request: dict[str, Any]) -> tuple[list[dict[str, Any]], list[NDArray]]:
        described, arrays, have = [], [], request.get("have", ())
        for index, panel in enumerate(self.panels):
            chosen = request.get("selected")
            selected = chosen["id"] if chosen and chosen["panel"] == index else None
            now = panel.at(self.clock, forces=bool(request.get("forces")) or selected is not None)
            drawn = self.overlay(now, **self.overlay_settings) if self.overlay else Overlay()
            about, packed = pack(now, drawn, selected)
            if drawn.map is not None:
                about["map"] = self._maps.pack(drawn.map, have)
            floor = panel.floor(self.clock)
            about["version"] = floor["version"]
            if about["version"] not in have:
                about["floor"] = floor
            described.append(about | {"dots": panel.log.dots()})
            arrays += [*packed, panel.log.table.astype("<f8")]
        return described, arrays

    # What the buttons and the mouse ask for.

    def _on_play(self, request: dict[str, Any]) -> None:
        for panel in self.live:
            _DRIVERS[panel.simulation] = request["client"]
        if self._over:
            self._restart()

    def _on_again(self, request: dict[str, Any]) -> None:
        self._restart()
        self._on_play(request)

    def _on_clear(self, request: dict[str, Any]) -> None:
        for panel in self.live:
            panel.log.clear_dots()

    def _on_pause(self, request: dict[str, Any]) -> None:
        self._on_seek({"time": self.clock})

    def _on_seek(self, request: dict[str, Any]) -> None:
        wanted = min(max(request["time"], self.span[0]), self.span[1])
        later = [t for panel in self.live or self.panels if (t := panel.snap(wanted)) >= wanted - 1e-9]
        self.clock = min(later, default=wanted)

    def _on_step(self, request: dict[str, Any]) -> None:
        if self.live and self.clock >= self.span[1] - 1e-9:
            if not self.error:  # one time step, or as many short ones as make a move that can be seen
                self._advance(self.clock + max(0.01, *(p.simulation.dt for p in self.live)), 0, budget=1)
                self.clock = self.span[1]
        else:
            later = [t for p in self.live or self.panels if (t := p.neighbour(self.clock, True)) > self.clock]
            self.clock = min(later, default=self.clock)

    def _on_back(self, request: dict[str, Any]) -> None:
        self.clock = max(self.span[0], *(p.neighbour(self.clock, False) for p in self.live or self.panels))

    def _on_reset(self, request: dict[str, Any]) -> None:
        """After an error the settings go back too, or the same error would follow at once."""
        self._set_all(self._first if self.error else [{} for _ in self.live])

    def _on_shorten(self, request: dict[str, Any]) -> None:
        self._set_all([{"dt": min(request["dt"], panel.simulation.dt)} for panel in self.live])

    def _on_preset(self, request: dict[str, Any]) -> None:
        self._set_all([a | b for a, b in zip(self._first, self.presets[request["name"]], strict=True)])

    def _set_all(self, settings: list[dict[str, Any]]) -> None:
        for panel, wanted in zip(self.live, settings, strict=True):
            present = panel.simulation.settings
            panel.simulation.reset()  # first, as a crowd that has blown up may refuse any change
            panel.simulation.set(**{k: v for k, v in wanted.items() if not np.array_equal(v, present[k])})
        self._restart()

    def _on_edit(self, request: dict[str, Any]) -> None:
        panel = self.panels[request["panel"]]
        assert isinstance(panel, Live)
        if plan := panel.plan:
            return self._draw(panel, plan, request["tool"], request["with"])
        tools: dict[str, Callable[..., Any]] = {
            "wall": _editing.add_wall,
            "pillar": _editing.add_pillar,
            "erase": _editing.erase,
            "mark": _editing.move_mark,
        }
        if tools[request["tool"]](panel.simulation, *request["with"]):
            self._restart(keep=panel)
        self.clock = self.span[1]

    def _draw(self, panel: Live, plan: Plan, tool: str, details: list[Any]) -> None:
        if tool == "toggle":
            _drawing.toggle_exit(panel.simulation, *details)
            self.clock = self.span[1]
            self._marks.append([self.clock, "closed", str(list(panel.simulation.settings["closed"]))])
            return panel.changed()
        _drawing.put_in_place(panel.simulation, _drawing.TOOLS[tool](plan, *details))
        self._undo.append((panel, plan))
        self._restart(keep=panel)

    def _on_undo(self, request: dict[str, Any]) -> None:
        if self._undo:
            panel, plan = self._undo.pop()
            _drawing.put_in_place(panel.simulation, plan)
            self._restart(keep=panel)

    def _on_code(self, request: dict[str, Any]) -> dict[str, Any]:
        return {"code": self.code()}

    def _on_leave(self, request: dict[str, Any]) -> None:
        """The last view has gone, but the widget lives until the kernel ends. It need not hold a history."""
        for panel in self.live:
            panel.forget()
        self._begin()
