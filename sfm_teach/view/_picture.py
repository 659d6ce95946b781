"""A viewer's panels drawn by Matplotlib, for films and for notebooks that are read without a kernel."""

import io
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from numpy.typing import NDArray

from sfm_teach._style import COLORS
from sfm_teach.view._panels import Live, Replay
from sfm_teach.view.plot import snapshot


class Picture:
    """It has a Figure of its own, which pyplot and ipympl know nothing of."""

    def __init__(self, panels: list[Live | Replay], options: dict[str, Any]) -> None:
        self._panels, self._color, self._labels = panels, options["color"], options["labels"]
        self._views = [options["view"] or panel.floor(panel.span[1])["bounds"] for panel in panels]
        aspect = min((x1 - x0) / (y1 - y0) for x0, y0, x1, y1 in self._views)
        rows, columns = (len(panels), 1) if aspect > 2 else (1, len(panels))
        height = rows * (min(8 / columns / aspect, 4) + 0.9) + 0.3 * bool(options["title"])
        # Video codecs need an even number of pixels.
        self.figure = Figure(figsize=(9, round(height * 5) / 5), dpi=100, layout="constrained")
        self._canvas = FigureCanvasAgg(self.figure)
        self.figure.suptitle(options["title"], parse_math=False)
        self._axes = self.figure.subplots(rows, columns, squeeze=False).ravel()
        self._shown = 0

    def show(self, time: float) -> None:
        if self._shown == 1:
            self.figure.set_layout_engine("none")  # the first frame's layout stays, or a film would shake
        self._shown += 1
        for ax, panel, view, name in zip(self._axes, self._panels, self._views, self._labels, strict=True):
            for drawn in [*ax.collections, *ax.child_axes]:  # ax.clear() would build all the ticks again
                drawn.remove()
            run = panel.run if isinstance(panel, Replay) else panel.at(time, forces=self._color == "force")
            when = panel.snap(time) if isinstance(panel, Replay) else None
            snapshot(run, when, color=self._color, view=view, ax=ax)
            floor = panel.floor(time)
            if plan := floor.get("plan"):
                for areas, color in [("starts", COLORS[4]), ("exits", COLORS[2])]:
                    ax.add_collection(
                        PolyCollection(plan[areas], color=color, alpha=0.2 if areas == "starts" else 0.7)
                    )
            for label, points in floor.get("marks", ()):
                look: dict[str, Any] = {"s": 30, "color": "0.15", "marker": "D"}
                if label == "light" and floor["red"] is not None:
                    look = {"s": 120, "color": "red" if floor["red"] else "limegreen", "edgecolor": "0.15"}
                ax.scatter(*np.reshape(points, (-1, 2)).T, zorder=5, **look)
            ax.set_title(f"{name}   {ax.get_title('left')}".strip(), loc="left", parse_math=False)

    def pixels(self) -> NDArray:
        self._canvas.draw()
        return np.asarray(self._canvas.buffer_rgba())

    def png(self, time: float) -> bytes:
        self.show(time)
        self.figure.savefig(image := io.BytesIO(), format="png", dpi=100)
        return image.getvalue()
