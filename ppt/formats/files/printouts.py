"""Graphs as PyRigi and Mathematica print them. The text is taken apart, and never run."""

import re
from collections.abc import Iterator
from typing import Any

from ppt.core.errors import LimitError
from ppt.core.graph import Graph
from ppt.formats.files.document import edge_ends, vertex_labels
from ppt.formats.tables import nested
from ppt.formats.text import json_text
from ppt.formats.text.head import Head
from ppt.formats.text.source import Source
from ppt.formats.values.assemble import Origin, assemble
from ppt.formats.values.labels import as_text
from ppt.formats.values.numerals import brief, spelled_integer
from ppt.formats.values.positions import parse_number, with_positions

NESTING = 8  # Each level costs a pass over its text.

_MARK = re.compile(r""""(?:[^"\\]|\\.)*+"?|'(?:[^'\\\n]|\\.)*+'?|[][(){},]""")
_PYRIGI = re.compile(
    r"Graph with vertices (?=\[)|Graph\.from_vertices_and_edges\(|Framework\(Graph\."
    r"|Framework in \d+-dimensional space"
)
_PYRIGI_GRAPH = re.compile(r"Graph with vertices (?=\[)|Graph\.from_vertices_and_edges\(")
_ARROW = r"<->|->|\\\[(?:Und|D)irectedEdge\]|[\uf3d4\uf3d5↔→]"
_MATHEMATICA = re.compile(
    rf'\{{\s*(?:\{{|(?:Und|D)irectedEdge\[|(?:[-\w]+|"[^"]*")\s*(?:{_ARROW}))|Graph\['
)
_ATOM = r'"(?:[^"\\]|\\.)*+"|-?[\w.`$]++|\{[^{}]*+\}'
_LINKED = re.compile(rf"({_ATOM})\s*+(?:{_ARROW})\s*+({_ATOM})")
_CALL = re.compile(r"(?:(?:Und|D)irectedEdge|Rule|TwoWayRule|List)\[")


def _items(text: str, at: int, origin: Origin) -> tuple[list[str], int]:
    """What the commas part between the bracket at `at` and its match, and where that ends."""
    items, depth, start = [], 0, at + 1
    for mark in _MARK.finditer(text, at):
        depth += (mark[0] in "[({") - (mark[0] in "])}")
        if not depth or (depth == 1 and mark[0] == ","):
            items.append(text[start : mark.start()].strip())
            start = mark.end()
        if not depth:
            return items if items[-1] else items[:-1], start
    raise origin.error("the text is cut off: a bracket is never closed")


def _point(text: str, origin: Origin) -> Any:
    """Each coordinate as a number if it is one, and otherwise as text for the arithmetic parser."""
    cells = _items(text, 0, origin)[0] if text.startswith(("(", "[", "{")) else [text]
    plain = (re.sub(r"`[0-9.]*", "", cell.strip("'")).replace("*^", "e") for cell in cells)
    return list(map(parse_number, plain))


def fits_pyrigi(head: Head) -> bool:
    return _PYRIGI.match(head.first[:100].decode(errors="replace")) is not None


def read_pyrigi(source: Source) -> Iterator[Graph]:
    """The `str` or the `repr` of each Graph or Framework."""
    text, at, line = source.text(), 0, 1
    while start := _PYRIGI_GRAPH.search(text, at):
        line += text.count("\n", at, start.start())
        origin = source.origin().within(f"line {line}" if at else "")
        listed, at = [], start.end()
        for before in (r"\s*", r"(?: and edges|,)\s*"):
            if not (gap := re.compile(rf"{before}(?=\[)").match(text, at)):
                raise origin.error("PyRigi prints a list of vertices, and then one of edges")
            items, at = _items(text, gap.end(), origin)
            listed.append([_python_value(item, source, origin) for item in items])
        graph = assemble(edge_ends(listed[1], origin), vertex_labels(listed[0], origin), origin)
        if placed := re.compile(r"(?:\s*Realization|\),)\s*(?=\{)").match(text, at):
            items, at = _items(text, placed.end(), origin)
            points = (re.split(r":\s*(?=[(\[])", item, maxsplit=1) for item in items)
            keyed = {as_text(key.strip("'")): _point("".join(p), origin) for key, *p in points}
            graph = with_positions(graph, keyed)
        line += text.count("\n", start.start(), at)
        yield graph


def _python_value(item: str, source: Source, origin: Origin) -> Any:
    """PyRigi may print a string without its quotes."""
    if re.fullmatch(r"\[\w+, \w+\]", item):
        return [_python_value(end, source, origin) for end in item[1:-1].split(", ")]
    if re.fullmatch(r"\w+", item):
        return item if (number := spelled_integer(item)) is None else number
    return json_text.literal(item, source)


def fits_mathematica(head: Head) -> bool:
    return _MATHEMATICA.match(head.text[:200].decode(errors="replace")) is not None


def read_mathematica(source: Source) -> Iterator[Graph]:
    """Each list of edges, or Graph[...] of one, with any vertices and VertexCoordinates."""
    text, at, line = source.text(), 0, 1
    while start := re.compile(r"[^\s;]").search(text, at):
        line += text.count("\n", at, start.start())
        origin = source.origin().within(f"line {line}" if at else "")
        if not (opening := re.compile(r"Graph\[|\{").match(text, start.start())):
            raise origin.error(f"{brief(text[start.start() :][:20])} is no list of edges")
        items, at = _items(text, opening.end() - 1, origin)
        line += text.count("\n", start.start(), at)
        if opening[0] == "{":
            yield nested.parse([_value(item, origin) for item in items], origin)
        else:
            yield _mathematica_graph(items, origin)


def _mathematica_graph(arguments: list[str], origin: Origin) -> Graph:
    lists = [item for item in arguments[:2] if re.match(r"\{(?!\s*[A-Z]\w{5,} *->)", item)]
    if not lists or "SparseArray[" in lists[-1] or "Null" in lists[-1]:
        raise origin.error(
            "this Graph does not list its edges: print EdgeList[g] or InputForm[EdgeList[g]]"
        )
    ends = edge_ends(_value(lists[-1], origin), origin)
    # Mathematica orders the vertices, and so their coordinates, as they first appear.
    listed = _value(lists[0], origin) if lists[1:] else list(dict.fromkeys(ends))
    graph = assemble(ends, vertex_labels(listed, origin), origin)
    options = ",".join(arguments[len(lists) :])
    if not (placed := re.search(r"VertexCoordinates\s*->\s*\{", options)):
        return graph
    rules = [item.rpartition("->") for item in _items(options, placed.end() - 1, origin)[0]]
    points = [_point(point.strip(), origin) for _, _, point in rules]
    if not all(key for key, _, _ in rules):
        return with_positions(graph, points)
    keys = vertex_labels([_value(key.strip(), origin) for key, _, _ in rules], origin)
    return with_positions(graph, dict(zip(keys, points, strict=True)))


def _value(text: str, origin: Origin, depth: int = 0) -> Any:
    """An edge as a pair, a list as a list, and a symbol as its name."""
    if depth > NESTING:
        raise LimitError(origin.locate("the lists are nested too deeply"))
    if linked := _LINKED.fullmatch(text):
        return [_value(end, origin, depth + 1) for end in linked.groups()]
    if text.startswith("{") or _CALL.match(text):
        items, end = _items(text, 0 if text[0] == "{" else text.index("["), origin)
        if end == len(text):
            return [_value(item, origin, depth + 1) for item in items]
    elif re.fullmatch(_ATOM, text):
        if text.startswith('"'):
            return re.sub(r'\\(["\\])', r"\1", text[1:-1])
        return parse_number(text.partition("`")[0]) if text[0] in "-.0123456789" else text
    raise origin.error(f"{brief(text)} is not a vertex or an edge")
