"""A paper's number beside ours. The verdict is computed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike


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
