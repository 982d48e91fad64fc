import random
import struct

import networkx as nx
import pytest

from ppt import formats
from ppt.core.errors import InputError
from ppt.formats.values.numerals import format_integer
from tests.formats.support import PRISM, Trickle, pairs, random_graph, read, read_all, same

HEADER = b">>planar_code<<"
K4 = bytes([4, 2, 3, 4, 0, 1, 4, 3, 0, 1, 2, 4, 0, 1, 3, 2, 0])


@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_every_size_against_networkx(write):
    """Sizes 28 and 60 start like JSON, and powers of two have a padding rule of their own."""
    rng = random.Random(4)
    for n in [*range(1, 70), *[2, 4, 8, 16] * 20, 300]:
        theirs = nx.gnm_random_graph(n, rng.randint(0, 2 * n), seed=rng.randrange(2**32))
        assert same(read(write(theirs, header=rng.random() < 0.3)), theirs)


def test_a_stream_with_headers_blanks_and_both_formats():
    data = b">>graph6<<Bw\r\n\r\n  Bw  \r\n>>sparse6<<:BcN\r\n>>graph6<<\n&BP_\nBw"
    graphs = read_all(data)
    assert all(same(graph, nx.complete_graph(3)) for graph in graphs)
    assert [graph.source[-6:] for graph in graphs] == [f"line {k}" for k in (1, 3, 4, 6, 7)]


def test_sparse6_keeps_parallel_edges():
    assert read(nx.to_sparse6_bytes(nx.MultiGraph([(0, 1), (0, 1), (1, 2)]))).m == 3


def test_a_bad_byte_or_a_cut_is_never_another_graph():
    rng = random.Random(5)
    for _ in range(12):
        line = nx.to_graph6_bytes(nx.gnm_random_graph(rng.randint(6, 12), 12, 1), header=False)[:-1]
        for at in range(1, len(line)):
            bad = [line[:at] + bytes([byte]) + line[at + 1 :] for byte in b"\0\t ,1;\x7f\xff"]
            for damaged in (line[:at], *bad):
                for data in (damaged, line + b"\n" + damaged, damaged + b"\n" + line):
                    with pytest.raises(InputError):
                        read_all(data)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("Bw\nEs\\\n", "line 2: the graph6 line is cut off"),
        ("Bww", "too long"),
        ("Bx", "padding is not zero"),
        ("Es w", "the byte ' ' in column 3"),
        ("~?", "cut off in its vertex count"),
        ("?", "the graph is empty"),
        (":~?Ng_I?", "cut off or damaged"),
        (":AF", "a loop"),
        (":BcN\n;b", "incremental"),
        (">>graph6<<", "holds no graph"),
    ],
)
def test_refusals(data, message):
    with pytest.raises(InputError, match=message):
        read_all(data)


def test_integer_codes():
    edge, diamond, prism = read_all("1\n# more\n31\r\n7916")
    assert pairs(edge) == [(0, 1)]
    assert pairs(diamond) == [(0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]
    assert nx.is_isomorphic(nx.Graph(pairs(prism)), nx.Graph(PRISM))
    with pytest.raises(InputError, match="line 3: '7x' is not an integer code"):
        read_all("31\n31\n7x")


def test_integer_codes_round_trip():
    rng = random.Random(6)
    for _ in range(50):
        theirs = random_graph(rng, most=200)
        theirs.add_edge(0, len(theirs) - 1)  # Leading zeros would otherwise drop a vertex.
        n = len(theirs)
        bits = "".join("01"[theirs.has_edge(u, v)] for u in range(n) for v in range(u + 1, n))
        assert same(read(format_integer(int(bits, 2))), theirs)


def planar_code(embedding, entry):
    entries = [len(embedding)]
    for v in range(len(embedding)):
        entries += [w + 1 for w in embedding.neighbors_cw_order(v)] + [0]
    size = struct.calcsize(entry)
    return bytes(size - 1) + b"".join(struct.pack(entry, value) for value in entries)


@pytest.mark.parametrize(
    ("header", "entry", "sizes"),
    [
        (HEADER, "B", (3, 10, 13, 40)),
        (b">>planar_code le<<", "<H", (5, 300)),
        (b">>planar_code be<<", ">H", (5, 300)),
        (HEADER, "<H", (256, 300)),
        (HEADER, ">H", (256, 300)),
        (b">>planar_code le<<", "<I", (5,)),
    ],
)
def test_planar_code_keeps_its_rotation_system(header, entry, sizes):
    embeddings = [nx.check_planarity(nx.wheel_graph(n))[1] for n in sizes]
    data = header + b"".join(planar_code(embedding, entry) for embedding in embeddings)
    for graph, theirs in zip(formats.read_graphs(Trickle(data)), embeddings, strict=True):
        assert same(graph, nx.relabel_nodes(nx.Graph(theirs), lambda v: v + 1))
        for v in theirs:
            assert graph.rotation.ring(v).tolist() == list(theirs.neighbors_cw_order(v))[::-1]


def test_planar_code_without_its_header_needs_its_name():
    assert read(K4, "planar_code").m == 6
    with pytest.raises(InputError, match="planar_code without its header"):
        read(K4)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (K4 + K4[:-1], "graph 2: the planar_code is cut off"),
        (bytes([3, 2, 3, 0, 1, 0, 0]), r"vertex 1 lists the edge \(1, 3\), but vertex 3 does not"),
        (bytes([2, 7, 0, 1, 0]), "vertex 1 lists 7, but there are 2 vertices"),
        (bytes([1, 1, 1, 0]), "a loop at vertex 1"),
    ],
)
def test_planar_code_refusals(data, message):
    with pytest.raises(InputError, match=message):
        read_all(HEADER + data)


@pytest.mark.parametrize("entry", ["<H", ">H"])
def test_a_vertex_count_that_reads_the_same_in_both_byte_orders(entry):
    n = 65_535
    entries = [n, *(w for v in range(n) for w in ((v - 1) % n + 1, (v + 1) % n + 1, 0))]
    graph = read(HEADER + b"\0" + struct.pack(f"{entry[0]}{len(entries)}H", *entries))
    assert (graph.m, pairs(graph)[:2]) == (n, [(1, n), (1, 2)])
