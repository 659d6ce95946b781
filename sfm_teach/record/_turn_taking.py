"""Two streams that take turns at a door, which both Capelle and Trigo López report."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes


def turn_over_chance(runs: pd.DataFrame) -> list[float]:
    """In random order, a people one way and b the other make 1 + 2ab / (a + b) turns on average."""
    counts = [(row.signs.count(1), row.signs.count(-1), len(row.turns)) for row in runs.itertuples()]
    return [(1 + 2 * a * b / (a + b)) / turns if turns else np.nan for a, b, turns in counts]


def draw_turns(ax: Axes, runs: pd.DataFrame) -> None:
    """The running balance of passages, in which a turn is one slope."""
    for row in runs.itertuples():
        ax.step(row.times, np.cumsum(row.signs), where="post", label=f"seed {row.seed}")
    ax.set(xlabel="time (s)", ylabel="passages to the right − to the left")
    ax.legend()
