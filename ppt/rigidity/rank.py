"""The rank test: is a framework infinitesimally rigid where it stands?"""

import math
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
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    values, columns = entries(edges, bars(edges, positions).directions)
    # Laid out by columns here: slicing and converting in scipy would cost more than factoring.
    free, order = _free_columns(approximate(positions)), np.argsort(columns, kind="stable")
    order = order[free[columns[order]]]
    start = np.append(0, np.bincount(columns, minlength=len(free))[free].cumsum())
    layout = values[order], (order // 4).astype(INDEX), start.astype(INDEX)
    try:
        factors = splu(csc_array(layout, shape=(len(edges), len(edges))))
    except RuntimeError:  # A pivot is exactly zero.
        return 0.0
    with np.errstate(over="ignore"):
        return significant(_inverse_iteration(factors))


def _free_columns(points: Floats) -> Flags:
    """Pin one end of the framework, and let the other end slide only along its length."""
    along = int(np.argmax(np.ptp(points / 2, axis=0)))
    order = np.argsort(points[:, along], kind="stable")
    free = np.ones(points.shape, bool)
    free[order[0]] = free[order[-1], 1 - along] = False
    return free.ravel()


def _inverse_iteration(factors: Any) -> float:
    """The estimates fall towards the least singular value, and at once if that is near zero."""
    vector = np.random.default_rng(0).standard_normal(factors.shape[0])
    estimate, length = math.inf, _length(vector)
    for _ in range(ITERATIONS):
        for side in ("T", "N"):
            vector = factors.solve(vector / length, side)
            if not (length := _length(vector)) < 1e100:
                return 0.0
        previous, estimate = estimate, 1 / length
        if estimate > 0.999 * previous:
            break
    return estimate


def _length(vector: Floats) -> float:
    return math.sqrt(np.square(vector).sum())  # Not BLAS, whose sums vary with its threads.
