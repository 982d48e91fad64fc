"""Frameworks whose rank is known, and a rank that is too plain to be wrong."""

from fractions import Fraction
from itertools import combinations

import numpy as np

from ppt.core.graph import Graph

PRISM = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5), (0, 3), (1, 4), (2, 5)]
SKEW = [(0, 0), (8, 1), (3, 3), (1, 9), (7, 11), (4, 6)]
PARALLEL = [(0, 0), (8, 1), (3, 3), (0, 9), (8, 11), (3, 6)]
CONCURRENT = [(4, 0), (-2, 4), (-2, -4), (2, 0), (-1, 2), (-1, -2)]
K33 = [(u, v) for u in (0, 1, 2) for v in (3, 4, 5)]
ON_A_CIRCLE = [(5, 0), (3, 4), (-4, 3), (0, 5), (-3, -4), (4, -3)]


def framework(edges, points, dtype=object):
    edges = np.array(edges, np.int32).reshape(-1, 2)
    return Graph(range(len(points)), edges, np.array(points, dtype))


def truss(n):
    edges = [(0, 1)] + [(v - back, v) for v in range(2, n) for back in (1, 2)]
    return edges, [(v, v % 2) for v in range(n)]


def on_a_small_grid(rng, n, m):
    """So few places that points fall together and in line."""
    pairs = np.array(list(combinations(range(n), 2))).reshape(-1, 2)
    return framework(rng.permutation(pairs)[:m], rng.integers(0, 4, (n, 2)).tolist())


def naive_matrix(graph):
    rows = np.full((graph.m, graph.n, 2), Fraction(0))
    for row, (u, v) in zip(rows, graph.edges, strict=True):
        for axis in (0, 1):
            row[u, axis] = Fraction(graph.positions[u, axis]) - Fraction(graph.positions[v, axis])
            row[v, axis] = -row[u, axis]
    return rows.reshape(graph.m, 2 * graph.n)


def naive_rank(graph, pins=()):
    held = [2 * v + axis for v in pins for axis in (0, 1)]
    rows, rank = list(np.delete(naive_matrix(graph), held, axis=1)), 0
    while rows:
        pivot = rows.pop()
        for column in np.flatnonzero(pivot)[:1]:
            rows = [
                row - row[column] / pivot[column] * pivot if row[column] else row for row in rows
            ]
            rank += 1
    return rank


def braced_grid(columns, rows, diagonals, dtype=object, turn=0.0):
    """Cells of 4 by 3. A diagonal is (column, row, whether it rises). One row is a truss."""
    at = np.arange((columns + 1) * (rows + 1)).reshape(columns + 1, rows + 1)
    edges = [*zip(at[:-1].flat, at[1:].flat, strict=True)]
    edges += zip(at[:, :-1].flat, at[:, 1:].flat, strict=True)
    edges += [(at[i, j + 1 - up], at[i + 1, j + up]) for i, j, up in diagonals]
    points = [(4 * i, 3 * j) for i in range(columns + 1) for j in range(rows + 1)]
    if turn:
        points = points @ np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
    return framework(edges, points, dtype)


def degenerate(rng, most=7):
    """A small multigraph on very few places, and its pins."""
    n = int(rng.integers(1, most + 1))
    edges = [rng.choice(n, 2, replace=False) for _ in range(rng.integers(3 * n) * (n > 1))]
    points = rng.integers(0, rng.choice([1, 2, 3, 4]), (n, 2)).tolist()
    return framework(edges, points), rng.permutation(n)[: rng.choice([0, 0, 1, 2, 3])].tolist()
