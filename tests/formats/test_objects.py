from fractions import Fraction
from types import MappingProxyType

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import ppt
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
        lambda edges: nx.Graph(edges).adj,
        lambda edges: nx.MultiGraph(edges).adj,
        lambda edges: nx.Graph(edges).edges,
        lambda edges: {"edges": nx.Graph(edges).edges, "vertices": nx.Graph(edges).nodes},
        lambda edges: MappingProxyType({"edges": iter(edges)}),
        lambda edges: MappingProxyType(dict(nx.Graph(edges).adj)),
        lambda edges: dict.fromkeys(edges, 1.5),
        lambda edges: nx.to_scipy_sparse_array(nx.Graph(edges), range(6)),
        lambda edges: scipy.sparse.triu(
            scipy.sparse.lil_matrix(nx.to_numpy_array(nx.Graph(edges), range(6)))
        ),
        lambda edges: nx.to_numpy_array(nx.Graph(edges), range(6)),
        lambda edges: nx.to_pandas_adjacency(nx.Graph(edges)).sort_index(ascending=False),
        lambda edges: nx.to_pandas_edgelist(nx.Graph(edges)).assign(weight=0.5).iloc[:, ::-1],
        lambda edges: pd.DataFrame(edges, columns=["p", "q"]),
        lambda edges: pytest.importorskip("igraph").Graph(edges),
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
        (scipy.sparse.eye_array(2, 3), "is square"),
        (pd.DataFrame({"source": [0, 1], "target": [1, None]}), "row 2: an end .* is missing"),
        (pd.DataFrame({"x": [0, 1], "y": [1, 2], "z": 0}), "triangulate"),
        (pd.DataFrame({"p": [0, 1], "q": [1, 2.5]}), "row 2: .* triangulate"),
        (pd.DataFrame({"p": [0], "q": [1], "r": [2]}), "source and target"),
        ("graph.json", "call ppt.read"),
        (None, "None is not a graph"),
    ],
)
def test_refusals(value, message):
    with pytest.raises(InputError, match=message):
        as_graph(value)


@pytest.mark.parametrize(
    "labels",
    [
        list(np.arange(3)),
        [True, False, 2],
        [0.5, 1.0, np.float32(0.1)],
        [(0, 1), (0, (True, 2.5)), ()],
        [1, "1", frozenset("a")],
        [b"a", Fraction(1, 3), int],
    ],
)
def test_a_drawings_document_is_a_graph_whatever_its_labels(labels):
    drawing = ppt.embed_graph(nx.cycle_graph(labels))
    graph = as_graph(drawing.to_document())
    assert (list(graph.vertices), pairs(graph)) == (labels, pairs(drawing.graph))
    assert (graph.positions == drawing.graph.positions).all()
    assert ppt.check(graph)


def test_a_graph_that_was_changed_in_place_is_checked_again():
    graph = as_graph(PRISM)
    assert as_graph(graph) is graph
    graph.edges[0, 0] = 10**9
    with pytest.raises(InputError, match="vertices are numbered below 6"):
        ppt.is_laman(graph)


def test_the_adjacency_of_a_multigraph_keeps_its_repeats_whatever_its_labels():
    assert as_graph(nx.MultiGraph([("edges", "nodes")] * 2).adj).m == 2


def test_a_row_of_our_parquet(tmp_path):
    parquet = pytest.importorskip("pyarrow.parquet")
    ppt.write_dataset(tmp_path / "set", 2, 6, format="parquet")
    shard = next((tmp_path / "set").glob("*.parquet"))
    expected, frame = next(ppt.read_all(shard)), pd.read_parquet(shard)
    for row in (parquet.read_table(shard).to_pylist()[0], frame.iloc[0], next(frame.itertuples())):
        graph = as_graph(row)
        assert pairs(graph) == pairs(expected) and (graph.positions == expected.positions).all()
        assert graph.fields == expected.fields and ppt.check(graph) == ppt.check(expected)
