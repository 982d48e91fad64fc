"""Where the factors of a sparse matrix have entries, and an order that keeps them few."""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.jit import kernel, run
from ppt.core.ordering import minimum_degree

FEW = 16  # Vertices, for which any order will do.
CACHED = 5_000  # More vertices outgrow the processor's cache, so neighbours must be kept together.


class Pattern(NamedTuple):
    """The neighbours that each vertex has by its turn. Vertices are numbered by their turns."""

    start: Indices
    later: Indices  # From `start[v]`: v itself and then its later neighbours, in order.
    earlier_start: Indices
    earlier: Indices  # The vertices that have v among their later neighbours, in order.


def plan_elimination(size: int, pairs: Indices) -> tuple[Indices, Pattern, int]:
    """The turn of each vertex, the pattern, and the sum of the squares of its rows' lengths.

    `pairs` are the matrix's entries off the diagonal, either way round and however often.
    """
    turn = minimum_degree(size, pairs) if size > FEW else np.arange(size, dtype=INDEX)
    *pattern, squares = run(_fill, 60 * size + size**1.5)(size, turn.take(pairs))
    if size > CACHED:
        turn = run(_postorder, 3 * size)(*pattern[:2]).take(turn)
        *pattern, squares = run(_fill, 60 * size + size**1.5)(size, turn.take(pairs))
    return turn, Pattern(*pattern), squares


@kernel
def _postorder(start: Indices, later: Indices) -> Indices:
    """New turns with the same fill, in which each subtree of the elimination tree is one run."""
    size = len(start) - 1
    parent, below = np.full(size, size, INDEX), np.full(size + 1, 1, INDEX)
    for v in range(size):
        if start[v + 1] - start[v] > 1:
            parent[v] = later[start[v] + 1]
        below[parent[v]] += below[v]
    # `end[v]` is the turn after that of the next child of v.
    turn, end = np.empty(size, INDEX), np.full(size + 1, size, INDEX)
    for v in range(size - 1, -1, -1):
        turn[v] = end[v] = end[parent[v]] - 1
        end[parent[v]] -= below[v]
    return turn


@kernel
def _fill(size: int, pairs: Indices) -> tuple[Indices, Indices, Indices, Indices, int]:
    first, following = np.full(size, NONE, INDEX), np.empty(len(pairs), INDEX)
    for k in range(len(pairs)):
        late = max(pairs[k, 0], pairs[k, 1])
        following[k], first[late] = first[late], k
    # Count the entries, make room, and list them.
    end, earlier_end = np.full(size, 0, INDEX), np.full(size, 0, INDEX)
    _climb(pairs, first, following, end, earlier_end, end[:0])
    start, earlier_start, squares = np.full(size + 1, 0, INDEX), np.full(size + 1, 0, INDEX), 0
    for v in range(size):
        start[v + 1], squares = start[v] + end[v], squares + int(end[v]) * int(end[v])
        earlier_start[v + 1], end[v] = earlier_start[v] + earlier_end[v], start[v]
    later, earlier = np.empty(start[size], INDEX), np.empty(earlier_start[size], INDEX)
    _climb(pairs, first, following, end, earlier_end, later)
    # Transpose them.
    for v in range(size):
        earlier_end[v] = earlier_start[v]
    for w in range(size):
        for at in range(start[w] + 1, start[w + 1]):
            earlier[earlier_end[later[at]]] = w
            earlier_end[later[at]] += 1
    return start, later, earlier_start, earlier, squares


@kernel
def _climb(
    pairs: Indices, first: Indices, following: Indices, end: Indices, count: Indices, later: Indices
) -> None:
    """A vertex follows all on the paths that lead from its pairs up the elimination tree to it."""
    parent, seen = np.full(len(first), NONE, INDEX), np.full(len(first), NONE, INDEX)
    for v in range(len(first)):
        if len(later):
            later[end[v]] = v
        end[v], seen[v], k = end[v] + 1, v, first[v]
        while k != NONE:
            w, k = min(pairs[k, 0], pairs[k, 1]), following[k]
            while seen[w] != v:
                if len(later):
                    later[end[w]] = v
                end[w], count[v], seen[w] = end[w] + 1, count[v] + 1, v
                if parent[w] == NONE:
                    parent[w] = v
                w = parent[w]
