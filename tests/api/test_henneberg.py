import random
from collections import Counter
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from benchmarks.families import FAMILIES, OTHERS, make
from benchmarks.henneberg import tube
from ppt.api.verification import henneberg_sequence
from ppt.core.errors import InputError, NotLamanError
from ppt.laman import oracles, reduction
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


def test_the_order_is_that_of_the_plain_rule(both_modes):
    rng = random.Random(1)
    for n in range(3, 30):
        edges = naive.random_laman(n, rng, 0.9)
        steps = henneberg_sequence(naive.graph_of(n, edges), "pebble").steps
        assert steps.tolist() == naive.henneberg_steps(n, edges)


def test_guessed_steps_are_those_that_the_oracle_would_give(both_modes, monkeypatch):
    outcomes, guess = Counter(), reduction._guess

    def counted_guess(*arguments):
        guessed = guess(*arguments)
        outcomes[guessed is not None] += 1
        return guessed

    monkeypatch.setattr(reduction, "_guess", counted_guess)
    monkeypatch.setattr(reduction, "LARGE", 0)
    for seed, family in enumerate([*FAMILIES, *OTHERS, *["general", "splits"] * 20]):
        edges, sequences = make(family, 12 + seed, seed), []
        for patience in (1, 2, 10**9):
            monkeypatch.setattr(oracles.Pebbling, "patience", patience)
            sequences.append(henneberg_sequence(edges, "pebble").steps.tolist())
        assert sequences[0] == sequences[1] == sequences[2]
    assert min(outcomes[True], outcomes[False]) > 50


def test_an_edge_between_hubs_is_left_to_the_oracle(monkeypatch):
    """Their own edge comes too late among those of the hubs to be seen."""
    monkeypatch.setenv("PPT_JIT", "always")
    monkeypatch.setattr(reduction, "LARGE", 10)
    monkeypatch.setattr(oracles.Pebbling, "patience", 1)
    graph = naive.hubs(40)
    by_trees, by_pebbles = (henneberg_sequence(graph, method) for method in ("rbh", "pebble"))
    assert np.array_equal(by_trees.steps, by_pebbles.steps)
    assert_builds(by_trees)


def test_a_tube_is_peeled_ring_by_ring(monkeypatch):
    monkeypatch.setenv("PPT_JIT", "always")
    sequence = henneberg_sequence(tube(10_000))
    assert np.count_nonzero(sequence.steps[2_000:, 3] != -1) <= 100
    assert_builds(sequence)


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
