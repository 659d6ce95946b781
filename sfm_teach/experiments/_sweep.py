"""Call one function for every setting and seed, and collect the results in a table."""

import copy
import inspect
import itertools
import warnings
from collections.abc import Callable, Iterable, Mapping
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from tqdm.auto import tqdm

from sfm_teach._checks import known
from sfm_teach.engine.recording import InterruptedWarning
from sfm_teach.engine.stability import UnstableError
from sfm_teach.experiments._interrupts import whole_runs_only

Row = dict[str, Any]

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
    """
    calls = [setting | seed for setting, seed in itertools.product(_settings(grid), _seeds(seeds))]
    names = list(dict.fromkeys(name for call in calls for name in call))
    _check(function, calls, names)
    done: dict[int, list[Row]] = {}

    def table() -> pd.DataFrame:
        rows = [row for number in sorted(done) for row in done[number]]
        results = dict.fromkeys(name for row in rows for name in row if name not in (*names, *_MARKS))
        return pd.DataFrame(rows, columns=[*names, *results, *_MARKS]).astype({"diverged": bool})

    workers = Parallel(n_jobs=n_jobs, return_as="generator_unordered", batch_size=1)
    with tqdm(total=len(calls), unit="run", delay=1, leave=False, disable=not progress) as bar:
        try:
            with whole_runs_only():
                for number, rows in workers(delayed(_attempt)(function, *job) for job in enumerate(calls)):
                    done[number] = rows
                    bar.update()
        except (KeyboardInterrupt, InterruptedWarning):
            message = f"Interrupted after {len(done)} of {len(calls)} runs. The table holds those."
            warnings.warn(message, InterruptedWarning, stacklevel=2)
        except Exception as error:
            error.finished = table()  # type: ignore[attr-defined]
            raise
    return table()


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


def _settings(grid: Any) -> list[Row]:
    if isinstance(grid, Mapping):
        choices = {
            name: [v] if isinstance(v, str) or not np.iterable(v) else list(v) for name, v in grid.items()
        }
        if empty := [name for name, values in choices.items() if not values]:
            raise ValueError(f"The grid has no values for {empty[0]!r}. Give at least one.")
        settings = [
            dict(zip(choices, values, strict=True)) for values in itertools.product(*choices.values())
        ]
    else:
        settings = list(grid) if np.iterable(grid) else []
    if not settings or not all(isinstance(setting, Mapping) for setting in settings):
        raise ValueError(f"grid must name its values, as in {{'width': [2, 4]}}; got {grid!r:.80}.")
    if any("seed" in setting for setting in settings):
        raise ValueError("The seeds are not part of the grid. Give them as seeds=[...].")
    return [dict(setting) for setting in settings]


def _seeds(seeds: Any) -> list[Row]:
    if seeds is None:
        return [{}]
    listed = range(seeds) if isinstance(seeds, Integral) else list(seeds) if np.iterable(seeds) else []
    if not listed or not all(isinstance(seed, Integral) and int(seed) >= 0 for seed in listed):
        raise ValueError(
            f"seeds must be a count, a list of whole numbers from 0, or None; got {seeds!r:.80}."
        )
    if len(set(listed)) < len(listed):
        raise ValueError("seeds has a repeat, which would make the spread look smaller. Give each once.")
    return [{"seed": int(seed)} for seed in listed]


def _check(function: Any, calls: list[Row], names: list[str]) -> None:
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
    for call in calls:
        try:
            signature.bind(**call)
        except TypeError as error:
            raise ValueError(f"The grid does not fit the function: {error}. Add it to the grid.") from None
