"""The sparse linear system of one Newton step in the positions."""

import numpy as np

from ppt.core.arrays import INDEX, Floats, Indices, Integers, Points, as_points, as_positions
from ppt.core.jit import kernel
from ppt.embed.calling import Rows, by_rows, in_sequence
from ppt.embed.cholesky import factor, substitute
from ppt.embed.dissection import Dissection
from ppt.embed.fill import Pattern, plan_elimination
from ppt.embed.triples import NEXT, Triples

RAIL = 1e4  # How much stiffer a hull vertex is across the circle than along it.
ENTRIES = 7  # Of each corner of a triple: three in its own block, and four in that of its side.


class NewtonSystem:
    """A matrix of 2 × 2 blocks, one for each two vertices that share a triple.

    It is the sum, over the triples, of `stiffness` times the outer square of `slopes`, and of a
    spring along each side.
    """

    def __init__(self, dissection: Dissection, triples: Triples) -> None:
        corners, self._rows = triples.corners.astype(INDEX), triples.rows
        sides = np.array((corners.ravel(), corners.take(NEXT, axis=0).ravel())).T
        self._turn, self._pattern, squares = plan_elimination(triples.n, sides)
        self._hull, self._slots = dissection.hull, np.empty(ENTRIES * corners.size, np.int64)
        in_sequence(_find_slots, 3 * corners.size, self._pattern, self._turn[corners], self._slots)
        self._entries = np.empty((len(self._rows), 3, ENTRIES))
        self._work = 3 * len(self._pattern.later) + squares / 3

    def solve(
        self, points: Points, gradient: Points, slopes: Points, stiffness: Floats, springs: Floats
    ) -> Points:
        """The step along which the hull stays on its circle."""
        return self._solve(self._assemble(slopes, stiffness, springs), gradient, self._hull, points)

    def solve_free(
        self, gradient: Points, slopes: Points, stiffness: Floats, springs: Floats, mass: Floats
    ) -> Points:
        """The step with a free hull, where each vertex adds its `mass` to the diagonal."""
        blocks = self._assemble(slopes, stiffness, springs)
        blocks[self._pattern.start[self._turn], ::3] += mass[:, None]
        return self._solve(blocks, gradient, self._hull[:0], gradient)

    def _assemble(self, slopes: Points, stiffness: Floats, springs: Floats) -> Floats:
        entries = self._entries
        parts = as_positions(slopes), stiffness, springs, entries
        by_rows(_find_entries, len(stiffness) / 3, self._rows, *parts)
        sums = np.bincount(self._slots, entries.ravel(), 4 * len(self._pattern.later))
        return sums.reshape(-1, 4)  # type: ignore[return-value]

    def _solve(self, blocks: Floats, gradient: Points, hull: Indices, points: Points) -> Points:
        n = len(gradient)
        step = np.empty((n, 2))
        as_points(step)[self._turn] = gradient
        known = self._pattern, self._turn, hull, as_positions(points)
        in_sequence(_solve, self._work, *known, blocks, step, np.zeros(4 * n), np.empty(n, INDEX))
        return as_points(step).take(self._turn)


@kernel
def _find_slots(pattern: Pattern, corners: Indices, slots: Integers) -> None:
    """Where each entry of each triple goes in the blocks."""
    start, later, _, _ = pattern
    for t in range(corners.shape[1]):
        for k in range(3):
            v, w = corners[k, t], corners[(k + 1) % 3, t]
            low, high = start[min(v, w)], start[min(v, w) + 1]
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if later[middle] <= max(v, w) else (low, middle)
            at, own, turned = ENTRIES * (3 * t + k), 4 * start[v], int(v < w)
            slots[at], slots[at + 1], slots[at + 2] = own, own + 2, own + 3
            slots[at + 3], slots[at + 4] = 4 * low, 4 * low + 1 + turned
            slots[at + 5], slots[at + 6] = 4 * low + 2 - turned, 4 * low + 3


@kernel
def _find_entries(
    rows: Rows, slopes: Floats, stiffness: Floats, springs: Floats, entries: Floats
) -> None:
    for t in rows:
        for k in range(3):
            x, y = slopes[k, t, 0], slopes[k, t, 1]
            next_x, next_y = slopes[(k + 1) % 3, t, 0], slopes[(k + 1) % 3, t, 1]
            p, q = stiffness[t] * x, stiffness[t] * y
            spring, both = springs[k, t], springs[k, t] + springs[(k + 2) % 3, t]
            entries[t, k, 0], entries[t, k, 1], entries[t, k, 2] = p * x + both, q * x, q * y + both
            entries[t, k, 3], entries[t, k, 4] = p * next_x - spring, p * next_y
            entries[t, k, 5], entries[t, k, 6] = q * next_x, q * next_y - spring


@kernel
def _solve(
    pattern: Pattern,
    turn: Indices,
    hull: Indices,
    points: Floats,
    blocks: Floats,
    forces: Floats,
    row: Floats,
    end: Indices,
) -> None:
    """Turn the forces into the step. The circle takes up the hull's pressure against it."""
    for v in hull:
        x, y, own = points[v, 0], points[v, 1], pattern.start[turn[v]]
        pressure = forces[turn[v], 0] * x + forces[turn[v], 1] * y
        forces[turn[v], 0] -= pressure * x
        forces[turn[v], 1] -= pressure * y
        across = RAIL * (blocks[own, 0] + blocks[own, 3])
        along = pressure if pressure > 1e-6 / len(turn) else 1e-6 / len(turn)
        blocks[own, 0] += across * x * x + along
        blocks[own, 2] += across * x * y
        blocks[own, 3] += across * y * y + along
    factor(pattern, blocks, row, end)
    substitute(pattern, blocks, forces)
