"""Steering says where each person wants to go. Any function from a `State` to unit vectors will do."""

from collections.abc import Callable

from numpy.typing import ArrayLike

from sfm_teach._checks import points
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, unit

__all__ = ["Heading", "Target"]

Steering = Callable[[State], Vectors]


class Heading:
    """Keep one compass direction: the same for all, or one per person. (0, 0) means stand."""

    def __init__(self, direction: ArrayLike) -> None:
        self.direction = unit(points("direction", direction))

    def __call__(self, state: State) -> Vectors:
        if len(self.direction) == 1:
            return self.direction.T.repeat(len(state.crowd), axis=1).T
        return state.each(self.direction)


class Target:
    """Walk straight at a point: the same for all, or one per person."""

    def __init__(self, point: ArrayLike) -> None:
        self.point = points("point", point)

    def __call__(self, state: State) -> Vectors:
        point = self.point if len(self.point) == 1 else state.each(self.point)
        return unit(state.scene.space.displacement(point, state.crowd.position))
