"""Slow answers that are plainly right, and the graphs to try the fast ones on."""

from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np

from ppt.core.graph import Graph

PRIME = 2**61 - 1


def graph_of(n, edges):
    return Graph(range(n), np.array(edges, np.int32).reshape(-1, 2))


def spanned(edges, vertices):
    vertices = set(vertices)
    return sum(u in vertices and v in vertices for u, v in edges)


def is_laman(n, edges):
    """The definition, subset by subset."""
    subsets = (subset for k in range(2, n) for subset in combinations(range(n), k))
    return len(edges) == 2 * n - 3 and all(spanned(edges, s) <= 2 * len(s) - 3 for s in subsets)


def groups(parent):
    """Bereg's top-down decomposition: the step at which each (colour, lower end) is deleted."""
    n = len(parent[0])
    found, step = {(1, 1): 2}, 2
    while True:
        cut = 1 - step % 2
        forest = nx.empty_graph(n)
        forest.add_edges_from((v, parent[cut][v]) for v in range(1, n) if (cut, v) not in found)
        tree = {v: k for k, part in enumerate(nx.connected_components(forest)) for v in part}
        remaining = (v for v in range(1, n) if (1 - cut, v) not in found)
        crossing = [(1 - cut, v) for v in remaining if tree[v] != tree[parent[1 - cut][v]]]
        if not crossing:
            return found
        step += 1
        found |= dict.fromkeys(crossing, step)


def hierarchy_nodes(parent):
    """Each node as (level, its vertices): the trees of each step, until a vertex's leaf."""
    n, deleted = len(parent[0]), groups(parent)
    alone = Counter()
    for level in range(1, max(deleted.values()) + 1):
        colour = 1 - level % 2
        forest = nx.empty_graph(n)
        forest.add_edges_from(
            (v, parent[colour][v]) for v in range(1, n) if deleted[colour, v] > level
        )
        for tree in map(sorted, nx.connected_components(forest)):
            alone[tree[0]] += len(tree) == 1
            if alone[tree[0]] <= 2:
                yield level, tree


def rank(n, edges):
    """The rank of the rigidity matrix at random points modulo a large prime."""
    at = np.random.default_rng(0).integers(PRIME, size=(n, 2)).tolist()
    pivots = {}
    for u, v in edges:
        row = [0] * (2 * n)
        for axis in range(2):
            row[2 * u + axis] = (at[u][axis] - at[v][axis]) % PRIME
            row[2 * v + axis] = (at[v][axis] - at[u][axis]) % PRIME
        for column, pivot in pivots.items():
            if factor := row[column]:
                row = [
                    (x * pivot[column] - factor * y) % PRIME
                    for x, y in zip(row, pivot, strict=True)
                ]
        if any(row):
            pivots[next(k for k, x in enumerate(row) if x)] = row
    return len(pivots)


def random_laman(n, rng, type_two=0.7):
    """Random Henneberg steps, with the vertices and edges shuffled."""
    edges = [(0, 1)]
    for v in range(2, n):
        if v > 2 and rng.random() < type_two:
            a, b = edges.pop(rng.randrange(len(edges)))
            c = next(c for c in rng.sample(range(v), 3) if c not in (a, b))
            edges += [(a, v), (b, v), (c, v)]
        else:
            edges += [(a, v) for a in rng.sample(range(v), 2)]
    name = rng.sample(range(n), n)
    return [(name[u], name[v]) for u, v in rng.sample(edges, len(edges))]


def near_boundary(n, rng):
    """A Laman graph with up to three edges moved, perhaps onto others."""
    edges = random_laman(n, rng, rng.choice([0.2, 0.7, 1]))
    for _ in range(rng.randrange(4)):
        edges[rng.randrange(len(edges))] = tuple(rng.sample(range(n), 2))
    return edges


def hubs(count):
    """Prisms that share one edge, which comes last. Each has a vertex on both of its ends."""
    edges = []
    for v in range(2, 2 + 4 * count, 4):
        a, b, c, d = range(v, v + 4)
        edges += [(a, 0), (a, 1), (a, b), (b, c), (c, d), (d, b), (c, 0), (d, 1)]
    return [*edges, (0, 1)]


def henneberg_steps(n, edges):
    """The steps of a small graph, by the rule in words, with the rank as the oracle."""
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges)
    touched, stack, steps = [], [0], []
    while stack:
        if (v := stack.pop()) not in touched:
            touched.append(v)
            stack += graph[v]
    while len(graph) > 2:
        v = min((v for v in reversed(touched) if v in graph), key=graph.degree)
        around = list(graph[v])
        touched += around
        graph.remove_node(v)
        if len(around) == 3:
            turns = (around[k:] + around[:k] for k in range(3))
            around = next(t for t in turns if rank(n, [*graph.edges, t[:2]]) == 2 * len(graph) - 3)
            graph.add_edge(*around[:2])
        steps.append([v, *around, -1][:4])
    return steps[::-1]
