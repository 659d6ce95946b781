"""Keep a file of people in its line."""

from dataclasses import dataclass

from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors


@dataclass(frozen=True)
class KeepInLine:
    """People move along x only, as between two handrails. So nobody can step aside to overtake."""

    name = "keep_in_line"

    def __call__(self, state: State, velocity: Vectors) -> Vectors:
        return velocity * (1, 0)
