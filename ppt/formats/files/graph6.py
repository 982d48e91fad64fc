"""nauty's formats, one graph to a line: graph6, sparse6 and digraph6.

Each byte holds six bits, plus 63. A line starts with its format's mark, then the vertex count.
"""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ppt.core import limits
from ppt.core.arrays import INDEX, Indices, Integers
from ppt.core.graph import Graph
from ppt.formats.text.head import SEPARATED, Head
from ppt.formats.text.source import Source
from ppt.formats.values.assemble import Origin, simple_graph
from ppt.formats.values.terms import Terms

BIAS = 63
HEADER = re.compile(rb">>(?:graph6|sparse6|digraph6)<<\s*")

DENSE_VERTICES = 50_000  # That graph6 is written for. Its line then has 200 MB.

_NAUTY_SUFFIXES = (".g6", ".s6", ".d6", ".graph6", ".sparse6")
_NAUTY_START = re.compile(rb">>(graph6|sparse6|digraph6)|[:&][?-~]")
_PIPED_WORDS = re.compile(rb"\w+\|\w+")
_BAD_BYTE = re.compile(rb"[^?-~]")
_USUAL = Terms()

Sixes = NDArray[np.uint8]


def fits(head: Head) -> bool:
    """A damaged line of graph6 must stay graph6, even if the bad byte is a separator."""
    lines, suffix = head.lines, head.source.suffix
    if _NAUTY_START.match(lines[0]):
        return True
    sound = sum(map(is_graph6, lines))
    separated = [line for line in lines if SEPARATED.search(line)]
    if not sound and sum(bool(_PIPED_WORDS.fullmatch(line)) for line in lines) >= 2:
        return False
    if len(separated) == 1 and (suffix in _NAUTY_SUFFIXES or _is_nearly_graph6(separated[0])):
        return True
    if not separated and (sound or suffix not in (".csv", ".tsv")):
        return any(re.match(rb"[?-~]", line) for line in lines) or suffix in _NAUTY_SUFFIXES
    return sound > len(separated)


def _is_nearly_graph6(line: bytes) -> bool:
    """Whether one byte was replaced or put in."""
    mended = (re.sub(rb"[^?-~]", fill, line, count=1) for fill in (b"?", b""))
    return len(line) > 3 and any(map(is_graph6, mended))


def read(source: Source) -> Iterator[Graph]:
    for number, line in source.lines():
        if not HEADER.fullmatch(line):
            yield decode(line, source.place(number), source.terms)


def decode(line: bytes, place: str, terms: Terms | None = None) -> Graph:
    """The graph of one line, without its line end.

    >>> decode(b"Bw", "").edges.tolist()
    [[0, 1], [0, 2], [1, 2]]
    """
    origin = Origin(place, terms=terms or _USUAL)
    mark, body = _split_mark(line)
    if mark == b";":
        raise origin.error("incremental sparse6 is not read: convert it with nauty's `copyg -s`")
    name = {b"": "graph6", b":": "sparse6", b"&": "digraph6"}[mark]
    if bad := _BAD_BYTE.search(body):
        column = len(line) - len(body) + bad.start() + 1
        raise origin.error(f"the byte {repr(bad[0])[1:]} in column {column} is not {name}")
    n, used = _vertex_count(body)
    if len(body) < used:
        raise origin.error(f"the {name} line is cut off in its vertex count")
    origin.terms.require(place, vertices=n)
    if n == 0:
        raise origin.error("the graph is empty: it has no vertices")
    sixes = np.frombuffer(body, np.uint8, offset=used) - np.uint8(BIAS)
    if mark == b":":
        return simple_graph(range(n), _sparse_edges(sixes, n, origin), origin, multigraph=True)
    if mark == b"&":
        arcs = np.column_stack(np.divmod(_set_bits(sixes, n * n, name, origin), n))
        return simple_graph(range(n), arcs.astype(INDEX), origin)
    # The upper triangle, column by column: column v ends before bit 1 + 2 + … + v.
    bits = _set_bits(sixes, n * (n - 1) // 2, name, origin)
    ends = np.arange(n).cumsum()
    v = ends.searchsorted(bits, "right")
    return Graph(range(n), np.array((bits - ends[v - 1], v)).T, source=place)


def is_graph6(line: bytes) -> bool:
    """Whether a line is graph6, whole and sound."""
    n, used = _vertex_count(line)
    return len(line) == used + (n * (n - 1) // 2 + 5) // 6 and not _BAD_BYTE.search(line)


def starts_as_graph6(line: bytes) -> bool:
    """Whether a line is too long to have only graph6's bytes by chance; 28 vertices give "["."""
    return len(line) > 20 and not _BAD_BYTE.search(line) and bool(line.strip(b"[]{}"))


def _split_mark(line: bytes) -> tuple[bytes, bytes]:
    if header := HEADER.match(line):
        line = line[header.end() :]
    return (line[:1], line[1:]) if line[:1] in (b":", b";", b"&") else (b"", line)


def _vertex_count(body: bytes) -> tuple[int, int]:
    """The count, and how many bytes state it: one, or three after "~", or six after "~~"."""
    start, stop = (2, 8) if body[:2] == b"~~" else (1, 4) if body[:1] == b"~" else (0, 1)
    n = 0
    for byte in body[start:stop]:
        n = n * 64 + byte - BIAS
    return n, stop


def _unpack(sixes: Sixes) -> Sixes:
    return np.unpackbits(sixes[:, None], axis=1)[:, 2:]


def _set_bits(sixes: Sixes, length: int, name: str, origin: Origin) -> Integers:
    """The places of the ones in a vector of `length` bits."""
    needed = (length + 5) // 6
    if len(sixes) != needed:
        fault = "cut off" if len(sixes) < needed else "too long"
        raise origin.error(
            f"the {name} line is {fault}: its vertex count calls for {needed:,} more bytes, "
            f"and {len(sixes):,} follow"
        )
    if length > limits.EDGES:
        limits.require_counts(origin.source, edges=int(np.bitwise_count(sixes).sum()))
    (busy,) = sixes.nonzero()
    byte, bit = _unpack(sixes[busy]).nonzero()
    places = 6 * busy[byte] + bit
    if len(places) and places[-1] >= length:
        raise origin.error(f"the last byte of the {name} line is damaged: its padding is not zero")
    return places


def _sparse_edges(sixes: Sixes, n: int, origin: Origin) -> Indices:
    """Pairs (b, x) move a vertex v from 0: b adds one; then a greater x is v, or else joins v."""
    width = (n - 1).bit_length() + 1
    bits = _unpack(sixes).reshape(-1)
    limits.require_counts(origin.source, edges=len(bits) // width // 2)
    pairs = bits[: len(bits) - len(bits) % width].reshape(-1, width)
    x = np.zeros(len(pairs), np.int64)
    for column in pairs.T[1:]:
        x = x << 1 | column
    steps = np.cumsum(pairs[:, 0], dtype=np.int64)
    jumps = np.maximum.accumulate(np.append(0, x - steps))
    v = steps + jumps[:-1]
    inside = int(np.searchsorted(steps + jumps[1:], n))
    _require_padding(bits[inside * width :], origin)
    return np.column_stack((x, v))[:inside][(x <= v)[:inside]].astype(INDEX)


def _require_padding(rest: Sixes, origin: Origin) -> None:
    """Padding fills the last byte with ones, of which the first may be a zero."""
    if len(rest) >= 6 or not rest[1:].all():
        raise origin.error("the sparse6 line is cut off or damaged: it does not end in padding")


def dumps(graph: Graph) -> bytes:
    """One line of graph6. Vertex k is the k-th; there is no room for labels or positions.

    >>> dumps(decode(b"Bw", "")).strip()
    b'Bw'
    """
    limits.require_size(graph, DENSE_VERTICES, "graph6: write sparse6, as .s6")
    u, v = np.sort(graph.edges, axis=1).astype(np.int64).T
    bits = np.unique(v * (v - 1) // 2 + u)
    if len(bits) < graph.m:
        raise graph.error("graph6 cannot hold a repeated edge: write sparse6, as .s6")
    sixes = np.zeros((graph.n * (graph.n - 1) // 2 + 5) // 6, np.uint8)
    np.bitwise_or.at(sixes, bits // 6, (32 >> bits % 6).astype(np.uint8))
    count = [graph.n] if graph.n < BIAS else [BIAS, *(graph.n >> k & 63 for k in (12, 6, 0))]
    return bytes(six + BIAS for six in count) + (sixes + np.uint8(BIAS)).tobytes() + b"\n"


def dumps_sparse(graph: Graph) -> bytes:
    import networkx as nx

    theirs: nx.MultiGraph[int] = nx.empty_graph(graph.n, nx.MultiGraph)
    theirs.add_edges_from(graph.edges.tolist())
    return bytes(nx.to_sparse6_bytes(theirs, header=False))
