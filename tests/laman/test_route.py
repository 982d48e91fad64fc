"""Each method runs the algorithm that it names. The answers alone cannot tell them apart."""

import sys
from collections import Counter

import networkx as nx
import pytest

import ppt
from benchmarks.families import make
from ppt.core.errors import InternalError
from ppt.laman import decomposition, oracles, orientation, pebble, pursuit, segment_tree, trees

PAPER = orientation.orient, trees.two_trees, decomposition.decompose, segment_tree.report
PEBBLES = pebble.gather, pursuit.accept
EDGES = make("splits", 60)


@pytest.fixture
def calls(monkeypatch):
    """How often each function is entered while some work is done, however it was imported."""
    monkeypatch.setenv("PPT_JIT", "never")

    def count(work, *arguments, **options):
        entered = Counter()
        sys.setprofile(lambda frame, event, _: entered.update([frame.f_code] * (event == "call")))
        try:
            work(*arguments, **options)
        finally:
            sys.setprofile(None)
        return lambda function: entered[function.__code__]

    return count


@pytest.mark.parametrize("work", [ppt.is_laman, ppt.verify])
def test_a_verdict_comes_from_two_trees_and_their_decomposition(work, calls):
    entered = calls(work, EDGES)
    assert all(map(entered, PAPER))
    assert not any(map(entered, PEBBLES))


def test_the_pebble_game_owes_nothing_to_the_trees(calls):
    entered = calls(ppt.verify, EDGES, "pebble")
    assert entered(pebble.gather) == len(EDGES)
    assert not any(map(entered, PAPER))


@pytest.mark.parametrize("work", [ppt.henneberg_sequence, ppt.embed_graph])
@pytest.mark.parametrize("method", ["rbh", "auto"])
def test_the_paper_s_route_recomputes_the_trees_for_each_question(work, method, calls):
    entered = calls(work, EDGES, method=method)
    assert entered(trees.two_trees) > entered(decomposition.decomposes) > 5
    assert entered(decomposition.decompose) > 5
    assert not entered(pursuit.accept)


def test_the_pebble_oracle_decomposes_only_for_the_verdict(calls):
    entered = calls(ppt.henneberg_sequence, EDGES, "pebble")
    assert entered(decomposition.decompose) == 1
    assert entered(pursuit.accept) > 5


def test_the_paper_s_route_guesses_no_step(monkeypatch):
    monkeypatch.setenv("PPT_JIT", "always")
    asked, join = [], oracles.Recomputing.join

    def noted(oracle, a, b, sure):
        asked.append(join(oracle, a, b, sure))
        return asked[-1]

    monkeypatch.setattr(oracles.Recomputing, "join", noted)
    assert ppt.henneberg_sequence(make("prisms", 3_000), "rbh").type_two == sum(asked)


def test_an_oracle_that_refuses_every_pair_is_our_fault(monkeypatch):
    monkeypatch.setattr(oracles.Pebbling, "join", lambda oracle, a, b, sure: False)
    with pytest.raises(InternalError, match="no pair"):
        ppt.henneberg_sequence(nx.circular_ladder_graph(3), "pebble")
