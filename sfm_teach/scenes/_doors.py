"""Doors: a room to get out of, and two streams that must share one opening."""

from collections.abc import Callable
from functools import partial

import numpy as np
import shapely

from sfm_teach._limits import WIDEST_DOOR, refuse_people
from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.vectors import Vectors
from sfm_teach.parameters import parameter
from sfm_teach.scenes import _arguments as argument
from sfm_teach.scenes._placement import scatter
from sfm_teach.scenes._recipe import recipe
from sfm_teach.steering import Heading, Through

__all__ = ["doorway", "room", "two_rooms"]

Point = tuple[float, float]

_GONE = 0.5  # m beyond the door: far enough for a recording to show each person crossing it
_STREAMS = ["to the right", "to the left"]

_door = partial(parameter, symbol="w", unit="m", meaning="width of the door", slider=(0.7, 3), positive=True)
_size = partial(parameter, symbol="L", unit="m", meaning="side of the room", slider=(6, 25), positive=True)
_radius_spread = partial(
    parameter, symbol="Δr", unit="m", meaning="radii are uniform within r ± Δr", slider=(0, 0.1)
)


@recipe
def room(
    people: int = argument.people(250),
    size: float = _size(15),
    door: float = _door(1),
    desired_speed: float = argument.desired_speed(1.5),
    radius: float = argument.radius(0.3),
    radius_spread: float = _radius_spread(0.05),
) -> Scene:
    """Everyone leaves a square room by a door in the middle of its right wall (Trigo, figure 5).

    The door is the line x = size. People leave the crowd half a metre beyond it.
    """
    posts = _posts(size, size, door)
    smallest, largest = _radii(radius, radius_spread)
    place = scatter(shapely.box(0, 0, size, size), people, largest)

    def crowd(random: np.random.Generator) -> Crowd:
        return Crowd(place(random), 0, desired_speed, random.uniform(smallest, largest, people))

    walls = shapely.LineString([posts[0], (size, 0), (0, 0), (0, size), (size, size), posts[1]])
    return Scene(
        crowd,
        Through(posts, (1, 0)),
        walls,
        leaves=lambda state: state.crowd.position[:, 0] > size + _GONE,
        groups=["leaving"],
    )


@recipe
def two_rooms(
    people: int = argument.people(100),
    size: float = _size(10),
    door: float = _door(1),
    desired_speed: float = argument.desired_speed(3.5),
    radius: float = argument.radius(0.25),
    radius_spread: float = _radius_spread(0.1),
) -> Scene:
    """Two hurried groups change places through one door, at x = size (Trigo, figure 7).

    The thesis gives neither the number of people nor the size of the rooms. People leave the crowd at the
    open far end of the other room.
    """
    posts = _posts(size, size, door)
    smallest, largest = _radii(radius, radius_spread)
    place = _either_side(size, size, people, largest)
    group = np.arange(people) % 2

    def crowd(random: np.random.Generator) -> Crowd:
        return Crowd(place(random), 0, desired_speed, random.uniform(smallest, largest, people), group=group)

    return Scene(
        crowd,
        Through(posts, np.outer(1 - 2 * group, (1, 0))),
        _divided_corridor(size, size, posts),
        leaves=lambda state: (state.crowd.position[:, 0] - size) * (1 - 2 * state.crowd.group) > size,
        groups=_STREAMS,
    )


@recipe
def doorway(
    length: float = argument.length(50),
    width: float = argument.width(10),
    density: float = argument.density(0.3),
    door: float = _door(1),
    desired_speed: float = argument.desired_speed(1.34),
    speed_spread: float = argument.speed_spread(0.26),
    radius: float = argument.radius(0.25),
    aim: bool = parameter(False, "", "", "people make for the door, not straight ahead as in the thesis"),
) -> Scene:
    """The periodic counterflow corridor, with a wall across its middle and a door in that (Capelle, 4.3).

    Each stream starts on its own side. The door is the line x = length / 2. Use the thesis's
    `capelle_2018(wall_ends=False)`: if the posts push too, hardly anyone gets through.
    """
    posts = _posts(length / 2, width, door)
    people = argument.head_count(density * length * width, shapely.box(0, 0, length, width))
    place = _either_side(length / 2, width, people, radius)
    group = np.arange(people) % 2
    onwards = np.outer(1 - 2 * group, (1, 0))

    def crowd(random: np.random.Generator) -> Crowd:
        position, speed = place(random), argument.normal_speeds(random, people, desired_speed, speed_spread)
        return Crowd(position, speed[:, None] * onwards, speed, radius, group=group)

    walls = _divided_corridor(length / 2, width, posts)
    steering = Through(posts, onwards) if aim else Heading(onwards)
    return Scene(crowd, steering, walls, period=(length, None), groups=_STREAMS)


def _posts(x: float, wall: float, door: float) -> list[Point]:
    if door > WIDEST_DOOR:
        raise ValueError(
            f"A door must be at most {WIDEST_DOOR:g} m wide; got {door:g}. Are these centimetres?"
        )
    if door > wall:
        raise ValueError(f"A door of {door:g} m does not fit in a wall of {wall:g} m. Make it narrower.")
    return [(x, (wall - door) / 2), (x, (wall + door) / 2)]


def _radii(radius: float, spread: float) -> tuple[float, float]:
    if spread >= radius:
        raise ValueError(f"radius_spread must be less than the radius, {radius:g} m; got {spread:g}.")
    return radius - spread, radius + spread


def _divided_corridor(half: float, width: float, posts: list[Point]) -> list[tuple[Point, Point]]:
    sides = [((0.0, y), (2 * half, y)) for y in (0, width)]
    return [*sides, ((half, 0), posts[0]), (posts[1], (half, width))]


def _either_side(
    half: float, width: float, people: int, radius: float
) -> Callable[[np.random.Generator], Vectors]:
    """Even ids stand to the left of x = half, and odd ones to the right."""
    refuse_people(people)
    floors = [shapely.box(side * half, 0, (side + 1) * half, width) for side in (0, 1)]
    places = [scatter(floor, (people + 1 - side) // 2, radius) for side, floor in enumerate(floors)]

    def draw(random: np.random.Generator) -> Vectors:
        position = np.empty((people, 2))
        for side, place in enumerate(places):
            position[side::2] = place(random)
        return position

    return draw
