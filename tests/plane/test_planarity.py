import networkx as nx
import numpy as np
import pytest

from ppt.core.jit import run
from ppt.plane.planarity import is_planar, planar_rotation
from ppt.plane.random_graph import random_planar_laman


def as_embedding(edges, after):
    tail, rings = edges.ravel(), {}
    for start in range(len(tail)):
        if tail[start] not in rings:
            ring = [start]
            while after[ring[-1]] != start:
                ring.append(after[ring[-1]])
            rings[tail[start]] = [tail[dart ^ 1] for dart in ring]
    embedding = nx.PlanarEmbedding()
    embedding.set_data(rings)
    return embedding


def near_planar_graphs(count):
    rng = np.random.default_rng(1)
    for _ in range(count):
        n = int(rng.integers(4, 40))
        graph = nx.Graph(random_planar_laman(n, rng).tolist())
        graph.remove_edges_from([edge for edge in graph.edges if rng.random() < 0.2])
        graph.add_edges_from(rng.choice(n, 2, replace=False) for _ in range(rng.integers(5)))
        yield n, rng.permutation(n).astype(np.int32)[rng.permutation(list(graph.edges))]


def test_agrees_with_networkx_and_embeds(both_modes):
    answers = set()
    for n, edges in near_planar_graphs(400):
        expected = nx.is_planar(nx.Graph(edges.tolist()))
        after = run(planar_rotation, 0)(n, edges)
        assert run(is_planar, 0)(n, edges) == expected == (len(after) > 0)
        if expected:
            embedding = as_embedding(edges, after)
            embedding.check_structure()
            assert embedding.number_of_edges() == 2 * len(edges)
        answers.add(expected)
    assert answers == {True, False}


def test_counts_the_planar_graphs_on_seven_vertices():
    graphs = [graph for graph in nx.graph_atlas_g() if len(graph) == 7]
    arrays = [np.array(graph.edges, np.int32).reshape(-1, 2) for graph in graphs]
    assert sum(is_planar(7, edges) for edges in arrays) == 822  # OEIS A005470


@pytest.mark.parametrize("type_two", [0, 0.5, 1])
@pytest.mark.parametrize("n", [1, 2, 3, 4, 9, 60])
def test_random_graphs_are_simple_and_planar(n, type_two):
    edges = random_planar_laman(n, np.random.default_rng(n), type_two)
    graph = nx.Graph(edges.tolist())
    assert graph.number_of_edges() == len(edges) == max(0, 2 * n - 3)
    assert nx.is_planar(graph)
