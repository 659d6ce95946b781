"""Who pushes whom. Forces compute one number per pair, and `total` adds them up per person."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy import bincount, ndarray  # by name, as looking them up in `np` is slow

from sfm_teach.engine.vectors import Indices, Mask, Numbers, Vectors, pick


@dataclass(slots=True)
class Pairs:
    """P pairs of a person, `me`, and an `other` person or piece of wall. Both are row numbers."""

    me: Indices
    other: Indices
    offset: Vectors  # from the other to me
    distance: Numbers  # never quite zero, so it is safe to divide by
    people: int  # rows in the crowd
    mutual: bool = False  # each pair is listed once, and the other feels the opposite push

    def __len__(self) -> int:
        return len(self.me)

    @property
    def normal(self) -> Vectors:
        """Unit vectors from the other to me: the way a repulsion points."""
        return self.offset / self.distance[:, None]

    def mine(self, values: Any) -> Any:
        """My value in each pair, from one value per person. One number for everyone stays one number."""
        if type(values) is ndarray and values.ndim == 1:
            return values[self.me]
        return values if type(values) is float else pick(values, self.me)

    def theirs(self, values: Any) -> Any:
        """The other person's value in each pair."""
        if type(values) is ndarray and values.ndim == 1:
            return values[self.other]
        return pick(values, self.other)

    def where(self, keep: Mask) -> "Pairs":
        """Only the pairs for which `keep` is true."""
        rows = keep.nonzero()[0]
        offset = self.offset.T.take(rows, 1).T
        return Pairs(self.me[rows], self.other[rows], offset, self.distance[rows], self.people, self.mutual)

    def within(self, reach: float) -> "Pairs":
        """Only the pairs that are at most `reach` metres apart."""
        return self.where(self.distance <= reach)

    def total(self, push: Vectors) -> Vectors:
        """Add up one vector per pair, (P, 2), into one per person, (N, 2)."""
        return self._sum(push[:, 0], push[:, 1], None)

    def repulsion(self, push: Numbers, mass: Numbers | None = None) -> Vectors:
        """The `total` of pushes of these sizes, each away from the other; divided by each one's `mass`."""
        scale = push / self.distance
        return self._sum(self.offset[:, 0] * scale, self.offset[:, 1] * scale, mass)

    def minimum(self, values: Numbers, initial: float = np.inf) -> Numbers:
        """The least of each person's values, from one per pair. It is `initial` if they have none lower."""
        least = np.full(self.people, float(initial))
        np.minimum.at(least, self.me, values)
        if self.mutual:
            np.minimum.at(least, self.other, values)
        return least

    def nearest(self) -> "Pairs":
        """Only the shortest pair of each person who has any. Of two equally short, the first."""
        pairs = self.both_ways() if self.mutual else self
        shortest = np.flatnonzero(pairs.distance == pairs.mine(pairs.minimum(pairs.distance)))
        keep = np.zeros(len(pairs), dtype=bool)
        keep[shortest[np.unique(pairs.me[shortest], return_index=True)[1]]] = True
        return pairs.where(keep)

    def both_ways(self, *more: "Pairs") -> "Pairs":
        """Mutual pairs listed once for each of its two people, and then any more pairs."""
        parts = [self, Pairs(self.other, self.me, -self.offset, self.distance, self.people), *more]
        me, other = np.concatenate([p.me for p in parts]), np.concatenate([p.other for p in parts])
        offset = np.concatenate([p.offset.T for p in parts], axis=1).T
        return Pairs(me, other, offset, np.concatenate([p.distance for p in parts]), self.people)

    def _sum(self, x: Numbers, y: Numbers, mass: Numbers | None) -> Vectors:
        me, other, people = self.me, self.other, self.people
        along_x, along_y = bincount(me, x, people), bincount(me, y, people)
        if self.mutual:
            along_x -= bincount(other, x, people)
            along_y -= bincount(other, y, people)
        return np.array((along_x, along_y) if mass is None else (along_x / mass, along_y / mass), float).T


@lru_cache
def no_pairs(people: int, mutual: bool = False) -> Pairs:
    nobody = np.empty(0, dtype=np.intp)
    return Pairs(nobody, nobody, np.empty((0, 2)), np.empty(0), people, mutual)
