"""Traits: what a model needs to know about each person that the crowd does not say."""

from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Numbers


def lot(state: State, name: str) -> Numbers:
    """A number from 0 to 1 for each person, drawn once from the simulation's seed and then kept."""
    drawn = state.recall(name, np.nan)
    if (new := np.isnan(drawn)).any():
        drawn = np.where(new, state.random.random(len(drawn)), drawn)
        state.remember(name, drawn, np.nan)
    return drawn


def normal_trait(state: State, name: str, mean: Any, spread: float, most: float = np.inf) -> Any:
    """Normally distributed, as if every value below 0 or above `most` were drawn again.

    It is a person's rank in the distribution that is kept, so a slider can change the mean and the spread.
    """
    if not spread:
        return mean
    low, high = ndtr(-mean / spread), ndtr((most - mean) / spread)
    return mean + spread * ndtri(low + (high - low) * lot(state, name))
