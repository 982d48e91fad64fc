from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from ppt.core.errors import InputError, PptWarning
from ppt.formats.objects import as_graph, to_framework, to_networkx
from tests.formats.support import PRISM, pairs, same


@pytest.mark.parametrize(
    "form",
    [
        list,
        iter,
        np.array,
        pd.DataFrame,
        nx.Graph,
        lambda edges: np.array(edges, np.uint8),
        lambda edges: np.array(edges, float),
        lambda edges: list(np.array(edges)),
        lambda edges: {frozenset(edge) for edge in edges},
        lambda edges: {"edges": edges},
        lambda edges: nx.Graph(edges).to_directed(),
        lambda edges: nx.MultiDiGraph(nx.Graph(edges)),
        lambda edges: nx.Graph(edges).edges(data=True),
        lambda edges: nx.to_dict_of_lists(nx.Graph(edges)),
    ],
)
def test_each_form_of_a_graph(form):
    graph = as_graph(form(PRISM))
    assert same(graph, nx.Graph(PRISM))
    assert {type(label) for label in graph.vertices} == {int}


@pytest.mark.parametrize("spread", [1, 3, 10**6, 10**17])
def test_an_arrays_vertices_are_the_labels_that_appear_sorted(spread):
    edges = (np.array(PRISM)[::-1] - 2) * spread
    graph = as_graph(edges)
    assert list(graph.vertices) == sorted(set(edges.ravel().tolist()))
    assert graph.labels(graph.edges) == edges.tolist()


def test_any_hashable_is_a_label_and_isolated_vertices_count():
    theirs = nx.path_graph([(0, 1), frozenset("a"), 1, "1", 2.5, int])
    theirs.add_node("alone")
    assert list(as_graph(theirs).vertices) == list(theirs)
    assert nx.utils.graphs_equal(to_networkx(theirs), theirs)


def test_positions_go_to_networkx_and_back():
    graph = as_graph(PRISM).placed(np.arange(12.0).reshape(6, 2))
    assert to_networkx(graph).nodes[1]["pos"] == (2, 3)
    assert (as_graph(to_networkx(graph)).positions == graph.positions).all()


def test_a_multigraph_keeps_its_repeats_and_a_list_does_not():
    assert to_networkx(nx.MultiGraph([(0, 1), (1, 0)])).number_of_edges() == 2
    with pytest.warns(PptWarning, match="repeat"):
        assert pairs(as_graph([(0, 1), (0, 1)])) == [(0, 1)]


def test_a_planar_embedding_keeps_its_rotation_system():
    embedding = nx.check_planarity(nx.Graph(PRISM))[1]
    graph = as_graph(embedding)
    for v, ring in zip(graph.vertices, graph.ring_labels(graph.rotation), strict=True):
        assert ring[::-1] == list(embedding.neighbors_cw_order(v))


@pytest.mark.filterwarnings("ignore:(?s).*Numerical coordinates")
def test_frameworks_keep_exact_coordinates():
    pyrigi = pytest.importorskip("pyrigi")
    triangle = pyrigi.Graph([(0, 1), (1, 2), (0, 2)])
    graph = as_graph(pyrigi.Framework(triangle, {0: [0, 0], 1: ["1/3", 0], 2: [0.1, 10**30]}))
    assert graph.positions.tolist() == [[0, 0], [Fraction(1, 3), 0], [0.1, 10**30]]
    assert to_framework(graph).is_inf_rigid()
    assert (as_graph(to_framework(graph)).positions == graph.positions).all()
    assert not graph.irrational
    graph = as_graph(pyrigi.Framework(triangle, {0: [0, 0], 1: [2, 0], 2: [1, "sqrt(3)"]}))
    assert graph.irrational and graph.positions.tolist() == [[0, 0], [2, 0], [1, 3**0.5]]


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ([], "empty"),
        (nx.Graph(), "empty"),
        (nx.Graph([(1, 1)]), "a loop at vertex 1"),
        ([(0, 1), ("1", 2)], 'the string "1"'),
        ([(0, 1), "ab"], "edge 2: 'ab' is not a pair"),
        ([(0, [1])], "not hashable"),
        (np.eye(3, dtype=int), r"shape \(m, 2\)"),
        (np.array([[0, 0.5]]), "must hold integers"),
        (np.array([[0, np.nan]]), "must hold integers"),
        ("graph.json", "call ppt.read"),
        (None, "None is not a graph"),
    ],
)
def test_refusals(value, message):
    with pytest.raises(InputError, match=message):
        as_graph(value)
