"""Kretz 2015: swings about a destination, and in front of another person."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from sfm_teach import models, scenes, theory
from sfm_teach.engine.simulation import Simulation
from sfm_teach.engine.vectors import Numbers
from sfm_teach.record._claim import Claim

_DERIVED = "Derived here by linearising about rest: the part of the paper that we had ends at equation 11."
_STRENGTH = 8000.0  # N: enough to keep bodies apart at every τ that we try


def passing_a_destination(full: bool, ax: Axes) -> Iterator[Claim]:
    """A walker swings about a destination for ever.

    One person starts on the destination at speed u, with v₀ = 1.34 m/s, τ = 0.5 s and a step of 1 ms
    (0.2 ms for the later swings). The turns are read from the recorded path.
    """

    def path(model: Any, duration: float, speed: float = 1.34, dt: float = 0.001) -> tuple[Numbers, Numbers]:
        simulation = Simulation(scenes.destination(distance=0), model, dt)
        simulation.crowd.velocity[0, 0] = speed
        run = simulation.run(duration, every=0.001, progress=False)
        return run.time, run.position[:, 0]

    for speed, words in [(1.34, "v₀"), (0.67, "v₀/2")]:
        (time, x), exact = path(models.helbing_2000(), 0.5, speed), theory.overshoot(arrival_speed=speed)
        yield Claim("eq. 10", f"Time to turn, arriving at {words}", exact.time, time[x.argmax()], "s", 0.01)
        yield Claim("eq. 11", f"Overshoot, arriving at {words}", exact.distance, x.max(), "m", 0.01)

    variants = (models.helbing_1995, models.helbing_2000, models.elliptical_2)
    spread = np.ptp([path(model(), 0.5)[1].max() for model in variants])
    yield Claim("section 2", "The overshoot differs between the three variants by", (0, 1e-9), spread, "m")

    time, x = path(models.helbing_2000().without("people", "wall", "contact", "friction"), 3.5, dt=0.0002)
    turns = np.abs(x[1:-1][np.diff(x)[1:] * np.diff(x)[:-1] < 0])
    exact = theory.swings(10)
    reason = "From equation 9, applied to one swing after another."
    yield Claim("section 2", "The tenth swing reaches", exact.distance[9], turns[9], "m", 0.05, reason)
    ax.plot(time, x, label="simulated")
    ax.plot(exact.time, exact.distance * (-1) ** np.arange(10), "o", label="turns in closed form")
    ax.set(xlabel="time (s)", ylabel="distance beyond the destination (m)")
    ax.legend()


def oscillation_conditions(full: bool, ax: Axes) -> Iterator[Claim]:
    """Approaching another person, oscillations can be avoided.

    People walk up from 8 m at 1.34 m/s, with A = 8000 N, B = 0.8 m and a step of 4 ms. τ is raised in steps
    of 2 % of its critical value, until the gap falls more than 1 pm below the resting distance. Just above
    the boundary the overshoot is smaller than that, so the simulated boundary is always a little high.
    """
    numbers, onset = np.arange(0.7, 1.6, 0.02), {}
    for name, look_ahead in [("circular", 0.0), ("elliptical II", 0.5)]:
        for who, both_walk in [("the other stands", False), ("both walk", True)]:
            unit = theory.oscillation(
                falloff=0.8, relaxation_time=1, look_ahead=look_ahead, both_walk=both_walk
            )
            tau = numbers / unit.number
            gap = _gaps(tau, 0.8, look_ahead, both_walk, distance=8, duration=24, dt=0.004)[1]
            rest = theory.resting_distance(strength=_STRENGTH, falloff=0.8, relaxation_time=tau, mass=80)
            beyond = rest - gap.min(axis=0)
            onset[name, who] = tau[beyond > 1e-12].min()
            claim, quoted = f"Smallest τ that overshoots: {name}, {who}", not (look_ahead or both_walk)
            reason = "4·v₀·τ/B = 1, as quoted by Kretz et al. 2018." if quoted else _DERIVED
            yield Claim("highlights", claim, 1 / unit.number, onset[name, who], "s", 0.1, reason)
            if quoted:
                reason = "B·ln(A·τ/v₀), from the balance of forces."
                yield Claim(
                    "highlights", "Resting distance at τ = 0.15 s", rest[15], gap[-1, 15], "m", 0.01, reason
                )
            ax.semilogy(numbers, np.maximum(beyond, 1e-13), label=f"{name}, {who}")
    gain = onset["elliptical II", "the other stands"] / onset["circular", "the other stands"]
    claim = "Elliptical II oscillates less: its smallest τ that overshoots, over the circular model's"
    yield Claim("highlights", claim, (1.1, np.inf), gain)
    ax.axvline(1, color="grey", linestyle=":")
    ax.set(xlabel="oscillation number (1 on the boundary)", ylabel="overshoot (m)")
    ax.legend()


def oscillation_as_a_check(full: bool, ax: Axes) -> Iterator[Claim]:
    """Oscillations can verify an implementation.

    The circular model with τ = 0.5 s and B = 0.2 m starts 1 cm outside the resting distance, at 1.34 m/s.
    The period is the time between the last two closest approaches within 6 s, at a step of 2 ms.
    """
    rest = theory.resting_distance(strength=_STRENGTH, falloff=0.2, mass=80)
    for who, both_walk in [("the other stands", False), ("both walk", True)]:
        time, gaps = _gaps(np.array([0.5]), 0.2, 0, both_walk, distance=rest + 0.51, duration=6, dt=0.002)
        change = np.diff(gaps[:, 0])
        closest = time[1:-1][(change[:-1] < 0) & (change[1:] >= 0)]
        period = theory.oscillation(falloff=0.2, both_walk=both_walk).period
        yield Claim(
            "abstract", f"Period of small swings: {who}", period, np.diff(closest)[-1], "s", 0.02, _DERIVED
        )
        ax.plot(time, gaps[:, 0], label=who)
    ax.axhline(rest, color="grey", linestyle=":", label="resting distance")
    ax.set(xlabel="time (s)", ylabel="gap between the bodies (m)")
    ax.legend()


def _gaps(
    tau: Numbers,
    falloff: float,
    look_ahead: float,
    both_walk: bool,
    distance: float,
    duration: float,
    dt: float,
) -> tuple[Numbers, Numbers]:
    """The times, and at each the gap of one pair for each τ."""
    model = models.elliptical_2(look_ahead=look_ahead) if look_ahead else models.helbing_2000()
    model = model.replace(strength=_STRENGTH, falloff=falloff, relaxation_time=tau.repeat(2))
    scene = scenes.approach(distance, both_walk=both_walk, pairs=len(tau))
    simulation = Simulation(scene, model.without("wall", "contact", "friction", "noise"), dt)
    run = simulation.run(duration, every=5 * dt, progress=False)
    x = run.position[:, 0].reshape(len(run.times), -1, 2)
    return run.times, x[..., 1] - x[..., 0] - 0.5
