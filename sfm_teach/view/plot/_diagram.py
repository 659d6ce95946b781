"""Speed or flow against density, beside what was measured on real people."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from sfm_teach import theory
from sfm_teach._checks import known
from sfm_teach.view.plot._floor import axes


def fundamental_diagram(
    table: Any = None,
    *,
    quantity: str = "speed",
    compare: str | Sequence[str] = (),
    single_file: bool | None = None,
    label: str | None = None,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Plot a table with the columns density and speed. Call it again with the same `ax` to add another.

    table        from `measure.fundamental_diagram`, whose `error` (or else `spread`) gives the bars; or
                 from `sweep`, when the bars are the standard deviation over seeds; or plain points
    quantity     "speed" or "flow"
    compare      any of "seyfried" (single file), "weidmann" and "hermes" (both per m²)
    single_file  whether density is per metre. By default it is if the table, `compare` or `ax` says so
    style        passed on to Matplotlib's `errorbar`, such as color="C2"
    """
    compare = [compare] if isinstance(compare, str) else list(compare)
    known([quantity], ["speed", "flow"], "quantity")
    known(compare, ["seyfried", "weidmann", "hermes"], "comparison")
    points = None if table is None else _points(table)
    ax = axes(ax)
    if single_file is None:
        said = getattr(table, "attrs", {}).get("single_file")
        single_file = ("seyfried" in compare or ax.get_xlabel().endswith("(1/m)")) if said is None else said
    if wrong := [name for name in compare if (name == "seyfried") != single_file]:
        raise ValueError(
            f"Densities per metre and per square metre cannot share an axis. Leave out {wrong[0]!r}."
        )

    def draw(density: Any, speed: Any, bars: Any = None, **how: Any) -> None:
        factor = density if quantity == "flow" else 1
        ax.errorbar(density, factor * speed, None if bars is None else factor * bars, **how)

    if points is not None:
        cloud = (
            {"linestyle": "", "markersize": 3, "alpha": 0.5}
            if points[2] is None and len(points[0]) > 30
            else {}
        )
        name = None if label is None else str(label).replace("$", r"\$")
        draw(*points, **{"marker": "o", "markersize": 4, "capsize": 2, "label": name} | cloud | style)
    real = {"color": "black", "linestyle": "", "zorder": 5}
    curve = {"color": "0.45", "linestyle": "--", "linewidth": 1.2}
    if "seyfried" in compare:
        density, measured = np.linspace(0.65, 2, 60), theory.SEYFRIED_2005
        draw(density, theory.seyfried_speed(density), label="d = 0.36 m + 1.06 s · v", **curve)
        draw(*measured[:2], measured.spread, marker="s", label="Seyfried et al. 2005", **real)
    if "weidmann" in compare:
        density = np.linspace(0, 5.4, 100)
        draw(density, theory.weidmann_speed(density), label="Weidmann 1993", **curve)
    if "hermes" in compare:
        draw(*theory.HERMES_2009[:2], marker="D", label="Hermes corridor, 2009", **real)

    flow = "flow (1/s)" if single_file else "specific flow (1/(m·s))"
    ax.set_xlabel("line density (1/m)" if single_file else "density (1/m²)")
    ax.set_ylabel(flow if quantity == "flow" else "speed (m/s)")
    ax.axhline(0, color="0.8", linewidth=0.8, zorder=0)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(fontsize="small")
    return ax


def _points(table: Any) -> tuple[Any, Any, Any]:
    """Density, speed and the half-length of the bars, in order of density."""
    if not isinstance(table, pd.DataFrame | dict) or not {"density", "speed"} <= set(table):
        raise ValueError(
            "Give a table with the columns density and speed, as from measure.fundamental_diagram."
        )
    table = pd.DataFrame(table).dropna(subset=["density", "speed"]).sort_values("density")
    if "seed" in table:
        table = table.groupby("density", as_index=False).speed.agg(speed="mean", error="std")
    bars = table.get("error", table.get("spread"))
    return table.density.to_numpy(), table.speed.to_numpy(), None if bars is None else bars.to_numpy()
