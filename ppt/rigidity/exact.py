"""The exact rank of a rigidity matrix.

The rank modulo a prime is never more than the rank over the rationals, so one that reaches a known
upper bound is a proof, however long the coordinates are. A lower one is confirmed in fractions.

sympy finds the rank. Its elimination takes quadratic time on large sparse matrices, so all but
the last CORE joints are eliminated first, front by front, and it gets the rows that remain.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ppt.core import progress
from ppt.core.arrays import Indices, Positions
from ppt.core.errors import LimitError
from ppt.core.ordering import elimination_order
from ppt.geometry.coordinates import as_fractions, as_integers

PRIME = 2**60 - 93
CORE = 32
FRACTION_WORK = 5e7  # Roughly microseconds. Fractions can grow without bound; residues cannot.

SparseRow = dict[int, Any]  # The entries that are not zero, by column.
Front = dict[int, SparseRow]  # Rows in echelon form, by their first column.


def exact_rank(
    edges: Indices, positions: Positions, at_most: int, spare: Sequence[int] = ()
) -> int:
    """The rank over the rationals, given that it is known not to exceed `at_most`.

    The edges numbered in `spare` are likely to add nothing, and the first try leaves them out.

    Raises:
        LimitError: the rank seems to be less than `at_most`, but the proof would take too long.
    """
    place = elimination_order(len(positions), edges)
    edges, points = place[edges], as_integers(positions[np.argsort(place)])
    if all(c.denominator % PRIME for c in points.flat):
        residues = [[_residue(c) for c in point] for point in points.tolist()]
        tries = [np.delete(edges, spare, axis=0), edges] if spare else [edges]
        if any(_Elimination(PRIME).rank(rows, residues) == at_most for rows in tries):
            return at_most
    return _Elimination(None).rank(edges, as_fractions(points).tolist())


def _residue(value: int | Fraction) -> int:
    return value.numerator * pow(value.denominator, -1, PRIME) % PRIME


class _Elimination:
    """Multifrontal Gaussian elimination, modulo a prime or, without one, in fractions."""

    def __init__(self, prime: int | None) -> None:
        self.prime = prime
        self.work = 0.0

    def rank(self, edges: Indices, points: list[list[Any]]) -> int:
        # A front waits at the first joint that it mentions.
        waiting: defaultdict[int, list[Front]] = defaultdict(list)
        for u, v in edges.tolist():
            if row := self._row(u, v, points):
                waiting[min(u, v)].append({min(row): row})
        rank, outside = 0, max(len(points) - CORE, 0)
        with progress.task("exact rank", outside) as advance:
            for joint in range(outside):
                front = self._merge(waiting.pop(joint, []))
                rank += sum(bool(front.pop(2 * joint + axis, None)) for axis in (0, 1))
                if front:
                    waiting[min(front) // 2].append(front)
                advance(1)
        core = [row for fronts in waiting.values() for front in fronts for row in front.values()]
        return rank + self._sympy_rank(core, 2 * len(points))

    def _row(self, u: int, v: int, points: list[list[Any]]) -> SparseRow:
        row = {}
        for axis in (0, 1):
            if difference := points[u][axis] - points[v][axis]:
                row[2 * u + axis], row[2 * v + axis] = difference, -difference
        return row

    def _merge(self, fronts: list[Front]) -> Front:
        """One echelon form for all. Dependent rows vanish here, so a front stays small."""
        fronts.sort(key=len)
        merged = fronts.pop() if fronts else {}
        for row in (row for front in fronts for row in front.values()):
            while row and (column := min(row)) in merged:
                if len(row) < len(merged[column]):  # A short pivot row causes less fill.
                    row, merged[column] = merged[column], row
                self._cancel(row, merged[column], column)
            if row:
                merged[column] = row
        return merged

    def _cancel(self, row: SparseRow, pivot: SparseRow, column: int) -> None:
        """Subtract the multiple of `pivot` that clears this column of `row`."""
        prime = self.prime
        if prime:
            factor = row[column] * pow(pivot[column], -1, prime) % prime
        else:
            factor = row[column] / pivot[column]
            self._spend(factor, len(pivot))
        for k, entry in pivot.items():
            value = row.get(k, 0) - factor * entry
            if value := value % prime if prime else value:
                row[k] = value
            else:
                del row[k]

    def _spend(self, operand: Fraction, operations: int) -> None:
        bits = operand.numerator.bit_length() + operand.denominator.bit_length()
        self.work += operations * (3 + bits / 100 + (bits / 600) ** 2)
        if self.work > FRACTION_WORK:
            raise LimitError("the fractions grow too long to confirm the exact rank")

    def _sympy_rank(self, rows: list[SparseRow], columns: int) -> int:
        from sympy import GF, QQ
        from sympy.polys.matrices import DomainMatrix

        field = GF(self.prime) if self.prime else QQ
        convert = field if self.prime else lambda c: QQ(c.numerator, c.denominator)
        entries = {i: {k: convert(c) for k, c in row.items()} for i, row in enumerate(rows)}
        _, pivots = DomainMatrix(entries, (len(rows), columns), field).rref(method="GJ")
        return len(pivots)
