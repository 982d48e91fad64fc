"""The first step to two spanning trees: direct G* so that two arcs enter each vertex but the root.

G* is G with its first edge doubled, and the root is an end of that edge. An orientation is an
(n, 2) array `tails`: the arcs that enter v come from `tails[v, 0]` and `tails[v, 1]`, and NONE is
a spare place. The root's places hold the root itself. An edge that has no place yet is *loose*.

Invariant: each edge of G* is in one place or is loose, so loose edges are as many as spare places.

1. Greedy pass. One sweep in O(n) places nearly all edges.
2. Levels. A search runs upstream from the loose edges, as far as the nearest spare places.
3. Placing. Along disjoint paths down the levels each arc is reversed. That moves a spare place to
   the end of a loose edge, which takes it.

       before   spare ──▶ w ──▶ head ┄┄┄ tail        (loose)
       after          ◀── w ◀── head ◀── tail

Phases 2 and 3 repeat until no edge is loose. If one cannot be placed, the k vertices upstream of
it have 2k arcs among them, and are a witness.
"""

import numpy as np
from numpy.typing import NDArray

from ppt.core.adjacency import adjacency
from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.jit import inline, kernel

# The greedy pass keeps all it knows of a vertex in one record, which costs one cache miss: its two
# places, how many of its edges are undecided (or NONE once it is settled), and where they start.
_UNDECIDED, _START = 2, 3


@kernel
def orient(n: int, edges: Indices) -> tuple[Indices, Indices]:
    """The orientation of a graph with 2n − 3 edges, and a witness, which is empty if it exists."""
    tails, loose = _orient_greedily(n, edges)
    while len(loose):
        left = _place_along_levels(tails, loose, _levels(tails, loose))
        if left == len(loose):
            # All places upstream are taken, and the loose edge is one more.
            return tails, upstream(tails, loose[0, 0], loose[0, 1])
        loose = loose[:left]
    return tails, np.empty(0, INDEX)


@kernel
def upstream(tails: Indices, u: int, v: int) -> Indices:
    """The vertices from which arcs lead to u or v, none of which may have a spare place."""
    found = np.empty(len(tails), INDEX)
    seen = np.zeros(len(tails), np.bool_)
    found[0], found[1] = u, v
    seen[u] = seen[v] = True
    done, count = 0, 2
    while done < count:
        for place in range(2):
            w = tails[found[done], place]
            if not seen[w]:
                seen[w] = True
                found[count] = w
                count += 1
        done += 1
    return found[:count]


@kernel
def _orient_greedily(n: int, edges: Indices) -> tuple[Indices, Indices]:
    """Settle the vertices one by one: each takes what edges it can, and gives the rest away.

    First comes a vertex that is `forced` to take all its edges or none. Failing that, a guess is
    made at the latest one with a single edge too many, where it is least likely to be wrong.
    """
    start, neighbours = adjacency(n, edges)
    record = _records(start, edges[0, 0], edges[0, 1])
    loose = np.empty((len(edges), 2), INDEX)
    forced, guesses = np.empty(3 * n, INDEX), np.empty(3 * n, INDEX)
    forced[0] = edges[0, 0]
    done, count, height, loose_count = 0, 1, n, 0
    for v in range(n):
        guesses[v] = v
        if record[v, _UNDECIDED] <= 2:
            forced[count] = v
            count += 1
    # An edge is undecided until one of its ends is settled, and is then placed or loose.
    while done < count or height:
        if done < count:
            v, done = forced[done], done + 1
        else:
            v, height = guesses[height - 1], height - 1
        if record[v, _UNDECIDED] == NONE:
            continue
        record[v, _UNDECIDED] = NONE
        for k in range(record[v, _START], record[v + 1, _START]):
            w = neighbours[k]
            if record[w, _UNDECIDED] == NONE:
                continue
            record[w, _UNDECIDED] -= 1
            # Take the edge, or give it away, or else leave it loose.
            head, tail = (v, w) if record[v, 1] == NONE else (w, v)
            if record[head, 1] == NONE:
                record[head, 0 if record[head, 0] == NONE else 1] = tail
            else:
                loose[loose_count, 0], loose[loose_count, 1] = v, w
                loose_count += 1
            # That may leave w no choice, or nearly none.
            spare = _spare(record, w)
            if spare == 0 or record[w, _UNDECIDED] <= spare:
                forced[count] = w
                count += 1
            elif record[w, _UNDECIDED] == spare + 1:
                guesses[height] = w
                height += 1
    return record[:n, :2].copy(), loose[:loose_count]


@kernel
def _records(start: Indices, root: int, doubled: int) -> Indices:
    """The records at the outset, when only the copy of the doubled edge is directed."""
    record = np.full((len(start), 4), NONE, INDEX)
    record[0, _START] = 0
    for v in range(len(start) - 1):
        record[v, _UNDECIDED] = start[v + 1] - start[v]
        record[v + 1, _START] = start[v + 1]
    record[root, 0] = record[root, 1] = record[doubled, 0] = root
    return record


@kernel
def _levels(tails: Indices, loose: Indices) -> Indices:
    """The distance of each vertex upstream of the loose edges, whose own ends are on level 1.

    It is 0 for a vertex that is on no shortest path to a spare place.
    """
    level = np.zeros(len(tails), INDEX)
    queue = np.empty(len(tails), INDEX)
    done = count = spare = 0
    for v in loose.ravel():
        if not level[v]:
            level[v], queue[count] = 1, v
            count += 1
    # Breadth first, until there is a spare place in sight for each loose edge.
    while done < count and spare < len(loose):
        v = queue[done]
        done += 1
        for place in range(2):
            w = tails[v, place]
            if w == NONE:
                spare += 1
            elif not level[w]:
                level[w], queue[count] = level[v] + 1, w
                count += 1
    # Back from the farthest, drop the vertices that lead to none.
    for k in range(count - 1, -1, -1):
        v = queue[k]
        above = level[v] + 1
        if not _spare(tails, v) and level[tails[v, 0]] != above and level[tails[v, 1]] != above:
            level[v] = 0
    return level


@kernel
def _place_along_levels(tails: Indices, loose: Indices, level: Indices) -> int:
    """One phase of Hopcroft and Karp: reverse disjoint shortest paths until no more is found.

    Each phase takes O(n) and lengthens the shortest path, so there are O(√n) of them. The edges
    that stay loose are moved to the front, and counted.
    """
    tried = np.zeros(len(tails), np.uint8)  # How many of its arcs each vertex has followed.
    path = np.empty(len(tails), INDEX)
    left = 0
    for e in range(len(loose)):
        u, v = loose[e, 0], loose[e, 1]
        if not _place(tails, level, tried, path, u, v) and not _place(
            tails, level, tried, path, v, u
        ):
            loose[left, 0], loose[left, 1] = u, v
            left += 1
    return left


@kernel
def _place(
    tails: Indices, level: Indices, tried: NDArray[np.uint8], path: Indices, tail: int, head: int
) -> bool:
    """Make room at `head` for the arc from `tail`, if the levels lead to a spare place."""
    path[0], depth = head, 0
    # Depth first, with path[k] on level k + 1. No arc is tried twice in one phase.
    while not _spare(tails, path[depth]):
        v = path[depth]
        if tried[v] < 2:
            w = tails[v, tried[v]]
            tried[v] += 1
            if level[w] == depth + 2:
                depth += 1
                path[depth] = w
        elif depth:
            depth -= 1
        else:
            return False
    # Reverse the path from its far end. Each arc that turns frees the place of the next.
    place = 0 if tails[path[depth], 0] == NONE else 1
    for k in range(depth, 0, -1):
        tails[path[k], place] = path[k - 1]
        place = tried[path[k - 1]] - 1
    tails[head, place] = tail
    return True


@inline
def _spare(tails: Indices, v: int) -> int:
    return (1 if tails[v, 0] == NONE else 0) + (1 if tails[v, 1] == NONE else 0)
