"""The left-right planarity test of de Fraysseix and Rosenstiehl, in O(n log n) with its sorts.

networkx has the same test, but takes too long on streams and on large graphs.

Edge e has the darts 2e and 2e + 1, and dart d leaves `tail[d]`. A depth-first search orients each
edge, as a tree dart or as a back dart. The graph is planar if the back darts can be shared between
the left and the right of the tree so that none cross.
"""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, NONE, Flags, Indices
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
    oriented: Flags
    lowpoint: Indices  # The least height that an oriented dart leads back to.
    nesting: Indices  # Darts of less nesting go outside those of more.


def plane_embedding(n: int, edges: Indices) -> PlaneGraph | None:
    """Some embedding of a simple graph that has an edge, or None if it is not planar."""
    after = run(planar_rotation, WORK_PER_EDGE * len(edges))(n, edges)
    return PlaneGraph(n, edges, after) if len(after) else None


@kernel
def is_planar(n: int, edges: Indices) -> bool:
    """Whether a simple graph is planar."""
    palm = _search(n, edges.ravel())
    return _choose_sides(palm, np.empty(2 * len(edges), INDEX), np.empty(2 * len(edges), INDEX))


@kernel
def planar_rotation(n: int, edges: Indices) -> Indices:
    """The next dart around each dart's tail in a plane embedding, or nothing if there is none."""
    palm = _search(n, edges.ravel())
    ref, side = np.empty(2 * len(edges), INDEX), np.empty(2 * len(edges), INDEX)
    if not _choose_sides(palm, ref, side):
        return ref[:0]
    _resolve_sides(ref, side)
    return _rotation(palm, side)


@kernel
def _chain(n: int, tail: Indices, darts: Indices) -> tuple[Indices, Indices]:
    """Link the darts out of each vertex, in the order given."""
    first, following = np.full(n, NONE, INDEX), np.empty(len(tail), INDEX)
    for dart in darts[::-1]:
        following[dart] = first[tail[dart]]
        first[tail[dart]] = dart
    return first, following


@kernel
def _search(n: int, tail: Indices) -> Palm:
    pending, following = _chain(n, tail, np.arange(len(tail)).astype(INDEX))
    height, parent = np.full(n, NONE, INDEX), np.full(n, NONE, INDEX)
    oriented = np.zeros(len(tail), np.bool_)
    low, second = np.zeros(len(tail), INDEX), np.zeros(len(tail), INDEX)
    nesting = np.zeros(len(tail), INDEX)
    for root in range(n):
        if height[root] != NONE:
            continue
        v, height[root] = root, 0
        while v != root or pending[v] != NONE:
            dart = pending[v]
            if dart == NONE:
                dart = parent[v]
                v = tail[dart]
            else:
                pending[v] = following[dart]
                if oriented[dart ^ 1]:
                    continue
                w = tail[dart ^ 1]
                oriented[dart], low[dart], second[dart] = True, height[v], height[v]
                if height[w] == NONE:
                    parent[w], height[w] = dart, height[v] + 1
                    v = w
                    continue
                low[dart] = height[w]
            nesting[dart] = 2 * low[dart] + (1 if second[dart] < height[v] else 0)
            up = parent[v]
            if up != NONE:
                higher = second[up] if low[dart] == low[up] else max(low[dart], low[up])
                second[up] = min(higher, second[up], second[dart])
                low[up] = min(low[up], low[dart])
    return Palm(tail, height, parent, oriented, low, nesting)


@kernel
def _tour(palm: Palm, key: Indices) -> Indices:
    """Search again, taking darts by rising key. A tree dart's twin marks the way back up."""
    tail, parent = palm.tail, palm.parent
    darts = np.flatnonzero(palm.oriented).astype(INDEX)
    by_key = darts[np.argsort(key[darts], kind="mergesort")]
    pending, following = _chain(len(parent), tail, by_key)
    tour, length = np.empty(len(tail), INDEX), 0
    for root in np.flatnonzero(parent == NONE):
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
    """Give each dart a side, relative to that of its `ref`. False if the constraints clash."""
    tail, height, parent, oriented, low, nesting = palm
    ref[:], side[:] = NONE, 1
    pairs, top = np.empty((len(tail) // 2 + 1, 4), INDEX), 0
    bottom, lowest = np.zeros(len(tail), INDEX), np.full(len(tail), NONE, INDEX)
    for step in _tour(palm, nesting):
        dart = step if oriented[step] else step ^ 1
        v = tail[dart]
        if dart != step:
            top = _drop_back_darts(low, ref, side, pairs, top, dart, height[v])
        else:
            bottom[dart] = top
            if parent[tail[dart ^ 1]] == dart:
                continue
            lowest[dart] = dart
            pairs[top, :RIGHT], pairs[top, RIGHT:] = NONE, dart
            top += 1
        if low[dart] >= height[v]:
            continue
        if lowest[parent[v]] == NONE:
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
    merged[:] = NONE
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
        if left == NONE and right == NONE:
            if pair[LEFT + LOW] != NONE:
                side[pair[LEFT + LOW]] = -1
            top -= 1
            continue
        for at in (LEFT, RIGHT):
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
    path = np.empty(len(ref), INDEX)
    for start in range(len(ref)):
        dart, length = start, 0
        while ref[dart] != NONE:
            path[length] = dart
            dart, length = ref[dart], length + 1
        for dart in path[:length][::-1]:
            side[dart] *= side[ref[dart]]
            ref[dart] = NONE


@kernel
def _rotation(palm: Palm, side: Indices) -> Indices:
    """Order the darts out of each vertex, then set each back dart's twin beside its tree dart."""
    tail, parent = palm.tail, palm.parent
    tour = _tour(palm, side * palm.nesting)
    after, before = np.arange(len(tail)).astype(INDEX), np.arange(len(tail)).astype(INDEX)
    darts = Darts(tail.copy(), after, before)
    last = np.full(len(parent), NONE, INDEX)
    for dart in tour:
        if last[tail[dart]] != NONE:
            put_in(darts, dart, last[tail[dart]])
        last[tail[dart]] = dart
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
