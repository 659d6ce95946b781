"""Things to draw over a crowd: links between people, colours for them, a line of text."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sfm_teach.engine.space import Space
from sfm_teach.engine.vectors import length
from sfm_teach.trajectories import Trajectories

__all__ = ["Overlay"]


@dataclass(frozen=True)
class Overlay:
    """What an `overlay=` function gives back for one frame.

    lines    segments, shape (L, 2, 2), in m
    weights  how heavily to draw each line, from 0 to 1
    labels   a whole number per person. People with the same one share a colour, and −1 is grey
    text     shown under the crowd
    """

    lines: ArrayLike = ()
    weights: ArrayLike = 0.3
    labels: ArrayLike | None = None
    text: str = ""


def contacts(now: Trajectories) -> Overlay:
    """A line between bodies that touch. It widens with their overlap, and so with the contact force."""
    if "radius" not in now.extra:
        raise ValueError("Contacts need each person's radius, and these trajectories have none.")
    radius, space = now.extra["radius"], Space(now.period)
    i, j = space.tree(now.position).query_pairs(2 * radius.max(initial=0), output_type="ndarray").T
    offset = space.displacement(now.position[j], now.position[i])
    overlap = radius[i] + radius[j] - length(offset)
    lines = np.stack([now.position[i], now.position[i] + offset], axis=1)[overlap > 0]
    text = f"{len(lines)} contacts; the deepest is {100 * overlap.max(initial=0):.1f} cm"
    return Overlay(lines, overlap[overlap > 0] / 0.05, text=text)
