"""One instant, as a force sees it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.neighbours import NeighbourList
from sfm_teach.engine.pairs import Pairs
from sfm_teach.engine.vectors import Vectors, dot, length, pick

if TYPE_CHECKING:
    from sfm_teach.engine.scene import Scene

_NEGLIGIBLE = 1e-4  # m/s²: a smaller push is left out


def exponential_reach(strength: Any, falloff: Any) -> float:
    """The distance d at which strength · exp(−d / falloff), in m/s², has become negligible."""
    reach = falloff * np.log1p(strength / _NEGLIGIBLE)
    return float(reach.max(initial=0) if reach.ndim else reach)


@dataclass
class State:
    """The crowd in its scene. Forces, rules and steering read it, and ask it who is near whom."""

    crowd: Crowd
    scene: "Scene"
    time: float
    dt: float
    random: np.random.Generator
    _people: NeighbourList
    _walls: NeighbourList
    _memory: dict[str, NDArray]
    _roll: int  # how many ids there are
    _found: dict[str, tuple[float, Pairs]] = field(default_factory=dict)

    @cached_property
    def direction(self) -> Vectors:
        """Where each person wants to go: unit vectors, or zero for those who want to stand."""
        return self.scene.steering(self)

    def each(self, values: Any) -> Any:
        """From one value per id, those of the people now present. One number for everyone stays as it is."""
        if not isinstance(values, np.ndarray):
            return values
        if len(values) != self._roll:
            raise ValueError(
                f"{len(values)} values were given for {self._roll} people. "
                "Give each parameter, heading and target once for everyone, or once per person."
            )
        return pick(values, self.crowd.id)

    def recall(self, name: str, initial: float) -> NDArray:
        """What was remembered about each person under this name; `initial` until something is."""
        return self.each(self._memory[name]) if name in self._memory else np.full(len(self.crowd), initial)

    def remember(self, name: str, values: NDArray, initial: float) -> None:
        """Keep one number per person for later steps. Those who have yet to enter get `initial`."""
        kept = self._memory[name].copy() if name in self._memory else np.full(self._roll, float(initial))
        kept[self.crowd.id] = values
        self._memory = {**self._memory, name: kept}  # a new dict: a step that fails must leave no trace

    def neighbours(self, reach: float) -> Pairs:
        """Everyone paired with each person whose centre is within `reach` metres of their own."""
        return self.pairs(reach)._both_ways()

    def pairs(self, reach: float) -> Pairs:
        """As `neighbours`, at half the cost, for a push that acts equally and oppositely on the two."""
        complete, pairs = self._found.get("people", (-1, None))
        if pairs is None or reach > complete:
            position, listed = self.crowd.position, self._people
            complete = listed.refresh(position, reach)
            offset = self.scene.space.displacement(pick(position, listed.me), pick(position, listed.other))
            distance = length(offset)
            if not distance.all():  # people on the very same spot need some direction to part in
                offset[distance == 0, 0] = distance[distance == 0] = 1e-9
            pairs = Pairs(listed.me, listed.other, offset, distance, len(position), mutual=True)
            self._found["people"] = complete, pairs
        return pairs.where(pairs.distance <= reach)

    def walls(self, reach: float) -> Pairs:
        """Everyone paired with the nearest point of each wall within `reach` metres of their centre."""
        complete, pairs = self._found.get("walls", (-1, None))
        if pairs is None or reach > complete:
            complete, pairs = self._wall_parts(reach)
            if len(pairs):
                pairs = pairs.where(self.scene._parts.felt(pairs.other, pairs.offset))
                tangent = pairs.theirs(self.scene._parts.tangent)
                pairs.offset -= dot(pairs.offset, tangent)[:, None] * tangent
                pairs.distance = length(pairs.offset)
            self._found["walls"] = complete, pairs
        return pairs.where(pairs.distance <= reach)

    def _wall_parts(self, reach: float) -> tuple[float, Pairs]:
        """Everyone paired with the middle of each part of the walls that may be within reach."""
        position, listed, middle = self.crowd.position, self._walls, self.scene._parts.middle
        complete = listed.refresh(position, reach) if len(middle) else np.inf
        offset = self.scene.space.displacement(pick(position, listed.me), pick(middle, listed.other))
        return complete, Pairs(listed.me, listed.other, offset, length(offset), len(position))

    @cached_property
    def largest_radius(self) -> float:
        return float(self.crowd.radius.max(initial=0))

    @cached_property
    def touching(self) -> tuple[Pairs, NDArray]:
        """The pairs of people whose bodies overlap, and by how many metres."""
        pairs, radius = self.pairs(2 * self.largest_radius), self.crowd.radius
        overlap = pairs.mine(radius) + pairs.theirs(radius) - pairs.distance
        return pairs.where(overlap > 0), overlap[overlap > 0]

    @cached_property
    def touching_walls(self) -> tuple[Pairs, NDArray]:
        """The people whose bodies overlap a wall, and by how many metres."""
        pairs = self.walls(self.largest_radius)
        overlap = pairs.mine(self.crowd.radius) - pairs.distance
        return pairs.where(overlap > 0), overlap[overlap > 0]
