"""The one table that simulations and experiments share."""

import copy
import warnings
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from sfm_teach import _clock
from sfm_teach._checks import finite, known
from sfm_teach._geometry import Space, as_segments
from sfm_teach._tracks import Tracks, find_tracks
from sfm_teach._velocity import estimate_forwards, estimate_velocity


class DataWarning(UserWarning):
    """A recording could be read or written, but something about it deserves a look."""


class Trajectories:
    """One row per person and time, sorted by time. Units are m and s.

    id, time            shape (rows,)
    position, velocity  shape (rows, 2); without `velocity`, it is estimated from the positions
    extra               more columns by name. A simulation records radius, group, direction_x and direction_y
                        (the desired direction), and on request force_<name>_x and force_<name>_y in m/s²
    times               the time of every frame, including those with nobody in them
    walls, period       as in a Scene
    info                where the rows came from: plain values that JSON can hold

    A *frame* is an instant at which everyone in sight has one row, so each `time` is one of the `times`.
    Unless `times` is given, the frames are worked out from the rows: empty ones are added at the usual
    rate, and people who each have their own timestamps are interpolated to shared ones.

    A *track* is one person's rows up to a break: a gap of more than both 0.4 s and 2.5 usual steps, or a
    jump that nobody could make. Nothing is interpolated across a break. See `tracks` and `steps`.

    Every part of a run is a copy. Times may be as large as Unix times, which are exact to a microsecond
    only: find a frame with `at` or `between`, and not with ==.
    """

    # What `forwards` has found, with a few positions that tell whether anyone has been moved since.
    _forwards: tuple[NDArray[np.float64], NDArray[np.float64]] | None = None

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
        self.walls = as_segments(walls)
        self.period = Space(period).period
        self.info: dict[str, Any] = dict(info or {})
        if velocity is None or times is None:
            tracks = find_tracks(self.id, self.time, self.position, Space(period), simulated=self._simulated)
        if velocity is None:
            self._report_jumps(tracks)
        self.velocity: NDArray[np.float64] = (
            estimate_velocity(tracks, self.time)
            if velocity is None
            else _column("velocity", velocity, (rows, 2))[order]
        )
        self.times: NDArray[np.float64] = (
            self._make_frames(tracks) if times is None else np.union1d(_clock.distinct(self.time), times)
        )

    def __len__(self) -> int:
        return len(self.id)

    def __repr__(self) -> str:
        span = f", {_digits(self.times[0])} to {_digits(self.times[-1])} s" if len(self.times) else ""
        return f"<Trajectories of {len(np.unique(self.id))} people in {len(self):,} rows{span}>"

    def between(self, t0: float, t1: float) -> "Trajectories":
        """The frames from t0 to t1 seconds, both included."""
        if not t0 <= t1:
            raise ValueError(f"between needs the earlier time first; got {t0} and {t1}.")
        slack = _clock.tolerance(self.times)
        first, end = self.times.searchsorted([t0 - slack, t1 + slack])
        return self._frames(first, end)

    def at(self, time: float) -> "Trajectories":
        """The one frame nearest to `time`."""
        start = max(int(self.times.searchsorted(time)) - 1, 0)
        either = self.times[start : start + 2]
        nearest = start + int(len(either) == 2 and either[1] - time < time - either[0])
        return self._frames(nearest, nearest + 1)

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

    def tracks(self) -> NDArray[np.intp]:
        """For each row, the number of its track. Someone who is lost and found again has two."""
        tracks, number = self._tracks(), np.empty(len(self), dtype=np.intp)
        number[tracks.order] = tracks.number()
        return number

    def steps(self) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.float64]]:
        """Each move from a row to the next of its track, track by track: the two rows, and the move.

        The move has shape (steps, 2), and takes the short way round a periodic seam.
        """
        tracks = self._tracks()
        return tracks.order[:-1][tracks.joined], tracks.order[1:][tracks.joined], tracks.move[tracks.joined]

    def forwards(self) -> NDArray[np.float64]:
        """The way that each row's person is trying to go, as unit vectors of shape (rows, 2).

        A simulation records it. In an experiment it follows the path round any bend, and still points ahead
        while someone is pushed back. A part of a run keeps the directions that it had in the whole.
        """
        return self.vectors("direction") if self._simulated else self._estimated_forwards().copy()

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

    @property
    def _simulated(self) -> bool:
        return "direction_x" in self.extra and "direction_y" in self.extra

    def _tracks(self) -> Tracks:
        return find_tracks(
            self.id,
            self.time,
            self.position,
            Space(self.period),
            velocity=self.velocity,
            frame=self.times.searchsorted(self.time),
            simulated=self._simulated,
        )

    def _estimated_forwards(self) -> NDArray[np.float64]:
        if self._forwards is None or not np.array_equal(self._forwards[1], self._few_positions()):
            self._forwards = estimate_forwards(self._tracks(), self.velocity), self._few_positions()
        return self._forwards[0]

    def _few_positions(self) -> NDArray[np.float64]:
        return self.position[:: 1 + len(self) // 100].copy()

    def _report_jumps(self, tracks: Tracks) -> None:
        for step in np.flatnonzero(tracks.jump)[:1]:
            before, after = tracks.order[step : step + 2]
            with np.errstate(over="ignore"):
                speed = np.hypot(*tracks.move[step]) / (self.time[after] - self.time[before])
            message = (
                f"Person {self.id[before]} jumps at {speed:.3g} m/s near t = {_digits(self.time[after])} s. "
                f"Tracks are broken at every such jump: {tracks.jump.sum():,} in all. Look for a wrong "
                "position or unit there, for a lost marker written as 0, 0, or for two people with one id."
            )
            warnings.warn(message, DataWarning, stacklevel=3)

    def _make_frames(self, tracks: Tracks) -> NDArray[np.float64]:
        """Bring the rows onto one clock if they are not, and give the time of every frame."""
        self.time = _clock.without_noise(self.time, tracks)
        if _clock.on_own_clocks(self.time, tracks):
            self.time, before, after, share, beyond = _clock.on_one_clock(self.id, self.time, tracks)
            space, nearest = Space(self.period), np.where(share < 0.5, before, after)
            move = space.displacement(self.position[after], self.position[before])
            change = self.velocity[after] - self.velocity[before]
            self.velocity = self.velocity[before] + share[:, None] * change
            move = share[:, None] * move + beyond[:, None] * self.velocity
            self.position = space.wrap(self.position[before] + move)
            self.id, self.extra = self.id[nearest], {k: column[nearest] for k, column in self.extra.items()}
            self.info["interpolated"] = True
        times, pause = _clock.all_frames(_clock.distinct(self.time))
        if pause:
            message = (
                f"Nobody is seen for {pause:,.0f} s, which is too long to fill with empty frames. A mean "
                "over time leaves that out. Measure each stretch by itself, with run.between(t0, t1)."
            )
            warnings.warn(message, DataWarning, stacklevel=3)
        return times

    def _frames(self, first: int, end: int) -> "Trajectories":
        times = self.times[first:end]
        if not len(times):
            return self._rows(slice(0), times)
        return self._rows(
            slice(self.time.searchsorted(times[0]), self.time.searchsorted(times[-1], "right")), times
        )

    def _rows(self, rows: slice | NDArray[np.bool_], times: NDArray[np.float64]) -> "Trajectories":
        """A part that shares nothing with the whole."""

        def some(column: NDArray) -> NDArray:
            return column[rows].copy() if isinstance(rows, slice) else column[rows]

        part = copy.copy(self)
        part.id, part.time = some(self.id), some(self.time)
        part.position, part.velocity = some(self.position), some(self.velocity)
        part.extra = {name: some(np.asarray(column)) for name, column in self.extra.items()}
        part.times, part.walls, part.info = times.copy(), as_segments(self.walls), _copied(self.info)
        part._forwards = (
            None if self._simulated else (some(self._estimated_forwards()), part._few_positions())
        )
        return part


def _copied(value: Any) -> Any:
    """For plain values this is `copy.deepcopy`, but quick enough to do for every frame of a film."""
    if type(value) is dict:
        return {key: _copied(inner) for key, inner in value.items()}
    if type(value) is list:
        return [_copied(inner) for inner in value] if set(map(type, value)) - {int, float} else value.copy()
    return value.copy() if isinstance(value, np.ndarray) else value


def _digits(time: float) -> str:
    """A time as text. The usual six digits would not tell two Unix times apart."""
    return f"{time:g}" if abs(time) < 1e4 else f"{time:.3f}".rstrip("0").rstrip(".")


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
            f"Person {names[key[row] % len(names)]} has two rows at t = {_digits(time[row])} s. "
            "Keep one of them, or give different people different ids."
        )


def _column(name: str, values: ArrayLike, shape: tuple[int, ...]) -> NDArray[np.float64]:
    array = np.asarray(values, dtype=float)
    if array.shape != shape and (array.size or shape[0]):
        raise ValueError(f"{name} has shape {array.shape}, but {shape[0]} ids need shape {shape}.")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} contains NaN or infinity. Leave those rows out.")
    return array.reshape(shape)
