"""plantri's planar_code: a vertex count, then each vertex's neighbours clockwise, ended by 0.

Entries are bytes. A graph that starts with a 0 has entries of two bytes instead, and one that
starts with three has entries of four. The file numbers its vertices from 1, and so do we.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import numpy as np

from ppt.core import limits
from ppt.core.arrays import INDEX, Integers
from ppt.core.graph import Graph
from ppt.core.rings import Rings
from ppt.formats.text.head import Head
from ppt.formats.text.source import PLANAR_CODE, Source
from ppt.formats.values.assemble import Origin, simple_graph

_HEADER = re.compile(rb">>planar_code(?: (le|be))?<<")


class _Bytes:
    """The unread part of the input."""

    def __init__(self, source: Source) -> None:
        self._chunks = source.chunks()
        self._held = bytearray()

    def peek(self, size: int) -> bytes:
        while len(self._held) < size and (chunk := next(self._chunks, None)) is not None:
            self._held += chunk
        return bytes(self._held[:size])

    def skip(self, size: int) -> None:
        del self._held[:size]


def fits(head: Head) -> bool:
    return head.source.start.startswith(PLANAR_CODE)


def read(source: Source) -> Iterator[Graph]:
    data, order = _Bytes(source), None
    for number in count(1):
        origin = Origin(f"{source.name}, graph {number}", lambda k: "", source.terms)
        while (start := data.peek(20)).startswith(PLANAR_CODE):  # Joined files have several.
            if not (header := _HEADER.match(start)):
                raise origin.error("the planar_code header is damaged")
            order = {b"le": "<", b"be": ">", None: None}[header[1]]
            data.skip(header.end())
        if start in (b"", b"\n", b"\r\n") and (number > 1 or not start):
            return
        n, entries = _next_entries(data, order, origin)
        yield _plane_graph(n, entries, origin)


def _next_entries(data: _Bytes, order: str | None, origin: Origin) -> tuple[int, Integers]:
    start = data.peek(3)
    size = 1 if start[0] else 2 if any(start) else 4
    data.skip(size - 1)
    if size > 1 and not order:
        count = data.peek(size)
        whole = size * (8 * int.from_bytes(count) + 1) if count == count[::-1] else 0
        order = _likely_order(data.peek(min(max(whole, 4096), 1 << 26)), size)
    kind = np.dtype(f"{order or '<'}u{size}")
    n = int.from_bytes(data.peek(size), "big" if kind.str[0] == ">" else "little")
    origin.terms.require(origin.source, vertices=n)
    wanted = 8 * n + 1  # Enough for any simple planar graph.
    while True:
        held = data.peek(wanted * size)
        entries = np.frombuffer(held, kind, len(held) // size)[1:]
        zeros = np.flatnonzero(entries == 0)
        if n and len(zeros) >= n:
            used = int(zeros[n - 1]) + 1
            data.skip((used + 1) * size)
            return n, entries[:used].astype(np.int64)
        if not n or len(held) < wanted * size:
            raise origin.error("the planar_code is cut off")
        limits.require_counts(origin.source, edges=wanted // 2)
        wanted *= 2


def _likely_order(start: bytes, size: int) -> str:
    """With no order in the header, it is the one in which no entry exceeds the vertex count.

    A count such as 65,535 reads the same both ways, and rules nothing out. Then the order is the
    one in which the vertices are listed, as they must be, by their own neighbours.
    """
    if len(start) < size:
        return "<"

    def merit(order: str) -> tuple[int, int, int]:
        entries = np.frombuffer(start, f"{order}u{size}", len(start) // size).astype(np.int64)
        n, owners = int(entries[0]), np.cumsum(entries == 0) + 1
        listed = ((owners <= n) & (entries > 0))[1:]
        tails, heads = owners[1:][listed], entries[1:][listed]
        mutual = np.isin(tails << 32 | heads, heads << 32 | tails)
        return int(np.count_nonzero(heads > n)), n, -int(np.count_nonzero(mutual))

    return min("<>", key=merit)


def _plane_graph(n: int, entries: Integers, origin: Origin) -> Graph:
    ends = entries == 0
    tails = np.cumsum(ends)[~ends]
    heads = entries[~ends] - 1
    if len(heads) and heads.max() >= n:
        k = heads.argmax()
        raise origin.error(
            f"vertex {tails[k] + 1} lists {heads[k] + 1}, but there are {n} vertices"
        )
    if not np.array_equal(np.sort(tails * n + heads), np.sort(heads * n + tails)):
        darts = Counter(zip(tails.tolist(), heads.tolist(), strict=True))
        u, v = next((u + 1, v + 1) for u, v in darts if darts[u, v] > darts[v, u])
        raise origin.error(f"vertex {u} lists the edge ({u}, {v}), but vertex {v} does not")
    edges = np.column_stack((tails, heads))[tails <= heads].astype(INDEX)
    graph = simple_graph(range(1, n + 1), edges, origin, multigraph=True)
    if graph.fields:  # Parallel edges have no order that neighbours alone could give.
        return graph
    start = np.searchsorted(tails, np.arange(n + 1)).astype(INDEX)
    mirrored = start[tails] + start[tails + 1] - 1 - np.arange(len(tails))
    return replace(graph, rotation=Rings(start, heads[mirrored].astype(INDEX)))
