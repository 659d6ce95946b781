"""A place that you know: people find their way out of a floor plan."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, wraps
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from sfm_teach._checks import known
from sfm_teach.engine.crowd import NOBODY, Crowd
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import TINY, Indices, Vectors, length
from sfm_teach.engine.walls import Walls
from sfm_teach.parameters import parameter
from sfm_teach.scenes import _arguments as argument
from sfm_teach.scenes._recipe import recipe
from sfm_teach.scenes._starts import Starts
from sfm_teach.steering.exits import Exits
from sfm_teach.steering.travel_times import NEVER
from sfm_teach.steering.ways_out import WaysOut, Zones, ways_out

if TYPE_CHECKING:
    from sfm_teach.data.plans import Plan

_GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly between whole numbers, however many are taken


def _people_from_plan(make: Callable[..., Scene]) -> Callable[..., Scene]:
    """Unless `people` is given, take the plan's head counts. If it has none, arrivals find it empty."""

    @wraps(make)
    def with_people(*positional: Any, **keywords: Any) -> Scene:
        if len(positional) < 2 and "people" not in keywords:
            plan = positional[0] if positional else keywords.get("plan")
            counted = sum(count or 0 for count in getattr(plan, "head_counts", ()))
            if counted or keywords.get("arrivals"):
                keywords["people"] = counted
        scene = make(*positional, **keywords)
        scene.recipe = with_people
        return scene

    return with_people


@_people_from_plan
@recipe
def building(
    plan: "Plan",
    people: int = argument.people(20, slider=(0, 500)),
    arrivals: float = parameter(
        0.0, "λ", "1/s", "people who arrive per second", slider=(0, 5), valid=(0, 1000)
    ),
    exit_choice: str | int | Sequence[int] = "nearest",
    closed: Sequence[int] = (),
    delay: float = parameter(0.0, "t₀", "s", "wait before setting off", slider=(0, 60), per_person=True),
    delay_spread: float = parameter(0.0, "Δt₀", "s", "longest further wait", slider=(0, 120)),
    slow_zones: Sequence[tuple[Any, float]] = (),
    desired_speed: float = argument.desired_speed(1.34),
    speed_spread: float = argument.speed_spread(0.15),
    radius: float = argument.radius(0.18, valid=(0.1, 1)),
) -> Scene:
    """People leave a floor plan by its exits. A person's group is the exit that they are heading for.

    people       stand in the plan's start areas at time 0. If not given, the plan's own head counts
    arrivals     more per second enter there at random, and wait if their place is taken
    exit_choice  "nearest" by walking distance; "quickest" given the queues; or by assignment: the number
                 of an exit, or a list with one for each start area, or else one for each person
    closed       the numbers of the exits that cannot be used
    delay        how long the `people` stand before they set off, with up to `delay_spread` seconds more
    slow_zones   pairs of an area and the share of their speed that people keep there: [(stairs, 0.5)]

    `sim.set` changes `arrivals` and `closed` while the crowd walks. The other arguments restart it.
    """
    zones = _zones(slow_zones)
    starts, walls = _prepared(_checked(plan), radius)
    ways = ways_out(plan.floor, tuple(plan.exits), radius, zones)
    shut = _exit_numbers("closed", closed, plan)
    usable = tuple(exit for exit in range(len(plan.exits)) if exit not in shut)
    if not usable:
        raise ValueError("With every exit closed, nobody could leave. Keep at least one open.")
    counts = starts.share(people, plan.head_counts)
    choice, of_start, of_person = _choice(exit_choice, plan, counts, arrivals)
    ways.refuse_excess({"nearest": 1, "quickest": len(plan.exits)}.get(choice, len({*of_start, *of_person})))
    if np.ndim(delay) and np.size(delay) != people:
        raise ValueError(f"Give one delay for everyone, or one for each of the {people} people.")

    def group(position: Vectors, assigned: Indices) -> Indices:
        points = ways.grid.nearest(position)
        if choice != "assigned":
            return np.maximum(_shortest(ways, usable, choice, points), 0)
        for exit in np.unique(assigned).tolist():
            for x, y in position[(assigned == exit) & (ways.to(exit).times.metres[points] == NEVER)][:1]:
                raise ValueError(
                    f"Someone at ({x:.1f}, {y:.1f}) is assigned to exit {exit}, and has no way there. "
                    "Assign another exit, or open a door."
                )
        return assigned

    def newcomers(position: Vectors, assigned: Indices, random: np.random.Generator) -> Crowd:
        speeds = argument.normal_speeds(random, len(position), desired_speed, speed_spread)
        return Crowd(position, 0, speeds, radius, group=group(position, assigned))

    def arriving(state: State) -> Crowd | None:
        if not (count := state.random.poisson(arrivals * state.dt)):
            return None
        position, start = starts.entrances(count, state.random)
        crowd = newcomers(position, of_start[start], state.random)
        crowd.like = np.full(count, 0 if people else NOBODY)
        return crowd

    delays = delay + delay_spread * ((np.arange(people) + 0.5) * _GOLDEN % 1)
    exits = Exits(plan.floor, tuple(plan.exits), usable, choice, radius, zones, delays)
    scene = Scene(
        lambda random: newcomers(starts.place(counts, random), of_person, random),
        exits,
        leaves=exits.have_left,
        groups=[f"to exit {exit}" for exit in range(len(plan.exits))],
        regroup=exits.heading_for,
        arrivals=arriving if arrivals else None,
        rules=[Slowed(exits)] if zones or delays.any() else [],
        screening=True,
    )
    scene.wall_shape, scene.in_mid_walk = walls, ("arrivals", "closed")
    return scene


@dataclass(frozen=True)
class Slowed:
    """In a slow zone nobody exceeds a share of their desired speed, and those who wait keep their place."""

    name = "slowed"
    exits: Exits

    def __call__(self, state: State, velocity: Vectors) -> Vectors:
        crowd, limit = state.crowd, np.where(self.exits.waiting(state), 0, np.inf)
        for area, share in self.exits.zones:
            inside = shapely.intersects_xy(area, *crowd.position.T)
            limit[inside] = np.minimum(limit, share * crowd.desired_speed)[inside]
        return velocity * np.minimum(1, limit / np.maximum(length(velocity), TINY))[:, None]


def _checked(plan: Any) -> "Plan":
    from sfm_teach.data.plans import Plan  # `data` loads pandas, which other scenes do without

    if not isinstance(plan, Plan):
        raise ValueError(
            f"A building needs a plan: sfm.read_plan(path) or sfm.Plan(floor, exits=[...]); got {plan!r:.80}."
        )
    return plan


@lru_cache(maxsize=2)
def _prepared(plan: "Plan", radius: float) -> tuple[Starts, Walls]:
    """Kept, so that a slider or another seed need not wait for it."""
    plan.check(2 * radius)
    return Starts(plan.floor, plan.exits, plan.starts, radius), Scene(Crowd([]), walls=plan.floor).wall_shape


def _shortest(ways: WaysOut, exits: tuple[int, ...], choice: str, points: Indices) -> Indices:
    return ways.nearest(exits, points) if choice == "nearest" else ways.shortest(exits, points)


def _exit_numbers(name: str, given: Any, plan: "Plan") -> list[int]:
    numbers = list(given) if np.iterable(given) and not isinstance(given, str) else [given]
    for number in numbers:
        if (
            not isinstance(number, Integral)
            or isinstance(number, bool)
            or number not in range(len(plan.exits))
        ):
            raise ValueError(
                f"{name} takes the numbers of exits, from 0 to {len(plan.exits) - 1}; got {number!r:.40}."
            )
    return [int(number) for number in numbers]


def _choice(given: Any, plan: "Plan", counts: Indices, arrivals: float) -> tuple[str, Indices, Indices]:
    """The kind of choice, and the exits that are assigned to each start area and to each person."""
    if isinstance(given, str):
        known([given], ["nearest", "quickest"], "exit_choice")
        return given, 0 * counts, np.zeros(counts.sum(), np.intp)
    exits = np.array(_exit_numbers("exit_choice", given, plan), np.intp)
    if len(exits) in (1, len(counts)):
        return "assigned", exits + 0 * counts, np.repeat(exits + 0 * counts, counts)
    if len(exits) != counts.sum() or arrivals or not len(exits):
        raise ValueError(
            f"exit_choice lists {len(exits)} exits. Give one for each of the {len(counts)} start areas, "
            f"or, without arrivals, one for each of the {counts.sum()} people."
        )
    return "assigned", exits[:1] + 0 * counts, exits


def _zones(given: Any) -> Zones:
    from sfm_teach.data.plans._shapes import areas

    zones = []
    for zone in given if isinstance(given, list | tuple) else [given]:
        share = zone[1] if isinstance(zone, list | tuple) and len(zone) == 2 else None
        if not isinstance(share, Real) or not 0.01 <= float(share) <= 1:
            raise ValueError(
                "slow_zones is a list of pairs: an area, and the share of their speed that people keep "
                f"there, from 0.01 to 1, as in [(stairs, 0.5)]; got {zone!r:.80}."
            )
        zones.append((shapely.union_all(areas("slow_zones", zone[0])), float(share)))
    return tuple(zones)
