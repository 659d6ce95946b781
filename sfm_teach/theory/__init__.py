"""Closed forms: stability, oscillation, calibration, and curves measured on real people."""

from sfm_teach.theory._calibration import *  # noqa: F403
from sfm_teach.theory._empirical import *  # noqa: F403
from sfm_teach.theory._oscillation import *  # noqa: F403
