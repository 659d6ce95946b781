"""From what a queue shows to the parameters that make it, and back (Kretz, Lohmiller and Sukennik 2018).

In a steady single file, each person's drive balances the push from ahead less the push from behind:

    v(ρ) = v₀·(1 − α·exp(−1 / (B·ρ))),    with    α = (1 − λ)·A·τ / v₀.

So A, τ and λ matter only through α. Equation numbers are the paper's.
"""

import math
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares
from scipy.special import lambertw

from sfm_teach._checks import finite, positive

__all__ = [
    "Calibration",
    "OscillationWarning",
    "calibrate",
    "centre_strength",
    "fit_calibration",
    "surface_strength",
]

_LARGEST_EXPONENT = 700.0  # exp of anything larger does not fit a float


class OscillationWarning(UserWarning):
    """The parameters give the right steady queue, but people will swing back and forth on joining it."""


@dataclass(frozen=True)
class Calibration:
    """The three numbers that fix a single file's fundamental diagram: v₀ in m/s, α, and B in m."""

    desired_speed: float
    alpha: float
    falloff: float

    def __post_init__(self) -> None:
        for name in ("desired_speed", "alpha", "falloff"):
            object.__setattr__(self, name, positive(name, getattr(self, name)))
        if self.alpha <= 1:
            raise ValueError(
                f"alpha must be above 1, or no push can stop anyone; got {self.alpha:g}. "
                "Raise the strength or the relaxation time, or lower the rear weight."
            )

    @classmethod
    def from_parameters(
        cls,
        *,
        desired_speed: float,
        strength: float,
        falloff: float,
        relaxation_time: float,
        rear_weight: float,
    ) -> "Calibration":
        """The queue that these parameters make (equation 52). `strength` is A, from centre to centre."""
        push = (1 - _weight(rear_weight)) * positive("strength", strength)
        drive = positive("desired_speed", desired_speed) / positive("relaxation_time", relaxation_time)
        return cls(desired_speed, push / drive, falloff)

    @property
    def max_density(self) -> float:
        """People per metre at a standstill (equation 53)."""
        return 1 / (self.falloff * math.log(self.alpha))

    @property
    def capacity(self) -> float:
        """The largest flow, in people per second (equation 54)."""
        return -self.desired_speed / (self.falloff * _lower_w(1 / self.alpha))

    @property
    def capacity_density(self) -> float:
        """People per metre at that flow (equation 18)."""
        return -1 / (self.falloff * (1 + _lower_w(1 / self.alpha)))

    @property
    def q(self) -> float:
        """The capacity, as a share of what a jam would carry at the desired speed (equation 55)."""
        return self.capacity / (self.desired_speed * self.max_density)

    def speed(self, density: ArrayLike) -> Any:
        """The steady speed in m/s at each density in 1/m. It is negative above `max_density`."""
        return _speed(_densities(density), self.desired_speed, math.log(self.alpha), self.falloff)

    def flow(self, density: ArrayLike) -> Any:
        """The steady flow in 1/s at each density in 1/m (equation 15)."""
        return _densities(density) * self.speed(density)

    def queue_length(self, people: int) -> float:
        """Metres from the first to the last of so many people at the front of a long queue (equation 50)."""
        return max(positive("people", people, or_zero=True) - 1, 0) / self.max_density

    def discharge_time(self, people: int) -> float:
        """Seconds from the first to the last of so many people crossing the stop line (equation 51)."""
        return max(positive("people", people, or_zero=True) - 1, 0) / self.capacity

    def parameters(
        self,
        *,
        relaxation_time: float | None = None,
        rear_weight: float | None = None,
        strength: float | None = None,
    ) -> dict[str, float]:
        """Keywords for `kretz_2018`. Choose up to two of τ, λ and A, and α fixes the third (step 4).

        Left open, λ is 0.1 and τ is the longest that does not oscillate, B / 4v₀. A longer τ gives an
        OscillationWarning.
        """
        product = self.alpha * self.desired_speed  # = (1 − λ)·A·τ
        tau = None if relaxation_time is None else positive("relaxation_time", relaxation_time)
        push = None if strength is None else positive("strength", strength)
        rear = 0.1 if rear_weight is None else _weight(rear_weight)
        if tau and push:
            if rear_weight is not None:
                raise ValueError(
                    "Give at most two of relaxation_time, rear_weight and strength: α fixes the third."
                )
            if push * tau < product * (1 - 1e-12):
                raise ValueError(
                    f"No rear_weight gives α = {self.alpha:.4g}: strength × relaxation_time is "
                    f"{push * tau:.4g} m/s and must be at least {product:.4g} m/s. Raise one of them."
                )
            rear = max(1 - product / (push * tau), 0)
        calm = self.falloff / (4 * self.desired_speed)
        tau = tau or (product / ((1 - rear) * push) if push else calm)
        if tau > calm * (1 + 1e-9):
            warnings.warn(
                f"4·v₀·τ/B is {tau / calm:.3g}. Above 1, people swing back and forth as they join a queue. "
                f"A relaxation_time of {calm:.3g} s or less avoids that.",
                OscillationWarning,
                stacklevel=2,
            )
        push = push or product / ((1 - rear) * tau)
        return {"relaxation_time": tau, "rear_weight": rear, "strength": push, "falloff": self.falloff}


def calibrate(
    desired_speed: float, capacity: float, max_density: float, *, lane_width: float | None = None
) -> Calibration:
    """α and B from the free speed (m/s), capacity (1/s) and standing density (1/m): equations 58 and 59.

    With `lane_width` in m, the capacity is per metre of width and the density per m². The result then
    describes one lane of that width, which is no more than a first guess for a crowd in the plane.
    """
    speed = positive("desired_speed", desired_speed)
    flow, density = positive("capacity", capacity), positive("max_density", max_density)
    q = flow / (speed * density)
    if not 0 < q < 1:
        raise ValueError(
            f"q = capacity / (desired_speed × max_density) is {q:.4g}, and must lie between 0 and 1: even a "
            f"jam that set off at full speed would carry only {speed * density:.4g} people a second. "
            "Check the units, or lower the capacity."
        )
    width = 1.0 if lane_width is None else positive("lane_width", lane_width)
    falloff = -(1 - q) / (q * _lower_w(1 - q) * density * width)
    log_alpha = 1 / (falloff * density * width)  # equation 58 by way of 53, which cannot overflow
    if not 1e-9 < log_alpha < _LARGEST_EXPONENT:
        raise ValueError(
            f"q = {q:.4g} is too near {round(q)} for α to be computed. Check the units and the capacity."
        )
    return Calibration(speed, math.exp(log_alpha), falloff)


def fit_calibration(density: ArrayLike, speed: ArrayLike, desired_speed: float | None = None) -> Calibration:
    """The curve with the least squared error in speed, through points measured in single file (1/m and m/s).

    Give `desired_speed` if it is known: points from a dense file say little about it.
    """
    densities, speeds = _densities(density), finite("speed", speed)
    if densities.ndim != 1 or densities.shape != speeds.shape:
        raise ValueError(f"Give one speed for each density; got shapes {densities.shape} and {speeds.shape}.")
    known = [] if desired_speed is None else [positive("desired_speed", desired_speed)]
    if len(np.unique(densities)) < 3 - len(known):
        raise ValueError("Give points at three different densities or more, or at two with a desired_speed.")
    if np.cov(densities, speeds)[0, 1] > -1e-12 or speeds.max() <= 0:
        raise ValueError(
            "The speeds must be positive at first and fall as the density rises. Check the columns."
        )

    def errors(logs: Any) -> Any:  # of B, ln α and v₀, which are all positive
        falloff, log_alpha, free = np.append(np.exp(logs), known)
        return _speed(densities, free, log_alpha, falloff) - speeds

    guess = np.log([1 / densities.max(), 1, 1.3 * speeds.max()])[: 3 - len(known)]
    best = least_squares(errors, guess, bounds=(guess - 12, guess + np.log(50)), xtol=1e-12, ftol=1e-12)
    if best.active_mask.any() or not best.success or (best.x > guess + np.log(49)).any():
        raise ValueError(
            "These points do not settle the curve. Give desired_speed, or add points near free walking and "
            "near a standstill."
        )
    falloff, log_alpha, free = np.append(np.exp(best.x), known)
    return Calibration(free, math.exp(log_alpha), falloff)


def centre_strength(surface_strength: float, radius: float, falloff: float) -> float:
    """A = Ã·exp(2R / B): from the push at touching bodies to that at zero distance (equation 3)."""
    return positive("surface_strength", surface_strength, or_zero=True) * _across_bodies(radius, falloff)


def surface_strength(centre_strength: float, radius: float, falloff: float) -> float:
    """Ã = A·exp(−2R / B), the push between two bodies that just touch. Times the mass, it is in newtons."""
    return positive("centre_strength", centre_strength, or_zero=True) / _across_bodies(radius, falloff)


def _across_bodies(radius: float, falloff: float) -> float:
    exponent = 2 * positive("radius", radius, or_zero=True) / positive("falloff", falloff)
    if exponent > _LARGEST_EXPONENT:
        raise ValueError(f"2 × radius is {exponent:.0f} times the falloff. Give both in metres.")
    return math.exp(exponent)


def _speed(density: Any, desired_speed: float, log_alpha: float, falloff: float) -> Any:
    with np.errstate(divide="ignore"):  # an empty street: exp(−∞) = 0
        return desired_speed * (1 - np.exp(log_alpha - 1 / (falloff * density)))


def _lower_w(x: float) -> float:
    """W₋₁(−x / e), for 0 < x < 1: the solution below −1 of w·exp(w) = −x / e."""
    if x > 1 - 1e-6:  # SciPy loses its accuracy at the branch point, where a series is exact enough
        p = -math.sqrt(2 * (1 - x))
        return -1 + p - p**2 / 3 + 11 * p**3 / 72
    return float(lambertw(-x / math.e, -1, tol=1e-14).real)


def _densities(density: ArrayLike) -> Any:
    values = finite("density", density)
    if (values < 0).any():
        raise ValueError(f"density must be 0 or more; got {values.min():g}.")
    return np.abs(values)  # −0.0 too


def _weight(rear_weight: float) -> float:
    if positive("rear_weight", rear_weight, or_zero=True) >= 1:
        raise ValueError(
            f"rear_weight must be below 1, or the pushes from the two sides cancel; got {rear_weight}."
        )
    return float(rear_weight)
