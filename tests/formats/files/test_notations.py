"""DOT, Pajek, DIMACS, Triangle, lists, matrices, printouts and the dialects of JSON."""

import json
import shutil
import subprocess

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from ppt.core.errors import InputError, PptWarning
from tests.formats.support import pairs, read, read_all, read_points, same

pytestmark = pytest.mark.filterwarnings("error::ppt.PptWarning")

PAW = nx.Graph([(1, 2), (1, 3), (2, 3), (3, 4)])
PAW.add_node(5)
EDGES = "[[1, 2], [1, 3], [2, 3], [3, 4]]"
AT = [[0, 0], [4, 0], [2, 3], [2, 5.5], [-1, 1]]
NODES = [{"id": k, "x": x, "y": y} for k, (x, y) in enumerate(AT, 1)]


@pytest.mark.parametrize(
    "text",
    [
        "graph { 1 -- {2 3}; 2 -- 3 -- 4; 5 }",
        'graph{1--2,3 2--"3":port:n--4 5}',
        '/* a\nnote */ strict Digraph "G 1"\n{\ngraph [a=b]\nnode [c=<<b>d</b>>]; rankdir=LR\n'
        '# a line\n1 -> 2 -> 1 [label="x\\"]" + "y"][e]; subgraph s { 1 2 } -> 3 -> 4 // end\n5\n}',
        "1 -- 2 -- 3 -- 4\n1 -- 3 -- 1;5",
        "*Vertices 5\n*Arcs\n1 2 0.5\n*Edgeslist\n3 1 2 4\n",
        "% note\n*Network n\n*vertices 5\n*Matrix\n0 1 1 0 0\n0 0 1 0 0\n0 0 0 2 0\n"
        + "0 0 0 0 0\n" * 2,
        "c a note\n" * 30 + "p edge 5 4\ne 1 2\ne 1 3\nc more\ne 2 3\ne 3 4\n",
        "p tw 5 4\n1 2\n1 3\n2 3\n3 4\n",
        "p col 5 8\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n",
        "1: 2, 3\n2: 3\n3: [4]\n5:\n",
        "1 2 3\n2 3\n3 4\n4\n5\n",
        ",1.0e0,2.0,3,4,5,\n1,0,1,1,0,0,\n2,1,0,1,0,0,\n3,1,1,0,1,0,\n4,0,0,1,0,0,\n5,0,0,0,0,0,\n",
        "1,2,3\n2,3,\n3,4,\n4,,\n5,,\n",
        "[[2, 3], [1, 3], [1, 2, 4], [3], []]",
        "%%MatrixMarket matrix coordinate real general\n%\n\n5 5 5\n"
        "1 2 1\n1 3 -2\n3 2 1\n3 4 1\n4 5 0\n",
        "Title\n;5;1;2;3;4\n1;;;1;1;\n2;;1;;0,5;\n3;;1;0,5;;1\n4;;;;1;\n5;;;;;\n",
        "Graph.from_vertices_and_edges([1, 2, 3, 4, 5], [(1, 2), (1, 3), (2, 3), (3, 4)])",
        "Graph[{1, 2, 3, 4, 5}, {1 <-> 2, 1 -> 3, UndirectedEdge[2, 3],\n"
        " 3 \\[UndirectedEdge] 4}, {ImageSize -> 9}]",
        json.dumps({"graph": {"nodes": {v: {} for v in PAW}, "edges": list(PAW.edges)}}),
    ],
)
def test_ways_to_keep_an_isolated_vertex(text):
    assert same(read(text), PAW)


@pytest.mark.parametrize(
    "text",
    [
        "graph {"
        + "".join(f'{n["id"]} [pos="{n["x"]},{n["y"]}!"]' for n in NODES)
        + "1--2--3--4 1--3}",
        "*Vertices 5\n"
        + "".join(f'{n["id"]} "{n["id"]}" {n["x"]} {n["y"]} 0.5\n' for n in NODES)
        + "*Edges\n1 2\n1 3\n2 3\n3 4",
        "5 2 0 1\n"
        + "".join(f"{n['id']} {n['x']} {n['y']} 1\n" for n in NODES)
        + "4 0\n1 1 2\n2 1 3\n3 2 3\n4 3 4\n0\n",
        "Graph[{1,2,3,4,5}, {1<->2, 1<->3, 2<->3, 3<->4}, "
        "VertexCoordinates -> {{0, 0}, {Sqrt[16], 0.}, {2, 3}, {2, 5.5`}, {-1, 1}}]",
        json.dumps({"joints": NODES, "bars": [{"Node I": u, "Node J": v} for u, v in PAW.edges]}),
        json.dumps({"vertices": NODES, "elements": [{"nodes": edge} for edge in PAW.edges]}),
        json.dumps({"nodes": dict(enumerate(AT, 1)), "members": list(PAW.edges)}),
        json.dumps({"vertices": list(PAW), "coords": AT, "edges": list(PAW.edges)}),
    ],
)
def test_ways_to_keep_positions(text):
    graph = read(text)
    assert same(graph, PAW) and graph.positions.tolist() == AT


def test_edges_by_index_count_from_0_or_from_1():
    for first in (0, 1):
        edges = [[first, first + 4], [first + 1, first + 2]]
        for key in ("points", "vertices", "nodes"):
            graph = read(json.dumps({key: AT, "edges": edges}))
            assert graph.edges.tolist() == [[0, 4], [1, 2]] and graph.positions.tolist() == AT
    with pytest.warns(PptWarning, match="may be numbered from 1"):
        read(json.dumps({"points": AT, "edges": [[1, 2]]}))


@pytest.mark.parametrize(
    "value",
    [
        {"u": ["v"], "v": ["u"]},
        {"x": ["y"], "y": ["x"]},
        {"bars": ["points"], "points": ["bars"]},
        {"source": {"target": 1}, "target": {"source": 1}},
        {"vertices": [[0, 0], [0, 1]], "edges": [[[0, 0], [0, 1]]]},
    ],
)
def test_labels_that_look_like_keys(value):
    graph = read(json.dumps(value))
    assert (graph.n, graph.m, graph.positions) == (2, 1, None)


@pytest.mark.parametrize("extra", ['"pinned": [1, 3]', '"graph": {"pinned": [1, 3]}'])
def test_pins_reach_the_fields(extra):
    marked = [node | {"pinned": node["id"] in (1, 3)} for node in NODES]
    for text in (
        f'{{"nodes": {json.dumps(NODES)}, "links": {EDGES}, {extra}}}',
        f'{{"nodes": {json.dumps(marked)}, "members": {EDGES}}}',
        f'{{"edges": {EDGES}, "pinned": [1, 3]}}',
    ):
        assert read(text).fields["pinned"] == [1, 3]


@pytest.mark.filterwarnings("ignore:(?s).*Numerical coordinates")
@pytest.mark.parametrize("show", [str, repr])
@pytest.mark.parametrize("labels", [[0, 1, 2], ["a", "b", "c"]])
def test_what_pyrigi_prints(show, labels):
    pyrigi = pytest.importorskip("pyrigi")
    theirs = pyrigi.Graph.from_vertices_and_edges(labels, [labels[:2]])
    assert [same(graph, theirs) for graph in read_all(f"{show(theirs)}\n" * 2)] == [True, True]
    points = [[0, "1/3"], [0.5, "sqrt(2)"], [-1, "cos(pi/5)"]]
    graph = read(show(pyrigi.Framework(theirs, dict(zip(labels, points, strict=True)))))
    assert same(graph, theirs) and graph.irrational
    assert np.allclose(graph.positions, [[0, 1 / 3], [0.5, 2**0.5], [-1, np.cos(np.pi / 5)]])


def test_several_graphs():
    for one in (
        "1: 2\n2: 1\n",
        "011\n101\n110\n",
        "0 1 1\n1 0 1\n1 1 0\n",
        "graph {a--b}\n",
        "{{a, b}}\n",
    ):
        assert len(read_all(f"{one}\n{one}\n{one}")) == 3


@pytest.mark.parametrize("n", [3, 4, 23, 130])
@pytest.mark.parametrize(
    "options", [{}, {"index": False}, {"header": False}, {"index": False, "header": False}]
)
def test_matrices_and_lists_of_any_size(n, options):
    theirs = nx.gnm_random_graph(n, 2 * n - 3, seed=n)
    assert same(read(nx.to_pandas_adjacency(theirs, dtype=int).to_csv(**options)), theirs)
    assert same(read("\n".join(nx.generate_adjlist(theirs))), theirs)


def test_a_square_of_edges_with_weights_is_no_matrix():
    assert pairs(read("0 1 2.5\n2 0 1\n2 1 0\n")) == [(0, 1), (2, 0), (2, 1)]
    frame = pd.DataFrame([[0, 1, 1], [2, 0, 1], [1, 2, 0]], columns=["source", "target", "weight"])
    assert (
        pairs(read(frame.to_csv(index=False)))
        == pairs(read(frame.to_json()))
        == [(0, 1), (2, 0), (1, 2)]
    )


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not on PATH")
def test_what_graphviz_lays_out():
    laid = subprocess.check_output(["dot", "-Tdot"], input=b"graph {1--2--3--4 1--3 5}")
    assert same(read(laid), PAW) and read(laid).positions.shape == (5, 2)


def test_faces():
    assert read("1 2 3\n3 2 4 5\n", "faces").m == 6
    with pytest.warns(PptWarning, match="--format faces"):
        assert read("3 1 2\n2 4 3\n4 3 5\n").m == 3
    assert read("[[1, 2, 1], [2, 3, 1], [3, 1, 2]]").m == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph {\na -- b\n", "the DOT is cut off"),
        ("graph {\na -- ;\n}", "line 2: this is not DOT: ';'"),
        ("graph {\na -- b\nb -- b }", "line 3: a loop"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: '3' is not a vertex number from 1 to 2"),
        ("*Vertices 2\n*Edges\n1\n", "line 3: '1' is no row"),
        ("*Vertices 2\n*Partition\n", "section"),
        ("*Network x\n*Edges\n1 2\n", "one line"),
        ("p edge 3 3\ne 1 2\ne 2 3\n", "3 edges are stated, and 2"),
        ("p edge 3 1\ne 1 4\n", "line 2: 4 is not one of the"),
        ("p edge 3 1\ne 1\n", "line 2: 'e 1' is not an edge"),
        ("4 2 0 0\n1 0 0\n2 1 0\n3 0 1\n", "'4' points are stated"),
        ("3 2 0 0\n1 0 0\n2 1 0\n3 0 1\n4 1 1\n", "line 5: there are more"),
        ("1: 2\n2: 1\n1: 3\n", "line 3: vertex '1' is listed twice"),
        ("#x\n# GMT y\n#\n1 2 3\n2 3\n", "line 4: .* '3' starts no row"),
        ("1 2\n2 {}\n", "the 2 neighbours of '1' do not follow"),
        ("(0, 0) (0, 1) {}\n(0, 0) (1, 1) {}\n(0, 1)\n", "line 3: .* between two tuples"),
        (",a,b,c\na,0,1,1\nb,1,0,\nc,1,1,0\n", "line 3: .* is not a row of 3 numbers"),
        ("x1,y1,x2\n0,1,2\n", "segments need four columns"),
        ("011\n101\n", "3 columns, but 2 rows"),
        ("2 -1 -1 0\n-1 1 0 0\n-1 0 2 -1\n0 0 -1 1\n", "a loop at vertex 0: .* diagonal"),
        (",a,b,c\na,0,1,1\nb,1,0,1\nd,1,1,0\n", "a column 'c', but no such row"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", "not Matrix Market"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 99999999\n1 2\n", "stated size"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 1\n1 2 nan\n", "not a number"),
        ("{{1, 2}, {2, 3}", "cut off"),
        ("{1 <-> 2, Run[x]}", "'Run.x.' is not a vertex or an edge"),
        ("Graph[{1, 2}, {Null, {{1, 2}}}]", "print EdgeList"),
        ("Graph with vertices [0, 1] and no more", "then one of edges"),
        ("edge(1,2).\nedge(2,3).\n", "line 1: 'edge.1' holds an unbalanced bracket"),
        ("name: prism\nkind: truss\n", "line 1: 'name:' ends in a colon"),
        ("this is not a graph at all", "one row of 7 cells"),
        ("1 a\n2 b\n#\n1 2\n", "TGF"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read_all(text)


@pytest.mark.parametrize("orient", ["columns", "list"])
def test_a_frame_with_unknown_names_could_be_an_adjacency_object(orient):
    frame = pd.DataFrame([(1, 2), (2, 3), (3, 1)], columns=["p", "q"])
    text = frame.to_json() if orient == "columns" else json.dumps(frame.to_dict("list"))
    with pytest.warns(PptWarning, match=r"--format adjlist.*--columns p,q"):
        assert read(text).m == read(text, "adjlist").m == 6
    assert pairs(read(text, columns="q,p")) == [(2, 1), (3, 2), (1, 3)]
    assert read_points(text, columns="q,p").positions.tolist() == [[2, 1], [3, 2], [1, 3]]
    for reader in (read, read_points):
        with pytest.raises(InputError, match="columns to choose from"):
            reader(text, columns="r,s")


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("nodedef>name VARCHAR\na\nb\n", "GDF"),
        ('(tlp "2.3"\n(nodes 0 1))', "Tulip"),
        ("c x\np cnf 2 1\n1 -2 0\n", "DIMACS formula"),
        ("4 bcd,adc,abd,acb\n", "plantri"),
        ("OFF\n3 1 0\n0 0 0\n", "mesh"),
        ("o cube\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "mesh"),
        ("  0\nSECTION\n  2\nENTITIES\n", "DXF"),
        ('<?xml version="1.0"?>\n<kml>', "KML"),
        ("edges:\n  - [0, 1]\n", "YAML"),
        ("IGRAPH U--- 3 2 --\n+ edges:\n0--1 1--2", "igraph"),
        ("dl n=3 format=edgelist1\ndata:\n1 2\n", "UCINET"),
    ],
)
def test_formats_that_are_refused_by_name(text, title):
    with pytest.raises(InputError, match=f"this is .*{title}.*, which ppt does not read: "):
        read(text)
