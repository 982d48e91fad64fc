"""The decomposition of G* into groups, in O(n log n): section 4 of Daescu and Kurdia.

Group 2 is the copy of the doubled edge. Deleting an edge cuts its tree in two, and group i + 1
is the remaining edges of the other colour that cross a cut made by group i. So black edges have
even groups and red edges odd ones. The graph is Laman if and only if no edge is left.

In the preorder of one tree, the vertices below an edge are an interval. An edge of the other
colour crosses that cut when just one of its ends is in the interval (Lemma 4.1).

Invariant: the segment tree of each colour holds just those of its edges that are in no group yet,
and none of them crosses a cut made before the latest group. So each edge is reported once.

1. Lay out the cuts of each tree: its preorder intervals, and the other's edges in a segment tree.
2. Delete the copy of the doubled edge.
3. Turn by turn, mark a group, and report the edges that cross its cuts as the next.
"""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.jit import kernel, run
from ppt.laman.segment_tree import report, segment_tree
from ppt.laman.trees import BLACK, DOUBLED, RED, ROOT, TREES_WORK, Trees, find_trees

LEFT_OVER = 0
FIRST_GROUP = 2
WORK = 35  # Microseconds of plain Python for each vertex, to find the trees and decompose them.


class Cuts(NamedTuple):
    """The ends of one colour's edges, in a row, in the preorder of the other colour's tree.

    Attributes:
        interval: (n, 2). The stretch of the row that each vertex and its descendants have.
        edge: the edge of each end.
        opposite, bounds: the segment tree of the edges that are not yet deleted.
    """

    interval: Indices
    edge: Indices
    opposite: Indices
    bounds: Indices


def decomposes(n: int, edges: Indices) -> bool:
    """The bare answer for a graph with 2n − 3 edges."""
    trees, witness = find_trees(n, edges)
    return len(witness) == 0 and run(decompose, (WORK - TREES_WORK) * n)(trees)[1] == 0


@kernel
def decompose(trees: Trees) -> tuple[Indices, int]:
    """The group of each edge, shaped like `trees.parent`, and the number of edges left over."""
    parent = trees.parent
    n = parent.shape[1]
    cuts = _cuts(parent[RED], parent[BLACK]), _cuts(parent[BLACK], parent[RED])
    group = np.full((2, n), LEFT_OVER, INDEX)
    crossing, intervals = np.empty(n, INDEX), np.empty((n, 2), INDEX)
    crossing[0], count = _delete_copy(cuts[RED]), 1
    step, left_over = FIRST_GROUP, 2 * n - 2
    while count:
        colour = colour_of(step)
        edge, (interval, _, opposite, bounds) = cuts[1 - colour].edge, cuts[colour]
        # `crossing` holds one end of each edge of this group, in the other colour's row.
        for k in range(count):
            v = edge[crossing[k]]
            group[colour, v] = step
            intervals[k, 0], intervals[k, 1] = interval[v, 0], interval[v, 1]
        step, left_over = step + 1, left_over - count
        count = report(opposite, bounds, intervals[:count], crossing) if left_over else 0
    return group, left_over


@kernel
def colour_of(step: int) -> int:
    return RED if step % 2 else BLACK


@kernel
def _delete_copy(red_cuts: Cuts) -> int:
    """Delete the black copy of the doubled edge, and return one of its ends."""
    end: int = red_cuts.interval[DOUBLED, 0]
    while red_cuts.edge[end] != DOUBLED:
        end += 1
    other = red_cuts.opposite[end]
    red_cuts.opposite[end], red_cuts.opposite[other] = end, other
    return end


@kernel
def _cuts(tree: Indices, other: Indices) -> Cuts:
    """The cuts of one tree, ready for the edges of the other."""
    n = len(tree)
    ends = np.ones(n, INDEX)
    ends[ROOT] = 0
    for v in range(1, n):
        ends[other[v]] += 1
    interval = _preorder_intervals(tree, ends)
    edge, opposite = np.empty(2 * n - 2, INDEX), np.empty(2 * n - 2, INDEX)
    for v in range(1, n):
        u = other[v]
        ends[v] -= 1
        ends[u] -= 1
        lower, upper = interval[v, 0] + ends[v], interval[u, 0] + ends[u]
        edge[lower] = edge[upper] = v
        opposite[lower], opposite[upper] = upper, lower
    return Cuts(interval, edge, opposite, segment_tree(opposite))


@kernel
def _preorder_intervals(tree: Indices, ticks: Indices) -> Indices:
    """Discovery and finish times of a depth-first search that spends `ticks[v]` on reaching v.

    Two sweeps give them without the search, whose every step would wait for memory.
    """
    n = len(tree)
    interval, waiting = np.zeros((n, 2), INDEX), np.zeros(n, INDEX)
    for v in range(1, n):
        waiting[tree[v]] += 1
    upwards, count = np.empty(n, INDEX), 0
    for v in range(n):
        interval[v, 1] = ticks[v]
        if waiting[v] == 0:
            upwards[count] = v
            count += 1
    # Going up, an interval is its offset in its parent's, and its length.
    for k in range(n - 1):
        v = upwards[k]
        above = tree[v]
        interval[v, 0] = interval[above, 1]
        interval[above, 1] += interval[v, 1]
        waiting[above] -= 1
        if waiting[above] == 0:
            upwards[count] = above
            count += 1
    # Going down, it becomes its first tick and the one after its last.
    for k in range(n - 2, -1, -1):
        v = upwards[k]
        interval[v, 0] += interval[tree[v], 0]
        interval[v, 1] += interval[v, 0]
    return interval


@kernel
def leftover_component(trees: Trees, group: Indices) -> Indices:
    """The smallest component of the edges left over. Both colours span it: 2k − 2 edges."""
    n = len(trees.vertex)
    top = np.full(n, NONE, INDEX)
    size = np.zeros(n, INDEX)
    for v in range(n):
        u = v
        while top[u] == NONE and u != ROOT and group[RED, u] == LEFT_OVER:
            u = trees.parent[RED, u]
        top[u] = u if top[u] == NONE else top[u]
        w = v
        while top[w] == NONE:
            top[w] = top[u]
            w = trees.parent[RED, w]
        size[top[u]] += 1
    best = NONE
    for v in range(n):
        if size[v] > 1 and (best == NONE or size[v] < size[best]):
            best = v
    witness: Indices = trees.vertex[top == best]
    return witness
