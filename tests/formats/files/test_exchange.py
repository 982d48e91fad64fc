"""GraphML, GML, node-link and GeoJSON, against the libraries that people open them with."""

import io
import json
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import shapely

from ppt.core.errors import InputError, PptWarning
from ppt.formats.files import graphml, node_link
from ppt.formats.objects import as_graph
from ppt.formats.shapes import geojson
from ppt.results.checks.positions import check_drawing
from tests.formats.support import pairs, random_graph, read, read_all, same

ODD_LABELS = ['<a b="c">&amp;', "tab\there\nand\r", " é 木 😀 ", "'", "]", "007"]
EXACT = np.array([[0, 0], [Fraction(1, 3), 0], [0, 10**30]], object)
TRIANGLE = as_graph([("a", "b"), ("b", "c"), ("c", "a")])


def placed_graphs(seed):
    rng = random.Random(seed)
    for k in range(20):
        graph = random_graph(rng)
        if k % 2:
            graph = nx.relabel_nodes(graph, lambda v: f"{ODD_LABELS[v % 6]}{v}")
        for data in graph.nodes.values():
            data.update(x=rng.gauss(0, 1e-5), y=rng.gauss(0, 1e20))
        yield graph


def points(theirs):
    return [[data["x"], data["y"]] for data in theirs.nodes.values()]


@pytest.mark.parametrize("write", [nx.write_graphml_xml, nx.write_gml])
def test_we_read_what_networkx_writes(write):
    for theirs in placed_graphs(7):
        file = io.BytesIO()
        write(theirs, file)
        graph = read(file.getvalue())
        assert same(graph, theirs)
        assert graph.positions.tolist() == points(theirs)


def test_networkx_reads_what_we_write():
    for theirs in placed_graphs(8):
        graph = as_graph(theirs)
        linked = json.loads(node_link.dumps(graph))
        kind = type(graph.vertices[0])
        for back in (
            nx.read_graphml(io.BytesIO(graphml.dumps(graph)), node_type=kind),
            nx.node_link_graph(linked, edges="edges"),
            nx.node_link_graph(linked, edges="links"),
        ):
            assert same(graph, back)
            assert points(back) == points(theirs)


@pytest.mark.parametrize("writer", [graphml, node_link])
def test_exact_coordinates_are_never_rounded(writer):
    graph = read(writer.dumps(TRIANGLE.placed(EXACT)))
    assert pairs(graph) == pairs(TRIANGLE)
    assert (graph.positions == EXACT).all()


def test_graphml_keeps_apart_labels_that_xml_cannot():
    graph = read(graphml.dumps(as_graph(nx.path_graph(["\0", r"\x00", 1, "1"]))))
    assert graph.vertices == [r"\x00", r"\x00'", "1", "1'"]


def test_geojson():
    square = as_graph([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)])
    square = square.placed(np.array([[0, 0], [2, 0], [2, 2], [0, 2]], object))
    text = geojson.dumps(square, check_drawing(square).inner)
    shapes = shapely.get_parts(shapely.from_geojson(text))
    assert [shape.geom_type[0] for shape in shapes] == list("PPLLLLLPPPP")
    assert all(face.exterior.is_ccw and face.area == 2 for face in shapes[:2])
    assert json.loads(text)["features"][2]["properties"] == {
        "kind": "edge",
        "source": 0,
        "target": 1,
    }
    with pytest.raises(InputError, match="would round"):
        geojson.dumps(TRIANGLE.placed(EXACT), None)


def xml(body):
    return f'<graphml>\n<graph edgedefault="undirected">\n{body}\n</graph></graphml>'


NODES = '<node id="a"/><node id="é"/>'


def test_graphml_ignores_direction_and_flattens_nesting():
    body = """<edge source="a" target="b" directed="true"/><edge source="b" target="a"/>
        <node id="a"><data key="d"><node id="no"/></data><graph><node id="b"/></graph></node>"""
    graph = read(xml(body))
    assert (graph.vertices, pairs(graph)) == (["a", "b"], [("a", "b")])
    assert len(read_all(xml(f"{NODES}</graph><graph>{NODES}"))) == 2


@pytest.mark.parametrize("encoding", ["utf-16", "iso-8859-1", "windows-1252"])
def test_graphml_in_its_declared_encoding(encoding):
    data = f'<?xml version="1.0" encoding="{encoding}"?>{xml(NODES)}'.encode(encoding)
    assert read(data).vertices == ["a", "é"]


def test_gml_as_editors_write_it():
    text = """Creator "yEd"  # a comment
        graph
        [ node [ id 5 graphics [ x 1.5 y 2 ] ] node [ id 7 graphics [ x 0 y 0 ] ]
          edge [ source 5 target 7 ]
          edge [ source 5 target 7 ] ]"""
    with pytest.warns(PptWarning, match=r"line 5: the edge \(5, 7\) is a repeat"):
        graph = read(text)
    assert (pairs(graph), graph.positions.tolist()) == ([(5, 7)], [[1.5, 2], [0, 0]])
    assert read(text.replace("[ node", "[ multigraph 1 node")).m == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (xml(NODES + '<edge source="a" target="c"/>'), "line 3: 'c' is not one of the"),
        (xml(NODES + '<edge source="a"/>'), "line 3: this edge has no 'target'"),
        (xml("<hyperedge/>"), "hyperedge"),
        (xml(NODES)[:-12], "this is not XML"),
        ('<?xml version="1.0" encoding="nonsense"?><graphml/>', "encoding"),
        ("<gxl/>", "not GraphML: its root is 'gxl'"),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: no node has the id '2'"),
        ("graph [ node [ id 1 ] node [ id 1 ] ]", "listed twice"),
        ("graph [\nnode [ id 1 ", "line 2: the GML is cut off"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
