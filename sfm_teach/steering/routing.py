"""Steering by the shortest route round the walls.

A shortest route is a taut string: straight legs that bend only where they wrap round a corner. So we put
waypoints round every corner, join those that see each other, and let Dijkstra's algorithm find how far each
is from each target. A person heads for the waypoint in sight that leaves them the least to walk in all.
"""

import zlib
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import cKDTree

from sfm_teach._checks import points, positive
from sfm_teach._geometry import as_segments
from sfm_teach._limits import MOST_ROUTES, MOST_WAYPOINTS, refuse_pairs
from sfm_teach.engine.problems import ON_A_ROUTE, warn
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Indices, Mask, Vectors, cross, length, unit

_LOST = -1  # in place of a waypoint, for someone who has no route
_NO_PLAN = (-1.0,) * 5  # a plan is a chart's edition, a goal, a stop, and the x and y at which it was made
_LEEWAY = 0.75  # a leg may pass a wall at this share of the clearance, as it must between two waypoints
_ARRIVED = 1.0  # m: someone whom a wall holds this near their target is as good as there
_REPLAN = 0.2  # m: the furthest anyone walks before looking again


class Route:
    """Take the shortest way round the scene's walls to a point: the same for all, or one per person.

    Routes round each corner at `clearance` metres, and shun gaps much narrower than twice that. They do not
    cross a periodic seam. A target that someone cannot reach at the start is a ValueError. Whoever is cut
    off later, by a new wall say, waits until there is a way again.
    """

    def __init__(self, target: ArrayLike, clearance: float = 0.3) -> None:
        self.target, self.clearance = points("target", target), positive("clearance", clearance)
        if not len(self.target):
            raise ValueError("A route needs a target: one (x, y) for everyone, or one per person.")
        self._planner = Planner(self.clearance)

    def __call__(self, state: State) -> Vectors:
        goal = np.zeros(len(state.crowd), np.intp)
        if len(self.target) > 1:
            goal = state.each(np.arange(len(self.target)))
        return self._planner.directions(state, self.target, goal)

    def path(self, start: ArrayLike, walls: Any, person: int = 0) -> Vectors:
        """The corners of the route from `start` to the target (that `person`'s, if each has their own)."""
        if len(self.target) > 1 and person not in range(len(self.target)):
            raise ValueError(f"person must be an id from 0 to {len(self.target) - 1}; got {person}.")
        here = points("start", start)
        if len(here) != 1:
            raise ValueError(f"start must be one point (x, y); got {len(here)}.")
        chart = self._planner.chart(as_segments(walls), self.target)
        goal = chart.goals[[person if len(self.target) > 1 else 0]]
        stops = [chart.next_stop(here, goal)[0]]
        if stops[0] == _LOST:
            raise ValueError(chart.no_way(here[0], goal[0]))
        while stops[-1] != goal[0]:
            stops.append(chart.onward[goal[0], stops[-1]])
        return np.concatenate([here, chart.stops[stops]])


class Planner:
    """Keeps a chart for as long as the walls and targets stay, and each person's plan until they move on."""

    def __init__(self, clearance: float) -> None:
        self._clearance = clearance
        self._chart: Chart | None = None

    def chart(self, walls: NDArray, targets: Vectors) -> "Chart":
        chart = self._chart
        if not (chart and np.array_equal(chart.walls, walls) and np.array_equal(chart.targets, targets)):
            chart = self._chart = Chart(walls, targets, self._clearance)
        return chart

    def directions(self, state: State, targets: Vectors, goal: Indices) -> Vectors:
        """The way to set out, for people who each want the row `goal` of `targets`, or −1 to stand."""
        chart, position = self.chart(state.scene.walls, targets), state.crowd.position
        walking, goal = goal >= 0, chart.goals[goal]
        plan = state.recall("route", _NO_PLAN).T
        current = walking & (plan[0] == chart.edition) & (plan[1] == goal)
        stop = np.where(current, plan[2], _LOST).astype(np.intp)
        # Near a waypoint the next may come into sight at any moment, so people look more often there.
        trusted = np.minimum(_REPLAN, length(chart.stops[stop] - position) / 4)
        stale = walking & (~current | (length(position - plan[3:].T) > trusted))
        if stale.any():
            was_lost = current & (stop == _LOST)
            stop[stale] = chart.next_stop(position[stale], goal[stale])
            plan[0, stale], plan[1:, stale] = chart.edition, np.array([goal, stop, *position.T])[:, stale]
            state.remember("route", plan.T, _NO_PLAN)
            state.remember(ON_A_ROUTE, (stop != goal) | (length(chart.stops[goal] - position) > _ARRIVED), 0)
            for row in np.flatnonzero(stale & (stop == _LOST) & ~was_lost)[:1]:
                why = f"Person {state.crowd.id[row]}: {chart.no_way(position[row], goal[row])}"
                if state.time == 0:
                    raise ValueError(why)
                warn(f"Walls cut someone off from their target, and they wait for a way. {why}")
        return unit(chart.stops[stop] - position) * (stop != _LOST)[:, None]


class Chart:
    """The `stops`, which are the distinct targets and then the waypoints, and the routes between them.

    `remaining[goal, stop]` is the length of the route, and `onward[goal, stop]` is the next stop on it.
    """

    def __init__(self, walls: NDArray, targets: Vectors, clearance: float) -> None:
        self.walls, self.targets, self.clearance = walls, targets.copy(), clearance
        self.edition = zlib.crc32(np.concatenate([walls.ravel(), targets.ravel(), [clearance]]).tobytes())
        lines = shapely.linestrings(walls)
        pins = (walls[:, 0] == walls[:, 1]).all(axis=1)  # a wall of no length is a post
        lines[pins] = shapely.points(walls[pins, 0])
        self._each_wall, self._all_walls = shapely.STRtree(lines), shapely.multilinestrings(lines[~pins])
        shapely.prepare(self._all_walls)

        distinct, goals = np.unique(targets, axis=0, return_inverse=True)
        waypoints, before, after = _round_the_corners(lines, clearance)
        if len(waypoints) > MOST_WAYPOINTS:
            raise ValueError(
                f"These walls need {len(waypoints):,} waypoints, and the limit is {MOST_WAYPOINTS:,}. "
                "Check that they are in metres, or simplify them with shapely.simplify."
            )
        refuse_pairs(len(distinct) * (len(distinct) + len(waypoints)), MOST_ROUTES, "a target and a stop")
        self.goals, self.stops, first = goals.ravel(), np.concatenate([distinct, waypoints]), len(distinct)

        # Legs lead away from the targets, and never into one: no route may slip through a wall by way of
        # a target that lies on it. A taut string only grazes a corner, which rules out most legs at once.
        # Most of the rest run into a wall close to one of their ends, which is quick to see.
        legs = [np.empty((2, 0), np.intp)]
        nearby = _nearest_walls(walls, self.stops)
        for origin, here in enumerate(self.stops):
            ends, corner = np.arange(first, len(self.stops)), origin - first
            if corner >= 0:  # each pair of waypoints once
                later, leg = slice(corner + 1, None), waypoints[corner + 1 :] - here
                ends = ends[later][
                    _grazes(leg, before[later], after[later])
                    & _grazes(leg, before[[corner]], after[[corner]])
                ]
            ends = ends[~_crosses(here, self.stops[ends], nearby[origin])]
            ends = ends[~_crosses(here, self.stops[ends], nearby[ends])]
            legs.append(np.array([np.full_like(ends, origin), ends]))
        tried = np.concatenate(legs, axis=1)
        batches = np.array_split(tried, 1 + tried.shape[1] // 20_000, axis=1)
        found = np.concatenate([batch[:, self._open(*self.stops[batch])] for batch in batches], axis=1)
        start, end = np.concatenate([found, found[::-1, found[0] >= first]], axis=1).astype(np.int32)
        metres = length(self.stops[end] - self.stops[start]) + 1e-9  # a zero would mean no leg at all
        graph = coo_array((metres, (start, end)), shape=(len(self.stops),) * 2).tocsr()
        self.remaining, self.onward = dijkstra(graph, indices=np.arange(first), return_predecessors=True)

    def next_stop(self, position: Vectors, goal: Indices) -> Indices:
        """The stop that each person should head for."""
        best = np.where(self._open(position, self.stops[goal]), goal, _LOST)
        rows = np.flatnonzero(best == _LOST)
        if not len(rows):
            return best
        away = np.linalg.norm(self.stops - position[rows, None], axis=2)
        total = (1 - 1e-6) * away + self.remaining[goal[rows]]  # of two stops in line, take the further
        ranking = np.argsort(total, axis=1)
        # Looking is the costly part, so try the most promising stops first, in ever larger batches.
        searching, tried = np.arange(len(rows)), 0
        while len(searching) and tried < len(self.stops):
            stops = ranking[searching, tried : 3 * tried + 8]
            good = np.isfinite(total[searching[:, None], stops])
            good[good] = self._open(position[rows[searching[good.nonzero()[0]]]], self.stops[stops[good]])
            found = good.any(axis=1)
            best[rows[searching[found]]] = stops[found, good[found].argmax(axis=1)]
            searching, tried = searching[~found], tried + stops.shape[1]
        return best

    def no_way(self, start: NDArray, goal: int) -> str:
        return (
            "There is no route from ({:.4g}, {:.4g}) to the target ({:.4g}, {:.4g}). ".format(
                *start, *self.stops[goal]
            )
            + f"Walls shut it off, or every way there has a gap under {2 * self.clearance:g} m. "
            "Move the target onto the floor, open a door, or lower the route's clearance."
        )

    def _open(self, starts: Vectors, ends: Vectors) -> Mask:
        """Which legs keep clear of every wall. One that starts or ends close to a wall may stay so."""
        shave = 1e-7 * (ends - starts)  # so that a leg can end on a wall
        legs = shapely.linestrings(np.stack([starts + shave, ends - shave], axis=1))
        clear = ~shapely.intersects(self._all_walls, legs)

        margin, rows = _LEEWAY * self.clearance, np.flatnonzero(clear)
        near, wall = self._each_wall.query(legs[rows], "dwithin", margin)
        if len(near):
            near, wall = rows[near], self._each_wall.geometries[wall]
            room = shapely.distance(shapely.multipoints(np.stack([starts[near], ends[near]], axis=1)), wall)
            clear[near[shapely.distance(legs[near], wall) < np.minimum(margin, 0.9 * room)]] = False
        return clear


def _grazes(leg: Vectors, before: Vectors, after: Vectors) -> Mask:
    """Whether a corner's two neighbours lie on one side of the leg."""
    return cross(leg, before) * cross(leg, after) > -1e-9


def _nearest_walls(walls: NDArray, points: Vectors) -> NDArray:
    """For each point the walls whose middles are nearest, up to 24: shape (points, 24, 2, 2)."""
    if not len(walls):
        return np.empty((len(points), 0, 2, 2))
    return walls[cKDTree(walls.mean(axis=1)).query(points, range(1, 1 + min(24, len(walls))))[1]]


def _crosses(start: NDArray, ends: Vectors, walls: NDArray) -> Mask:
    """Which legs clearly cross one of the walls. Those are the same for all legs, or a set for each."""
    (dx, dy), wall, along = (ends - start).T[:, :, None], walls[..., 0, :] - start, np.diff(walls, axis=-2)
    x, y, along_x, along_y = wall[..., 0], wall[..., 1], along[..., 0, 0], along[..., 0, 1]
    turn, on_leg, on_wall = dx * along_y - dy * along_x, x * along_y - y * along_x, x * dy - y * dx
    margin = 1e-6 * turn * turn + 1e-12
    return ((on_leg * (turn - on_leg) > margin) & (on_wall * (turn - on_wall) > margin)).any(axis=1)


def _round_the_corners(lines: NDArray, clearance: float) -> tuple[Vectors, Vectors, Vectors]:
    """The outward corners of the walls grown by the clearance, and the ways to their two neighbours."""
    joined = shapely.line_merge(shapely.multilinestrings(lines[shapely.length(lines) > 0]))
    outline = shapely.GeometryCollection([joined, *lines[shapely.length(lines) == 0]])
    grown = outline.buffer(clearance, quad_segs=2).simplify(clearance / 20)
    found = [np.empty((3, 0, 2))]
    for island in shapely.get_parts(grown):
        for ring in shapely.get_rings(shapely.geometry.polygon.orient(island)) if island else ():
            corner = shapely.get_coordinates(ring)[:-1]
            before, after = np.roll(corner, 1, axis=0) - corner, np.roll(corner, -1, axis=0) - corner
            found.append(np.array([corner, before, after])[:, cross(after, before) > 0])
    corner, before, after = np.concatenate(found, axis=1)
    return corner, before, after
