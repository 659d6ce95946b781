"""Films of a run: GIF, MP4, or one web page that replays it with no Python."""

import base64
import html
import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.animation import FFMpegWriter
from numpy.typing import NDArray
from PIL import Image

from sfm_teach._checks import positive
from sfm_teach._files import replacing
from sfm_teach._progress import progress_bar
from sfm_teach.trajectories import Trajectories
from sfm_teach.view._frames import pack
from sfm_teach.view._panels import Live, Replay, make_panels
from sfm_teach.view._picture import Picture
from sfm_teach.view._stage import STYLESHEET, panel_options, script, stage_options
from sfm_teach.view._traces import mean_speed
from sfm_teach.view.overlay import Overlay

__all__ = ["film"]

_MOST_FRAMES = {".gif": 600, ".mp4": 100_000, ".html": 100_000}  # a GIF is held in memory until it is whole
_GIF_RATE = 50  # frames a second: browsers play a faster GIF at a crawl
_MOST_ROWS = 3_000_000  # in a page: 160 MB
_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{title}</title>
<style>body {{ max-width: 1300px; margin: 1em auto; padding: 0 1em }}
{style}</style>
<div class="sfm-viewer"></div>
<script id="film" type="application/json">{film}</script>
<script type="module">{script}</script>
</html>
"""


def film(
    run: Trajectories | Mapping[str, Trajectories],
    path: str | os.PathLike[str],
    *,
    speed: float = 1,
    fps: float = 10,
    color: str = "group",
    view: Sequence[float] | None = None,
    title: str = "",
) -> Path:
    """Save a recording, or a dict of them by label, as .gif, .mp4 (needs ffmpeg) or .html.

    The film has `fps` frames a second and shows `speed` simulated seconds in each real one. `color`, `view`
    and `title` are as in the Viewer. The web page has the viewer's controls and works offline.
    """
    file, traces = Path(path).expanduser(), {"mean speed (m/s)": mean_speed}
    kind = file.suffix.lower()
    if kind not in _MOST_FRAMES:
        raise ValueError(f"Cannot make a film named {file.name!r}. End the name in .gif, .mp4 or .html.")
    if kind == ".mp4" and not FFMpegWriter.isAvailable():
        raise ValueError("An MP4 needs the program ffmpeg. Install it, or save a .gif or .html.")
    options = stage_options(color, 0, speed, view, title)
    panels = make_panels(run, traces, options["view"])
    if any(isinstance(panel, Live) for panel in panels):
        raise ValueError("A film is made from a recording: sfm.film(sim.run(20), ...).")
    options |= panel_options(panels)
    fps = min(positive("fps", fps), _GIF_RATE if kind == ".gif" else np.inf)
    start, end = min(panel.span[0] for panel in panels), max(panel.span[1] for panel in panels)
    count = int((end - start) * fps / speed + 1e-6) + 1
    crowd = sum(len(panel.run) / len(panel.run.times) for panel in panels if isinstance(panel, Replay))
    most = int(min(_MOST_FRAMES[kind], _MOST_ROWS / max(crowd, 1) if kind == ".html" else np.inf))
    if count > most:
        raise ValueError(
            f"That is {count:,} frames, and this {kind} film can hold {most:,}. "
            "Raise `speed`, lower `fps`, or film a part: run.between(t0, t1)."
        )
    times = start + np.arange(count) * speed / fps
    with replacing(file) as draft:
        if kind == ".html":
            draft.write_text(_page(panels, times, options), encoding="utf-8")
        else:
            (_gif if kind == ".gif" else _video)(Picture(panels, options), times, fps, draft)
    return file


def _gif(picture: Picture, times: NDArray, fps: float, file: Path) -> None:
    frames = []
    for time in progress_bar(times, unit="frame", delay=2):
        picture.show(time)
        frames.append(Image.fromarray(picture.pixels()).convert("RGB").quantize())
    # A GIF counts in hundredths of a second. Rounding when each frame ends lets no error build up.
    lasts = 10 * np.diff(np.rint(np.arange(len(times) + 1) * 100 / fps)).clip(max=65_535).astype(int)
    duration = lasts.tolist() if len(frames) > 1 else int(lasts[0])
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=duration, loop=0)


def _video(picture: Picture, times: NDArray, fps: float, file: Path) -> None:
    writer = FFMpegWriter(fps=fps)  # type: ignore[arg-type]
    picture.show(times[0])  # what cannot be drawn should fail before ffmpeg starts
    with writer.saving(picture.figure, file, dpi=picture.figure.dpi):
        for time in progress_bar(times, unit="frame", delay=2):
            picture.show(time)
            writer.grab_frame()


def _page(panels: list[Live | Replay], times: NDArray, options: dict[str, Any]) -> str:
    def text(array: NDArray) -> str:
        return base64.b64encode(array.tobytes()).decode()

    def frame(time: float) -> dict[str, Any]:
        about, arrays = zip(*(pack(panel.at(time), Overlay()) for panel in panels), strict=True)
        return {"time": time, "panels": about, "arrays": [[text(a) for a in each] for each in arrays]}

    stored = {
        "options": options,
        "floors": [panel.floor(times[0]) for panel in panels],
        "traces": [text(panel.log.table.astype("<f8")) for panel in panels],
        "frames": [frame(time) for time in times.tolist()],
    }
    return _PAGE.format(
        title=html.escape(options["title"] or "Replay"),
        style=STYLESHEET,
        film=json.dumps(stored).replace("<", r"\u003c"),  # or a label could end the script element
        script=script("page"),
    )
