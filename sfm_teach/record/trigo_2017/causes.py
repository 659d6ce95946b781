"""Trigo López 2017: tests of why our results differ. Each changes one thing, and keeps the thesis's bound."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from sfm_teach import Crowd, Simulation, measure, models, scenes
from sfm_teach.experiments._stored_runs import form_lanes, run_stably
from sfm_teach.record._claim import Claim
from sfm_teach.record.trigo_2017.doors import _respectful_room
from sfm_teach.record.trigo_2017.geometries import _STILL
from sfm_teach.record.trigo_2017.walls import _in_points


def door_causes(full: bool, ax: Axes) -> Iterator[Claim]:
    """Why our doors pass more people than the thesis's.

    The runs of `last_one_out` and `respectful_flow` (one seed; quick: the wider door), between walls of
    points. The flow is counted until 180 of the 200 have left, since the thesis does not say when it counts.
    """
    scene = _in_points(scenes.room(1))
    scene.crowd = Crowd((12, 7.5), desired_speed=0.8, radius=0.35)
    simulation = Simulation(scene, models.helbing_2000(), dt=0.01)
    simulation.run(30, progress=False)
    claim = "Between posts of points: people still in the room at 0.8 m/s, from 3 m"
    yield Claim("3.1", claim, 1, len(simulation.crowd), tolerance=0)
    for door in (1.2, 2.7) if full else (2.7,):
        for change, points in [("The whole run", False), ("The whole run, walls of points", True)]:
            times = _exits(door, 0, points)
            flow = (len(times) - 1) / np.ptp(times) / door
            yield Claim("2.3", f"{change}: specific flow through {door} m", (1.2, 2), flow, "1/(m·s)")


def longer_two_way_runs(full: bool, ax: Axes) -> Iterator[Claim]:
    """The claims about two streams, with 150 s of samples in place of ten.

    That is still under a third of the thesis's 500 s. One seed and a step of 5 ms (quick: 10 s of samples,
    which tests nothing new). The measures and bounds are those of `straight_corridor`.
    """
    seconds = 150 if full else 10

    def curve(geometry: str, variant: str, fills: Iterable[float], **shape: float) -> pd.DataFrame:
        return pd.DataFrame([_samples(geometry, variant, each, seconds, **shape).mean() for each in fills])

    def stops(variant: str, **shape: float) -> float:
        """Start at 2.5 /m², and take the next crowd on the side where the speed passes the bound."""
        rows = curve("bidirectional", variant, [2.5], **shape)
        other = curve("bidirectional", variant, [3.0 if rows.speed[0] > _STILL else 2.0], **shape)
        rows = pd.concat([rows, other]).sort_values("speed")
        return float(np.interp(_STILL, rows.speed, rows.density, np.nan, np.nan))

    yield Claim("fig. 24", "SFM stops at", 2.9, stops("sfm"), "1/m²", 0.15)
    sfm, csfm = (curve("bidirectional", variant, (0.5, 1, 1.5, 2)) for variant in ("sfm", "csfm"))
    claim = "CSFM is faster up to 2 /m²: mean difference over the whole floor"
    yield Claim("fig. 24", claim, (0, np.inf), (csfm.overall - sfm.overall).mean(), "m/s")
    claim = "ASFM jams early: its speed over SFM's at 1 /m², over the whole floor"
    yield Claim(
        "fig. 24", claim, (-np.inf, 0.5), curve("bidirectional", "asfm", [1]).overall[0] / sfm.overall[1]
    )
    usual = curve("intersection", "sfm", (0.5, 1, 1.5))
    for width in (2, 4):
        distance = (curve("intersection", "sfm", (0.5, 1, 1.5), side_width=width) - usual).speed.abs().max()
        claim = f"At the intersection, SFM changes little with side_width = {width} m: distance"
        yield Claim("fig. 27", claim, (0, 0.1), distance, "m/s")
    yield Claim("fig. 24", "CSFM stops at", 2.9, stops("csfm"), "1/m²", 0.15)
    for width in (6, 7):
        claim = f"SFM, with width = {width} m, stops at"
        yield Claim("fig. 24", claim, 2.9, stops("sfm", width=width), "1/m²", 0.15)

    for filled in (0.5, 1, 1.5, 2, 2.5):
        speed = _samples("bidirectional", "sfm", filled, seconds).overall
        ax.plot(speed.rolling(5, center=True).mean(), label=f"{filled:g} /m²")
    ax.axvspan(10, 20, color="grey", alpha=0.2, linewidth=0, label="the stored runs")
    ax.set(xlabel="time (s)", ylabel="mean speed of SFM in counterflow (m/s)")
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))


def longer_one_way_runs(full: bool, ax: Axes) -> Iterator[Claim]:
    """The claims about one stream, with 60 s of samples in place of ten, and more densities.

    One seed and a step of 5 ms, or 2 ms above 3 /m² (quick: 5 s of samples, which tests nothing new). The
    measures and bounds are those of `straight_corridor`. In the funnel, ASFM gets the thesis's own crowds,
    which are 2/7 per m² apart, and SFM its walls of points. A run that diverges is repeated at 1 ms.
    """
    seconds = 60 if full else 5

    def curve(geometry: str, variant: str, fills: Iterable[float], **more: Any) -> pd.DataFrame:
        runs = [_samples(geometry, variant, n, seconds, dt=0.002 if n > 3 else 0.005, **more) for n in fills]
        return pd.DataFrame([run.mean() for run in runs])

    claim = "In the straight corridor SFM has stopped by 4 /m²: speed"
    yield Claim("fig. 12", claim, (-_STILL, _STILL), curve("straight", "sfm", [4]).speed, "m/s")
    rows = curve("funnel", "sfm", (2, 2.5, 3, 3.5), points=True)
    claim = "In a funnel of points SFM is fastest at"
    yield Claim("fig. 15", claim, 3.1, rows.density[rows.speed.idxmax()], "1/m²", 0.15)
    rows = curve("funnel", "asfm", (10 / 7, 12 / 7, 2))
    first = int(np.argmax(rows.speed <= _STILL))
    pair = rows.iloc[[first, first - 1]]
    stop = np.interp(_STILL, pair.speed, pair.density) if first else np.nan
    yield Claim("fig. 15", "In the funnel ASFM stops at", 2, stop, "1/m²", 0.15)
    gap = (curve("circle", "csfm", [3]) - curve("circle", "sfm", [3])).speed.abs()
    yield Claim("fig. 22", "In the ring CSFM is like SFM at 3 /m²: difference", (0, 0.1), gap, "m/s")
    same, varied = (
        curve("racetrack", "asfm", (1, 1.5, 2), length=7, gap=1, width=2, spread=spread)
        for spread in (0, 0.3)
    )
    claim = "A spread of λ matters little: distance"
    yield Claim("fig. 20", claim, (0, 0.1), (varied - same).speed.abs().max(), "m/s")


def longer_lanes(full: bool, ax: Axes) -> Iterator[Claim]:
    """The 10 m corridor of `lanes_of_bodies`, measured from 120 to 180 s in place of 40 to 60 s.

    The thesis speaks of lanes after a transient, and does not say how long that is. Two seeds (quick: one,
    for 30 s, which tests nothing new).
    """
    runs = [form_lanes(10, 0.5, duration=180 if full else 30, seed=seed) for seed in range(2 if full else 1)]
    yield Claim(
        "fig. 8", "Lanes form in the 10 m corridor: order", (0.2, 1), [r["order"] - r["chance"] for r in runs]
    )


@lru_cache
def _samples(
    geometry: str,
    variant: str,
    filled: float,
    seconds: float,
    points: bool = False,
    dt: float = 0.005,
    spread: float = 0,
    **shape: Any,
) -> pd.DataFrame:
    """One row for each second after the first ten: the region's density and speed, and the speed of all."""
    scene = getattr(scenes, geometry)(density=filled, **shape)
    model = models.trigo_2017(variant, rear_weight_spread=spread) if spread else models.trigo_2017(variant)
    scene = _in_points(scene) if points else scene
    run = run_stably(scene, model, dt, seed=0, duration=10 + seconds, every=1).between(10, np.inf)
    density, speed = measure.density(run, scene.region), measure.signed_speed(run, scene.region)
    return pd.DataFrame({"density": density, "speed": speed, "overall": measure.signed_speed(run)})


def _exits(door: float, seed: int, points: bool) -> np.ndarray:
    """When each of the first 180 of 200 respectful people leaves the room."""
    simulation = _respectful_room(door, seed, points)
    run = simulation.run(200, until=lambda sim: len(sim.crowd) <= 20, progress=False)
    return measure.crossings(run, [(20, 0), (20, 20)])
