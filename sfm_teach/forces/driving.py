"""The wish to get somewhere."""

from dataclasses import dataclass

from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, column
from sfm_teach.parameters import parameter


@dataclass(frozen=True)
class Driving:
    """Relax towards the desired velocity: (v₀ e − v) / τ."""

    name = "driving"
    relaxation_time: float = parameter(
        0.5,
        "τ",
        "s",
        "time to recover the desired velocity",
        slider=(0.05, 2),
        positive=True,
        per_person=True,
    )

    def __call__(self, state: State) -> Vectors:
        crowd = state.crowd
        desired_velocity = crowd.desired_speed[:, None] * state.direction
        return (desired_velocity - crowd.velocity) / column(state.each(self.relaxation_time))
