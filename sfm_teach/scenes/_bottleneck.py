"""The bottleneck of the laboratory: a waiting crowd, and a passage that is too narrow for it."""

import numpy as np
import shapely

from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.scene import Scene
from sfm_teach.parameters import parameter
from sfm_teach.scenes import _arguments as argument
from sfm_teach.scenes._placement import scatter
from sfm_teach.scenes._recipe import recipe
from sfm_teach.steering import Through

__all__ = ["bottleneck"]

_RUN_UP = 3.0  # m from the front of the crowd to the opening
_GONE = 1.0  # m beyond the passage


@recipe
def bottleneck(
    opening: float = parameter(1.0, "b", "m", "width of the passage", slider=(0.5, 3), positive=True),
    people: int = argument.people(60),
    length: float = parameter(2.8, "l", "m", "length of the passage", slider=(0.1, 5), positive=True),
    width: float = argument.width(4, slider=(3, 10)),
    density: float = argument.density(3.3, slider=(1, 4), positive=True),
    desired_speed: float = argument.desired_speed(1.34),
    speed_spread: float = argument.speed_spread(0.26),
    radius: float = argument.radius(0.2),
) -> Scene:
    """A crowd stands in a corridor, and then files through a passage (after Seyfried et al. 2009).

    The passage runs from x = 0 to `length`, along y = 0. People leave the crowd a metre beyond it.
    """
    if opening >= width:
        raise ValueError(f"An opening of {opening:g} m is no bottleneck in {width:g} m. Make it narrower.")
    back, side, post = -_RUN_UP - max(people / (density * width), 4 * radius), width / 2, opening / 2
    place = scatter(shapely.box(back, -side, -_RUN_UP, side), people, radius)

    def crowd(random: np.random.Generator) -> Crowd:
        position = place(random)
        return Crowd(position, 0, argument.normal_speeds(random, people, desired_speed, speed_spread), radius)

    half = [(length, post), (0, post), (0, side), (back, side)]
    return Scene(
        crowd,
        Through([(0, -post), (0, post)], (1, 0)),
        shapely.LineString([*half, *[(x, -y) for x, y in reversed(half)]]),
        leaves=lambda state: state.crowd.position[:, 0] > length + _GONE,
        groups=["leaving"],
    )
