import random

import networkx as nx
import numpy as np
import pytest

from ppt.laman.connectivity import separator


def assert_least_separator(graph, rng):
    """The order of the vertices and edges decides the search tree, so both are shuffled."""
    n = len(graph)
    names = dict(zip(graph, rng.sample(range(n), n), strict=True))
    edges = [(names[u], names[v]) for u, v in rng.sample(list(graph.edges()), graph.size())]
    found = separator(n, np.array(edges, np.int32).reshape(-1, 2))
    graph = nx.relabel_nodes(nx.Graph(graph), names)
    complete = graph.size() == n * (n - 1) // 2
    least = 3 if complete else min(nx.node_connectivity(graph), 3)
    assert (3 if found is None else len(found)) == least, edges
    if found is not None:
        assert not nx.is_connected(graph.subgraph(set(graph) - set(found.tolist()))), edges


def glued(rng):
    """Two cubic graphs that share two vertices, and at times an edge that mends the pair."""
    first, second = (nx.random_regular_graph(3, rng.choice([4, 6, 10]), rng) for _ in range(2))
    graph = nx.compose(first, nx.relabel_nodes(second, lambda v: v if v < 2 else -v))
    if rng.random() < 0.5:
        graph.add_edge(rng.randrange(2, 4), -rng.randrange(2, 4))
    return graph


def test_the_atlas():
    rng = random.Random(0)
    for graph in nx.graph_atlas_g()[1:]:
        assert_least_separator(graph, rng)


def test_pairs_that_no_degree_gives_away(both_modes):
    rng = random.Random(1)
    for _ in range(150):
        assert_least_separator(glued(rng), rng)
        assert_least_separator(nx.random_regular_graph(3, 12, rng), rng)


def test_repeated_edges_join_nothing_more():
    rng = random.Random(2)
    for _ in range(50):
        graph = nx.MultiGraph(glued(rng))
        graph.add_edges_from(list(graph.edges())[::2])
        assert_least_separator(graph, rng)


@pytest.mark.parametrize("make", [nx.wheel_graph, nx.circular_ladder_graph])
def test_deep_trees(make, monkeypatch):
    monkeypatch.setenv("PPT_JIT", "always")
    graph = make(20_000)
    edges = np.array(graph.edges, np.int32)
    assert separator(len(graph), edges) is None
    assert len(separator(len(graph), edges[:-1])) == 2
