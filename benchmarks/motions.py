"""Unfolding polygons, and moving linkages: `python -m benchmarks.motions`."""

import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.points import scattered
from benchmarks.polygons import POLYGONS
from benchmarks.timing import best, table
from ppt import Graph, Motion, PptWarning, move, triangulate, unfold

TARGETS = {100: "5 s", 300: "60 s"}


def stretch(motion: Motion) -> str:
    """The most that a bar is off its length, as a share of it."""
    u, v = motion.graph.edges.T
    lengths = np.linalg.norm(motion.frames[:, u] - motion.frames[:, v], axis=2)
    return f"{np.abs(lengths / lengths[0] - 1).max():.0e}"


def tongs(crosses: int) -> Graph:
    """Lazy tongs. Each cross is two straight links, and all its rhombi fall flat at once."""
    ends = [(2 * k, side) for k in range(crosses + 1) for side in (-2, 2)]
    middles = [(2 * k + 1, 0) for k in range(crosses)]
    links = [(2 * k + j, len(ends) + k, 2 * k + 3 - j) for k in range(crosses) for j in (0, 1)]
    edges = [pair for a, b, c in links for pair in ((a, b), (b, c), (a, c))]
    return Graph(range(len(ends) + crosses), np.array(edges), np.array(ends + middles, float))


def measured(work: partial[Motion]) -> tuple[str, Motion]:
    found: list[Motion] = []
    return f"{best(lambda: found.append(work()), 1):.2f} s", found[0]


def polygon_rows() -> Iterator[list[object]]:
    unfold(POLYGONS["tour"](10, 0))  # The first call imports scipy.
    for n, target in TARGETS.items():
        for name, family in POLYGONS.items():
            seconds, motion = measured(partial(unfold, family(n, 0)))
            yield [name, motion.graph.n, len(motion.events), stretch(motion), seconds, target]


def linkage_rows() -> Iterator[list[object]]:
    for n in (100, 10_000):
        drawing = triangulate(scattered(n), flips=10 * n, checks="exact")
        seconds, motion = measured(partial(move, drawing, *drawing.hull[:2]))
        yield ["random points, without a hull edge", f"{n:,}", stretch(motion), seconds]
    for crosses in (3, 30, 300):
        seconds, motion = measured(partial(move, tongs(crosses)))
        yield ["lazy tongs, round their cycle", motion.graph.n, stretch(motion), seconds]


if __name__ == "__main__":
    with warnings.catch_warnings(action="ignore", category=PptWarning):
        table(["Polygon", "Vertices", "Events", "Stretch", "Unfolded", "Target"], polygon_rows())
        table(["Linkage", "Vertices", "Stretch", "60 frames"], linkage_rows())
