"""The exact rank of a rigidity matrix.

The rank modulo a prime is never more than the rank over the rationals, so one that reaches a known
upper bound is a proof, however long the coordinates are. A lower one is confirmed in fractions.

sympy finds the rank. Its elimination takes quadratic time on large sparse matrices, so all but
the last CORE joints are eliminated first, front by front, and it gets the rows that remain.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from operator import attrgetter
from typing import Any

import numpy as np

from ppt.core import progress
from ppt.core.arrays import INDEX, Indices, Positions
from ppt.core.errors import LimitError
from ppt.core.ordering import elimination_order
from ppt.geometry.coordinates import as_fractions, as_integers
from ppt.laman.ground import NO_PINS

PRIME = 2**60 - 93
CORE = 32
FRACTION_WORK = 5e7  # Roughly microseconds. Fractions can grow without bound; residues cannot.


class SparseRow(dict[int, Any]):
    """The entries that are not zero, by column, and the edge whose row this was at first."""

    __slots__ = ("edge",)
    edge: int


Front = dict[int, SparseRow]  # Rows in echelon form, by their first column.


def exact_rank(
    edges: Indices,
    positions: Positions,
    at_most: int,
    spare: Sequence[int] = (),
    pins: Indices = NO_PINS,
) -> int:
    """The rank over the rationals, given that it is known not to exceed `at_most`.

    The edges numbered in `spare` are likely to add nothing, and the first try leaves them out.
    The `pins` have no columns.

    Raises:
        LimitError: the rank seems to be less than `at_most`, but the proof would take too long.
    """
    edges, points, held = _renumbered(edges, positions, pins)
    if residues := _residues(points):
        tries = [np.delete(edges, spare, axis=0), edges] if spare else [edges]
        if any(_Elimination(PRIME, held).rank(rows, residues) == at_most for rows in tries):
            return at_most
    return _Elimination(None, held).rank(edges, as_fractions(points).tolist())


def first_independent(edges: Indices, positions: Positions, pins: Indices) -> Indices:
    """The numbers of the edges that are independent of those before them, modulo the prime."""
    edges, points, held = _renumbered(edges, positions, pins)
    if not (residues := _residues(points)):
        return np.empty(0, INDEX)
    pivots, _ = _Elimination(PRIME, held, in_order=True).eliminate(edges, residues, len(points))
    return np.array(sorted(pivots), INDEX)


def _renumbered(
    edges: Indices, positions: Positions, pins: Indices
) -> tuple[Indices, Positions, set[int]]:
    place = elimination_order(len(positions), edges)
    return place[edges], as_integers(positions[np.argsort(place)]), set(place[pins].tolist())


def _residues(points: Positions) -> list[list[int]] | None:
    if not all(c.denominator % PRIME for c in points.flat):
        return None
    return [
        [c.numerator * pow(c.denominator, -1, PRIME) % PRIME for c in point]
        for point in points.tolist()
    ]


class _Elimination:
    """Multifrontal Gaussian elimination, modulo a prime or, without one, in fractions.

    The shorter of two rows is the pivot, which causes less fill. `in_order`, it is that of the
    earlier edge, so that a row vanishes just when it depends on the edges before it.
    """

    def __init__(self, prime: int | None, pins: set[int], in_order: bool = False) -> None:
        self.prime, self.pins = prime, pins
        self.cost: Callable[[SparseRow], int] = attrgetter("edge") if in_order else len
        self.work = 0.0

    def rank(self, edges: Indices, points: list[list[Any]]) -> int:
        pivots, core = self.eliminate(edges, points, max(len(points) - CORE, 0))
        return len(pivots) + self._sympy_rank(core, 2 * len(points))

    def eliminate(
        self, edges: Indices, points: list[list[Any]], joints: int
    ) -> tuple[list[int], list[SparseRow]]:
        """The edges that are the pivots of the first `joints`, and the rows that remain."""
        # A front waits at the first joint that it mentions.
        waiting: defaultdict[int, list[Front]] = defaultdict(list)
        for e, (u, v) in enumerate(edges.tolist()):
            if row := self._row(e, u, v, points):
                waiting[min(row) // 2].append({min(row): row})
        pivots = []
        with progress.task("exact rank", joints) as advance:
            for joint in range(joints):
                front = self._merge(waiting.pop(joint, []))
                pivots += [front.pop(k).edge for k in (2 * joint, 2 * joint + 1) if k in front]
                if front:
                    waiting[min(front) // 2].append(front)
                advance(1)
        left = [row for fronts in waiting.values() for front in fronts for row in front.values()]
        return pivots, left

    def _row(self, e: int, u: int, v: int, points: list[list[Any]]) -> SparseRow:
        row = SparseRow()
        row.edge = e
        for axis in (0, 1):
            if difference := points[u][axis] - points[v][axis]:
                if u not in self.pins:
                    row[2 * u + axis] = difference
                if v not in self.pins:
                    row[2 * v + axis] = -difference
        return row

    def _merge(self, fronts: list[Front]) -> Front:
        """One echelon form for all. Dependent rows vanish here, so a front stays small."""
        fronts.sort(key=len)
        merged = fronts.pop() if fronts else {}
        for row in (row for front in fronts for row in front.values()):
            while row and (column := min(row)) in merged:
                if self.cost(row) < self.cost(merged[column]):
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
