"""Change the floor under a walking crowd. The simulation gets a new scene, as others may share the old."""

import copy

import numpy as np
import shapely
from numpy.typing import NDArray

from sfm_teach.engine.simulation import Simulation
from sfm_teach.engine.vectors import length, unit
from sfm_teach.engine.walls import as_segments

_CURVE = 0.5  # m: shorter segments that join up are one curve, and are erased together


def add_wall(simulation: Simulation, start: list[float], end: list[float]) -> None:
    _rebuild(simulation, np.concatenate([simulation.scene.walls, as_segments([(start, end)])]))


def add_pillar(simulation: Simulation, centre: list[float], radius: float) -> None:
    outline = shapely.Point(centre).buffer(radius, quad_segs=max(4, int(5 * radius)))
    _rebuild(simulation, np.concatenate([simulation.scene.walls, as_segments(outline).round(3)]))
    # Whoever stood there would be walled in, so they step out to its rim.
    crowd, space = simulation.crowd, simulation.scene.space
    offset = space.displacement(crowd.position, np.array([centre], dtype=float)) + 1e-9
    outwards = np.maximum(radius + crowd.radius - length(offset), 0)
    crowd.position = space.wrap(crowd.position + outwards[:, None] * unit(offset))


def erase(simulation: Simulation, at: list[float], within: float) -> None:
    """Remove the wall or pillar nearest to a point, if there is one within reach."""
    walls, point = simulation.scene.walls, shapely.Point(at)
    lines, short = shapely.linestrings(walls), length(walls[:, 1] - walls[:, 0]) < _CURVE
    curves = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines[short])))
    things = [*lines[~short], *curves]
    shapes = [shapely.Polygon(t) if t.is_ring and t.length < 13 else t for t in things]  # a pillar is solid
    distance = shapely.distance(shapes, point)
    if len(things) and distance.min() <= within:
        _rebuild(simulation, walls[~shapely.covers(things[distance.argmin()], lines)])


def move_mark(simulation: Simulation, label: str, index: int, to: list[float]) -> bool:
    """Returns whether that restarted the run, as it does when the scene is built from these marks."""
    points = simulation.scene.marks[label].copy()
    points[index] = to
    if label in simulation.scene.arguments:
        simulation.set(**{label: points})
        return True
    simulation.scene = copy.copy(simulation.scene)
    simulation.scene.marks = simulation.scene.marks | {label: points}
    return False


def _rebuild(simulation: Simulation, walls: NDArray) -> None:
    before, simulation.scene = simulation.scene, copy.copy(simulation.scene)
    try:
        simulation.scene.walls = walls
        simulation.accelerations()  # steering may find that nobody can get through any more
    except ValueError:
        simulation.scene = before
        raise
