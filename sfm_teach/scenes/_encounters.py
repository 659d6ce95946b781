"""Small set-ups in which one thing happens: Kretz's encounters (2015), and Capelle's figures 3.2 to 3.15.

Capelle's figures 3.6, 3.7 and 3.10 are `corridor` and `counterflow`. His text gives few distances, so
those here are ours unless a docstring says otherwise.
"""

import numpy as np
import shapely

from sfm_teach._limits import refuse_people
from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors
from sfm_teach.parameters import parameter
from sfm_teach.scenes import _arguments as argument
from sfm_teach.scenes._placement import scatter
from sfm_teach.scenes._recipe import recipe
from sfm_teach.steering import Heading, Target

__all__ = ["approach", "dead_end", "destination", "pushed_over", "tailback", "wall_corner"]

# Someone who stands wants no speed, so a speed limit holds them. Forces in newtons meet this mass instead.
_IMMOVABLE = 1e18  # kg
_APART = 100.0  # m between copies of a set-up, far beyond the reach of any push


@recipe
def destination(
    distance: float = parameter(3.0, "x₀", "m", "how far ahead the destination is", slider=(0, 6)),
    offset: float = parameter(0.0, "y₀", "m", "how far to the left the destination is", slider=(0, 4)),
    desired_speed: float = argument.desired_speed(1.34),
) -> Scene:
    """One walker sets off along +x at full speed, but wants to be at (0, 0) (Kretz 2015; Capelle, 3.2.1)."""
    crowd = Crowd((-distance, -offset), (desired_speed, 0), desired_speed)
    return Scene(crowd, _to_the_mark, groups=["walker"], marks={"destination": (0, 0)})


def _to_the_mark(state: State) -> Vectors:
    return Target(state.scene.marks["destination"])(state)  # read each time, so that it can be dragged


@recipe
def approach(
    distance: float = parameter(5.0, "x₀", "m", "distance at the start", slider=(1, 15), positive=True),
    offset: float = parameter(0.0, "y₀", "m", "sideways distance at the start", slider=(0, 1)),
    both_walk: bool = parameter(False, "", "", "the other person walks too"),
    desired_speed: float = argument.desired_speed(1.34),
    radius: float = argument.radius(0.25),
    pairs: int = parameter(1, "", "", "independent copies", slider=(1, 5), valid=(1, 1e5), whole=True),
) -> Scene:
    """Person 0 walks up to person 1, who stands or comes the other way (Kretz 2015; Capelle, figure 3.9).

    Further `pairs` are 100 m to the side, with ids 2 and 3, 4 and 5, and so on. Give parameters per person,
    and one run tries many values. Whoever stands stays put in a model with a speed limit or with masses.
    """
    position = np.tile([(-distance / 2, -offset / 2), (distance / 2, offset / 2)], (pairs, 1))
    position[:, 1] += _APART * np.arange(pairs).repeat(2)
    direction = np.tile([(1, 0), (-1, 0)], (pairs, 1))
    walks = np.tile([True, both_walk], pairs)
    speed, mass = desired_speed * walks, np.where(walks, 80, _IMMOVABLE)
    crowd = Crowd(position, speed[:, None] * direction, speed, radius, mass, group=np.tile([0, 1], pairs))
    return Scene(
        crowd, Heading(direction), groups=["to the right", "to the left" if both_walk else "standing"]
    )


@recipe
def wall_corner() -> Scene:
    """Eight small people stand beside two walls, where Capelle's figure 3.11 has them, to show the push.

    They want no speed, so a model with a speed limit keeps them there.
    """
    x = np.linspace(0.5, 2.25, 8) + 1e-6  # the second is just beside the upper wall, not level with its tip
    crowd = Crowd(np.column_stack([x, np.full(8, 1.5)]), desired_speed=0, radius=0.08, mass=_IMMOVABLE)
    return Scene(crowd, Heading((0, 0)), [((0.75, 2), (2.5, 2)), ((2.5, 0.5), (2.5, 2))], groups=["standing"])


@recipe
def pushed_over(
    pushers: int = parameter(2, "", "", "people who come up from behind", slider=(0, 5), whole=True),
    hurry: float = parameter(2.0, "v₀", "m/s", "desired speed of those behind", slider=(0.5, 4)),
    desired_speed: float = argument.desired_speed(0.9),
    in_line: bool = argument.in_line(),
) -> Scene:
    """Person 0 walks up to someone who stands, and others hurry up from behind (Capelle, figure 3.13).

    Whoever stands has the last id. All are on one line: pushers who are off it slip round the side.
    """
    refuse_people(pushers + 2)
    x = [-1.5, *(-3 - np.arange(pushers)), 0]
    speed = np.array([desired_speed, *[hurry] * pushers, 0])
    mass, group = [*[80] * (pushers + 1), _IMMOVABLE], [0, *[1] * pushers, 2]
    crowd = Crowd(np.outer(x, (1, 0)), np.outer(speed, (1, 0)), speed, mass=mass, group=group)
    groups = ["in between", "in a hurry", "standing"]
    return Scene(crowd, Heading((1, 0)), groups=groups, rules=argument.file_rules(in_line))


@recipe
def tailback(
    people: int = argument.people(3, slider=(2, 10), valid=(1, 1e5)),
    spacing: float = parameter(1.2, "d", "m", "distance at the start", slider=(0.5, 3), positive=True),
    leader_speed: float = parameter(0.2, "v₀", "m/s", "desired speed of the one in front", slider=(0, 1.5)),
    desired_speed: float = argument.desired_speed(1.34),
    in_line: bool = argument.in_line(),
) -> Scene:
    """People in single file catch up with a slow leader, who has the last id (Capelle, figure 3.15)."""
    leads = np.arange(people) == people - 1
    x, speed = spacing * np.arange(1 - people, 1), np.where(leads, leader_speed, desired_speed)
    crowd = Crowd(np.outer(x, (1, 0)), np.outer(speed, (1, 0)), speed, group=leads)
    return Scene(crowd, Heading((1, 0)), groups=["following", "leading"], rules=argument.file_rules(in_line))


@recipe
def dead_end(
    people: int = argument.people(60, slider=(1, 100)),
    length: float = argument.length(16, slider=(14, 30)),
    width: float = argument.width(2, slider=(2, 8)),
    desired_speed: float = argument.desired_speed(3.0),
    speed_spread: float = argument.speed_spread(0.26),
    radius: float = argument.radius(0.25),
) -> Scene:
    """A crowd hurries down a corridor with no way out, and presses on its walls (Capelle, 3.2.2).

    With `capelle_2018`, give `rear_weight=1`: otherwise so dense a crowd pushes itself backwards.
    """
    floor = shapely.box(0, 0, length, width)
    place = scatter(floor, people, radius)

    def crowd(random: np.random.Generator) -> Crowd:
        position, speed = place(random), argument.normal_speeds(random, people, desired_speed, speed_spread)
        return Crowd(position, 0, speed, radius)

    return Scene(crowd, Heading((1, 0)), floor, groups=["to the right"])
