"""Checks for lesson 10: universality."""

from typing import Any

import numpy as np

from sfm_teach.exercises import Hint, call, choice, compare, exercise, truth


@exercise("10.1")
def _same_density(answer: Any) -> str:
    replies = {
        "a": "That is what 'fundamental' promises. But what happens to a crowd that must turn a corner?",
        "b": "The model matters, but so does the floor: a wall or a corner can hold up everyone behind it.",
        "c": "The floor matters, but so does the model: what makes a person slow down for the one ahead?",
        "d": "Both matter. The question is how much, and whether any of the curves looks like real people.",
    }
    return choice(answer, "d", replies)


@exercise("10.2")
def _respect_area(must_stop: Any) -> str:
    # Each of the others stands where one of the mistakes below gives a different answer from the rest.
    radius = 0.25
    ahead, aside = np.transpose([(0.55, 0), (0.65, 0), (-0.3, 0), (0.2, 0.35), (0, 0.41), (0.3, 0), (1.5, 0)])
    got = []
    for me, direction, left in [((2.0, 1.0), (1.0, 0.0), (0, 1)), ((-3.0, 4.0), (-0.6, 0.8), (-0.8, -0.6))]:
        others = me + np.outer(ahead, direction) + np.outer(aside, left)
        got += [truth(call(must_stop, np.array(me), np.array(direction), at, radius)) for at in others]

    def inside(centre: float, reach: float) -> Any:
        return np.tile(np.hypot(ahead - centre, aside) < reach, 2)

    size = 0.7 * radius
    mistakes = {
        "Your circle is centred on the person. Move it forwards by its own radius.": inside(0, size + radius),
        "You test the other person's centre. Their body counts too: add their radius.": inside(size, size),
        "Your circle lies behind the person. Add the step along `direction`.": inside(-size, size + radius),
        "0.7 is a factor, not a length. Multiply it by the body's radius.": inside(0.7, 0.7 + radius),
        "That says who may walk. Return True for someone who must stop.": np.logical_not(
            inside(size, size + radius)
        ),
    }
    otherwise = "Find the circle's centre, then compare its distance from `other` with the two radii."
    compare(got, np.array(inside(size, size + radius), dtype=float), mistakes, otherwise)
    for radius, factor in [(0.15, 0.7), (0.3, 0.7), (0.25, 1.5), (0.25, 0.2)]:
        limit = (2 * factor + 1) * radius  # straight ahead
        for x in (0.98 * limit, 1.02 * limit):
            stops = call(must_stop, np.zeros(2), np.array([1.0, 0]), np.array([x, 0]), radius, factor)
            if truth(stops) != (x < limit):
                raise Hint(
                    "It works for the usual sizes only. Use `radius` and `factor`.", expected=x < limit
                )
    return "Straight ahead, the area is free only beyond 0.6 m: a gap of 10 cm between the two bodies."


@exercise("10.3")
def _resemblance(autocorrelation: Any) -> str:
    series = 1 + 0.3 * np.sin(np.arange(30) / 3) + 0.1 * np.random.default_rng(0).normal(size=30)
    lags, n = np.array([1, 2, 7]), len(series)
    got = [call(autocorrelation, series, int(lag)) for lag in lags]

    def products(values: Any) -> Any:
        return np.array([values[:-lag] @ values[lag:] for lag in lags]) / (n - lags)

    right = products(series - series.mean()) / series.var()
    mistakes = {
        "Subtract the mean first: it is the differences from it that are compared.": (
            products(series) / series.var()
        ),
        "Divide by s², so that a lag of 0 would give 1.": right * series.var(),
        "Divide by s², and not by s.": right * series.std(),
        "A lag of j leaves only n − j pairs. Divide by that, not by n.": right * (n - lags) / n,
        "Take the mean of the products, not their sum.": right * (n - lags),
    }
    compare(got, right, mistakes, "With off = v - v.mean(), the pairs are off[:-lag] and off[lag:].")
    compare(call(autocorrelation, np.array([2.0, 4, 2, 4]), 1), -1, {}, "Use the samples that you are given.")
    return "That is what sfm.measure.autocorrelation computes for every lag."


@exercise("10.4")
def _impatience(impatient_speed: Any) -> str:
    cases = [(0.0, 1.2, 3.0), (0.3, 1.2, 3.0), (1.4, 1.4, 2.5), (-0.4, 1.0, 2.0), (1.8, 1.2, 3.0)]
    got = [call(impatient_speed, *case) for case in cases]
    recent, usual, top = np.transpose(cases)
    panic = 1 - recent / usual

    def speed(p: Any) -> Any:
        return (1 - p) * usual + p * top

    mistakes = {
        "Someone who is pushed back, or along, has an I outside 0 to 1. Clip it.": speed(panic),
        "Clip I at 0 too: being swept along makes nobody want to go slower.": speed(np.minimum(panic, 1)),
        "Clip I at 1 too: nobody wants more than their top speed.": speed(np.maximum(panic, 0)),
        "They are impatient when all goes well. I is 1 − recent / usual.": speed(1 - np.clip(panic, 0, 1)),
        "That is the impatience. Use it to mix the two speeds.": np.clip(panic, 0, 1),
    }
    compare(got, speed(np.clip(panic, 0, 1)), mistakes, "Find I, clip it to 0 to 1, and mix the two speeds.")
    return "So a jam raises the push that might break it, and the push dies away once people are moving."
