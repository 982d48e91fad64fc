"""Two ways to tell which edge keeps a graph Laman once a vertex of degree 3 is gone."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.jit import expect, run
from ppt.laman import decomposition, pebble


class Oracle(Protocol):
    """Follows a Laman graph, given by its edges among the vertices below n, as it shrinks."""

    def __init__(self, n: int, edges: Indices) -> None: ...

    def remove(self, v: int, neighbours: Sequence[int]) -> None:
        """Remove a vertex with its edges."""

    def join(self, a: int, b: int, sure: bool) -> bool:
        """Add the edge (a, b) if that makes the graph Laman again, as it does if `sure`."""


class Recomputing:
    """The paper's route: two new spanning trees and their decomposition for each question."""

    def __init__(self, n: int, edges: Indices) -> None:
        self._edges = edges
        self._present = np.zeros(n, np.bool_)
        self._present[edges] = True
        # About one step in three asks, when on average half of these vertices are left.
        expect(decomposition.WORK * (len(edges) / 2) ** 2 / 6)

    def remove(self, v: int, neighbours: Sequence[int]) -> None:
        self._present[v] = False

    def join(self, a: int, b: int, sure: bool) -> bool:
        kept = self._present.take(self._edges)
        rest = self._edges.compress(kept[:, 0] & kept[:, 1], axis=0)
        edges = np.concatenate((rest, [(a, b)]), dtype=INDEX)
        if not sure:
            number = np.cumsum(self._present, dtype=INDEX)
            if not decomposition.decomposes(int(number[-1]), (number - 1).take(edges)):
                return False
        self._edges = edges
        return True


class Pebbling:
    """One pebble game, kept from step to step. Its free pebbles stay where the last step was."""

    def __init__(self, n: int, edges: Indices) -> None:
        expect(2 * pebble.WORK * len(edges))
        self._game = pebble.new_game(n)
        pebble.find_circuit(self._game, edges)
        self._insert, self._delete = run(pebble.insert, 0), run(pebble.delete, 0)

    def remove(self, v: int, neighbours: Sequence[int]) -> None:
        for w in neighbours:
            self._delete(self._game.cover, v, w)

    def join(self, a: int, b: int, sure: bool) -> bool:
        return self._insert(self._game, a, b, NONE) == 0
