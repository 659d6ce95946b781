"""Arithmetic on many 2-D vectors at once.

Vectors are (N, 2) arrays stored column by column, so that NumPy runs along all the x and then all the y.
That is several times as fast as visiting N rows of two.
"""

import numpy as np
from numpy.typing import NDArray

Vectors = NDArray[np.float64]  # shape (N, 2)
Numbers = NDArray[np.float64]  # shape (N,)
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

TINY = 1e-12  # stands in for zero below a fraction bar


def dot(a: Vectors, b: Vectors) -> Numbers:
    product = a * b
    return product[:, 0] + product[:, 1]


def cross(a: Vectors, b: Vectors) -> Numbers:
    """Positive where b points to the left of a."""
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]


def length(vectors: Vectors) -> Numbers:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: Vectors) -> Vectors:
    """The same directions with length one. A zero vector stays zero."""
    return vectors / np.maximum(length(vectors), TINY)[:, None]


def left_of(vectors: Vectors) -> Vectors:
    """Each vector turned a quarter turn anticlockwise."""
    return np.array([-vectors[:, 1], vectors[:, 0]]).T


def pick(array: NDArray, rows: Indices) -> NDArray:
    """array[rows], still stored column by column."""
    return array.T.take(rows, axis=-1).T


def column(numbers: float | Numbers) -> float | Numbers:
    """Ready to multiply vectors by, whether it is one number per vector or one for all."""
    return numbers[:, None] if isinstance(numbers, np.ndarray) else numbers
