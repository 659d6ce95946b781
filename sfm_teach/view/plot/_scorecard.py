"""Where a model departs from real crowds, figure by figure."""

import itertools
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from sfm_teach.experiments._scorecard import named, rank
from sfm_teach.theory import REAL_FIGURES
from sfm_teach.view.plot._floor import PALETTE, axes

_LINEAR = 30  # %: beyond this the axis is squeezed, so that 5 % and 500 % can share it
_TICKS = [-100, -30, -10, 0, 10, 30, 100, 300, 1000]
_FAULT: dict[str, Any] = {"marker": "x", "color": "black", "linestyle": "", "markersize": 9, "zorder": 4}


def scorecard(cards: pd.DataFrame | Mapping[str, pd.DataFrame], *, ax: Axes | None = None) -> Axes:
    """The error in each figure of `sfm.scorecard(model)`, or of several: {"mine": a, "yours": b}.

    Bars are the spread over seeds. Grey reaches from the real value to that of other real people. A cross
    marks a fault, such as walking through others; at the right edge, it marks a run that diverged.
    """
    tables, ranks = named(cards), rank(cards)
    every = pd.concat(tables.values())
    names = [name for name in REAL_FIGURES if name in every.index]
    figures = [REAL_FIGURES[name] for name in names]
    if ax is None:
        ax = axes(None)
        ax.figure.set_size_inches(8.5, 1.2 + 0.26 * max(len(names), len(tables) + 3))  # type: ignore[union-attr]
    ax = axes(ax)

    others = [100 * (figure.others / figure.real - 1) for figure in figures]
    ax.barh(range(len(names)), np.nan_to_num(others), 0.8, color="0.85", zorder=0)
    ax.axvline(0, color="0.3", linewidth=1, zorder=1)
    for row in range(1, len(names)):
        if figures[row].set_up != figures[row - 1].set_up:
            ax.axhline(row - 0.5, color="0.6", linewidth=0.6)

    low, high = 100 * every.error.fillna(0).clip(-10, 10).agg(["min", "max"])
    low, high = min(1.3 * low, -40), max(1.3 * high, 40)
    shifts = np.linspace(-0.4, 0.4, len(tables) + 2)[1:-1]
    looks = zip(itertools.cycle("osD^vP<>"), itertools.cycle(PALETTE[:6]))
    keys: list[Any] = []
    for (name, table), shift, (marker, color) in zip(tables.items(), shifts, looks, strict=False):
        y = np.array([names.index(figure) for figure in table.index]) + shift
        x, bar = (100 * table.error).clip(low, high), (100 * table.spread / table.real).fillna(0)
        label = f"{name}: {_verdict(ranks['mean'][name])}".replace("$", r"\$")
        keys.append(ax.errorbar(x, y, xerr=bar, fmt=marker, color=color, markersize=5, label=label))
        faulty = (table.fault != "").to_numpy()
        ax.plot(x.fillna(high)[faulty], y[faulty], clip_on=False, **_FAULT)

    keys.append(Patch(color="0.85", label="other real people"))
    if (every.fault != "").any():
        faults = dict.fromkeys(fault for text in every.fault for fault in text.split(", ") if fault)
        keys.append(Line2D([], [], label="\nor ".join(faults), **_FAULT))
    ax.legend(handles=keys, loc="upper left", bbox_to_anchor=(1.01, 1), fontsize="small", frameon=False)
    ax.set_xscale("symlog", linthresh=_LINEAR, linscale=0.8)
    ax.set_xticks(_TICKS, [f"{tick:+d}".replace("-", "−") if tick else "0" for tick in _TICKS])
    ax.set_yticks(range(len(names)), [_label(figure) for figure in figures], fontsize="small")
    ax.set(xlim=(low, high), ylim=(len(names) - 0.5, -0.5))
    ax.set_xlabel("error (%): too slow to the left, too fast to the right")
    ax.minorticks_off()
    ax.grid(False)
    ax.grid(axis="x", color="0.9")
    return ax


def _verdict(mean: float) -> str:
    return f"{100 * mean:.0f} % off" if np.isfinite(mean) else "diverges"


def _label(figure: Any) -> str:
    unit = {"single file": " /m", "bottleneck": " m", "replay": " of the real counterflow"}
    return figure.name + unit.get(figure.set_up, " /m²")
