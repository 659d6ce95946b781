"""Call one function for every setting and seed, and collect the results in a table."""

import copy
import inspect
import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping
from numbers import Integral, Real
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, cpu_count, delayed

from sfm_teach._checks import known
from sfm_teach._progress import progress_bar
from sfm_teach.engine.stability import UnstableError
from sfm_teach.experiments._interrupts import collect, whole_runs_only
from sfm_teach.experiments._limits import MOST_CALLS, listed

Row = dict[str, Any]
Names = tuple[str, ...]

_MARKS = ("diverged", "reason")


def sweep(
    function: Callable[..., Any],
    grid: Mapping[str, Any] | Iterable[Mapping[str, Any]],
    seeds: int | Iterable[int] | None = 3,
    *,
    n_jobs: int | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """Call `function(**setting, seed=seed)` for every setting and seed. One row per call, in grid order.

    grid      {"width": [2, 4], "density": [0.3, 0.6]} for every combination, or a list of settings
    seeds     how many (0, 1, 2, ...), or a list of them, or None for a function that takes no seed
    function  returns a number (the column "value"), a dict or Series (a column each) or a DataFrame (rows)
    n_jobs    processes to use, -1 for all cores. By default one, or what `joblib.parallel_config` says

    A run that diverges has `diverged` set, a `reason`, and no results. An interrupt returns the finished
    rows, with a warning. Any other error is raised, with the finished rows as its attribute `finished`.
    More than a million calls are refused.
    """
    settings, count, shapes = _settings(grid)
    each_seed = _seeds(seeds, count)
    total = count * len(each_seed)
    shapes = [(*shape, *each_seed[0]) for shape in shapes]
    names = list(dict.fromkeys(name for shape in shapes for name in shape))
    _check_function(function, shapes, names)
    workers = _workers(n_jobs)

    def attempts() -> Iterator[tuple[int, list[Row]]]:
        calls = (setting | seed for setting in settings for seed in each_seed)
        with progress_bar(total=total, unit="run", delay=1, disable=not progress) as bar:
            for attempt in workers(delayed(_attempt)(function, *job) for job in enumerate(calls)):
                yield attempt
                bar.update()

    def table(done: list[tuple[int, list[Row]]]) -> pd.DataFrame:
        rows = [row for _, rows in sorted(done, key=itemgetter(0)) for row in rows]
        results = dict.fromkeys(name for row in rows for name in row if name not in (*names, *_MARKS))
        return pd.DataFrame(rows, columns=[*names, *results, *_MARKS]).astype({"diverged": bool})

    return collect(attempts(), table, f"{total} runs")


def _workers(n_jobs: int | None) -> Parallel:
    most = max(32, 4 * cpu_count())  # each is a process of 100 MB or more
    if isinstance(n_jobs, Real) and n_jobs > most:
        raise ValueError(f"n_jobs={n_jobs} is over this computer's limit of {most}. For all cores, give -1.")
    return Parallel(n_jobs=n_jobs, return_as="generator_unordered", batch_size=1)


def _attempt(function: Callable[..., Any], number: int, call: Row) -> tuple[int, list[Row]]:
    try:
        with whole_runs_only():
            # Another process would get a copy of the values, so this one does too.
            results = _as_rows(function(**copy.deepcopy(call)), call)
    except UnstableError as error:
        return number, [call | {"diverged": True, "reason": str(error)}]
    except Exception as error:
        error.add_note(f"In the sweep, at {', '.join(f'{k}={v!r:.40}' for k, v in call.items())}.")
        raise
    return number, [result | call | {"diverged": False, "reason": ""} for result in results]


def _as_rows(result: Any, call: Row) -> list[Row]:
    if result is None:
        raise ValueError("The function returned None. Is `return` missing?")
    if isinstance(result, pd.DataFrame):
        rows = result.reset_index(drop=not any(result.index.names)).to_dict("records")
    elif isinstance(result, tuple) and hasattr(result, "_asdict"):
        rows = [result._asdict()]
    elif isinstance(result, pd.Series) and result.index.name == "time":
        rows = result.rename(result.name or "value").reset_index().to_dict("records")
    else:
        rows = [dict(result) if isinstance(result, Mapping | pd.Series) else {"value": result}]
    for name, value in (item for row in rows for item in row.items()):
        if name in _MARKS or (name in call and not np.array_equal(value, call[name])):
            raise ValueError(f"The table has a column {name!r} already. Return yours as 'measured_{name}'.")
    return rows


def _settings(grid: Any) -> tuple[Iterator[Row], int, list[Names]]:
    """The settings, made only as they are needed; how many there are; and each set of names that occurs."""
    settings: Iterator[Row]
    if isinstance(grid, Mapping):
        choices, count, shapes = {}, 1, [tuple(grid)]
        for name, values in grid.items():
            one = isinstance(values, str) or not np.iterable(values)
            choices[name] = [values] if one else listed(f"the grid's {name!r}", values, MOST_CALLS)
            if not choices[name]:
                raise ValueError(f"The grid has no values for {name!r}. Give at least one.")
            count *= len(choices[name])
            _check_size(count, " × ".join(f"{len(v):,} values of {k!r}" for k, v in choices.items()))
        settings = (dict(zip(choices, row, strict=True)) for row in itertools.product(*choices.values()))
    else:
        given = listed("the grid", grid, MOST_CALLS) if np.iterable(grid) else []
        if not given or not all(isinstance(setting, Mapping) for setting in given):
            raise ValueError(f"grid must name its values, as in {{'width': [2, 4]}}; got {grid!r:.80}.")
        settings, count, shapes = map(dict, given), len(given), list(dict.fromkeys(map(tuple, given)))
    if any("seed" in shape for shape in shapes):
        raise ValueError("The seeds are not part of the grid. Give them as seeds=[...].")
    return settings, count, shapes


def _seeds(seeds: Any, settings: int) -> list[Row]:
    if seeds is None:
        return [{}]
    given = range(seeds) if isinstance(seeds, Integral) else seeds if np.iterable(seeds) else []
    numbers = listed("seeds", given, MOST_CALLS)
    _check_size(settings * len(numbers), f"{settings:,} settings with {len(numbers):,} seeds each")
    if not numbers or not all(isinstance(seed, Integral) and int(seed) >= 0 for seed in numbers):
        raise ValueError(
            f"seeds must be a count, a list of whole numbers from 0, or None; got {seeds!r:.80}."
        )
    if len(set(numbers)) < len(numbers):
        raise ValueError("seeds has a repeat, which would make the spread look smaller. Give each once.")
    return [{"seed": int(seed)} for seed in numbers]


def _check_size(calls: int, cause: str) -> None:
    if calls > MOST_CALLS:
        raise ValueError(
            f"{cause} make {calls:,} runs, and the limit for a sweep is {MOST_CALLS:,}. "
            "Take fewer values or seeds: a coarse grid first, and then a fine one where it matters."
        )


def _check_function(function: Any, shapes: list[Names], names: list[str]) -> None:
    """Refuse now what would otherwise fail in a worker, minutes later."""
    if not callable(function):
        raise ValueError(f"sweep needs the function itself, without brackets; got {function!r:.80}.")
    if taken := [name for name in names if name in _MARKS]:
        raise ValueError(f"The table has a column {taken[0]!r} already. Rename that argument.")
    signature = inspect.signature(function)
    if not any(argument.kind is argument.VAR_KEYWORD for argument in signature.parameters.values()):
        if "seed" in names and "seed" not in signature.parameters:
            raise ValueError("The function has no argument `seed`. Add one, or sweep with seeds=None.")
        known(names, signature.parameters, "argument")
    for shape in shapes:
        try:
            signature.bind(**dict.fromkeys(shape))
        except TypeError as error:
            raise ValueError(f"The grid does not fit the function: {error}. Add it to the grid.") from None
