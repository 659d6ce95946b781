"""Checks for lesson 08, on calibration."""

from typing import Any

import numpy as np

from sfm_teach.exercises._machinery import array, call, choice, compare, exercise, number
from sfm_teach.theory import calibrate


@exercise("8.1")
def _prediction(answer: Any) -> str:
    return choice(
        answer,
        "c",
        {
            "a": "They do get going sooner. But a long queue leaves at a steady rate, at which nobody is "
            "speeding up. What sets the gaps then?",
            "b": "Their push is weaker, but so is their drive v₀/τ. By how much, each?",
            "c": "The drive v₀/τ and the push A are both halved, so they balance at the same gaps.",
        },
    )


@exercise("8.2")
def _steady_speed(steady_speed: Any) -> str:
    cases = [
        (0.8, 1.25, 19.0, 0.5, 0.2, 0.1),
        (1.5, 1.4, 12.0, 0.7, 0.3, 0.3),
        (0.6, 1.0, 40.0, 0.3, 0.1, 0.0),
    ]
    got = [number(call(steady_speed, *case)) for case in cases]
    gap, v0, strength, falloff, tau, rear = np.array(cases).T
    push = strength * np.exp(-gap / falloff)
    mistakes = {
        "You have left out the person behind, who pushes you on with weight λ.": v0 - tau * push,
        "The person behind pushes you forwards, so their push takes away from the other.": v0
        - (1 + rear) * tau * push,
        "The push is an acceleration. Multiply it by τ to get the speed that it costs.": v0
        - (1 - rear) * push,
        "The person ahead slows you down: their push counts against v₀.": v0 + (1 - rear) * tau * push,
        "The first argument is the gap in metres, and not the density.": v0
        - (1 - rear) * tau * strength * np.exp(-1 / (gap * falloff)),
    }
    otherwise = (
        "Set the drive (v₀ − v)/τ equal to the push from ahead less that from behind, and solve for v."
    )
    compare(got, v0 - (1 - rear) * tau * push, mistakes, otherwise)
    return "That one line is the model's whole fundamental diagram."


@exercise("8.3")
def _from_the_street(from_the_street: Any) -> str:
    queues = [(21, 12.0, 30.0, 1.2), (11, 4.5, 11.0, 1.4), (41, 25.0, 70.0, 1.0)]
    got = [array(call(from_the_street, *queue), (2,)) for queue in queues]

    def answers(fewer: int = 1, share: float = 0.8 * 0.1) -> Any:
        found = [calibrate(v0, (n - fewer) / time, (n - fewer) / length) for n, length, time, v0 in queues]
        return np.array([(one.alpha * one.desired_speed / share, one.falloff) for one in found])

    mistakes = {
        "Between the first and the last of N people there are N − 1 gaps, not N.": answers(fewer=0),
        "Return A first, and then B.": answers()[:, ::-1],
        "The person behind cancels part of the push, so A must be larger by 1 / (1 − λ).": answers(share=0.1),
        "That is for λ = 0.1. Here λ is 0.2.": answers(share=0.09),
        "That is α. Solve α = (1 − λ)·A·τ / v₀ for A.": answers()
        / [(queue[3] / 0.08, 1) for queue in queues],
    }
    otherwise = (
        "Gaps per metre is the density and gaps per second the capacity. Calibrate, then find A from α."
    )
    compare(got, answers(), mistakes, otherwise, tolerance=1e-3)
    return "A tape measure and a stopwatch are all it takes."


@exercise("8.4")
def _newtons(newtons: Any) -> str:
    cases = [(19.12, 0.4937, 0.25, 80.0), (40.0, 0.3, 0.2, 60.0), (5.0, 1.0, 0.3, 95.0)]
    got = [number(call(newtons, *case)) for case in cases]
    strength, falloff, radius, mass = np.array(cases).T
    mistakes = {
        "That is an acceleration. A force in newtons needs the mass.": strength
        * np.exp(-2 * radius / falloff),
        "Touching bodies have their centres two radii apart, not one.": mass
        * strength
        * np.exp(-radius / falloff),
        "The push at a distance of 2R is weaker than at zero: check the exponent's sign.": mass
        * strength
        * np.exp(2 * radius / falloff),
        "That is the push with both centres on one spot. How far apart are they when bodies touch?": mass
        * strength,
    }
    expected = mass * strength * np.exp(-2 * radius / falloff)
    compare(got, expected, mistakes, "Evaluate A·exp(−d/B) where the bodies touch, and turn it into a force.")
    return (
        "Our calibrated people push with 556 N at a touch. The same A can look very different in two papers."
    )
