"""Checks for lesson 11, on the apéro."""

from typing import Any

import numpy as np
from scipy.spatial.distance import pdist

from sfm_teach.exercises import Hint, array, call, choice, compare, exercise, number
from sfm_teach.experiments import score_apero, stored
from sfm_teach.scenes import apero

_SEEDS = 4
_MARGIN = 0.7  # s: about two standard errors of a difference over that many seeds


@exercise("11.1")
def _prediction(answer: Any) -> str:
    return choice(
        answer,
        "c",
        {
            "a": "The tables decide the walk after the food. Is that where guests lose their time?",
            "b": "Tables are small, and easy to walk round. Where does everyone have to go at once?",
            "c": "Everyone has to pass the food, so that is where the crowd jams.",
        },
    )


@exercise("11.2")
def _choose_table(choose_table: Any) -> str:
    tables = np.array([(2.0, 8.0), (5.0, 4.0), (9.0, 1.0), (5.0, 11.0)])
    cases = [
        ((5, 1), [0, 0, 0, 0], 9, 1, "With every table empty, the nearest is the one to take."),
        ((6, 12), [0, 0, 0, 0], 9, 3, "Measure the distances from the guest's own position."),
        ((6, 1.5), [0, 0, 0, 0], 9, 1, "Distance is along the straight line: √(Δx² + Δy²)."),
        ((9, 2), [12, 0, 0, 0], 9, 2, "Return the table's row in all of `tables`, not among the free ones."),
        ((5, 1), [0, 12, 0, 0], 9, 2, "You sent a guest to a table that has no place left."),
        ((5, 1), [0, 9, 0, 0], 9, 2, "A table with 9 places and 9 claims is full."),
        ((5, 1), [0, 8, 0, 0], 9, 1, "The nearest table still has one place, so it is the one to take."),
        ((5, 1), [1, 4, 4, 0], 4, 0, "The two nearest tables are full here. Do you use `places`?"),
    ]
    for position, claimed, places, expected, hint in cases:
        got = call(choose_table, np.array(position, dtype=float), tables, np.array(claimed), places)
        if np.shape(got) == (2,):
            raise Hint("Return the table's row number, and not its position.")
        if number(got) != expected:
            raise Hint(hint, expected=expected)
    if number(call(choose_table, np.zeros(2), tables[[3, 0, 2]], np.zeros(3), 5)) != 1:
        raise Hint("It works for one hall only. Use the `tables` that you are given.", expected=1)
    return "The engine's guests do the same, one after another, so no place is given twice."


@exercise("11.3")
def _difference(difference: Any) -> str:
    random = np.random.default_rng(0)
    luck = [random.normal(22, 2, count) for count in (5, 12)]
    pairs = [(base + random.normal(1, 0.4, len(base)), base) for base in luck]
    got = [array(call(difference, first, second), (2,)) for first, second in pairs]

    def answers(error: Any) -> Any:
        return np.array([(np.mean(a - b), error(a, b, len(a))) for a, b in pairs])

    expected = answers(lambda a, b, n: np.std(a - b, ddof=1) / np.sqrt(n))
    mistakes = {
        "That is second minus first. Turn it round.": expected * (-1, 1),
        "That is the spread of single runs. A mean of n runs is √n times as certain.": answers(
            lambda a, b, n: np.std(a - b, ddof=1)
        ),
        "Divide by √n, not by n.": answers(lambda a, b, n: np.std(a - b, ddof=1) / n),
        "Nearly. A spread estimated from the sample itself needs ddof=1.": answers(
            lambda a, b, n: np.std(a - b) / np.sqrt(n)
        ),
        "That treats the two sets as unrelated. Subtract seed by seed, so that shared luck cancels.": answers(
            lambda a, b, n: np.sqrt((np.var(a, ddof=1) + np.var(b, ddof=1)) / n)
        ),
    }
    compare(
        got, expected, mistakes, "Subtract seed by seed. Return the mean of that, and its spread over √n."
    )
    return "Pairing the seeds is free, and it takes the shared luck out of the error."


@exercise("11.4")
def _my_tables(my_tables: Any) -> str:
    tables = array(my_tables, (8, 2))
    if (gap := pdist(tables).min()) < 1.5 - 1e-9:
        raise Hint(f"Two of your tables are {gap:.2f} m apart. Nine people need room: keep them 1.5 m apart.")
    try:
        apero(tables=tables)
    except ValueError as error:
        raise Hint(str(error)) from None
    mine = np.mean([score_apero(seed, tables=tables).time for seed in range(_SEEDS)])
    theirs = stored("apero").query(f"guests == 72 and food_separation == 1 and seed < {_SEEDS}")
    best = theirs.groupby("tables").time.mean().min()
    score = f"Your guests take {mine:.1f} s, and those of the better standard layout {best:.1f} s."
    if mine > best - _MARGIN:
        raise Hint(
            f"{score} You need to be {_MARGIN} s ahead. Shorten the walk from the food to the last tables, "
            "but leave room for the crowd at the buffet."
        )
    return f"{score} Before you move the furniture, try seeds that you did not design with."
