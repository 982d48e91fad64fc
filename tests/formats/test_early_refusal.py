"""A graph far past the limit of a job is refused after a small part of it has been read."""

from itertools import chain, count, islice

import pytest

from ppt.core.errors import LimitError
from ppt.formats import read_graphs
from ppt.formats.values.terms import Terms
from tests.formats.support import stream

MOST = 1000
# The start of a graph, what follows for each vertex k, and the end.
GRAPHS = {
    "edge list": ("source,target\n", "{k},{j}\n", ""),
    "words": ("", "a{k} a{j} {{}}\n", ""),
    "tuples": ("", "({k}, 0) ({j}, 0) {{}}\n", ""),
    "adjacency list": ("#x\n# GMT y\n#\n", "{j} {k}\n", "0\n"),
    "colons": ("", "{j}: {k}\n", ""),
    "segments": ("x1,y1,x2,y2\n", "{k},0,{j},0\n", ""),
    "pairs": ("[", "[{k}, {j}], ", "[0, 2]]"),
    "lines of pairs": ("", "[{k}, {j}]\n", ""),
    "document": ('{"edges": [\n', '["a{k}", "a{j}"],\n', '["a0", "a2"]]}'),
    "vertices first": ('{"format": "ppt/1", "vertices": [0', ", {j}", '], "edges": []}'),
    "node-link": ('{"nodes": [{"id": 0}', ', {{"id": {j}}}', '], "links": []}'),
    "adjacency object": ('{"0": []', ', "{j}": [{k}]', "}"),
    "geojson": ('{"type": "MultiLineString", "coordinates": [', "[[{k}, 0], [{j}, 0]], ", "[]]}"),
    "graphml": ('<graphml><graph><node id="0"/>', '<node id="{j}"/>', "</graph></graphml>"),
    "gml": ("graph [ node [ id 0 ]\n", "node [ id {j} ]\n", "]"),
    "dot": ("graph {\n", "{k} -- {j}\n", "}"),
    "wkt": ("", "LINESTRING ({k} 0, {j} 0)\n", ""),
}
STATED = {
    "dimacs": ("p edge 999999 999999\n", "e 1 {j}\n"),
    "pajek": ("*Vertices 999999\n", "{j} a{j}\n"),
    "mtx": ("%%MatrixMarket matrix coordinate pattern general\n99999 99999 9\n", "1 {j}\n"),
    "triangle": ("999999 2 0 0\n", "{j} {j} 0\n"),
    "sparse6": (":~Z??", "_"),
    "planar_code": (">>planar_code le<<\0\x7f\x7f", "\1\0"),
}


def pieces(start, each):
    return chain([start], (each.format(k=k, j=k + 1) for k in count()))


class Endless:
    def __init__(self, start, each):
        self.pieces, self.given = pieces(start, each), 0

    def read(self, size):
        self.given += 1000
        assert self.given < 60 * MOST
        return "".join(islice(self.pieces, 1000))


def terms():
    return Terms(most_vertices=MOST, doing="embed")


@pytest.mark.parametrize("name", [*GRAPHS, *STATED])
def test_an_endless_graph_is_refused(name, monkeypatch):
    monkeypatch.setattr("ppt.formats.text.head.CHUNK", 1 << 12)
    monkeypatch.setattr("ppt.formats.text.source.CHUNK", 1 << 12)
    with pytest.raises(LimitError, match=r"vertices are past the limit of 1,000 for embed"):
        next(read_graphs(Endless(*(GRAPHS | STATED)[name][:2]), terms()))


@pytest.mark.parametrize("name", GRAPHS)
def test_the_limit_itself_is_allowed(name, monkeypatch):
    monkeypatch.setattr("ppt.formats.text.source.GLANCE_BYTES", 1)
    monkeypatch.setattr("ppt.formats.text.source.CHUNK", 1 << 10)
    start, each, end = GRAPHS[name]
    text = "".join(islice(pieces(start, each), MOST)) + end
    assert next(read_graphs(stream(text), terms())).n == MOST
    with pytest.raises(LimitError, match=r": 1,001 vertices"):
        next(read_graphs(stream("".join(islice(pieces(start, each), MOST + 1)) + end), terms()))
