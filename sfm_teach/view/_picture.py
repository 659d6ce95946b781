"""A viewer's panels drawn by Matplotlib, for films and for notebooks that are read without a kernel."""

import io
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from sfm_teach.view._panels import Live, Replay
from sfm_teach.view.plot import snapshot


class Picture:
    """It has a Figure of its own, which pyplot and ipympl know nothing of."""

    def __init__(self, panels: list[Live | Replay], options: dict[str, Any]) -> None:
        self._panels, self._color = panels, options["color"]
        self._views = [options["view"] or panel.floor(panel.span[1])["bounds"] for panel in panels]
        aspect = min((x1 - x0) / (y1 - y0) for x0, y0, x1, y1 in self._views)
        rows, columns = (len(panels), 1) if aspect > 2 else (1, len(panels))
        height = rows * (min(8 / columns / aspect, 4) + 0.9) + 0.3 * bool(options["title"])
        # Video codecs need an even number of pixels.
        self.figure = Figure(figsize=(9, round(height * 5) / 5), dpi=100, layout="constrained")
        self.figure.suptitle(options["title"], parse_math=False)
        self._axes = self.figure.subplots(rows, columns, squeeze=False).ravel()
        self._shown = 0

    def show(self, time: float) -> None:
        if self._shown == 1:
            self.figure.set_layout_engine("none")  # the first frame's layout stays, or a film would shake
        self._shown += 1
        for ax, panel, view in zip(self._axes, self._panels, self._views, strict=True):
            for drawn in [*ax.collections, *ax.child_axes]:  # ax.clear() would build all the ticks again
                drawn.remove()
            run = panel.run if isinstance(panel, Replay) else panel.at(time, forces=self._color == "force")
            when = panel.snap(time) if isinstance(panel, Replay) else None
            snapshot(run, when, color=self._color, view=view, ax=ax)
            for _, points in panel.floor(time).get("marks", ()):
                ax.scatter(*np.reshape(points, (-1, 2)).T, s=30, color="0.15", marker="D", zorder=5)
            ax.set_title(f"{panel.label}   {ax.get_title('left')}".strip(), loc="left", parse_math=False)

    def png(self, time: float) -> bytes:
        self.show(time)
        self.figure.savefig(image := io.BytesIO(), format="png", dpi=80)
        return image.getvalue()
