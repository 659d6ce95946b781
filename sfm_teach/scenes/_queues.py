"""The queues of Kretz 2018. People walk up to a red light at x = 0, wait, and set off on green."""

from collections.abc import Callable
from functools import partial

import numpy as np
import shapely

from sfm_teach._limits import refuse_people
from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.scene import Scene
from sfm_teach.forces.red_light import Signal
from sfm_teach.parameters import parameter
from sfm_teach.scenes import _arguments as argument
from sfm_teach.scenes._placement import scatter
from sfm_teach.scenes._recipe import recipe

__all__ = ["red_light", "red_light_strip"]

_red = partial(
    parameter, symbol="t_red", unit="s", meaning="time until the light turns green", slider=(0, 400)
)
_FIRST = 2.0  # m before the line, where the first person starts
_BEYOND = 15.0  # m past the line, where people leave: they have thinned out, so nobody misses them


@recipe
def red_light(
    people: int = argument.people(1000, slider=(10, 1000)),
    red: float = _red(330),
    spacing: float = parameter(
        1.0, "d", "m", "distance between people at the start", slider=(0.5, 3), positive=True
    ),
    desired_speed: float = argument.desired_speed(1.25),
    radius: float = argument.radius(0.228),
    in_line: bool = argument.in_line(),
) -> Scene:
    """A single file of identical people, in a corridor just wide enough for them (Kretz 2018, table 1)."""
    refuse_people(people)
    position = np.outer(-_FIRST - spacing * np.arange(people), (1, 0))
    crowd = Crowd(position, 0, desired_speed, radius)
    return _street(crowd, people * spacing, 2 * radius + 0.044, red, in_line)


@recipe
def red_light_strip(
    people: int = argument.people(8000, slider=(20, 8000)),
    red: float = _red(330),
    width: float = argument.width(4, slider=(1, 8)),
    density: float = argument.density(1.0, positive=True),
    desired_speed: float = argument.desired_speed(1.34),
    radius: float = argument.radius(0.213),
) -> Scene:
    """A crowd on a strip, from random places, with radii that vary by ±10 % (Kretz 2018, tables 2 and 3)."""
    refuse_people(people)
    length = max(people / (density * width), 1 + 4 * radius)
    place = scatter(shapely.box(-_FIRST - length, -width / 2, -_FIRST, width / 2), people, 1.1 * radius)

    def crowd(random: np.random.Generator) -> Crowd:
        return Crowd(place(random), 0, desired_speed, radius * random.uniform(0.9, 1.1, people))

    return _street(crowd, length, width, red)


def _street(
    crowd: Crowd | Callable[[np.random.Generator], Crowd],
    length: float,
    width: float,
    red: float,
    in_line: bool = False,
) -> Scene:
    walls = [((-length - 2 * _FIRST, y), (_BEYOND + 1, y)) for y in (-width / 2, width / 2)]
    return Scene(
        crowd,
        Signal(green_at=red),
        walls,
        leaves=lambda state: state.crowd.position[:, 0] > _BEYOND,
        groups=["queueing"],
        marks={"light": (0, width / 2 + 0.4)},
        rules=argument.file_rules(in_line),
    )
