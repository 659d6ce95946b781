"""Only the nearest few people count: the circular model as Kretz, Lohmiller and Sukennik calibrate it."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.pairs import Pairs
from sfm_teach.engine.state import State, exponential_reach
from sfm_teach.engine.vectors import Vectors, dot, length, pick
from sfm_teach.forces.sight import Sight
from sfm_teach.parameters import parameter

__all__ = ["Nearest"]


@dataclass(frozen=True)
class Nearest:
    """A push A_c·exp(−d / B) from each of the k nearest people, with d from centre to centre (Kretz 2018).

    In single file the two nearest can both be on one side, but the theory means one ahead and one behind.
    That is what k = 2 takes, unless `one_each_side` is switched off.
    """

    name = "people"
    strength: float = parameter(
        19.12, "A_c", "m/s²", "push between people at zero distance", slider=(0, 60), per_person=True
    )
    falloff: float = parameter(
        0.4937, "B", "m", "range of the push between people", slider=(0.1, 2), positive=True, per_person=True
    )
    neighbours: int = parameter(2, "k", "", "how many people push each person", slider=(1, 12), whole=True)
    one_each_side: bool = parameter(True, "", "", "two neighbours are the next ahead and the next behind")
    sight: Sight | None = None

    def __call__(self, state: State) -> Vectors:
        strength, falloff = state.each(self.strength), state.each(self.falloff)
        reach = exponential_reach(strength, falloff)
        in_line = self.neighbours == 2 and self.one_each_side
        pairs = _next_in_line(state, reach) if in_line else _nearest(state, self.neighbours, reach)

        push, away = pairs.mine(strength) * np.exp(-pairs.distance / pairs.mine(falloff)), pairs.normal
        if self.sight:
            push *= self.sight(state, pairs, -away)
        return pairs.total(push[:, None] * away)


def _next_in_line(state: State, reach: float) -> Pairs:
    """Everyone paired with the nearest person ahead of them, and with the nearest of the rest."""
    pairs = state.neighbours(reach)
    side = 2 * pairs.me + (dot(pairs.mine(state.direction), pairs.offset) < 0)
    # Count each side of a person as a person, so that `nearest` finds one on each.
    sides = Pairs(side, pairs.other, pairs.offset, pairs.distance, 2 * pairs.people).nearest()
    return Pairs(sides.me // 2, sides.other, sides.offset, sides.distance, pairs.people)


def _nearest(state: State, count: int, reach: float) -> Pairs:
    """Everyone paired with the `count` people nearest to them."""
    position, space, people = state.crowd.position, state.scene.space, len(state.crowd)
    tree, ranks = space.tree(position), np.arange(min(count, people) + 1)
    found = tree.query(tree.data, ranks + 1, distance_upper_bound=reach)[1]  # `people` stands for nobody
    others = (found != np.arange(people)[:, None]) & (found < people)
    others[:, -1] &= ~others.all(axis=1)  # in a heap on one spot, one need not be among one's own nearest
    me, other = others.nonzero()[0], found[others]

    offset = space.displacement(pick(position, me), pick(position, other))
    same_spot = length(offset) == 0  # they need some direction to part in
    offset[same_spot, 0] = 1e-9 * np.sign(other - me)[same_spot]
    return Pairs(me, other, offset, length(offset), people)
