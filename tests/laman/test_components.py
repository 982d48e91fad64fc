import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import ppt
from benchmarks.families import FAMILIES, make
from ppt.api.verification import is_laman
from ppt.laman.components import generic_rigidity
from tests.laman import naive


def analysed(n, edges):
    return generic_rigidity(n, naive.graph_of(n, edges).edges)


def as_lists(rings):
    return [rings.ring(k).tolist() for k in range(rings.size)]


def repaired(n, edges, found):
    return naive.graph_of(n, np.concatenate((np.delete(edges, found.remove, 0), found.add)))


def test_agrees_with_the_rank_of_the_rigidity_matrix(both_modes):
    rng = random.Random(0)
    for _ in range(120):
        n = rng.randrange(2, 11)
        edges = [tuple(rng.sample(range(n), 2)) for _ in range(rng.randrange(1, 3 * n))]
        found, rank = analysed(n, edges), naive.rank(n, edges)
        closure = nx.empty_graph(n)
        closure.add_edges_from(
            pair for pair in combinations(range(n), 2) if naive.rank(n, [*edges, pair]) == rank
        )
        cliques = sorted(map(sorted, nx.find_cliques(closure)), key=lambda c: (-len(c), c))
        without = [naive.rank(n, edges[:e] + edges[e + 1 :]) for e in range(len(edges))]
        assert found.rank == rank
        assert as_lists(found.components) == cliques
        assert found.redundant.tolist() == [r == rank for r in without]
        assert len(found.remove) == len(edges) - rank
        assert naive.is_laman(n, repaired(n, edges, found).edges.tolist())


@pytest.mark.parametrize(
    ("n", "components", "add"),
    [(0, [], 0), (1, [[0]], 0), (2, [[0], [1]], 1), (3, [[0], [1], [2]], 3)],
)
def test_no_edges(n, components, add):
    found = analysed(n, [])
    assert (found.rank, as_lists(found.components), len(found.add)) == (0, components, add)


def test_braces_close_triangles():
    cycle = [(v, (v + 1) % 12) for v in range(12)]
    gaps = np.diff(analysed(12, cycle).add).ravel().tolist()
    assert len(gaps) == 9
    assert set(gaps) <= {2, 10}


@pytest.mark.parametrize("family", FAMILIES)
def test_large_graphs_are_repaired(family, monkeypatch):
    monkeypatch.setenv("PPT_JIT", "always")
    edges = make(family, 3000)
    n = int(edges.max()) + 1
    extra = np.random.default_rng(0).choice(n, (10, 2), replace=False)
    edges = naive.graph_of(n, np.concatenate((edges[40:], extra))).edges
    found = generic_rigidity(n, edges)
    assert is_laman(repaired(n, edges, found))
    assert found.redundant[found.remove].all()
    sizes = np.diff(found.components.start)
    assert np.maximum(2 * sizes - 3, 0).sum() == found.rank


def test_the_components_are_those_of_pyrigi():
    pyrigi = pytest.importorskip("pyrigi")
    for seed in range(40):
        graph = nx.gnm_random_graph(4 + seed % 10, 2 + seed // 2, seed)
        theirs = pyrigi.Graph(graph).rigid_components(dim=2)
        assert sorted(map(sorted, theirs)) == sorted(ppt.analyze(graph).rigid_components)
