"""A floor plan: where one can walk, where one leaves, and where people start."""

from importlib import import_module
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely import Geometry, Polygon

from sfm_teach._checks import known, positive, suggests_spelling
from sfm_teach.data.plans import _code, _problems, _saved
from sfm_teach.data.plans._background import Background
from sfm_teach.data.plans._shapes import (
    MAX_AREAS,
    MAX_SIZE,
    across,
    areas,
    check_corners,
    counted,
    joined,
    polygons,
)


class Plan:
    """One storey of a building, in metres. A plan does not change: `replace` gives a new one.

    floor        where one can walk: one Shapely Polygon, or a MultiPolygon if it is in separate pieces
    exits        a list of Polygons, in the order given: whoever reaches one has left
    starts       a list of Polygons in which people start. If none were given, the pieces of the whole floor,
                 and `starts_given` is False
    head_counts  for each start, how many people the drawing asks for there, or None
    background   a picture to trace over (`sfm.data.Background`), or None

    Give each area as a list of corners, a Shapely polygon or WKT. Several areas for `floor` are joined, and
    `obstacles` are cut out of it. Exits and starts stay as drawn, so they may overlap walls.

    A plan may be unfinished. `problems()` lists what keeps it from being simulated, and `check()` insists.
    """

    @suggests_spelling("argument")
    def __init__(
        self,
        floor: Any,
        exits: Any = (),
        starts: Any = (),
        *,
        obstacles: Any = (),
        head_counts: Any = None,
        background: Background | None = None,
    ) -> None:
        pieces, obstacles = areas("floor", floor), areas("obstacles", obstacles)
        self._exits, self._starts = areas("exits", exits), areas("starts", starts)
        _check_size(pieces, obstacles, self._exits, self._starts)
        floor = joined(pieces) if joined(pieces).is_valid else shapely.union_all(pieces)
        if obstacles:
            floor = joined(polygons(floor.difference(shapely.union_all(obstacles))))
        if floor.is_empty:
            raise ValueError(
                "The plan has no floor, or obstacles cover all of it. "
                "Give its corners, as in sfm.Plan([(0, 0), (8, 0), (8, 5), (0, 5)])."
            )
        if background is not None and not isinstance(background, Background):
            raise ValueError("A background needs its scale: sfm.data.Background('photo.jpg', width=30).")
        self._floor, self._background = floor, background
        self._head_counts = _whole_numbers(head_counts, len(self.starts))

    @property
    def floor(self) -> Geometry:
        return self._floor

    @property
    def exits(self) -> list[Polygon]:
        return list(self._exits)

    @property
    def starts(self) -> list[Polygon]:
        return list(self._starts) or polygons(self._floor)

    @property
    def starts_given(self) -> bool:
        return bool(self._starts)

    @property
    def head_counts(self) -> list[int | None]:
        return list(self._head_counts)

    @property
    def background(self) -> Background | None:
        return self._background

    def replace(self, **changes: Any) -> "Plan":
        """A plan with some of `Plan`'s arguments changed. `obstacles` are cut out of the present floor.

        Unless `head_counts` are given too, each start area that stays keeps its own.
        """
        kept = {"floor": self._floor, "exits": self._exits, "starts": self._starts}
        known(changes, [*kept, "obstacles", "head_counts", "background"], "argument")
        plan = Plan(**kept | {"background": self._background} | changes)
        if "head_counts" not in changes:
            if "starts" not in changes and len(plan.starts) == len(self.starts):
                plan._head_counts = self._head_counts
            else:
                counts = dict(zip(shapely.normalize(self.starts), self._head_counts, strict=True))
                plan._head_counts = [counts.get(start) for start in shapely.normalize(plan.starts)]
        return plan

    def problems(self, body: float = _problems.BODY) -> list[_problems.Problem]:
        """What keeps people `body` m wide from starting or getting out, as sentences with place and remedy.

        Each also has its `place` as (x, y), or None. A closed room in which nobody starts is no problem.
        """
        return list(_problems.find(self._floor, self._exits, self._starts, positive("body", body)))

    def check(self, body: float = _problems.BODY) -> None:
        """Raise a ValueError that tells the `problems`, if there are any."""
        if problems := self.problems(body):
            more = [f"plan.problems() lists {len(problems) - 5} more."] * (len(problems) > 5)
            raise ValueError("\n".join([*problems[:5], *more]))

    def code(self) -> str:
        """A Python expression that makes this plan again, given `import sfm_teach as sfm`."""
        return _code.code(self._floor, self._exits, self._starts, self._head_counts, self._background)

    def save(self, path: str | PathLike[str]) -> Path:
        """Write a .json file that `sfm.read_plan` reads back whole, with the background picture in it.

        An existing file is replaced only once the new one is complete.
        """
        return _saved.save(self, path)

    def _repr_png_(self) -> bytes:
        """What a notebook shows. This hands on to a later part of the package, which imports this one."""
        return import_module("sfm_teach.view.plot._plan").still(self)

    def __eq__(self, other: object) -> bool:
        """The same areas in the same order, at whichever corner their outlines begin."""
        if not isinstance(other, Plan):
            return NotImplemented
        ours, theirs = ([plan._floor, *plan._exits, *plan._starts] for plan in (self, other))
        return self._facts() == other._facts() and bool(shapely.equals(ours, theirs).all())

    def __hash__(self) -> int:
        return hash(self._facts())

    def _facts(self) -> tuple[Any, ...]:
        return self._floor.bounds, len(self._exits), len(self._starts), *self._head_counts, self._background

    def __repr__(self) -> str:
        starts = f" and {counted(len(self._starts), 'start area')}" if self._starts else ""
        return f"<Plan of {self._floor.area:,.1f} m² with {counted(len(self._exits), 'exit')}{starts}>"


def _check_size(floor: list[Polygon], obstacles: list[Polygon], *marked: list[Polygon]) -> None:
    check_corners(sum(shapely.get_num_coordinates(shapes).sum() for shapes in (floor, obstacles, *marked)))
    if (most := max(map(len, marked))) > MAX_AREAS:
        raise ValueError(f"{most:,} exits or start areas are over the limit of {MAX_AREAS:,}. Join some.")
    if floor and (size := across(floor)) > MAX_SIZE:
        raise ValueError(
            f"The floor is {size:,.0f} m across, over the limit of {MAX_SIZE:,} m. "
            "Give it in metres: if these are millimetres, divide by 1000."
        )


def _whole_numbers(counts: Any, starts: int) -> list[int | None]:
    if counts is None:
        return [None] * starts
    listed = list(counts) if np.iterable(counts) else [counts]
    whole = (n is None or (isinstance(n, Real) and 0 <= float(n) < 1e9 and not float(n) % 1) for n in listed)
    if len(listed) != starts or not all(whole):
        raise ValueError(
            f"head_counts needs a whole number, or None, for each start area, and there are {starts}; "
            f"got {counts!r:.60}."
        )
    return [None if count is None else int(count) for count in listed]
