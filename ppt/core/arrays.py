"""The dtypes and sentinels that the stages share, and the two ways to hold points in floats."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

INDEX = np.int32
NONE = -1

Indices = NDArray[np.int32]
Integers = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

# An (n, 2) array: float64, or objects (int, Fraction, float), each standing for its exact value.
Positions = NDArray[Any]
Points = NDArray[np.complex128]  # Points or vectors of the plane, as x + iy.


def as_points(positions: Floats) -> Points:
    """Pairs (x, y) in an array of any shape. The result shares their memory where it can."""
    return np.ascontiguousarray(positions, np.float64).view(np.complex128)[..., 0]


def as_positions(points: Points) -> Floats:
    """The way back."""
    return np.ascontiguousarray(points)[..., np.newaxis].view(np.float64)
