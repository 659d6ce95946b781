"""Checks for lesson 06, on the fundamental diagram."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from sfm_teach import UnstableError, models, theory
from sfm_teach.engine.vectors import Numbers
from sfm_teach.exercises import Hint, array, call, choice, compare, exercise, number
from sfm_teach.experiments._single_file import PEOPLE, error, ring_speeds

_GOAL = 0.15  # m/s


@exercise("6.1")
def _prediction(answer: Any) -> str:
    return choice(
        answer,
        "c",
        {
            "a": "That would hold if the speed stayed the same. How fast do people walk on a packed oval?",
            "b": "A door with a queue behind it is like that. But here the queue is the oval itself: "
            "how many pass you when nobody has room for a step?",
            "c": "No people, no flow; no room, no flow. The maximum in between is the capacity.",
        },
    )


@exercise("6.2")
def _forward_speed(forward_speed: Any) -> str:
    velocity = np.array([[(1.0, 0), (-1.5, 0), (0.2, 0.9)], [(-1.2, 0.1), (0.3, -0.8), (-0.4, 0)]])
    direction = np.array([[(1.0, 0), (1, 0), (1, 0)], [(-1, 0), (0.6, -0.8), (1, 0)]])
    got = [number(call(forward_speed, v, e)) for v, e in zip(velocity, direction, strict=True)]
    along, size = np.sum(velocity * direction, axis=2), np.linalg.norm(velocity, axis=2)
    mistakes = {
        "That is the mean of |v| again. A step back must count as negative.": size.mean(axis=1),
        "The absolute value throws away the very sign that we need.": np.abs(along).mean(axis=1),
        "A step back should count against the crowd, not as zero.": along.clip(min=0).mean(axis=1),
        "Not everyone wants to go along +x. Use each person's `direction`.": velocity[..., 0].mean(axis=1),
        "That is the sum over the crowd. Divide by the number of people.": along.sum(axis=1),
        "You average over x and y too. Add the two products first, with axis=1.": along.mean(axis=1) / 2,
        "The length of the mean velocity is never negative, and two streams would cancel in it.": (
            np.linalg.norm(velocity.mean(axis=1), axis=1)
        ),
    }
    compare(got, along.mean(axis=1), mistakes, "Take velocity · direction for each person, then the mean.")
    return "Now a step back counts as one. Run the next cell to see what that does to the diagram."


@exercise("6.3")
def _steady_speed(steady_speed: Any) -> str:
    cases = [
        (0.72, 21.0, 0.5, 0.3, 1.34, 0.5),
        (0.9, 2.1, 0.2, 0.4, 1.0, 0.8),
        (0.6, 8.0, 0.9, 0.25, 1.5, 0.3),
    ]
    got = [number(call(steady_speed, *case)) for case in cases]
    d, strength, c, sigma, v0, tau = np.array(cases).T
    push = strength / sigma * np.exp(-d / sigma)
    right = v0 - tau * (1 - c) * push
    mistakes = {
        "You have left out the person behind, who pushes forwards with the weight c.": v0 - tau * push,
        "The person behind pushes you forwards. The two pushes have opposite signs.": (
            v0 - tau * (1 + c) * push
        ),
        "It is the person ahead who counts fully, and they push you back.": v0 + tau * (1 - c) * push,
        "c is the weight of the push from behind. What is left of the two is 1 − c.": v0 - tau * c * push,
        "V⁰ is the height of the potential. The push is its slope, with V⁰/σ.": v0 - sigma * (v0 - right),
        "The driving force is (v₀ − v)/τ, so the push is multiplied by τ.": v0 - (1 - c) * push / tau,
        "You cannot take an acceleration from a speed. Where is τ?": v0 - (1 - c) * push,
        "Nothing in these forces stops at zero. Let the speed be negative.": right.clip(min=0),
        "Keep the sign: it is the whole point.": np.abs(right),
    }
    compare(got, right, mistakes, "Set (v₀ − v)/τ − push + c·push to zero, and solve for v.")
    return f"For 24 on the ring, with V⁰ = 21, that is {right[0]:.2f} m/s: backwards, with no bumps."


@exercise("6.4")
def _values(values: Any) -> str:
    if not isinstance(values, Mapping):
        raise Hint('Give a dict of parameters, such as {"strength": 10, "reaction_time": 2}.')
    settings = {name: number(value) for name, value in values.items()}
    try:
        if models.capelle_2018(**settings).dt < 0.02:
            raise Hint(
                "So short a step would keep you waiting, and the step is not the cause. Leave dt alone."
            )
        size, signed = _speeds(tuple(sorted(settings.items())))
    except (ValueError, UnstableError) as refusal:
        raise Hint(str(refusal)) from None
    real = theory.SEYFRIED_2005.speed
    yours, theirs = (", ".join(f"{v:.2f}" for v in speeds) for speeds in (signed, real))
    report = f"Signed speeds {yours} against {theirs} m/s: off by {error(signed):.3f} m/s."
    if error(signed) <= _GOAL:
        return f"{report} Can you find quite different values that do as well?"
    if (size - signed).max() > 0.1:
        advice = "People still walk backwards. By exercise 6.3, what makes the net push smaller?"
    elif (signed - real)[1] > _GOAL and (signed - real)[2:].max() < 0:
        advice = "Too fast when sparse, and too slow when dense. Weaken the push, and shorten the wait."
    elif np.mean((signed - real)[1:]) < 0:
        advice = "The jams are too slow. How long does each person stand after a bump?"
    elif signed[-1] > 0.6:
        advice = "Even the packed ring keeps walking. What is there to stop people?"
    else:
        advice = (
            "The crowd is too fast. Let people wait longer, or weaken the push that keeps them from bumping."
        )
    raise Hint(f"{report} {advice}")


@lru_cache(maxsize=32)
def _speeds(settings: tuple[tuple[str, float], ...]) -> Numbers:
    """The mean of |v| and the signed speed, for each number of people, over the lesson's three seeds."""
    runs = [[ring_speeds(people, seed, 20, 40, **dict(settings)) for people in PEOPLE] for seed in range(3)]
    return np.mean(runs, axis=0).T


@exercise("6.5")
def _required_length(required_length: Any) -> str:
    real = theory.SEYFRIED_2005
    cases = [(real.density, real.speed), (np.array([0.6, 1.0, 1.5]), np.array([1.1, 0.7, 0.1]))]
    got = [array(call(required_length, *case), (2,)) for case in cases]
    right = np.array([np.polyfit(speed, 1 / density, 1)[::-1] for density, speed in cases])
    mistakes = {
        "polyfit gives the slope first. The slope is the time gap, and d₀ comes second.": right[:, ::-1],
    }
    for hint, fits in {
        "Fit the length per person, d = 1 / density, not the density.": [
            np.polyfit(v, n, 1) for n, v in cases
        ],
        "That is v against d. For d = d₀ + T_gap·v, the speed is x.": [
            np.polyfit(1 / n, v, 1) for n, v in cases
        ],
    }.items():
        mistakes |= {
            hint: np.fliplr(fits),
            f"{hint} Then mind the order: d₀ comes first.": np.array(fits),
        }
    compare(got, right, mistakes, "Fit a straight line with the speed as x and 1 / density as y.", 0.01)
    return f"Seyfried's four means give {right[0, 0]:.2f} m and {right[0, 1]:.2f} s, close to his line."
