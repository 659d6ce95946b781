"""The simplest steering, which a scene has unless it is given another. The rest is in steering/."""

from numpy.typing import ArrayLike

from sfm_teach._checks import points
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, unit


class Heading:
    """Keep one compass direction: the same for all, or one per person. (0, 0) means stand."""

    def __init__(self, direction: ArrayLike) -> None:
        self.direction = unit(points("direction", direction))

    def __call__(self, state: State) -> Vectors:
        if len(self.direction) == 1:
            return self.direction.T.repeat(len(state.crowd), axis=1).T
        return state.each(self.direction)
