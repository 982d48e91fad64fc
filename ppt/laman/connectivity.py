"""At most two vertices whose removal disconnects a graph, in O(m log n).

In a depth-first tree every edge joins a vertex to one of its ancestors. If no vertex is a cut
vertex, a separating pair is a vertex b and an ancestor a, and the tree falls into these parts:

        top          all that is not below a
         a
       middle        below a, but not below b
         b
      /  |  \\
     subtrees        one for each child of b

Either a subtree is joined to nothing but a and b. Or the middle is cut off from the top: no edge
joins the two, and no subtree is joined to both. These are Hopcroft and Tarjan's two types of pair.
"""

from typing import NamedTuple

import numpy as np

from ppt.core.adjacency import adjacency
from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.jit import inline, kernel, run

WORK = 12  # Microseconds of plain Python for each edge.


class _Palm(NamedTuple):
    """A depth-first tree, and how far up the other edges lead.

    Attributes:
        order: the vertices that the search reached, in preorder.
        own: the least depth of a vertex or a neighbour of it.
        low: the least of `own` in its subtree.
    """

    order: Indices
    parent: Indices
    depth: Indices
    own: Indices
    low: Indices


def separator(n: int, edges: Indices) -> Indices | None:
    """As few vertices as disconnect the graph, sorted; or None if that takes more than two."""
    size, a, b = run(least_cut, WORK * (n + len(edges)))(n, edges)
    return None if size == NONE else np.sort(np.array([a, b][:size], INDEX))


def depth_first(n: int, edges: Indices) -> Indices:
    """The vertices of a connected graph in preorder, in which most neighbours are near."""
    return run(_search, WORK * n)(*run(adjacency, 2 * len(edges))(n, edges)).order


@kernel
def least_cut(n: int, edges: Indices) -> tuple[int, int, int]:
    """The size of the separator, or NONE, and then its vertices."""
    start, neighbours = adjacency(n, edges)
    palm = _search(start, neighbours)
    order, parent, depth, _, low = palm
    if len(order) < n:
        return 0, NONE, NONE
    for c in order[2:]:  # The root's first child has nothing to be cut off from.
        if low[c] >= depth[c] - 1:
            return 1, parent[c], NONE
    if n < 4:
        return NONE, NONE, NONE
    b, level = _pair(palm, _highs(palm, start, neighbours))
    if b == NONE:
        return NONE, NONE, NONE
    a = b
    while depth[a] > level:
        a = parent[a]
    return 2, a, b


@kernel
def _search(start: Indices, neighbours: Indices) -> _Palm:
    n = len(start) - 1
    order, own = np.zeros(n, INDEX), np.zeros(n, INDEX)
    parent, depth = np.full(n, NONE, INDEX), np.full(n, NONE, INDEX)
    cursor = start.copy()
    v, count, depth[0] = 0, 1, 0
    while v != NONE:
        if cursor[v] == start[v + 1]:
            v = parent[v]
            continue
        w = neighbours[cursor[v]]
        cursor[v] += 1
        if depth[w] == NONE:
            order[count], parent[w] = w, v
            own[w] = depth[w] = depth[v] + 1
            v, count = w, count + 1
        else:
            own[v] = min(own[v], depth[w])
    low = own.copy()
    for k in range(count - 1, 0, -1):
        low[parent[order[k]]] = min(low[parent[order[k]]], low[order[k]])
    return _Palm(order[:count], parent, depth, own, low)


@kernel
def _highs(palm: _Palm, start: Indices, neighbours: Indices) -> Indices:
    """For each vertex, the greatest depth above its parent to which its subtree is joined.

    The deepest targets come first, so a vertex is settled once, and `skip` then leads past it.
    """
    order, parent, depth, _, _ = palm
    high, skip = np.full(len(order), NONE, INDEX), np.arange(len(order)).astype(INDEX)
    for target in order[::-1]:
        for k in range(start[target], start[target + 1]):
            c = neighbours[k]
            while depth[c] > depth[target] + 1:
                if skip[c] == c:
                    high[c], skip[c] = depth[target], parent[c]
                skip[c] = skip[skip[c]]
                c = skip[c]
    return high


@kernel
def _children(palm: _Palm) -> tuple[Indices, Indices]:
    """Each vertex's first child and next sibling, in rising order of `low`."""
    order, parent, _, _, low = palm
    bucket, behind = np.full(len(order), NONE, INDEX), np.full(len(order), NONE, INDEX)
    for c in order[1:]:
        behind[c], bucket[low[c]] = bucket[low[c]], c
    first, sibling = np.full(len(order), NONE, INDEX), np.full(len(order), NONE, INDEX)
    for c in bucket[::-1]:
        while c != NONE:
            sibling[c], first[parent[c]] = first[parent[c]], c
            c = behind[c]
    return first, sibling


@kernel
def _pair(palm: _Palm, high: Indices) -> tuple[int, int]:
    """The vertex b and the depth of a, in a graph with no cut vertex; or NONE.

    `open_[:count[d]]` are the depths, rising, that no edge from the middle passes over when b is
    the path's vertex at depth d. A step down overwrites one entry, which `saved` brings back.
    """
    order, parent, depth, own, low = palm
    first, sibling = _children(palm)
    n = len(order)
    open_, count, saved = np.zeros(n, INDEX), np.zeros(n, INDEX), np.zeros(n, INDEX)
    last = count[1] = 1
    for b in order[2:]:
        d, p = depth[b], parent[b]
        # A subtree of p that is joined to one ancestor alone, with something left outside it.
        if low[b] == high[b] and (d > 2 or first[p] != b or sibling[b] != NONE):
            return p, low[b]
        for undone in range(last, d - 1, -1):
            open_[count[undone] - 1] = saved[undone]
        # The parent joins the middle, with its other subtrees.
        other = sibling[b] if first[p] == b else first[p]
        reach = own[p] if other == NONE else min(own[p], low[other])
        kept = _count_below(open_, count[d - 1], reach + 1)
        saved[d], open_[kept], count[d], last = open_[kept], d - 1, kept + 1, d
        # Look for an open depth that lies between the `low` and the `high` of no child.
        k, c = 1, first[b]  # Depth 0 is always open, and has no top.
        while k < kept:
            if c == NONE or open_[k] <= low[c]:
                return b, open_[k]
            k, c = max(k, _count_below(open_, kept, high[c])), sibling[c]
    return NONE, NONE


@inline
def _count_below(rising: Indices, size: int, bound: int) -> int:
    """How many of the first `size` entries are less than the bound."""
    below = 0
    while below < size:
        middle = (below + size) // 2
        if rising[middle] < bound:
            below = middle + 1
        else:
            size = middle
    return below
