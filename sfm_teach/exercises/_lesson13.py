"""Checks for lesson 13: a force, its closed form, and a floor plan."""

import math
from typing import Any

import numpy as np
import shapely

from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.model import Model
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.simulation import Simulation
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, unit
from sfm_teach.exercises import Hint, call, choice, close, compare, exercise, number
from sfm_teach.forces import Driving


@exercise("13.1")
def _which_lanes(prediction: Any) -> str:
    replies = {
        "a": "Think of a lane with oncoming people on its right. They keep meeting. Does it stay?",
        "b": "Each meeting moves you to the right, and none moves you back. See it happen below.",
        "c": "Random sidesteps would mix them. But these all go the same way.",
    }
    return choice(prediction, "b", replies)


@exercise("13.2")
def _friendship(friendship: Any) -> str:
    position = np.array([(1.0, 1.0), (2.5, 1.5), (0.5, 3.0), (9.0, 2.0)])
    plain = position[[1, 0, 3, 2]] - position
    short = plain + [(0, 0), (0, 0), (-10, 0), (10, 0)]
    for pull, period, way in [(0.5, None, plain), (2.0, None, plain), (0.7, (10, None), short)]:
        state = Simulation(Scene(Crowd(position), period=period), Model([])).state()
        mistakes = {
            "Your friends repel each other. The vector runs from me to my friend.": -pull * way,
            "Friends at opposite ends of the corridor are pulled the long way round. "
            "Use state.scene.space.displacement.": pull * plain,
            "A spring pulls harder the longer it is. Do not divide by the distance.": pull * unit(way),
            "Multiply by `pull`.": way,
            "It works for the default value only. Use the argument `pull`.": 0.5 * way,
        }
        otherwise = "Each row should be pull · (my friend's position − mine)."
        compare(call(friendship, state, pull), pull * way, mistakes, otherwise)
    couple = Simulation(Scene(Crowd([(0, 0), (3, 4)])), Model([])).state()
    compare(
        call(friendship, couple, 1.0), [(3, 4), (-3, -4)], {}, "It should work for any even number of people."
    )
    return "Friends are pulled together, also where the ends are joined."


@exercise("13.3")
def _lead(lead: Any) -> str:
    for fast, slow, pull, tau in [(1.6, 1.0, 0.5, 0.4), (1.3, 1.1, 1.5, 0.8)]:
        simulated = _simulated_lead(fast, slow, pull, tau)
        mistakes = {
            "That is twice too far. The spring acts on both: it slows one and hurries the other.": (
                2 * simulated
            ),
            "The fast friend leads, so the distance is positive.": -simulated,
            "Check where τ goes. A longer τ is a weaker drive, so the spring wins more easily.": (
                simulated * tau**2
            ),
            "τ is missing. The driving force is (desired speed − v) / τ.": simulated * tau,
        }
        otherwise = (
            f"For {fast} and {slow} m/s, pull = {pull} and τ = {tau} s, they settle {simulated:.3f} m apart."
        )
        compare(number(call(lead, fast, slow, pull, tau)), simulated, mistakes, otherwise)
    return "The simulation agrees with your formula."


def _simulated_lead(fast: float, slow: float, pull: float, tau: float) -> float:
    def spring(state: State) -> Vectors:
        return pull * (state.crowd.position[::-1] - state.crowd.position)

    scene = Scene(Crowd([(0, 0), (0, 0)], desired_speed=[fast, slow]))
    simulation = Simulation(scene, Model([Driving(tau), spring], dt=0.1))
    for _ in range(400):
        simulation.step()
    return float(simulation.crowd.position[0, 0] - simulation.crowd.position[1, 0])


@exercise("13.4")
def _hall(hall: Any) -> str:
    for length, width, radius in [(10.0, 6.0, 1.0), (20.0, 8.0, 0.6)]:
        floor = call(hall, length, width, radius)
        if not isinstance(floor, shapely.Polygon):
            raise Hint(f"Return one Shapely polygon, not a {type(floor).__name__}: a box, less the pillar.")
        if close(floor.bounds[2] - floor.bounds[0], 2 * radius, 0.05):
            raise Hint("That is the pillar alone. The floor is where people can stand: use difference.")
        if not close(floor.bounds, (0, 0, length, width)):
            raise Hint("The outline is off. shapely.box takes x0, y0, x1, y1, in that order.")
        if len(floor.interiors) != 1:
            raise Hint(
                "The floor needs one hole. Cut the pillar out of the middle of the box with difference."
            )
        pillar = shapely.Polygon(floor.interiors[0])
        if not close(pillar.centroid.coords[0], (length / 2, width / 2), 1e-3):
            raise Hint("The pillar is not at the centre, (length / 2, width / 2).")
        if not close(pillar.area, math.pi * radius**2, 0.11):
            raise Hint("The pillar has the wrong size or shape. Point(x, y).buffer takes the radius.")
    return "A floor with a hole in it. Pass it as walls= to a Scene, and to sfm.scenes.scatter."
