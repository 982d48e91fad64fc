import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from benchmarks.families import FAMILIES, make
from ppt.api.verification import henneberg_sequence
from ppt.core.errors import InputError, NotLamanError
from ppt.results.checks.henneberg import check_henneberg
from tests.laman import naive


def assert_builds(sequence):
    check_henneberg(replace(sequence.graph, fields=sequence.to_document()))


def test_both_oracles_give_one_sequence_of_laman_graphs(both_modes):
    rng = random.Random(0)
    for n in [*range(2, 10)] * 8:
        graph = naive.graph_of(n, naive.random_laman(n, rng, 1))
        sequence = henneberg_sequence(graph, "rbh")
        assert np.array_equal(sequence.steps, henneberg_sequence(graph, "pebble").steps)
        built = nx.Graph([sequence.base.tolist()])
        for v, a, b, c in sequence.steps.tolist():
            if c != -1:
                built.remove_edge(a, b)
            built.add_edges_from((v, w) for w in (a, b, c) if w != -1)
            assert built.degree[v] == min(degree for _, degree in built.degree)
        assert nx.utils.edges_equal(built.edges, graph.edges.tolist())


@pytest.mark.parametrize("family", FAMILIES)
def test_the_oracles_agree_on_each_family(family, monkeypatch):
    monkeypatch.setenv("PPT_JIT", "always")
    by_trees, by_pebbles = (henneberg_sequence(make(family, 700), m) for m in ("rbh", "pebble"))
    assert np.array_equal(by_trees.steps, by_pebbles.steps)
    assert_builds(by_trees)


@pytest.mark.parametrize(("n", "method"), [(2000, "rbh"), (2001, "pebble")])
def test_auto_says_which_oracle_ran(n, method, monkeypatch):
    monkeypatch.setenv("PPT_JIT", "always")
    assert henneberg_sequence(make("planar", n)).to_field()["method"] == method


@pytest.mark.parametrize("method", ["rbh", "pebble"])
@pytest.mark.parametrize("vertices", [["a"], ["a", "b"]])
def test_a_base_alone(vertices, method):
    sequence = henneberg_sequence(nx.complete_graph(vertices), method)
    assert sequence.to_field() == {"method": method, "base": vertices, "steps": []}
    assert_builds(sequence)


def test_refusals():
    with pytest.raises(NotLamanError, match="too few edges"):
        henneberg_sequence(nx.cycle_graph(4))
    with pytest.raises(InputError, match="'fast'"):
        henneberg_sequence([(0, 1)], "fast")
