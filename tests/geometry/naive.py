"""Geometry by the definitions, in fractions, with every pair tested. Slow, and plainly right."""

from fractions import Fraction
from itertools import combinations

import numpy as np

from ppt.core.graph import Graph


def placed(edges, positions, dtype=float, **more):
    edges = np.array(edges, np.int32).reshape(-1, 2)
    return Graph(range(len(positions)), edges, np.array(positions, dtype).reshape(-1, 2), **more)


def exact(positions):
    return [(Fraction(x), Fraction(y)) for x, y in np.asarray(positions).tolist()]


def side(a, b, c):
    cross = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    return (cross > 0) - (cross < 0)


def lies_on(p, a, b):
    return side(a, b, p) == 0 and min(a, b) <= p <= max(a, b)


def cross(a, b, c, d):
    return side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0


def is_pointed(v, edges, at):
    """Some edge has all the others strictly on its left."""
    near = [at[a + b - v] for a, b in edges if v in (a, b)]
    return not near or any(sum(side(at[v], p, q) > 0 for q in near) == len(near) - 1 for p in near)


def is_pointed_and_plane(edges, at):
    return (
        all(is_pointed(v, edges, at) for v in range(len(at)))
        and not any(cross(*(at[v] for v in (*e, *f))) for e, f in combinations(edges, 2))
        and not any(
            lies_on(at[v], at[a], at[b]) for a, b in edges for v in set(range(len(at))) - {a, b}
        )
    )


def is_pseudo_triangulation(graph):
    """Streinu: a pointed plane graph is a pseudo-triangulation when it has 2n − 3 edges."""
    at, edges = exact(graph.positions), graph.edges.tolist()
    return (
        len(set(at)) == graph.n and graph.m == 2 * graph.n - 3 and is_pointed_and_plane(edges, at)
    )


def greedy(positions, rng):
    """A maximal pointed plane graph, from the pairs in random order."""
    at, edges = exact(positions), []
    for a, b in rng.permutation(list(combinations(range(len(at)), 2))).tolist():
        trial = [*edges, (a, b)]
        if (
            is_pointed(a, trial, at)
            and is_pointed(b, trial, at)
            and not any(cross(at[a], at[b], at[c], at[d]) for c, d in edges)
        ):
            edges = trial
    return edges


def random_drawing(n, rng):
    positions = rng.integers(-(2**20), 2**20, (n, 2))
    return placed(greedy(positions, rng), positions)


def edge_set(edges):
    return frozenset(map(frozenset, np.asarray(edges).tolist()))
