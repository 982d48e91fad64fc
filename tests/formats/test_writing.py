"""What we write reads back as the same graph, with its braces apart from its edges."""

import io
import json
import random
import shutil
import subprocess
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from ppt.core.errors import InputError
from ppt.formats.objects import as_graph, to_networkx
from ppt.formats.writing import encode_graph
from tests.formats.support import pairs, random_graph, read, same

pytestmark = pytest.mark.filterwarnings("error::ppt.PptWarning")

PLACED = ("json", "node-link", "graphml", "geojson", "dot")
LABELS = ['say "a"', "back\\", "é 木 <b>", "node"]
SQUARE = as_graph(nx.cycle_graph(LABELS)).placed(np.array([[0, 0], [2, 0], [2, 2], [1e-9, 2]]))


@pytest.mark.parametrize("format", PLACED)
def test_braces_are_neither_lost_nor_taken_for_edges(format):
    graph = read(encode_graph(SQUARE, format, braces=np.array([[0, 2]])))
    again = read(encode_graph(graph, format))
    for found in (graph, again):
        assert (found.vertices, pairs(found)) == (LABELS, pairs(SQUARE))
        assert found.fields["added"] == to_networkx(found).graph["added"] == [LABELS[::2]]
        assert (found.positions == SQUARE.positions).all()
    assert b"added" not in encode_graph(SQUARE, format)


def test_networkx_sees_which_edges_are_braces():
    braces = np.array([[0, 2]])
    for theirs in (
        nx.read_graphml(io.BytesIO(encode_graph(SQUARE, "graphml", braces=braces))),
        nx.node_link_graph(
            json.loads(encode_graph(SQUARE, "node-link", braces=braces)), edges="edges"
        ),
    ):
        assert nx.get_edge_attributes(theirs, "added") == {(LABELS[0], LABELS[2]): True}
        assert (as_graph(theirs).m, as_graph(theirs).fields["added"]) == (4, [LABELS[::2]])


def test_an_attribute_of_others_that_is_called_added_marks_no_brace():
    theirs = nx.Graph([(0, 1, {"added": True})])
    assert as_graph(theirs).m == read("\n".join(nx.generate_graphml(theirs))).m == 1
    assert read(json.dumps(nx.node_link_data(theirs, edges="edges"))).m == 1
    assert read("graph { 0 -- 1 [added=true] }").m == 1


@pytest.mark.parametrize("format", [*PLACED, "sparse6"])
def test_a_multigraph_stays_one(format):
    graph = as_graph(nx.MultiGraph([(0, 1), (1, 0), (1, 2)]))
    graph = as_graph({"edges": pairs(graph), "multigraph": True, "positions": np.eye(3, 2)})
    assert read(encode_graph(graph, format)).m == 3
    with pytest.raises(InputError, match=r"repeated edge: write sparse6"):
        encode_graph(graph, "graph6")


def test_the_graphml_of_a_networkx_multigraph():
    assert read("\n".join(nx.generate_graphml(nx.MultiGraph([(0, 1), (1, 0), (1, 2)])))).m == 3


def test_graph6_and_sparse6_are_what_networkx_writes():
    rng = random.Random(1)
    for most in (4, 20, 70, 70, 70, 200):
        theirs = random_graph(rng, most)
        assert encode_graph(as_graph(theirs), "graph6") == nx.to_graph6_bytes(theirs, header=False)
        assert same(read(encode_graph(as_graph(theirs), "sparse6")), theirs)
    with pytest.raises(InputError, match=r"past the limit .* write sparse6"):
        encode_graph(as_graph({"vertices": range(10**5), "edges": []}), "graph6")


def test_dot_keeps_exact_coordinates():
    exact = np.array([[0, 0], [Fraction(1, 3), 0], [0, 10**30], [0.1, 1]], object)
    assert (read(encode_graph(SQUARE.placed(exact), "dot")).positions == exact).all()
    with pytest.raises(InputError, match="too large for DOT"):
        encode_graph(SQUARE.placed(np.full((4, 2), 10**400, object)), "dot")


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not on PATH")
def test_graphviz_draws_our_positions():
    laid = read(subprocess.check_output(["dot", "-Tdot"], input=encode_graph(SQUARE, "dot")))
    moved = laid.positions[[laid.number[label] for label in LABELS]].astype(float)
    moved -= moved[0]
    assert np.allclose(moved / moved.max(), SQUARE.positions / 2, atol=1e-3)


@pytest.mark.parametrize("format", ["json", "node-link"])
def test_pins_are_written(format):
    graph = as_graph({"edges": [[0, 1], [1, 2]], "pinned": [2]})
    assert read(encode_graph(graph, format)).fields["pinned"] == [2]
