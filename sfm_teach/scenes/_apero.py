"""A reception at ETH Zürich (Küçüktabak et al. 2017). The report gives no sizes, so all lengths are ours."""

from typing import Any

import numpy as np
import shapely

from sfm_teach._checks import known, points
from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Indices, Mask, Vectors, length
from sfm_teach.parameters import parameter
from sfm_teach.scenes import _arguments as argument
from sfm_teach.scenes._placement import scatter
from sfm_teach.scenes._recipe import recipe
from sfm_teach.steering.routing import Planner

__all__ = ["apero"]

_BUFFET = shapely.box(3.8, 0, 8.2, 0.8)
_PILLARS = shapely.box(2.1, 9.3, 2.7, 9.9) | shapely.box(9.3, 9.3, 9.9, 9.9)
_HALL = shapely.box(0, 0, 12, 14) - _BUFFET - _PILLARS
_CORNERS = (shapely.box(0, 10.2, 4, 14), shapely.box(8, 10.2, 12, 14))
_CENTRE = np.array([6.0, 6.5])  # of the tables

_AT_FOOD, _AT_TABLE = 0.6, 0.8  # m: this near counts as being there
_STAGES = ("fetching food", "finding a table", "at the table")


@recipe
def apero(
    guests: int = argument.people(72, meaning="number of guests", slider=(1, 72)),
    tables: Any = "circle",
    food_separation: float = parameter(
        1.0, "d_f", "m", "distance between the two food points", slider=(0, 2.7), valid=(0, 4.4)
    ),
    table_count: int = parameter(
        8, "", "", "tables in a circle or rectangle", slider=(8, 12), valid=(1, 12), whole=True
    ),
    places: int = parameter(9, "", "", "places at each table", slider=(9, 12), positive=True, whole=True),
    desired_speed: float = argument.desired_speed(1.34),
    speed_spread: float = argument.speed_spread(0.26),
    radius: float = argument.radius(0.25),
) -> Scene:
    """Guests start in the two far corners, fetch food from the buffet, and take it to a table.

    `tables` is "circle", "rectangle", or a list of (x, y) in the 12 m × 14 m hall.
    """
    at = _layout(tables, table_count) if isinstance(tables, str) else points("tables", tables)
    if guests > len(at) * places:
        raise ValueError(
            f"{guests} guests need more than the {len(at) * places} places at {len(at)} tables of {places}. "
            "Invite fewer guests, or add tables or places."
        )
    for x, y in at[~shapely.contains_xy(_HALL, *at.T)]:
        raise ValueError(
            f"The table at ({x:.3g}, {y:.3g}) is not on the floor. Put it between (0, 0) and (12, 14), "
            "clear of the buffet and the pillars."
        )
    left, right = (
        scatter(_CORNERS[0], guests - guests // 2, radius),
        scatter(_CORNERS[1], guests // 2, radius),
    )

    def crowd(random: np.random.Generator) -> Crowd:
        position = np.concatenate([left(random), right(random)])
        return Crowd(position, 0, argument.normal_speeds(random, guests, desired_speed, speed_spread), radius)

    food = [(6 - food_separation / 2, 0.8), (6 + food_separation / 2, 0.8)]
    steering = Guests(places)
    return Scene(
        crowd, steering, _HALL, regroup=steering.stage, groups=_STAGES, marks={"tables": at, "food": food}
    )


def _layout(name: str, count: int) -> Vectors:
    known([name], ["circle", "rectangle"], "layout of tables")
    number = np.arange(count)
    if name == "circle":
        angle = 2 * np.pi * (number + 0.5) / count
        return _CENTRE + 3 * np.column_stack([np.sin(angle), -np.cos(angle)])
    row = number // 2 - (count - 1) // 2 / 2
    return _CENTRE + np.column_stack([2.0 * (number % 2) - 1, 1.9 * row])


class Guests:
    """Go to the nearer food point. There, claim a place at the nearest table that has one left, and go to it.

    Guests at their table want to stand. If they are jostled away from it, they walk back.
    """

    def __init__(self, places: int) -> None:
        self.places, self._planner = places, Planner(clearance=0.3)

    def __call__(self, state: State) -> Vectors:
        food, tables = state.scene.marks["food"], state.scene.marks["tables"]
        position = state.crowd.position
        to_food = np.linalg.norm(position[:, None] - food, axis=2)
        table = self.table(state)  # −1 for those who have claimed none yet
        for guest in np.flatnonzero((table < 0) & (to_food.min(axis=1) < _AT_FOOD)):
            full = np.bincount(table[table >= 0], minlength=len(tables)) >= self.places
            table[guest] = np.where(full, np.inf, length(tables - position[guest])).argmin()
        state.remember("table", table, -1)

        goal = np.where(table < 0, len(tables) + to_food.argmin(axis=1), table)
        goal[self._at_table(state)] = -1  # stand
        return self._planner.directions(state, np.concatenate([tables, food]), goal)

    def table(self, state: State) -> Indices:
        """The table at which each guest has claimed a place, or −1."""
        return state.recall("table", -1).astype(np.intp)

    def stage(self, state: State) -> Indices:
        """How far each guest has got: 0, 1 or 2. Whoever has once reached their table has arrived."""
        return np.maximum(state.crowd.group, (self.table(state) >= 0) * 1 + self._at_table(state))

    def _at_table(self, state: State) -> Mask:
        table = self.table(state)
        distance = length(state.scene.marks["tables"][np.maximum(table, 0)] - state.crowd.position)
        return (table >= 0) & (distance < _AT_TABLE)
