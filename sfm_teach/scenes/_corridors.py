"""Capelle's corridors. They are periodic along x: whoever walks out at one end walks in at the other."""

import numpy as np
import shapely

from sfm_teach._limits import refuse_people
from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.scene import Scene
from sfm_teach.scenes import _arguments as argument
from sfm_teach.scenes._placement import scatter
from sfm_teach.scenes._recipe import recipe
from sfm_teach.steering import Heading


@recipe
def counterflow(
    length: float = argument.length(50),
    width: float = argument.width(10),
    density: float = argument.density(0.3),
    desired_speed: float = argument.desired_speed(1.34),
    speed_spread: float = argument.speed_spread(0.26),
    radius: float = argument.radius(0.25),
) -> Scene:
    """Half walk to the right and half to the left, from random places (Capelle, 4.2)."""
    return _corridor(
        length, width, density, desired_speed, speed_spread, radius, ["to the right", "to the left"]
    )


@recipe
def corridor(
    length: float = argument.length(50),
    width: float = argument.width(10),
    density: float = argument.density(0.3),
    desired_speed: float = argument.desired_speed(1.34),
    speed_spread: float = argument.speed_spread(0.26),
    radius: float = argument.radius(0.25),
) -> Scene:
    """Everyone walks to the right, from random places (Capelle, 3.1)."""
    return _corridor(length, width, density, desired_speed, speed_spread, radius, ["to the right"])


@recipe
def single_file(
    people: int = argument.people(20, slider=(1, 34)),
    length: float = argument.length(17.3, slider=(10, 40)),
    desired_speed: float = argument.desired_speed(1.34),
    speed_spread: float = argument.speed_spread(0.26),
    radius: float = argument.radius(0.25),
    in_line: bool = argument.in_line(),
) -> Scene:
    """Seyfried's ring, unrolled along y = 0 (Capelle, 4.1). No walls: all forces act along the line.

    Noise, or a model that steps aside, would leave the line. `in_line=True` holds people on it.
    """
    refuse_people(people)
    spare = length - 2 * radius * people
    if spare < 0:
        raise ValueError(
            f"Cannot place {people} people of radius {radius:g} m on {length:g} m: "
            f"{int(length / (2 * radius))} fit. Take fewer people, a smaller radius or a longer ring."
        )

    def crowd(random: np.random.Generator) -> Crowd:
        x = np.sort(random.uniform(0, spare, people)) + 2 * radius * np.arange(people)
        speed = argument.normal_speeds(random, people, desired_speed, speed_spread)
        return Crowd(np.outer(x, (1, 0)), np.outer(speed, (1, 0)), speed, radius)

    rules = argument.file_rules(in_line)
    return Scene(crowd, Heading((1, 0)), period=(length, None), groups=["to the right"], rules=rules)


def _corridor(
    length: float, width: float, density: float, mean: float, spread: float, radius: float, groups: list[str]
) -> Scene:
    people = argument.head_count(density * length * width, shapely.box(0, 0, length, width))
    place = scatter(shapely.box(0, 0, length, width), people, radius, period=(length, None))
    group = np.arange(people) % len(groups)
    direction = np.outer(1 - 2 * group, (1, 0))

    def crowd(random: np.random.Generator) -> Crowd:
        position, speed = place(random), argument.normal_speeds(random, people, mean, spread)
        return Crowd(position, speed[:, None] * direction, speed, radius, group=group)

    walls = [((0, 0), (length, 0)), ((0, width), (length, width))]
    return Scene(crowd, Heading(direction), walls, period=(length, None), groups=groups)
