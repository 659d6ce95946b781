"""Checks for lesson 10: universality."""

from typing import Any

import numpy as np

from sfm_teach.exercises import call, choice, compare, exercise


@exercise("10.1")
def same_density(answer: Any) -> str:
    replies = {
        "a": "That is what 'fundamental' promises. But what happens to a crowd that must turn a corner?",
        "b": "The model matters, but so does the floor: a wall or a corner can hold up everyone behind it.",
        "c": "The floor matters, but so does the model: what makes a person slow down for the one ahead?",
        "d": "Both matter. The question is how much, and whether any of the curves looks like real people.",
    }
    return choice(answer, "d", replies)


@exercise("10.2")
def respect_area(must_stop: Any) -> str:
    # Each of the others stands where one of the mistakes below gives a different answer from the rest.
    me, radius = np.array([2.0, 1.0]), 0.25
    ahead, aside = np.transpose([(0.55, 0), (0.65, 0), (-0.3, 0), (0.2, 0.35), (0, 0.41), (0.3, 0), (1.5, 0)])
    got = []
    for direction, left in [((1.0, 0.0), (0, 1)), ((-0.6, 0.8), (-0.8, -0.6))]:
        others = me + np.outer(ahead, direction) + np.outer(aside, left)
        got.append([call(must_stop, me, np.array(direction), other, radius) for other in others])

    def inside(centre: float, reach: float) -> list[Any]:
        return 2 * [np.hypot(ahead - centre, aside) < reach]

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
    return "Straight ahead, the area is free only beyond 0.6 m: a gap of 10 cm between the two bodies."


@exercise("10.3")
def resemblance(autocorrelation: Any) -> str:
    series = 1 + 0.3 * np.sin(np.arange(30) / 3) + 0.1 * np.random.default_rng(0).normal(size=30)
    lags, n = np.array([1, 2, 7]), len(series)
    got = [call(autocorrelation, series, int(lag)) for lag in lags]

    def products(values: Any) -> Any:
        return np.array([values[:-lag] @ values[lag:] for lag in lags]) / (n - lags)

    right = products(series - series.mean()) / series.var()
    mistakes = {
        "Subtract the mean first: it is the departures from it that are compared.": (
            products(series) / series.var()
        ),
        "That is the covariance. Divide by the variance, so that a lag of 0 would give 1.": right
        * series.var(),
        "Divide by the variance, not by the standard deviation.": right * series.std(),
        "A lag of k leaves only n − k pairs. Divide by that, not by n.": right * (n - lags) / n,
        "Take the mean of the products, not their sum.": right * (n - lags),
    }
    compare(got, right, mistakes, "With d = v - v.mean(), the pairs are d[:-k] and d[k:].")
    return "That is equation 15 of the thesis, and what sfm.measure.autocorrelation computes for every lag."


@exercise("10.4")
def impatience(impatient_speed: Any) -> str:
    cases = [(0.0, 1.2, 3.0), (0.3, 1.2, 3.0), (1.4, 1.4, 2.5), (-0.4, 1.0, 2.0), (1.8, 1.2, 3.0)]
    got = [call(impatient_speed, *case) for case in cases]
    progress, usual, top = np.transpose(cases)
    panic = 1 - progress / usual

    def speed(p: Any) -> Any:
        return (1 - p) * usual + p * top

    mistakes = {
        "Someone who is pushed back, or along, has a p outside 0 to 1. Clip it.": speed(panic),
        "Clip p at 0 too: being swept along makes nobody want to go slower.": speed(np.minimum(panic, 1)),
        "Clip p at 1 too: nobody wants more than their top speed.": speed(np.maximum(panic, 0)),
        "Your people panic when all goes well. p is 1 − progress / usual.": speed(1 - np.clip(panic, 0, 1)),
        "That is the panic. Use it to mix the two speeds.": np.clip(panic, 0, 1),
    }
    compare(got, speed(np.clip(panic, 0, 1)), mistakes, "Find p, clip it to 0 to 1, and mix the two speeds.")
    return "So a jam raises the push that might break it, and the push dies away once people are moving."
