"""Write the record's page: one table of claims, with a plot for each study."""

import inspect
import json
import math
from pathlib import Path
from typing import Any

import numpy as np

from sfm_teach.record._claim import Claim
from sfm_teach.record._papers import Study

_INTRODUCTION = """# What reproduces

`sfm-teach reproduce` writes this page. {agree} of {total} claims agree with their paper, and {differ} differ.

*Paper* is the published value with the tolerance we allow or, for a claim made in words, the range that would
bear it out. *Ours* is the mean ± the standard deviation over (n) seeds, or one number where there is one run.
The verdict compares the two. A study marked *full* was run with `--full`,
which takes more seeds and longer runs.
"""
_HEADER = "| Study | Where | Claim | Paper | Ours | Verdict | Remark |\n|---|---|---|---|---|---|---|"


def page(folder: Path, studies: dict[str, Study]) -> str:
    """The record in Markdown, from the results saved in a folder."""
    table, methods, verdicts, last_paper = [_HEADER], ["## The studies"], [], None
    for name, (paper, function) in studies.items():
        if not (folder / f"{name}.json").exists():
            continue
        claims, full = _read(folder / f"{name}.json")
        verdicts += [claim.agrees for claim in claims]
        if paper != last_paper:
            table.append(f"| **{paper}** | | | | | | |")
        table += [_row(f"[{name}](#{name})", claim) for claim in claims]
        methods += [f"### {name}", f"{paper}{', *full*' * full}. {inspect.getdoc(function) or ''}"]
        if (folder / f"{name}.png").exists():
            methods.append(f"![The plot of the study {name}]({name}.png)")
        last_paper = paper
    counts = {"agree": sum(verdicts), "differ": len(verdicts) - sum(verdicts), "total": len(verdicts)}
    return "\n\n".join([_INTRODUCTION.format(**counts).rstrip(), "\n".join(table), *methods]) + "\n"


def _read(file: Path) -> tuple[list[Claim], bool]:
    """A study's saved claims, and whether they come from `--full`."""
    try:
        saved = json.loads(file.read_text(encoding="utf-8"))
        return [Claim(**row) for row in saved["claims"]], bool(saved["full"])
    except (ValueError, TypeError, KeyError):
        raise ValueError(f"{file} is not a study's result. Move it, or run that study again.") from None


def _row(link: str, claim: Claim) -> str:
    values = np.ravel(claim.ours)
    spread = f" ± {values.std(ddof=1):.2g} ({len(values)})" if len(values) > 1 else ""
    what = f"{claim.claim} ({claim.unit})" if claim.unit else claim.claim
    verdict = "agrees" if claim.agrees else "**differs**"
    cells = [link, claim.where, what, _stated(claim), f"{values.mean():.4g}{spread}", verdict, claim.reason]
    return "| " + " | ".join(" ".join(cell.replace("|", r"\|").split()) for cell in cells) + " |"


def _stated(claim: Claim) -> str:
    paper: Any = claim.paper
    if not isinstance(paper, tuple | list):
        return f"{paper:.4g} ± {100 * claim.tolerance:.2g} %" if paper and claim.tolerance else f"{paper:.4g}"
    low, high = paper
    if math.isinf(low) or math.isinf(high):
        return f"≤ {high:.4g}" if math.isinf(low) else f"≥ {low:.4g}"
    return f"{low:.4g}" if low == high else f"{low:.4g} to {high:.4g}"
