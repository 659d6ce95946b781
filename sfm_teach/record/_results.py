"""Sort the studies' rows, as results.toml says, so that each published result counts once."""

import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from sfm_teach.record._claim import Claim

AGREES, EXPLAINED, SHORTER, UNEXPLAINED = "agrees", "explained", "shorter", "unexplained"


class Row(NamedTuple):
    paper: str
    study: str
    full: bool
    claim: Claim


@dataclass(frozen=True)
class Result:
    """One thing that a paper says, and the rows that measure it."""

    what: str
    rows: list[Row]
    verdict: str
    found: str = ""  # what we know of a difference
    lesson: int | None = None  # that relies on it


@cache
def sorting() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("results.toml").read_text(encoding="utf-8"))


def matching(rows: Iterable[Row], patterns: list[str]) -> list[Row]:
    """A pattern is a study's name, and perhaps a colon and a regular expression for "where: claim"."""
    parts = [pattern.partition(": ") for pattern in patterns]
    return [
        row
        for row in rows
        if any(row.study == study and re.search(words, _text(row.claim)) for study, _, words in parts)
    ]


def _text(claim: Claim) -> str:
    return f"{claim.where}: {claim.claim}"


def published(rows: list[Row]) -> list[Row]:
    apart = matching(rows, [*sorting()["checks"], *sorting()["tests"], *sorting()["verification"]])
    return [row for row in rows if row not in apart]


def results(rows: list[Row]) -> list[Result]:
    """A row that results.toml does not name is a result by itself."""
    left, found = published(rows), []
    for entry in sorting()["result"]:
        if own := matching(left, entry["rows"]):
            left = [row for row in left if row not in own]
            verdict = _verdict(own, entry, rows)
            found.append(Result(entry["what"], own, verdict, entry.get("found", ""), entry.get("lesson")))
    found += [Result(row.claim.claim, [row], _verdict([row], {}, rows), row.claim.reason) for row in left]
    return sorted(found, key=lambda result: rows.index(result.rows[0]))


def _verdict(own: list[Row], entry: dict[str, Any], rows: list[Row]) -> str:
    """A cause counts only if each of its tests has been run in full, and has come out as it should."""
    if all(row.claim.agrees for row in own):
        return AGREES
    for cause in (EXPLAINED, SHORTER):
        tests = [matching(rows, [pattern]) for pattern in entry.get(cause, [])]
        if tests and all(each and all(row.full and row.claim.agrees for row in each) for each in tests):
            return cause
    return UNEXPLAINED
