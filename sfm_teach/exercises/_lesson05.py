"""Checks for lesson 05, on walkovers and their remedies."""

from typing import Any

import numpy as np

from sfm_teach.exercises import call, choice, compare, exercise, number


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
            "c": "The leak was a safety valve. With it shut, the pressure rises until people give "
            "way instead.",
        },
    )


@exercise("5.2")
def _people_needed(people_needed: Any) -> str:
    cases = [(2.1, 0.3, 1.34, 0.5), (21.0, 0.3, 1.34, 0.5), (21.0, 0.5, 3.0, 0.4), (6.0, 0.5, 1.0, 0.25)]
    got = [number(call(people_needed, *case)) for case in cases]
    strength, falloff, v0, tau = np.array(cases).T
    ratio = strength / falloff / (v0 / tau)
    mistakes = {
        "People come in whole numbers. How many does it take to exceed that?": ratio,
        "That many just fail. It takes one more.": np.floor(ratio),
        "If the two sides are exactly equal, nobody moves. Round down and add one.": np.ceil(ratio),
        "V⁰ is the height of the potential. The greatest push is its slope, V⁰/σ.": np.floor(ratio * falloff)
        + 1,
        "Someone who is held up pushes with v₀/τ, not v₀·τ.": np.floor(ratio / tau**2) + 1,
    }
    compare(got, np.floor(ratio) + 1, mistakes, "Find the least whole n for which n·v₀/τ exceeds V⁰/σ.")
    return (
        "Three with Helbing and Molnár's strength, and 27 with Capelle's. No finite push holds every crowd."
    )


@exercise("5.3")
def _must_stop(must_stop: Any) -> str:
    cases = [  # where the other is, seen from me; my velocity; the diameter
        ((0.4, 0.0), (1.0, 0.0), 0.5),
        ((-0.4, 0.0), (1.0, 0.0), 0.5),
        ((0.1, 0.3), (0.0, 0.8), 0.5),
        ((0.2, 2.0), (1.0, 0.0), 0.5),
        ((0.2, 0.0), (0.5, 0.5), 0.5),
        ((0.0, 0.3), (1.0, 0.0), 0.5),
        ((0.0, -0.6), (0.2, -1.0), 0.7),
        ((0.6, 0.0), (1.0, 0.0), 0.5),
    ]
    got = [number(call(must_stop, np.array(other), np.array(velocity), d)) for other, velocity, d in cases]
    other, velocity, diameter = (np.array(column) for column in zip(*cases, strict=True))
    distance, closing = np.linalg.norm(other, axis=1), np.sum(other * velocity, axis=1)
    touching, towards = distance < diameter, closing > 0
    as_printed = np.abs(closing) / np.linalg.norm(velocity, axis=1) <= diameter
    mistakes = {
        "You stop even someone who is walking away, so two who touch could never part.": touching,
        "You stop people for someone who is far off. They must also touch.": towards,
        "You stop those who walk away. `other` points from me to them: check the sign.": touching
        & (closing < 0),
        "Someone who slides past, or stands, is not moving towards the other.": touching & (closing >= 0),
        "Two bodies touch when their centres are two radii apart: a whole diameter.": (
            towards & (distance < diameter / 2)
        ),
        "That is the equation as printed. It stops you for someone far off to the side.": as_printed,
    }
    otherwise = (
        "Two things must hold: the distance is below the diameter, and velocity · other is above zero."
    )
    compare(got, touching & towards, mistakes, otherwise)
    return "That is the rule as the thesis describes it in words, and as the engine has it."


@exercise("5.4")
def _slide(slide: Any) -> str:
    velocity = np.array([(1.0, 0.5), (-1.0, 0.5), (0.3, -1.2), (0.0, 2.0), (1.5, 0.0)])
    towards = np.array([(1.0, 0.0), (1.0, 0.0), (0.6, -0.8), (-0.6, 0.8), (-0.8, 0.6)])
    got = [call(slide, v, n) for v, n in zip(velocity, towards, strict=True)]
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
        "The part towards the other is (velocity · towards) · towards. "
        "Subtract it if that product is above 0."
    )
    compare(got, velocity - inwards, mistakes, otherwise)
    return "People now slip round each other, as they slide along a wall under ghost prevention."
