"""Run the studies, and save the numbers and the plot of each."""

import json
from dataclasses import asdict
from pathlib import Path

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure

from sfm_teach._checks import known
from sfm_teach._files import replacing
from sfm_teach._style import STYLE
from sfm_teach.experiments._interrupts import whole_runs_only
from sfm_teach.record._claim import Claim
from sfm_teach.record._page import page
from sfm_teach.record._papers import Study, studies
from sfm_teach.record._tables import saving_rows


def reproduce(folder: Path, full: bool = False, only: list[str] | None = None) -> Path:
    """Each study's numbers are saved as it ends, and the table shows all that the folder holds.

    Ctrl+C raises KeyboardInterrupt, with a note of how to go on. The study that it cut off saves nothing.
    """
    everything = studies()
    known(only or (), everything, "study")
    folder.mkdir(parents=True, exist_ok=True)
    left = list(dict.fromkeys(only or everything))
    try:
        with saving_rows(folder / "unfinished"):
            while left:
                print(f"{left[0]} ...", end=" ", flush=True)
                claims = _run(left[0], everything[left[0]], folder, full)
                del left[0]
                print(f"{sum(claim.agrees for claim in claims)} of {len(claims)} agree")
    except KeyboardInterrupt as stop:
        rest = f" For the rest, repeat the command with: --only {' '.join(left)}" if left else ""
        stop.add_note(f"Stopped. The finished studies are in {folder / 'record.md'}.{rest}")
        raise
    finally:
        _write(folder / "record.md", page(folder, everything))
    return folder / "record.md"


def _run(name: str, study: Study, folder: Path, full: bool) -> list[Claim]:
    with matplotlib.style.context(STYLE):
        figure = Figure(figsize=(6.4, 3.8))
        with whole_runs_only():
            claims = list(study.function(full, figure.add_subplot()))
        if any(ax.has_data() for ax in figure.axes):
            with replacing(folder / f"{name}.png") as draft:
                figure.savefig(draft, dpi=90)
    rows = [asdict(claim) | {"ours": np.ravel(claim.ours).astype(float).tolist()} for claim in claims]
    text = json.dumps({"full": full, "claims": rows}, ensure_ascii=False, indent=1, default=float)
    _write(folder / f"{name}.json", text + "\n")
    return claims


def _write(file: Path, text: str) -> None:
    with replacing(file) as draft:
        draft.write_text(text, encoding="utf-8")
