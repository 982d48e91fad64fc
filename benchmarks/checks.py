"""The checks of a drawing, on those that would make a careless check quadratic.

python -m benchmarks.checks
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

import numpy as np

import ppt
from benchmarks.families import make
from benchmarks.timing import best, table
from ppt.geometry.faults import plane_fault
from ppt.geometry.rotation import rotation_system


def fan(spokes: int) -> float:
    """The sort around a hub whose spokes are listed alternately from its two halves."""
    turn = np.arange(spokes)
    order = turn // 2 + turn % 2 * (spokes + 1) // 2
    positions = np.vstack(([0.0, 0.0], np.column_stack((order, np.ones(spokes)))))
    edges = np.column_stack((0 * turn, turn + 1)).astype(np.int32)
    return best(partial(rotation_system, spokes + 1, edges, positions))


def sweep(n: int) -> float:
    """The search for a crossing among level bars, each of which starts below all before it."""
    k = np.arange(n // 2, dtype=float)
    positions = np.column_stack((k, -k, k + n, -k)).reshape(-1, 2)
    return best(partial(plane_fault, np.arange(n, dtype=np.int32).reshape(-1, 2), positions))


def failure(n: int) -> float:
    """The whole check of `general` at random positions, which fails."""
    graph = ppt.Graph(range(n), make("general", n), np.random.default_rng(0).random((n, 2)))

    def check() -> None:
        with suppress(ppt.CheckError):
            ppt.check(graph)

    return best(check)


def rows() -> Iterator[tuple[str, ...]]:
    for name, measure, n in (
        ("the sort around a hub, with spokes from its halves in turn", fan, 100_441),
        ("the crossing sweep, with every bar on the sweep line", sweep, 50_000),
        ("`check` of `general` at random positions", failure, 16_000),
    ):
        measure(8 * n)
        yield name, f"{n:,}", *(f"{measure(size):.2g} s" for size in (n, 8 * n))


if __name__ == "__main__":
    table(("Work", "Vertices", "Time", "At eight times the size"), rows())
