"""What follows at once from a list of edges: neighbours, connected pieces, a key for each."""

import numpy as np

from ppt.core.arrays import INDEX, Indices, Integers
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


def pieces(n: int, edges: Indices) -> Indices:
    """The number of each vertex's connected component."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(len(edges)), tuple(edges.T)), shape=(n, n))
    return np.asarray(connected_components(links, directed=False)[1], INDEX)


def edge_keys(edges: Indices) -> Integers:
    """One integer for each edge, whichever way round it is listed."""
    keys = np.minimum(edges[:, 0], edges[:, 1]).astype(np.int64)
    keys <<= 32
    keys |= np.maximum(edges[:, 0], edges[:, 1])
    return keys
