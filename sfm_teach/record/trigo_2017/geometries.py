"""Trigo López 2017, section 3.2: the fundamental diagram of four models in seven geometries."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from sfm_teach import Simulation, measure, models, scenes, theory
from sfm_teach.experiments._stored_settings import GEOMETRIES, VARIANTS
from sfm_teach.record._claim import Claim
from sfm_teach.record._tables import results

_STILL = 0.13  # m/s: a tenth of the free speed
_ALIKE, _UNLIKE = (0, 0.1), (0.1, np.inf)  # m/s between two curves
_LOWER, _HIGHER = (-np.inf, 0), (0, np.inf)
_UNKNOWN = "The cause is not known. It is not our smooth walls: see [walls_of_points](#walls_of_points)."
_WALLS = "Between the thesis's rows of points it does: see [walls_of_points](#walls_of_points)."
_FUNNEL = "The cause is not known. The text does not say where the throat is."
_SEEDS = "One short run per point: another seed changes the speed here by about 0.1 m/s."
_NO_PEAK = "Equal and opposite pushes cannot raise the mean speed above the desired, and walls only brake."
_JAMS = "Jams come and go over minutes, and these runs last 20 s."


def settling_and_correlation(full: bool, ax: Axes) -> Iterator[Claim]:
    """How long to wait, and how often to sample.

    141 people in the 20 m funnel with SFM, for 90 s at a step of 10 ms (full: 510 s at 1 ms). Correlation is
    lost at the first lag where it is below 1/e.
    """
    scene = scenes.funnel(141 / 80, length=20)
    simulation = Simulation(scene, models.trigo_2017(), 0.001 if full else 0.01)
    speed = measure.signed_speed(simulation.run(510 if full else 90, progress=False), scene.region)
    correlation = measure.autocorrelation(speed.loc[10:], 10)
    yield Claim("fig. 9a", "The transient is over by", (0, 10), measure.settling_time(speed), "s")
    yield Claim("fig. 9b", "Correlation is lost after", 1, (correlation < 1 / np.e).idxmax(), "s", 0.5)
    ax.plot(correlation)
    ax.set(xlabel="lag (s)", ylabel="autocorrelation of the speed")


def straight_corridor(full: bool, ax: Axes) -> Iterator[Claim]:
    """Four models in the straight corridor.

    This study and the thesis's other geometries use the stored table "geometries", which `--full` computes
    again: one seed, densities 0.5 /m² apart, and about 10 s of samples where the thesis takes 500 s. A crowd
    *stops* at the density where its speed, interpolated, first falls to 0.13 m/s. The *distance* between two
    curves is their largest difference in speed for the same number of people per m² of floor.
    """
    curves = _Curves(full, "straight", "fig. 12")
    yield curves.still_at_four("sfm", _UNKNOWN)
    yield curves.stops("asfm", 1.9)
    yield curves.stops("msfm", 3)
    yield curves.like_sfm()
    peak = curves("sfm", "peak").speed
    claim = "SFM speeds up beyond the desired speed just before it stops: speed at 3.8 /m²"
    yield Claim("fig. 12", claim, (1.3, np.inf), peak, "m/s", reason=_NO_PEAK)
    for variant in ("sfm", "msfm"):
        yield curves.depends(variant, _UNLIKE, width=1)
    narrow = curves("msfm", "shape", width=1).speed
    claim = "MSFM moves again after stopping, 1 m wide: speed at 2.5 less that at 2 /m²"
    yield Claim("fig. 13", claim, (0.02, np.inf), narrow[2.5] - narrow[2.0], "m/s", reason=_WALLS)
    rows = pd.concat([curves(variant).assign(variant=variant) for variant in VARIANTS])
    misfit = ((rows.speed - theory.weidmann_speed(rows.density)) ** 2).groupby(rows.variant).mean() ** 0.5
    claim = "No model follows real crowds: least RMS difference from Weidmann's curve"
    yield Claim("3.2.1, 4", claim, _UNLIKE, misfit.min(), "m/s")
    curves.draw(ax)


def funnelled_corridor(full: bool, ax: Axes) -> Iterator[Claim]:
    """Four models in the funnel, measured in its throat.

    The method is that of `straight_corridor`.
    """
    curves = _Curves(full, "funnel", "fig. 15")
    sfm, csfm = curves("sfm"), curves("csfm")
    yield Claim("fig. 15", "SFM is fastest at", 3.1, sfm.density[sfm.speed.idxmax()], "1/m²", 0.15, _FUNNEL)
    yield Claim(
        "fig. 15", "SFM still moves at 4 /m²: speed", (_STILL, np.inf), sfm.speed[4.0], "m/s", reason=_FUNNEL
    )
    yield Claim(
        "fig. 15",
        "CSFM is slower from 2.5 /m²: mean difference",
        _LOWER,
        (csfm.speed - sfm.speed).loc[2.5:].mean(),
        "m/s",
    )
    yield curves.stops(
        "asfm", 2, "It stops between fillings of 1.5 and 2 /m², with the throat emptier than the rest."
    )
    yield curves.stops("msfm", 3)
    for length in (10, 20):
        yield curves.depends("sfm", _ALIKE, length=length)
    straight = _Curves(full, "straight", "")("sfm")
    yield Claim(
        "3.2.2", "SFM differs from the straight corridor: distance", _UNLIKE, _distance(sfm, straight), "m/s"
    )
    curves.draw(ax)


def rectangular_loop(full: bool, ax: Axes) -> Iterator[Claim]:
    """Four models round four corners.

    The method is that of `straight_corridor`.
    """
    curves = _Curves(full, "rectangle", "fig. 17")
    yield from (curves.still_at_four(variant) for variant in ("sfm", "csfm"))
    yield curves.stops("asfm", 2)
    yield curves.stops("msfm", 3)
    slower = (curves("csfm").speed - curves("sfm").speed).loc[:2.5].mean()
    yield Claim("fig. 17", "CSFM falls faster at first: mean difference up to 2.5 /m²", _LOWER, slower, "m/s")
    yield from (curves.depends(variant, _UNLIKE, side_width=1) for variant in ("sfm", "asfm"))
    curves.draw(ax)


def racetrack_loop(full: bool, ax: Axes) -> Iterator[Claim]:
    """Four models on the racetrack, and crowds whose members differ.

    The method is that of `straight_corridor`. The thesis's text does not give its distributions: ours have a
    standard deviation of 0.3, on its small racetrack.
    """
    curves = _Curves(full, "racetrack", "fig. 19")
    yield curves.still_at_four("sfm")
    yield curves.like_sfm()
    yield curves.stops("asfm", 1.9)
    yield curves.depends("msfm", _UNLIKE, width=1)
    for variant, what, expected in [("msfm", "R_F matters", _UNLIKE), ("asfm", "λ matters little", _ALIKE)]:
        rows = curves(variant, "spread")
        varied = rows.changes.map(lambda changes: any(changes.values())).to_numpy()
        yield Claim(
            "fig. 20",
            f"A spread of {what}: distance",
            expected,
            _distance(rows[varied], rows[~varied]),
            "m/s",
            reason="The spread of λ does under half of what that of R_F does. Both sizes are our choice."
            * (variant == "asfm"),
        )
    curves.draw(ax)


def circular_loop(full: bool, ax: Axes) -> Iterator[Claim]:
    """Four models in the ring.

    The method is that of `straight_corridor`. The drift is from three runs of 15 s at 0.5 /m².
    """
    curves = _Curves(full, "circle", "fig. 22")
    yield curves.like_sfm("They part only at 3 /m², where the speed falls steeply. The cause is not known.")
    yield curves.stops("asfm", 2)
    yield curves.stops("msfm", 3)
    yield from (curves.depends(variant, _UNLIKE, outer=2) for variant in ("sfm", "msfm"))
    yield curves.depends("asfm", (0, _distance(curves("sfm"), curves("sfm", "shape", outer=2))), outer=2)
    drift = []
    for seed in range(3):
        simulation = Simulation(scenes.circle(0.5, outer=5), models.trigo_2017("msfm"), 0.01, seed)
        radius = np.hypot(*simulation.run(15, every=15, progress=False).position.T).reshape(2, -1)
        drift.append(np.diff(radius.mean(axis=1))[0])
    yield Claim("fig. 21", "Inertia carries people outwards: mean drift", (0.1, np.inf), drift, "m")
    curves.draw(ax)


def two_way_corridor(full: bool, ax: Axes) -> Iterator[Claim]:
    """Four models in counterflow.

    The method is that of `straight_corridor`.
    """
    curves = _Curves(full, "bidirectional", "fig. 24")
    for variant, density in [("sfm", 2.9), ("csfm", 2.9), ("msfm", 2.5)]:
        yield curves.stops(variant, density, _JAMS)
    yield from (curves.stops("sfm", 2.9, _JAMS, width=width) for width in (6, 7))
    sfm = curves("sfm").overall
    claim = "CSFM is faster up to 2 /m²: mean difference over the whole floor"
    yield Claim("fig. 24", claim, _HIGHER, (curves("csfm").overall - sfm).loc[:2].mean(), "m/s", reason=_JAMS)
    claim = "ASFM jams early: its speed over SFM's at 1 /m², over the whole floor"
    yield Claim("fig. 24, 4", claim, (-np.inf, 0.5), curves("asfm").overall[1.0] / sfm[1.0], reason=_JAMS)
    curves.draw(ax)


def crossing_corridors(full: bool, ax: Axes) -> Iterator[Claim]:
    """Four models at the intersection, and impatience.

    The method is that of `straight_corridor`.
    """
    curves = _Curves(full, "intersection", "fig. 27")
    for variant in ("sfm", "asfm", "csfm"):
        gain = (curves(variant, "impatience").speed - curves(variant).speed).mean()
        yield Claim(
            "fig. 27", f"Impatience lifts {variant.upper()}: mean gain up to 2 /m²", _HIGHER, gain, "m/s"
        )
    yield from (curves.depends("sfm", _ALIKE, _SEEDS, side_width=width) for width in (2, 4))
    curves.draw(ax)


def universality(full: bool, ax: Axes) -> Iterator[Claim]:
    """The diagram depends on the geometry.

    The five one-way geometries of the studies above. Their *range* is the highest less the lowest speed in
    the region, interpolated to the same density in the region, at 1 to 3.5 /m² in steps of 0.5.
    """
    densities, ranges = np.arange(1, 3.6, 0.5), {}
    for variant in VARIANTS:
        curves = [_Curves(full, name, "")(variant).sort_values("density") for name in GEOMETRIES[:5]]
        ranges[variant] = np.ptp([np.interp(densities, c.density, c.speed) for c in curves], axis=0)
        claim = f"{variant.upper()} is not universal: mean range"
        yield Claim("4", claim, _UNLIKE, ranges[variant].mean(), "m/s")
        ax.plot(densities, ranges[variant], marker="o", label=variant.upper())
    others = min(spread.mean() for variant, spread in ranges.items() if variant != "asfm")
    claim = "ASFM is the most fundamental: its mean range over the least of the others'"
    yield Claim(
        "4", claim, (0, 1), ranges["asfm"].mean() / others, reason="It stands still at most densities."
    )
    yield Claim(
        "2.5", "People who leak through a wall, in all runs", 0, results("geometries", full).leaks.sum()
    )
    ax.set(xlabel="density (1/m²)", ylabel="range over geometries (m/s)")
    ax.legend()


class _Curves:
    """The runs in one geometry, and the kinds of claim that the thesis makes about them."""

    def __init__(self, full: bool, geometry: str, figure: str) -> None:
        table = results("geometries", full)
        self._rows, self._figure = table[table.geometry == geometry], figure

    def __call__(self, variant: str, purpose: str = "chart", **shape: Any) -> pd.DataFrame:
        rows = self._rows[(self._rows.variant == variant) & (self._rows.purpose == purpose)]
        return (rows[rows["shape"] == shape] if shape else rows).set_index("filled").sort_index()

    def stops(self, variant: str, density: float, reason: str = "", **shape: Any) -> Claim:
        rows = self(variant, "shape" if shape else "chart", **shape).dropna(subset="speed")
        first = int(np.argmax(rows.speed <= _STILL))
        pair = rows.iloc[[first, first - 1]]
        ours = np.interp(_STILL, pair.speed, pair.density) if first else np.nan
        which = f"{variant.upper()}, with {_in_words(shape)}," if shape else variant.upper()
        return Claim(self._figure, f"{which} stops at", density, ours, "1/m²", 0.15, reason)

    def still_at_four(self, variant: str, reason: str = "") -> Claim:
        claim, speed = f"{variant.upper()} has stopped by 4 /m²: speed", self(variant).speed[4.0]
        return Claim(self._figure, claim, (-_STILL, _STILL), speed, "m/s", reason=reason)

    def like_sfm(self, reason: str = "") -> Claim:
        distance = _distance(self("csfm"), self("sfm"))
        return Claim(self._figure, "CSFM is like SFM: distance", _ALIKE, distance, "m/s", reason=reason)

    def depends(self, variant: str, expected: tuple[float, float], reason: str = "", **shape: Any) -> Claim:
        claim = f"{variant.upper()} changes {'little ' * (expected[0] == 0)}with {_in_words(shape)}: distance"
        distance = _distance(self(variant), self(variant, "shape", **shape))
        return Claim(self._figure, claim, expected, distance, "m/s", reason=reason)

    def draw(self, ax: Axes) -> None:
        for variant in VARIANTS:
            rows = self(variant)
            ax.errorbar(rows.density, rows.speed, rows.error, marker=".", label=variant.upper())
        ax.set(xlabel="density in the region (1/m²)", ylabel="speed (m/s)")
        ax.legend()


def _in_words(shape: dict[str, float]) -> str:
    return ", ".join(f"{name} = {value} m" for name, value in shape.items())


def _distance(one: pd.DataFrame, other: pd.DataFrame) -> float:
    return float((one.speed - other.speed).abs().max())
