"""Our JSON document, which serves as input and as output."""

import json
import re
from collections.abc import Hashable, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
import orjson

from ppt.core.arrays import Indices
from ppt.core.graph import Graph
from ppt.formats.values.assemble import Labels, Origin, assemble
from ppt.formats.values.labels import LabelFault, as_text, json_labels, parse_labels
from ppt.formats.values.names import named_ends
from ppt.formats.values.numerals import brief, format_integer
from ppt.formats.values.positions import positions_field, with_positions

FORMAT = "ppt/1"

_GRAPH_FIELDS = ("format", "vertices", "edges", "positions")
_LABEL_FIELDS = (
    *("vertices", "edges", "hull", "faces", "henneberg", "witness"),
    *("rigid_components", "redundant_edges", "remove", "add"),
    *("removed", "aligned", "flip", "merged", "perturbed"),
    *("added", "non_pointed", "separator", "pinned", "essential_edge", "events"),
)
_WITHOUT_LABELS = ("method", "from", "seed", "kind", "frame", "at")  # Within those fields.
_END_KEYS = (("source", "target"), ("from", "to"), ("u", "v"))


def graph_fields(graph: Graph, placed: bool = True) -> dict[str, Any]:
    """The fields with which every document starts.

    A certificate is not `placed`: a checker would take its positions for a pseudo-triangulation.
    """
    fields: dict[str, Any] = {
        "format": FORMAT,
        "vertices": list(graph.vertices),
        "edges": graph.labels(graph.edges),
    }
    if graph.fields.get("multigraph") is True:
        fields["multigraph"] = True
    if placed and graph.positions is not None:
        fields["positions"] = positions_field(graph.positions)
    return fields


def graph_line(graph: Graph, braces: Indices) -> bytes:
    """The document of a graph alone, with what belongs to the framework: its braces and pins."""
    fields = graph_fields(graph)
    if len(braces):
        fields["added"] = graph.labels(braces)
    if len(pins := graph.pins()):
        fields["pinned"] = graph.labels(pins)
    return dumps(fields)


def dumps(document: Mapping[str, Any]) -> bytes:
    """One line of JSON. Values may be arrays, and integers may have any length.

    A label that is neither an integer nor a string is written as its text.
    """
    options = orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_APPEND_NEWLINE
    fields = _with_json_labels(dict(document))
    try:
        return orjson.dumps(fields, _unusual, options)
    except orjson.JSONEncodeError:
        return orjson.dumps(_prewritten(fields), _unusual, options)


def _with_json_labels(document: dict[str, Any]) -> dict[str, Any]:
    vertices = document.get("vertices", ())
    if isinstance(vertices, np.ndarray) or (labels := json_labels(vertices)) is vertices:
        return document
    written = dict(zip(vertices, labels, strict=True))

    def rename(value: Any) -> Any:
        if isinstance(value, Hashable) and value in written:
            return written[value]
        if isinstance(value, dict):
            return {key: v if key in _WITHOUT_LABELS else rename(v) for key, v in value.items()}
        return list(map(rename, value)) if isinstance(value, list | tuple) else value

    return document | {key: rename(document[key]) for key in _LABEL_FIELDS if key in document}


def _unusual(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return dict(value) if isinstance(value, Mapping) else as_text(value)


def _prewritten(value: Any) -> Any:
    """The value, with what orjson refuses (long integers, lone surrogates) already written."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _prewritten(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_prewritten, value))
    if type(value) is int and value.bit_length() > 63:
        return orjson.Fragment(format_integer(value))
    if isinstance(value, str) and not value.isprintable():
        return orjson.Fragment(json.dumps(value))
    return value


def parse_document(document: Mapping[str, Any], origin: Origin) -> Graph:
    """The graph of a document. Fields that are not the graph's own come along unchecked."""
    require_known_version(document.get("format"), origin)
    if "edges" not in document:
        raise origin.error('the document has no "edges"')
    vertices = document.get("vertices")
    graph = assemble(
        edge_ends(document["edges"], origin),
        None if vertices is None else vertex_labels(vertices, origin),
        origin,
        multigraph=declares(document, "multigraph"),
        directed=declares(document, "directed"),
    )
    rest = {
        key: value.tolist() if isinstance(value, np.ndarray) else value
        for key, value in document.items()
        if key not in _GRAPH_FIELDS
    }
    if rest:
        graph = replace(graph, fields={**rest, **graph.fields})
    return with_positions(graph, document.get("positions"))


def require_known_version(stated: object, origin: Origin) -> None:
    if isinstance(stated, str) and re.match(r"ppt[/-]", stated) and stated != FORMAT:
        raise origin.error(
            f'the document has the format {brief(stated)}, and this version of ppt reads "{FORMAT}"'
            ": upgrade ppt to read it"
        )


def declares(document: Mapping[str, Any], flag: str) -> bool:
    """Whether a flag is set. Some tools write it as the string "True" or "False"."""
    value = document.get(flag)
    return isinstance(value, int | str) and value in (True, "True", "true")


def vertex_labels(vertices: Any, origin: Origin) -> Labels:
    if isinstance(vertices, np.ndarray):
        if vertices.ndim == 1 and vertices.dtype == np.int64:
            return vertices
        vertices = vertices.tolist()
    if not isinstance(vertices, list):
        raise origin.error(f"the vertices must be a list of labels, not {brief(vertices)}")
    try:
        return parse_labels(vertices, origin.terms)
    except LabelFault as fault:
        raise origin.error(f"among the vertices, {fault}") from None


def edge_ends(edges: Any, origin: Origin) -> Labels:
    """The ends of a list of edges, two by two."""
    if isinstance(edges, np.ndarray):
        if edges.shape[1:] == (2,) and edges.dtype == np.int64:
            return edges.reshape(-1)
        edges = edges.tolist()
    if not isinstance(edges, list):
        raise origin.error(f"the edges must be a list of pairs, not {brief(edges)}")
    if set(map(type, edges)) != {list} or set(map(len, edges)) != {2}:
        pairs = list(map(ends_of, edges))
        if None in pairs:
            k = pairs.index(None)
            raise origin.error(f"{brief(edges[k])} is not a pair of vertices", k)
        edges = pairs
    try:
        return parse_labels(list(chain.from_iterable(edges)), origin.terms)
    except LabelFault as fault:
        raise origin.error(str(fault), fault.index // 2) from None


def ends_of(edge: Any) -> tuple[Any, Any] | None:
    """The ends of [u, v], of [u, v, weight or attributes], or of {"source": u, "target": v}."""
    if isinstance(edge, dict):
        for u, v in _END_KEYS:
            if u in edge and v in edge:
                return edge[u], edge[v]
        if named := named_ends(list(map(str, edge))):
            values = list(edge.values())
            return values[named[0]], values[named[1]]
        edge = next((edge[key] for key in ("nodes", "vertices", "ends") if key in edge), None)
    if not isinstance(edge, list | tuple) or len(edge) not in (2, 3):
        return None
    return None if len(edge) == 3 and isinstance(edge[2], list) else (edge[0], edge[1])
