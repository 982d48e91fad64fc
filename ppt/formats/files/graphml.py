"""GraphML. networkx's reader refuses mixed directions and names no lines, so this one is ours."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from ppt.core import limits
from ppt.core.errors import InputError, LimitError
from ppt.core.graph import Graph
from ppt.formats.text.source import Source
from ppt.formats.values.assemble import Origin, assemble
from ppt.formats.values.labels import integers_if_all, text_labels
from ppt.formats.values.numerals import brief
from ppt.formats.values.positions import (
    node_positions,
    parse_number,
    positions_field,
    with_positions,
)

_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_AXES = ("x", "y", "z")


@dataclass
class _Draft:
    ids: list[str] = field(default_factory=list)
    nodes: list[dict[str, Any]] = field(default_factory=list)
    ends: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


class _Reader:
    """Gathers each outermost graph. The nodes of a nested graph join those around it."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.finished: list[_Draft] = []
        self.draft = _Draft()
        self.path: list[str] = []
        self.axis_of_key: dict[str, str] = {}
        self.defaults: dict[str, Any] = {}
        self.open_nodes: list[dict[str, Any]] = []
        self.key = ""
        self.text: list[str] = []
        self.parser = expat.ParserCreate("utf-8" if source.wide_encoding else None)
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.text.append
        self.parser.EntityDeclHandler = self.refuse_entity

    def error(self, cause: str) -> InputError:
        return self.source.error(cause, self.parser.CurrentLineNumber)

    def refuse_entity(self, name: str, *details: object) -> None:
        raise LimitError(str(self.error(f"XML entities are not read, and {brief(name)} is one")))

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        if not self.path and tag != "graphml":
            raise self.error(f"this XML is not GraphML: its root is {brief(name)}")
        if len(self.path) > limits.NESTING:
            raise LimitError(str(self.error("the XML is nested too deeply")))
        self.path.append("" if "data" in self.path else tag)  # Data may hold any other XML.
        self.text.clear()
        try:
            self.gather(self.path[-1], attributes)
        except KeyError as missing:
            raise self.error(f"this {tag} has no {missing}") from None

    def gather(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "node":
            self.draft.ids.append(attributes["id"])
            self.draft.nodes.append(dict(self.defaults))
            self.open_nodes.append(self.draft.nodes[-1])
        elif tag == "edge":
            self.draft.ends += attributes["source"], attributes["target"]
            self.draft.lines.append(self.parser.CurrentLineNumber)
        elif tag == "hyperedge":
            raise self.error("a hyperedge is not an edge of a graph")
        elif tag == "data":
            self.key = attributes.get("key", "")
        elif tag == "key":
            self.key = attributes["id"]
            axis = attributes.get("attr.name", self.key).lower()
            if axis in _AXES and attributes.get("for", "all") in ("node", "all"):
                self.axis_of_key[self.key] = axis

    def end(self, name: str) -> None:
        tag = self.path.pop()
        if tag == "node":
            self.open_nodes.pop()
        elif tag == "graph" and "graph" not in self.path:
            self.finished.append(self.draft)
            self.draft = _Draft()
        elif axis := self.axis_of_key.get(self.key):
            if tag == "default":
                self.defaults[axis] = parse_number("".join(self.text))
            elif tag == "data" and self.path[-1] == "node":
                self.open_nodes[-1][axis] = parse_number("".join(self.text))


def read(source: Source) -> Iterator[Graph]:
    reader = _Reader(source)
    try:
        started = False
        for chunk in source.chunks():
            reader.parser.Parse(chunk if started else chunk.lstrip())
            started = started or bool(chunk.strip())
            yield from (_graph(draft, source) for draft in reader.finished)
            reader.finished.clear()
        reader.parser.Parse(b"", True)
    except expat.ExpatError as fault:
        cause = f"this is not XML: {expat.ErrorString(fault.code)} at column {fault.offset + 1}"
        raise source.error(cause, fault.lineno) from None
    except InputError:
        raise
    except (LookupError, ValueError) as fault:
        raise source.error(f"the encoding of this XML cannot be read ({fault})") from None
    yield from (_graph(draft, source) for draft in reader.finished)


def _graph(draft: _Draft, source: Source) -> Graph:
    label = integers_if_all(draft.ids + draft.ends).__getitem__
    origin = Origin(source.name, lambda k: f"line {draft.lines[k]}")
    graph = assemble(list(map(label, draft.ends)), list(map(label, draft.ids)), origin)
    return with_positions(graph, node_positions(draft.nodes))


def dumps(graph: Graph) -> bytes:
    """GraphML with each node's `x` and `y`: doubles, or text where a double would round one."""
    ids = [_attribute(text) for text in text_labels(graph.vertices, _spelled_for_xml)]
    lines = ['<?xml version="1.0" encoding="UTF-8"?>']
    lines.append('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">')
    data = [""] * graph.n
    if graph.positions is not None:
        points = positions_field(graph.positions)
        kind = "string" if any(isinstance(c, str) for p in points for c in p) else "double"
        lines += [f'  <key id="{a}" for="node" attr.name="{a}" attr.type="{kind}"/>' for a in "xy"]
        data = [f'<data key="x">{x}</data><data key="y">{y}</data>' for x, y in points]
    lines.append('  <graph edgedefault="undirected">')
    lines += [f'    <node id="{v}">{held}</node>' for v, held in zip(ids, data, strict=True)]
    lines += [f'    <edge source="{ids[u]}" target="{ids[v]}"/>' for u, v in graph.edges.tolist()]
    return "\n".join([*lines, "  </graph>", "</graphml>", ""]).encode()


def _spelled_for_xml(text: str) -> str:
    """XML cannot hold most control characters, even as references, so they are spelled out."""
    return _NOT_XML.sub(lambda found: ascii(found[0])[1:-1], text)


def _attribute(text: str) -> str:
    return re.sub(r"[\t\n\r]", lambda found: f"&#{ord(found[0])};", html.escape(text))
