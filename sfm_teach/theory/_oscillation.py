"""When does a walker swing to and fro, and when does the time step? (Kretz 2015.)

Everything here happens on a straight line, without noise. Arrays may stand in for numbers.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import lambertw

from sfm_teach._checks import finite, positive

__all__ = ["free_walk", "oscillation", "overshoot", "resting_distance", "stable_step", "swings"]


class Walk(NamedTuple):
    """The distance covered, in m, and the speed, in m/s."""

    distance: Any
    speed: Any


class Turn(NamedTuple):
    """When someone turns round, in s since first passing the destination, and how far beyond it, in m."""

    time: Any
    distance: Any


class Oscillation(NamedTuple):
    """A small displacement x from rest obeys ẍ + damping·ẋ + stiffness·x = 0."""

    number: Any  # 4·stiffness / damping²: x swings if this is above 1
    period: Any  # s; infinite if x does not swing
    stiffness: Any  # 1/s²
    damping: Any  # 1/s


def free_walk(time: ArrayLike, desired_speed: ArrayLike = 1.34, relaxation_time: ArrayLike = 0.5) -> Walk:
    """Starting from rest with nobody about: v = v₀·(1 − exp(−t/τ)) and x = v₀·t − τ·v."""
    t, v0 = _not_negative("time", time), _not_negative("desired_speed", desired_speed)
    tau = _above_zero("relaxation_time", relaxation_time)
    speed = -v0 * np.expm1(-t / tau)
    return Walk(v0 * t - tau * speed, speed)


def stable_step(
    relaxation_time: ArrayLike = 0.5, stiffness: ArrayLike = 0.0, *, explicit: bool = False
) -> Any:
    """The step, in s, beyond which errors grow, for ẍ + ẋ/τ + k·x = 0. It is 2τ for a free walker.

    `stiffness` is k, in 1/s²: by how many m/s² the push grows per metre. For two people who both give way,
    count it twice. `explicit` is as in `Simulation`. A step must be well below this limit to be accurate.
    """
    damping, k = 1 / _above_zero("relaxation_time", relaxation_time), _not_negative("stiffness", stiffness)
    if not explicit:
        return 4 / (damping + np.sqrt(damping**2 + 4 * k))  # the root of k·dt² + 2·dt/τ = 4
    # Explicit Euler multiplies exp(−r·t) by 1 − r·dt, which must stay inside the unit circle.
    rate = (damping + np.sqrt(damping**2 - 4 * k + 0j)) / 2
    return 2 * rate.real / np.abs(rate) ** 2


def overshoot(
    desired_speed: ArrayLike = 1.34, relaxation_time: ArrayLike = 0.5, arrival_speed: ArrayLike | None = None
) -> Turn:
    """Pass a destination at speed u and turn after τ·ln(1 + u/v₀), at τ·(u − v₀·ln(1 + u/v₀)) beyond it.

    These are Kretz's equations 10 and 11. The `arrival_speed` u is the desired speed unless given.
    """
    v0, tau = _above_zero("desired_speed", desired_speed), _above_zero("relaxation_time", relaxation_time)
    u = v0 if arrival_speed is None else _not_negative("arrival_speed", arrival_speed)
    time = tau * np.log1p(u / v0)
    return Turn(time, tau * u - v0 * time)


def swings(count: int, desired_speed: float = 1.34, relaxation_time: float = 0.5) -> Turn:
    """The first `count` turns about a destination that is first passed at v₀, on alternate sides of it.

    The n-th shrinks as 1/n² and lasts as 1/n. The sum of 1/n has no limit, so the swinging never ends.
    """
    if positive("count", count, or_zero=True) % 1 or count > 100_000:
        raise ValueError(f"count must be a whole number, at most 100,000; got {count}.")
    v0, tau = positive("desired_speed", desired_speed), positive("relaxation_time", relaxation_time)
    u = np.full(int(count) + 1, v0)  # the speed at each passage
    for n in range(int(count)):
        # Setting x = 0 in Kretz's equation 9 gives the next passage, through Lambert's W function.
        a = 1 + u[n] / v0
        u[n + 1] = v0 * (1 + lambertw(-a * np.exp(-a)).real)
    away = tau * (u[:-1] + u[1:]) / v0  # the time from one passage to the next
    turn = overshoot(v0, tau, u[:-1])
    return Turn(np.cumsum(away) - away + turn.time, turn.distance)


def resting_distance(
    *,
    strength: ArrayLike,
    falloff: ArrayLike,
    desired_speed: ArrayLike = 1.34,
    relaxation_time: ArrayLike = 0.5,
    mass: ArrayLike = 1.0,
) -> Any:
    """The distance d = B·ln(A·τ/v₀), in m, at which a push A·exp(−d/B) cancels the wish to walk on.

    `strength` is A in m/s², or in N if you give the `mass` in kg. d is measured as the force measures it:
    from body to body in `helbing_2000`. Below zero, the push alone cannot hold the walker off.
    """
    push = _above_zero("strength", strength) / _above_zero("mass", mass)
    drive = _above_zero("desired_speed", desired_speed) / _above_zero("relaxation_time", relaxation_time)
    return _above_zero("falloff", falloff) * np.log(push / drive)


def oscillation(
    *,
    falloff: ArrayLike,
    desired_speed: ArrayLike = 1.34,
    relaxation_time: ArrayLike = 0.5,
    look_ahead: ArrayLike = 0.0,
    both_walk: bool = False,
) -> Oscillation:
    """How someone settles in front of another person. There is no oscillation if `.number` is at most 1.

                                   the other stands                both walk
        circular                   4·v₀·τ/B ≤ 1                    8·v₀·τ/B ≤ 1
        elliptical II, ahead by T  4·v₀·τ/B ≤ (1 + v₀·T/2B)²       8·v₀·τ/B ≤ (1 + v₀·T/B)²

    The first is quoted by Kretz, Lohmiller and Sukennik (2018). The others are derived here, not quoted.
    At rest the push equals v₀/τ, whatever its strength, so it grows by v₀/(τ·B) per metre. Closing in at a
    speed w shortens the ellipse's b by w·T/2, which adds damping. If both walk, the gap feels both twice.
    """
    v0, tau = _not_negative("desired_speed", desired_speed), _above_zero("relaxation_time", relaxation_time)
    stiffness = (2 if both_walk else 1) * v0 / (tau * _above_zero("falloff", falloff))
    damping = 1 / tau + stiffness * _not_negative("look_ahead", look_ahead) / 2
    with np.errstate(divide="ignore"):
        period = 2 * np.pi / np.sqrt(np.maximum(stiffness - damping**2 / 4, 0))
    return Oscillation(4 * stiffness / damping**2, period, stiffness, damping)


def _not_negative(name: str, value: ArrayLike) -> NDArray[np.float64]:
    if ((array := finite(name, value)) < 0).any():
        raise ValueError(f"{name} must be 0 or more; got {array.min():g}.")
    return array


def _above_zero(name: str, value: ArrayLike) -> NDArray[np.float64]:
    if ((array := finite(name, value)) <= 0).any():
        raise ValueError(f"{name} must be above 0; got {array.min():g}.")
    return array
