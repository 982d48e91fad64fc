"""Graphviz DOT. pydot takes a second for a few hundred edges, and pygraphviz needs a compiler."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ppt.core.arrays import Indices
from ppt.core.errors import InputError, LimitError
from ppt.core.graph import Graph
from ppt.formats.text.head import Head
from ppt.formats.text.source import Source
from ppt.formats.values.braces import ADDED, BRACED, assemble_braced, marked_edges
from ppt.formats.values.labels import integers_if_all, text_labels
from ppt.formats.values.numerals import brief
from ppt.formats.values.positions import parse_number, positions_field, with_positions
from ppt.geometry.coordinates import as_floats

NESTING = 100  # Of subgraphs, which are read by recursion.

_GAP = r"(?:\s|//.*|\#.*|/\*[\s\S]*?(?:\*/|\Z))*+"
_QUOTED = r'"(?:[^"\\]|\\[\s\S])*+"'
_NAME = r"[^\W\d]\w*+|-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?)(?!\w)"
_TOKEN = re.compile(
    rf"{_GAP}(?:(?P<mark>--|->|[][{{}}=;,:+<])|(?P<quoted>{_QUOTED})|(?P<name>{_NAME})|(?P<stray>\S+)|(?P<end>\Z))"
)
_OPENING = re.compile(
    rf"(?i){_GAP}(?:strict\s+)?(?:di)?graph\b{_GAP}(?:{_QUOTED}|[\w.]+)?{_GAP}\{{(?!\}}\n)"
)
_ESCAPE = re.compile(r'\\(?:(["\\])|\n)')
_LINK = re.compile(rb"\s(?:--|->)\s")
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")


class _Token(NamedTuple):
    """`kind` is a mark or a keyword itself, or "name", "end" or "stray", which fits no rule."""

    kind: str
    text: str
    line: int


@dataclass
class _Network:
    attributes: dict[str, str] = field(default_factory=dict)
    nodes: dict[str, dict[str, str]] = field(default_factory=dict)
    ends: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    added: list[bool] = field(default_factory=list)


def fits(head: Head) -> bool:
    """The statements may also stand alone, if one is a chain, which no table could hold."""
    links = [len(_LINK.findall(line[:1000])) for line in head.lines]
    return bool(_OPENING.match(head.text.decode(errors="replace"))) or (
        min(links) > 0 and max(links) > 1
    )


def read(source: Source) -> Iterator[Graph]:
    text = source.text()
    whole = re.match(rf"(?i){_GAP}(strict|digraph|graph)\b", text)
    parser = _Statements(_tokens(text if whole else f"graph {{{text}\n}}"), source)
    while parser.next.kind != "end":
        yield parser.graph()


def _tokens(text: str) -> Iterator[_Token]:
    at, counted, line = 0, 0, 1
    while match := _TOKEN.match(text, at):
        kind = str(match.lastgroup)
        word, start, at = match[kind], match.start(kind), match.end()
        line, counted = line + text.count("\n", counted, start), start
        if kind == "quoted":
            yield _Token("name", _ESCAPE.sub(r"\1", word[1:-1]), line)
        elif word == "<":
            at = _html_end(text, start)
            yield _Token("name", text[start + 1 : at - 1], line)
        else:
            literal = kind == "mark" or word.lower() in _KEYWORDS
            yield _Token(word.lower() if literal else kind, word, line)


def _html_end(text: str, at: int) -> int:
    depth = 0
    for bracket in re.compile("[<>]").finditer(text, at):
        depth += 1 if bracket[0] == "<" else -1
        if not depth:
            return bracket.end()
    return len(text)


class _Statements:
    """Recursive descent over the grammar of DOT."""

    def __init__(self, tokens: Iterator[_Token], source: Source) -> None:
        self.tokens, self.source = tokens, source
        self.next = next(tokens)
        self.network = _Network()

    def take(self, *kinds: str) -> _Token | None:
        token = self.next
        if token.kind not in kinds:
            return None
        self.next = next(self.tokens)
        return token

    def need(self, *kinds: str) -> _Token:
        if token := self.take(*kinds):
            return token
        raise self.misplaced()

    def misplaced(self) -> InputError:
        kind, text, line = self.next
        cause = f"this is not DOT: {brief(text)} is out of place"
        return self.source.error("the DOT is cut off" if kind == "end" else cause, line)

    def name(self) -> str:
        text = self.need("name").text
        while self.take("+"):
            text += self.need("name").text
        return text

    def graph(self) -> Graph:
        self.network = _Network()
        self.take("strict")
        directed = self.need("graph", "digraph").kind == "digraph"
        self.take("name")
        self.block(0)
        self.take(";")
        return _graph(self.network, directed, self.source)

    def block(self, depth: int) -> list[str]:
        """The statements between braces, and the nodes that they name."""
        line, members = self.need("{").line, list[str]()
        if depth > NESTING:
            raise LimitError(f"{self.source.place(line)}: the DOT is nested too deeply")
        while not self.take("}"):
            if keyword := self.take("graph", "node", "edge"):
                given = self.attributes()
                self.network.attributes |= given if keyword.kind == "graph" else {}
            else:
                members += self.statement(depth)
            self.take(";")
        return list(dict.fromkeys(members))

    def statement(self, depth: int) -> list[str]:
        """An attribute, a node, a subgraph, or a chain of edges between nodes and subgraphs."""
        network, line = self.network, self.next.line
        first = self.name() if self.next.kind == "name" else None
        if first is not None and self.take("="):
            network.attributes[first] = self.name()
            return []
        groups = [self.group(first, depth)]
        while self.take("--", "->"):
            groups.append(self.group(None, depth))
        given = self.attributes()
        for node in groups[0] if len(groups) == 1 and "pos" in given else ():
            network.nodes[node] = given
        for tails, heads in pairwise(groups):
            count = len(tails) * len(heads)
            self.source.terms.require(self.source.name, edges=len(network.lines) + count)
            network.ends += [end for u in tails for v in heads for end in (u, v)]
            network.lines += [line] * count
            network.added += [given.get(ADDED) == "true"] * count
        return [node for group in groups for node in group]

    def group(self, first: str | None, depth: int) -> list[str]:
        if first is None and self.next.kind != "name":
            if self.take("subgraph"):
                self.take("name")
            return self.block(depth + 1)
        nodes = [self.name() if first is None else first]
        while mark := self.take(":", ","):
            name = self.name()  # After a colon it is a port.
            nodes += [name] * (mark.kind == ",")
        for node in nodes:
            self.network.nodes.setdefault(node, {})
        self.source.terms.require_so_far(self.source.name, len(self.network.nodes))
        return nodes

    def attributes(self) -> dict[str, str]:
        given = {}
        while self.take("["):
            while not self.take("]"):
                key = self.name()
                given[key] = self.name() if self.take("=") else "true"
                self.take(",", ";")
        return given


def _graph(network: _Network, directed: bool, source: Source) -> Graph:
    label = integers_if_all(list(network.nodes))
    names = list(network.nodes)
    if all(type(vertex) is int for vertex in label.values()):
        names.sort(key=int)
    graph = assemble_braced(
        [label[end] for end in network.ends],
        [label[name] for name in names],
        source.origin(network.lines.__getitem__),
        network.added if network.attributes.get(BRACED) == "true" else (),
        multigraph=network.attributes.get("multigraph") == "true",
        directed=directed,
    )
    texts = [network.nodes[name].get("exact") or network.nodes[name].get("pos") for name in names]
    points = [text and list(map(parse_number, text.strip("!()[] ").split(","))) for text in texts]
    return with_positions(graph, points if any(points) else None)


def dumps(graph: Graph, braces: Indices | None = None) -> bytes:
    """A graph that neato draws as it stands, scaled to the page. Braces are dashed."""
    names = [_quoted(text) for text in text_labels(graph.vertices, _spelled)]
    edges = marked_edges(graph, braces)
    settings, places = [], [""] * graph.n
    if graph.fields.get("multigraph") is True:
        settings.append("multigraph=true")
    if any(added for _, _, added in edges):
        settings.append(f"{BRACED}=true")
    if graph.positions is not None:
        drawing, places = _places(graph)
        settings += drawing
    lines = [
        *settings,
        *map(str.__add__, names, places),
        *(
            f"{names[u]} -- {names[v]}" + f" [{ADDED}=true, style=dashed]" * added
            for u, v, added in edges
        ),
    ]
    return "".join(["graph {\n", *(f"  {line};\n" for line in lines), "}\n"]).encode()


def _places(graph: Graph) -> tuple[list[str], list[str]]:
    """The settings of the drawing, and each node's `pos`, with `exact` where that is rounded."""
    positions = graph.need_positions()
    try:
        floats = positions.astype(float)
    except OverflowError:
        raise graph.error(
            "these coordinates are too large for DOT: write JSON or GraphML"
        ) from None
    places = [f'pos="{x!r},{y!r}!"' for x, y in floats.tolist()]
    if as_floats(positions) is None:
        exact = positions_field(positions)
        places = [f'{place}, exact="{x},{y}"' for place, (x, y) in zip(places, exact, strict=True)]
    extent = float((floats.max(axis=0) / 2 - floats.min(axis=0) / 2).max()) or 1.0
    units = extent / max(3, math.sqrt(graph.n))  # To an inch.
    node = "node [shape=circle, width=0.3, margin=0, fontsize=10]"
    return ["layout=neato", f'inputscale="{units:.6g}"', node], [f" [{place}]" for place in places]


def _spelled(text: str) -> str:
    """Control characters and lone surrogates are spelled out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
