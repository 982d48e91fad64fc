"""What other programs call the parts of a framework in JSON, put into the words that we read."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np

from ppt.formats.files.document import edge_ends, ends_of
from ppt.formats.values.assemble import Origin, counted_vertices
from ppt.formats.values.names import named_axes

POINT_KEYS = ("positions", "points", "coordinates", "pos", "coords", "realization")
_EDGE_KEYS = ("members", "bars", "elements", "segments", "lines", "rods", "beams")
_NODE_KEYS = ("nodes", "joints", "vertices")


def in_our_words(value: Mapping[Any, Any], origin: Origin) -> Mapping[Any, Any]:
    """A document or node-link, if the value is one under other names; or else the value itself."""
    data = dict(_unwrapped(value, origin))
    if edges := _other_edges(data):
        data["edges"] = data.pop(edges)
    links = data.get("edges", data.get("links"))
    if not isinstance(links, list | np.ndarray):
        return value
    nodes = next((key for key in _NODE_KEYS if key in data), None)
    points = next((key for key in POINT_KEYS if are_points(data.get(key))), None)
    if nodes and _are_records(data[nodes]):
        data["nodes"] = data.pop(nodes)
    elif nodes and are_points(data[nodes]) and _by_number(links):
        points, nodes = nodes, None
    elif nodes == "joints":
        data["nodes"] = data.pop(nodes)
    if points and points != "positions" and "positions" not in data:
        listed = not nodes and not isinstance(data[points], Mapping)
        if not listed or _by_number(links):
            data["positions"] = data.pop(points)
        if listed and "positions" in data:
            vertices = counted_vertices(len(data["positions"]), edge_ends(links, origin), origin)
            data["vertices" if "edges" in data else "nodes"] = vertices
    return data


def _unwrapped(value: Mapping[Any, Any], origin: Origin) -> Mapping[Any, Any]:
    """The graph within the JSON Graph Format or Cytoscape's JSON."""
    inner = value.get("graph", value.get("elements"))
    if isinstance(value.get("children"), list) and _are_records(value["children"]):
        raise origin.error(
            "this is networkx's tree_data, which ppt does not read: write node_link_data"
        )
    if has_edges(value) or not isinstance(inner, Mapping) or not _are_records(inner.get("nodes")):
        return value
    if "elements" not in value:
        return inner
    try:
        nodes = [node["data"] | node.get("position", {}) for node in inner["nodes"]]
        edges = [edge["data"] for edge in inner.get("edges", ())]
        # networkx writes each id as text, and the node itself as the value that the edges name.
        if not {edge["source"] for edge in edges} <= {node["id"] for node in nodes}:
            raise LookupError
    except (TypeError, LookupError, AttributeError):
        try:
            nodes = [node["data"] | {"id": node["data"]["value"]} for node in inner["nodes"]]
            edges = [edge["data"] for edge in inner.get("edges", ())]
        except (TypeError, LookupError):
            raise origin.error("this Cytoscape JSON lacks the data of a node or an edge") from None
    return {**value, "nodes": nodes, "edges": edges}


def _other_edges(value: Mapping[Any, Any]) -> str | None:
    """The key of a list of edges. A list of labels there would be some vertex's neighbours."""
    for key in () if "edges" in value or "links" in value else _EDGE_KEYS:
        held = value.get(key)
        if isinstance(held, list | np.ndarray) and len(held) and ends_of(_first(held)):
            return key
    return None


def has_edges(value: Mapping[Any, Any]) -> bool:
    keys = ("edges", "links", "adjacency", "edges_vertices")
    return any(key in value for key in keys) or _other_edges(value) is not None


def _first(held: Any) -> Any:
    first = next(iter(held.values() if isinstance(held, Mapping) else held), None)
    return first.tolist() if isinstance(first, np.ndarray) else first


def _are_records(held: Any) -> bool:
    return isinstance(held, Mapping) or (
        isinstance(held, list) and isinstance(_first(held), Mapping)
    )


def are_points(held: Any) -> bool:
    first = _first(held) if isinstance(held, list | Mapping | np.ndarray) else None
    if isinstance(first, Mapping):
        return "x" in first and "y" in first
    return isinstance(first, list | tuple) and len(first) in (2, 3)


def _by_number(links: Any) -> bool:
    """Whether the edges give places in a list of points, and not the points as labels."""
    ends = ends_of(_first(links))
    return ends is not None and all(isinstance(end, Real) for end in ends)


def is_points_only(value: Mapping[Any, Any]) -> bool:
    if has_edges(value):
        return False
    columns = named_axes(list(map(str, value))[:20]) and ("points_x" in value or len(value) == 2)
    if columns and not {"x", "y"} & {
        v
        for held in value.values()
        if isinstance(held, list | Mapping)
        for v in held
        if isinstance(v, str)
    }:
        return True
    return any(are_points(value.get(key)) for key in (*POINT_KEYS, "vertices"))
