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
from sfm_teach.experiments._trials import fingerprint
from sfm_teach.models._time_gap import FIT_SEEDS, FIT_START

_LONGER_STEPS = (0.01, 0.003)  # s. The models that ask for 1 ms need it only where people collide


def score(names: Sequence[str], seeds: int, out: Path | None) -> None:
    known(names, models.__all__, "model")
    cards: dict[str, pd.DataFrame] = {}
    for name in names or models.__all__:
        model = getattr(models, name)()
        card = _show(name, _quickly(model, seeds))
        cards[name] = card.assign(fingerprint=[fingerprint(model, figure) for figure in card.index])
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
    card = _show("With other seeds, and the figures that were left out", _quickly(best.model, 3))
    print(rank(card).round(3).to_string())


@whole_runs_only()
def _quickly(model: Model, seeds: int) -> pd.DataFrame:
    """The scorecard, with a very short step only for those figures that diverge without it."""
    first, *shorter = [*(dt for dt in _LONGER_STEPS if dt > model.dt), model.dt]
    card = scorecard(model.replace(dt=first), seeds=seeds)
    for dt in shorter:
        if card.diverged.any():
            again = scorecard(model.replace(dt=dt), card.index[card.diverged], seeds)
            card = pd.concat([card[~card.diverged], again]).loc[card.index]
    return card


def _show(title: str, card: pd.DataFrame) -> pd.DataFrame:
    columns = ["real", "model", "spread", "error", "close", "fault", "left_out"]
    print(title, card[columns].round(3).to_string(), "", sep="\n", flush=True)
    return card
