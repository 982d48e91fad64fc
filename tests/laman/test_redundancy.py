import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from ppt.api.analysis import analyze, is_globally_rigid, is_redundantly_rigid, is_rigid
from ppt.core.errors import InputError
from tests.laman import naive

K4 = list(combinations(range(4), 2))


def verdicts(graph, **pins):
    """By the three functions, which `analyze` must agree with."""
    found = analyze(graph, **pins)
    answers = [test(graph, **pins) for test in (is_rigid, is_redundantly_rigid, is_globally_rigid)]
    assert answers == [found.rigid, found.redundantly_rigid, found.globally_rigid]
    assert {type(answer) for answer in answers} == {bool}
    return answers


def naive_verdicts(n, edges, pins):
    ground = list(combinations(pins, 2))

    def rigid(bars):
        return naive.rank(n, bars) == max(2 * n - 3, 0) and (len(pins) != 1 or n == 1)

    def spares_each(bars, rest):
        return all(rigid(bars[:e] + bars[e + 1 :] + rest) for e in range(len(bars)))

    whole = nx.empty_graph(n)
    whole.add_edges_from(edges + ground)
    simple = list(whole.edges)
    globally = n < 4 or (nx.node_connectivity(whole) > 2 and spares_each(simple, []))
    stands = rigid(edges + ground)
    return [stands, bool(edges) and spares_each(edges, ground), stands and globally]


def test_multigraphs_with_pins_agree_with_the_definitions():
    rng, seen = random.Random(0), set()
    for _ in range(250):
        n = rng.randrange(2, 8)
        edges = [tuple(rng.sample(range(n), 2)) for _ in range(rng.randrange(4 * n))]
        pins = rng.sample(range(n), min(n, rng.choice([0, 0, 1, 2, 3, 5])))
        answers = verdicts(naive.graph_of(n, edges), pinned=pins)
        assert answers == naive_verdicts(n, edges, pins), (n, edges, pins)
        seen.add(tuple(answers))
    assert len(seen) == 5


def test_pyrigi_agrees():
    pyrigi = pytest.importorskip("pyrigi")
    graphs = [graph for graph in nx.graph_atlas_g() if 1 <= len(graph) <= 5]
    graphs += [nx.gnm_random_graph(12, 22 + seed, seed) for seed in range(12)]
    for graph in graphs:
        peer = pyrigi.Graph(graph)
        expected = [peer.is_rigid(), peer.is_redundantly_rigid(), peer.is_globally_rigid()]
        assert verdicts(graph) == expected, graph.edges


def test_each_no_has_its_reason():
    hinged = analyze([*K4, *((u + 3, v + 3) for u, v in K4)])
    assert (hinged.separator, hinged.essential_edge, len(hinged.rigid_components)) == ([3], None, 2)

    folding = analyze(sorted({*K4, *((u + 2, v + 2) for u, v in K4)}))
    assert (folding.redundantly_rigid, folding.separator) == (True, [2, 3])
    assert "no: it falls apart without 2, 3" in str(folding)

    rungs = [[v, v + 4] for v in range(3)]
    linked = analyze([*K4, *((u + 4, v + 4) for u, v in K4), *rungs])
    assert (linked.rigid, linked.separator) == (True, None)
    assert linked.essential_edge in rungs
    assert "no: it cannot spare (0, 4)" in str(linked)

    assert analyze([(0, 1), (2, 3)]).separator == []
    assert analyze(K4).separator is analyze(K4).essential_edge is None


def test_copies_of_an_edge_are_spares_but_fix_no_shape():
    found = analyze(naive.graph_of(6, 2 * list(nx.complete_bipartite_graph(3, 3).edges)))
    assert (found.redundantly_rigid, found.globally_rigid) == (True, False)
    assert found.essential_edge == [0, 3]
    assert "with its copies" in str(found)


@pytest.mark.parametrize("test", [is_rigid, is_redundantly_rigid, is_globally_rigid])
def test_bad_input_is_refused(test):
    with pytest.raises(InputError, match="no vertices"):
        test(naive.graph_of(0, np.empty((0, 2))))
    with pytest.raises(InputError, match="no vertex 'z'"):
        test(K4, pinned=["z"])
