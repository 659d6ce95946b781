"""What keeps a plan from being simulated."""

from collections.abc import Iterator

import numpy as np
import shapely
from shapely import Geometry, Polygon

from sfm_teach.data.plans._shapes import at, middle, polygons

BODY = 0.4  # m wide
NOOK = 1.0  # m². A smaller space that is shut off, such as one behind a pillar, is not a room


class Problem(str):
    """A sentence that says what is wrong, where, and what to do. `place` is (x, y) in m, or None."""

    place: tuple[float, float] | None = None


def _problem(sentence: str, shape: Geometry) -> Problem:
    problem = Problem(sentence)
    problem.place = middle(shape)
    return problem


def find(floor: Geometry, exits: list[Polygon], starts: list[Polygon], body: float) -> Iterator[Problem]:
    """With no `starts`, people start anywhere."""
    if not exits:
        yield Problem("The plan has no exit. Add one: plan.replace(exits=[corners]).")
    shapely.prepare(floor)
    usable = []
    for kind, shapes in [("Exit", exits), ("Start area", starts)]:
        for index, shape in enumerate(shapes):
            if not floor.contains(shape) and floor.intersection(shape).area < 1e-6:
                yield _problem(
                    f"{kind} {index} at {at(shape)} is not on the floor. Move it, so that it covers some.",
                    shape,
                )
            elif kind == "Exit":
                usable.append(shape)

    # Where the middle of a body can be. A gap that is too narrow cuts that into separate rooms.
    radius = body / 2 - 1e-4
    cores = np.array(polygons(floor.buffer(-radius, quad_segs=4)), dtype=object)
    if not len(cores):
        yield _problem(f"The floor is nowhere {body:g} m wide, so nobody fits. Is it in metres?", floor)
        return
    rooms = shapely.buffer(cores, radius - 1e-4, quad_segs=4)
    shut = np.ones(len(cores), dtype=bool)
    shut[shapely.STRtree(usable).query(rooms, "intersects")[0]] = False

    reported = shut & (shapely.area(rooms) >= NOOK) if not starts else np.zeros_like(shut)
    reported |= shut & shut.all() & (not starts)
    tree = shapely.STRtree(starts)
    room_of, start_of = tree.query(cores, "intersects")
    for index, start in enumerate(starts):
        mine = room_of[start_of == index]
        reported[mine] |= shut[mine] & ((shapely.area(rooms[mine]) >= NOOK) | shut[mine].all())
        if not len(mine) and floor.intersection(start).area >= 1e-6:
            yield _problem(
                f"Start area {index} at {at(start)} has no room for a body {body:g} m wide. "
                "Enlarge it, or move it away from the wall.",
                start,
            )
    if not usable:
        return
    pieces = shapely.STRtree(polygons(floor))
    has_exit = np.unique(shapely.STRtree(usable).query(pieces.geometries, "intersects")[0])
    for index in np.flatnonzero(reported).tolist():
        core = cores[index]
        narrow = np.isin(pieces.query(core.point_on_surface(), "intersects"), has_exit).any()
        remedy = (
            f"every gap on the way to an exit is narrower than a body ({body:g} m). Widen one"
            if narrow
            else "walls close it off from every exit. Open a door or add an exit"
        )
        yield _problem(
            f"The room at {at(core)}, of about {rooms[index].area:,.1f} m², has no way out: {remedy}, "
            "or draw the start areas so that nobody starts there.",
            core,
        )
