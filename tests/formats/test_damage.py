"""Whatever the bytes, a reader gives a sound graph or an InputError, and gives it soon."""

import gzip
import json
import os
import random
import tracemalloc
from contextlib import suppress

import networkx as nx
import numpy as np
import pytest

from ppt import formats
from ppt.core import limits
from ppt.core.errors import InputError, LimitError
from ppt.formats.files import graphml, node_link
from ppt.formats.files.document import dumps, graph_fields
from ppt.formats.objects import as_graph
from ppt.formats.writing import encode_graph
from tests.formats.support import PRISM, read, read_all, read_points

ROUNDS = int(os.environ.get("PPT_FUZZ_ROUNDS", "150"))

PLACED = as_graph(PRISM).placed(np.arange(12).reshape(6, 2) / 4)
SEEDS = {
    "document": dumps(graph_fields(PLACED)),
    "node-link": node_link.dumps(PLACED),
    "adjacency": b'{"0": [1, 2], "1": {"2": {}}, "a": []}',
    "fold": b'{"vertices_coords": [[0,0,0],[1,0,0],[0,1,0]], "faces_vertices": [[0,1,2]]}',
    "python": b"[('a', 'b', None), ('b', (1, 2), {'w': 1})]\n[(0, 1)]",
    "csv": b'Title\n,source,target,weight\n0,a,"b, c",1.5\n1,a,d,2\n# note\n2,d,"b, c",3\n',
    "edges": b"4 5\n0 1 {}\n1 2 {}\n2 0 {'w': 1}\n3 1 {}\n3 2 {}\n",
    "long table": "".join(f"{k} {k + 1}\n" for k in range(160)).encode(),
    "nauty": b">>graph6<<Es\\w\n:Da@i@N\n&BP_\n",
    "codes": b"31\n7916\n254\n",
    "planar_code": b">>planar_code<<\3\2\3\0\3\1\0\1\2\0" + b"\0\2\0\2\0\0\0\1\0\0\0",
    "graphml": graphml.dumps(PLACED),
    "gml": b'graph [ node [ id 0 label "a" pos 1 pos 2] node [id 1] edge [ source 0 target 1 ] ]',
    "gzip": gzip.compress(b"0 1\n1 2\n", mtime=0),
    "utf-16": "a;b\r\nb;é\r\n".encode("utf-16"),
    "points": b"name;x;y\na;0,5;1\nb;1/3;-2e3\n",
    "dot": b'digraph G { node [a=<b>]; "a" [pos="1,sqrt(2)!"]; a -> {b c} -> d [e=f]\n}',
    "pajek": b'*Vertices 3\n1 "a" 0 1\n2 b 1 1\n3 c 2 0\n*Edges\n1 2\n*Arcslist\n3 1 2\n',
    "dimacs": b"c x\np edge 3 2\ne 1 2\ne 2 3\n",
    "mtx": b"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 2 1\n",
    "dense mtx": b"%%MatrixMarket matrix array integer symmetric\n2 2\n0\n1\n0\n",
    "matrix": b",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n",
    "bits": b"3\n011\n100\n100\n\n011\n101\n110\n",
    "adjlist": b"#x\n# GMT y\n#\n1 2 3\n2 3\n3\n",
    "multiline": b"1 2\n2 {}\n3 {}\n2 0\n3 0\n",
    "colons": b"Graph 1, order 3.\n0 : 1\n 2;\n1 : 0;\n2 : 0;\n",
    "tuples": b"(0, 0) (0, 1) {}\n(0, 1) (1, 'a') {}\n",
    "pyrigi": b"Framework(Graph.from_vertices_and_edges([0, 1], [(0, 1)]),"
    b" {0: ['1', '2'], 1: ['pi', '0']})",
    "mathematica": b'Graph[{1 <-> 2, UndirectedEdge[2, "a"]}, VertexCoordinates -> {1 -> {0, 1}}]',
    "segments": b"x1,y1,x2,y2\n0,0,1,0\n1,0,0,1.5\n",
    "wkt": b"LINESTRING (0 0, 1 1)\nMULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)))\nPOINT EMPTY",
    "geojson": encode_graph(as_graph([(0, 1)]).placed(np.eye(2)), "geojson"),
    "poly": b"3 2 0 0\n1 0 0\n2 1 0\n3 0 1\n1 0\n1 1 2\n0\n",
    "frame": b'{"columns": ["source", "target"], "index": [0, 1], "data": [[0, 1], [1, 2]]}',
    "members": b'{"joints": {"1": [0, 0], "2": {"x": 1, "y": 1}}, "bars": [{"i": 1, "j": 2}]}',
    "rows": b"[[1, 2, 3], [0, 2], [0, 1], [0]]",
    "yed": b'<graphml><graph><node id="a"><data><y:Geometry x="1" y="2"/>'
    b"</data></node></graph></graphml>",
    "tsplib": b"NAME: t\nDIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n2 1.5 1\nEOF\n",
}
PIECES = [bytes([byte]) for byte in b"\0\n\t ,;|\"'#{}[]()<>:-./019e~\xff\xc3"]
PIECES += [b"", b"9" * 30, b"9" * 5000, b"null", b"[]", b"{}", b"nan", "²".encode()]


def damaged(data, rng):
    for _ in range(rng.randint(1, 3)):
        at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        piece = rng.choice(PIECES) if rng.random() < 0.8 else data[other : other + 12]
        data = data[:at] + piece + data[at + rng.choice([0, 1, 1, 5, len(data)]) :]
    return data


def require_sound(graph):
    assert graph.n == len(set(graph.vertices)) > 0
    assert graph.edges.dtype == np.int32
    assert ((graph.edges >= 0) & (graph.edges < graph.n)).all()
    assert (graph.edges[:, 0] != graph.edges[:, 1]).all()
    assert graph.positions is None or graph.positions.shape == (graph.n, 2)


def read_both_ways(data):
    with suppress(InputError):
        for graph in read_all(data):
            require_sound(graph)
    with suppress(InputError):
        require_sound(read_points(data))


@pytest.mark.filterwarnings("ignore::ppt.PptWarning")
@pytest.mark.parametrize("name", SEEDS)
def test_damaged_bytes(name):
    rng = random.Random(name)
    assert read_points(SEEDS[name]) if name in ("points", "tsplib") else read_all(SEEDS[name])
    for _ in range(ROUNDS // 5 if name == "long table" else ROUNDS):
        read_both_ways(damaged(SEEDS[name], rng))


@pytest.mark.filterwarnings("ignore::ppt.PptWarning")
def test_json_of_any_shape():
    rng = random.Random(10)
    keys = "edges vertices positions nodes links id pos x y source target format multigraph 0 1"
    keys += " edges_vertices vertices_coords faces_vertices vertices_vertices features name"
    keys += " type geometry coordinates points members joints graph elements data columns index"
    keys += " schema adjacency children z x1 y1 x2 y2 points_x pinned properties"

    def value(depth):
        kind = rng.randrange(4 if depth else 1)
        if kind == 0:
            return rng.choice(
                [0, 1, 2, 0.5, "a", "1", None, True, [0, 1], [[0, 1]], [], {}, "Point", "Polygon"]
            )
        if kind == 1:
            return [value(depth - 1) for _ in range(rng.randrange(4))]
        return {key: value(depth - 1) for key in rng.sample(keys.split(), rng.randrange(5))}

    for _ in range(10 * ROUNDS):
        read_both_ways(json.dumps(value(rng.randint(1, 4))))


def laughs():
    entities = "".join(f'<!ENTITY e{k + 1} "{f"&e{k};" * 10}">' for k in range(9))
    return f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{entities}]><graphml>&e9;</graphml>'


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: ":~~~~~~~~", "68,719,476,735 vertices are past the limit"),
        (lambda: "~~~~~~~~", "vertices are past the limit"),
        (lambda: b">>planar_code le<<\0\0\0\xff\xff\xff\xff", "vertices are past the limit"),
        (lambda: "[" * 10**6, "nested too deeply"),
        (lambda: "[\n" * 10**6, "nested too deeply"),
        (lambda: "(" * 10**6, "nested too deeply"),
        (lambda: '{"a":' * 10**6, "nested too deeply"),
        (lambda: "<graphml>" + "<graph>" * 10**6, "nested too deeply"),
        (lambda: "graph [ " * 10**6, "nested too deeply"),
        (lambda: "graph " + "{" * 10**6 + "\n", "nested too deeply"),
        (lambda: "GEOMETRYCOLLECTION (" * 10**5, "nested too deeply"),
        (lambda: "{" * 10**4 + "}" * 10**4, "nested too deeply"),
        (lambda: "p edge 99999999999 1\ne 1 2", "vertices are past the limit"),
        (lambda: "p edge 9 99999999999\ne 1 2", "edges are past the limit"),
        (lambda: "*Vertices 99999999999", "vertices are past the limit"),
        (lambda: "%%MatrixMarket\n99999999999 99999999999 1", "vertices are past the limit"),
        (lambda: "99999999999 2 0 0\n1 0 0\n2 0 1\n3 1 0", "vertices are past the limit"),
        (lambda: "99999999999 3\n1 2\n2 4\n4 1", "vertices are past the limit"),
        (
            lambda: "graph {{{}}}".format(
                "--".join([f"{{{' '.join(map(str, range(11_000)))}}}"] * 2)
            ),
            "edges are past",
        ),
        (laughs, "XML entities"),
        (lambda: '<!DOCTYPE g [<!ENTITY e SYSTEM "other.xml">]><graphml/>', "XML entities"),
        (lambda: gzip.compress(b"Bw\n" * 2**20) * 1000, "gzip data inflates past the limit"),
        (lambda: "9" * (limits.DIGITS + 1), "digits is past the limit"),
        (lambda: f"[[0, {'9' * (limits.DIGITS + 1)}]]", "digits is past the limit"),
    ],
)
def test_input_past_a_limit_is_refused_in_little_memory(make, message):
    data = make()
    tracemalloc.start()
    try:
        with pytest.raises(LimitError, match=message):
            read(data)
        assert tracemalloc.get_traced_memory()[1] < 150e6
    finally:
        tracemalloc.stop()


def test_an_endless_graph_meets_the_limit_on_bytes(monkeypatch):
    class Endless:
        def read(self, size):
            return b"0 1\n" * 1000

    monkeypatch.setattr(limits, "GRAPH_BYTES", 10**6)
    with pytest.raises(LimitError, match="the text of one graph"):
        formats.read(Endless())


def test_gzip():
    one = gzip.compress(nx.to_graph6_bytes(nx.path_graph(3)))
    assert len(read_all(one + one + bytes(9))) == 2
    with pytest.raises(InputError, match="gzip data is cut off"):
        read(one[:-3])
    with pytest.raises(InputError, match="gzip data is damaged"):
        read(one[:-5] + b"\0\0\0\0\0")


def test_messages_name_the_file(tmp_path):
    with pytest.raises(InputError, match=r"gone\.json: No such file"):
        formats.read(tmp_path / "gone.json")
    (tmp_path / "sheet.xlsx").write_bytes(b"PK\x03\x04")
    with pytest.raises(InputError, match=r"sheet\.xlsx: .* save its table as CSV"):
        formats.read(tmp_path / "sheet.xlsx")
    with pytest.raises(InputError, match="there is no format 'gexf': choose from adjlist, csv"):
        read("0 1", "gexf")
