"""Checks for lesson 04, on what each parameter does."""

from typing import Any

import numpy as np

from sfm_teach.exercises import call, choice, compare, exercise, number

_V0, _TAU, _STRENGTH, _FALLOFF = 1.34, 0.5, 21.0, 0.3


@exercise("4.1")
def _prediction(answer: Any) -> str:
    return choice(
        answer,
        "c",
        {
            "a": "The fast do push the slow along. But how fast can a slow walker be made to go?",
            "b": "That would hold if every push were returned in full, and if anyone could go at any speed.",
            "c": "The slow hold up the fast more than the fast hurry the slow.",
        },
    )


@exercise("4.2")
def _strength_for(strength_for: Any) -> str:
    wishes = [(1.0, 0.3), (0.7, 0.15), (1.5, 0.8)]
    got = [number(call(strength_for, distance, falloff)) for distance, falloff in wishes]
    distance, falloff = np.array(wishes).T
    drive, decay = _V0 / _TAU, np.exp(-distance / falloff)
    mistakes = {
        "V⁰ is a potential, not a push. The push is its slope, which has a factor 1/σ.": drive / decay,
        "The push is V⁰/σ times the exponential, so σ moves to the other side as a factor.": (
            drive / falloff / decay
        ),
        "To stop people further off you need more strength, not less. Check the exponent's sign.": (
            drive * falloff * decay
        ),
        "The driving force on someone at rest is v₀/τ, not v₀·τ.": _V0 * _TAU * falloff / decay,
    }
    compare(got, drive * falloff / decay, mistakes, "Set (V⁰/σ)·exp(−d/σ) equal to v₀/τ, and solve for V⁰.")
    return "Every σ has a V⁰ that gives the same distance, so one measured distance cannot fix both."


@exercise("4.3")
def _standstill(standstill: Any) -> str:
    c = np.array([0.5, 0.0, 0.8])
    got = [number(call(standstill, rear_weight)) for rear_weight in c]

    def spacing(share: Any) -> Any:
        return _FALLOFF * np.log(share * _STRENGTH / _FALLOFF * _TAU / _V0)

    mistakes = {
        "You have left out the person behind, who pushes you on with weight c.": spacing(c**0),
        "The person behind pushes you forwards, so the two pushes have opposite signs.": spacing(1 + c),
        "At rest the driving force is v₀/τ. Check where τ goes.": spacing((1 - c) / _TAU),
        "The push is the slope of the potential: V⁰/σ, not V⁰.": spacing((1 - c) * _FALLOFF),
        "The exponent is −d/σ. Mind its sign when you take the logarithm.": -spacing(1 - c),
    }
    otherwise = "Set v₀/τ equal to (1 − c) times the push, and solve for d."
    compare(got, spacing(1 - c), mistakes, otherwise, within=0.001)
    return (
        "As c nears 1 the pushes cancel, and nothing stops the file. It slows only because people look ahead."
    )


@exercise("4.4")
def _nearest(nearest: Any) -> str:
    random = np.random.default_rng(4)
    for people, length in [(6, 10.0), (15, 30.0), (4, 4.5)]:
        position = random.uniform(0, (length, 4), (people, 2))
        position[:2] = (0.1, 2), (length - 0.2, 2.1)  # neighbours across the seam
        if people == 4:  # wider than half its length, with someone at each side
            position[2:] = (2, 0.05), (2, 3.95)
        along, across = np.abs(position[:, None] - position).T
        others = np.diag(np.full(people, np.inf))
        distance = np.hypot(np.minimum(along, length - along), across) + others
        mistakes = {
            "Everyone is nearest to themselves. Put np.inf on the diagonal.": np.zeros(people),
            "The corridor has no ends: someone at x = 0.1 m is close to someone at x = length − 0.2 m.": (
                np.hypot(along, across) + others
            ).min(axis=1),
            "Only the ends are joined. Across the corridor, in y, there is no short way round.": (
                np.hypot(np.minimum(along, length - along), np.minimum(across, length - across)) + others
            ).min(axis=1),
            "Those are squared distances.": distance.min(axis=1) ** 2,
            "That is who is nearest. Give how far away they are.": distance.argmin(axis=1),
        }
        otherwise = (
            "Find the distance between every two people, the short way round in x, and each row's least."
        )
        compare(call(nearest, position, length), distance.min(axis=1), mistakes, otherwise)
    return "Now you can measure how much room people give each other in any run."
