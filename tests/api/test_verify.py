import random
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from benchmarks.families import FAMILIES, make
from ppt.api.verification import is_laman, verify
from ppt.core.errors import InputError, InternalError, NotLamanError
from tests.laman import naive

METHODS = ["rbh", "pebble"]
K4_WITH_A_TAIL = [*combinations("abcd", 2), ("d", "e")]


def assert_witnessed(verdict):
    edges = verdict.graph.labels(verdict.graph.edges)
    assert len(verdict.witness) >= 2
    assert naive.spanned(edges, verdict.witness) > 2 * len(verdict.witness) - 3


@pytest.mark.parametrize("method", METHODS)
def test_the_definition_by_brute_force(method, both_modes):
    rng, answers = random.Random(0), Counter()
    for _ in range(400):
        n = rng.randrange(2, 9)
        edges = naive.near_boundary(n, rng)
        graph = naive.graph_of(n, edges)
        verdict = verify(graph, method)
        assert bool(verdict) == verdict.laman == is_laman(graph) == naive.is_laman(n, edges)
        answers[verdict.laman] += 1
        if not verdict:
            assert_witnessed(verdict)
    assert min(answers[True], answers[False]) > 100


def test_published_counts():
    """OEIS A227117, on the atlas of all graphs with up to seven vertices."""
    counts = Counter(len(graph) for graph in nx.graph_atlas_g()[1:] if is_laman(graph))
    assert counts == {1: 1, 2: 1, 3: 1, 4: 1, 5: 3, 6: 13, 7: 70}


def test_the_verifiers_agree_near_the_boundary(monkeypatch):
    monkeypatch.setenv("PPT_JIT", "always")
    rng, answers = random.Random(1), Counter()
    for _ in range(400):
        n = rng.choice([15, 50, 200, 1000])
        graph = naive.graph_of(n, naive.near_boundary(n, rng))
        first, second = (verify(graph, method) for method in METHODS)
        assert first.laman == second.laman
        answers[first.laman] += 1
        if not first:
            assert_witnessed(first)
            assert_witnessed(second)
    assert min(answers[True], answers[False]) > 100


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("family", FAMILIES)
def test_large_families(family, method, monkeypatch):
    monkeypatch.setenv("PPT_JIT", "always")
    edges = make(family, 20_000)
    assert len(verify(edges, method).hierarchy.cross) == len(edges)
    # Hang a new vertex on one edge, and overbrace the rest.
    n = edges.max() + 1
    far = next(v for v in range(1, n) if not (np.sort(edges) == (0, v)).all(axis=1).any())
    assert_witnessed(verify(np.concatenate((edges, [(0, far), (0, n)])), method))


def test_the_answer_does_not_depend_on_the_mode(monkeypatch):
    rng = random.Random(2)
    graphs = [naive.graph_of(60, naive.near_boundary(60, rng)) for _ in range(20)]

    def answers(mode):
        monkeypatch.setenv("PPT_JIT", mode)
        verdicts = [verify(graph, method) for graph in graphs for method in METHODS]
        return [v.to_document() if v else v.to_field() for v in verdicts]

    assert answers("never") == answers("always")


@pytest.mark.parametrize("method", METHODS)
def test_a_no_names_its_witness(method):
    verdict = verify(K4_WITH_A_TAIL, method)
    assert verdict.to_field() == {
        "laman": False,
        "reason": "4 vertices span 6 edges, more than 2k − 3 = 5: 'a', 'b', 'c', 'd'",
        "witness": ["a", "b", "c", "d"],
    }
    assert verdict.hierarchy is None
    with pytest.raises(NotLamanError, match="not Laman: 4 vertices") as raised:
        verdict.to_document()
    assert raised.value.witness == verdict.witness


def test_wrong_edge_counts():
    few, many = verify(nx.cycle_graph(4)), verify(nx.complete_graph(4))
    assert (few.reason.startswith("too few edges"), few.witness) == (True, None)
    assert (many.reason.startswith("too many edges"), many.witness) == (True, [0, 1, 2, 3])


def test_one_vertex_is_laman_and_has_no_hierarchy():
    verdict = verify(nx.empty_graph(1))
    assert verdict.to_field() == {"laman": True}
    assert "hierarchy" not in verdict.to_document()


def test_bad_input():
    with pytest.raises(InputError, match="empty"):
        is_laman(naive.graph_of(0, []))
    with pytest.raises(InputError, match="'auto'"):
        verify([(0, 1)], "auto")


@pytest.mark.parametrize("witness", [[0], [0, 1, 2]])
def test_a_no_is_never_given_on_a_false_witness(witness, monkeypatch):
    monkeypatch.setattr("ppt.results.verdict.find_circuit", lambda *_: np.array(witness))
    with pytest.raises(InternalError, match="our own witness"):
        verify([(0, 1), (1, 2), (0, 2)], "pebble")


def test_a_false_yes_of_the_pebble_game_gets_no_certificate(monkeypatch):
    monkeypatch.setattr("ppt.results.verdict.find_circuit", lambda *_: [])
    verdict = verify([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3), (3, 4)], "pebble")
    with pytest.raises(InternalError, match="the two verifiers disagree"):
        verdict.to_document()
