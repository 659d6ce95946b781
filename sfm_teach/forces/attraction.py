"""A street musician, a shop window: things that draw people, until they have seen enough."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sfm_teach._checks import known, points
from sfm_teach.engine.pairs import Pairs
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, separation
from sfm_teach.forces.sight import Sight
from sfm_teach.parameters import parameter


@dataclass(frozen=True, eq=False)
class Attraction:
    """Minus the gradient of −W⁰·exp(−d / R)·exp(−t / T), for each of the `points` (Capelle, equation 2.14).

    The thesis says only that the pull fades with time. The two exponentials are our choice, and t counts
    from the moment a person entered. `points` may also be the label of one of the scene's marks, which
    a viewer lets you drag.
    """

    name = "attraction"
    points: Any
    attraction: float = parameter(5.0, "W⁰", "m²/s²", "strength of the pull", slider=(0, 30), per_person=True)
    attraction_falloff: float = parameter(
        2.0, "R_a", "m", "range of the pull", slider=(0.3, 6), positive=True
    )
    interest_time: float = parameter(
        20.0, "T_a", "s", "time over which interest fades", slider=(1, 60), positive=True, per_person=True
    )
    sight: Sight | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.points, str):
            object.__setattr__(self, "points", points("points", self.points))

    def __call__(self, state: State) -> Vectors:
        crowd, places, falloff = state.crowd, self.points, self.attraction_falloff
        if isinstance(places, str):
            known([places], state.scene.marks, "mark")
            places = state.scene.marks[places]
        me, place = np.indices((len(crowd), len(places))).reshape(2, -1)
        offset = state.scene.space.displacement(crowd.position[me], places[place])
        pairs = Pairs(me, place, offset, separation(offset), len(crowd))

        interest = np.exp(-(state.time - crowd.entry_time) / state.each(self.interest_time))
        pull = (
            pairs.mine(interest * state.each(self.attraction)) / falloff * np.exp(-pairs.distance / falloff)
        )
        towards = -pairs.normal
        if self.sight:
            pull *= self.sight(state, pairs, towards)
        return pairs.total(pull[:, None] * towards)
