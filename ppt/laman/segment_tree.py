"""A segment tree that reports, and deletes, the edges with just one end in an interval.

The ends of the edges lie in a row, and `opposite[k]` is the place of the other end of end k. An
edge is deleted by making each end its own opposite. Where the paper keeps two sorted lists at a
node, this tree keeps only the least and the greatest opposite below it, so it takes O(n) space.

    node       1            bounds[node] = (least, greatest)
           2       3
         4   5   6   7      a leaf answers for a block of ends
    ends ▪▪▪ ▪▪▪ ▪▪▪ ▪▪▪

Invariant: the bounds of a node hold the opposite of every end below it that is not deleted. So an
edge can leave an interval only below a node whose bounds do. A query has three phases:

1. Scan the ends at either side of the interval, which fill no whole block.
2. Climb to the O(log n) nodes that cover the blocks between.
3. Drain each whose bounds leave the interval: descend to a block, scan it, and mend the bounds on
   the way back, until they no longer do.

A deletion leaves the bounds of its block too wide, which misleads one later descent at most.
That descent mends them, so a query takes O((1 + k) log n) amortised time for k edges.
"""

import numpy as np

from ppt.core.arrays import INDEX, Indices
from ppt.core.jit import kernel

BLOCK = 16


@kernel
def segment_tree(opposite: Indices) -> Indices:
    """The bounds of each node. Ends past the last whole block are in no leaf."""
    blocks = len(opposite) // BLOCK
    bounds = np.empty((2 * blocks, 2), INDEX)
    for block in range(blocks):
        bounds[blocks + block, 0], bounds[blocks + block, 1] = _block_bounds(opposite, block)
    for node in range(blocks - 1, 0, -1):
        _merge(bounds, node)
    return bounds


@kernel
def report(opposite: Indices, bounds: Indices, intervals: Indices, found: Indices) -> int:
    """Delete the edges that leave any of the intervals. Returns how many.

    One end of each is put in `found`. An interval is its first place and the one after its last.
    """
    blocks, count = len(bounds) // 2, 0
    for k in range(len(intervals)):
        first, last = intervals[k, 0], intervals[k, 1]
        low, high = (first + BLOCK - 1) // BLOCK, last // BLOCK
        if low >= high:
            count = _scan(opposite, first, last, first, last, found, count)
            continue
        count = _scan(opposite, first, low * BLOCK, first, last, found, count)
        count = _scan(opposite, high * BLOCK, last, first, last, found, count)
        # Climb from both sides. The nodes from low to just before high are still to be covered.
        low, high = low + blocks, high + blocks
        while low < high:
            if (low % 2 == 1) & _leaves(bounds, low, first, last):
                count = _drain(opposite, bounds, low, first, last, found, count)
            if (high % 2 == 1) & _leaves(bounds, high - 1, first, last):
                count = _drain(opposite, bounds, high - 1, first, last, found, count)
            low, high = (low + 1) >> 1, high >> 1
    return count


@kernel
def _drain(
    opposite: Indices, bounds: Indices, top: int, first: int, last: int, found: Indices, count: int
) -> int:
    """Report the edges that leave the interval from below `top`, which lies inside it."""
    blocks = len(bounds) // 2
    while _leaves(bounds, top, first, last):
        # A node's bounds are those of its two children, so one of them leaves too.
        node = top
        while node < blocks:
            node = 2 * node + (0 if _leaves(bounds, 2 * node, first, last) else 1)
        block = node - blocks
        count = _scan(opposite, block * BLOCK, (block + 1) * BLOCK, first, last, found, count)
        # Mend upwards, as far as anything changes.
        bounds[node, 0], bounds[node, 1] = _block_bounds(opposite, block)
        while node > 1 and _merge(bounds, node >> 1):
            node >>= 1
    return count


@kernel
def _scan(
    opposite: Indices, start: int, stop: int, first: int, last: int, found: Indices, count: int
) -> int:
    """Report the edges that leave the interval from a stretch within it, end by end."""
    for k in range(start, stop):
        other = opposite[k]
        if other < first or other >= last:
            opposite[k], opposite[other] = k, other
            found[count] = k
            count += 1
    return count


@kernel
def _leaves(bounds: Indices, node: int, first: int, last: int) -> bool:
    """Whether some edge below the node may leave the interval."""
    leaving: bool = (bounds[node, 0] < first) | (bounds[node, 1] >= last)
    return leaving


@kernel
def _block_bounds(opposite: Indices, block: int) -> tuple[int, int]:
    least = greatest = opposite[block * BLOCK]
    for k in range(block * BLOCK, (block + 1) * BLOCK):
        least, greatest = min(least, opposite[k]), max(greatest, opposite[k])
    return least, greatest


@kernel
def _merge(bounds: Indices, node: int) -> bool:
    """Set a node's bounds from its children's, and say whether they changed."""
    least = min(bounds[2 * node, 0], bounds[2 * node + 1, 0])
    greatest = max(bounds[2 * node, 1], bounds[2 * node + 1, 1])
    changed: bool = least != bounds[node, 0] or greatest != bounds[node, 1]
    bounds[node, 0], bounds[node, 1] = least, greatest
    return changed
