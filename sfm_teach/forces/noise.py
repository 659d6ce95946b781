"""Everything the other forces leave out."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, column, largest
from sfm_teach.parameters import parameter


@dataclass(frozen=True)
class Noise:
    """White noise. Dividing by √dt makes its effect the same for any time step (Euler–Maruyama)."""

    name = "noise"
    noise: float = parameter(0.0, "η", "m/s^1.5", "size of random jolts", slider=(0, 2), per_person=True)

    def __call__(self, state: State) -> Vectors:
        size = state.each(self.noise)
        if largest(size) == 0:
            return state.no_force()
        return column(size) / np.sqrt(state.dt) * state.random.standard_normal((2, len(state.crowd))).T
