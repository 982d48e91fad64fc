"""Two edge-disjoint spanning trees of G*, the graph with one edge doubled, in O(n^1.5).

1. Orient. Every vertex but the root gets two entering arcs.
2. Search depth-first along them, which parts each pair into a tree arc and an other arc.
3. Colour. Each vertex gives one arc to the red tree and one to the black, so that both lead to it
   from the root (Tarjan, "Edge-disjoint spanning trees and depth-first search"; the
   semidominators are those of Lengauer and Tarjan).

Invariant: from the first phase on, each edge of G* is one of the two arcs of one vertex. So a set
of k vertices that fewer than two arcs enter, and that lacks the root, spans at least 2k − 1 edges.
A phase can fail only by meeting a set with too many edges, which is the witness.
"""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.jit import inline, kernel, run
from ppt.laman.orientation import orient, upstream

RED, BLACK = 0, 1
ROOT, DOUBLED = 0, 1
TREES_WORK = 17  # Microseconds of plain Python for each vertex.

# The columns of a vertex's record in the depth-first search. Columns 0 and 1 belong to the arcs
# that enter it, and name the next arc that leaves the same tail.
_FIRST_ARC, _NUMBER = 2, 3


class Trees(NamedTuple):
    """A red and a black spanning tree, on vertices renumbered so that the root of both is 0.

    The doubled edge is (0, 1). It is in both trees, and the black one is the copy.

    Attributes:
        vertex: the graph's own number for each vertex here.
        parent: a (2, n) array, by colour. An edge goes by its colour and its lower end.
    """

    vertex: Indices
    parent: Indices


def find_trees(n: int, edges: Indices, work: float = TREES_WORK) -> tuple[Trees, Indices]:
    """The trees of a graph with 2n − 3 edges, and a witness, which is empty if they exist."""
    vertex, parent, witness = run(two_trees, work * n)(n, edges)
    return Trees(vertex, parent), witness


@kernel
def two_trees(n: int, edges: Indices) -> tuple[Indices, Indices, Indices]:
    """The same, as three arrays."""
    tails, witness = orient(n, edges)
    none, no_arcs = np.empty(0, INDEX), np.empty((2, 0), INDEX)
    if len(witness):
        return none, no_arcs, witness
    vertex, number, arcs = _search(tails, edges[0, 1])
    if len(vertex) < n:
        # Every arc that enters an unreached vertex comes from another: 2k edges on k vertices.
        v = 0
        while number[v] != NONE:
            v += 1
        return none, no_arcs, upstream(tails, v, tails[v, 0])
    stuck = _colour_arcs(arcs)
    if stuck != NONE:
        # Only its tree arc enters the vertices that lead to this one: 2k − 1 edges on k vertices.
        v, other = vertex[stuck], vertex[arcs[1, stuck]]
        tails[v, 0] = tails[v, 1] = other
        return none, no_arcs, upstream(tails, v, other)
    return vertex, arcs, witness


@kernel
def _search(tails: Indices, doubled: int) -> tuple[Indices, Indices, Indices]:
    """Search depth-first along the arcs. Arc 2v + place is the one from `tails[v, place]` to v.

    Returns the vertices reached, in preorder; each one's number in that order; and, in those
    numbers, the tails of the tree arcs (row 0) and of the other arcs (row 1).
    """
    n = len(tails)
    record = np.full((n, 4), NONE, INDEX)
    # Link the arcs that leave each vertex into a list.
    for v in range(n):
        for place in range(2):
            u = tails[v, place]
            record[v, place] = record[u, _FIRST_ARC]
            record[u, _FIRST_ARC] = 2 * v + place
    vertex = np.empty(n, INDEX)
    arcs = np.zeros((2, n), INDEX)
    resume = np.empty(n, INDEX)
    root = tails[doubled, 0]
    vertex[ROOT], record[root, _NUMBER] = root, ROOT
    vertex[DOUBLED], record[doubled, _NUMBER] = doubled, DOUBLED
    resume[DOUBLED] = record[root, _FIRST_ARC]
    # The search is at `at`, about to follow `arc`. On its way back from v it resumes at resume[v].
    count, at, arc = 2, DOUBLED, record[doubled, _FIRST_ARC]
    while arc != NONE or at != ROOT:
        if arc == NONE:
            at, arc = arcs[0, at], resume[at]
            continue
        v = arc >> 1
        arc = record[v, arc & 1]
        if record[v, _NUMBER] != NONE:
            arcs[1, record[v, _NUMBER]] = at
            continue
        record[v, _NUMBER] = count
        vertex[count], arcs[0, count], resume[count] = v, at, arc
        at, arc = count, record[v, _FIRST_ARC]
        count += 1
    return vertex[:count], record[:, _NUMBER], arcs


@kernel
def _colour_arcs(arcs: Indices) -> int:
    """Swap tree arcs with other arcs until both rows are trees.

    Returns NONE, or else a vertex that the root can reach only through its tree arc.

    semi[w] is the semidominator of w over the paths that end in its other arc, and relative[w]
    the vertex of least semidominator on the tree path from below semi[w] down to w.
    """
    n = arcs.shape[1]
    semi = np.zeros(n, INDEX)
    relative = np.empty(n, INDEX)
    ancestor = np.empty(n, INDEX)
    least = np.empty(n, INDEX)
    # The vertices whose semidominator is w form a list from bucket[w], linked through `relative`.
    bucket = np.full(n, NONE, INDEX)
    # In reverse preorder: just the vertices after w are linked to their ancestors.
    for w in range(n - 1, -1, -1):
        v = bucket[w]
        while v != NONE:
            following = relative[v]
            relative[v] = _least_below(w, v, ancestor, least, semi)
            v = following
        if w == ROOT:
            break
        u = arcs[1, w]
        semi[w] = u if u < w else semi[_least_below(w, u, ancestor, least, semi)]
        if semi[w] >= w:
            return w
        relative[w], bucket[semi[w]] = bucket[semi[w]], w
        ancestor[w], least[w] = arcs[0, w], w
    # In preorder: a vertex whose own other arc reaches less high than its relative's takes the
    # opposite colours to that relative.
    swapped = np.zeros(n, np.bool_)
    for w in range(1, n):
        if semi[w] > semi[relative[w]] and not swapped[relative[w]]:
            swapped[w] = True
            arcs[0, w], arcs[1, w] = arcs[1, w], arcs[0, w]
    return NONE


@inline
def _least_below(w: int, v: int, ancestor: Indices, least: Indices, semi: Indices) -> int:
    """Of v and its ancestors that come after w, the one of least semidominator.

    least[v] answers for the path from v up to just below ancestor[v]. Each call halves the path.
    """
    best: int = least[v]
    while v > w:
        above = ancestor[v]
        if above > w:
            if semi[least[above]] < semi[least[v]]:
                least[v] = least[above]
            ancestor[v] = ancestor[above]
        if semi[least[v]] < semi[best]:
            best = least[v]
        v = ancestor[v]
    return best
