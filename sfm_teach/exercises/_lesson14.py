"""Checks for lesson 14: forces that cancel, the time gap, a fit by hand, and the contest."""

from typing import Any

import numpy as np

from sfm_teach.engine.model import Model
from sfm_teach.exercises import Hint, call, choice, compare, exercise, number
from sfm_teach.experiments._scorecard import scorecard
from sfm_teach.forces import Sidestep

HEATS = ["single file 1.15", "one way 1.14", "two ways 1.58"]
_PASS = 0.15  # the largest error that qualifies


@exercise("14.1")
def _stronger_push(prediction: Any) -> str:
    replies = {
        "a": "The person ahead pushes you back twice as hard. What does the person behind you do?",
        "b": "A little slower would need some push to be left over. Add up all the pushes on the ring.",
        "c": "Every push backwards is someone else's push forwards, so on average nothing changes.",
    }
    return choice(prediction, "c", replies)


@exercise("14.2")
def _ring_speed(ring_speed: Any) -> str:
    for wish, tau, push, rear in [(1.4, 0.5, 2.0, 0.2), (1.2, 0.4, 1.5, 0.7), (1.3, 0.6, 3.0, 1.0)]:
        left_over = (1 - rear) * push
        mistakes = {
            "You left out the person behind, who pushes you forwards.": wish - tau * push,
            "The two pushes point opposite ways. Subtract them.": wish - tau * (1 + rear) * push,
            "The stronger push comes from ahead, so it slows you down.": wish + tau * left_over,
            "Check where τ goes: (v₀ − v) / τ must balance what is left of the pushes.": wish
            - left_over / tau,
        }
        otherwise = "Set the driving force (v₀ − v) / τ equal to the push from ahead less that from behind."
        got = number(call(ring_speed, wish, tau, push, rear))
        compare(got, wish - tau * left_over, mistakes, otherwise)
    return "Only the part of the push that is not returned slows the ring down."


@exercise("14.3")
def _diagram(diagram: Any) -> str:
    for wish, gap, standstill, densities in [
        (1.4, 0.7, 0.45, [0.2, 0.8, 1.25, 2.0, 4.0]),
        (0.9, 1.2, 0.3, [0.5, 1.0, 2.5, 5.0]),
    ]:
        density = np.array(densities)
        distance = 1 / density
        line = (distance - standstill) / gap
        mistakes = {
            "Someone who is too close now walks backwards. The least speed is 0.": np.minimum(line, wish),
            "With a free way ahead, nobody goes faster than they wish.": np.maximum(line, 0),
            "That is the straight line. Now keep it between 0 and the desired speed.": line,
            "Only the distance beyond `standstill` is free to walk in.": np.clip(distance / gap, 0, wish),
            "A longer time gap means a lower speed. Divide by it.": np.clip(line * gap**2, 0, wish),
            "The distance to the leader is 1 / density.": np.clip((density - standstill) / gap, 0, wish),
        }
        got = call(diagram, density, wish, gap, standstill)
        compare(got, np.clip(line, 0, wish), mistakes, "Take (d − d₀) / T_gap, and limit it with np.clip.")
    return "That is the whole of the time gap's rule."


@exercise("14.4")
def _two_points(two_points: Any) -> str:
    for gap, standstill, speeds in [(0.8, 0.4, np.array([1.0, 0.25])), (1.25, 0.3, np.array([0.2, 0.9]))]:
        densities = 1 / (standstill + gap * speeds)
        slope = np.diff(densities).item() / np.diff(speeds).item()
        mistakes = {
            "Return the time gap first, and then the distance.": (standstill, gap),
            "The line is straight in the distance d = 1 / density, not in the density.": (
                slope,
                densities[0] - slope * speeds[0],
            ),
            "The time gap is the change of distance over the change of speed, not the reverse.": (
                1 / gap,
                1 / densities[0] - speeds[0] / gap,
            ),
        }
        got = call(two_points, densities[0], speeds[0], densities[1], speeds[1])
        compare(got, (gap, standstill), mistakes, "Both points must lie on the line d = d₀ + T_gap · v.")
    return "Two figures fix two parameters exactly, whether or not the model is any good."


@exercise("14.5")
def _contest(entry: Any) -> str:
    if not isinstance(entry, Model):
        raise Hint("Enter a model, such as sfm.models.time_gap().without('sidestep').adding(my_force).")
    if any(isinstance(force, Sidestep) for force in entry.forces.values()):
        raise Hint("The built-in sidestep may not take part. Leave it out with .without('sidestep').")
    if entry.dt < 0.02:
        raise Hint("The judges have no time for a step under 0.02 s. Use .replace(dt=0.02) or more.")
    card = scorecard(entry, HEATS, seeds=1, n_jobs=1, progress=False)
    for figure, fault in card.fault[card.fault != ""].items():
        raise Hint(f"Disqualified in {figure!r}: {fault}. Watch it in sfm.experiments.scorecard_scene.")
    worst = card.error.abs().idxmax()
    if abs(error := card.error[worst]) > _PASS:
        how = "fast" if error > 0 else "slow"
        raise Hint(f"In {worst!r} your people are {abs(error):.0%} too {how}. {_PASS:.0%} would qualify.")
    return f"You qualify, with a mean error of {card.error.abs().mean():.0%} in the heats."
