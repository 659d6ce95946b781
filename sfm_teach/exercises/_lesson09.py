"""Checks for lesson 09: doors."""

from itertools import groupby
from typing import Any

import numpy as np

from sfm_teach.exercises import call, choice, compare, exercise


@exercise("9.1")
def quickest_speed(answer: Any) -> str:
    replies = {
        "a": "Dawdling does keep the door clear, but then it stands idle between one person and the next.",
        "b": "A brisk walk keeps the door busy without jamming it. Now find out what jams it.",
        "c": "Running gets you to the door sooner. Think of what 250 runners do when they all arrive.",
        "d": "A door has no fixed capacity: how many pass depends on how hard those behind are pushing.",
    }
    return choice(answer, "b", replies)


@exercise("9.2")
def rubbing(friction: Any) -> str:
    cases = [(0.02, 0.5), (0.05, -0.1), (-0.1, 1.0), (0.0, 2.0), (0.01, 0.0)]
    overlap, sliding = np.transpose(cases)
    right = 2.4e5 * np.maximum(overlap, 0) * sliding
    mistakes = {
        "People who do not touch do not rub. A negative overlap is a gap: use max(overlap, 0).": (
            2.4e5 * overlap * sliding
        ),
        "Your friction speeds the sliding up. Someone who slides past you drags you along with them.": -right,
        "That is an acceleration. Leave out the mass: the answer is in newtons.": right / 80,
        "That uses the stiffness k. Friction has κ = 2.4e5 kg/(m·s).": right / 2,
        "Friction has a direction. Keep the sign of the sliding velocity.": abs(right),
    }
    got = [call(friction, *case) for case in cases]
    compare(got, right, mistakes, "Multiply κ, the overlap if there is one, and the sliding velocity.")
    return "Two centimetres of overlap at 0.5 m/s give 2400 N, three times the drive of a runner."


@exercise("9.3")
def clogging(time_clogged: Any) -> str:
    cases = [([4.0, 4.5, 7.5, 8.0, 14.0], 2.0), ([1.0, 2.5, 3.0, 3.25, 6.0], 1.0), ([3.0, 3.5, 4.0], 2.0)]
    got = [call(time_clogged, np.array(exits), longest) for exits, longest in cases]
    gaps = [(np.diff(exits), longest) for exits, longest in cases]
    right = np.array([gap[gap > limit].sum() / gap.sum() for gap, limit in gaps])
    mistakes = {
        "That is the share of the gaps that are long. Add up their lengths to get a share of the time.": [
            np.mean(gap > limit) for gap, limit in gaps
        ],
        "That is in seconds. Divide by the time from the first exit to the last.": [
            gap[gap > limit].sum() for gap, limit in gaps
        ],
        "Start the clock at the first exit: until then nobody had reached the door.": [
            gap[gap > limit].sum() / exits[-1] for (gap, limit), (exits, _) in zip(gaps, cases, strict=True)
        ],
        "That is the share of the time in which the door flows. Keep the long gaps.": 1 - right,
        "Give a fraction from 0 to 1, not a percentage.": 100 * right,
    }
    compare(
        got,
        right,
        mistakes,
        "np.diff(exits) gives the gaps. Sum the long ones, and divide by the sum of all.",
    )
    return "Try it on the stored exits: it is the long gaps that make faster slower."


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
    return "Shuffle a run's signs and call it again, and you have your own control."
