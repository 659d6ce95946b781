"""Checks for lesson 15: how long to empty a hall."""

from typing import Any

import numpy as np

from sfm_teach.data.plans import Plan
from sfm_teach.exercises import Hint, call, compare, exercise


@exercise("15.1")
def _by_hand(seconds: Any) -> str:
    mistakes = {
        "That is with one door. The hall has two.": 120 / (1.9 * 0.8),
        "A door of 0.8 m does not let through 1.9 people a second: that is for each metre.": 120 / (1.9 * 2),
        "That is the flow, in people per second. How long do 120 people take at that rate?": 1.9 * 1.6,
        "More flow means less time. Divide the people by the flow.": 120 * 1.9 * 1.6,
    }
    otherwise = "Multiply 1.9 by the width of both doors together. That many people leave each second."
    compare(seconds, 120 / (1.9 * 1.6), mistakes, otherwise, tolerance=0.04)
    return "About 39 s. It assumes that both doors are busy to the end. Watch whether they are."


@exercise("15.2")
def _slowest_door(door_by_door: Any) -> str:
    cases = [([96, 24], [0.8, 0.8]), ([50, 30, 80], [1.0, 0.5, 2.0]), ([10, 0], [1.2, 0.9])]
    arrays = [(np.array(people), np.array(width)) for people, width in cases]
    each = [people / (1.9 * width) for people, width in arrays]
    mistakes = {
        "The doors work at the same time, so their times do not add up.": [times.sum() for times in each],
        "The hall is not empty until the last queue is gone. Take the longest time, not the mean.": [
            times.mean() for times in each
        ],
        "That is when the first door has no queue left. The hall is empty when the last one does.": [
            times.min() for times in each
        ],
        "That shares the people out ideally. Work out each door's own time first.": [
            people.sum() / (1.9 * width.sum()) for people, width in arrays
        ],
        "The door with the most people need not be the slowest: it may be wide.": [
            times[people.argmax()] for times, (people, _) in zip(each, arrays, strict=True)
        ],
    }
    got = [call(door_by_door, *case) for case in arrays]
    compare(got, [times.max() for times in each], mistakes, "Each door needs people / (1.9 · width) seconds.")
    return "Widening any other door than the slowest gains nothing, unless people move over to it."


@exercise("15.3")
def _door_flow(specific_flow: Any) -> str:
    cases = [([3.0, 3.5, 4.5, 5.0], 0.8), ([10.0, 10.4, 10.6, 11.1, 12.5], 1.5)]
    count, last, span, width = np.transpose([(len(t), t[-1], t[-1] - t[0], w) for t, w in cases])
    mistakes = {
        "Between the first and the last of N people there are N − 1 gaps.": count / span / width,
        "Start the clock at the first exit: until then the door was idle.": count / last / width,
        "Start the clock at the first exit, not at the alarm.": (count - 1) / last / width,
        "That is the flow through the whole door. Divide by its width.": (count - 1) / span,
    }
    got = [call(specific_flow, np.array(times), width) for times, width in cases]
    compare(
        got, (count - 1) / span / width, mistakes, "Divide the gaps by the time they take, and by the width."
    )
    return "With a stopwatch and a tape measure, the same function measures a real door."


@exercise("15.4")
def _planning_figure(safe_time: Any) -> str:
    cases = [np.array([41.0, 44.5, 43.0, 47.5]), np.array([100.0, 90.0, 96.0, 99.0, 120.0, 93.0])]
    mean, spread, runs = np.transpose([(times.mean(), times.std(ddof=1), len(times)) for times in cases])
    mistakes = {
        "NumPy divides by N unless told otherwise. For a sample, give ddof=1.": (
            mean + 2 * spread * np.sqrt(1 - 1 / runs)
        ),
        "That uses the error of the mean. It shrinks with more runs, but one evacuation varies as before.": (
            mean + 2 * spread / np.sqrt(runs)
        ),
        "About half of all evacuations take longer than the mean. Add two standard deviations.": mean,
        "That is one standard deviation above the mean. Take two.": mean + spread,
        "The slowest run so far grows with the number of runs. Use the mean and the spread.": [
            times.max() for times in cases
        ],
    }
    got = [call(safe_time, times) for times in cases]
    compare(got, mean + 2 * spread, mistakes, "Add twice times.std(ddof=1) to times.mean().")
    return "That covers chance. It does not cover what the model leaves out, which is usually more."


@exercise("15.5")
def _own_room(room: Any) -> str:
    if not isinstance(room, Plan):
        raise Hint("Give a plan: sfm.Plan(floor, exits=[...]).")
    if problems := room.problems():
        raise Hint(problems[0])
    if not 40 <= room.floor.area <= 44:
        raise Hint(
            f"The floor has {room.floor.area:.4g} m². The room should have 40, and its doorway 1 more."
        )
    if len(room.exits) != 1:
        raise Hint(f"The plan has {len(room.exits)} exits. This room has one.")
    if room.exits[0].distance(room.floor.buffer(-0.6)) < 0.7:  # only the room is wider than 1.2 m
        raise Hint("People would vanish before the door. Put the exit in the outer half of a doorway.")
    return "People must squeeze through the doorway before they count as out. Now draw a room that you know."
