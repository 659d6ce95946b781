"""One instant, as a force sees it."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from sfm_teach._checks import returned
from sfm_teach._lazy import lazy
from sfm_teach.engine.neighbours import Neighbours
from sfm_teach.engine.pairs import Pairs, no_pairs
from sfm_teach.engine.vectors import Numbers, Vectors, largest, pick, smallest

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

    # Distances are measured once for all forces, and again only if one asks for a longer reach.
    _people: Pairs
    _walls: Pairs
    _closest: float  # the least distance between two people

    def __init__(self, simulation: "Simulation", lists: Neighbours) -> None:
        self.crowd, self.scene = simulation.crowd, simulation.scene
        self.time, self.dt = simulation.time, simulation.dt
        self.largest_radius, self.smallest_mass = largest(self.crowd.radius), smallest(self.crowd.mass)
        self._lists = lists
        self._seed, self._steps = simulation.seed, simulation._steps
        self._memory: dict[str, NDArray] = simulation._memory
        self._roll = simulation._roster.size  # how many ids there are
        self._people_reach = self._walls_reach = -math.inf

    @lazy
    def direction(self) -> Vectors:
        """Where each person wants to go: unit vectors, or zero for those who want to stand."""
        return returned(self.scene.steering(self), self.crowd.position.shape, "function", "steering")

    @lazy
    def random(self) -> np.random.Generator:
        """Random numbers. Each step has its own, so looking at a state does not change the run."""
        return np.random.default_rng(np.random.SeedSequence(self._seed, spawn_key=[self._steps]))

    # Who is near whom

    def neighbours(self, reach: float) -> Pairs:
        """Everyone paired with each person whose centre is within `reach` metres of their own."""
        return self.pairs(reach)._both_ways()

    def pairs(self, reach: float) -> Pairs:
        """As `neighbours`, at half the cost, for a push that acts equally and oppositely on the two."""
        if not 0 <= reach <= self._people_reach:
            found = self._lists.people(self.crowd.position, reach, self._moved)
            self._people_reach, self._people, self._closest = found
        return self._people.within(reach) if reach >= self._closest else no_pairs(self._people.people, True)

    def walls(self, reach: float) -> Pairs:
        """Everyone paired with the nearest point of each wall within `reach` metres of their centre."""
        if not 0 <= reach <= self._walls_reach:
            self._walls_reach, self._walls = self._lists.wall_points(self.crowd.position, reach, self._moved)
        return self._walls.within(reach)

    def _wall_parts(self, reach: float) -> Pairs:
        return self._lists.wall_parts(self.crowd.position, reach, self._moved)[1]

    @lazy
    def _moved(self) -> float:
        return self._lists.follow(self.crowd.position)

    # Who touches what

    @lazy
    def touching(self) -> tuple[Pairs, Numbers]:
        """The pairs of people whose bodies overlap, each listed once, and by how many metres."""
        return self._overlapping(self.pairs(2 * self.largest_radius))

    @lazy
    def touching_walls(self) -> tuple[Pairs, Numbers]:
        """The people whose bodies overlap a wall, and by how many metres."""
        return self._overlapping(self.walls(self.largest_radius))

    @lazy
    def contacts(self) -> tuple[Pairs, Numbers]:
        """Both in one list: all that presses on each body. The `other` of a wall is −1."""
        (people, overlap), (walls, wall_overlap) = self.touching, self.touching_walls
        if not overlap.size and not wall_overlap.size:
            return walls, wall_overlap
        walls = Pairs(walls.me, np.full(len(walls), WALL), walls.offset, walls.distance, walls.people)
        return people._both_ways(walls), np.concatenate([overlap, overlap, wall_overlap])

    def _overlapping(self, pairs: Pairs) -> tuple[Pairs, Numbers]:
        if not pairs.me.size:
            return pairs, pairs.distance
        radius = self.crowd.radius
        overlap = pairs.mine(radius) + (pairs.theirs(radius) if pairs.mutual else 0) - pairs.distance
        return pairs.where(overlap > 0), overlap[overlap > 0]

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
