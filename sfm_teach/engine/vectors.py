"""Arithmetic on many 2-D vectors at once.

Vectors are (N, 2) arrays stored column by column, so that NumPy runs along all the x and then all the y.
That is several times as fast as visiting N rows of two.
"""

from typing import Any

import numpy as np
from numpy import maximum, ndarray, sqrt  # by name, as looking them up in `np` is slow
from numpy.typing import NDArray

Vectors = NDArray[np.float64]  # shape (N, 2)
Numbers = NDArray[np.float64]  # shape (N,)
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

TINY = 1e-12  # stands in for zero below a fraction bar
_TINY = np.array(TINY)  # NumPy takes an array more quickly than a number


def zeros(count: int) -> Vectors:
    return np.zeros((count, 2), float, "F")


def dot(a: Vectors, b: Vectors) -> Numbers:
    product = a * b
    return product[:, 0] + product[:, 1]


def cross(a: Vectors, b: Vectors) -> Numbers:
    """Positive where b points to the left of a."""
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]


def length(vectors: Vectors) -> Numbers:
    square = vectors * vectors
    return sqrt(square[:, 0] + square[:, 1])


def separation(offset: Vectors) -> Numbers:
    """Lengths that are safe to divide by."""
    return maximum(length(offset), _TINY)


def unit(vectors: Vectors) -> Vectors:
    """The same directions with length one. A zero vector stays zero."""
    return vectors / maximum(length(vectors), _TINY)[:, None]


def left_of(vectors: Vectors) -> Vectors:
    """Each vector turned a quarter turn anticlockwise."""
    return np.array([-vectors[:, 1], vectors[:, 0]]).T


def locked(array: NDArray) -> NDArray:
    """A view of the array through which it cannot be changed."""
    view = array.view()
    view.setflags(False)  # type: ignore[call-arg]  # twice as quick without the keyword
    return view


def by_id(ids: Indices, values: NDArray, wanted: Indices, missing: Any) -> NDArray:
    """From one value for each of `ids`, a new array with that of each `wanted` id, or else `missing`."""
    if len(ids) == len(wanted) and (ids == wanted).all():
        return values.copy("F")
    found = np.full((len(wanted), *values.shape[1:]), missing, float, "F")
    if len(ids):
        order = ids.argsort(kind="stable")
        rows = order.take(ids.searchsorted(wanted, sorter=order), mode="clip")
        there = ids[rows] == wanted
        found[there] = values[rows[there]]
    return found


# A parameter may be one number for everyone or one per person. These three take either.


def pick(values: Any, rows: Indices) -> Any:
    """values[rows], still stored column by column. One number stays one number."""
    if isinstance(values, ndarray):
        return values[rows] if values.ndim == 1 else values.T.take(rows, axis=-1).T
    return pick(np.array(values), rows) if isinstance(values, (list, tuple)) else values


def column(numbers: float | Numbers) -> float | Numbers:
    """Ready to multiply vectors by."""
    return numbers[:, None] if isinstance(numbers, ndarray) else numbers


def largest(numbers: float | NDArray) -> float:
    """The largest of the numbers, or 0 if there are none. NaN counts as the largest."""
    if not isinstance(numbers, ndarray):
        return numbers
    return numbers.item(numbers.argmax()) if numbers.size else 0.0  # for a small crowd, quicker than max


def smallest(numbers: Numbers) -> float:
    """The smallest of the numbers, or infinity if there are none."""
    return numbers.item(numbers.argmin()) if numbers.size else np.inf
