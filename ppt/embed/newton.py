"""The sparse linear system of one Newton step in the positions."""

from functools import cache
from typing import Any

import numpy as np

from ppt.core.arrays import INDEX, Floats
from ppt.core.ordering import minimum_degree
from ppt.embed.dissection import Dissection
from ppt.embed.triples import NEXT, Points, Triples

RAIL = 1e4  # How much stiffer a hull vertex is across the circle than along it.


class NewtonSystem:
    """A matrix of 2 × 2 blocks, one for each two vertices that share a triple."""

    def __init__(self, dissection: Dissection, triples: Triples) -> None:
        from scipy.sparse import bsr_array

        n, corners = triples.n, triples.corners
        sides = np.column_stack((corners.ravel(), corners[NEXT].ravel())).astype(INDEX)
        place = minimum_degree(n, sides) if n > 16 else np.arange(n)
        self._place, self._hull = place.astype(np.int64), dissection.hull
        at = self._place[corners]
        blocks, block = np.unique(at[:, None] * n + at, return_inverse=True)
        # scipy lays the entries out by columns, and `slots` is where each one went.
        numbers = np.arange(4 * len(blocks)).reshape(-1, 2, 2)
        rows = np.searchsorted(blocks, np.arange(n + 1) * n)
        self._matrix = bsr_array((numbers + 1.0, blocks % n, rows), shape=(2 * n, 2 * n)).tocsc()
        slots = np.empty_like(numbers)
        slots.flat[self._matrix.data.astype(np.intp) - 1] = numbers.ravel()
        self._of_triples = slots[block.reshape(3, 3, -1)].transpose(3, 0, 4, 1, 2).ravel()
        self._of_vertices = slots[np.searchsorted(blocks, self._place * (n + 1))]

    def solve(
        self, points: Points, gradient: Points, slopes: Points, stiffness: Floats, springs: Floats
    ) -> Points:
        """The step along which the hull stays on its circle.

        The matrix is the sum, over the triples, of `stiffness` times the outer square of `slopes`,
        and of a spring along each side.
        """
        data = self._assemble(slopes, stiffness, springs)
        hull, own = self._hull, self._of_vertices[self._hull]
        normals = np.column_stack((points[hull].real, points[hull].imag))
        pressure = (gradient[hull] / points[hull]).real
        across = RAIL * (data[own[:, 0, 0]] + data[own[:, 1, 1]])
        data[own] += across[:, None, None] * normals[:, :, None] * normals[:, None]
        data[own[:, (0, 1), (0, 1)]] += np.maximum(pressure, 1e-6 / len(points))[:, None]
        forces = gradient.copy()
        forces[hull] -= pressure * points[hull]
        return self._solve(data, forces)

    def solve_free(
        self, gradient: Points, slopes: Points, stiffness: Floats, springs: Floats, mass: Floats
    ) -> Points:
        """The step with a free hull, where each vertex adds its `mass` to the diagonal."""
        data = self._assemble(slopes, stiffness, springs)
        data[self._of_vertices[:, (0, 1), (0, 1)]] += mass[:, None]
        return self._solve(data, gradient)

    def _assemble(self, slopes: Points, stiffness: Floats, springs: Floats) -> Floats:
        rows = np.concatenate((slopes.real, slopes.imag))
        entries = (rows * stiffness)[:, None] * rows
        laplacians = np.einsum("sij,st->ijt", _SPRING, springs)
        entries[:3, :3] += laplacians
        entries[3:, 3:] += laplacians
        return np.asarray(np.bincount(self._of_triples, entries.ravel(), self._matrix.nnz), float)

    def _solve(self, data: Floats, gradient: Points) -> Points:
        from scipy.sparse.linalg import splu

        data[self._of_vertices[:, (0, 1), (0, 1)]] *= 1 + 1e-14
        forces = np.empty_like(gradient)
        forces[self._place] = gradient
        self._matrix.data = data
        with _thread_pools().limit(limits=1):  # The last bits would depend on the thread count.
            options = {"SymmetricMode": True}
            factors = splu(self._matrix, "NATURAL", 0, relax=1, panel_size=4, options=options)
            step: Points = factors.solve(forces.view(np.float64)).view(np.complex128)
        return step[self._place]


_SIDES = np.eye(3) - np.eye(3)[NEXT]
_SPRING = _SIDES[:, :, None] * _SIDES[:, None]  # The Laplacian of each side of a triple.


@cache
def _thread_pools() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
