"""Who pushes whom. Forces compute one number per pair, and `total` adds them up per person."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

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
        return values if type(values) is float else pick(values, self.me)

    def theirs(self, values: Any) -> Any:
        """The other person's value in each pair."""
        return pick(values, self.other)

    def where(self, keep: Mask) -> "Pairs":
        """Only the pairs for which `keep` is true."""
        rows = keep.nonzero()[0]
        if not len(rows):
            return no_pairs(self.people, self.mutual)
        offset = self.offset.T.take(rows, 1).T
        return Pairs(self.me[rows], self.other[rows], offset, self.distance[rows], self.people, self.mutual)

    def within(self, reach: float) -> "Pairs":
        """Only the pairs that are at most `reach` metres apart."""
        return self.where(self.distance <= min(reach, 1e300))

    def total(self, push: Vectors) -> Vectors:
        """Add up one vector per pair, (P, 2), into one per person, (N, 2)."""
        return self._sum(push[:, 0], push[:, 1])

    def repulsion(self, push: Numbers) -> Vectors:
        """The `total` of pushes of these sizes, each straight away from the other."""
        scale = push / self.distance
        return self._sum(self.offset[:, 0] * scale, self.offset[:, 1] * scale)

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

    def _sum(self, x: Numbers, y: Numbers) -> Vectors:
        me, other, people = self.me, self.other, self.people
        total = np.array([np.bincount(me, x, people), np.bincount(me, y, people)], float)
        if self.mutual:
            total -= (np.bincount(other, x, people), np.bincount(other, y, people))
        return total.T


@lru_cache
def no_pairs(people: int, mutual: bool = False) -> Pairs:
    nobody = np.empty(0, dtype=np.intp)
    return Pairs(nobody, nobody, np.empty((0, 2)), np.empty(0), people, mutual)
