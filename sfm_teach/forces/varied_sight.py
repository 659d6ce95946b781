"""A crowd in which some mind what is behind them more than others do."""

from dataclasses import dataclass

from sfm_teach.engine.pairs import Pairs
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Numbers, Vectors
from sfm_teach.forces.sight import Cosine
from sfm_teach.forces.traits import normal_trait
from sfm_teach.parameters import parameter

__all__ = ["VariedCosine"]


@dataclass(frozen=True)
class VariedCosine(Cosine):
    """The cosine weight, with each person's λ drawn from a normal distribution (Trigo, figure 20)."""

    rear_weight_spread: float = parameter(0.0, "σ_λ", "", "how much the weight behind varies", slider=(0, 1))

    def __call__(self, state: State, pairs: Pairs, towards: Vectors) -> Numbers:
        if not self.rear_weight_spread:
            return super().__call__(state, pairs, towards)
        mean = state.each(self.rear_weight)
        behind = pairs.mine(normal_trait(state, "rear weight", mean, self.rear_weight_spread, most=1))
        return behind + (1 - behind) * Cosine(0.0, self.face_velocity)(state, pairs, towards)
