"""The exact sign of a cross product, which alone decides every question of topology.

The kernels take `xy` from `exact_coordinates`. On floats, a filter settles nearly every sign, and
Shewchuk's error-free sums and products settle the rest. On Python's integers and fractions, the
same kernels run uncompiled, and their first formula is already exact.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ppt.core.arrays import INDEX, Indices, Positions
from ppt.core.jit import F, inline, kernel, run
from ppt.geometry.coordinates import exact_coordinates

ROUNDING = 2.0**-51  # Bounds the error of a cross product, relative to the size of its two terms.
SPLITTER = 2.0**27 + 1  # Cuts a float into two halves of 26 bits.


def run_on(xy: Positions, function: F, work: float) -> F:
    """`jit.run` for a kernel that reads `xy`, which can be compiled only for floats."""
    return function if xy.dtype == object else run(function, work)


def orientations(
    positions: Positions, a: ArrayLike, b: ArrayLike, c: ArrayLike
) -> NDArray[np.int8]:
    """For each triple of vertices: 1 if a, b, c run counter-clockwise, −1 if clockwise, else 0.

    >>> positions = np.array([[0, 0], [1, 1], [2, 2], [2, 2 + 2**-51]])
    >>> orientations(positions, [0, 0], [1, 1], [2, 3]).tolist()
    [0, 1]
    """
    xy = exact_coordinates(positions)
    triples = np.stack(np.broadcast_arrays(a, b, c), axis=-1).astype(INDEX)
    signs = run_on(xy, _orientations, triples.size)(xy, triples.reshape(-1, 3))
    return signs.reshape(triples.shape[:-1])


@kernel
def _orientations(xy: Positions, triples: Indices) -> NDArray[np.int8]:
    signs = np.empty(len(triples), np.int8)
    for k in range(len(triples)):
        signs[k] = orientation(xy, triples[k, 0], triples[k, 1], triples[k, 2])
    return signs


@inline
def points_up(xy: Positions, a: int, b: int) -> bool:
    """Whether the direction from a to b has an angle in [0, π)."""
    return bool(xy[b, 1] > xy[a, 1] or (xy[b, 1] == xy[a, 1] and xy[b, 0] > xy[a, 0]))


@inline
def orientation(xy: Positions, a: int, b: int, c: int) -> int:
    """1 if c is to the left of the line from a to b, −1 if to its right, and 0 if on it."""
    ax, ay = xy[a, 0], xy[a, 1]
    return _cross_sign(ax, ay, xy[b, 0], xy[b, 1], ax, ay, xy[c, 0], xy[c, 1])


@inline
def turn(xy: Positions, a: int, b: int, c: int, d: int) -> int:
    """1 if the direction from c to d is to the left of that from a to b, −1 if right, else 0."""
    return _cross_sign(
        xy[a, 0], xy[a, 1], xy[b, 0], xy[b, 1], xy[c, 0], xy[c, 1], xy[d, 0], xy[d, 1]
    )


@kernel
def _cross_sign(
    ax: float, ay: float, bx: float, by: float, cx: float, cy: float, dx: float, dy: float
) -> int:
    """The sign of (b − a) × (d − c)."""
    left, right = (bx - ax) * (dy - cy), (by - ay) * (dx - cx)
    cross = left - right
    if isinstance(cross, float) and abs(cross) < ROUNDING * (abs(left) + abs(right)):
        cross = _dot((bx, -bx, -ax, ax, -by, by, ay, -ay), (dy, cy, dy, cy, dx, cx, dx, cx))
    return int(cross > 0) - int(cross < 0)


@kernel
def _dot(first: tuple[float, ...], second: tuple[float, ...]) -> float:
    """A float with the sign of the exact dot product."""
    # The sum so far is that of parts[:size], which grow in magnitude and share no bit.
    parts, size = np.empty(2 * len(first)), 0
    for k in range(len(first)):
        for carry in _two_product(first[k], second[k]):
            kept = 0
            for j in range(size):
                carry, parts[kept] = _two_sum(carry, parts[j])
                kept += int(parts[kept] != 0)
            parts[kept] = carry
            size = kept + int(carry != 0)
    return float(parts[size - 1]) if size else 0.0


@inline
def _two_sum(a: float, b: float) -> tuple[float, float]:
    """The rounded sum, and its exact error."""
    total = a + b
    share = total - a
    return total, (a - (total - share)) + (b - share)


@inline
def _two_product(a: float, b: float) -> tuple[float, float]:
    """The rounded product, and its exact error."""
    a_high, b_high = SPLITTER * a - (SPLITTER * a - a), SPLITTER * b - (SPLITTER * b - b)
    a_low, b_low = a - a_high, b - b_high
    product = a * b
    return product, a_low * b_low - (product - a_high * b_high - a_low * b_high - a_high * b_low)
