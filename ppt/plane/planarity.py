"""The left-right planarity test of de Fraysseix and Rosenstiehl, in O(n) (after Brandes).

networkx has the same test, but takes too long on streams and on large graphs.

A graph is planar just when the back darts of a depth-first search can be shared between the left
and the right of its tree so that none cross. There are three phases:

1. **Orientation** (`_search`) makes each edge a tree dart or a back dart, and finds how low each
   dart *returns*, by itself or by the back darts out of its subtree.
2. **Testing** (`_choose_sides`) searches again, the lowest returns first, and notes which darts
   must lie on the same side and which on different sides. It fails if these clash.
3. **Embedding** (`_resolve_sides`, `_rotation`) makes those sides absolute, and puts the darts
   around each vertex in order.
"""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.jit import kernel, run
from ppt.plane.darts import Darts, PlaneGraph, put_in

WORK_PER_EDGE = 25

# A conflict pair is two intervals of back darts that must lie on different sides. An interval is
# its lowest and its highest dart, and `ref` chains it from high to low.
LEFT, RIGHT = 0, 2
LOW, HIGH = 0, 1


class Palm(NamedTuple):
    """A depth-first forest."""

    tail: Indices
    height: Indices
    parent: Indices  # The tree dart into each vertex.
    oriented: Indices  # 1 for the dart of each edge that the search took.
    lowpoint: Indices  # The least height that an oriented dart leads back to.
    nesting: Indices  # Darts of less nesting go outside those of more.


def plane_embedding(n: int, edges: Indices) -> PlaneGraph | None:
    """Some embedding of a simple graph that has an edge, or None if it is not planar."""
    after = run(planar_rotation, WORK_PER_EDGE * len(edges))(n, edges)
    return PlaneGraph(n, edges, after) if len(after) else None


@kernel
def is_planar(n: int, edges: Indices) -> bool:
    """Whether a simple graph is planar."""
    ref, side = np.full(2 * len(edges), NONE, INDEX), np.full(2 * len(edges), 1, INDEX)
    return _choose_sides(_search(n, edges), ref, side)


@kernel
def planar_rotation(n: int, edges: Indices) -> Indices:
    """The next dart around each dart's tail in a plane embedding, or nothing if there is none."""
    palm = _search(n, edges)
    ref, side = np.full(2 * len(edges), NONE, INDEX), np.full(2 * len(edges), 1, INDEX)
    if not _choose_sides(palm, ref, side):
        return ref[:0]
    _resolve_sides(ref, side)
    return _rotation(palm, side)


@kernel
def _search(n: int, edges: Indices) -> Palm:
    """Invariant: once the search is back from a dart, its two lowest returns are final."""
    size = 2 * len(edges)
    tail, following = np.empty(size, INDEX), np.empty(size, INDEX)
    pending = np.full(n, NONE, INDEX)  # The next dart to try out of each vertex.
    for dart in range(size - 1, -1, -1):
        v = edges[dart // 2, dart % 2]
        tail[dart], following[dart], pending[v] = v, pending[v], dart
    height, parent = np.full(n, NONE, INDEX), np.full(n, NONE, INDEX)
    oriented, nesting = np.full(size, 0, INDEX), np.empty(size, INDEX)
    low, second = np.empty(size, INDEX), np.empty(size, INDEX)
    for root in range(n):
        if height[root] != NONE:
            continue
        v, height[root] = root, 0
        while v != root or pending[v] != NONE:
            dart = pending[v]
            if dart == NONE:  # Back up the tree.
                dart = parent[v]
                v = tail[dart]
            else:
                pending[v] = following[dart]
                if oriented[dart ^ 1]:
                    continue
                w = tail[dart ^ 1]
                oriented[dart], low[dart], second[dart] = 1, height[v], height[v]
                if height[w] == NONE:  # A tree dart: go down it.
                    parent[w], height[w] = dart, height[v] + 1
                    v = w
                    continue
                low[dart] = height[w]
            # Of two darts that return equally low, one that also returns higher up goes inside.
            nesting[dart] = 2 * low[dart] + (1 if second[dart] < height[v] else 0)
            up = parent[v]
            if up != NONE:  # Its returns are also those of the tree dart above.
                higher = second[up] if low[dart] == low[up] else max(low[dart], low[up])
                second[up] = min(higher, second[up], second[dart])
                low[up] = min(low[up], low[dart])
    return Palm(tail, height, parent, oriented, low, nesting)


@kernel
def _tour(palm: Palm, side: Indices) -> Indices:
    """Search again, by rising side times nesting. A tree dart's twin marks the way back up."""
    tail, parent, n = palm.tail, palm.parent, len(palm.parent)
    # Sort the darts into a bucket for each key, and deal them out to their tails from the last.
    bucket, following = np.full(4 * n + 1, NONE, INDEX), np.empty(len(tail), INDEX)
    for dart in range(len(tail)):
        if palm.oriented[dart]:
            key = 2 * n + side[dart] * palm.nesting[dart]
            following[dart], bucket[key] = bucket[key], dart
    pending = np.full(n, NONE, INDEX)
    for key in range(4 * n, -1, -1):
        while bucket[key] != NONE:
            dart = bucket[key]
            bucket[key] = following[dart]
            following[dart], pending[tail[dart]] = pending[tail[dart]], dart
    tour, length = np.empty(len(tail), INDEX), 0
    for root in range(n):
        if parent[root] != NONE:
            continue
        v = root
        while v != root or pending[v] != NONE:
            dart = pending[v]
            if dart == NONE:
                dart = parent[v] ^ 1
            else:
                pending[v] = following[dart]
            tour[length] = dart
            length += 1
            if not palm.oriented[dart] or parent[tail[dart ^ 1]] == dart:
                v = tail[dart ^ 1]
    return tour[:length]


@kernel
def _choose_sides(palm: Palm, ref: Indices, side: Indices) -> bool:
    """Give each dart a side, relative to that of its `ref`. False if the constraints clash.

    Invariant: `pairs` is a stack of conflict pairs, the highest returns on top, that holds just the
    back darts met so far that return below the vertex at hand. Each pair can still be flipped as
    a whole. The pairs from `bottom[dart]` up are those that the dart has added.
    """
    tail, height, parent, oriented, low, _ = palm
    pairs, top = np.empty((len(tail) // 2 + 1, 4), INDEX), 0
    bottom, lowest = np.empty(len(tail), INDEX), np.full(len(tail), NONE, INDEX)
    for step in _tour(palm, side):
        dart = step if oriented[step] else step ^ 1
        v = tail[dart]
        if dart != step:  # The subtree is done.
            top = _drop_back_darts(low, ref, side, pairs, top, dart, height[v])
        else:
            bottom[dart] = top
            if parent[tail[dart ^ 1]] == dart:
                continue
            lowest[dart] = dart  # A back dart begins a pair of its own.
            for k in range(4):
                pairs[top, k] = NONE if k < RIGHT else dart
            top += 1
        if low[dart] >= height[v]:
            continue
        if lowest[parent[v]] == NONE:  # The first dart out of v returns lowest, and crosses none.
            lowest[parent[v]] = lowest[dart]
        else:
            top = _constrain(low, ref, pairs, top, bottom[dart], dart, lowest[parent[v]])
            if top == NONE:
                return False
    return True


@kernel
def _constrain(
    low: Indices, ref: Indices, pairs: Indices, top: int, bottom: int, dart: int, lowest: int
) -> int:
    """Put the dart's returns on the right, and those of earlier siblings that they cross left."""
    merged = pairs[-1]
    for k in range(4):
        merged[k] = NONE
    # The dart's own returns must all lie on one side.
    while top > bottom:
        top -= 1
        pair = pairs[top]
        if pair[LEFT + HIGH] != NONE and pair[RIGHT + HIGH] != NONE:
            return NONE
        own = LEFT if pair[LEFT + HIGH] != NONE else RIGHT
        if low[pair[own + LOW]] > low[lowest]:
            _append(ref, merged, RIGHT, pair, own)
        else:
            ref[pair[own + LOW]] = lowest
    # Earlier returns that are higher than its lowest must lie on the other.
    while top > 0:
        pair = pairs[top - 1]
        left = pair[LEFT + HIGH] != NONE and low[pair[LEFT + HIGH]] > low[dart]
        right = pair[RIGHT + HIGH] != NONE and low[pair[RIGHT + HIGH]] > low[dart]
        if left and right:
            return NONE
        if not (left or right):
            break
        top -= 1
        _append(ref, merged, RIGHT, pair, RIGHT if left else LEFT)
        _append(ref, merged, LEFT, pair, LEFT if left else RIGHT)
    if merged[LEFT + HIGH] == NONE and merged[RIGHT + HIGH] == NONE:
        return top
    for k in range(4):
        pairs[top, k] = merged[k]
    return top + 1


@kernel
def _append(ref: Indices, pair: Indices, at: int, other: Indices, source: int) -> None:
    """Continue one interval downwards by another."""
    if other[source + HIGH] == NONE:
        return
    if pair[at + HIGH] == NONE:
        pair[at + HIGH] = other[source + HIGH]
    else:
        ref[pair[at + LOW]] = other[source + HIGH]
    pair[at + LOW] = other[source + LOW]


@kernel
def _drop_back_darts(
    low: Indices, ref: Indices, side: Indices, pairs: Indices, top: int, dart: int, height: int
) -> int:
    """On the way up a tree dart, forget the back darts that end at its tail."""
    while top > 0:
        pair = pairs[top - 1]
        for at in (LEFT, RIGHT):
            while pair[at + HIGH] != NONE and low[pair[at + HIGH]] == height:
                pair[at + HIGH] = ref[pair[at + HIGH]]
        left, right = pair[LEFT + HIGH], pair[RIGHT + HIGH]
        if left == NONE and right == NONE:  # The whole pair is gone, and its sides are final.
            if pair[LEFT + LOW] != NONE:
                side[pair[LEFT + LOW]] = -1
            top -= 1
            continue
        for at in (LEFT, RIGHT):  # An interval that is gone stays opposite the other.
            if pair[at + HIGH] == NONE and pair[at + LOW] != NONE:
                ref[pair[at + LOW]], side[pair[at + LOW]] = pair[RIGHT - at + LOW], -1
                pair[at + LOW] = NONE
        if low[dart] < height:  # The tree dart takes the side of its highest return.
            higher = right == NONE or (left != NONE and low[left] > low[right])
            ref[dart] = left if higher else right
        break
    return top


@kernel
def _resolve_sides(ref: Indices, side: Indices) -> None:
    """Multiply the sides along each chain of `ref`, from its far end."""
    path = np.empty(len(ref), INDEX)
    for start in range(len(ref)):
        dart, length = start, 0
        while ref[dart] != NONE:
            path[length] = dart
            dart, length = ref[dart], length + 1
        for k in range(length - 1, -1, -1):
            dart = path[k]
            side[dart] *= side[ref[dart]]
            ref[dart] = NONE


@kernel
def _rotation(palm: Palm, side: Indices) -> Indices:
    """Order the darts out of each vertex, then set each back dart's twin beside its tree dart."""
    tail, parent = palm.tail, palm.parent
    tour = _tour(palm, side)
    after, before = np.empty(len(tail), INDEX), np.empty(len(tail), INDEX)
    darts = Darts(tail, after, before)
    last = np.full(len(parent), NONE, INDEX)
    for dart in tour:
        after[dart] = before[dart] = dart
        if last[tail[dart]] != NONE:
            put_in(darts, dart, last[tail[dart]])
        last[tail[dart]] = dart
    # `branch` is the tree dart that the tour took out of each vertex above the one at hand.
    leftmost, branch = np.empty(len(parent), INDEX), np.empty(len(parent), INDEX)
    for dart in tour:
        w = tail[dart ^ 1]
        if parent[w] == dart:
            leftmost[tail[dart]] = branch[tail[dart]] = dart
        elif palm.oriented[dart] and side[dart] == 1:
            put_in(darts, dart ^ 1, branch[w])
        elif palm.oriented[dart]:
            put_in(darts, dart ^ 1, before[leftmost[w]])
            leftmost[w] = dart ^ 1
    return after
