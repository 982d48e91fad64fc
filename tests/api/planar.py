"""Planar graphs of every density, and a naive check of their drawings."""

from itertools import combinations

import networkx as nx
import numpy as np

import ppt
from benchmarks.any_planar import delaunay
from ppt.plane.random_graph import random_planar_rigid
from tests.geometry.naive import cross, edge_set, exact, is_pointed, lies_on
from tests.laman.naive import rank


def planar_graphs(count, most=14, seed=0):
    rng = np.random.default_rng(seed)
    for n in rng.integers(3, most + 1, count).tolist():
        edges = rng.permutation(n)[random_planar_rigid(n, int(rng.integers(n - 2)), rng)]
        yield ppt.Graph(range(n), edges[rng.random(len(edges)) < rng.uniform(0, 1.3)])


def plane_drawings(count, most=14, seed=0):
    rng = np.random.default_rng(seed)
    for n in rng.integers(4, most + 1, count).tolist():
        yield delaunay(n, rng, max(0, rng.uniform(-0.1, 0.8)))


def networkx_of(graph):
    theirs = nx.empty_graph(graph.n)
    theirs.add_edges_from(graph.edges.tolist())
    return theirs


def require_best_drawing(graph, drawing):
    """Plane, with a brace for each degree of freedom, and only m − rank vertices not pointed."""
    graph = ppt.as_graph(graph)
    at, own, edges = exact(drawing.positions), graph.edges.tolist(), drawing.braced.edges.tolist()
    independent = rank(graph.n, own) if own else 0
    assert edge_set(drawing.graph.edges) == edge_set(own) and len(set(at)) == graph.n
    assert len(edge_set(edges)) - graph.m == max(0, 2 * graph.n - 3) - independent
    assert not any(cross(*(at[v] for v in (*e, *f))) for e, f in combinations(edges, 2))
    assert not any(lies_on(p, at[a], at[b]) for a, b in edges for p in set(at) - {at[a], at[b]})
    for some in (own, edges):
        blunt = [v for v in range(graph.n) if not is_pointed(v, some, at)]
        assert graph.labels(blunt) == drawing.non_pointed and len(blunt) == graph.m - independent
