"""What a viewer can plot as it plays, besides a number over time."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from sfm_teach._checks import finite, known, positive
from sfm_teach.trajectories import Trajectories

__all__ = ["Diagram", "SpaceTime"]

Trace = Callable[[Trajectories], Any]


@dataclass(frozen=True)
class Diagram:
    """One quantity against another. Give it among a viewer's `traces`, whose label names the vertical axis.

    x, y      functions from one frame to a number
    x_label   the name and unit of x
    measured  {name: (x values, y values)}: points to compare with
    seconds   each dot is a mean over this long. So long is also left out after each start or change

    The dots stay when the run restarts, so dragging `people` or `density` fills the diagram in. They fade
    when any other setting changes, since they then belong to another curve.
    """

    x: Trace
    y: Trace
    x_label: str = ""
    measured: Mapping[str, ArrayLike] = field(default_factory=dict)
    seconds: float = 5

    def __post_init__(self) -> None:
        if not (callable(self.x) and callable(self.y)):
            raise ValueError("A Diagram needs two functions, x and y, each from one frame to a number.")
        positive("seconds", self.seconds)
        if not isinstance(self.measured, Mapping) or any(
            finite("measured", points).shape[:-1] != (2,) for points in self.measured.values()
        ):
            raise ValueError('Give measured as {"name": (x values, y values)}, with as many x as y.')


@dataclass(frozen=True)
class SpaceTime:
    """Everyone's position along an `axis` over the last `seconds`, coloured by speed. Use it as a trace."""

    seconds: float = 40
    axis: str = "x"

    def __post_init__(self) -> None:
        positive("seconds", self.seconds)
        known([self.axis], ["x", "y"], "axis")
