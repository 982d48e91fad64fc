"""What is left of a Laman graph as it is taken apart, and which vertex goes next.

No step raises a degree, so each vertex keeps the stretch of `ends` that it had at first, and its
edges are the first `degree` places there. A step takes O(1), and only looks at a bounded number
of edges.
"""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.jit import kernel, run

# The columns of an end: the vertex at the other end, that end's place, and when the edge was made.
FAR, _OPPOSITE, _BORN = 0, 1, 2
_FEW = 32  # The most neighbours that are searched for a given one.


class Remainder(NamedTuple):
    """A graph that shrinks.

    Attributes:
        start, degree: the stretch of `ends` that each vertex has. One that is gone has degree 0.
        ends: (2m + 1, 3). The last row is room for a swap.
        waiting, height: two stacks, of the vertices that had degree 2, and 3, when last touched.
    """

    start: Indices
    degree: Indices
    ends: Indices
    waiting: Indices
    height: Indices


def whole(n: int, edges: Indices) -> Remainder:
    """Room for the graph, which `fill` puts in."""
    start, degree = np.zeros(n, INDEX), np.zeros(n, INDEX)
    ends, waiting = np.empty((2 * len(edges) + 1, 3), INDEX), np.empty((2, 4 * n), INDEX)
    return Remainder(start, degree, ends, waiting, np.zeros(2, INDEX))


def compact(rest: Remainder) -> tuple[Indices, Indices]:
    """The vertices that still have edges, and those edges, by places in that list."""
    vertices = np.flatnonzero(rest.degree).astype(INDEX)
    return vertices, run(_edges_among, len(vertices))(rest, vertices)


@kernel
def _edges_among(rest: Remainder, vertices: Indices) -> Indices:
    start, degree, ends, _, _ = rest
    number, edges, m = np.empty(len(start), INDEX), np.empty((len(ends) // 2, 2), INDEX), 0
    for k, v in enumerate(vertices):
        number[v] = k
        for end in range(start[v], start[v] + degree[v]):
            if ends[end, FAR] < v:
                edges[m, 0], edges[m, 1] = number[ends[end, FAR]], k
                m += 1
    return edges[:m]


@kernel
def fill(rest: Remainder, edges: Indices) -> None:
    """Put in the edges, and stack the vertices in depth-first order.

    The latest vertex to qualify goes first. So the work moves through the graph by short hops,
    and the pebble game seldom has far to search.
    """
    start, degree, ends, _, _ = rest
    for e in range(len(edges)):
        degree[edges[e, 0]] += 1
        degree[edges[e, 1]] += 1
    for v in range(1, len(start)):
        start[v] = start[v - 1] + degree[v - 1]
    taken = np.zeros(len(start), INDEX)
    for e in range(len(edges)):
        u, v = edges[e, 0], edges[e, 1]
        _link(ends, start[u] + taken[u], start[v] + taken[v], u, v, e)
        taken[u] += 1
        taken[v] += 1
    stack, height = np.zeros(len(ends), INDEX), 1
    while height:
        height -= 1
        v = stack[height]
        for k in range(taken[v]):
            stack[height] = ends[start[v] + k, FAR]
            height += 1
        if taken[v]:
            _touch(rest, v)
            taken[v] = 0


@kernel
def peel(rest: Remainder, steps: Indices, left: int) -> tuple[int, int]:
    """Fill in `steps[:left]` from the last, until a vertex of degree 3 comes up.

    Returns how many rows are left before its row (v, x, y, z), or NONE at the end. With that comes
    a bit for each of xy, yz and zx that is seen to be an edge. The caller turns the row so that
    the pair to be joined comes first, and the next call begins by taking that step.
    """
    start, degree, ends, waiting, height = rest
    while True:
        if left < len(steps):
            _remove(rest, steps[left, 0], steps[left, 3], len(ends) + len(steps) - left)
        left -= 1
        if left == NONE:
            return NONE, 0
        v = NONE
        while v == NONE:
            stack = 0 if height[0] else 1
            if not height[stack]:  # A wrong guess has left no such vertex, and so no pair to join.
                return left, 0b111
            height[stack] -= 1
            if degree[waiting[stack, height[stack]]] == 2 + stack:
                v = waiting[stack, height[stack]]
        _sort_by_age(ends, start[v], degree[v])
        steps[left, 0] = v
        for k in range(degree[v]):
            steps[left, 1 + k] = ends[start[v] + k, FAR]
        if degree[v] == 3:
            joined = 0
            for k in range(3):
                joined |= _is_edge(rest, steps[left, 1 + k], steps[left, 1 + (k + 1) % 3]) << k
            return left, joined


@kernel
def _remove(rest: Remainder, v: int, third: int, now: int) -> None:
    """Remove v. If it has a third neighbour, its edges to the other two become one edge."""
    start, degree, ends, _, _ = rest
    first = NONE
    for k in range(start[v], start[v] + degree[v]):
        w = ends[k, FAR]
        if third == NONE or w == third:
            degree[w] -= 1
            _move(ends, start[w] + degree[w], ends[k, _OPPOSITE])
        elif first == NONE:
            first = k
        else:
            _link(ends, ends[first, _OPPOSITE], ends[k, _OPPOSITE], ends[first, FAR], w, now)
        _touch(rest, w)
    degree[v] = 0


@kernel
def _touch(rest: Remainder, v: int) -> None:
    stack = rest.degree[v] - 2
    if 0 <= stack <= 1:
        rest.waiting[stack, rest.height[stack]] = v
        rest.height[stack] += 1


@kernel
def _is_edge(rest: Remainder, u: int, v: int) -> int:
    """1 if uv is seen to be an edge. One between two hubs may be missed, and the oracle asked."""
    if rest.degree[v] < rest.degree[u]:
        u, v = v, u
    for k in range(min(rest.degree[u], _FEW)):
        if rest.ends[rest.start[u] + k, FAR] == v:
            return 1
    return 0


@kernel
def _sort_by_age(ends: Indices, first: int, count: int) -> None:
    for _ in range(count - 1):
        for k in range(first, first + count - 1):
            if ends[k, _BORN] > ends[k + 1, _BORN]:
                _move(ends, k, len(ends) - 1)
                _move(ends, k + 1, k)
                _move(ends, len(ends) - 1, k + 1)


@kernel
def _link(ends: Indices, at_u: int, at_v: int, u: int, v: int, born: int) -> None:
    ends[at_u, FAR], ends[at_u, _OPPOSITE], ends[at_u, _BORN] = v, at_v, born
    ends[at_v, FAR], ends[at_v, _OPPOSITE], ends[at_v, _BORN] = u, at_u, born


@kernel
def _move(ends: Indices, source: int, target: int) -> None:
    for column in range(3):
        ends[target, column] = ends[source, column]
    ends[ends[target, _OPPOSITE], _OPPOSITE] = target
