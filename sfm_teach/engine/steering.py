"""Steering says where each person wants to go. Any function from a `State` to unit vectors will do."""

from collections.abc import Callable

import numpy as np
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
        return _for_each(state, self.direction)


class Target:
    """Walk straight at a point: the same for all, or one per person."""

    def __init__(self, point: ArrayLike) -> None:
        self.point = points("point", point)

    def __call__(self, state: State) -> Vectors:
        return unit(state.scene.space.displacement(_for_each(state, self.point), state.crowd.position))


def _for_each(state: State, vectors: Vectors) -> Vectors:
    return np.repeat(vectors.T, len(state.crowd), axis=1).T if len(vectors) == 1 else state.each(vectors)
