"""One instant, as a force sees it."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sfm_teach._checks import answer
from sfm_teach._lazy import lazy
from sfm_teach.engine.crowd import Crowd, read_only
from sfm_teach.engine.neighbours import Neighbours
from sfm_teach.engine.pairs import Pairs, no_pairs
from sfm_teach.engine.roster import Roster
from sfm_teach.engine.vectors import Indices, Numbers, Vectors, by_id, largest, locked, pick, smallest

if TYPE_CHECKING:
    from sfm_teach.engine.scene import Scene

WALL = -1  # the `other` of a contact with a wall
_NEGLIGIBLE = 1e-4  # m/s²: a smaller push is left out


def exponential_reach(strength: Any, falloff: Any) -> float:
    """The distance d at which strength · exp(−d / falloff), in m/s², has become negligible for everyone."""
    if type(strength + falloff) is not float:
        strength, falloff = largest(strength), largest(falloff)
    return falloff * math.log1p(strength / _NEGLIGIBLE)


class Remembered(NamedTuple):
    """What `State.remember` keeps under one name: a value for each of these ids, and one for all others."""

    ids: Indices
    values: NDArray
    initial: ArrayLike


class State:
    """The `crowd` in its `scene` at one `time`, about to take a step of `dt`.

    Forces, rules and steering read it, and ask it who is near whom. They cannot change its arrays.
    """

    # Distances are measured once for all forces, and again only if one asks for a longer reach.
    _people: Pairs
    _walls: Pairs

    def __init__(
        self,
        crowd: Crowd,
        scene: "Scene",
        time: float,
        lists: Neighbours,
        roster: Roster,
        memory: Mapping[str, Remembered],
        seed: tuple[int, ...],  # the simulation's, and then what sets this state apart from its others
    ) -> None:
        self.crowd, self.scene, self.time, self.dt = read_only(crowd, lists.views), scene, time, lists.dt
        self.memory, self._lists, self._roster, self._seed = memory, lists, roster, seed
        self.largest_radius, self.smallest_mass = largest(crowd.radius), smallest(crowd.mass)
        self._people_reach = self._walls_reach = -math.inf
        self._closest = self._closest_wall = 0.0  # the least distances between people, and to a wall

    @lazy
    def direction(self) -> Vectors:
        """Where each person wants to go: unit vectors, or zero for those who want to stand."""
        return locked(answer("function", "steering", self.crowd.position.shape, self.scene.steering, self))

    @lazy
    def random(self) -> np.random.Generator:
        """Random numbers. Each step has its own, so looking at a state does not change the run."""
        return np.random.default_rng(np.random.SeedSequence(self._seed[0], spawn_key=self._seed[1:]))

    def no_force(self) -> Vectors:
        """Zero for everyone, in a new array."""
        return np.zeros(self.crowd.position.shape, float, "F")

    @property
    def waiting(self) -> Crowd:
        """Those who are due to enter, and are waiting for their place to be free."""
        return self._roster.due(self.time)

    def what_if(self, crowd: Crowd, direction: Vectors, scene: "Scene | None" = None) -> "State":
        """This instant with another crowd, who want to go in these directions, and perhaps another scene."""
        lists = Neighbours(scene.space, scene.wall_shape, self.dt) if scene else self._lists
        state = State(crowd, scene or self.scene, self.time, lists, self._roster, self.memory, self._seed)
        state.direction = locked(direction)
        return state

    # Who is near whom

    def neighbours(self, reach: float) -> Pairs:
        """Everyone paired with each person whose centre is within `reach` metres of their own."""
        return self.pairs(reach).both_ways()

    def pairs(self, reach: float) -> Pairs:
        """As `neighbours`, at half the cost, for a push that acts equally and oppositely on the two."""
        if not 0 <= reach <= self._people_reach:
            find = self._lists.people_in_sight if self.scene.screening else self._lists.people
            found = find(self.crowd.position, reach if reach >= 0 else _refuse(reach))
            self._people_reach, self._people, self._closest = found
        if reach < self._closest:
            return no_pairs(self._people.people, True)
        return self._people.where(self._people.distance <= reach)

    def walls(self, reach: float) -> Pairs:
        """Everyone paired with the nearest point of each wall within `reach` metres of their centre."""
        if not 0 <= reach <= self._walls_reach:
            reach = min(reach, 1e9) if reach >= 0 else _refuse(reach)  # short of those that are not felt
            found = self._lists.wall_points(self.crowd.position, reach)
            self._walls_reach, self._walls, self._closest_wall = found
        if reach < self._closest_wall:
            return no_pairs(self._walls.people)
        return self._walls.where(self._walls.distance <= reach)

    def wall_parts(self, reach: float) -> Pairs:
        """Everyone paired with the middle of each part of `scene.wall_shape` that may be within reach."""
        return self._lists.wall_parts(self.crowd.position, reach if reach >= 0 else _refuse(reach))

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
        radius = self.largest_radius
        apart = self._closest >= 2 * radius <= self._people_reach
        if apart and self._closest_wall >= radius <= self._walls_reach:  # known already, from other forces
            return (nothing := no_pairs(self._people.people)), nothing.distance
        (people, overlap), (walls, wall_overlap) = self.touching, self.touching_walls
        if not overlap.size and not wall_overlap.size:
            return walls, wall_overlap
        walls = Pairs(walls.me, np.full(len(walls), WALL), walls.offset, walls.distance, walls.people)
        return _shared(people.both_ways(walls), np.concatenate([overlap, overlap, wall_overlap]))

    def _overlapping(self, pairs: Pairs) -> tuple[Pairs, Numbers]:
        if not pairs.me.size:
            return pairs, pairs.distance
        radius = self.crowd.radius
        overlap = pairs.mine(radius) + (pairs.theirs(radius) if pairs.mutual else 0) - pairs.distance
        return _shared(pairs.where(overlap > 0), overlap[overlap > 0])

    # What belongs to a person while others come and go

    def each(self, values: Any) -> Any:
        """From one value per id, those of the people now present. One number for everyone stays as it is."""
        if type(values) is float or not hasattr(values, "__len__"):
            return values
        return pick(values, self._roster.rows(self.crowd, len(values)))

    def recall(self, name: str, initial: ArrayLike) -> NDArray:
        """What was remembered about each person under this name; `initial` until something is."""
        if name not in self.memory:
            return np.full((len(self.crowd), *np.shape(initial)), initial, order="F")
        kept = self.memory[name]
        return by_id(kept.ids, kept.values, self.crowd.id, kept.initial)

    def remember(self, name: str, values: ArrayLike, initial: ArrayLike) -> None:
        """Keep a number or a vector per person for later steps. Those who enter later get `initial`."""
        each = np.shape(initial) or np.shape(values)[1:]
        kept = np.empty((len(self.crowd), *each), order="F")
        try:
            kept[:] = values
        except ValueError:
            raise ValueError(
                f"Cannot remember {name!r}: give one value per person, shape {kept.shape}; "
                f"got shape {np.shape(values)}."
            ) from None
        # A new dict, because a step that fails must leave no trace.
        self.memory = {**self.memory, name: Remembered(self.crowd.id, kept, initial)}


def _refuse(reach: float) -> NoReturn:
    raise ValueError(f"reach must be a distance in metres, 0 or more; got {reach}.")


def _shared(pairs: Pairs, overlap: Numbers) -> tuple[Pairs, Numbers]:
    """Every force is given these same arrays, so none may change them."""
    for array in (pairs.me, pairs.other, pairs.offset, pairs.distance, overlap):
        array.setflags(write=False)
    return pairs, overlap
