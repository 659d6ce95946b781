"""Run a simulation and keep its frames as Trajectories."""

import math
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from tqdm.auto import tqdm

from sfm_teach._checks import positive
from sfm_teach.engine.stability import UnstableError
from sfm_teach.trajectories import Trajectories

if TYPE_CHECKING:
    from sfm_teach.engine.simulation import Simulation

_FOR_EVER = 1e15  # steps
_PATIENCE = 2.0  # s before a progress bar appears


class InterruptedWarning(UserWarning):
    """A run or sweep was interrupted, and has returned what it had."""


def record(
    simulation: "Simulation",
    duration: float,
    every: float,
    forces: bool,
    progress: bool,
    memory_limit: float,
    until: Callable[["Simulation"], bool] | None = None,
) -> Trajectories:
    steps = math.ceil(min(positive("duration", duration, or_zero=True) / simulation.dt - 1e-6, _FOR_EVER))
    stride = max(1, round(min(positive("every", every) / simulation.dt, _FOR_EVER)))
    if until is not None and not callable(until):
        raise ValueError("until must be a function of the simulation, as in lambda sim: len(sim.crowd) < 50.")
    roster = simulation._roster
    people = len(simulation.crowd) + len(roster.entering(simulation.time, math.inf))
    tape = _Tape(simulation, steps // stride + 1, people, forces, positive("memory_limit", memory_limit))
    try:
        with tqdm(total=steps, unit="step", delay=_PATIENCE, leave=False, disable=not progress) as bar:
            for step in range(steps + 1):
                if step % stride == 0:
                    tape.keep()
                    all_gone = people and not len(simulation.crowd) and simulation.time >= roster.last_entry
                    if all_gone or (until and until(simulation)):
                        break
                if step < steps:
                    simulation.step()
                    bar.update()
    except KeyboardInterrupt:
        message = f"Interrupted at t = {simulation.time:g} s. The recording ends there."
        warnings.warn(message, InterruptedWarning, stacklevel=3)
    except UnstableError as error:
        error.run = tape.trajectories()
        raise
    return tape.trajectories()


def snapshot(simulation: "Simulation", forces: bool = False) -> Trajectories:
    """The present as a recording of one frame."""
    info = {"groups": list(simulation.scene.groups)}
    return _trajectories(simulation, _frame(simulation, forces), [simulation.time], info)


class _Tape:
    """Room for every frame, set aside at the start so that nothing has to be copied at the end."""

    def __init__(
        self, simulation: "Simulation", frames: int, people: int, forces: bool, limit: float
    ) -> None:
        self._simulation, self._forces = simulation, forces
        self._info = _how_to_repeat(simulation)
        first = _frame(simulation, forces)
        size = frames * (32 + people * sum(8 * math.prod(values.shape[1:]) for values in first.values()))
        if size > limit:
            raise ValueError(
                f"Recording {frames:,} frames of {people:,} people needs {size / 1e6:,.1f} MB, over the "
                f"limit of {limit / 1e6:,g} MB. Make `every` (the seconds between frames) "
                f"{math.ceil(size / limit):,} times as long, shorten the run, or raise `memory_limit`."
            )
        self._columns = {k: np.empty((frames * people, *v.shape[1:]), v.dtype) for k, v in first.items()}
        self._ends: list[tuple[float, int]] = []  # each frame's time, and the rows filled by then

    def keep(self) -> None:
        start = self._ends[-1][1] if self._ends else 0
        end = start + len(self._simulation.crowd)
        for name, values in _frame(self._simulation, self._forces).items():
            self._columns[name][start:end] = values
        self._ends.append((self._simulation.time, end))

    def trajectories(self) -> Trajectories:
        rows = self._ends[-1][1] if self._ends else 0
        columns = {name: column[:rows] for name, column in self._columns.items()}
        return _trajectories(self._simulation, columns, [time for time, _ in self._ends], self._info)


def _frame(simulation: "Simulation", forces: bool) -> dict[str, NDArray]:
    crowd = simulation.crowd
    frame: dict[str, NDArray] = {"id": crowd.id.copy(), "time": np.full(len(crowd), simulation.time)}
    frame |= {name: getattr(crowd, name).copy() for name in ("position", "velocity", "radius", "group")}
    vectors = {"direction": simulation.state().direction.astype(float)}
    if forces:
        vectors |= {f"force_{name}": a.astype(float) for name, a in simulation.accelerations().items()}
    return frame | {f"{name}_{axis}": v[:, i] for name, v in vectors.items() for i, axis in enumerate("xy")}


def _trajectories(
    simulation: "Simulation", columns: dict[str, NDArray], times: list[float], info: dict[str, Any]
) -> Trajectories:
    basics, scene = [columns.pop(name) for name in ("id", "time", "position", "velocity")], simulation.scene
    return Trajectories(
        *basics, extra=columns, times=times, walls=scene.walls, period=scene.period, info=info
    )


def _how_to_repeat(simulation: "Simulation") -> dict[str, Any]:
    """All that the rows, walls and period do not tell, as values that JSON can hold."""
    scene, model = simulation.scene, simulation.model
    info = {
        "model": model.name,
        "forces": list(model.forces),
        "rules": list(model.rules),
        "parameters": _plain(model.parameters),
        "scene": scene._recipe.__name__ if scene._recipe else None,
        "scene_arguments": _plain(scene.arguments),
        "desired_speed": simulation._pace,
        "groups": list(scene.groups),
        "dt": simulation.dt,
        "seed": simulation.seed,
        "explicit": simulation.explicit,
        "start": simulation.time,
        "earlier": [{"until": time, "settings": _plain(old)} for time, old in simulation._earlier],
    }
    if scene._recipe is None:
        everyone = {
            name: vars(simulation._roster.everyone)[name] for name in ("desired_speed", "mass", "entry_time")
        }
        info["crowd"] = _plain({k: v[0] if len(set(v)) == 1 else v for k, v in everyone.items()})
    return info


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, dict):
        return {str(key): _plain(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(inner) for inner in value]
    return value if isinstance(value, str | int | float | None) else str(value)
