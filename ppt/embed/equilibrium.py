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

from ppt.core.arrays import INDEX, Floats, Indices, Positions, as_points
from ppt.core.jit import kernel
from ppt.embed.calling import in_sequence
from ppt.embed.dissection import Dissection
from ppt.embed.fill import CACHED, Pattern, plan_elimination

Numbers = NDArray[Any]  # float64, or decimals as objects.


class Pulls(NamedTuple):
    """The inner vertices are numbered by their turns, and the hull comes after them."""

    inner: Indices  # Which one of the dissection's each is.
    start: Indices  # As in the dissection.
    anchors: Indices


class Equilibrium:
    """The system of one dissection, to be solved for many weights."""

    def __init__(self, dissection: Dissection) -> None:
        hull, inner, anchors = dissection.hull, dissection.inner, dissection.anchors
        self._size, self._place = len(inner), np.empty(dissection.n, INDEX)
        self._place[np.concatenate((inner, hull))] = np.arange(dissection.n)
        arcs = self._place[np.array((dissection.pulled, anchors)).T]
        turn, self._pattern, squares = plan_elimination(len(inner), arcs[arcs[:, 1] < len(inner)])
        self._place[inner] = turn
        if dissection.n > CACHED:
            dissection = dissection.sorted_by(self._place)
        order = self._place[dissection.inner].argsort().astype(INDEX)
        self._pulls = Pulls(order, dissection.start, self._place[dissection.anchors])
        self.dissection = dissection  # The weights come in its order.
        self.work = 5 * len(inner) + squares / 20

    def solve(self, weights: Numbers, hull: Positions) -> tuple[Positions, Numbers]:
        """The positions of all vertices, and the factors."""
        size, pattern = self._size, self._pattern
        points = np.zeros((len(self._place), 2), hull.dtype)
        points[size:] = hull
        factors = np.zeros(len(pattern.later) + len(pattern.earlier), hull.dtype)
        row, to_hull = np.zeros(size, hull.dtype), np.zeros(size, hull.dtype)
        arguments = pattern, self._pulls, weights, factors, points, row, to_hull
        if hull.dtype == object:
            _solve(*arguments)
        elif not in_sequence(_solve, self.work, *arguments):
            points[:] = np.nan
        return points.take(self._place, axis=0), factors

    def pull_back(self, factors: Floats, gradient: Floats) -> Floats:
        """From a function's gradient in the positions, that in a force on each vertex."""
        forces = np.empty_like(gradient)
        as_points(forces)[self._place] = as_points(gradient)
        in_sequence(_solve_transposed, len(factors) / 2, self._pattern, factors, forces)
        return forces.take(self._place, axis=0)


@kernel
def _solve(
    pattern: Pattern,
    pulls: Pulls,
    weights: Numbers,
    factors: Numbers,
    points: Numbers,
    row: Numbers,
    to_hull: Numbers,
) -> bool:
    """False if a pivot underflows. `row` and `to_hull` are zeros to work in.

    Invariant: each earlier vertex is its `points`, which the hull gives it with the weight
    `to_hull`, plus its `factors` times its later neighbours. Its own factor is its pivot, and those
    for the earlier neighbours come after all these.
    """
    start, later, earlier_start, earlier = pattern
    size, anchors = len(row), pulls.anchors
    for v in range(size):
        x, y, pivot = points[v, 0], points[v, 1], to_hull[v]
        for k in range(pulls.start[pulls.inner[v]], pulls.start[pulls.inner[v] + 1]):
            w, weight = anchors[k], weights[k]
            if w < size:
                row[w] += weight
            else:
                x, y, pivot = x + weight * points[w, 0], y + weight * points[w, 1], pivot + weight
        # An earlier vertex hands its weight on to later ones and the hull.
        for at in range(earlier_start[v], earlier_start[v + 1]):
            w = earlier[at]
            weight = row[w]
            if weight > 0:
                factors[len(later) + at], row[w] = weight, 0
                for entry in range(start[w] + 1, start[w + 1]):
                    row[later[entry]] += weight * factors[entry]
                x, y = x + weight * points[w, 0], y + weight * points[w, 1]
                pivot += weight * to_hull[w]
        to_hull[v], row[v] = pivot, 0
        for at in range(start[v] + 1, start[v + 1]):
            pivot += row[later[at]]
        if not pivot > 0:
            return False
        for at in range(start[v] + 1, start[v + 1]):
            factors[at], row[later[at]] = row[later[at]] / pivot, 0
        factors[start[v]], to_hull[v] = pivot, to_hull[v] / pivot
        points[v, 0], points[v, 1] = x / pivot, y / pivot
    for v in range(size - 1, -1, -1):
        x, y = points[v, 0], points[v, 1]
        for at in range(start[v] + 1, start[v + 1]):
            x, y = x + factors[at] * points[later[at], 0], y + factors[at] * points[later[at], 1]
        points[v, 0], points[v, 1] = x, y
    return True


@kernel
def _solve_transposed(pattern: Pattern, factors: Floats, forces: Floats) -> None:
    start, later, earlier_start, earlier = pattern
    for v in range(len(start) - 1):
        x, y = forces[v, 0], forces[v, 1]
        for at in range(start[v] + 1, start[v + 1]):
            forces[later[at], 0] += factors[at] * x
            forces[later[at], 1] += factors[at] * y
    for v in range(len(start) - 2, -1, -1):
        if factors[start[v]] > 0:
            x, y = forces[v, 0] / factors[start[v]], forces[v, 1] / factors[start[v]]
            forces[v, 0], forces[v, 1] = x, y
            for at in range(earlier_start[v], earlier_start[v + 1]):
                forces[earlier[at], 0] += factors[len(later) + at] * x
                forces[earlier[at], 1] += factors[len(later) + at] * y
