"""Checks for lesson 07, on counting lanes."""

import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sfm_teach.exercises import Hint, call, choice, compare, exercise, number

_LUCK = 0.07  # over four standard errors of 1,000 shuffles


@exercise("7.1")
def _prediction(answer: Any) -> str:
    return choice(
        answer,
        "b",
        {
            "a": "That is what a measure of lanes ought to do. But look at the start in the viewer: how many "
            "people have someone ahead who goes their way, by luck?",
            "b": "Luck alone makes about as many links as lanes do. Keep that in mind for what follows.",
            "c": "Dodging does break links. But lanes put people ahead who go your way, which makes them.",
        },
    )


@exercise("7.2")
def _follows(follows: Any) -> str:
    # For `to_other`, my velocity and theirs: a length, and an angle in degrees.
    cases = np.array(
        [
            [(3, 5), (1.3, 0), (1.1, 10)],
            [(3, 175), (1.3, 180), (1.1, -170)],
            [(3, 0), (1.8, 0), (0.6, 0)],
            [(3, 0), (1.0, 0), (1.0, 30)],
            [(0.6, 40), (1.0, 0), (1.0, 0)],
            [(3, 180), (1.0, 0), (1.0, 0)],
            [(1, -12), (1.0, 0), (1.0, 15)],
            [(3, 0), (1.9, 0), (0.95, 19)],
            [(3, 19), (1.4, 0), (0.45, 0)],  # just inside each limit, and just outside
            [(3, 0), (1.0, 0), (1.0, -19)],
            [(3, -21), (1.0, 0), (1.0, 0)],
            [(3, 0), (1.0, 0), (1.0, 21)],
        ]
    )
    size, degrees = cases[..., 0], cases[..., 1]
    vectors = size[..., None] * np.stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))], axis=-1)
    got = [number(call(follows, *case)) for case in vectors]

    def apart(a: int, b: int) -> NDArray:
        return np.abs((degrees[:, a] - degrees[:, b] + 180) % 360 - 180)

    pace = np.linalg.norm(vectors[:, 1] - vectors[:, 2], axis=1) <= 1
    turn, ahead = apart(1, 2) <= 20, apart(0, 1) <= 20
    mistakes = {
        "Someone who strolls is no leader for someone who runs. Criterion 3 is missing.": turn & ahead,
        "Two who are walking apart would be linked. Criterion 4 is missing.": pace & ahead,
        "Someone beside or behind you would be your leader. Criterion 5 is missing.": pace & turn,
        "One criterion is not enough. Join them with `and`.": pace | turn | ahead,
        "Criterion 3 is about velocities, not speeds: subtract the vectors, then take the length.": (
            (np.abs(size[:, 1] - size[:, 2]) <= 1) & turn & ahead
        ),
        "It is the follower who looks. Measure criterion 5 from `mine`.": pace & turn & (apart(0, 2) <= 20),
        "You follow the person behind you. `to_other` points at the leader already.": (
            pace & turn & (apart(0, 1) >= 160)
        ),
    }
    otherwise = (
        "You need the length of mine − theirs, and the angles from `mine` to `theirs` and to `to_other`."
    )
    compare(got, pace & turn & ahead, mistakes, otherwise)
    return "With the two distances, that is all that `measure.links` asks of a pair."


@exercise("7.3")
def _bands(bands: Any) -> str:
    cases = [
        (np.array([3.1, 0.4, 2.2, 0.9, 3.8, 1.7]), np.array([1, 1, -1, 1, 1, -1])),
        (np.array([2.0, 1.0, 3.0]), np.array([-1, -1, -1])),
        (np.array([0.5, 5.5, 1.5, 4.5, 2.5, 3.5, 6.5]), np.array([1, -1, -1, 1, 1, -1, -1])),
    ]
    got = [number(call(bands, *case)) for case in cases]
    right = np.array([_runs(way[np.argsort(y)]) for y, way in cases])
    unsorted, kinds = np.array([(_runs(way), len(set(way))) for _, way in cases]).T
    mistakes = {
        "Those are the borders between bands. There is one band more.": right - 1,
        "You go through the people as they are listed. Sort them by y first.": unsorted,
        "Sort the people by y first, and remember that there is one band more than borders.": unsorted - 1,
        "That counts the directions. Sort `way` by y, not by itself.": kinds,
        "A change from +1 to −1 is a difference of 2, but one border.": 2 * right - 1,
    }
    compare(got, right, mistakes, "Put `way` in the order of y, count where it changes, and add one.")
    return "That is the count without blurring. Now find out how small chance alone can make it."


@exercise("7.4")
def _by_chance(by_chance: Any) -> str:
    crowds = [[1, 1, -1, -1], [1, -1, -1, 1, 1], [1] * 6 + [-1] * 6, [1, -1, 1, -1]]
    got, fewer, equal = np.zeros((3, len(crowds)))
    for i, way in enumerate(map(np.array, crowds)):
        listed = np.random.default_rng(i).permutation(len(way))
        got[i] = number(call(by_chance, 0.5 * listed, way[listed], np.random.default_rng(i)))
        # Few enough people to try every arrangement, which gives the share exactly.
        places = itertools.combinations(range(len(way)), int(np.sum(way > 0)))
        counts = np.array([_runs(np.isin(np.arange(len(way)), place)) for place in places])
        fewer[i], equal[i] = np.mean(counts < _runs(way)), np.mean(counts == _runs(way))

    def near(expected: Any) -> bool:
        return bool(np.abs(got - expected).max() < _LUCK)

    if got.max() > 1:
        raise Hint("Return a share from 0 to 1, not a count or a percentage.")
    mistakes = {
        "A shuffle that ties with the real crowd counts too: use <=.": fewer,
        "Order means few bands. Count the shuffles with as few or fewer, not more.": 1 - fewer,
        "That is the share that did worse than the real crowd. We want the others.": 1 - fewer - equal,
        "Every shuffle ties with the crowd. Shuffle `way` alone, and leave `y` as it is.": 1,
    }
    for hint, wrong in mistakes.items():
        if near(wrong):
            raise Hint(hint)
    if np.isin(got, (0, 1)).all():
        raise Hint("You get all or nothing, as if there were one shuffle. Make a new one each time round.")
    otherwise = "Count the real crowd's bands once. Then compare each of 1,000 shuffles with that number."
    compare(got, fewer + equal, {}, otherwise, tolerance=0, within=_LUCK)
    return "That is a permutation test. Run the next cell to try it on the corridor."


def _runs(way: NDArray) -> int:
    return 1 + int(np.count_nonzero(way[1:] != way[:-1]))
