"""What was measured on real people, and the lines that the papers report, to set beside a simulation."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sfm_teach._checks import finite

__all__ = [
    "HERMES_2009",
    "SEYFRIED_2005",
    "capelle_pairs",
    "helbing_lanes",
    "seyfried_speed",
    "weidmann_speed",
]


class Measured(NamedTuple):
    """The mean density and speed of each run of an experiment."""

    density: NDArray[np.float64]
    speed: NDArray[np.float64]  # m/s
    unit: str  # of the density
    source: str
    spread: NDArray[np.float64] | None = None  # m/s: the standard deviation of the speeds within each run


def _fixed(*values: float) -> NDArray[np.float64]:
    array = np.array(values)
    array.flags.writeable = False
    return array


# 15, 20, 25 and 30 people on a 17.3 m oval. The density is that of a 2 m stretch, and not N / 17.3 m.
SEYFRIED_2005 = Measured(
    density=_fixed(0.7753, 1.0700, 1.3837, 1.7970),
    speed=_fixed(0.8985, 0.5568, 0.3453, 0.1684),
    spread=_fixed(0.0449, 0.0500, 0.0385, 0.0304),
    unit="1/m",
    source="Seyfried, Steffen, Klingsch and Boltes, J. Stat. Mech. (2005) P10002, "
    "doi:10.1088/1742-5468/2005/10/P10002",
)

# One-way flow in a corridor 1.8 m wide: a 2 m stretch of uo-050-180-180, uo-100-180-180 and uo-180-180-120.
HERMES_2009 = Measured(
    density=_fixed(0.4958, 1.1393, 2.0559),
    speed=_fixed(1.3423, 1.2080, 0.6635),
    unit="1/m²",
    source="Data: Pedestrian Dynamics Data Archive, Forschungszentrum Jülich, IAS-7, "
    "doi:10.34735/ped.2009.14",
)


def seyfried_speed(line_density: ArrayLike) -> Any:
    """Single file, in m/s: each person needs a length of 0.36 m + 1.06 s · v (Seyfried et al. 2005).

    His points lie between about 0.6 and 2 people per metre. The line knows no top speed, so at low density
    it promises more than anyone walks.
    """
    with np.errstate(divide="ignore"):
        return np.maximum((1 / _amount("line_density", line_density) - 0.36) / 1.06, 0)


def weidmann_speed(density: ArrayLike) -> Any:
    """A crowd on the level, in m/s: 1.34 · [1 − exp(−1.913 · (1/ρ − 1/5.4))] (Weidmann 1993)."""
    with np.errstate(divide="ignore"):
        return np.maximum(1.34 * (1 - np.exp(-1.913 * (1 / _amount("density", density) - 1 / 5.4))), 0)


def helbing_lanes(width: ArrayLike) -> Any:
    """Lanes in Helbing and Molnár's simulated counterflow at 0.3 /m²: 0.36 · Y + 0.59 (Capelle, 4.2)."""
    return 0.36 * _amount("width", width) + 0.59


def capelle_pairs(width: ArrayLike) -> Any:
    """Linked pairs in 20 m of Capelle's simulated counterflow at 0.3 /m²: 4.4 · Y − 1.1 (section 4.2)."""
    return 4.4 * _amount("width", width) - 1.1


def _amount(name: str, value: ArrayLike) -> NDArray[np.float64]:
    array = finite(name, value)
    if (array < 0).any():
        raise ValueError(f"{name} must be 0 or more; got {array.min():g}.")
    return array
