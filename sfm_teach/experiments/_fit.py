"""Choose a model's parameters so that it comes as close as it can to real crowds."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from sfm_teach._checks import finite, known, positive, suggests_spelling
from sfm_teach._progress import progress_bar
from sfm_teach.engine.model import Model
from sfm_teach.engine.recording import InterruptedWarning
from sfm_teach.engine.vectors import Numbers
from sfm_teach.experiments._interrupts import whole_runs_only
from sfm_teach.experiments._limits import MOST_ROUNDS, listed
from sfm_teach.experiments._scorecard import MOST_CLOSE, chosen, scorecard, workers

_NUDGE = 0.08  # of a parameter's range. A crowd is chaotic, so a tiny change would only measure chance
_STRIDE = 0.25  # of the range: the longest first step
_DIVERGED = 100.0  # the error that a diverged figure counts as


class Fit(NamedTuple):
    """The best that `fit` found."""

    model: Model  # with the fitted values
    values: dict[str, float]
    card: pd.DataFrame  # its scorecard, for the figures and seeds of the fit. That flatters it
    tried: pd.DataFrame  # each set of values in turn, with its `misfit`


@suggests_spelling("argument")
def fit(
    model: Model,
    parameters: str | Iterable[str] | Mapping[str, tuple[float, float]],
    figures: str | Iterable[str] = "fitted",
    seeds: int | Iterable[int] = 3,
    *,
    rounds: int = 6,
    n_jobs: int | None = None,
    progress: bool = True,
) -> Fit:
    """Change some parameters, from their present values, to make the errors of `sfm.scorecard` small.

    parameters  their names, to search the range of their sliders, or ranges: {"time_gap": (0.5, 1.5)}
    figures     those to fit, as in `scorecard`. Judge the result on the others, and on other seeds
    rounds      the most steps to try. Each takes a scorecard, and one more for each parameter

    The misfit is the root mean square of the errors. Wall crossings, and closeness beyond the
    scorecard's limit, add to it. SciPy's `least_squares` goes downhill from the start, so it finds a nearby
    minimum, which need not be the lowest. An interrupt returns the best so far, with a warning.
    """
    names = chosen(figures)
    jobs, ranges = workers(model, names, n_jobs), _ranges(model, parameters)
    if positive("rounds", rounds) % 1 or rounds > MOST_ROUNDS:
        raise ValueError(f"rounds must be a whole number from 1 to {MOST_ROUNDS:,}; got {rounds}.")
    same_seeds = listed("seeds", seeds, MOST_ROUNDS) if isinstance(seeds, Iterable) else seeds
    low, high = np.array(list(ranges.values())).T
    start = np.clip([model.parameters[name] for name in ranges], low, high)
    least, most = (low - start) / (high - low), (high - start) / (high - low)
    budget = 1 + int(rounds) * (len(start) + 1)
    cards: dict[tuple[float, ...], pd.DataFrame] = {}

    def misses(move: Numbers) -> Numbers:
        """`move` is the change from the start, as a share of each parameter's range."""
        values = tuple(np.clip(start + move * (high - low), low, high).tolist())
        if values not in cards:
            with whole_runs_only():
                trial = model.replace(**dict(zip(ranges, values, strict=True)))
                cards[values] = scorecard(trial, names, same_seeds, n_jobs=jobs, progress=False)
            bar.set_postfix_str(f"misfit {min(map(_misfit, cards.values())):.1%}", refresh=False)
            bar.update()
        return _misses(cards[values])

    def slopes(move: Numbers) -> Numbers:
        if len(cards) + len(start) >= budget:  # no step could follow, so spare the runs
            return np.zeros((len(misses(move)), len(start)))
        nudges = np.diag(np.where(move + _NUDGE <= most, _NUDGE, -_NUDGE))
        return np.column_stack([(misses(move + nudge) - misses(move)) / nudge.sum() for nudge in nudges])

    with progress_bar(total=budget, unit="card", delay=1, disable=not progress) as bar:
        try:
            tries = int(rounds) + 1
            least_squares(
                misses, 0 * start, slopes, (least, most), "dogbox", 1e-3, x_scale=_STRIDE, max_nfev=tries
            )
        except KeyboardInterrupt:
            if not cards:
                raise
            message = f"Interrupted after {len(cards)} scorecards. This is the best of those."
            warnings.warn(message, InterruptedWarning, stacklevel=3)

    tried = pd.DataFrame(list(cards), columns=list(ranges)).assign(misfit=list(map(_misfit, cards.values())))
    best = min(cards, key=lambda values: _misfit(cards[values]))
    if cards[best].diverged.any():
        reason = cards[best].reason.max()
        warnings.warn(f"The model diverges even with the best values tried. {reason}", stacklevel=3)
    values = dict(zip(ranges, best, strict=True))
    return Fit(model.replace(**values), values, cards[best], tried)


def _misses(card: pd.DataFrame) -> Numbers:
    """Each figure's error, and then its faults. A crowd that freezes has a large error already."""
    faults = (card.close - MOST_CLOSE).clip(0).fillna(0) + 0.1 * np.log1p(card.wall_crossings)
    return np.concatenate([card.error.fillna(_DIVERGED), faults])


def _misfit(card: pd.DataFrame) -> float:
    return float(np.sqrt(np.sum(_misses(card) ** 2) / len(card)))


def _ranges(model: Model, parameters: Any) -> dict[str, Numbers]:
    one = isinstance(parameters, str) or not np.iterable(parameters)
    names = [str(name) for name in ([parameters] if one else parameters)]
    known(names, model.parameters)
    if not names:
        raise ValueError(f"Name at least one parameter to fit. The model has {', '.join(model.parameters)}.")
    ranges = {}
    for name in names:
        about, value = model.declarations[name], model.parameters[name]
        if about.kind is not float or np.ndim(value):
            raise ValueError(
                f"Cannot fit {name}: it is a switch, a whole number or one value per person. "
                "Try its values with sfm.sweep."
            )
        slider = (min(about.slider[0], value), max(about.slider[1], value))
        ends = finite(f"the range of {name}", parameters[name] if isinstance(parameters, Mapping) else slider)
        if ends.shape != (2,) or ends[0] >= ends[1]:
            raise ValueError(f"Give the range of {name} as (low, high); got {ends.tolist()}.")
        ranges[name] = np.array([about.checked(name, end) for end in ends])
    return ranges
