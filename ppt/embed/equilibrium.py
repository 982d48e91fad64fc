"""Put each inner vertex at a weighted mean of its anchors.

With a convex hull, any positive weights give the pseudo-triangulation in exact arithmetic
(Haas et al. and Orden et al., by a directed form of Tutte's theorem).

The system can be exponentially ill-conditioned, and then a library's LU loses its pivots to
cancellation. So this is the elimination of Grassmann, Taksar and Heyman, which never subtracts: a
pivot is the sum of the weights that leave its row. It also runs on decimals of any precision.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ppt.core.arrays import INDEX, NONE, Floats, Indices, Positions
from ppt.core.jit import inline, kernel, run
from ppt.core.ordering import minimum_degree
from ppt.embed.dissection import Dissection

Numbers = NDArray[Any]  # float64, or decimals as objects.


class Pattern(NamedTuple):
    """Where the factors have entries, by rows, with vertices numbered in order of elimination."""

    start: Indices
    diagonal: Indices
    columns: Indices


class Equilibrium:
    """The system of one dissection, to be solved for many weights."""

    def __init__(self, dissection: Dissection) -> None:
        hull, inner, anchors = dissection.hull, dissection.inner, dissection.anchors
        size = len(inner)
        self._place = np.empty(dissection.n, INDEX)
        self._place[np.r_[inner, hull]] = np.arange(dissection.n)
        arcs = np.c_[self._place[dissection.pulled], self._place[anchors]]
        arcs = arcs[arcs[:, 1] < size].astype(INDEX)
        rank = minimum_degree(size, arcs) if size > 16 else np.arange(size, dtype=INDEX)
        self._place[inner] = rank
        rows = self._place[dissection.pulled]
        self._by_row = np.argsort(rows, kind="stable")
        self._first = np.searchsorted(rows[self._by_row], np.arange(size + 1)).astype(INDEX)
        self._anchors = self._place[anchors[self._by_row]]
        self._pattern = _pattern(size, rank[arcs])
        self.work = 10.0 * size + np.square(np.diff(self._pattern.start), dtype=float).sum() / 8

    def solve(self, weights: Numbers, hull: Positions) -> tuple[Positions, Numbers]:
        """The positions of all vertices, and the factors."""
        size = len(self._first) - 1
        points = np.concatenate((np.zeros((size, 2), hull.dtype), hull))
        factors = np.zeros(len(self._pattern.columns), hull.dtype)
        solver = _solve if hull.dtype == object else run(_solve, self.work)
        view: Any = _quick_view if solver is _solve else np.asarray
        pattern, (row, to_hull) = map(view, self._pattern), np.zeros((2, size), hull.dtype)
        pulls = view(self._first), view(self._anchors), view(weights[self._by_row])
        # `to_hull` stays an array, so that a pivot that underflows divides as numpy's floats do.
        solver(Pattern(*pattern), *pulls, view(factors), view(points), view(row), to_hull)
        return points[self._place], factors

    def pull_back(self, factors: Floats, gradient: Floats) -> Floats:
        """From a function's gradient in the positions, that in a force on each vertex."""
        forces = np.empty_like(gradient)
        forces[self._place] = gradient
        run(_solve_transposed, 3 * len(factors))(self._pattern, factors, forces)
        return forces[self._place]


def _quick_view(array: Numbers) -> Any:
    """Plain Python indexes a memoryview in half the time that it does an array."""
    return array if array.dtype == object else array.data


def _pattern(size: int, arcs: Indices) -> Pattern:
    late, early = arcs.max(axis=1), arcs.min(axis=1)
    order = np.argsort(late, kind="stable")
    rows, columns = run(_fill, 10 * size)(size, late[order], early[order]).astype(np.int64).T
    diagonal = np.arange(size, dtype=np.int64) * (size + 1)
    keys = np.sort(np.r_[rows * size + columns, columns * size + rows, diagonal])
    start = np.searchsorted(keys, np.arange(size + 1, dtype=np.int64) * size)
    parts = start, np.searchsorted(keys, diagonal), keys % max(size, 1)
    return Pattern(*(part.astype(INDEX) for part in parts))


@kernel
def _fill(size: int, late: Indices, early: Indices) -> Indices:
    """The entries below the diagonal: a row has those on its paths up the elimination tree."""
    parent, seen = np.full(size, NONE, INDEX), np.full(size, NONE, INDEX)
    entries, count = np.empty((len(late) + 1, 2), INDEX), 0
    for k in range(len(late)):
        row, column = late[k], early[k]
        while column != row and seen[column] != row:
            if count == len(entries):
                entries = np.concatenate((entries, entries))
            entries[count, 0], entries[count, 1], seen[column] = row, column, row
            count += 1
            if parent[column] == NONE:
                parent[column] = row
            column = parent[column]
    return entries[:count]


@kernel
def _solve(
    pattern: Pattern,
    first: Indices,
    anchors: Indices,
    weights: Numbers,
    factors: Numbers,
    points: Numbers,
    row: Numbers,
    to_hull: Numbers,
) -> None:
    """`row` and `to_hull` are zeros to work in."""
    start, diagonal, columns = pattern
    size = len(diagonal)
    for v in range(size):
        for k in range(first[v], first[v + 1]):
            w, weight = anchors[k], weights[k]
            if w < size:
                row[w] += weight
            else:
                to_hull[v] += weight
                _add(points, v, weight, w)
        # An earlier vertex is by now a mean of later ones and the hull, which take over its weight.
        for at in range(start[v], diagonal[v]):
            w = columns[at]
            factors[at], row[w] = row[w], 0
            if factors[at] > 0:
                for entry in range(diagonal[w] + 1, start[w + 1]):
                    row[columns[entry]] += factors[at] * factors[entry]
                to_hull[v] += factors[at] * to_hull[w]
                _add(points, v, factors[at], w)
        pivot, row[v] = to_hull[v], 0
        for at in range(diagonal[v] + 1, start[v + 1]):
            pivot += row[columns[at]]
        for at in range(diagonal[v] + 1, start[v + 1]):
            factors[at], row[columns[at]] = row[columns[at]] / pivot, 0
        factors[diagonal[v]] = pivot
        to_hull[v] /= pivot
        points[v, 0] /= pivot
        points[v, 1] /= pivot
    for v in range(size - 1, -1, -1):
        for at in range(diagonal[v] + 1, start[v + 1]):
            _add(points, v, factors[at], columns[at])


@kernel
def _solve_transposed(pattern: Pattern, factors: Floats, forces: Floats) -> None:
    start, diagonal, columns = pattern
    for v in range(len(diagonal)):
        for at in range(diagonal[v] + 1, start[v + 1]):
            _add(forces, columns[at], factors[at], v)
    for v in range(len(diagonal) - 1, -1, -1):
        forces[v, 0] /= factors[diagonal[v]]
        forces[v, 1] /= factors[diagonal[v]]
        for at in range(start[v], diagonal[v]):
            _add(forces, columns[at], factors[at], v)


@inline
def _add(points: Numbers, v: int, weight: Any, w: int) -> None:
    points[v, 0] += weight * points[w, 0]
    points[v, 1] += weight * points[w, 1]
