"""A first pointed pseudo-triangulation of a point set, in O(n log n)."""

import numpy as np

from ppt.core.arrays import INDEX, Indices, Positions
from ppt.core.jit import kernel
from ppt.geometry.coordinates import left_to_right
from ppt.geometry.predicates import orientation, run_on


def sweep(xy: Positions) -> Indices | None:
    """Take distinct points from left to right, and join each to its two tangents of the hull.

    None if three points in line would leave a flat angle.

    >>> sweep(np.array([[0.0, 0.0], [1.0, 2.0], [2.0, 1.0], [5.0, 1.0]])).tolist()
    [[0, 1], [0, 2], [1, 2], [0, 3], [1, 3]]
    """
    order = left_to_right(xy)
    edges = np.empty((max(0, 2 * len(xy) - 3), 2), INDEX)
    if len(xy) > 1 and not run_on(xy, _join_tangents, 12 * len(xy))(xy[order], edges):
        return None
    return order[edges]


@kernel
def _join_tangents(xy: Positions, edges: Indices) -> bool:
    """One pass for the lower hull and one for the upper. `chain` is that hull so far, then v."""
    edges[0, 0], edges[0, 1] = 0, 1
    chain = np.empty(len(xy), INDEX)
    for upper in range(2):
        chain[0], chain[1], size = 0, 1, 2
        for v in range(2, len(xy)):
            chain[size] = v
            while size > 1:
                side = orientation(xy, chain[size - 2], chain[size - 1], chain[size])
                if side == 0:
                    return False
                if (side < 0) == (upper == 1):
                    break
                size -= 1
                chain[size] = v
            row = 2 * v - 3 + upper
            edges[row, 0], edges[row, 1] = chain[size - 1], v
            size += 1
    return True
