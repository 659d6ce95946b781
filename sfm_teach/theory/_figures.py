"""The figures that `sfm.scorecard` holds a model to: how fast real crowds walked, and how many got through.

A speed is the mean velocity along the corridor, in each person's own direction, over every position that
was recorded in the measuring area while the flow was steady. The density is the classic one of that area.
"""

from typing import NamedTuple

import numpy as np

from sfm_teach.theory._empirical import SEYFRIED_2005, weidmann_speed

__all__ = ["REAL_FIGURES"]


class Figure(NamedTuple):
    """One number that was measured on real people, and the set-up in which they were."""

    set_up: str
    density: float  # 1/m², or 1/m in single file
    width: float  # m, of the corridor or the opening
    real: float  # in `unit`
    source: str
    left_out: bool = False  # of the fit of `time_gap`. This was settled before anything was fitted

    @property
    def name(self) -> str:
        if self.set_up == "replay":
            return self.set_up
        return f"{self.set_up} {self.width if self.set_up == 'bottleneck' else self.density:.2f}"

    @property
    def unit(self) -> str:
        return "1/(m·s)" if self.set_up == "bottleneck" else "m/s"

    @property
    def others(self) -> float:
        """What other people did at this density: Seyfried's ring of 2005, or Weidmann's survey."""
        if self.set_up == "single file":
            return float(np.interp(self.density, SEYFRIED_2005.density, SEYFRIED_2005.speed))
        return np.nan if self.set_up == "bottleneck" else float(weidmann_speed(self.density))


def _archive(run: str, experiment: str) -> str:
    archive = "Pedestrian Dynamics Data Archive, Forschungszentrum Jülich, IAS-7"
    return f"{run}, doi:10.34735/ped.{experiment} ({archive})"


_SEYFRIED = "Seyfried et al., Transportation Science 43, 395 (2009), as quoted by others"

REAL_FIGURES = {
    figure.name: figure
    for figure in [
        Figure("single file", 0.81, np.nan, 1.053, _archive("UX_14_1", "2018.5")),
        Figure("single file", 1.15, np.nan, 0.602, _archive("UX_20_1", "2018.5")),
        Figure("single file", 1.30, np.nan, 0.461, _archive("UX_24_1", "2018.5"), left_out=True),
        Figure("single file", 1.63, np.nan, 0.229, _archive("UX_30_1", "2018.5")),
        Figure("one way", 0.50, 1.8, 1.334, _archive("uo-050-180-180", "2009.14"), left_out=True),
        Figure("one way", 1.14, 1.8, 1.195, _archive("uo-100-180-180", "2009.14")),
        Figure("one way", 2.06, 1.8, 0.642, _archive("uo-180-180-120", "2009.14"), left_out=True),
        Figure("one way", 2.52, 1.8, 0.395, _archive("uo-180-180-095", "2009.14")),
        Figure("two ways", 0.43, 3.6, 1.456, _archive("bo-360-050-050", "2009.12"), left_out=True),
        Figure("two ways", 1.00, 4.0, 1.008, _archive("bi_corr_400_b_03", "2013.5")),
        Figure("two ways", 1.58, 3.6, 0.792, _archive("bo-360-120-120", "2009.12")),
        Figure("bottleneck", np.nan, 0.8, 1.9, _SEYFRIED),
        Figure("bottleneck", np.nan, 1.0, 1.9, _SEYFRIED, left_out=True),
        Figure("bottleneck", np.nan, 1.2, 1.9, _SEYFRIED),
        Figure("replay", 0.97, 4.0, 1.033, _archive("bi_corr_400_b_03", "2013.5")),
    ]
}
