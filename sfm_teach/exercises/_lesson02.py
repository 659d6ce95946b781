"""Checks for lesson 2: stability and the order of convergence."""

import math
from typing import Any

import numpy as np

from sfm_teach.exercises import Hint, array, call, choice, close, compare, exercise


@exercise("2.1")
def _long_step(prediction: Any) -> str:
    replies = {
        "a": "The first step keeps the starting force on for 1.2 s. What is the velocity after it?",
        "b": "It does overshoot. Is it then nearer to v₀ than it was at the start, or further from it?",
        "c": "Each step goes past v₀, and ends further from it than it began. Watch it happen below.",
    }
    return choice(prediction, "c", replies)


@exercise("2.2")
def _longest_step(longest_step: Any) -> str:
    for tau, k, m in [(0.5, 1.2e5, 80.0), (0.01, 2e4, 60.0), (0.3, 5e3, 95.0), (0.2, 100.0, 70.0)]:
        driving, contact = 2 * tau, 2 / math.sqrt(2 * k / m)
        mistakes = {
            "You took the more generous limit. Both must hold, so the smaller one counts.": max(
                driving, contact
            ),
            "Both people move, so ω² is 2k/m, not k/m.": min(driving, contact * math.sqrt(2)),
            "A step between τ and 2τ zigzags, but it is stable. The limit is 2τ.": min(tau, contact),
            "The limit for a contact is 2/ω, not 1/ω.": min(driving, contact / 2),
            "ω is the square root of 2k/m.": min(driving, m / k),
        }
        otherwise = "Work out 2τ and 2/ω, with ω = √(2k/m), and return the smaller."
        compare(call(longest_step, tau, k, m), min(driving, contact), mistakes, otherwise, tolerance=0.01)
    return "The stiffest force sets the step."


@exercise("2.3")
def _order(order: Any) -> str:
    for power, size, steps in [
        (2.0, 3.0, 0.4 / 2 ** np.arange(5)),
        (0.5, 0.2, np.array([0.3, 0.1, 0.02, 0.001])),
    ]:
        errors = size * steps**power
        got = call(order, steps, errors)
        if np.shape(got) == (2,):
            raise Hint("That is the slope and the intercept. The order is the slope alone: take [0].")
        mistakes = {
            "You fitted the errors themselves. A power is a straight line only in logarithms.": (
                np.polyfit(steps, errors, 1)[0]
            ),
            "Take the logarithm of the steps too.": np.polyfit(steps, np.log(errors), 1)[0],
            "Your axes are swapped: the steps are x, and the errors are y.": 1 / power,
            "That is the intercept. The slope comes first.": math.log(size),
        }
        compare(got, power, mistakes, "Fit a line to log(errors) against log(steps), and return its slope.")
    return "The order is the slope on a log–log plot."


@exercise("2.4")
def _midpoint(midpoint_step: Any) -> str:
    def spring(x: float, v: float) -> float:
        return -2 * x - 2 * v  # from x = 1 and v = −1, the exact motion is exp(−t)·cos(t)

    def falling(x: float, v: float) -> float:
        return -3.0

    def error(steps: int) -> float:
        x, v = 1.0, -1.0
        for _ in range(steps):
            x, v = array(call(midpoint_step, x, v, spring, 1 / steps), (2,)).tolist()
        return math.hypot(x - math.cos(1) / math.e, v + (math.cos(1) + math.sin(1)) / math.e)

    coarse, fine = error(50), error(100)
    if fine > 0.05:
        raise Hint(
            "Your motion stays wrong however short the step. Take the whole step from the old x and v.",
            expected="an x near 0.2 and a v near −0.5",
        )
    order = math.log2(coarse / fine)
    if order > 1.8:
        compare(
            call(midpoint_step, 5.0, 1.0, falling, 2.0), (1, -5), {}, "Use the function that you are given."
        )
        return f"I measure an order of {order:.1f}: half the step leaves a quarter of the error."
    x, v = array(call(midpoint_step, 1.0, 2.0, spring, 0.1), (2,))  # half-way, x = 1.1 and v = 1.7
    if close(v, 2 + 0.1 * spring(1, 2)):
        hint = "The new velocity uses the acceleration at the start. Use the one half-way."
    elif not close(v, 2 + 0.1 * spring(1.1, 1.7)):
        hint = "Work out both the position and the velocity after dt / 2, and give both to `acceleration`."
    else:
        hint = "The velocity is right. Move x with the half-way velocity, not the old or the new one."
    raise Hint(f"I measure an order of {order:.1f}, and it should be 2. {hint}")
