"""One step of the recursion on bigraphs, which counts realizations.

It is that of Capco, Gallet, Grasegger, Koutschan, Lubbes and Schicho, "The number of realizations
of a Laman graph". A bigraph is two graphs G and H on the same m edges, whose ranks add up to
m + 1, and a Laman graph's number is that of (G, G). With one edge the number is 1. Otherwise take
an edge e, and sum over the ways to part the others into M and N:

    Lam(G, H) = Σ Lam(G / (M + e), H | N) · Lam(G | M, H / (N + e))

Here / contracts edges, | keeps only them, and a factor with no edges is 1. A factor is 0 if it
has a loop, or the wrong ranks.

Only the cycles of G and H matter. So each is kept as a basis of its cuts, a row of bits for each.
In reduced echelon form that is the same however the vertices were named, and so most of the
factors turn out to be ones that were met before. A whole bigraph is one row of integers:

    m, the rank of G, the rows of G, the rows of H, and zeros
"""

from collections.abc import Sequence

import numpy as np

from ppt.core.arrays import NONE, Integers
from ppt.core.jit import inline, kernel

_EDGES, _RANK, _ROWS = 0, 1, 2
SPARE = _ROWS + 1  # A bigraph takes so many integers more than it has edges.

# A level of the search has a record for G and one for H: their rank once the edges so far given
# to them are contracted, the edges that this turns into loops, and the rows.
_LOOPS = 0


def doubled(n: int, edges: Sequence[tuple[int, int]]) -> Integers:
    """The bigraph (G, G) of a Laman graph on up to 32 vertices. Its rows are not yet reduced."""
    stars = [0] * n
    for k, (u, v) in enumerate(edges):
        stars[u] |= 1 << k
        stars[v] |= 1 << k
    return np.array([len(edges), n - 1, *stars[1:], *stars[1:]], np.int64)


@kernel
def expand(bigraphs: Integers, terms: Integers, whose: Integers) -> int:
    """Write the two factors of each term of some bigraphs of one size, and whose term it is.

    Returns the number of terms, or NONE if they do not fit.

    The last edge is e. The others are given in turn to M or to N. An edge that has become a loop
    has no choice, so both sets stay closed, and a branch ends as soon as either is too large.
    """
    count, width = bigraphs.shape
    m, found = width - SPARE, 0
    levels, tried = np.empty((m + 2, 2, width), np.int64), np.empty(m + 2, np.int64)
    every, e = (1 << m) - 1, 1 << (m - 1)
    for k in range(count):
        _unpack(bigraphs[k], levels[0])
        _contract(levels, 0, 0, e, every)
        _contract(levels, 0, 1, e, every)
        depth, tried[1] = int(_can_go_on(levels, 1, e)), 0
        while depth:
            free = every ^ (levels[depth, 0, _LOOPS] | levels[depth, 1, _LOOPS])
            if not free:
                if found == len(terms):
                    return NONE
                whose[found] = k
                found += _factors(levels, depth, e, terms[found])
            if not free or tried[depth] == 2:
                depth -= 1
                continue
            side = tried[depth]
            tried[depth] += 1
            _contract(levels, depth, side, free & -free, every)
            for column in range(_ROWS + levels[depth, 1 - side, _RANK]):
                levels[depth + 1, 1 - side, column] = levels[depth, 1 - side, column]
            if _can_go_on(levels, depth + 1, e):
                depth += 1
                tried[depth] = 0
    return found


@kernel
def _unpack(bigraph: Integers, level: Integers) -> None:
    level[0, _RANK], level[1, _RANK] = bigraph[_RANK], bigraph[_EDGES] + 1 - bigraph[_RANK]
    for side in range(2):
        for row in range(_ROWS, _ROWS + level[side, _RANK]):
            level[side, row] = bigraph[row + side * bigraph[_RANK]]


@inline
def _contract(levels: Integers, depth: int, side: int, edge: int, every: int) -> None:
    """Write one graph to the next level, with only those cuts that do not hold the edge."""
    pivot = in_cuts = 0
    end = _ROWS
    for row in range(_ROWS, _ROWS + levels[depth, side, _RANK]):
        cut = levels[depth, side, row]
        if cut & edge and not pivot:
            pivot = cut
        else:
            cut ^= pivot if cut & edge else 0
            levels[depth + 1, side, end] = cut
            in_cuts |= cut
            end += 1
    levels[depth + 1, side, _LOOPS], levels[depth + 1, side, _RANK] = every ^ in_cuts, end - _ROWS


@inline
def _can_go_on(levels: Integers, depth: int, e: int) -> bool:
    """Whether M and N are disjoint, and neither closes too many cycles.

    The ranks of the factors are right only if M + e closes as many cycles in G as the rank of
    H / (N + e), and the other way round. The first number only grows, and the second only falls.
    """
    in_g, in_h = levels[depth, 0, _LOOPS], levels[depth, 1, _LOOPS]
    fits: bool = (
        in_g & in_h == e
        and _size(in_g) - levels[0, 0, _RANK] + levels[depth, 0, _RANK] <= levels[depth, 1, _RANK]
        and _size(in_h) - levels[0, 1, _RANK] + levels[depth, 1, _RANK] <= levels[depth, 0, _RANK]
    )
    return fits


@kernel
def _factors(levels: Integers, depth: int, e: int, term: Integers) -> bool:
    """Write the two factors of a finished parting, and say whether they can both count."""
    pair = levels[-1]
    for side in range(2):
        for column in range(len(term[side])):
            pair[0, column] = levels[depth, side, column]
            pair[1, column] = levels[0, 1 - side, column]
            term[side, column] = 0
        kept = _without_bridges(pair, levels[depth, 1 - side, _LOOPS] ^ e)
        if kept == NONE:
            return False
        if kept & (kept - 1):  # Otherwise the number is 1, for which zeros stand.
            _pack(pair, kept, term[side])
    return True


@kernel
def _without_bridges(pair: Integers, kept: int) -> int:
    """Reduce both graphs to the kept edges, less bridges. Returns those, or NONE for wrong ranks.

    Were a bridge taken as e, it would give one term, in which it is simply gone from both graphs.
    """
    while kept:
        bridges = 0
        for side in range(2):
            _reduce(pair[side], kept)
            for row in range(_ROWS, _ROWS + pair[side, _RANK]):
                cut = pair[side, row]
                bridges |= 0 if cut & (cut - 1) else cut
        if pair[0, _RANK] + pair[1, _RANK] != _size(kept) + 1:
            return NONE
        if bridges == kept:
            bridges &= bridges - 1
        if not bridges:
            break
        kept ^= bridges
    return kept


@kernel
def _reduce(graph: Integers, kept: int) -> None:
    """Gauss and Jordan's elimination modulo 2. The pivot of a row is its lowest bit."""
    end = _ROWS
    for row in range(_ROWS, _ROWS + graph[_RANK]):
        cut = graph[row] & kept
        for other in range(_ROWS, end):
            cut ^= graph[other] if cut & graph[other] & -graph[other] else 0
        if cut:
            for other in range(_ROWS, end):
                graph[other] ^= cut if graph[other] & cut & -cut else 0
            graph[end] = cut
            end += 1
    graph[_RANK] = end - _ROWS


@kernel
def _pack(pair: Integers, kept: int, bigraph: Integers) -> None:
    """Number the kept edges from 0, sort the rows, and put the lesser graph first."""
    for side in range(2):
        for row in range(_ROWS, _ROWS + pair[side, _RANK]):
            cut, packed = pair[side, row], 0
            while cut:
                packed |= 1 << _size(kept & ((cut & -cut) - 1))
                cut &= cut - 1
            place = row
            while place > _ROWS and pair[side, place - 1] > packed:
                pair[side, place] = pair[side, place - 1]
                place -= 1
            pair[side, place] = packed
    column = _RANK
    while column <= pair[0, _RANK] and pair[0, column] == pair[1, column]:
        column += 1
    first = int(pair[0, column] > pair[1, column])
    rank = pair[first, _RANK]
    bigraph[_EDGES], bigraph[_RANK] = _size(kept), rank
    for row in range(_ROWS, _ROWS + rank):
        bigraph[row] = pair[first, row]
    for row in range(_ROWS, _ROWS + pair[1 - first, _RANK]):
        bigraph[rank + row] = pair[1 - first, row]


@kernel
def _size(edges: int) -> int:
    """The number of bits that are set. The compiler knows this loop, and has an instruction."""
    count = 0
    while edges:
        edges &= edges - 1
        count += 1
    return count
