"""The rank test: is a framework infinitesimally rigid where it stands?"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, Flags, Floats, Indices, Positions
from ppt.geometry.coordinates import approximate
from ppt.laman.components import generic_rigidity
from ppt.rigidity.exact import exact_rank
from ppt.rigidity.matrix import bars, entries

# Rounding lends a singular matrix with unit rows a singular value of about 1e-15. Only one
# that is several orders above this is taken as full rank without an exact proof.
WIDE_MARGIN = 1e-10
ITERATIONS = 30
DENSE = 64  # The most bars for which a dense factorisation is the quicker.

# Solves with the transpose of a matrix, or with the matrix itself.
Solver = Callable[[Floats, bool], Floats]


class RankTest(NamedTuple):
    """The rank of the rigidity matrix, and who found it.

    Attributes:
        least_singular_value: an estimate, for the matrix with unit rows and three coordinates
            pinned. Of more than 2n − 3 bars it takes that many, which gives a lower bound.
            None for a lone vertex, and where the graph is not rigid.
    """

    rank: int
    method: Literal["scipy", "sympy"]
    least_singular_value: float | None


def rank_test(edges: Indices, positions: Positions, exact: bool = False) -> RankTest:
    """The rank of the rigidity matrix, in floats where they leave no doubt, and else exactly."""
    m, full = len(edges), max(2 * len(positions) - 3, 0)
    spare = generic_rigidity(len(positions), edges).remove if m > full else edges[:0, 0]
    basis = np.delete(edges, spare, axis=0) if len(spare) else edges
    least = _least_singular_value(basis, positions) if 0 < len(basis) == full else None
    if not exact and (m == 0 or (least or 0) > WIDE_MARGIN):
        return RankTest(len(basis), "scipy", least)
    return RankTest(exact_rank(edges, positions, len(basis), spare.tolist()), "sympy", least)


def significant(value: float) -> float:
    """Three digits of an estimate: the rest depend on the machine's linear algebra."""
    return float(f"{value:.3g}")


def _least_singular_value(edges: Indices, positions: Positions) -> float:
    directions, free = bars(edges, positions).directions, _free_columns(approximate(positions))
    solve = (_dense if len(edges) <= DENSE else _sparse)(edges, directions, free)
    if solve is None:  # A pivot is exactly zero.
        return 0.0
    with np.errstate(over="ignore", invalid="ignore"):
        return significant(_inverse_iteration(solve, len(edges)))


def _dense(edges: Indices, directions: Floats, free: Flags) -> Solver | None:
    from scipy.linalg.lapack import dgetrf, dgetrs

    matrix, rows = np.zeros((len(edges), len(free) // 2, 2)), np.arange(len(edges))
    matrix[rows, edges[:, 0]], matrix[rows, edges[:, 1]] = directions, -directions
    factors, pivots, singular = dgetrf(matrix.reshape(len(edges), -1).compress(free, axis=1))
    return None if singular else lambda b, transposed: dgetrs(factors, pivots, b, transposed)[0]


def _sparse(edges: Indices, directions: Floats, free: Flags) -> Solver | None:
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    # Laid out by columns here: slicing and converting in scipy would cost more than factoring.
    values, columns = entries(edges, directions)
    order = np.argsort(columns, kind="stable")
    order = order[free[columns[order]]]
    start = np.append(0, np.bincount(columns, minlength=len(free))[free].cumsum())
    layout = values[order], (order // 4).astype(INDEX), start.astype(INDEX)
    try:
        factors: Any = splu(csc_array(layout, shape=(len(edges), len(edges))))
    except RuntimeError:
        return None
    return lambda b, transposed: factors.solve(b, "T" if transposed else "N")


def _free_columns(points: Floats) -> Flags:
    """Pin one end of the framework, and let the other end slide only along its length."""
    width, height = (points.max(axis=0) / 2 - points.min(axis=0) / 2).tolist()
    along = int(height > width)
    order = points[:, along].argsort(kind="stable")
    free = np.full(points.shape, True)
    free[order[0]] = free[order[-1], 1 - along] = False
    return free.ravel()


def _inverse_iteration(solve: Solver, size: int) -> float:
    """The estimates fall towards the least singular value, and at once if that is near zero."""
    vector = _first_vector(size)
    estimate, length = math.inf, _length(vector)
    for _ in range(ITERATIONS):
        for transposed in (True, False):
            vector = solve(vector / length, transposed)
            if not (length := _length(vector)) < 1e100:
                return 0.0
        previous, estimate = estimate, 1 / length
        if estimate > 0.999 * previous:
            break
    return estimate


@lru_cache(maxsize=1)
def _first_vector(size: int) -> Floats:
    return np.random.default_rng(0).standard_normal(size)


def _length(vector: Floats) -> float:
    """BLAS has only the short ones, since its sums of long ones vary with its threads."""
    return math.sqrt(vector.dot(vector) if len(vector) <= DENSE else np.square(vector).sum())
