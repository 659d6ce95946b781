"""Keep the frames of a run as Trajectories."""

import math
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from sfm_teach._progress import progress_bar
from sfm_teach.engine.instant import Instant
from sfm_teach.engine.model import Model
from sfm_teach.engine.motion import reasons
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.state import State

if TYPE_CHECKING:
    from sfm_teach.trajectories import Trajectories

_PATIENCE = 2.0  # s before a progress bar appears


class InterruptedWarning(UserWarning):
    """A run or sweep was interrupted, and has returned what it had."""


class Recorder:
    """Rows of people, frame after frame. With a `model` they hold its forces too."""

    def __init__(self, model: Model | None, info: dict[str, Any], memory_limit: float) -> None:
        self._model, self._info, self._limit = model, info, memory_limit
        self._columns: dict[str, NDArray] = {}
        self._ends: list[tuple[float, int]] = []  # each frame's time, and the rows filled by then

    def reserve(self, state: State, frames: int, rows: int) -> None:
        """Set room aside at the start, so that nothing has to be copied, or refuse if it is too much."""
        self._scene, first = state.scene, _frame(state, self._model)
        self._row_size = sum(8 * math.prod(values.shape[1:]) for values in first.values())
        self._refuse_excess(frames, rows)
        self._columns = {k: np.empty((rows, *v.shape[1:]), v.dtype) for k, v in first.items()}

    def keep(self, state: State) -> None:
        start = self._ends[-1][1] if self._ends else 0
        end = start + len(state.crowd)
        self._refuse_excess(len(self._ends) + 1, end)
        for name, values in _frame(state, self._model).items():
            if end > len(self._columns[name]):  # people have come in
                self._columns[name].resize((end + end // 4, *values.shape[1:]), refcheck=False)
            self._columns[name][start:end] = values
        self._scene = state.scene
        self._ends.append((state.time, end))

    def trajectories(self) -> "Trajectories":
        rows = self._ends[-1][1] if self._ends else 0
        columns = {name: column[:rows] for name, column in self._columns.items()}
        return _trajectories(self._scene, columns, [time for time, _ in self._ends], self._info)

    @contextmanager
    def running(self, steps: int, progress: bool, clock: Callable[[], float]) -> Iterator[Any]:
        """Gives a progress bar. An interrupt ends the run with a warning; an error takes the frames along."""
        try:
            with progress_bar(total=steps, unit="step", delay=_PATIENCE, disable=not progress) as bar:
                yield bar
        except KeyboardInterrupt:
            message = f"Interrupted at t = {clock():g} s. The recording ends there."
            warnings.warn(message, InterruptedWarning, stacklevel=5)
        except Exception as error:
            with suppress(AttributeError, ValueError):  # whatever happens here must not hide the error
                error.run = self.trajectories()  # type: ignore[attr-defined]
            raise

    def _refuse_excess(self, frames: int, rows: int) -> None:
        if (size := 32 * frames + rows * self._row_size) > self._limit:
            raise ValueError(
                f"Recording {frames:,} frames of {rows // frames:,} people needs {size / 1e6:,.1f} MB, over "
                f"the limit of {self._limit / 1e6:,g} MB. Make `every` (the seconds between frames) "
                f"{math.ceil(size / self._limit):,} times as long, shorten the run, or raise `memory_limit`."
            )


def one_frame(state: State, model: Model | None) -> "Trajectories":
    """One state as a recording. With a `model` it holds its forces too."""
    columns = {name: values.copy() for name, values in _frame(state, model).items()}
    return _trajectories(state.scene, columns, [state.time], {"groups": list(state.scene.groups)})


def how_to_repeat(scene: Scene, model: Model, now: Instant, **settings: Any) -> dict[str, Any]:
    """All that the rows, walls and period of a recording do not tell."""
    info = {
        "model": model.name,
        "forces": list(model.forces),
        "rules": list(model.rules),
        "parameters": model.parameters,
        "scene": scene.recipe.__name__ if scene.recipe else None,
        "scene_arguments": scene.arguments,
        "desired_speed": now.roster.set_speed,
        "groups": scene.groups,
        **settings,
        "start": now.time,
        "earlier": [{"until": time, "settings": old} for time, old in now.earlier],
    }
    if not model.inertia:
        info["force_unit"] = model.unit
    if scene.recipe is None:
        given = {key: getattr(now.roster.everyone, key) for key in ("desired_speed", "mass", "entry_time")}
        info["crowd"] = {key: each[0] if len(set(each)) == 1 else each for key, each in given.items()}
    return _plain(info)


def _plain(value: Any) -> Any:
    """The same in values that JSON can hold."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, dict):
        return {str(key): _plain(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(inner) for inner in value]
    return value if isinstance(value, str | int | float | None) else str(value)


def _frame(state: State, model: Model | None) -> dict[str, NDArray]:
    crowd = state.crowd
    frame: dict[str, NDArray] = {"id": crowd.id, "time": np.full(len(crowd), state.time)}
    frame |= {name: getattr(crowd, name) for name in ("position", "velocity", "radius", "group")}
    forces = {f"force_{name}": force for name, force in reasons(model, state).items()} if model else {}
    for name, vectors in ({"direction": state.direction} | forces).items():
        frame[f"{name}_x"], frame[f"{name}_y"] = vectors.astype(float).T
    return frame


def _trajectories(scene: Scene, columns: dict[str, NDArray], times: list[float], info: Any) -> "Trajectories":
    from sfm_teach.trajectories import Trajectories  # it needs pandas, which stepping does not

    basics = [columns.pop(name) for name in ("id", "time", "position", "velocity")]
    return Trajectories(
        *basics, extra=columns, times=times, walls=scene.walls, period=scene.period, info=info
    )
