"""A study reruns part of a paper and sets our numbers beside the paper's. The verdict is computed."""

import pkgutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Claim:
    """One statement of a paper, as a number.

    where      the section, figure or table
    claim      what is claimed, worded so that it says what the number is
    paper      the paper's value; or, for a claim in words, the range (low, high) that would bear it out
    ours       our value for each seed, or one value if nothing in the run is random
    tolerance  how far our mean may lie from the paper's value, as a fraction of it. Unused for a range
    reason     why the two differ, or a caveat if they agree
    """

    where: str
    claim: str
    paper: float | tuple[float, float]
    ours: ArrayLike
    unit: str = ""
    tolerance: float = 0.1
    reason: str = ""

    @property
    def agrees(self) -> bool:
        mean = np.mean(np.asarray(self.ours, dtype=float))
        if isinstance(self.paper, tuple | list):
            return bool(self.paper[0] <= mean <= self.paper[1])
        return bool(abs(mean - self.paper) <= self.tolerance * abs(self.paper))


Study = Callable[[bool, "Axes"], Iterator[Claim]]

_STUDIES: dict[str, tuple[str, Study]] = {}


def study(paper: str) -> Callable[[Study], Study]:
    """Register `function(full, ax)`, which yields Claims and may draw one plot on `ax`.

    Its name must be unique in the record. The first line of its docstring is its title, and the rest says
    how the numbers were obtained.
    """

    def register(function: Study) -> Study:
        _STUDIES[function.__name__] = paper, function
        return function

    return register


def studies() -> dict[str, tuple[str, Study]]:
    """Every study in the modules named _study_*, with its paper."""
    package = import_module("sfm_teach.experiments")
    for module in pkgutil.iter_modules(package.__path__):
        if module.name.startswith("_study_"):
            import_module(f"{package.__name__}.{module.name}")
    return dict(_STUDIES)
