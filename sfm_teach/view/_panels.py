"""What a viewer shows: a live simulation or a recording. Both answer "what was there at this time?"."""

import copy
import json
import zlib
from bisect import bisect_left
from collections import deque
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from sfm_teach.data.plans import Plan
from sfm_teach.engine.simulation import Simulation
from sfm_teach.engine.space import Space
from sfm_teach.engine.vectors import Vectors, length
from sfm_teach.steering import Target
from sfm_teach.trajectories import Trajectories
from sfm_teach.view import _drawing
from sfm_teach.view._ending import Ending, is_red
from sfm_teach.view._traces import Log, Traces

Source = Simulation | Trajectories | Plan

_MOMENTS = 2000  # the most that a history keeps
_ROWS = 1_000_000  # and the most people, summed over its moments: 32 MB
_SOON = 1e-9  # s
_DATE = 1e8  # s: a later time is a date, counted from 1970


class Live:
    """A simulation, with a bounded history to scrub through."""

    def __init__(
        self, simulation: Simulation, label: str, traces: Traces, view: Sequence[float] | None
    ) -> None:
        self.simulation, self.label, self._view = simulation, label, view
        self.log = Log(traces, _MOMENTS)
        self._built: tuple[Any, dict[str, Any]] = None, {}
        self.held: tuple[int, Vectors] | None = None  # who is being dragged, and where to
        self.forget()

    @property
    def span(self) -> tuple[float, float]:
        return self._past[0].time, self.simulation.time

    @property
    def plan(self) -> Plan | None:
        return _drawing.plan_of(self.simulation)

    def forget(self) -> None:
        """Start the history afresh from the present."""
        self._past: deque[Simulation] = deque()
        self._rows, self.ending = 0, Ending(self.simulation, self._view)
        self.log.restart(self.simulation.settings)
        scene = self.simulation.scene
        aims = scene.steering.point if isinstance(scene.steering, Target) else ()
        self._seen, self._built = [self.simulation.crowd.position.copy(), aims], (None, {})
        self._keep()

    def changed(self) -> None:
        """A setting has changed in mid-run."""
        self.log.changed(self.simulation.settings)
        self.ending.stir()

    def step(self, spacing: float) -> None:
        """One step, kept in the history if that has nothing from the last `spacing` seconds."""
        simulation, before = self.simulation, self.simulation.crowd.position.copy() if self.held else None
        row = simulation.crowd.id == self.held[0] if self.held else None
        simulation.step()
        if self.held and before is not None and np.any(row):
            # Towards the pointer at a sprint at most: a jump into the midst of others would fling them.
            way = simulation.scene.space.displacement(self.held[1], before[row])
            way *= min(1, 6 * simulation.dt / max(length(way)[0], 1e-9))
            self.place(self.held[0], before[row] + way, stop=True)
        if simulation.time >= self._past[-1].time + spacing - _SOON:
            self._keep()

    def place(self, id: int, position: Vectors, stop: bool = False) -> None:
        crowd = self.simulation.crowd
        row = (crowd.id == id)[:, None]
        crowd.position = np.where(row, self.simulation.scene.space.wrap(position), crowd.position)
        crowd.velocity = np.where(row & stop, 0, crowd.velocity)

    def snap(self, time: float) -> float:
        """The first instant from `time` on for which there is an exact state."""
        return self._moment(time).time

    def neighbour(self, time: float, forwards: bool) -> float:
        index = bisect_left(self._past, time + (_SOON if forwards else -_SOON), key=lambda past: past.time)
        index = index if forwards else max(index - 1, 0)
        return self._past[index].time if index < len(self._past) else self.simulation.time

    def at(self, time: float, forces: bool = False) -> Trajectories:
        """Between two steps, people are drawn on the straight line that the step moves them along."""
        moment = copy.copy(self._moment(time))
        if (lead := moment.time - max(time, self.span[0])) > _SOON:
            crowd = moment.crowd
            crowd.position = moment.scene.space.wrap(crowd.position - lead * crowd.velocity)
        return moment.snapshot(forces)

    def floor(self, time: float) -> dict[str, Any]:
        moment = self._moment(time)
        scene = moment.scene
        changing = {
            "groups": list(scene.groups),
            "marks": [[label, points.tolist()] for label, points in scene.marks.items()],
            "region": [] if scene.region is None else np.asarray(scene.region).tolist(),
            "topSpeed": _usual_top(self.simulation.roster.everyone.desired_speed),
            "unit": moment.model.unit,
            "red": is_red(moment),
            "closed": np.ravel(scene.arguments["closed"]).tolist() if self.plan else [],
            "problem": scene.problem if isinstance(scene, _drawing.Unfinished) else "",
            "live": True,
        }
        if self._built[0] is not scene.walls:  # a plan has too many walls to go through for every frame
            plan, places = _drawing.plan_of(moment), [*self._seen, changing["region"], *scene.marks.values()]
            if plan:
                places += [
                    shapely.bounds([*plan.exits, *plan.starts]),
                    plan.background.extent if plan.background else (),
                ]
            built = _floor(scene.walls, scene.period, places) | {"plan": plan and _drawing.describe(plan)}
            self._built = scene.walls, built | {"version": _version(built)}
        built = self._built[1]
        return built | changing | {"version": _version([built["version"], changing])}

    def _moment(self, time: float) -> Simulation:
        if time > self._past[-1].time + _SOON or time >= self.simulation.time - _SOON:
            return self.simulation
        return self._past[bisect_left(self._past, time - _SOON, key=lambda past: past.time)]

    def _keep(self) -> None:
        moment = copy.copy(self.simulation)
        self.log.add(moment.time, moment.snapshot())
        self.ending.watch()
        self._past.append(moment)
        self._rows += len(moment.crowd)
        while len(self._past) > _MOMENTS or (self._rows > _ROWS and len(self._past) > 2):
            self._rows -= len(self._past.popleft().crowd)


class Replay:
    """A recording, from a simulation or an experiment."""

    def __init__(self, run: Trajectories, label: str, traces: Traces, zero: float) -> None:
        self.given, self.label, notes = run, label, [str(run.info.get("credit", ""))]
        if run.times[0] > _DATE:
            run = run.shifted(-zero)
            if zero < 1e10:  # or it is in milliseconds
                notes.append(f"0 s is {datetime.fromtimestamp(zero, UTC):%Y-%m-%d %H:%M:%S} UTC.")
        self.run = run = run if "group" in run.extra else _grouped_by_direction(run)
        self.span = float(run.times[0]), float(run.times[-1])
        self.log = Log(traces, _MOMENTS)
        for time in run.times[:: -(-len(run.times) // 600)]:
            self.log.add(time, run.at(time))
        self._floor = _floor(run.walls, run.period, [run.position]) | {
            "groups": [str(group) for group in run.info.get("groups", ())],
            "topSpeed": _usual_top(length(run.velocity)),
            "unit": str(run.info.get("force_unit", "m/s²")),
            "note": " ".join([*notes, "" if "radius" in run.extra else "Discs are 0.4 m across."]).strip(),
        }
        self._floor["version"] = _version(self._floor)

    def snap(self, time: float) -> float:
        return float(self.run.times[min(bisect_left(self.run.times, time - _SOON), len(self.run.times) - 1)])

    def neighbour(self, time: float, forwards: bool) -> float:
        earlier = self.run.times[max(bisect_left(self.run.times, time - _SOON) - 1, 0)]
        return self.snap(time + 2 * _SOON) if forwards else float(earlier)

    def at(self, time: float, forces: bool = False) -> Trajectories:
        now = self.run.at(self.snap(time))
        if self.span[0] < time and 0 < (lead := now.times[0] - time) < 0.5:
            now.position = Space(now.period).wrap(now.position - lead * now.velocity)
        return now

    def floor(self, time: float) -> dict[str, Any]:
        return self._floor


def make_panels(source: Any, traces: Traces, view: Sequence[float] | None) -> list[Live | Replay]:
    if isinstance(source, list | tuple):
        source = {chr(ord("A") + i): one for i, one in enumerate(source)}
    sources = dict(source) if isinstance(source, Mapping) else {"": source}
    sources = {k: _drawing.simulation_of(v) if isinstance(v, Plan) else v for k, v in sources.items()}
    for one in sources.values() or [None]:
        if not isinstance(one, Source):
            raise ValueError(
                f"Cannot show a {type(one).__name__}. Give sfm.Simulation(scene, model), "
                "Trajectories from sim.run(...) or sfm.read_trajectories(...), or a Plan."
            )
    live = [one for one in sources.values() if isinstance(one, Simulation)]
    if len(set(live)) < len(live):
        raise ValueError("Two panels would step the very same simulation. Make one for each.")
    runs = [one for one in sources.values() if isinstance(one, Trajectories)]
    if not all(len(run.times) for run in runs):
        raise ValueError("These trajectories have no frames to show. Is the range in `between` too late?")
    zero = min((run.times[0] // 1 for run in runs if run.times[0] > _DATE), default=0)
    return [
        Live(one, str(label), traces, view)
        if isinstance(one, Simulation)
        else Replay(one, str(label), traces, zero)
        for label, one in sources.items()
    ]


def _version(value: Any) -> int:
    return zlib.crc32(json.dumps(value).encode())


def _usual_top(speeds: NDArray) -> float:
    """The end of the colour scale, which one sprinter should not stretch."""
    return float(np.sort(speeds)[int(0.9 * len(speeds))]) if len(speeds) else 1.34


def _grouped_by_direction(run: Trajectories) -> Trajectories:
    """A copy with people grouped by which way they went along the axis with the most motion."""
    axis, person = int(np.abs(run.velocity).sum(axis=0).argmax()), np.unique(run.id, return_inverse=True)[1]
    ways, group = np.unique(np.bincount(person, run.velocity[:, axis]) < 0, return_inverse=True)
    grouped = copy.copy(run)
    grouped.extra = run.extra | {"group": group[person]}
    grouped.info = run.info | {"groups": [f"towards {'+−'[int(way)]}{'xy'[axis]}" for way in ways]}
    return grouped


def _floor(walls: NDArray, period: tuple[float | None, ...], places: list[Any]) -> dict[str, Any]:
    """The walls, and the part of the plane to show at first: all walls and places, and one period."""
    points = np.concatenate([np.reshape(part, (-1, 2)) for part in [walls, *places]])
    low, high = (points.min(axis=0), points.max(axis=0)) if len(points) else (np.zeros(2), np.zeros(2))
    margin = np.maximum(0.6 if len(walls) else 1.0, (np.array([5, 2]) - (high - low)) / 2)
    low, high = low - margin, high + margin
    for axis, size in enumerate(period):
        if size:
            low[axis], high[axis] = 0, size
    return {
        "walls": walls.round(4).reshape(-1, 4).tolist(),
        "period": list(period),
        "bounds": [*low.tolist(), *high.tolist()],
        "follow": not len(walls) and not any(period),
    }
