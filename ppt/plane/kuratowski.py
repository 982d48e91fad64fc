"""The reason that a graph is not planar: a subdivision of K5 or of K3,3."""

import numpy as np

from ppt.core.arrays import Flags, Indices
from ppt.core.jit import run
from ppt.plane.planarity import WORK_PER_EDGE, is_planar

BUDGET = 20_000_000  # Edges, over all the planarity tests of one search.


def kuratowski_subgraph(n: int, edges: Indices) -> Indices | None:
    """A minimal set of edges that is not planar, or None if the budget runs out.

    Blocks of edges are dropped while the rest stays non-planar, in ever smaller blocks.
    """
    edges = edges[: 3 * n - 5]  # No planar graph has so many.
    block, budget = len(edges), BUDGET
    while block > 1:
        block, at = (block + 1) // 2, 0
        while at < len(edges):
            keep: Flags = np.ones(len(edges), bool)
            keep[at : at + block] = False
            budget -= len(edges) + n // 4
            if budget < 0:
                return None
            if run(is_planar, WORK_PER_EDGE * len(edges))(n, edges[keep]):
                at += block
            else:
                edges = edges[keep]
    return edges
