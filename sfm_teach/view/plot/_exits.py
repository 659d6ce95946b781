"""How many have left a building, over time."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from sfm_teach import measure
from sfm_teach.trajectories import Trajectories
from sfm_teach.view.plot._floor import PALETTE, axes


def people_out(run: Trajectories, *, label: str | None = None, ax: Axes | None = None) -> Axes:
    """The count of people who have left a `scenes.building`: in all, and by each exit that was used.

    With a `label`, only the count in all is drawn, so that several runs can share one `ax`.
    """
    left, ax = measure.exit_times(run), axes(ax)

    def curve(times: np.ndarray, **style: Any) -> None:
        count = [*range(len(times) + 1), len(times)] if len(run.times) else []
        ax.plot([*run.times[:1], *times, *run.times[-1:]], count, drawstyle="steps-post", **style)

    if label is not None:
        curve(left.time.to_numpy(), label=label)
    else:
        curve(left.time.to_numpy(), color="0.2", label="in all")
        for exit, rows in left.groupby("exit") if left.exit.nunique() > 1 else ():
            curve(rows.time.to_numpy(), color=PALETTE[exit % len(PALETTE)], label=f"exit {exit}")
    ax.set(xlabel="time (s)", ylabel="people who have left")
    for text in ax.legend(loc="upper left").get_texts():
        text.set_parse_math(False)
    return ax
