"""One instant, as a force sees it."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from sfm_teach._checks import returned
from sfm_teach.engine.neighbours import Neighbours
from sfm_teach.engine.pairs import Pairs, no_pairs
from sfm_teach.engine.vectors import Numbers, Vectors, largest, length, pick

if TYPE_CHECKING:
    from sfm_teach.engine.simulation import Simulation

WALL = -1  # the `other` of a contact with a wall
_NEGLIGIBLE = 1e-4  # m/s²: a smaller push is left out


def exponential_reach(strength: Any, falloff: Any) -> float:
    """The distance d at which strength · exp(−d / falloff), in m/s², has become negligible for everyone."""
    return largest(falloff) * math.log1p(largest(strength) / _NEGLIGIBLE)


class State:
    """The `crowd` in its `scene` at one `time`, about to take a step of `dt`.

    Forces, rules and steering read it, and ask it who is near whom. They leave its arrays as they are.
    """

    def __init__(self, simulation: "Simulation", lists: Neighbours) -> None:
        self.crowd, self.scene = simulation.crowd, simulation.scene
        self.time, self.dt = simulation.time, simulation.dt
        self.largest_radius = largest(self.crowd.radius)
        self._lists = lists
        self._seed, self._steps = simulation.seed, simulation._steps
        self._memory: dict[str, NDArray] = simulation._memory
        self._roll = len(simulation._everyone)  # how many ids there are
        # Pairs are measured once for all forces: how far they are complete, and the pairs themselves.
        self._people = self._walls = -math.inf, no_pairs(len(self.crowd))

    @cached_property
    def direction(self) -> Vectors:
        """Where each person wants to go: unit vectors, or zero for those who want to stand."""
        return returned(self.scene.steering(self), self.crowd.position.shape, "function", "steering")

    @cached_property
    def random(self) -> np.random.Generator:
        """Random numbers. Each step has its own, so looking at a state does not change the run."""
        return np.random.default_rng(np.random.SeedSequence(self._seed, spawn_key=[self._steps]))

    # Who is near whom

    def neighbours(self, reach: float) -> Pairs:
        """Everyone paired with each person whose centre is within `reach` metres of their own."""
        return self.pairs(reach)._both_ways()

    def pairs(self, reach: float) -> Pairs:
        """As `neighbours`, at half the cost, for a push that acts equally and oppositely on the two."""
        if not 0 <= reach <= self._people[0]:
            position = self.crowd.position
            complete, me, other = self._lists.of_people(reach, self._moved)
            offset = self.scene.space.displacement(pick(position, me), pick(position, other))
            distance = length(offset)
            if np.count_nonzero(distance) < len(distance):  # two on one spot need some direction to part in
                offset[distance == 0, 0] = distance[distance == 0] = 1e-9
            self._people = complete, Pairs(me, other, offset, distance, len(position), mutual=True)
        return self._people[1].within(reach)

    def walls(self, reach: float) -> Pairs:
        """Everyone paired with the nearest point of each wall within `reach` metres of their centre."""
        if not 0 <= reach <= self._walls[0]:
            complete, pairs = self._wall_parts(reach)
            if len(pairs):
                felt, pairs.offset = self.scene._parts.felt(pairs.other, pairs.offset)
                pairs.distance = np.where(felt, length(pairs.offset), np.nan)  # NaN is within no reach
            self._walls = complete, pairs
        return self._walls[1].within(reach)

    def _wall_parts(self, reach: float) -> tuple[float, Pairs]:
        """Everyone paired with the middle of each part of the walls that may be within reach."""
        position, middle = self.crowd.position, self.scene._parts.middle
        complete, me, part = self._lists.of_walls(reach, self._moved)
        if not len(me):
            return complete, no_pairs(len(position))
        offset = self.scene.space.displacement(pick(position, me), pick(middle, part))
        return complete, Pairs(me, part, offset, np.zeros(len(me)), len(position))

    @cached_property
    def _moved(self) -> float:
        return self._lists.follow(self.crowd.position)

    # Who touches what

    @cached_property
    def touching(self) -> tuple[Pairs, Numbers]:
        """The pairs of people whose bodies overlap, each listed once, and by how many metres."""
        pairs, radius = self.pairs(2 * self.largest_radius), self.crowd.radius
        return _overlapping(pairs, pairs.mine(radius) + pairs.theirs(radius) - pairs.distance)

    @cached_property
    def touching_walls(self) -> tuple[Pairs, Numbers]:
        """The people whose bodies overlap a wall, and by how many metres."""
        pairs = self.walls(self.largest_radius)
        return _overlapping(pairs, pairs.mine(self.crowd.radius) - pairs.distance)

    @cached_property
    def contacts(self) -> tuple[Pairs, Numbers]:
        """Both in one list: all that presses on each body. The `other` of a wall is −1."""
        if not len(self.pairs(2 * self.largest_radius)) and not len(
            nothing := self.walls(self.largest_radius)
        ):
            return nothing, nothing.distance
        (people, overlap), (walls, wall_overlap) = self.touching, self.touching_walls
        me = np.concatenate([people.me, people.other, walls.me])
        other = np.concatenate([people.other, people.me, np.full(len(walls), WALL)])
        offset = np.concatenate([people.offset, -people.offset, walls.offset])
        distance = np.concatenate([people.distance, people.distance, walls.distance])
        return Pairs(me, other, offset, distance, walls.people), np.concatenate(
            [overlap, overlap, wall_overlap]
        )

    # What belongs to a person while others come and go

    def each(self, values: Any) -> Any:
        """From one value per id, those of the people now present. One number for everyone stays as it is."""
        if not hasattr(values, "__len__"):
            return values
        if len(values) != self._roll:
            raise ValueError(
                f"{len(values)} values were given for {self._roll} people. "
                "Give each parameter, heading and target once for everyone, or once per person."
            )
        return pick(values, self.crowd.id)

    def recall(self, name: str, initial: float) -> NDArray:
        """What was remembered about each person under this name; `initial` until something is."""
        if name not in self._memory:
            return np.full(len(self.crowd), initial)
        return self.each(self._memory[name])

    def remember(self, name: str, values: NDArray, initial: float) -> None:
        """Keep one number per person for later steps. Those who have yet to enter get `initial`."""
        kept = self._memory[name].copy() if name in self._memory else np.full(self._roll, float(initial))
        kept[self.crowd.id] = values
        self._memory = {**self._memory, name: kept}  # a new dict: a step that fails must leave no trace


def _overlapping(pairs: Pairs, overlap: Numbers) -> tuple[Pairs, Numbers]:
    touch = overlap > 0
    return pairs.where(touch), overlap[touch]
