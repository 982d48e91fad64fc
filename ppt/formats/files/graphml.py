"""GraphML. networkx's reader refuses mixed directions and names no lines, so this one is ours."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from ppt.core import limits
from ppt.core.arrays import Indices
from ppt.core.errors import InputError, LimitError
from ppt.core.graph import Graph
from ppt.formats.text.head import Head
from ppt.formats.text.source import Source
from ppt.formats.values.braces import ADDED, BRACED, assemble_braced, marked_edges
from ppt.formats.values.labels import integers_if_all, text_labels
from ppt.formats.values.numerals import brief
from ppt.formats.values.positions import (
    node_positions,
    parse_number,
    positions_field,
    with_positions,
)

_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
# The attributes that we read, and the element that each belongs to.
_OWNERS = {
    "x": "node",
    "y": "node",
    "z": "node",
    ADDED: "edge",
    BRACED: "graph",
    "multigraph": "graph",
}


@dataclass
class _Draft:
    ids: list[str] = field(default_factory=list)
    nodes: list[dict[str, Any]] = field(default_factory=list)
    ends: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    edge_ids: list[str] = field(default_factory=list)
    added: list[bool] = field(default_factory=list)
    flags: set[str] = field(default_factory=set)
    directed: bool = False


class _Reader:
    """Gathers each outermost graph. The nodes of a nested graph join those around it."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.finished: list[_Draft] = []
        self.draft = _Draft()
        self.path: list[str] = []
        self.name_of_key: dict[str, str] = {}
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
        if tag == "Geometry" and self.open_nodes and "edge" not in self.path:
            self.open_nodes[-1]["box"] = attributes
        try:
            self.gather(self.path[-1], attributes)
        except KeyError as missing:
            raise self.error(f"this {tag} has no {missing}") from None

    def gather(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "node":
            self.draft.ids.append(attributes["id"])
            self.draft.nodes.append(dict(self.defaults))
            self.open_nodes.append(self.draft.nodes[-1])
            self.open_nodes[-1]["group"] = "yfiles.foldertype" in attributes
            self.source.terms.require_so_far(self.source.name, len(self.draft.ids))
        elif tag == "edge":
            self.draft.ends += attributes["source"], attributes["target"]
            self.draft.lines.append(self.parser.CurrentLineNumber)
            self.draft.added.append(False)
            self.draft.edge_ids += [attributes["id"]] if "id" in attributes else []
        elif tag == "graph" and self.path.count("graph") == 1:
            self.draft.directed = attributes.get("edgedefault") == "directed"
        elif tag == "hyperedge":
            raise self.error("a hyperedge is not an edge of a graph")
        elif tag == "data":
            self.key = attributes.get("key", "")
        elif tag == "key":
            self.key = attributes["id"]
            name = attributes.get("attr.name", self.key).lower()
            if name in _OWNERS and attributes.get("for", "all") in (_OWNERS[name], "all"):
                self.name_of_key[self.key] = name

    def end(self, name: str) -> None:
        tag = self.path.pop()
        if tag == "node":
            self.open_nodes.pop()
        elif tag == "graph" and "graph" not in self.path:
            self.finished.append(self.draft)
            self.draft = _Draft()
        elif tag in ("data", "default") and (known := self.name_of_key.get(self.key)):
            self.store(known, "".join(self.text), "default" if tag == "default" else self.path[-1])

    def store(self, name: str, text: str, holder: str) -> None:
        if _OWNERS[name] == "node" and holder in ("node", "default"):
            (self.open_nodes[-1] if holder == "node" else self.defaults)[name] = parse_number(text)
        elif holder == _OWNERS[name] and text.strip().lower() in ("true", "1"):
            if holder == "edge":
                self.draft.added[-1:] = [True] * bool(self.draft.added)
            else:
                self.draft.flags.add(name)


def fits(head: Head) -> bool:
    return re.match(rb"<[?!a-zA-Z]", head.first) is not None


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
    used = set(draft.ends)
    # A group of yEd's is a frame around some vertices, and is none itself unless an edge meets it.
    kept = [k for k, node in enumerate(draft.nodes) if not node["group"] or draft.ids[k] in used]
    ids = [draft.ids[k] for k in kept]
    label = integers_if_all(ids + draft.ends).__getitem__
    # networkx says that it wrote a multigraph only by numbering the edges of each pair afresh.
    keyed = len(set(draft.edge_ids)) < len(draft.edge_ids) and "0" in draft.edge_ids
    graph = assemble_braced(
        list(map(label, draft.ends)),
        list(map(label, ids)),
        source.origin(draft.lines.__getitem__),
        draft.added if BRACED in draft.flags else (),
        multigraph=keyed or "multigraph" in draft.flags,
        directed=draft.directed,
    )
    nodes = [draft.nodes[k] for k in kept]
    return with_positions(graph, node_positions(nodes) or node_positions(list(map(_centre, nodes))))


def _centre(node: dict[str, Any]) -> dict[str, Any]:
    """yEd gives a corner of each node's box. The axes stay as they are, as they do in its GML."""
    if "box" not in node:
        return {}
    box = [parse_number(node["box"].get(key, "0")) for key in ("x", "y", "width", "height")]
    if not all(isinstance(v, int | float) and abs(v) < 1e300 for v in box):
        return {"pos": " ".join(node["box"].values())}
    x, y, width, height = map(float, box)
    return {"x": x + width / 2, "y": y + height / 2}


def dumps(graph: Graph, braces: Indices | None = None) -> bytes:
    """GraphML with each node's `x` and `y`: doubles, or text where a double would round one."""
    ids = [_attribute(text) for text in text_labels(graph.vertices, _spelled_for_xml)]
    edges = marked_edges(graph, braces)
    flags = ["multigraph"] * (graph.fields.get("multigraph") is True) + [BRACED] * (
        len(edges) > graph.m
    )
    keys = dict.fromkeys(flags + [ADDED] * (BRACED in flags), "boolean")
    data = [""] * graph.n
    if graph.positions is not None:
        points = positions_field(graph.positions)
        kind = "string" if any(isinstance(c, str) for p in points for c in p) else "double"
        keys |= {"x": kind, "y": kind}
        data = [f'<data key="x">{x}</data><data key="y">{y}</data>' for x, y in points]
    endings = ("/>", f'><data key="{ADDED}">true</data></edge>')
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(
            f'  <key id="{key}" for="{_OWNERS[key]}" attr.name="{key}" attr.type="{kind}"/>'
            for key, kind in keys.items()
        ),
        '  <graph edgedefault="undirected">',
        *(f'    <data key="{flag}">true</data>' for flag in flags),
        *(f'    <node id="{v}">{held}</node>' for v, held in zip(ids, data, strict=True)),
        *(
            f'    <edge source="{ids[u]}" target="{ids[v]}"{endings[added]}'
            for u, v, added in edges
        ),
    ]
    return "\n".join([*lines, "  </graph>", "</graphml>", ""]).encode()


def _spelled_for_xml(text: str) -> str:
    """XML cannot hold most control characters, even as references, so they are spelled out."""
    return _NOT_XML.sub(lambda found: ascii(found[0])[1:-1], text)


def _attribute(text: str) -> str:
    return re.sub(r"[\t\n\r]", lambda found: f"&#{ord(found[0])};", html.escape(text))
