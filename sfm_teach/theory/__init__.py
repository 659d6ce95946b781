"""Closed forms: stability, oscillation, calibration, and curves measured on real people."""

from sfm_teach.theory._calibration import (
    Calibration,
    OscillationWarning,
    calibrate,
    centre_strength,
    fit_calibration,
    surface_strength,
)
from sfm_teach.theory._empirical import (
    HERMES_2009,
    SEYFRIED_2005,
    capelle_pairs,
    helbing_lanes,
    seyfried_speed,
    weidmann_speed,
)
from sfm_teach.theory._figures import REAL_FIGURES
from sfm_teach.theory._oscillation import (
    free_walk,
    oscillation,
    overshoot,
    resting_distance,
    stable_step,
    swings,
)

__all__ = [
    "Calibration",
    "HERMES_2009",
    "OscillationWarning",
    "REAL_FIGURES",
    "SEYFRIED_2005",
    "calibrate",
    "capelle_pairs",
    "centre_strength",
    "fit_calibration",
    "free_walk",
    "helbing_lanes",
    "oscillation",
    "overshoot",
    "resting_distance",
    "seyfried_speed",
    "stable_step",
    "surface_strength",
    "swings",
    "weidmann_speed",
]
