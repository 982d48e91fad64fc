import gzip
import io
import json
from itertools import compress

import networkx as nx
import pytest

from ppt import read_all
from ppt.api.analysis import analyze
from ppt.api.sieve import Wanted, sift
from ppt.core.errors import InputError
from ppt.formats.reading import terms_of
from tests.laman import naive


def sifted(data, **options):
    return b"".join(stretch.text for stretch in sift(io.BytesIO(data), **options))


@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_the_atlas(write, both_modes):
    graphs = [graph for graph in nx.graph_atlas_g() if 1 <= len(graph) <= 6]
    laman = [
        graph for graph in graphs if len(graph) == 1 or naive.is_laman(len(graph), graph.edges)
    ]

    def text(chosen):
        return b"".join(write(graph, header=False) for graph in chosen)

    assert sifted(text(graphs)) == text(laman)
    assert sifted(text(graphs), wanted=Wanted.LAMAN | Wanted.PLANAR) == text(
        filter(nx.is_planar, laman)
    )


@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_each_kind_of_rigidity(write, both_modes):
    graphs = [graph for graph in nx.graph_atlas_g() if 1 <= len(graph) <= 6]
    graphs = graphs[::-1] + graphs[:20]  # No line may be judged by what a longer one left behind.
    lines, found = [write(graph, header=False) for graph in graphs], list(map(analyze, graphs))
    for wanted, test in [
        (Wanted.RIGID, lambda a: a.rigid),
        (Wanted.REDUNDANTLY_RIGID, lambda a: a.redundantly_rigid),
        (Wanted.GLOBALLY_RIGID, lambda a: a.globally_rigid),
        (
            Wanted.GLOBALLY_RIGID | Wanted.REDUNDANTLY_RIGID,
            lambda a: a.globally_rigid and a.rank > 3,
        ),
    ]:
        assert sifted(b"".join(lines), wanted=wanted) == b"".join(compress(lines, map(test, found)))


def test_a_multigraph_may_be_planar():
    line = json.dumps({"multigraph": True, "edges": list(nx.complete_graph(4).edges) * 3}).encode()
    assert sifted(line, wanted=Wanted.RIGID | Wanted.PLANAR).strip() == line


def test_graphs_too_large_for_a_batch():
    strips = [nx.power(nx.path_graph(n), 2) for n in (62, 63, 64)]
    lines = [nx.to_graph6_bytes(graph, header=False) for graph in [*strips, nx.path_graph(70)]]
    assert sifted(b"".join(lines)) == b"".join(lines[:3])


TRIANGLE = b'{"edges": [[0, 1], [1, 2], [0, 2]],  "name": "kept"}\n'
PATH = b'{"edges": [[0, 1], [1, 2]]}\n'
PRETTY = json.dumps(json.loads(TRIANGLE), indent=1).encode()
PLANE_TRIANGLE = bytes([3, 2, 3, 0, 3, 1, 0, 1, 2, 0])
PLANE_PATH = bytes([3, 2, 0, 1, 3, 0, 2, 0])


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (b"", b""),
        (b">>graph6<<C~\nBw\n>>graph6<<Bw", b">>graph6<<Bw\nBw\n"),
        (b"# mine\r\nBw\r\n\r\n:BcN\r\nC~\r\n", b"Bw\n:BcN\n"),
        (gzip.compress(b"C~\nBw\n", mtime=0), b"Bw\n"),
        (b"31\n63\n7916\n", b"31\n7916\n"),
        (PATH + TRIANGLE + b"\n" + PATH + TRIANGLE, TRIANGLE * 2),
        (PRETTY, PRETTY),
        (b"[0, 1]\n[1, 2]\n[0, 2]\n", b"[0, 1]\n[1, 2]\n[0, 2]\n"),
        (b"from,to\na,b\nb,c\nc,a\n", b"from,to\na,b\nb,c\nc,a\n"),
        (b"a,b\nb,c\n", b""),
        (b">>planar_code<<" + PLANE_PATH + PLANE_TRIANGLE, b">>planar_code<<" + PLANE_TRIANGLE),
    ],
)
def test_each_format_passes_through_as_itself(given, expected):
    assert sifted(given) == expected


def test_an_array_of_documents_becomes_lines():
    (graph,) = read_all(io.BytesIO(sifted(b"[" + PATH + b"," + TRIANGLE + b"]")))
    assert (graph.m, graph.fields["name"]) == (3, "kept")


@pytest.mark.parametrize("line", [b"Bx", b"B", b"Bww", b"B\x7f", b"C\x1e", b"?", b"D\xff?"])
def test_a_damaged_line_is_never_taken_for_a_graph(line):
    with pytest.raises(InputError, match="line 3"):
        sifted(b"Bw\nBw\n" + line + b"\n", terms=terms_of("graph6"))


def test_a_damaged_document_is_named_by_its_line():
    with pytest.raises(InputError, match="the input, line 3: the JSON is cut off"):
        sifted(TRIANGLE + PATH + b'{"edges": [[0, 1]\n')
