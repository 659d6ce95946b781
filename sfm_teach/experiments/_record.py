"""Run the studies and write the record: one table of claims, with a plot for each study."""

import inspect
import json
import math
from dataclasses import asdict
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure

from sfm_teach._checks import known
from sfm_teach._style import STYLE
from sfm_teach.experiments._claims import Claim, studies

_INTRODUCTION = """# What reproduces

`sfm-teach reproduce` writes this page. {agree} of {total} claims agree with their paper, and {differ} differ.

*Paper* is the published value with the tolerance we allow or, for a claim made in words, the range that would
bear it out. *Ours* is the mean ± the standard deviation over (n) seeds, or one number where there is one run.
The verdict compares the two. A study marked *full* was run with `--full`,
which takes more seeds and longer runs.
"""
_HEADER = "| Study | Where | Claim | Paper | Ours | Verdict | Remark |\n|---|---|---|---|---|---|---|"


def reproduce(folder: Path, full: bool = False, only: list[str] | None = None) -> Path:
    """Each study's numbers are saved as it ends, and the table shows all that the folder holds."""
    everything = studies()
    known(only or (), everything, "study")
    folder.mkdir(parents=True, exist_ok=True)
    try:
        for name in only or everything:
            print(f"{name} ...", end=" ", flush=True)
            claims = _run(name, folder, full)
            print(f"{sum(claim.agrees for claim in claims)} of {len(claims)} agree")
    finally:
        (folder / "record.md").write_text(page(folder), encoding="utf-8")
    return folder / "record.md"


def _run(name: str, folder: Path, full: bool) -> list[Claim]:
    with matplotlib.style.context(STYLE):
        figure = Figure(figsize=(6.4, 3.8))
        claims = list(studies()[name][1](full, figure.add_subplot()))
        if any(ax.has_data() for ax in figure.axes):
            figure.savefig(folder / f"{name}.png", dpi=90)
    rows = [asdict(claim) | {"ours": np.ravel(claim.ours).astype(float).tolist()} for claim in claims]
    text = json.dumps({"full": full, "claims": rows}, ensure_ascii=False, indent=1, default=float)
    (folder / f"{name}.json").write_text(text + "\n", encoding="utf-8")
    return claims


def page(folder: Path) -> str:
    """The record in Markdown, from the results saved in a folder."""
    table, methods, verdicts, last_paper = [_HEADER], ["## The studies"], [], None
    for name, (paper, function) in sorted(studies().items(), key=lambda item: item[1][0]):
        if not (folder / f"{name}.json").exists():
            continue
        saved = json.loads((folder / f"{name}.json").read_text(encoding="utf-8"))
        claims = [Claim(**row) for row in saved["claims"]]
        verdicts += [claim.agrees for claim in claims]
        if paper != last_paper:
            table.append(f"| **{paper}** | | | | | | |")
        table += [_row(f"[{name}](#{name})", claim) for claim in claims]
        methods += [f"### {name}", f"{paper}{', *full*' * saved['full']}. {inspect.getdoc(function) or ''}"]
        if (folder / f"{name}.png").exists():
            methods.append(f"![The plot of the study {name}]({name}.png)")
        last_paper = paper
    counts = {"agree": sum(verdicts), "differ": len(verdicts) - sum(verdicts), "total": len(verdicts)}
    return "\n\n".join([_INTRODUCTION.format(**counts).rstrip(), "\n".join(table), *methods]) + "\n"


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
