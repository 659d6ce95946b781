"""Results that take too long to compute in a lesson. Each table is a file with one line of JSON per run."""

import inspect
import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from sfm_teach._checks import known
from sfm_teach._files import replacing
from sfm_teach.experiments._interrupts import whole_runs_only
from sfm_teach.experiments._stored_settings import PLANS, Settings

FOLDER = Path(__file__).parent / "results"


def stored(name: str, folder: str | Path | None = None) -> pd.DataFrame:
    """A table of slow results: one row per run, with its seed and settings.

    The tables are "evacuations", "turns", "lanes", "geometries", "strips" and "apero".
    `python -m sfm_teach.experiments.remake FOLDER` computes them again, and `folder` reads that copy.
    """
    known([name], PLANS, "stored table")
    path = Path(folder or FOLDER) / f"{name}.jsonl"
    if not path.is_file():
        raise ValueError(f"There is no {path}. Make it: python -m sfm_teach.experiments.remake FOLDER")
    return pd.DataFrame(read(path))


def planned(name: str) -> list[Settings]:
    """The settings of every row of a table, with the defaults written out."""
    function, plan = PLANS[name]
    arguments = inspect.signature(function).parameters
    defaults = {key: argument.default for key, argument in arguments.items()}
    return [{"purpose": ""} | defaults | settings for settings in plan()]


def compute(name: str, settings: Settings) -> dict[str, Any]:
    """One row: its settings, and then its results."""
    with whole_runs_only():
        results = PLANS[name][0](**{key: value for key, value in settings.items() if key != "purpose"})
    return settings | {key: round(x, 4) if isinstance(x, float) else x for key, x in results.items()}


def complete(name: str, folder: Path) -> Iterator[dict[str, Any]]:
    """Compute the rows that the folder's table lacks. Each is saved as soon as it is finished."""
    path = folder / f"{name}.jsonl"
    rows = read(path) if path.exists() else []
    for settings in planned(name):
        if not any(settings.items() <= row.items() for row in rows):
            rows.append(compute(name, settings))
            with replacing(path) as draft:
                draft.write_text("".join(map(_line, rows)), encoding="utf-8")
            yield rows[-1]


def read(path: Path) -> list[dict[str, Any]]:
    try:
        rows = [dict(json.loads(line)) for line in path.read_text(encoding="utf-8").splitlines() if line]
    except (ValueError, TypeError) as error:
        raise ValueError(f"{path} is not a table of results ({error}). Move it, and make it again.") from None
    return [{key: math.nan if value is None else value for key, value in row.items()} for row in rows]


def _line(row: dict[str, Any]) -> str:
    plain = {key: None if isinstance(x, float) and math.isnan(x) else x for key, x in row.items()}
    return json.dumps(plain, separators=(",", ":")) + "\n"
