"""Kretz, Lohmiller and Sukennik 2018: the closed forms, and queues at a red light."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from sfm_teach import models, scenes, theory
from sfm_teach.engine.simulation import Simulation
from sfm_teach.experiments._queueing import refine_calibration
from sfm_teach.experiments._stored import stored
from sfm_teach.experiments._stored_strips import IMPLIED_RADIUS
from sfm_teach.record._claim import Claim

# τ (s), Ã (m/s²), λ, and the paper's standing density (1/m). Its capacity is 0.8 /s in every row.
_TABLE_1 = [
    (0.4, 3.390, 0.1, 1.71),
    (0.2, 6.780, 0.1, 1.91),
    (0.15, 9.041, 0.1, 1.92),
    (0.4, 4.359, 0.3, 1.82),
]

_OTHER_PROGRAM = (
    "The paper's runs used a commercial simulator whose walls and bodies it does not describe; "
    "ours has equation 1 and elastic bodies."
)


def calibration_formulas(full: bool, ax: Axes) -> Iterator[Claim]:
    """α and B follow from the free speed, the capacity and the standing density.

    Equations 53 to 59, evaluated. The appendix is tried on 200 values of α from 1.01 to 100.
    """
    file = theory.calibrate(1.25, 0.8, 2.0)
    yield Claim("section 4", "q for Seyfried's single file", 0.32, file.q, "", 0.001)
    yield Claim("section 4", "α for Seyfried's single file", 2.7532, file.alpha, "", 0.001)
    yield Claim("section 4", "B for Seyfried's single file", 0.4937, file.falloff, "m", 0.001)

    narrow, wide = (theory.calibrate(1.34, 1.25, 5.4, lane_width=width) for width in (0.5, 1.0))
    multiplied = "With the density multiplied by the lane width. The text says divided, which gives 0.25 m."
    yield Claim("section 4", "q for Weidmann's crowd", 0.172, narrow.q, "", 0.01)
    yield Claim("section 4", "α for Weidmann's crowd", 1.44, narrow.alpha, "", 0.01)
    yield Claim("section 4", "B for lanes of 0.5 m", 1.02, narrow.falloff, "m", 0.01, multiplied)
    yield Claim("section 4", "B for lanes of 1 m", 0.51, wide.falloff, "m", 0.01)
    yield Claim("section 4", "Floor covered by 5.4 bodies", 0.77, 5.4 * np.pi * 0.213**2, "m²", 0.01)
    yield Claim("section 4", "Largest radius at 5.4 /m²", 0.231, (2 * np.sqrt(3) * 5.4) ** -0.5, "m", 0.01)

    lengths = [0.4937 * np.log(2.7532 * 1.25 / ((1 - rear) * tau * push)) for tau, push, rear, _ in _TABLE_1]
    reason = "All four rows give α = 2.7532 only for this length, so we convert the paper's Ã with it."
    yield Claim("table 1", "Body length, from equation 3 and the listed Ã", 0.456, lengths, "m", 0.01, reason)
    last = 0.9 * theory.centre_strength(1.9, IMPLIED_RADIUS, 100) * 0.2 / 1.34
    yield Claim("table 3", "α of the row with B = 100 m", 0.2566, last, "", 0.001)

    alphas = np.geomspace(1.01, 100, 200)
    same_falloff = [theory.Calibration(1.25, alpha, 0.5) for alpha in alphas]
    same_density = [theory.Calibration(1.25, alpha, 0.5 / np.log(alpha)) for alpha in alphas]
    falls = np.mean(np.diff([queue.capacity for queue in same_falloff]) < 0)
    rises = np.mean(np.diff([queue.capacity for queue in same_density]) > 0)
    yield Claim("eq. 32", "The largest q, even at α = 10³⁰⁰", (0, 1), theory.Calibration(1, 1e300, 1).q)
    yield Claim("appendix A.1", "Share of steps in which a larger α lowers the capacity", 1, falls, "", 0)
    yield Claim(
        "appendix A.2", "Share in which, at one standing density, more α and less B raise it", 1, rises, "", 0
    )

    density = np.linspace(0, 2, 200)
    for capacity in (0.4, 0.8, 1.2):
        curve = theory.calibrate(1.25, capacity, 2.0)
        ax.plot(density, curve.flow(density), label=f"α = {curve.alpha:.2f}, B = {curve.falloff:.2f} m")
    ax.set(xlabel="density (1/m)", ylabel="flow (1/s)")
    ax.legend()


def red_light_single_file(full: bool, ax: Axes) -> Iterator[Claim]:
    """In single file, the standing density and the capacity depend on τ, λ and A only through α.

    Identical people start 1 m apart, and the light is red for 160 s. As in the paper, the density is counted
    on 100 m and the flow from 100 to 200 s after green. 260 people and a step of 0.05 s; in the full record,
    1,000 people and 0.025 s. Nothing is random. In the first row, waves grow at the tail of a long queue,
    behind the stretch that is measured. By linearising about rest, they do if 2·v₀·τ·(1 − λ) > B·(1 + λ).
    """
    looser = (
        "Ours is the theory's 2.0. The paper puts its shortfall down to people who still swing, and to a "
        "corridor that is not quite one-dimensional. Ours is exactly so."
    )
    for row, (tau, push, rear, density) in enumerate(_TABLE_1, 1):
        strength = theory.centre_strength(push, IMPLIED_RADIUS, 0.4937)
        model = models.kretz_2018(relaxation_time=tau, rear_weight=rear, strength=strength)
        sim = Simulation(scenes.red_light(1000 if full else 260, red=160), model, 0.025 if full else 0.05)
        where, which = f"table 1, row {row}", f"τ = {tau} s, λ = {rear}"
        standing, flow, backwards = _stand_and_go(sim, ax, which)
        yield Claim(where, f"Standing density, {which}", density, standing, "1/m", 0.03, looser)
        yield Claim(where, f"Capacity, {which}", 0.8, flow, "1/s", 0.03)
        yield Claim("eq. 53", f"The theory's standing density, {which}", 2.0, standing, "1/m", 0.03)
        yield Claim("section 4", f"Someone swings back, at up to; {which}", (0.01, np.inf), backwards, "m/s")
    ax.set(
        xlabel="distance before the light (m)", ylabel="gap to the person ahead, at green (m)", xlim=(0, 160)
    )
    ax.legend()

    sim = Simulation(scenes.red_light(20, red=99), models.kretz_2018(strength=24.58, rear_weight=0.3), 0.05)
    sim.run(30, every=30, progress=False)
    gaps = -np.diff(sim.crowd.position[:, 0])
    yield Claim("section 2", "Last gap of a queue over a middle one, λ = 0.3", (1.01, 3), gaps[-1] / gaps[9])


def _stand_and_go(sim: Simulation, ax: Axes, label: str) -> tuple[float, float, float]:
    def waiting_after(seconds: float) -> Any:
        sim.run(seconds, every=seconds, progress=False)
        return np.sort(-sim.crowd.position[sim.crowd.position[:, 0] < 0, 0])

    backwards = -sim.run(10, progress=False).velocity[:, 0].min()
    at_green, sooner, later = waiting_after(150), waiting_after(100), waiting_after(100)
    ax.plot(at_green[1:], np.diff(at_green), linewidth=1, label=label)
    return np.count_nonzero(at_green < 100) / 100, (len(sooner) - len(later)) / 100, backwards


def red_light_strip(full: bool, ax: Axes) -> Iterator[Claim]:
    """On a strip 4 m wide, α still decides, but the single-file formulas miss by far.

    Stored results: 300 people (the paper has 8,000), six neighbours, elastic bodies, 60 s of red, 2 seeds.
    The density and the flow are those of the people from 15 % to 50 % of the way down the queue.
    People start at 1 /m². The paper does not give its start, and it matters, since people keep the files
    that they form on the way: table 2's first row stands at 1.5 /m², but at 1.1 /m² from a start at 0.7 /m²
    (120 s of red, one seed each). Nobody comes quite to rest, because the six nearest keep changing.
    """
    table = stored("strips")
    for (purpose, push, falloff, tau, rear), rows in table.groupby(
        ["purpose", "surface_strength", "falloff", "relaxation_time", "rear_weight"], sort=False
    ):
        where = purpose if purpose.startswith("table") else "section 4"
        which = f"Ã = {push:g} m/s², B = {falloff:g} m, τ = {tau:g} s, λ = {rear:g}"
        for name, words, unit in [("max_density", "Density", "1/m²"), ("capacity", "Capacity", "1/(m·s)")]:
            paper = rows[f"paper_{name}"].iloc[0]
            claim = Claim(where, f"{words}, {which}", paper, rows[name], unit, 0.1)
            yield claim if claim.agrees else replace(claim, reason=_OTHER_PROGRAM)

    second, third = table.query("purpose == 'table 2'"), table.query("purpose == 'table 3'")
    for where, rows in [("table 2", second), ("section 4", table.query("falloff == 100"))]:
        means = rows.groupby("surface_strength")[["max_density", "capacity"]].mean()
        spread = ((means.max() - means.min()) / means.mean()).max()
        words = f"With one α and B = {rows.falloff.iloc[0]:g} m, results differ by at most this share"
        yield Claim(where, words, (0, 0.1), spread)
    yield Claim(
        "table 2", "Density reached, as a share of the 5.4 /m² aimed at", (0, 0.5), second.max_density / 5.4
    )
    yield Claim(
        "table 2", "Capacity reached, as a share of the 1.25 aimed at", (0, 0.5), second.capacity / 1.25
    )
    longest = third.query("falloff == 10000").max_density
    reason = "Our bodies give way under the pressure of the queue. The paper's seem not to."
    yield Claim(
        "table 3", "Even as B → ∞, the density stays below 5.4", (0, 5.4), longest, "1/m²", reason=reason
    )

    means = third.groupby("falloff")[
        ["max_density", "capacity", "paper_max_density", "paper_capacity"]
    ].mean()
    ax.plot(means.max_density, means.capacity, "o-", label="table 3's settings, here")
    ax.plot(means.paper_max_density, means.paper_capacity, "s-", label="table 3")
    ax.plot(second.max_density, second.capacity, "^", label="table 2's settings, here")
    ax.plot(second.paper_max_density, second.paper_capacity, "v", label="table 2")
    ax.plot(5.4, 1.25, "k*", label="the aim")
    ax.set(xlabel="standing density (1/m²)", ylabel="capacity (1/(m·s))")
    ax.legend()


def simulate_and_adjust(full: bool, ax: Axes) -> Iterator[Claim]:
    """More neighbours push harder, and simulating and adjusting makes up for it.

    60 people in single file with four neighbours each, aiming at 2.0 /m and 0.8 /s. The full record adds
    400 people without bodies on the strip, aiming at 5.4 /m² and 1.25 /(m·s) for up to six rounds.
    """
    model = models.kretz_2018(neighbours=4, dt=0.05)
    rounds = refine_calibration(scenes.red_light(60, red=25), model, 0.8, 2.0)
    first, last = rounds.iloc[0], rounds.iloc[-1]
    yield Claim(
        "section 3",
        "With four neighbours the formulas fall short of 2.0",
        (0, 1.94),
        first.max_density,
        "1/m",
    )
    yield Claim("step 5", "Standing density after adjusting", 2.0, last.max_density, "1/m", 0.03)
    yield Claim("step 5", "Capacity after adjusting", 0.8, last.capacity, "1/s", 0.03)
    ax.plot(rounds.max_density / 2.0, rounds.capacity / 0.8, "o-", label="single file")

    if full:
        strip, model = scenes.red_light_strip(400, red=80), model.replace(neighbours=6, dt=0.04)
        rounds = refine_calibration(strip, model, 1.25, 5.4, tolerance=0.05, rounds=6)
        first, last = rounds.iloc[0], rounds.iloc[-1]
        reason = (
            f"Round {len(rounds)}, at α = {last.alpha:.2f} and B = {last.falloff:.2f} m. "
            "The paper's value is its aim. Its own search did not meet both aims at once either."
        )
        yield Claim(
            "table 3", "On the strip, A must fall, by the factor", (0, 1), last.strength / first.strength
        )
        yield Claim("table 3", "and B must rise, by the factor", (1, 1e4), last.falloff / first.falloff)
        yield Claim(
            "step 5", "Density on the strip after adjusting", 5.4, last.max_density, "1/m²", 0.1, reason
        )
        yield Claim(
            "step 5", "Capacity on the strip after adjusting", 1.25, last.capacity, "1/(m·s)", 0.1, reason
        )
        ax.plot(rounds.max_density / 5.4, rounds.capacity / 1.25, "s-", label="strip")
    ax.plot(1, 1, "k*", label="the aim")
    ax.set(xlabel="standing density / aim", ylabel="capacity / aim")
    ax.legend()
