"""Run the studies, and save the numbers and the plot of each."""

import json
from dataclasses import asdict
from pathlib import Path

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure

from sfm_teach._checks import known
from sfm_teach._style import STYLE
from sfm_teach.record._claim import Claim
from sfm_teach.record._page import page
from sfm_teach.record._papers import studies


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
        (folder / "record.md").write_text(page(folder, everything), encoding="utf-8")
    return folder / "record.md"


def _run(name: str, folder: Path, full: bool) -> list[Claim]:
    with matplotlib.style.context(STYLE):
        figure = Figure(figsize=(6.4, 3.8))
        claims = list(studies()[name].function(full, figure.add_subplot()))
        if any(ax.has_data() for ax in figure.axes):
            figure.savefig(folder / f"{name}.png", dpi=90)
    rows = [asdict(claim) | {"ours": np.ravel(claim.ours).astype(float).tolist()} for claim in claims]
    text = json.dumps({"full": full, "claims": rows}, ensure_ascii=False, indent=1, default=float)
    (folder / f"{name}.json").write_text(text + "\n", encoding="utf-8")
    return claims
