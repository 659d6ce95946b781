"""The one table that simulations and experiments share."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from sfm_teach._checks import finite, known
from sfm_teach._velocity import estimate_velocity
from sfm_teach.engine.space import Space
from sfm_teach.engine.walls import as_segments


class Trajectories:
    """One row per person and time, sorted by time. Units are m and s.

    id, time            shape (rows,)
    position, velocity  shape (rows, 2); without `velocity`, it is estimated from the positions
    extra               more columns by name. A simulation records radius, group, direction_x and direction_y
                        (the desired direction), and on request force_<name>_x and force_<name>_y in m/s²
    times               the time of every frame, including those with nobody in them
    walls, period       as in a Scene
    info                where the rows came from: plain values that JSON can hold
    """

    def __init__(
        self,
        id: ArrayLike,
        time: ArrayLike,
        position: ArrayLike,
        velocity: ArrayLike | None = None,
        *,
        extra: Mapping[str, ArrayLike] | None = None,
        times: ArrayLike | None = None,
        walls: Any = (),
        period: Sequence[float | None] | None = None,
        info: Mapping[str, Any] | None = None,
    ) -> None:
        rows = np.size(id)
        time = _column("time", time, (rows,))
        order = slice(None) if (time[1:] >= time[:-1]).all() else np.argsort(time, kind="stable")
        ids = np.asarray(id)
        if ids.dtype.kind not in "iu" and (_column("id", ids, (rows,)) % 1).any():
            raise ValueError("id must be whole numbers.")
        self.id: NDArray[np.int64] = ids.astype(np.int64, copy=False).reshape(rows)[order]
        self.time: NDArray[np.float64] = time[order]
        _refuse_duplicates(self.id, self.time)
        self.position: NDArray[np.float64] = _column("position", position, (rows, 2))[order]
        self.extra: dict[str, NDArray] = {}
        for name, values in (extra or {}).items():
            if np.shape(values) != (rows,):
                raise ValueError(
                    f"extra[{name!r}] has shape {np.shape(values)}. Give one value per row: {rows}."
                )
            self.extra[name] = np.asarray(values)[order]
        occupied = self.time[np.flatnonzero(np.diff(self.time, prepend=-np.inf))]
        self.times: NDArray[np.float64] = np.union1d(occupied, [] if times is None else times)
        self.walls = as_segments(walls)
        self.period = Space(period).period
        self.info: dict[str, Any] = dict(info or {})
        self.velocity: NDArray[np.float64] = (
            estimate_velocity(self.id, self.time, self.position, Space(period))
            if velocity is None
            else _column("velocity", velocity, (rows, 2))[order]
        )

    def __len__(self) -> int:
        return len(self.id)

    def __repr__(self) -> str:
        span = f", {self.times[0]:g} to {self.times[-1]:g} s" if len(self.times) else ""
        return f"<Trajectories of {len(np.unique(self.id))} people in {len(self):,} rows{span}>"

    def between(self, t0: float, t1: float) -> "Trajectories":
        """The frames from t0 to t1 seconds, both included."""
        if not t0 <= t1:
            raise ValueError(f"between needs the earlier time first; got {t0} and {t1}.")
        first, last = np.searchsorted(self.time, [t0 - 1e-9, t1 + 1e-9])
        begin, end = np.searchsorted(self.times, [t0 - 1e-9, t1 + 1e-9])
        return self._rows(slice(first, last), self.times[begin:end])

    def at(self, time: float) -> "Trajectories":
        """The one frame nearest to `time`."""
        if not len(self.times):
            return self
        nearest = self.times[np.abs(self.times - time).argmin()]
        return self.between(nearest, nearest)

    def where(self, keep: ArrayLike) -> "Trajectories":
        """The rows for which `keep` is true, as in `run.where(run.id == 3)`. All frames remain."""
        keep = np.asarray(keep)
        if keep.dtype != bool or keep.shape != self.id.shape:
            raise ValueError(
                f"where needs True or False for each of the {len(self)} rows, as in run.id == 3."
            )
        return self._rows(keep, self.times)

    def shifted(self, seconds: float) -> "Trajectories":
        """The same rows on another clock: `run.between(40, 60).shifted(-40)` runs from 0 to 20 s."""
        if finite("seconds", seconds).ndim:
            raise ValueError(f"shifted needs one number of seconds; got {seconds!r:.80}.")
        run = self._rows(slice(None), self.times)
        run.time, run.times = self.time + seconds, self.times + seconds
        return run

    def vectors(self, name: str) -> NDArray[np.float64]:
        """The extra columns <name>_x and <name>_y as one array, shape (rows, 2)."""
        known([name], [key[:-2] for key in self.extra if key.endswith("_x")], "recorded vector")
        return np.column_stack([self.extra[f"{name}_x"], self.extra[f"{name}_y"]])

    def to_frame(self) -> pd.DataFrame:
        """A pandas table with the columns id, time, x, y, vx, vy and the extra ones."""
        (x, y), (vx, vy) = self.position.T, self.velocity.T
        frame = pd.DataFrame(
            {"id": self.id, "time": self.time, "x": x, "y": y, "vx": vx, "vy": vy, **self.extra}
        )
        frame.attrs["unit"] = "m"  # so that read_trajectories need not ask
        return frame

    def save(self, path: str | PathLike[str]) -> Path:
        """Write PeTrack-style text (.txt), which PedPy reads, or CSV (.csv). Reading it back loses nothing.

        An existing file is replaced only once the new one is complete.
        """
        from sfm_teach.data._saved import save  # which imports this module

        return save(self, path)

    def _rows(self, rows: Any, times: ArrayLike) -> "Trajectories":
        return Trajectories(
            *(column[rows] for column in (self.id, self.time, self.position, self.velocity)),
            extra={name: column[rows] for name, column in self.extra.items()},
            times=times,
            walls=self.walls,
            period=self.period,
            info=self.info,
        )


def _refuse_duplicates(ids: NDArray[np.int64], time: NDArray[np.float64]) -> None:
    """Nobody is in two places at once. The rows are sorted by time."""
    new_frame = time[1:] != time[:-1]
    if (new_frame | (ids[1:] > ids[:-1])).all():  # the usual order, which needs no sorting
        return
    person, names = pd.factorize(ids)
    key = np.concatenate([[0], np.cumsum(new_frame)]) * len(names) + person
    key.sort()  # rows move only within their frame
    for row in np.flatnonzero(key[1:] == key[:-1])[:1]:
        raise ValueError(
            f"Person {names[key[row] % len(names)]} has two rows at t = {time[row]:g} s. "
            "Keep one of them, or give different people different ids."
        )


def _column(name: str, values: ArrayLike, shape: tuple[int, ...]) -> NDArray[np.float64]:
    array = np.asarray(values, dtype=float)
    if array.shape != shape and (array.size or shape[0]):
        raise ValueError(f"{name} has shape {array.shape}, but {shape[0]} ids need shape {shape}.")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} contains NaN or infinity. Leave those rows out.")
    return array.reshape(shape)
