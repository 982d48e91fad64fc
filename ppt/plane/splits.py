"""The split components of a 2-connected plane graph: all that its other embeddings can move.

1. **Direct** every edge upwards, from one end of an outer edge to the other (an st-numbering).
2. **List** the edges twice: leftmost first and rightmost first, but never an edge before one that
   leads to it. A subgraph that hangs between two vertices is then a run of edges in both lists, and
   each such run is one.
3. **Nest** the runs. The SPQR tree is the tree of the common intervals of the two lists, which one
   stack finds in O(n).
4. **Number** the components from the whole graph down.
"""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.jit import kernel, run
from ppt.plane.darts import PlaneGraph

# The kinds of component. The parts of a parallel one can be put in any order. Those of a prime one
# form a 3-connected pattern, which can only be mirrored.
EDGE, SERIES, PARALLEL, PRIME = range(4)

# The rows of the table of components, while it grows.
KIND, FROM_LEFT, FROM_RIGHT, SIZE, FIRST_PART, LAST_PART, SIBLING = range(7)


class Splits(NamedTuple):
    """The components, each before its parts. Number 0 is the whole graph."""

    darts: Indices  # Every upward dart, leftmost first.
    start: Indices  # The parts of c, leftmost first, are `range(start[c], start[c + 1])`.
    kind: Indices
    from_left: Indices  # Where its run of `darts` begins.
    from_right: Indices  # The same, when the rightmost come first.
    size: Indices  # The number of its edges.


def split_tree(plane: PlaneGraph) -> Splits:
    darts = plane.tail, plane.after, plane.before
    return Splits(*run(_split, 40 * len(plane.edges))(plane.n, *darts, plane.outer))


def embedding_of(plane: PlaneGraph, rising: Indices) -> PlaneGraph:
    """The embedding in which the upward darts come in this order, leftmost first."""
    after = run(_rings, 3 * len(rising))(plane.n, plane.tail, rising)
    return PlaneGraph(plane.n, plane.edges, after, int(rising[0]))


@kernel
def _rings(n: int, tail: Indices, rising: Indices) -> Indices:
    """Counter-clockwise come the rising darts from the right, then the others from the left."""
    m, last, after = len(rising), np.full(n, NONE, INDEX), np.empty(len(tail), INDEX)
    for k in range(2 * m):
        dart = rising[m - 1 - k] if k < m else rising[k - m] ^ 1
        previous, last[tail[dart]] = last[tail[dart]], dart
        if previous == NONE:
            after[dart] = dart
        else:
            after[dart], after[previous] = after[previous], dart
    return after


@kernel
def _split(
    n: int, tail: Indices, after: Indices, before: Indices, outer: int
) -> tuple[Indices, Indices, Indices, Indices, Indices, Indices]:
    level = _st_numbering(n, tail, after, outer)
    darts, _ = _leftmost_first(tail, after, level, after[outer])
    places, from_right = _leftmost_first(tail, before, level, outer)
    for k in range(len(darts)):
        places[k] = from_right[darts[k]]
    table = np.empty((7, len(tail)), INDEX)
    start, rows = _breadth_first(table, _nest_runs(places, table))
    count = len(start) - 1
    kind, size = rows[KIND][:count], rows[SIZE][:count]
    return darts, start, kind, rows[FROM_LEFT][:count], rows[FROM_RIGHT][:count], size


@kernel
def _st_numbering(n: int, tail: Indices, after: Indices, outer: int) -> Indices:
    """Levels at which each vertex but the outer dart's ends has a lower and a higher neighbour.

    This is Tarjan's method: in preorder, a vertex goes beside its parent, on the side of the
    earliest vertex that its subtree leads back to.

    Invariant: each vertex in the list, from the source up to the sink, lies between its parent and
    that earliest vertex.
    """
    preorder, parent, low = _depth_first(n, tail, after, outer)
    source, sink = preorder[0], preorder[1]
    above, below = np.empty(n, INDEX), np.empty(n, INDEX)
    above[source], below[sink] = sink, source
    is_lower = np.full(n, 1, INDEX)  # Than the child whose subtree is being placed.
    for k in range(2, n):
        v = preorder[k]
        p, downwards = parent[v], is_lower[preorder[low[v]]]
        below[v], above[v] = (below[p], p) if downwards else (p, above[p])
        above[below[v]] = below[above[v]] = v
        is_lower[p] = 1 - downwards
    level, v = np.empty(n, INDEX), source
    for k in range(n):
        level[v], v = k, above[v]
    return level


@kernel
def _depth_first(
    n: int, tail: Indices, after: Indices, outer: int
) -> tuple[Indices, Indices, Indices]:
    """The preorder of a search that begins along the outer dart, the parents and the lowpoints."""
    number, low = np.full(n, NONE, INDEX), np.full(n, 0, INDEX)
    preorder, parent, stack = np.empty(n, INDEX), np.empty(n, INDEX), np.empty(len(tail), INDEX)
    preorder[0], number[tail[outer]], stack[0] = tail[outer], 0, outer
    found = top = 1
    while top:
        top -= 1
        entry = stack[top]
        u, v = tail[entry], tail[entry ^ 1]
        if number[v] != NONE:
            low[u] = min(low[u], number[v])
            continue
        number[v], low[v], parent[v], preorder[found] = found, found, u, v
        found += 1
        dart = after[entry ^ 1]
        while dart != entry ^ 1:
            stack[top], top, dart = dart, top + 1, after[dart]
    for k in range(n - 1, 0, -1):
        v = preorder[k]
        low[parent[v]] = min(low[parent[v]], low[v])
    return preorder, parent, low


@kernel
def _leftmost_first(
    tail: Indices, turn: Indices, level: Indices, rightmost: int
) -> tuple[Indices, Indices]:
    """The upward darts in order, and the place of each. `turn` leads from right to left.

    `rightmost` leaves the source. Invariant: the stack holds, leftmost on top, the darts that are
    not yet listed although all the darts into their tails are.
    """
    m, waiting = len(tail) // 2, np.full(len(level), 0, INDEX)
    fan = np.full(len(level), NONE, INDEX)  # The rightmost dart that rises from each vertex.
    for dart in range(2 * m):
        if level[tail[dart]] > level[tail[dart ^ 1]]:
            waiting[tail[dart]] += 1
            if level[tail[turn[dart] ^ 1]] > level[tail[dart]]:
                fan[tail[dart]] = turn[dart]
    order, place, stack = np.empty(m, INDEX), np.empty(2 * m, INDEX), np.empty(m, INDEX)
    v, top = tail[rightmost], 0
    fan[v] = rightmost
    for k in range(m):
        dart = fan[v]
        while not waiting[v] and level[tail[dart ^ 1]] > level[v]:
            stack[top], top, dart = dart, top + 1, turn[dart]
            if dart == fan[v]:
                break
        top -= 1
        order[k], place[stack[top]], v = stack[top], k, tail[stack[top] ^ 1]
        waiting[v] -= 1
    return order, place


@kernel
def _nest_runs(places: Indices, table: Indices) -> int:
    """Fill the table from each edge's place in the second list, and return the whole graph.

    Invariant: the stack holds the largest components among the edges so far, in their order. An
    *opening* is one of them at which a run may yet begin, with the places from it to the next.
    """
    below, above = _nearest_earlier(places)
    m = len(places)
    stack, opening = np.empty(m, INDEX), np.empty(m, INDEX)
    least, most = np.empty(m, INDEX), np.empty(m, INDEX)
    top, opened, count = 0, 0, m
    for end in range(m):
        low = high = places[end]
        table[KIND, end], table[FROM_LEFT, end], table[FROM_RIGHT, end] = EDGE, end, low
        table[SIZE, end], table[FIRST_PART, end], table[SIBLING, end] = 1, NONE, NONE
        stack[top], top = end, top + 1
        while opened:
            k = opened - 1
            start = table[FROM_LEFT, stack[opening[k]]]
            low, high = min(low, least[k]), max(high, most[k])
            # An earlier edge that falls among these places always will: that opening is dropped.
            if below[places[start]] <= low and high <= above[places[start]]:
                if high - low > end - start:  # Later edges may fill the gaps.
                    least[k], most[k] = low, high
                    break
                _combine(table, stack[opening[k] : top], count, low)
                stack[opening[k]], top, count = count, opening[k] + 1, count + 1
            opened -= 1
        opening[opened], least[opened] = top - 1, table[FROM_RIGHT, stack[top - 1]]
        most[opened] = least[opened] + table[SIZE, stack[top - 1]] - 1
        opened += 1
    return count - 1


@kernel
def _combine(table: Indices, parts: Indices, whole: int, from_right: int) -> None:
    """Enter a new component. A series takes over the parts of a series, and so does a parallel."""
    head, tail = parts[0], parts[len(parts) - 1]
    kind = SERIES if table[FROM_RIGHT, head] < table[FROM_RIGHT, tail] else PARALLEL
    table[KIND, whole] = kind if len(parts) == 2 else PRIME
    table[FROM_LEFT, whole], table[FROM_RIGHT, whole] = table[FROM_LEFT, head], from_right
    table[SIZE, whole] = table[FROM_LEFT, tail] + table[SIZE, tail] - table[FROM_LEFT, head]
    table[FIRST_PART, whole], table[LAST_PART, whole], table[SIBLING, whole] = head, tail, NONE
    if len(parts) == 2 and table[KIND, head] == kind:
        table[FIRST_PART, whole] = table[FIRST_PART, head]
        table[SIBLING, table[LAST_PART, head]] = tail
    for k in range(1, len(parts)):
        table[SIBLING, parts[k - 1]] = parts[k]


@kernel
def _nearest_earlier(places: Indices) -> tuple[Indices, Indices]:
    """For each value of a permutation, the nearest earlier values below it and above it."""
    m = len(places)
    below, above = np.empty(m + 2, INDEX), np.empty(m + 2, INDEX)  # With room for −1 and m.
    for place in range(m):
        below[place], above[place] = place - 1, place + 1
    for k in range(m - 1, -1, -1):
        place = places[k]
        above[below[place]], below[above[place]] = above[place], below[place]
    return below, above


@kernel
def _breadth_first(table: Indices, whole: int) -> tuple[Indices, Indices]:
    """Where the parts of each component begin, and the table's first rows, in the new order."""
    order, start = np.empty(whole + 1, INDEX), np.empty(whole + 2, INDEX)
    rows = np.empty((FIRST_PART, whole + 1), INDEX)
    order[0], done, found = whole, 0, 1
    while done < found:
        for row in range(FIRST_PART):
            rows[row, done] = table[row, order[done]]
        start[done], part = found, table[FIRST_PART, order[done]]
        while part != NONE:
            order[found], found, part = part, found + 1, table[SIBLING, part]
        done += 1
    start[done] = found
    return start[: found + 1], rows
