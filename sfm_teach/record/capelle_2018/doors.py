"""Capelle 2018, section 4.3: two streams at a narrow door."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes

from sfm_teach.record._claim import Claim
from sfm_teach.record._tables import results
from sfm_teach.record._turn_taking import draw_turns, turn_over_chance


def narrow_door(full: bool, ax: Axes) -> Iterator[Claim]:
    """Once one person is through the door, others follow.

    `scenes.doorway` for 300 s with three seeds, with wall ends that do not push, as in the thesis, and with
    ends that do. The mean turn is divided by that of the same passages in random order. The stored table
    "turns", which `--full` computes again.
    """
    table = results("turns", full).query("paper == 'capelle'")
    runs, posts = table[table.purpose == "turns"], table[table.purpose == "posts"]
    yield Claim(
        "fig. 4.5", "Others follow the first through: turn over chance", (1.5, np.inf), turn_over_chance(runs)
    )
    yield Claim("fig. 4.5", "Both streams get the door: number of turns", (3, np.inf), runs.turns.map(len))
    together = [np.max(np.searchsorted(t, np.add(t, 0.5)) - np.arange(len(t))) for t in runs.times]
    yield Claim("4.3", "One or two pass at a time: most passages within 0.5 s", (1, 2), together)
    claim = "Posts that push would make passing harder: passages with them over passages without"
    ratio = posts.signs.map(len).to_numpy() / runs.signs.map(len).to_numpy()
    yield Claim("5.2.3", claim, (0, 0.9), ratio, reason="They all but close the door.")
    draw_turns(ax, runs)
