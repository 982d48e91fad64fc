"""The low end of a rigidity matrix's singular values, and the vectors that go with them.

A small matrix gets a dense SVD. A large one gets subspace iteration with one sparse LU of

    [ s I    R   ]
    [ Rᵀ   −s I  ]

whose inverse has s / (RRᵀ + s²) and −s / (RᵀR + s²) on its diagonal. Forming those products
instead would square the small singular values, and lose all that lie below 1e-8.
"""

from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from ppt.core import progress
from ppt.core.arrays import Floats

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# The kernel of R is velocities of the joints, and that of Rᵀ is forces in the bars.
Side = Literal["joints", "bars"]

SHIFT = 1e-11
SMALL, MEDIUM = 200_000, 8_000_000  # Entries of a matrix that is best, or at all, taken as dense.
BASIS_ENTRIES = 4_000_000
FEW, MANY = 16, 400  # Vectors that are always, and never, sought by iteration.
EXTRA = 6  # More vectors than are wanted make the wanted ones converge sooner.
ITERATIONS = 25


class Lowest(NamedTuple):
    """Singular values in rising order, a zero for each dimension of the kernel, with their rows."""

    values: Floats
    vectors: Floats


class Spectrum:
    """Finds as much of either side as is asked for, and keeps it."""

    def __init__(self, matrix: "csr_array[np.float64]") -> None:
        self.matrix = matrix
        self.size: dict[Side, int] = {"bars": matrix.shape[0], "joints": matrix.shape[1]}
        self._found: dict[Side, Lowest] = {}

    @property
    def shorter(self) -> Side:
        """The side with the smaller kernel, from which the rank is cheaper to tell."""
        return min(self.size, key=self.size.__getitem__)

    def lowest(self, side: Side, count: int) -> Lowest | None:
        """At least `count` values, or all there are. None if they would be too many to hold."""
        size, entries = self.size[side], self.size["bars"] * self.size["joints"]
        count = min(count, size)
        if side in self._found and len(self._found[side].values) >= count:
            return self._found[side]
        if count > FEW and count * size > BASIS_ENTRIES:
            return None
        if entries <= (MEDIUM if count > 4 * FEW else SMALL) and size**2 <= 2 * MEDIUM:
            self._found[side] = _decompose(self._operator(side).toarray())
        elif count <= MANY:
            self._found[side] = self._iterate(side, count)
        else:
            return None
        return self._found[side]

    def kernel(self, side: Side, dimension: int) -> Floats | None:
        """An orthonormal basis, given its dimension."""
        lowest = self.lowest(side, dimension)
        return None if lowest is None else lowest.vectors[:dimension]

    def nullity(self, side: Side, at_least: int, tolerance: float) -> int | None:
        """How many values are within the tolerance, or None if they are too many to count."""
        count = at_least + 1
        while lowest := self.lowest(side, count):
            zeros = int(np.count_nonzero(lowest.values <= tolerance))
            if zeros < len(lowest.values) or zeros == self.size[side]:
                return max(zeros, at_least)
            count = max(2 * zeros, FEW)
        return None

    def _operator(self, side: Side) -> Any:
        return self.matrix if side == "joints" else self.matrix.T

    def _iterate(self, side: Side, count: int) -> Lowest:
        size = self.size[side]
        block = np.random.default_rng(0).standard_normal((size, min(count + EXTRA, size)))
        before = np.full(count, np.inf)
        with progress.task("spectrum") as advance:
            for _ in range(ITERATIONS):
                block = np.linalg.qr(self._amplify(side, block)).Q
                values, turn = _decompose(self._operator(side) @ block)
                block = block @ turn.T
                advance(1)
                if np.allclose(values[:count], before, rtol=1e-4, atol=1e-14):
                    break
                before = values[:count]
        return Lowest(values[:count], block.T[:count])

    def _amplify(self, side: Side, block: Floats) -> Floats:
        """Multiply the part along each singular value t by about 1 / (t² + s²)."""
        weights, factors = self._factors
        part = slice(self.size["bars"]) if side == "bars" else slice(self.size["bars"], None)
        loads = np.zeros((len(weights), block.shape[1]), order="F")
        loads[part] = weights[part, None] * block
        amplified: Floats = factors.solve(loads)[part]
        return amplified

    @cached_property
    def _factors(self) -> tuple[Floats, Any]:
        """The long rows of hubs are scaled down, lest they become pivots and fill all others."""
        from scipy.sparse import block_array, csc_array, diags_array, eye_array
        from scipy.sparse.linalg import splu

        bars, joints = (SHIFT * eye_array(size) for size in self.matrix.shape)
        whole = block_array([[bars, self.matrix], [self.matrix.T, -joints]], format="csr")
        weights = 1 / np.diff(whole.indptr).astype(np.float64)
        return weights, splu(csc_array(diags_array(weights) @ whole))


def _decompose(matrix: Floats) -> Lowest:
    rows, columns = matrix.shape
    _, values, vectors = np.linalg.svd(matrix, full_matrices=rows < columns)
    return Lowest(np.pad(values[::-1], (columns - len(values), 0)), vectors[::-1])
