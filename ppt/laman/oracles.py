"""Two ways to tell which edge keeps a graph Laman once a vertex of degree 3 is gone."""

import math
from typing import ClassVar, Protocol

import numpy as np

from ppt.core.arrays import INDEX, Indices
from ppt.core.jit import expect, run
from ppt.laman import decomposition, pursuit
from ppt.laman.remainder import Remainder, compact
from ppt.laman.trees import Trees, find_trees, two_trees

RELEASE_WORK, ACCEPT_WORK = 2, 20  # Microseconds of plain Python for each vertex.


class Oracle(Protocol):
    """Follows a Laman graph as it shrinks, from what is now the `rest`.

    Attributes:
        patience: after so many first pairs in a row were right, the next ones may be guessed.
    """

    patience: ClassVar[float]

    def __init__(self, rest: Remainder) -> None: ...

    def remove(self, steps: Indices) -> None:
        """Remove the vertices of these steps. The first has degree 3, and the others 2."""

    def join(self, a: int, b: int, sure: bool) -> bool:
        """Add the edge (a, b) if that makes the graph Laman again, as it does if `sure`."""


class Recomputing:
    """The paper's route: two new spanning trees and their decomposition for each question."""

    patience: ClassVar[float] = math.inf

    def __init__(self, rest: Remainder) -> None:
        vertices, edges = compact(rest)
        self._edges, self._present = vertices.take(edges), rest.degree > 0
        # About one step in three asks, when on average half of these vertices are left.
        expect(decomposition.WORK * len(vertices) ** 2 / 6, two_trees, decomposition.decompose)

    def remove(self, steps: Indices) -> None:
        self._present[steps[:, 0]] = False

    def join(self, a: int, b: int, sure: bool) -> bool:
        kept = self._present.take(self._edges)
        rest = self._edges.compress(kept[:, 0] & kept[:, 1], axis=0)
        edges = np.concatenate((rest, [(a, b)]), dtype=INDEX)
        if not sure:
            number = self._present.cumsum(dtype=INDEX)
            if not decomposition.decomposes(int(number[-1]), (number - 1).take(edges)):
                return False
        self._edges = edges
        return True


class Pebbling:
    """One pebble game, kept from step to step. Its free pebbles stay where the last step was."""

    patience: ClassVar[float] = 200

    def __init__(self, rest: Remainder) -> None:
        vertices, edges = compact(rest)
        n = len(vertices)
        vertex, parent = find_trees(n, edges)[0]
        self._game = pursuit.from_trees(len(rest.degree), Trees(vertices[vertex], parent))
        self._rest = rest
        self._release = run(pursuit.release, RELEASE_WORK * n)
        self._accept = run(pursuit.accept, ACCEPT_WORK * n)

    def remove(self, steps: Indices) -> None:
        self._release(self._game.record, self._game.free, steps)

    def join(self, a: int, b: int, sure: bool) -> bool:
        return self._accept(self._game, self._rest, a, b, 1 if sure else 4)
