"""Küçüktabak et al. 2017: what an apéro costs its guests.

The report's text gives trends and no values, so each claim is a trend. Runs with one seed start alike, so
differences are taken seed by seed, and a trend is borne out if it is at least two standard errors.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from sfm_teach import scenes
from sfm_teach.experiments._apero import score_apero
from sfm_teach.experiments._stored import stored
from sfm_teach.record._claim import Claim

_UNITS = {"time": "s", "velocity": "s/m", "force": "m/s²"}
_LAYOUTS = ("circle", "rectangle")


def apero_guests(full: bool, ax: Axes) -> Iterator[Claim]:
    """More guests make every cost higher.

    Stored results: 6 to 72 guests, eight tables of nine, food points 1 m apart, 20 seeds. A trend in words is
    borne out if it amounts to two standard errors of the seed-by-seed differences.

    The report gives no sizes, so these are all ours. Guests route round walls and pillars, but not round
    tables or the people at them.

    | Part | Size and rule |
    |---|---|
    | Hall | 12 m × 14 m, with two square pillars. Half of the guests start in each far corner |
    | Buffet | 4.4 m × 0.8 m. A guest is served at once, within 0.6 m of the nearer food point |
    | Circle | Radius 3 m about (6, 6.5) |
    | Rectangle | Two columns 2 m apart, with rows 1.9 m apart, about the same centre |
    | Claiming a place | At the food, by straight-line distance, one guest after another |
    | Arriving | Within 0.8 m of the table. A guest then stands, and walks back if pushed away |
    """
    table = stored("apero").query("food_separation == 1")
    cost = {(name, layout): _by_seed(table, layout, "guests", name) for name in _UNITS for layout in _LAYOUTS}
    for (name, layout), runs in cost.items():
        yield _trend(
            "figs. 5–7", f"{layout}: the {name} cost rises from 6 to 72 guests", runs[72] - runs[6], name
        )
    for layout in _LAYOUTS:
        means = cost["time", layout].mean()
        straight = np.corrcoef(means.index, means)[0, 1] ** 2
        yield Claim("fig. 5", f"{layout}: time rises linearly with guests, R²", (0.95, 1), straight)
        ax.errorbar(means.index, means, cost["time", layout].std(), marker="o", capsize=3, label=layout)

    lead = cost["time", "circle"][72] - cost["time", "rectangle"][72]
    yield _trend("section 6.1", "The rectangle is quicker at a full house too", lead, "time")
    for name in _UNITS:
        more = (cost[name, "circle"] - cost[name, "rectangle"]).mean(axis=1)
        if name != "force":
            yield _trend("section 6.1", f"The circle's {name} cost is above the rectangle's", more, name)
        words = f"No significant difference between the layouts' {name} costs, in standard errors"
        reason = "Section 6.1 says instead that the rectangle always wins on time and velocity."
        size = f"Averaged over all party sizes, the circle costs {more.mean():+.2g} {_UNITS[name]}."
        yield Claim("section 7", words, (-2, 2), more.mean() / more.sem(), reason=f"{size} {reason}")

    slow = cost["velocity", "rectangle"]
    early, middle, late = ((slow[b] - slow[a]) / (b - a) for a, b in [(6, 12), (18, 36), (54, 72)])
    yield _trend(
        "fig. 6", "rectangle: the velocity cost climbs faster above 15 guests than below", middle - early
    )
    yield _trend("fig. 6", "rectangle: and then levels off, climbing more slowly near 72", middle - late)
    ax.set(xlabel="guests", ylabel="time cost (s), ± one standard deviation")
    ax.legend()


def apero_food(full: bool, ax: Axes) -> Iterator[Claim]:
    """Setting the two food points further apart helps with a circle of tables, and not with a rectangle.

    Stored results: 72 guests, food points 0 to 2.7 m apart, 20 seeds. A trend in words is borne out if it
    amounts to two standard errors of the seed-by-seed differences.
    """
    table = stored("apero").query("guests == 72")
    cost = {
        (name, layout): _by_seed(table, layout, "food_separation", name)
        for name in _UNITS
        for layout in _LAYOUTS
    }
    for name in _UNITS:
        runs = cost[name, "circle"]
        yield _trend(
            "figs. 8–10", f"circle: the {name} cost falls from 0 to 2.7 m", runs[0] - runs[2.7], name
        )
        steps = runs.diff(axis=1).iloc[:, 1:]
        words = f"circle: and no step on the way raises the {name} cost; the largest, in standard errors"
        yield Claim("figs. 8–10", words, (-np.inf, 2), (steps.mean() / steps.sem()).max())

    time, slow, force = (cost[name, "rectangle"] for name in _UNITS)
    slope = time.apply(lambda run: np.polyfit(time.columns, run, 1)[0], axis=1)
    words = "rectangle: time has no significant trend with the separation, in standard errors"
    yield Claim("fig. 8", words, (-2, 2), slope.mean() / slope.sem())
    hump = slow[2] - (slow[1] + slow[2.7]) / 2
    yield _trend(
        "fig. 9", "rectangle: the velocity cost has a hump at 2 m, below the tables", hump, "velocity"
    )
    yield Claim(
        "fig. 10",
        "rectangle: the force cost is least at",
        (0.5, 1.5),
        force.mean().idxmin(),
        "m",
    )
    yield Claim(
        "section 6.2",
        "rectangle: the time cost is least at",
        (0.5, 1),
        time.mean().idxmin(),
        "m",
    )
    words = "A crowd can block someone: guests per full house who are stuck after 60 s"
    yield Claim("section 3", words, (0.01, np.inf), table.groupby("seed").stuck.mean())

    for layout in _LAYOUTS:
        runs = cost["time", layout]
        ax.errorbar(runs.columns, runs.mean(), runs.std(), marker="o", capsize=3, label=layout)
    ax.set(xlabel="distance between the food points (m)", ylabel="time cost (s), ± one standard deviation")
    ax.legend()


def apero_causes(full: bool, ax: Axes) -> Iterator[Claim]:
    """Is it our hall that makes the rectangle differ from the report's?

    The report puts the rectangle's hump down to tables that stand just behind the food points. So we move
    ours from 2.85 m to 1.2 m from the buffet. 72 guests, with six seeds (quick: two).
    """
    metres, seeds = (0, 1, 2, 2.7), range(6 if full else 2)
    runs = pd.DataFrame([_near_tables(each, seed) for each in metres for seed in seeds])
    time, slow = (runs.pivot(index="seed", columns="metres", values=cost) for cost in ("time", "velocity"))
    slope = time.apply(lambda run: np.polyfit(metres, run, 1)[0], axis=1)
    words = "Tables near the buffet: time has no significant trend with the separation, in standard errors"
    size = f"From 0 to 2.7 m it changes by {(time[2.7] - time[0]).mean():.1f} s."
    yield Claim("fig. 8", words, (-2, 2), slope.mean() / slope.sem(), reason=size)
    words = "Tables near the buffet: the velocity cost has a hump at 2 m"
    yield _trend("fig. 9", words, slow[2] - (slow[1] + slow[2.7]) / 2, "velocity")


def _near_tables(metres: float, seed: int) -> dict[str, float]:
    tables = scenes.apero(tables="rectangle").marks["tables"] - (0, 1.65)
    return {"metres": metres, "seed": seed, **score_apero(seed, tables=tables, food_separation=metres)}


def _by_seed(table: pd.DataFrame, layout: str, varied: str, cost: str) -> pd.DataFrame:
    return table[table.tables == layout].pivot(index="seed", columns=varied, values=cost)


def _trend(where: str, words: str, differences: Any, cost: str = "") -> Claim:
    """The claim that these differences are positive."""
    score = differences.mean() / differences.sem()
    unit = _UNITS.get(cost, "s/m per guest")
    size = f"The difference is {differences.mean():.2g} ± {differences.sem():.1g} {unit}."
    return Claim(where, f"{words}, in standard errors", (2, np.inf), score, reason=size)
