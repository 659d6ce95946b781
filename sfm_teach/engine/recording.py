"""Run a simulation and keep its frames as Trajectories."""

import math
import warnings
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from tqdm.auto import tqdm

from sfm_teach._checks import positive
from sfm_teach.data.trajectories import Trajectories
from sfm_teach.engine.stability import UnstableError

if TYPE_CHECKING:
    from sfm_teach.engine.simulation import Simulation


class InterruptedWarning(UserWarning):
    """A run or sweep was interrupted, and has returned what it had."""


def record(
    simulation: "Simulation", duration: float, every: float, forces: bool, progress: bool, memory_limit: float
) -> Trajectories:
    steps = math.ceil(positive("duration", duration, or_zero=True) / simulation.dt - 1e-6)
    stride = max(1, round(positive("every", every) / simulation.dt))
    people = len(simulation.crowd) + int(simulation._due.sum())
    tape = _Tape(simulation, steps // stride + 1, people, forces, positive("memory_limit", memory_limit))
    bar = tqdm(total=steps, unit="step", delay=2, leave=False, disable=not progress)
    try:
        tape.keep()
        for step in range(1, steps + 1):
            simulation.step()
            bar.update()
            if step % stride == 0:
                tape.keep()
                if people and not len(simulation.crowd) and not simulation._due.any():
                    break
    except KeyboardInterrupt:
        message = f"Interrupted at t = {simulation.time:g} s. The recording ends there."
        warnings.warn(message, InterruptedWarning, stacklevel=3)
    except UnstableError as error:
        error.run = tape.trajectories()
        raise
    finally:
        bar.close()
    return tape.trajectories()


def snapshot(simulation: "Simulation") -> Trajectories:
    """The present as a recording of one frame."""
    return record(simulation, 0, 1, forces=False, progress=False, memory_limit=1e18)


class _Tape:
    """Room for every frame, set aside at the start so that nothing has to be copied at the end."""

    def __init__(
        self, simulation: "Simulation", frames: int, people: int, forces: bool, limit: float
    ) -> None:
        self._simulation, self._forces = simulation, forces
        self._info = _how_to_repeat(simulation)
        first = self._frame()
        size = frames * (32 + people * sum(8 * math.prod(values.shape[1:]) for values in first.values()))
        if size > limit:
            raise ValueError(
                f"Recording {frames:,} frames of {people:,} people needs {size / 1e6:,.0f} MB, over the limit "
                f"of {limit / 1e6:,g} MB. Make `every` (the seconds between frames) {math.ceil(size / limit):,} "
                "times as long, shorten the run, or raise `memory_limit` (in bytes)."
            )
        self._columns = {k: np.empty((frames * people, *v.shape[1:]), v.dtype) for k, v in first.items()}
        self._ends: list[tuple[float, int]] = []  # each frame's time, and the rows filled by then

    def _frame(self) -> dict[str, NDArray]:
        crowd, state = self._simulation.crowd, self._simulation.state()
        frame: dict[str, NDArray] = {"id": crowd.id, "time": np.full(len(crowd), state.time)}
        frame |= {"position": crowd.position, "velocity": crowd.velocity}
        frame |= {"radius": crowd.radius, "group": crowd.group}
        vectors = {"direction": np.asarray(state.direction, dtype=float)}
        if self._forces:
            vectors |= {f"force_{name}": a for name, a in self._simulation.accelerations().items()}
        return frame | {f"{k}_{axis}": v[:, i] for k, v in vectors.items() for i, axis in enumerate("xy")}

    def keep(self) -> None:
        start = self._ends[-1][1] if self._ends else 0
        end = start + len(self._simulation.crowd)
        for name, values in self._frame().items():
            self._columns[name][start:end] = values
        self._ends.append((self._simulation.time, end))

    def trajectories(self) -> Trajectories:
        rows, scene = self._ends[-1][1] if self._ends else 0, self._simulation.scene
        extra = {name: column[:rows] for name, column in self._columns.items()}
        basics = [extra.pop(name) for name in ("id", "time", "position", "velocity")]
        times = [time for time, _ in self._ends]
        return Trajectories(
            *basics, extra=extra, times=times, walls=scene.walls, period=scene.period, info=self._info
        )


def _how_to_repeat(simulation: "Simulation") -> dict[str, Any]:
    scene, model = simulation.scene, simulation.model
    return {
        "model": model.name,
        "forces": list(model.forces),
        "rules": list(model.rules),
        "parameters": {name: np.asarray(value).tolist() for name, value in model.parameters.items()},
        "scene": scene._recipe.__name__ if scene._recipe else None,
        "scene_arguments": {name: np.asarray(value).tolist() for name, value in scene.arguments.items()},
        "desired_speed": simulation._pace,
        "groups": list(scene.groups),
        "dt": simulation.dt,
        "seed": simulation.seed,
        "explicit": simulation.explicit,
    }
