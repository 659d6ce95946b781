"""Draw a building's plan with the mouse. A change restarts the run, as soon as the plan can be simulated."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import shapely

from sfm_teach import models, scenes
from sfm_teach.data.plans import Plan
from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.simulation import Simulation

Place = Sequence[float]

_WALL = 0.2  # m thick
_STAND_IN = Plan([(0, 0), (6, 0), (6, 6), (0, 6)], exits=[[(0, 0), (1, 0), (1, 1), (0, 1)]])


class Unfinished(Scene):
    """An empty floor in place of a building that cannot be simulated yet. `problem` says why."""

    def __init__(self, like: Scene, plan: Plan, problem: str) -> None:
        super().__init__(Crowd([]), walls=plan.floor)
        self.recipe, self.arguments = like.recipe, like.arguments | {"plan": plan, "closed": ()}
        self.problem = problem


def plan_of(simulation: Simulation) -> Plan | None:
    plan = simulation.scene.arguments.get("plan")
    return plan if isinstance(plan, Plan) and "closed" in simulation.scene.arguments else None


def simulation_of(plan: Plan) -> Simulation:
    """What a viewer shows when it is given a bare plan."""
    simulation = Simulation(scenes.building(_STAND_IN), models.time_gap())
    people = sum(count or 0 for count in plan.head_counts)
    simulation.scene.arguments["people"] = people or simulation.settings["people"]
    put_in_place(simulation, plan)
    return simulation


def put_in_place(simulation: Simulation, plan: Plan) -> None:
    """A drawing is never refused, since it has to pass through states in which nobody could get out."""
    try:
        simulation.set(plan=plan, closed=())
    except ValueError as refusal:
        problem = str(refusal).partition("\n")[0] if plan.exits else "Draw an exit: choose that under Mouse."
        simulation.scene = Unfinished(simulation.scene, plan, problem)
        simulation.reset()


def toggle_exit(simulation: Simulation, exit: int) -> None:
    closed = set(np.ravel(simulation.scene.arguments["closed"]).astype(int).tolist())
    simulation.set(closed=sorted(closed ^ {exit}))


def describe(plan: Plan) -> dict[str, Any]:
    """For the canvas."""

    def corners(areas: list[shapely.Polygon]) -> list[Any]:
        return [shapely.get_coordinates(area.exterior).round(4).tolist() for area in areas]

    picture, rings = plan.background, shapely.get_rings(shapely.get_parts(plan.floor))
    return {
        "rings": [shapely.get_coordinates(ring).round(4).tolist() for ring in rings],
        "exits": corners(plan.exits),
        "starts": corners(plan.starts if plan.starts_given else []),
        "picture": picture and {"url": picture.url, "box": picture.extent},
    }


# The tools. Each gives the plan after one gesture.


def wall(plan: Plan, start: Place, end: Place) -> Plan:
    line = shapely.LineString([start, end])
    return plan.replace(obstacles=_tidy(line.buffer(_WALL / 2, cap_style="square")))


def pillar(plan: Plan, centre: Place, radius: float) -> Plan:
    return plan.replace(obstacles=_tidy(shapely.Point(centre).buffer(radius, quad_segs=4)))


def block(plan: Plan, corner: Place, opposite: Place) -> Plan:
    return plan.replace(obstacles=_rectangle(corner, opposite))


def floor(plan: Plan, corner: Place, opposite: Place) -> Plan:
    """More floor: a door through a wall, or another room."""
    return plan.replace(floor=plan.floor.union(_rectangle(corner, opposite)).simplify(0))


def exit(plan: Plan, corner: Place, opposite: Place) -> Plan:
    return plan.replace(exits=[*plan.exits, _rectangle(corner, opposite)])


def start(plan: Plan, corner: Place, opposite: Place) -> Plan:
    return plan.replace(starts=[*(plan.starts if plan.starts_given else []), _rectangle(corner, opposite)])


def erase(plan: Plan, at: Place, within: float) -> Plan:
    """Remove the exit at a point; or else the wall or pillar, if it stands free; or else the start area."""
    point, pieces = shapely.Point(at), shapely.get_parts(plan.floor)
    holes = [shapely.Polygon(ring) for piece in pieces for ring in piece.interiors]
    starts = plan.starts if plan.starts_given else []
    for kind, areas in [("exits", plan.exits), ("holes", holes), ("starts", starts)]:
        if areas and (distance := shapely.distance(areas, point)).min() <= within:
            gone = areas.pop(int(distance.argmin()))
            return (
                plan.replace(floor=plan.floor.union(gone))
                if kind == "holes"
                else plan.replace(**{kind: areas})
            )
    raise ValueError(
        'Nothing here stands free. To remove part of a wall, choose "adds floor" and drag over it.'
    )


TOOLS: dict[str, Callable[..., Plan]] = {
    tool.__name__: tool for tool in (wall, pillar, block, floor, exit, start, erase)
}


def _rectangle(corner: Place, opposite: Place) -> shapely.Polygon:
    box = shapely.box(*np.minimum(corner, opposite), *np.maximum(corner, opposite))
    if not box.area:
        raise ValueError("That is a line. Drag from one corner of a rectangle to the opposite one.")
    return box


def _tidy(shape: shapely.Geometry) -> shapely.Geometry:
    """To the millimetre, so that the plan's code can be read."""
    return shapely.transform(shape, lambda corners: corners.round(3))
