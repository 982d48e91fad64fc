"""Every pointed pseudo-triangulation of a point set, each once, in memory that does not grow.

Number the segments between the points by slope, and call a flip rising if it raises the number.
There is one pseudo-triangulation with no falling flip, and from it exactly one path of rising
flips to any other along which the edges flipped out rise too (Pilaud and Stump's EL-labelling of
subword complexes). These paths form a tree, which is searched depth-first by flipping in place.
Those that hold some given edges form a subword complex too, so the same search lists them.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, groupby
from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, NONE, Flags, Indices, Positions
from ppt.core.jit import kernel
from ppt.geometry.coordinates import as_integers
from ppt.geometry.flips import FLIP_WORK, find_diagonal, fixed_edges, move_edge
from ppt.geometry.predicates import run_on
from ppt.geometry.rotation import drawn_darts
from ppt.plane.darts import Darts

BATCH_EDGES = 1 << 18  # The most edges that are handed over at once.


class Slopes(NamedTuple):
    """`rank[u, v]` orders the segments by slope. `lines` are the sets of 3 or more in line."""

    rank: Indices
    lines: list[list[int]]


def sort_slopes(xy: Positions) -> Slopes:
    """Of distinct points. Vertical segments come last, as they do in a sweep sheared a little."""
    at = as_integers(xy).tolist()

    def line_of(pair: tuple[int, int]) -> tuple[bool, Fraction, Fraction]:
        (x, y), (far_x, far_y) = at[pair[0]], at[pair[1]]
        if x == far_x:
            return True, Fraction(0), x
        slope = Fraction(far_y - y, far_x - x)
        return False, slope, y - slope * x

    segments = sorted((line_of(pair), pair) for pair in combinations(range(len(xy)), 2))
    rank = np.zeros((len(xy), len(xy)), INDEX)
    for k, (_, (u, v)) in enumerate(segments):
        rank[u, v] = rank[v, u] = k
    lines = (
        sorted({v for _, pair in group for v in pair})
        for _, group in groupby(segments, key=lambda segment: segment[0])
    )
    return Slopes(rank, [line for line in lines if len(line) > 2])


def every_triangulation(
    xy: Positions, rank: Indices, edges: Indices, kept: int = 0
) -> Iterator[Indices]:
    """Batches of edge arrays, for points with no three in line.

    `edges` is any one of them. Each holds the first `kept` of those, in their places.
    """
    darts = drawn_darts(xy, edges)
    fixed = fixed_edges(xy, darts, kept)
    run_on(xy, _descend, FLIP_WORK * len(xy) ** 2)(xy, darts, fixed, rank)
    yield darts.edges[np.newaxis]
    # Row d is the next edge to try at depth d, and the rank that an edge there must exceed.
    path = np.full((rank.max() + 2, 2), (0, NONE), INDEX)
    depth, size = 0, 16
    while depth != NONE:
        batch = np.empty((size, len(darts.tail)), INDEX)
        depth, found = run_on(xy, _search, 4 * FLIP_WORK * size)(
            xy, darts, fixed, rank, path, depth, batch
        )
        yield batch[:found].reshape(found, len(fixed), 2)
        size = min(2 * size, BATCH_EDGES // len(xy))


@kernel
def _descend(xy: Positions, darts: Darts, fixed: Flags, rank: Indices) -> None:
    """Make falling flips until none is left, which is at the root of the tree."""
    tail, _, before = darts
    edge, settled = 0, 0
    while settled < len(fixed):
        settled += 1
        if not fixed[edge]:
            one, other = find_diagonal(xy, tail, before, edge)
            if rank[tail[one], tail[other]] < rank[tail[2 * edge], tail[2 * edge + 1]]:
                move_edge(darts, edge, one, other)
                settled = 1
        edge = (edge + 1) % len(fixed)


@kernel
def _search(
    xy: Positions,
    darts: Darts,
    fixed: Flags,
    rank: Indices,
    path: Indices,
    depth: int,
    batch: Indices,
) -> tuple[int, int]:
    """Go on until the batch is full. The depth reached, NONE at the end, and the number found."""
    tail, _, before = darts
    found = 0
    while found < len(batch):
        edge = int(path[depth, 0])
        if edge == len(fixed):
            depth -= 1
            if depth == NONE:
                break
            edge = int(path[depth, 0]) - 1
            one, other = find_diagonal(xy, tail, before, edge)
            move_edge(darts, edge, one, other)
            continue
        path[depth, 0] += 1
        leaving = rank[tail[2 * edge], tail[2 * edge + 1]]
        if fixed[edge] or leaving <= path[depth, 1]:
            continue
        one, other = find_diagonal(xy, tail, before, edge)
        if rank[tail[one], tail[other]] > leaving:
            move_edge(darts, edge, one, other)
            depth += 1
            path[depth, 0], path[depth, 1] = 0, leaving
            for dart in range(len(tail)):
                batch[found, dart] = tail[dart]
            found += 1
    return depth, found
