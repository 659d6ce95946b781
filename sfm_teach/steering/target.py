"""Steering towards a point, whatever is in the way."""

from numpy.typing import ArrayLike

from sfm_teach._checks import points
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, unit


class Target:
    """Walk straight at a point: the same for all, or one per person."""

    def __init__(self, point: ArrayLike) -> None:
        self.point = points("point", point)

    def __call__(self, state: State) -> Vectors:
        position = state.crowd.position
        point = self.point.T.repeat(len(position), 1).T if len(self.point) == 1 else state.each(self.point)
        return unit(state.scene.space.displacement(point, position))
