"""Node-link JSON, as networkx and D3 hold a graph."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ppt.core.arrays import Indices
from ppt.core.graph import Graph
from ppt.formats.files import document
from ppt.formats.values.assemble import Labels, Origin
from ppt.formats.values.braces import ADDED, BRACED, assemble_braced, marked_edges
from ppt.formats.values.labels import integers_if_all, json_labels
from ppt.formats.values.numerals import brief
from ppt.formats.values.positions import node_positions, positions_field, with_positions


def parse(data: Mapping[str, Any], origin: Origin) -> Graph:
    nodes = _nodes(data.get("nodes"), origin)
    links = _links(data, nodes, origin)
    ends = document.edge_ends(links, origin)
    vertices = None
    if nodes is not None:
        vertices, ends = _named(nodes, ends, origin)
    about = data["graph"] if isinstance(data.get("graph"), Mapping) else {}
    marks = links if document.declares(about, BRACED) else ()
    graph = assemble_braced(
        ends,
        vertices,
        origin,
        [isinstance(link, dict) and link.get(ADDED) is True for link in marks],
        multigraph=document.declares(data, "multigraph"),
        directed=document.declares(data, "directed") or "adjacency" in data,
    )
    marked = [
        v
        for v, node in zip(graph.vertices, nodes or (), strict=False)
        if node.get("pinned") is True
    ]
    if (pinned := data.get("pinned", about.get("pinned", marked or None))) is not None:
        graph = replace(graph, fields={**graph.fields, "pinned": pinned})
    return with_positions(graph, node_positions(nodes or []) or data.get("positions"))


def _links(data: Mapping[str, Any], nodes: list[dict[str, Any]] | None, origin: Origin) -> Any:
    links = [data[key] for key in ("links", "edges") if key in data]
    if not links and nodes and isinstance(near := data.get("adjacency"), list):
        try:  # As networkx's adjacency_data has them.
            return [[u["id"], v["id"]] for u, row in zip(nodes, near, strict=True) for v in row]
        except (TypeError, KeyError, ValueError):
            raise origin.error('"adjacency" must list each node\'s neighbours by "id"') from None
    if not links:
        raise origin.error('node-link JSON needs "links" or "edges" beside its "nodes"')
    if len(links) == 2 and not (all(isinstance(x, list) for x in links) and links[0] == links[1]):
        raise origin.error('the node-link JSON has both "links" and "edges", and they differ')
    return links[0]


def _nodes(nodes: Any, origin: Origin) -> list[dict[str, Any]] | None:
    if isinstance(nodes, np.ndarray):
        nodes = nodes.tolist()
    if isinstance(nodes, Mapping):  # From each id to its attributes, or to its point.
        return [
            (held if isinstance(held, dict) else {"pos": held}) | {"id": key, "keyed": True}
            for key, held in nodes.items()
        ]
    if nodes is not None and not isinstance(nodes, list):
        raise origin.error(f'"nodes" must be a list, not {brief(nodes)}')
    return nodes and [node if isinstance(node, dict) else {"id": node} for node in nodes]


def _named(nodes: list[dict[str, Any]], ends: Any, origin: Origin) -> tuple[Labels, Labels]:
    """The vertices and the ends. Links name a node by its `id`, by its `name` or by its place."""
    by_number = all(isinstance(end, int | np.integer) for end in ends)
    if any("id" in node for node in nodes):
        for k, node in enumerate(nodes):
            if "id" not in node:
                raise origin.error(f'node {k + 1} has no "id"')
        ids = [node["id"] for node in nodes]
        if by_number and all(isinstance(v, str) for v in ids) and nodes[0].get("keyed"):
            ids = list(integers_if_all(ids).values())  # Keys are always strings in JSON.
        words = all(isinstance(v, str) and not v.isdigit() for v in ids)
        if by_number and words and all(0 <= end < len(ids) for end in ends):
            ends = [ids[end] for end in ends]
        return document.vertex_labels(ids, origin), ends
    for key in () if by_number else ("name", "label", "key"):
        if all(key in node for node in nodes):
            return document.vertex_labels([node[key] for node in nodes], origin), ends
    return np.arange(len(nodes)) + (len(nodes) in ends and 0 not in ends), ends


def dumps(graph: Graph, braces: Indices | None = None) -> bytes:
    """One line that `networkx.node_link_graph` opens, whichever key its version expects."""
    labels = json_labels(graph.vertices)
    nodes: list[dict[str, Any]] = [{"id": label} for label in labels]
    if graph.positions is not None:
        for node, (x, y) in zip(nodes, positions_field(graph.positions), strict=True):
            node |= {"x": x, "y": y, "pos": [x, y]}
    links = [
        {"source": labels[u], "target": labels[v], **({ADDED: True} if added else {})}
        for u, v, added in marked_edges(graph, braces)
    ]
    about: dict[str, Any] = {BRACED: True} if len(links) > graph.m else {}
    if len(pins := graph.pins()):
        about["pinned"] = [labels[v] for v in pins]
    head = {"directed": False, "multigraph": graph.fields.get("multigraph") is True, "graph": about}
    return document.dumps(head | {"nodes": nodes, "edges": links, "links": links})
