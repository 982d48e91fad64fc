import random
from contextlib import nullcontext
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from benchmarks.families import make
from benchmarks.henneberg import tube
from benchmarks.realizations import without_degree_two
from ppt.api.realizations import count_realizations
from ppt.core import progress
from ppt.core.errors import InputError, LimitError, NotLamanError
from ppt.laman import assur, realizations
from tests.laman import naive
from tests.laman.naive_counts import by_equations, by_formula

# From Capco, Gallet, Grasegger, Koutschan, Lubbes and Schicho: vertices, code, realizations.
RECORDS = [
    (6, 7916, 24),
    (7, 1269995, 56),
    (8, 170989214, 136),
    (9, 11177989553, 344),
    (10, 4778440734593, 880),
]


@pytest.fixture
def compiled(monkeypatch):
    monkeypatch.setenv("PPT_JIT", "always")


def decoded(n, code):
    pairs = list(combinations(range(n), 2))[::-1]
    return [pair for bit, pair in enumerate(pairs) if code >> bit & 1]


def unreduced(edges):
    """The recursion on the whole graph, with its edges as they come."""
    return realizations._count(tuple(map(tuple, edges)), map, lambda amount: None)


def hinged(depth):
    """Three copies of the last graph, hinged in a triangle. Its corners are 0, 1 and 2."""
    if depth == 0:
        return nx.Graph(decoded(6, 7916))
    graph = nx.Graph()
    for k in range(3):
        name = {0: k, 1: (k + 1) % 3}
        graph.add_edges_from([name.get(v, (k, v)) for v in e] for e in hinged(depth - 1).edges)
    return graph


@pytest.mark.parametrize(("n", "code", "count"), RECORDS)
def test_the_records(n, code, count, both_modes):
    assert count_realizations(decoded(n, code)) == count


@pytest.mark.parametrize("graph", [nx.complete_bipartite_graph(3, 3), nx.circular_ladder_graph(3)])
def test_the_count_is_that_of_the_equations(graph):
    assert count_realizations(graph) == by_equations(6, list(graph.edges))


def test_the_count_is_that_of_the_formula(both_modes):
    rng = random.Random(0)
    graphs = [naive.random_laman(n, rng, 1) for n in (3, 4, 5, 6, 6)]
    for edges in [*graphs, without_degree_two(7, 0).tolist()]:
        assert count_realizations(edges) == unreduced(edges) == by_formula(edges)


def test_neither_the_reductions_nor_the_numbering_change_a_count(compiled):
    rng = random.Random(1)
    for n in [*range(6, 15)] * 10:
        edges = naive.random_laman(n, rng, rng.choice([0.6, 1]))
        assert count_realizations(edges) == unreduced(edges)


def test_a_rigid_body_with_many_pins_is_split_off(compiled):
    rng = random.Random(2)
    for seed in range(10):
        ring = [(9 + k, 9 + (k + 1) % 5) for k in range(5)]
        rungs = list(zip(rng.sample(range(9), 4) * 2, range(9, 14), strict=False))
        edges = rng.sample(without_degree_two(9, seed).tolist() + ring + rungs, 25)
        _, parts = assur.irreducible_parts(np.array(edges, np.int32))
        assert max(len(part) for part, _ in parts) <= 15
        assert count_realizations(edges) == unreduced(edges)


def test_large_graphs_that_reduce(compiled):
    assert count_realizations(make("strip", 20_000)) == 2**19_998
    assert count_realizations(make("prisms", 30_000)) == 2 * 12**9_999
    assert count_realizations(make("necklace", 4_002)) == 24**1_000
    assert count_realizations(hinged(5)) == 24**243 * 2**121
    # Each ring of 4 multiplies the count by the same factor.
    first, second = count_realizations(tube(4, 4)), unreduced(tube(8, 4).tolist())
    assert count_realizations(tube(4_000, 4)) == first * (second // first) ** 999


def test_the_count_is_a_python_integer(both_modes):
    counts = [count_realizations(make("prisms", n)) for n in (6, 90)]
    assert counts == [24, 2 * 12**29]
    assert set(map(type, counts)) == {int}


@pytest.mark.parametrize("vertices", [1, 2])
def test_a_vertex_or_an_edge(vertices):
    assert count_realizations(nx.complete_graph(vertices)) == 1


def test_the_limit_is_on_what_is_left_and_comes_before_any_counting(compiled, monkeypatch):
    monkeypatch.setattr(realizations, "_count", lambda *arguments: 2**40)
    assert count_realizations(tube(13 * 20, 13)) > 0
    monkeypatch.delattr(realizations, "_count")
    with pytest.raises(LimitError, match=r"a part of 28 vertices is left .* limit of 26"):
        count_realizations(tube(14 * 20, 14))
    with pytest.raises(LimitError):
        count_realizations(make("general", 20_000))


def test_threads_share_one_graph(compiled, monkeypatch):
    edges = without_degree_two(16, 2)
    alone = count_realizations(edges)
    monkeypatch.setattr(realizations, "THREADS_FROM", 6)
    assert count_realizations(edges, jobs=3) == alone


def test_the_progress_comes_to_its_total(compiled, monkeypatch):
    totals, amounts = [], []

    class Listener(progress.Listener):
        def task(self, name, total):
            totals.append(total)
            return nullcontext(amounts.append)

    with progress.listening(Listener()):
        count_realizations(decoded(*RECORDS[-1][:2]))
    assert len(amounts) > 10
    assert [sum(amounts)] == pytest.approx(totals)


def test_refusals():
    with pytest.raises(NotLamanError, match="4 vertices span 6 edges"):
        count_realizations([*combinations(range(4), 2), (3, 4)])
    for jobs in (0, 1.5, "2"):
        with pytest.raises(InputError, match="jobs"):
            count_realizations([(0, 1)], jobs=jobs)
