"""The order in which to eliminate the joints, so that a sparse matrix stays sparse."""

import math
from collections import defaultdict

import numpy as np

from ppt.core.adjacency import adjacency
from ppt.core.arrays import INDEX, Indices
from ppt.core.jit import run


def elimination_order(n: int, edges: Indices) -> Indices:
    """The place of each vertex: first those that peel off, and then by minimum degree."""
    peeled = _peel(n, edges)
    rest = minimum_degree(n, edges[(peeled[edges] == n).all(axis=1)])
    return np.argsort(np.lexsort((rest, peeled))).astype(INDEX)


def _peel(n: int, edges: Indices) -> Indices:
    """When each vertex goes, if any of degree 2 or less may; n for those that stay.

    Its two columns use up its rows, so eliminating it changes no other row.
    """
    start, neighbours = (part.tolist() for part in run(adjacency, 2 * len(edges))(n, edges))
    degree = np.diff(start).tolist()
    order = [v for v in range(n) if degree[v] <= 2]
    for v in order:
        for w in neighbours[start[v] : start[v + 1]]:
            degree[w] -= 1
            if degree[w] == 2:
                order.append(w)
    turn = np.full(n, n, INDEX)
    turn[order] = np.arange(len(order))
    return turn


def minimum_degree(n: int, edges: Indices) -> Indices:
    """The place of each vertex in a minimum-degree order.

    scipy offers that order only as a by-product of factoring, so this factors a matrix with the
    graph's pattern and drops all the fill. Hubs would make it quadratic; they go last anyway.
    """
    from scipy.sparse import coo_array, eye_array
    from scipy.sparse.linalg import spilu

    hub = np.bincount(edges.ravel(), minlength=n) > 16 + math.sqrt(n)
    u, v = edges[~hub[edges].any(axis=1)].T
    links = coo_array((np.full(len(u), 1 / (n**2 + len(u))), (u, v)), shape=(n, n))
    pattern = (links + links.T + eye_array(n)).tocsc()
    factors = spilu(
        pattern,
        drop_tol=1,
        fill_factor=1,
        permc_spec="MMD_AT_PLUS_A",
        options={"SymmetricMode": True},
    )
    return np.argsort(np.lexsort((factors.perm_c, hub))).astype(INDEX)


def is_affordable(n: int, edges: Indices, budget: float) -> bool:
    """Whether factoring takes no more than about `budget` operations.

    A front is a joint and the later joints that share a row with it when its turn comes. Fronts
    are small in a graph with small separators, as a planar one is.
    """
    fronts: defaultdict[int, set[int]] = defaultdict(set)
    for u, v in np.sort(minimum_degree(n, edges)[edges], axis=1).tolist():
        fronts[u].add(v)
    bars = {joint: len(front) for joint, front in fronts.items()}
    for joint in range(n):
        if front := fronts.pop(joint, None):
            budget -= (1 + bars.get(joint, 0)) * len(front) ** 2
            if budget < 0:
                return False
            front.remove(heir := min(front))
            fronts[heir] |= front
    return True
