"""The numbers behind a panel's plots. The browser draws them, and gathers a space-time diagram itself."""

from collections import deque
from collections.abc import Mapping
from typing import Any

import numpy as np

from sfm_teach.engine.vectors import dot, length
from sfm_teach.trajectories import Trajectories
from sfm_teach.view.live_plots import Diagram, SpaceTime, Trace

Traces = Mapping[str, Trace | Diagram | SpaceTime]

_ALONG_A_CURVE = ("people", "density")
_DOTS = 300  # in one diagram


def mean_speed(now: Trajectories) -> float:
    """Along the desired direction where that is known, so that walking backwards counts as negative."""
    known = "direction_x" in now.extra
    speed = dot(now.velocity, now.vectors("direction")) if known else length(now.velocity)
    return float(speed.mean()) if len(now) else np.nan


class Log:
    """`table` has a row for each moment: its time, a column for each trace and two for each diagram."""

    def __init__(self, traces: Traces, rows: int) -> None:
        kinds = Diagram | SpaceTime
        if not isinstance(traces, Mapping) or not all(
            callable(t) or isinstance(t, kinds) for t in traces.values()
        ):
            raise ValueError(
                'Give traces as {"label": function}, with a function from one frame to a number. '
                "sfm.Diagram(...) or sfm.SpaceTime() can stand in for a function."
            )
        self._rows, self._columns = rows, list[tuple[str, Trace]]()
        self.plots: list[dict[str, Any]] = []  # what the browser needs to know of each
        self._diagrams: list[_Dots] = []
        for label, trace in traces.items():
            column = 1 + len(self._columns)
            plot: dict[str, Any] = {"label": str(label), "kind": "trace", "column": column}
            if isinstance(trace, SpaceTime):
                plot |= {"kind": "spaceTime", "seconds": float(trace.seconds), "axis": trace.axis}
            elif isinstance(trace, Diagram):
                measured = [[str(k), *np.asarray(v, dtype=float).tolist()] for k, v in trace.measured.items()]
                plot |= {"kind": "diagram", "across": str(trace.x_label), "measured": measured}
                plot |= {"dots": len(self._diagrams)}
                self._columns += [(label, trace.x), (label, trace.y)]
                self._diagrams.append(_Dots(column, trace.seconds))
            else:
                self._columns.append((label, trace))
            self.plots.append(plot)
        self._curve = ""
        self.restart({})

    def restart(self, settings: Mapping[str, Any]) -> None:
        self.table = np.empty((0, 1 + len(self._columns)))
        self.changed(settings)

    def changed(self, settings: Mapping[str, Any]) -> None:
        self._curve = repr([value for name, value in settings.items() if name not in _ALONG_A_CURVE])
        for diagram in self._diagrams:
            diagram.window, diagram.settled = [], False

    def add(self, time: float, now: Trajectories) -> None:
        row = [time, *(_one_number(label, trace(now)) for label, trace in self._columns)]
        self.table = np.vstack([self.table[1 - self._rows :], row])
        for diagram in self._diagrams:
            diagram.add(row, self._curve)

    def dots(self) -> list[list[tuple[float, float, bool]]]:
        """For each diagram: x, y, and whether the dot is of the present settings."""
        return [[(x, y, curve == self._curve) for x, y, curve in each.dots] for each in self._diagrams]

    def clear_dots(self) -> None:
        for diagram in self._diagrams:
            diagram.dots.clear()


class _Dots:
    def __init__(self, column: int, seconds: float) -> None:
        self._column, self._seconds, self.settled = column, seconds, False
        self.window: list[list[float]] = []
        self.dots: deque[tuple[float, float, str]] = deque(maxlen=_DOTS)

    def add(self, row: list[float], curve: str) -> None:
        if self.window and row[0] >= self.window[0][0] + self._seconds - 1e-9:
            points = np.array(self.window)[:, self._column : self._column + 2]
            points = points[np.isfinite(points).all(axis=1)]
            if self.settled and len(points):
                x, y = points.mean(axis=0).tolist()
                self.dots.append((x, y, curve))
            self.window, self.settled = [], True
        self.window.append(row)


def _one_number(label: str, result: Any) -> float:
    value = np.asarray(result, dtype=float)
    if value.size > 1:
        raise ValueError(f"The trace {label!r} must give one number per frame; got {value.size}.")
    return value.item() if value.size else np.nan
