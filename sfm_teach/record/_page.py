"""Write the record's page: a summary, the differences, every measurement, and each study's method."""

import inspect
import json
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from sfm_teach.record._claim import Claim
from sfm_teach.record._papers import Study
from sfm_teach.record._results import (
    AGREES,
    EXPLAINED,
    SHORTER,
    UNEXPLAINED,
    Result,
    Row,
    matching,
    published,
    results,
    sorting,
)

_INTRODUCTION = """# What reproduces

We reran {total} results of the papers behind the course. {agree} of them agree, and {differ} differ.
`sfm-teach reproduce` writes this page.

A *result* is one statement, or one set of values in a table or figure. It counts once, however often we
measured it, and agrees only if all those measurements do. A difference is *explained* if a test that we ran
shows its cause. It is due to *shorter runs* if it goes away in a longer one. All others are *unexplained*."""
_KEY = """*Paper* is the published value with the tolerance we allow or, for a claim made in words, the range
that would bear it out. *Ours* is the mean ± the standard deviation over (n) seeds, or one number where there
is one run. The verdict compares the two. A study marked *full* was run with `--full`, which takes more seeds
and longer runs. A test of a cause counts only then."""
_KINDS = {EXPLAINED: "Explained", SHORTER: "Shorter runs", UNEXPLAINED: "Unexplained"}
_COLUMNS = ["Study", "Where", "Claim", "Paper", "Ours", "Verdict", "Remark"]


def page(folder: Path, studies: dict[str, Study]) -> str:
    """The record in Markdown, from the results saved in a folder."""
    rows, methods = [], ["## The studies"]
    for name, (paper, function) in studies.items():
        if (folder / f"{name}.json").exists():
            claims, full = _read(folder / f"{name}.json")
            rows += [Row(paper, name, full, claim) for claim in claims]
            methods += [f"### {name}", f"{paper}{', *full*' * full}. {inspect.getdoc(function) or ''}"]
            if (folder / f"{name}.png").exists():
                methods.append(f"![The plot of the study {name}]({name}.png)")
    found = results(rows)
    parts = [*_summary(found, rows), *_differences(found), "## The measurements", _KEY]
    for title, chosen in [
        ("Of published results", published(rows)),
        ("Checks of our own set-up and formulas", matching(rows, sorting()["checks"])),
        ("Tests of causes", matching(rows, sorting()["tests"])),
        ("RiMEA", matching(rows, sorting()["verification"])),
    ]:
        parts += [f"### {title}", _table(_COLUMNS, map(_cells, chosen))] if chosen else []
    return "\n\n".join([*parts, *methods]) + "\n"


def _summary(found: list[Result], rows: list[Row]) -> Iterator[str]:
    agree = sum(result.verdict == AGREES for result in found)
    yield _INTRODUCTION.format(total=len(found), agree=agree, differ=len(found) - agree)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for result in found:
        counts[result.rows[0].paper][result.verdict] += 1
    lines = [[paper, *(str(count[kind]) for kind in (AGREES, *_KINDS))] for paper, count in counts.items()]
    yield _table(["Paper", "Agree", *_KINDS.values()], lines)

    if taught := [result for result in found if result.lesson and result.verdict != AGREES]:
        yield "These differences show in a lesson, so a student may ask:"
        taught.sort(key=lambda result: result.lesson or 0)
        lines = [[str(each.lesson), each.what, _KINDS[each.verdict], each.found] for each in taught]
        yield _table(["Lesson", "The paper says", "Kind", "We find"], lines)
    for study in sorting()["verification"]:
        if claims := [row.claim for row in matching(rows, [study])]:
            tests = len({claim.where for claim in claims})
            failed = list(dict.fromkeys(claim.where for claim in claims if not claim.agrees))
            fails = f" It fails {', '.join(failed)}." * bool(failed)
            model = f"[`{study.removeprefix('rimea_')}`](#{study})"
            yield f"{model} passes {tests - len(failed)} of {tests} RiMEA tests for simulators.{fails}"


def _differences(found: list[Result]) -> Iterator[str]:
    others = [result for result in found if result.verdict != AGREES and not result.lesson]
    if others:
        yield "## The other differences"
    for kind, title in _KINDS.items():
        if chosen := [result for result in others if result.verdict == kind]:
            lines = [[each.rows[0].paper, _link(each.rows[0]), each.what, each.found] for each in chosen]
            yield from (f"### {title}", _table(["Paper", "Study", "The paper says", "We find"], lines))


def _read(file: Path) -> tuple[list[Claim], bool]:
    """A study's saved claims, and whether they come from `--full`."""
    try:
        saved = json.loads(file.read_text(encoding="utf-8"))
        return [Claim(**row) for row in saved["claims"]], bool(saved["full"])
    except (ValueError, TypeError, KeyError):
        raise ValueError(f"{file} is not a study's result. Move it, or run that study again.") from None


def _cells(row: Row) -> list[str]:
    claim, values = row.claim, np.ravel(row.claim.ours)
    spread = f" ± {values.std(ddof=1):.2g} ({len(values)})" if len(values) > 1 else ""
    what = f"{claim.claim} ({claim.unit})" if claim.unit else claim.claim
    verdict = "agrees" if claim.agrees else "**differs**"
    ours = f"{values.mean():.4g}{spread}"
    return [f"{row.paper}: {_link(row)}", claim.where, what, _stated(claim), ours, verdict, claim.reason]


def _link(row: Row) -> str:
    return f"[{row.study}](#{row.study})"


def _table(columns: list[str], lines: Iterable[list[str]]) -> str:
    return "\n".join(
        "| " + " | ".join(" ".join(cell.replace("|", r"\|").split()) for cell in cells) + " |"
        for cells in [columns, ["---"] * len(columns), *lines]
    )


def _stated(claim: Claim) -> str:
    paper: Any = claim.paper
    if not isinstance(paper, tuple | list):
        return f"{paper:.4g} ± {100 * claim.tolerance:.2g} %" if paper and claim.tolerance else f"{paper:.4g}"
    low, high = paper
    if math.isinf(low) or math.isinf(high):
        return f"≤ {high:.4g}" if math.isinf(low) else f"≥ {low:.4g}"
    return f"{low:.4g}" if low == high else f"{low:.4g} to {high:.4g}"
