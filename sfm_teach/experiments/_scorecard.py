"""Set a model beside real crowds: one parameter set, every set-up."""

from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from joblib import cpu_count

from sfm_teach import data
from sfm_teach._checks import known, suggests_spelling
from sfm_teach.engine.model import Model
from sfm_teach.engine.scene import Scene
from sfm_teach.experiments._limits import check_steps
from sfm_teach.experiments._sweep import sweep
from sfm_teach.experiments._trials import set_up, trial
from sfm_teach.theory._figures import REAL_FIGURES

MOST_FROZEN = 0.1  # share of the time. No real run ever stood still
MOST_CLOSE = 0.05  # share of people: ten times that of the real corridors
STORED = Path(__file__).parent / "results" / "scorecards.csv"


@suggests_spelling("argument")
def scorecard(
    model: Model,
    figures: str | Iterable[str] | None = None,
    seeds: int | Iterable[int] = 3,
    *,
    n_jobs: int | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """Run a model through single file, corridors and bottlenecks. One row per figure of real crowds.

    figures  all, unless you name some: "one way 2.06", a set-up such as "one way", "fitted" or "left out".
             "replay" needs the recording of the real counterflow, and is included if that is downloaded
    seeds    how many runs for each figure, or a list of seeds
    n_jobs   processes to use, as in `sweep`. By default two, or one for a few short runs

    real, model, spread  the measured value; the model's mean over seeds, and its standard deviation
    error                model / real − 1
    others               what other real people did at that density
    frozen               the share of the time in which the crowd advances by less than 0.05 m/s
    close                the share of people who have someone within 0.25 m, from centre to centre
    wall_crossings       how often someone went through a wall, in all the runs together
    fault                "diverges", "crosses walls", "too close", "freezes", or empty if there is none
    left_out             whether the figure was kept out of the fit of `time_gap`

    A figure for which any run diverged has no `model` value, and a `reason`. An interrupt returns the figures
    that have been run, with a warning. `sfm.plot.scorecard` draws the table, and
    `sfm.experiments.rank` sums it up.
    """
    names = chosen(figures)
    jobs = workers(model, names, n_jobs)
    return card(sweep(partial(trial, model), {"figure": names}, seeds, n_jobs=jobs, progress=progress))


def scorecard_scene(figure: str) -> Scene:
    """The scene in which a figure is scored, such as "two ways 1.58", so that you can watch it."""
    known([figure], REAL_FIGURES, "figure")
    return set_up(figure)


def rank(cards: pd.DataFrame | Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """One row per scorecard, the best first: those without a fault, and then by the mean size of the error.

    `mean` and `worst` are over all figures, and `left_out` is the mean over those that were not fitted.
    A figure for which the model diverged counts as an infinite error.
    """
    rows = {}
    for name, table in named(cards).items():
        size = table.error.abs().fillna(np.inf)
        faults = dict.fromkeys(fault for text in table.fault for fault in text.split(", ") if fault)
        rows[name] = (size.mean(), size.max(), size[table.left_out].mean(), len(size), ", ".join(faults))
    ranks = pd.DataFrame(list(rows.values()), list(rows), ["mean", "worst", "left_out", "figures", "faults"])
    return ranks.iloc[np.lexsort((ranks["mean"], ranks.faults != ""))]


def stored_scorecards() -> dict[str, pd.DataFrame]:
    """The scorecard of every built-in model, by name. `sfm-teach score` computes them again."""
    table = pd.read_csv(STORED, index_col="figure", dtype={"fault": str, "reason": str})
    table = table.fillna({"fault": "", "reason": ""})
    return {str(name): rows.drop(columns="name") for name, rows in table.groupby("name", sort=False)}


def named(cards: pd.DataFrame | Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """One scorecard, or several by name, as a dict."""
    found = dict(cards) if isinstance(cards, Mapping) else {"model": cards}
    if not found or not all(
        isinstance(table, pd.DataFrame) and len(table) and {"error", "fault", "left_out"} <= set(table)
        for table in found.values()
    ):
        raise ValueError('Give the table from sfm.scorecard(model), or several: {"mine": a, "yours": b}.')
    return found


def chosen(figures: str | Iterable[str] | None) -> list[str]:
    """The names of the figures that were asked for, in the scorecard's order."""
    here = [name for name in REAL_FIGURES if name != "replay" or data.available("counterflow")]
    if figures is None:
        return here
    groups: dict[str, list[str]] = {}
    for name in here:
        figure = REAL_FIGURES[name]
        for group in (figure.set_up, "left out" if figure.left_out else "fitted"):
            groups.setdefault(group, []).append(name)
    groups |= {name: [name] for name in REAL_FIGURES}
    asked = [figures] if isinstance(figures, str) or not np.iterable(figures) else list(figures)
    known(map(str, asked), groups, "figure")
    if not asked:
        raise ValueError('figures is empty. Name at least one, such as "single file".')
    wanted = {name for group in asked for name in groups[group]}
    if not wanted <= set(here):
        data.load("counterflow")  # says how to get it
    return [name for name in REAL_FIGURES if name in wanted]


def workers(model: Model, figures: list[str], n_jobs: int | None) -> int:
    """Check the model, and say how many processes to use. A second one takes a few seconds to start."""
    if not isinstance(model, Model):
        raise ValueError(
            f"Give a model, called with brackets: sfm.models.time_gap(); got a {type(model).__name__}."
        )
    check_steps("the number of figures", 60 * len(figures), model.dt)
    if n_jobs is not None:
        return n_jobs
    return min(2, cpu_count()) if len(figures) / model.dt > 100 else 1


def card(runs: pd.DataFrame) -> pd.DataFrame:
    """From one row per run to one row per figure."""
    measures = ["value", "frozen", "close", "wall_crossings"]
    by_figure = runs.reindex(columns=["figure", *measures, "diverged", "reason"]).groupby(
        "figure", sort=False
    )
    diverged, mean = by_figure.diverged.any(), by_figure[measures].mean()
    figures = [REAL_FIGURES[name] for name in mean.index]

    def about(field: str) -> list:
        return [getattr(figure, field) for figure in figures]

    table = pd.DataFrame({"real": about("real"), "model": mean.value.mask(diverged)}, mean.index)
    table = table.assign(
        spread=by_figure.value.std().mask(diverged),
        error=table.model / table.real - 1,
        unit=about("unit"),
        others=about("others"),
        frozen=mean.frozen,
        close=mean.close,
        wall_crossings=by_figure.wall_crossings.sum().astype(int),
    )
    faults = {
        "diverges": diverged,
        "crosses walls": table.wall_crossings > 0,
        "too close": table.close > MOST_CLOSE,
        "freezes": table.frozen > MOST_FROZEN,
    }
    return table.assign(
        fault=[", ".join(fault for fault in faults if faults[fault][name]) for name in table.index],
        left_out=about("left_out"),
        set_up=about("set_up"),
        seeds=by_figure.size(),
        diverged=diverged,
        reason=by_figure.reason.max(),
        source=about("source"),
    )
