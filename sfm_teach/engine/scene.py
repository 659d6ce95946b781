"""A scene is everything but the physics: who is there, where they want to go, and the walls."""

import copy
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from sfm_teach._checks import known, points
from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.space import Period, Space
from sfm_teach.engine.state import State
from sfm_teach.engine.steering import Heading, Steering
from sfm_teach.engine.vectors import Indices, Mask
from sfm_teach.engine.walls import Walls, as_segments


class Scene:
    """A crowd, its steering, walls and periodicity.

    crowd     a Crowd, or a function that draws one from a NumPy random generator
    steering  a Heading, a Target or any function of the state; towards +x if not given
    walls     segments ((x0, y0), (x1, y1)) or Shapely geometries, in m
    period    the length after which each axis repeats, or None: (50, None) is an endless corridor
    leaves    a function of the state that says who leaves the crowd now
    groups    a label for each of the crowd's groups
    regroup   a function of the state that gives each person's group after a step, if that changes
    marks     labelled points, which the viewer draws and forces may use
    region    the corners of the area in which to measure
    """

    def __init__(
        self,
        crowd: Crowd | Callable[[np.random.Generator], Crowd],
        steering: Steering | None = None,
        walls: Any = (),
        period: Sequence[float | None] | None = None,
        *,
        leaves: Callable[[State], Mask] | None = None,
        groups: Sequence[str] = (),
        regroup: Callable[[State], Indices] | None = None,
        marks: Mapping[str, Any] | None = None,
        region: Any = None,
        **misspelt: Any,
    ) -> None:
        arguments = ["steering", "walls", "period", "leaves", "groups", "regroup", "marks", "region"]
        known(misspelt, arguments, "argument")
        if not isinstance(crowd, Crowd) and not callable(crowd):
            raise ValueError(f"A scene needs sfm.Crowd(position=...), not a {type(crowd).__name__}.")
        if steering is not None and not callable(steering):
            raise ValueError(f"steering must be sfm.Heading(...) or sfm.Target(...); got {steering!r:.80}.")
        if not all(function is None or callable(function) for function in (leaves, regroup)):
            raise ValueError("leaves and regroup must be functions of the state: lambda state: ...")
        self.crowd = crowd
        self.steering: Steering = steering or Heading((1, 0))
        self.space = Space(period)
        self.leaves, self.regroup = leaves, regroup
        self.groups = tuple(map(str, groups))
        self.marks = {str(label): points(f"marks[{label!r}]", at) for label, at in (marks or {}).items()}
        self.region = None if region is None else points("region", region)
        self.walls = walls
        self.arguments: dict[str, Any] = {}  # of the function in `sfm.scenes` that made it, if one did
        self._recipe: Callable[..., Scene] | None = None

    @property
    def period(self) -> Period:
        return self.space.period

    @property
    def walls(self) -> Any:
        """Shape (W, 2, 2). To change the walls, assign new ones."""
        return self._segments

    @walls.setter
    def walls(self, walls: Any) -> None:
        segments = as_segments(walls)
        segments.flags.writeable = False
        self._segments, self._parts = segments, Walls(segments, self.space)

    def replace(self, **arguments: Any) -> "Scene":
        """The scene that the same function makes from other arguments."""
        known(arguments, self.arguments, "scene argument")
        return self._recipe(**self.arguments | arguments) if self._recipe else copy.copy(self)

    def __repr__(self) -> str:
        if self._recipe is None:
            return f"<Scene with {len(self.walls)} walls>"
        return f"{self._recipe.__name__}({', '.join(f'{k}={v!r}' for k, v in self.arguments.items())})"
