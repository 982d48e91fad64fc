"""Each graph of an input together with its own text, for a filter to pass on."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.formats.catalogue import BY_NAME
from ppt.formats.files import document
from ppt.formats.files.json_graphs import is_record
from ppt.formats.reading import graphs_of
from ppt.formats.text import json_text
from ppt.formats.text.source import PLANAR_CODE, Source

Record = tuple[Graph, bytes]


class _Line(Source):
    """One line of an input, whose name says which."""

    def place(self, line: int | None) -> str:
        return self.name


def records(source: Source, format: str) -> tuple[bytes, Iterator[Record]]:
    """The header that the output needs, and the records.

    Several graphs that cannot be told apart in the text, as in GraphML, become our documents.
    """
    match format:
        case "planar_code":
            return PLANAR_CODE + b"<<", ((g, _planar_code(g)) for g in graphs_of(source, format))
        case "integer_code":
            return b"", chain.from_iterable(
                _records_of(source, line + b"\n", format, k) for k, line in source.lines()
            )
        case "json":
            return b"", _json_records(source)
    return b"", _records_of(source, source.content(), format)


def _json_records(source: Source) -> Iterator[Record]:
    """Line by line if the first line holds a graph, and otherwise as one text."""
    blocks = source.blocks()
    head = next((block for block in blocks if not block.isspace()), b"")
    lines = chain.from_iterable(map(bytes.splitlines, chain([head], blocks)))
    texts = (
        _records_of(source, line + b"\n", "json", number)
        for number, line in enumerate(lines, 1)
        if line.strip()
    )
    try:
        first = list(next(texts, ()))
        line = Source(source.name, iter([head.lstrip().partition(b"\n")[0]]))
        by_lines = not any(is_record(value) for _, value in json_text.values(line))
    except InputError:
        by_lines = False
    if by_lines:
        yield from chain(first, chain.from_iterable(texts))
    else:
        yield from _records_of(source, source.content(chain([head], blocks)), "json")


def _records_of(
    source: Source, text: bytes, format: str, line: int | None = None
) -> Iterator[Record]:
    """The graphs of the whole input's text, or of one line of it."""
    source = (_Line if line else Source)(source.place(line), iter([text]), source.terms)
    read = BY_NAME[format].read
    graphs = list(read(source) if line and read else graphs_of(source, format))
    if len(graphs) == 1:
        yield graphs[0], text
    else:
        yield from ((g, document.dumps({**document.graph_fields(g), **g.fields})) for g in graphs)


def _planar_code(graph: Graph) -> bytes:
    """A graph's entries as plantri writes them. One with parallel edges is never passed on."""
    if graph.rotation is None:
        return b""
    start, members = graph.rotation
    rings = [[*(ring[::-1] + 1).tolist(), 0] for ring in np.split(members, start[1:-1])]
    size = 1 if graph.n < 1 << 8 else 2 if graph.n < 1 << 16 else 4
    return bytes(size - 1) + np.array([graph.n, *chain(*rings)], f"<u{size}").tobytes()
