"""People who are held up want to go faster, and jostle more (Trigo, sections 2.1.1 and 3.2.7)."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import TINY, Numbers, Vectors, dot
from sfm_teach.forces.traits import lot
from sfm_teach.parameters import parameter

__all__ = ["Impatience", "ImpatientJostling", "Jostling"]

_SPELLS = 10  # the memory is kept in this many parts, and panic is reassessed after each
_CALMEST, _WILDEST = 1.65, 4.5  # m/s: the range of top desired speeds in the thesis's crowd


@dataclass(frozen=True)
class Impatience:
    """Gives the desired speed (1 − p)·v₀ + p·v_max (equation 8).

    The panic p = 1 − v̄ / v₀ is the share of the last few seconds that a person has lost (equation 7).
    Each v_max lies between 1.5·v₀ and 3·v₀.
    """

    impatient_share: float = parameter(
        0.8, "", "", "share of people who can lose patience", slider=(0, 1), valid=(0, 1)
    )
    memory_time: float = parameter(
        5.0, "t_p", "s", "time over which progress is judged", slider=(1, 20), positive=True
    )

    def __call__(self, state: State) -> Numbers:
        usual, panic = state.crowd.desired_speed, self.panic(state)
        self._keep_count(state)
        return (1 - panic) * usual + panic * self.top_desired_speed(state)

    def panic(self, state: State) -> Numbers:
        return state.recall("panic", 0.0) * (lot(state, "patience") < self.impatient_share)

    def top_desired_speed(self, state: State) -> Numbers:
        return (1.5 + 1.5 * lot(state, "temper")) * state.crowd.desired_speed

    def _keep_count(self, state: State) -> None:
        wanted = state.crowd.desired_speed * dot(state.direction, state.direction)
        shortfall = (wanted - dot(state.crowd.velocity, state.direction)) / np.maximum(wanted, TINY)
        lost = state.recall("time lost", 0.0) + state.dt * shortfall * (wanted > 0)
        spell, now = max(self.memory_time / _SPELLS, state.dt), state.time + 1e-9
        if (now + state.dt) // spell > now // spell:
            history = [lost, *(state.recall(f"time lost {age}", 0.0) for age in range(_SPELLS - 1))]
            for age, spell_lost in enumerate(history[:-1]):
                state.remember(f"time lost {age}", spell_lost, 0.0)
            state.remember("panic", np.clip(np.mean(history, axis=0) / spell, 0, 1), 0.0)
            lost = np.zeros_like(lost)
        state.remember("time lost", lost, 0.0)


@dataclass(frozen=True)
class Jostling:
    """White noise given as a force, so that it moves light people more (equation 6)."""

    name = "noise"
    noise: float = parameter(5.0, "σ", "N·√s", "size of random jolts", slider=(0, 100), per_person=True)

    def __call__(self, state: State) -> Vectors:
        size = self._size(state) / (state.crowd.mass * state.dt**0.5)
        return size[:, None] * state.random.standard_normal((2, len(state.crowd))).T

    def _size(self, state: State) -> float | Numbers:
        return state.each(self.noise)


@dataclass(frozen=True)
class ImpatientJostling(Jostling):
    """Jolts that grow with panic (equation 9), and most for those whose v_max is highest.

    Give it the same `impatience` as the model's AdaptiveDriving, which is what keeps count of the panic.
    """

    panic_noise: float = parameter(
        90.0, "η_max", "N·√s", "most that panic adds to the jolts", slider=(0, 200)
    )
    impatience: Impatience = Impatience()

    def _size(self, state: State) -> Numbers:
        temper = (self.impatience.top_desired_speed(state) - _CALMEST) / (_WILDEST - _CALMEST)
        added = self.impatience.panic(state) * np.clip(temper, 0, 1) * self.panic_noise
        return state.each(self.noise) + added
