"""The neighbours of each vertex, as two flat arrays."""

import numpy as np

from ppt.core.arrays import INDEX, Indices
from ppt.core.jit import kernel


@kernel
def adjacency(n: int, edges: Indices) -> tuple[Indices, Indices]:
    """`start` and `neighbours`, where v is joined to `neighbours[start[v]:start[v + 1]]`."""
    start = np.zeros(n + 1, INDEX)
    for e in range(len(edges)):
        start[edges[e, 0]] += 1
        start[edges[e, 1]] += 1
    for v in range(n):
        start[v + 1] += start[v]
    neighbours = np.empty(2 * len(edges), INDEX)
    for e in range(len(edges)):
        u, v = edges[e, 0], edges[e, 1]
        start[u] -= 1
        neighbours[start[u]] = v
        start[v] -= 1
        neighbours[start[v]] = u
    return start, neighbours
