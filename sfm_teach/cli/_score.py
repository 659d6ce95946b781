"""`sfm-teach score` and `sfm-teach fit`: the built-in models' scorecards, and the fit behind `time_gap`."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from sfm_teach import data, models
from sfm_teach._checks import known
from sfm_teach._files import replacing
from sfm_teach.engine.model import Model
from sfm_teach.experiments._fit import fit
from sfm_teach.experiments._interrupts import whole_runs_only
from sfm_teach.experiments._scorecard import rank, scorecard
from sfm_teach.models._time_gap import FIT_SEEDS, FIT_START

_SHORTEST_STEP = 0.01  # s. The models that ask for 1 ms need it only in a crush


def score(names: Sequence[str], seeds: int, out: Path | None) -> None:
    known(names, models.__all__, "model")
    cards: dict[str, pd.DataFrame] = {}
    for name in names or models.__all__:
        model = getattr(models, name)()
        cards[name] = _show(name, model.replace(dt=max(model.dt, _SHORTEST_STEP)), seeds)
        if out:
            with replacing(out) as draft:
                pd.concat(cards, names=["name"]).round(4).to_csv(draft, lineterminator="\n")
    print(rank(cards).round(3).to_string())


def fit_time_gap(rounds: int) -> None:
    data.load("counterflow")  # its replay is among the fitted figures, so say now if it is missing
    start = models.time_gap(**{name: value for name, (value, _) in FIT_START.items()})
    ranges = {name: ends for name, (_, ends) in FIT_START.items()}
    best = fit(start, ranges, "fitted", FIT_SEEDS, rounds=rounds)
    built_in = models.time_gap().parameters
    values = {"start": start.parameters, "fitted": best.values, "built in": built_in}
    print(pd.DataFrame(values).loc[list(ranges)].astype(float).round(3).to_string())
    print(f"Misfit: {best.tried.misfit.iloc[0]:.1%} at the start, and {best.tried.misfit.min():.1%} now.\n")
    print(rank(_show("With other seeds, and the figures that were left out", best.model, 3)).round(3))


@whole_runs_only()
def _show(title: str, model: Model, seeds: int) -> pd.DataFrame:
    card = scorecard(model, seeds=seeds)
    columns = ["real", "model", "spread", "error", "close", "fault", "left_out"]
    print(title, card[columns].round(3).to_string(), "", sep="\n", flush=True)
    return card
