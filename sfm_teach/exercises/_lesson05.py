"""Checks for lesson 05, on walkovers and their remedies."""

from typing import Any

import numpy as np

from sfm_teach.exercises import Hint, array, call, choice, compare, exercise, number, truth


@exercise("5.1")
def _prediction(answer: Any) -> str:
    return choice(
        answer,
        "c",
        {
            "a": "Solid walls do not keep people out of each other. Think of those who used to leak "
            "through the walls: where are they now?",
            "b": "The rule is only about walls, true. But everyone who leaked out left more room "
            "for the rest.",
            "c": "The leak let the pressure out. With solid walls it rises, until people are pushed "
            "into each other.",
        },
    )


@exercise("5.2")
def _people_needed(people_needed: Any) -> str:
    cases = [(2.1, 0.3, 1.34, 0.5), (21.0, 0.3, 1.34, 0.5), (21.0, 0.5, 3.0, 0.4), (6.0, 0.5, 1.0, 0.25)]
    got = [number(call(people_needed, *case)) for case in cases]
    strength, falloff, v0, tau = np.array(cases).T
    ratio = strength / falloff / (v0 / tau)
    mistakes = {
        "People come in whole numbers. Which is the first whole number above yours?": ratio,
        "That many are just too few. It takes one more.": np.floor(ratio),
        "If the two sides are exactly equal, nobody moves. Round down and add one.": np.ceil(ratio),
        "V⁰ is the height of the potential. The greatest push is its slope, V⁰/σ.": np.floor(ratio * falloff)
        + 1,
        "Someone who is held up pushes with v₀/τ, not v₀·τ.": np.floor(ratio / tau**2) + 1,
    }
    compare(got, np.floor(ratio) + 1, mistakes, "Find the smallest whole N for which N·v₀/τ is above V⁰/σ.")
    return (
        f"At 1.34 m/s it takes {got[0]:.0f} people with the weak push, and {got[1]:.0f} with the strong one."
    )


@exercise("5.3")
def _must_stop(must_stop: Any) -> str:
    cases = [  # from you to the other person; your velocity; the diameter
        ((0.4, 0.0), (1.0, 0.0), 0.5),
        ((-0.4, 0.0), (1.0, 0.0), 0.5),
        ((0.1, 0.3), (0.0, 0.8), 0.5),
        ((0.2, 2.0), (1.0, 0.0), 0.5),
        ((0.2, 0.0), (0.5, 0.5), 0.5),
        ((0.0, 0.3), (1.0, 0.0), 0.5),
        ((0.0, -0.6), (0.2, -1.0), 0.7),
        ((0.6, 0.0), (1.0, 0.0), 0.5),
        ((-0.3, 0.395), (-0.02, 0.0), 0.5),  # they only just overlap, and you are slow
        ((0.28, 0.29), (0.5, 0.5), 0.4),  # they only just do not
        ((0.3, 0.2), (-0.6, 1.0), 0.5),  # nearly sideways, but towards the other
        ((0.3, 0.2), (0.6, -1.0), 0.5),  # and away
    ]
    other, velocity, diameter = (np.array(column) for column in zip(*cases, strict=True))
    inputs = list(zip(other, velocity, diameter, strict=True))
    got = [truth(call(must_stop, *case)) for case in inputs]
    distance, closing = np.linalg.norm(other, axis=1), np.sum(other * velocity, axis=1)
    touching, towards = distance < diameter, closing > 0
    as_printed = np.abs(closing) / np.linalg.norm(velocity, axis=1) <= diameter
    mistakes = {
        "You stop even someone who is walking away, so two who touch could never part.": touching,
        "You stop people for someone who is far off. They must also touch.": towards,
        "You stop those who walk away. The first vector points from you to them: check the sign.": touching
        & (closing < 0),
        "Someone who slides past, exactly sideways, is not moving towards the other.": touching
        & (closing >= 0),
        "Two bodies touch when their centres are two radii apart: a whole diameter.": (
            towards & (distance < diameter / 2)
        ),
        "That is how the thesis prints it. It stops you for someone far off to the side.": as_printed,
    }
    for hint, wrong in mistakes.items():
        if np.array_equal(got, wrong):
            raise Hint(hint)
    for case, expected in zip(inputs, touching & towards, strict=True):
        if truth(call(must_stop, *case)) != expected:
            raise Hint(
                "Two things must hold: the distance is below the diameter, and the dot product of the two "
                "vectors is above zero.",
                expected=bool(expected),
            )
    return "That is the test which the engine makes for everyone, at every step."


@exercise("5.4")
def _slide(slide: Any) -> str:
    velocity = np.array([(1.0, 0.5), (-1.0, 0.5), (0.3, -1.2), (0.0, 2.0), (1.5, 0.0), (0.05, 0.02)])
    towards = np.array([(1.0, 0.0), (1.0, 0.0), (0.6, -0.8), (-0.6, 0.8), (-0.8, 0.6), (0.8, 0.6)])
    got = [array(call(slide, v, n), (2,)) for v, n in zip(velocity, towards, strict=True)]
    closing = np.sum(velocity * towards, axis=1, keepdims=True)
    inwards = np.maximum(closing, 0) * towards
    mistakes = {
        "You also hold back someone who is moving away, so people stick together.": velocity
        - closing * towards,
        "That is the full stop again. Keep the part of the velocity that goes round the other.": (
            velocity * (closing <= 0)
        ),
        "You add the part towards the other. Subtract it.": velocity + inwards,
        "That is a bounce. Take the part towards the other away once, not twice.": velocity - 2 * inwards,
        "You remove the part that leads away. `towards` points at the other person.": (
            velocity - np.minimum(closing, 0) * towards
        ),
    }
    otherwise = (
        "The part towards the other is (velocity @ towards) * towards. "
        "Subtract it if the dot product is above 0."
    )
    compare(got, velocity - inwards, mistakes, otherwise)
    return "People now slide round each other, as they slide along a wall under ghost prevention."
