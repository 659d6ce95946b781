"""Checks for lesson 09: doors."""

from itertools import groupby
from typing import Any

import numpy as np

from sfm_teach.exercises import call, choice, compare, exercise


@exercise("9.1")
def quickest_speed(answer: Any) -> str:
    replies = {
        "a": "A slow walk never blocks the door, but it leaves it empty between one person and the next.",
        "b": "A quick walk keeps the door busy without jamming it. Now find out what jams it.",
        "c": "Running gets you to the door sooner. Think of what 250 runners do when they all arrive.",
        "d": "A door has no fixed capacity: how many pass depends on how hard those behind are pushing.",
    }
    return choice(answer, "b", replies)


@exercise("9.2")
def rubbing(friction: Any) -> str:
    cases = [
        (0.02, 0.5, 2.4e5),
        (0.05, -0.1, 1.0e5),
        (-0.1, 1.0, 2.4e5),
        (-0.02, -0.7, 3.0e5),
        (0.0, 2.0, 2.4e5),
        (0.01, 0.0, 2.4e5),
        (0.004, 1.8, 4.0e5),
        (0.03, 0.4, 0.0),
    ]
    overlap, sliding, kappa = np.transpose(cases)
    squeeze = np.maximum(overlap, 0)
    right = kappa * squeeze * sliding
    mistakes = {
        "People who do not touch do not rub. A negative overlap is a gap: use max(overlap, 0).": (
            kappa * overlap * sliding
        ),
        "Your friction speeds the sliding up. Someone who slides past you drags you along with them.": -right,
        "That is an acceleration. Leave out the mass: the answer is in newtons.": right / 80,
        "That uses the stiffness k. Friction has its own constant, `kappa`.": 1.2e5 * squeeze * sliding,
        "Use the argument `kappa`, so that the friction can be changed.": 2.4e5 * squeeze * sliding,
        "Friction has a direction. Keep the sign of the sliding velocity.": abs(right),
    }
    got = [call(friction, *case) for case in cases]
    compare(got, right, mistakes, "Multiply κ, the overlap if there is one, and the sliding velocity.")
    return "Two centimetres of overlap at 0.5 m/s give 2400 N, three times a runner's driving force."


@exercise("9.3")
def clogging(time_clogged: Any) -> str:
    cases = [
        ([4.0, 4.5, 7.5, 8.0, 14.0], 2.0),
        ([1.0, 2.5, 3.0, 3.25, 6.0], 1.0),
        ([3.0, 3.5, 4.0], 2.0),
        ([0.7, 1.0, 1.6, 1.8, 2.2, 3.4, 3.5], 0.35),
        ([2.0, 5.0, 12.0], 4.0),
    ]
    got = [call(time_clogged, np.array(exits), longest) for exits, longest in cases]
    waits = [(np.diff(exits), longest) for exits, longest in cases]
    right = np.array([wait[wait > limit].sum() / wait.sum() for wait, limit in waits])
    mistakes = {
        "That is the share of the waits that are long. Add up their lengths to get a share of the time.": [
            np.mean(wait > limit) for wait, limit in waits
        ],
        "That is in seconds. Divide by the time from the first exit to the last.": [
            wait[wait > limit].sum() for wait, limit in waits
        ],
        "Start the clock at the first exit: until then nobody had reached the door.": [
            wait[wait > limit].sum() / exits[-1]
            for (wait, limit), (exits, _) in zip(waits, cases, strict=True)
        ],
        "That is the share of the time in which the door flows. Keep the long waits.": 1 - right,
        "Give a fraction from 0 to 1, not a percentage.": 100 * right,
    }
    compare(
        got,
        right,
        mistakes,
        "np.diff(exits) gives the waits. Sum the long ones, and divide by the sum of all.",
    )
    return "Now run the next cell: it is the long waits that make faster slower."


@exercise("9.4")
def taking_turns(mean_turn: Any) -> str:
    cases = [[1, 1, 1, -1, -1, 1], [1, -1, 1, -1], [-1, -1, -1, -1, 1, 1, -1, 1, 1, 1]]
    got = [call(mean_turn, np.array(signs)) for signs in cases]
    lengths = [[len(list(turn)) for _, turn in groupby(signs)] for signs in cases]
    mistakes = {
        "You divide by the changes of direction. There is one more turn than there are changes.": [
            sum(turns) / (len(turns) - 1) for turns in lengths
        ],
        "That is the number of turns. Divide the number of people by it.": [len(turns) for turns in lengths],
        "That is the longest turn, not the mean.": [max(turns) for turns in lengths],
        "A change from +1 to −1 is a difference of 2. Count the differences that are not zero.": [
            sum(turns) / (2 * len(turns) - 1) for turns in lengths
        ],
    }
    right = [np.mean(turns) for turns in lengths]
    compare(got, right, mistakes, "A new turn starts wherever a sign differs from the one before it.")
    for signs in ([-1, -1, -1, -1, -1], [1]):
        compare(call(mean_turn, np.array(signs)), len(signs), {}, "If all go the same way, that is one turn.")
    return "Try it on a stored run's signs, and then on the same signs shuffled: chance gives about 2."
