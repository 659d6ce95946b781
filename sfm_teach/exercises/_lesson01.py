"""Checks for lesson 1: the forces, and a whole model."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sfm_teach.exercises import Hint, array, call, choice, close, compare, exercise

_CROWDS = [
    np.array([(0.0, 0.4), (0.5, 0.7), (-0.3, 1.2)]),
    np.array([(2.0, 0.3), (2.6, 0.9), (1.7, 1.0), (3.1, 0.2), (2.2, 1.9)]),
    np.array([(-4.0, 0.15), (-1.5, 0.6)]),
]


def _wall(position: NDArray, strength: float = 10, falloff: float = 0.2) -> NDArray:
    return np.outer(strength / falloff * np.exp(-position[:, 1] / falloff), (0, 1))


def _pushes(position: NDArray, strength: float = 2.1, falloff: float = 0.3, power: int = 1) -> NDArray:
    """Shape (N, N, 2): on the person in each row from the person in each column."""
    offset = position[:, None] - position
    distance = np.linalg.norm(offset, axis=2, keepdims=True)
    return strength / falloff * np.exp(-distance / falloff) * offset / np.maximum(distance, 1e-9) ** power


@exercise("1.1")
def _who_feels_more(prediction: Any) -> str:
    replies = {
        "a": "That holds for bodies that touch. But this push is a reaction to what one sees. Who sees whom?",
        "b": "You react to what you see. Find out below how much less the stranger feels.",
        "c": "The stranger would have to know that you are there. Which way are you both looking?",
    }
    return choice(prediction, "b", replies)


@exercise("1.2")
def _wall_force(wall: Any) -> str:
    for position, strength, falloff in zip(_CROWDS, (10.0, 4.0, 25.0), (0.2, 0.5, 0.12), strict=True):
        got, right = call(wall, position, strength, falloff), _wall(position, strength, falloff)
        if np.shape(got) == (len(position),):
            raise Hint("That is one number per person. A force is a vector: give (0, push) for each of them.")
        mistakes = {
            "Your force points towards the wall. It is minus the gradient.": -right,
            "That is the potential, not its slope. Differentiating brings down a factor 1/R.": right
            * falloff,
            "Your force points along the wall. It should be in the second column, y.": right[:, ::-1],
            "The wall pushes only at right angles to itself: the x part is 0.": right[:, [1, 1]],
            "Your push grows with distance. The exponent is −d/R.": _wall(-position, strength, falloff),
            "It works for the default values only. Use the arguments U0 and R.": _wall(position),
            "It works for the default strength only. Use the argument U0.": _wall(position, 10, falloff),
            "It works for the default range only. Use the argument R.": _wall(position, strength),
        }
        compare(got, right, mistakes, "That is not the wall's push. Work out one row by hand, and compare.")
    return "It points away from the wall, and fades over the range R."


@exercise("1.3")
def _people_force(people: Any) -> str:
    for position, strength, falloff in zip(_CROWDS, (2.1, 5.0, 1.5), (0.3, 0.6, 0.9), strict=True):
        with np.errstate(all="ignore"):
            got = call(people, position, strength, falloff)
        if np.asarray(got).dtype.kind == "f" and np.isnan(got).any():
            raise Hint("There is a NaN in it. Nobody pushes themselves: that distance is 0, so skip it.")
        pushes = _pushes(position, strength, falloff)
        right, last = pushes.sum(axis=1), np.vstack([pushes[:-1, -1], pushes[-1, -2]])
        mistakes = {
            "Your people attract each other. The vector n runs from the other person to you.": -right,
            "That is the potential, not its slope. Differentiating brings down a factor 1/σ.": right
            * falloff,
            "Divide the offset by its length: n is a unit vector.": _pushes(
                position, strength, falloff, 0
            ).sum(1),
            "Only the last neighbour counts. Add the pushes up with +=.": last,
            "Every push is counted twice. Visit each (me, other) once, and change only the row `me`.": 2
            * right,
            "It works for the default values only. Use the arguments V0 and sigma.": _pushes(position).sum(1),
            "It works for the default strength only. Use the argument V0.": right * 2.1 / strength,
            "It works for the default range only. Use the argument sigma.": _pushes(position, strength).sum(
                1
            ),
        }
        compare(got, right, mistakes, "That is not the sum of the pushes. Try two people by hand first.")
    return "Everyone is pushed away from everyone else."


@exercise("1.4")
def _whole_step(step: Any) -> str:
    for position, dt, tau in zip(_CROWDS, (0.1, 0.03, 0.2), (0.5, 0.8, 0.3), strict=True):
        velocity, desired = np.sin(3 * position), np.cos(position[::-1])
        result = call(step, position, velocity, desired, dt, tau)
        if not isinstance(result, tuple | list | np.ndarray) or len(result) != 2:
            raise Hint("Return two arrays: the new position, then the new velocity.")
        moved, new_velocity = (array(part, position.shape) for part in result)
        driving, wall, people = (desired - velocity) / tau, _wall(position), _pushes(position).sum(axis=1)
        right = velocity + dt * (driving + wall + people)
        if close(moved, right):
            raise Hint("The two are the wrong way round. Return the position first.")
        mistakes = {
            "The wall is missing from the sum.": right - dt * wall,
            "The other people are missing from the sum.": right - dt * people,
            "The driving force is missing from the sum.": right - dt * driving,
            "The driving force is (desired − velocity) / tau. Yours never stops.": right
            + dt * velocity / tau,
            "Divide the driving force by tau.": right + dt * driving * (tau - 1),
            "It works for the default relaxation time only. Use the argument tau.": (
                right + dt * driving * (tau / 0.5 - 1)
            ),
            "The velocity changes by acceleration times dt.": velocity + driving + wall + people,
            "Add the change to the old velocity.": right - velocity,
        }
        compare(
            new_velocity,
            right,
            mistakes,
            "The new velocity is not right. Do your 1.2 and 1.3 pass, with their defaults?",
        )
        mistakes = {
            "You moved with the old velocity. Use the new one: lesson 2 shows why.": position + dt * velocity,
            "The position changes by velocity times dt.": position + right,
        }
        compare(
            moved,
            position + dt * right,
            mistakes,
            "The velocity is right. Now add velocity · dt to the position.",
        )
    return "That is a complete Social Force Model. Now compare it with the engine."
