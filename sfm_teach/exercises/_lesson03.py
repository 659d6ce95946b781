"""Checks for lesson 03, on oscillations."""

from functools import partial
from typing import Any

import numpy as np

from sfm_teach.engine.vectors import Numbers
from sfm_teach.exercises import Hint, call, choice, close, compare, exercise, number, truth


@exercise("3.1")
def _prediction(answer: Any) -> str:
    return choice(
        answer,
        "b",
        {
            "a": "That would be so if the time step were to blame. But the walker arrives at "
            "full speed. Can a finite force stop them on the spot?",
            "b": "Braking begins only at the destination, and takes time. "
            "No step is short enough to change that.",
            "c": "A shorter step brings a run closer to the exact solution, and the driving force is finite, "
            "so the overshoot nears some value. Which?",
        },
    )


@exercise("3.2")
def _calm_falloff(calm_falloff: Any) -> str:
    walkers = [(1.34, 0.5), (0.8, 0.2), (2.0, 1.1)]
    got = [number(call(calm_falloff, v0, tau)) for v0, tau in walkers]
    v0, tau = np.array(walkers).T
    mistakes = {
        "That is for someone who stands. When both walk, the gap feels both pushes.": 4 * v0 * tau,
        "Two walkers make the spring stiffer, not softer, so they need a longer range.": 2 * v0 * tau,
        "That is 1/B. A range is in metres, like v₀·τ.": 1 / (8 * v0 * tau),
        "v₀/τ is an acceleration. A range is in metres, like v₀·τ.": 8 * v0 / tau,
    }
    compare(got, 8 * v0 * tau, mistakes, "Set the oscillation number for two walkers to 1, and solve for B.")
    return "For the usual walker that is 5.36 m: far beyond the distance at which real people react."


@exercise("3.3")
def _arrival(desired_velocity: Any) -> str:
    for v0, tau in [(1.34, 0.5), (0.9, 0.2), (2.0, 1.0)]:
        near, far = 0.5 * v0 * tau, 50 * v0 * tau
        wish, expected = number(call(desired_velocity, near, v0, tau)), -near / (4 * tau)
        if wish > 0:
            raise Hint(f"At x = {near:g} m your walker wants to go away from 0. Check the sign.")
        if not close(wish, expected, 0.01):
            fault = "overshoots" if wish < expected else "does not swing, but arrives later than they could"
            raise Hint(
                f"With τ = {tau:g} s your walker {fault}. A wish of −x/t_a is a spring with "
                "ω² = 1/(τ·t_a) and γ = 1/τ. Which t_a makes 4ω²/γ² equal to 1?"
            )
        for x in (-near, 7 * near, far, -far):
            unlimited = -x / (4 * tau)
            mistakes = {"Far away, your walker wants more than v₀. Limit it to ±v₀ with np.clip.": unlimited}
            got = call(desired_velocity, x, v0, tau)
            compare(got, np.clip(unlimited, -v0, v0), mistakes, "Near x = 0 it is right, but not here.", 0.01)
    return "Your walker slows down in time, and arrives without a swing."


@exercise("3.4")
def _diagnosis(is_numerical: Any) -> str:
    cases = [  # stiffness in 1/s², τ and dt in s, and whether the step is to blame
        (30.0, 0.5, 0.01, False),
        (0.0, 0.05, 0.1, True),
        (150.0, 1.0, 0.02, False),
        (2.0, 0.102, 0.2, True),
        (10.0, 1.0, 0.2, False),
        (0.0, 0.0101, 0.02, True),
    ]
    said = [call(is_numerical, partial(_spring, stiffness, tau), dt) for stiffness, tau, dt, _ in cases]
    if any(np.ndim(verdict) for verdict in said):
        raise Hint("Return one True or False. Compare the numbers of turns, not the arrays.")
    said, right = list(map(truth, said)), [case[-1] for case in cases]
    if said == right:
        return "You told all six apart. Do this to every wobble before you believe it."
    if said == [not verdict for verdict in right]:
        raise Hint("Exactly the wrong way round. What survives a shorter step belongs to the model.")
    if all(said):
        raise Hint(
            "You blame the step for all six, but each of them wobbles. Which still do with a shorter step?"
        )
    if not any(said):
        raise Hint(
            "You blame the model for all six. Run each again with a shorter step, and count the turns."
        )
    raise Hint(
        "Some are right. Neither the size of dt nor the number of turns decides it, but whether that number "
        "changes greatly with a shorter step. Allow for a turn or two more or less."
    )


def _spring(stiffness: float, tau: float, dt: float) -> Numbers:
    """Five seconds of a damped spring that starts with a kick."""
    if not dt >= 1e-5:
        raise ValueError("take a step of at least 0.00001 s")
    x, v = [0.0], 1.0
    for _ in range(round(5 / dt)):
        v -= dt * (v / tau + stiffness * x[-1])
        x.append(x[-1] + dt * v)
    return np.array(x)
