"""A scene is everything but the physics: who is there, where they want to go, and the walls."""

import copy
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import shapely

from sfm_teach._checks import known, points, suggests_spelling
from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.heading import Heading
from sfm_teach.engine.model import Rule
from sfm_teach.engine.parts import by_name
from sfm_teach.engine.space import Period, Space
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Indices, Mask, Vectors
from sfm_teach.engine.walls import Walls, as_segments

Steering = Callable[[State], Vectors]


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
    arrivals  a function of the state that returns a Crowd of newcomers, or None; see `Simulation.add`
    wait      whether the crowd's people wait to enter until their place is free, as newcomers always do
    rules     rules that hold here whatever the model, such as `sfm.rules.KeepInLine()`
    screening whether walls screen people from each other. In the papers they do not, and pushes pass through
    """

    @suggests_spelling("argument")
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
        arrivals: Callable[[State], Crowd | None] | None = None,
        wait: bool = False,
        rules: Sequence[Rule] = (),
        screening: bool = False,
    ) -> None:
        if not isinstance(crowd, Crowd) and not callable(crowd):
            raise ValueError(f"A scene needs sfm.Crowd(position=...), not a {type(crowd).__name__}.")
        if steering is not None and not callable(steering):
            raise ValueError(f"steering must be sfm.Heading(...) or sfm.Target(...); got {steering!r:.80}.")
        if not all(function is None or callable(function) for function in (leaves, regroup, arrivals)):
            raise ValueError("leaves, regroup and arrivals must be functions of the state: lambda state: ...")
        self.crowd = crowd
        self.steering: Steering = steering or Heading((1, 0))
        self.space, self.screening = Space(period), bool(screening)
        if screening and any(self.period):
            raise ValueError("Walls cannot screen people in a periodic scene. Leave out period or screening.")
        self.leaves, self.regroup, self.arrivals, self.wait = leaves, regroup, arrivals, bool(wait)
        self.rules: list[Rule] = list(by_name(rules).values())
        self.groups = tuple(map(str, groups))
        self.marks = {str(label): points(f"marks[{label!r}]", at) for label, at in (marks or {}).items()}
        self.region = None if region is None else points("region", region)
        self.walls = walls
        self.recipe: Callable[..., Scene] | None = None  # the function that made it: see `sfm.scenes.recipe`
        self.arguments: dict[str, Any] = {}  # what that function was given
        self.in_mid_walk: tuple[str, ...] = ()  # those of them that `Simulation.set` changes with no restart
        self.as_made: dict[str, Any] = {}  # and the functions that it defined for this scene

    @property
    def period(self) -> Period:
        return self.space.period

    @property
    def walls(self) -> Any:
        """Shape (W, 2, 2). To change the walls, assign new ones. Forces meet them as `wall_shape`."""
        return self.wall_shape.segments

    @walls.setter
    def walls(self, walls: Any) -> None:
        segments = as_segments(walls)
        segments.flags.writeable = False
        self.wall_shape = Walls(segments, self.space)
        self.given_as_area = isinstance(
            walls, shapely.Polygon | shapely.MultiPolygon
        )  # and so may be the floor

    def replace(self, **arguments: Any) -> "Scene":
        """The scene that the same function makes from other arguments."""
        known(arguments, self.arguments, "scene argument")
        return self.recipe(**self.arguments | arguments) if self.recipe else copy.copy(self)

    def __repr__(self) -> str:
        if self.recipe is None:
            return f"<Scene with {len(self.walls)} walls>"
        return f"{self.recipe.__name__}({', '.join(f'{k}={v!r}' for k, v in self.arguments.items())})"

    # Pickle cannot save a function that was defined inside another, so the recipe defines those again.

    def __getstate__(self) -> dict[str, Any]:
        kept = {key: value for key, value in vars(self).items() if value is not self.as_made.get(key, self)}
        return kept | {"as_made": {}}

    def __setstate__(self, kept: dict[str, Any]) -> None:
        vars(self).update(kept)
        if missing := {"crowd", "steering", "leaves", "regroup", "arrivals"} - set(kept):
            again = vars(self.replace())
            self.as_made = {key: again[key] for key in missing}
            vars(self).update(self.as_made)

    def __copy__(self) -> "Scene":
        scene = object.__new__(type(self))
        vars(scene).update(vars(self))
        return scene

    def __deepcopy__(self, memo: dict[int, Any]) -> "Scene":
        scene = memo[id(self)] = copy.copy(self)
        vars(scene).update(copy.deepcopy(vars(self), memo))
        return scene
