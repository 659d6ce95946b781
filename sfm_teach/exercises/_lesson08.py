"""Checks for lesson 08, on calibration."""

from typing import Any

import numpy as np

from sfm_teach.exercises import array, call, choice, compare, exercise, number
from sfm_teach.theory import calibrate


@exercise("8.1")
def _prediction(answer: Any) -> str:
    return choice(
        answer,
        "c",
        {
            "a": "They do get going sooner. But a long queue leaves at a steady rate, at which nobody is "
            "speeding up. What sets the gaps then?",
            "b": "Their push is weaker, but so is their driving force v₀/τ. By how much, each?",
            "c": "The driving force and the push are both halved, so they balance at the same spacing.",
        },
    )


@exercise("8.2")
def _capacity(capacity: Any) -> str:
    for v0, flow, standing in [(1.25, 0.8, 2.0), (1.5, 0.6, 1.6), (1.0, 0.9, 2.4)]:
        queue = calibrate(v0, flow, standing)
        mistakes = {
            "That is the greatest speed. The flow is density times speed.": v0,
            "That is the density at which the flow peaks. Return the flow there.": queue.capacity_density,
            "The factor v₀ is missing from the speed.": flow / v0,
        }
        otherwise = "Work out ρ·v₀·(1 − α·exp(−1 / (B·ρ))) for many ρ, and take the largest."
        compare(call(capacity, v0, queue.alpha, queue.falloff), flow, mistakes, otherwise, 0.01)
    return "That is the way from the parameters to the queue. Lambert's W is the way back."


@exercise("8.3")
def _from_the_street(from_the_street: Any) -> str:
    queues = [(21, 12.0, 30.0, 1.2), (11, 4.5, 11.0, 1.4), (41, 25.0, 70.0, 1.0)]
    got = [array(call(from_the_street, *queue), (2,)) for queue in queues]

    def answers(fewer: int = 1, share: float = 0.8 * 0.1) -> Any:
        found = [calibrate(v0, (n - fewer) / time, (n - fewer) / length) for n, length, time, v0 in queues]
        return np.array([(one.alpha * one.desired_speed / share, one.falloff) for one in found])

    mistakes = {
        "Between the first and the last of N people there are N − 1 gaps, not N.": answers(fewer=0),
        "Return A_c first, and then B.": answers()[:, ::-1],
        "The person behind cancels part of the push, so A_c must be larger by 1 / (1 − c).": answers(
            share=0.1
        ),
        "That is for c = 0.1. Here c is 0.2.": answers(share=0.09),
        "That is α. Solve α = (1 − c)·A_c·τ / v₀ for A_c.": (
            answers() / [(queue[3] / 0.08, 1) for queue in queues]
        ),
    }
    otherwise = (
        "Gaps per metre is the density and gaps per second the capacity. Calibrate, then find A_c from α."
    )
    compare(got, answers(), mistakes, otherwise)
    return "A tape measure and a stopwatch are all it takes."


@exercise("8.4")
def _newtons(newtons: Any) -> str:
    cases = [(19.12, 0.4937, 0.25, 80.0), (40.0, 0.3, 0.2, 60.0), (5.0, 1.0, 0.3, 95.0)]
    got = [number(call(newtons, *case)) for case in cases]
    strength, falloff, radius, mass = np.array(cases).T
    fading = np.exp(-2 * radius / falloff)
    expected = mass * strength * fading
    mistakes = {
        "That is an acceleration. A force in newtons needs the mass.": expected / mass,
        "Touching bodies have their centres two radii apart, not one.": expected / fading**0.5,
        "The push at a distance of 2r is weaker than at 0: check the exponent's sign.": expected / fading**2,
        "That is the push with both centres on one spot. How far apart do bodies touch?": expected / fading,
    }
    compare(
        got, expected, mistakes, "Work out A_c·exp(−d/B) where the bodies touch, and turn it into a force."
    )
    return "Our calibrated people push with 556 N at a touch. One push can look very different in two papers."
