"""Node-link JSON, as networkx and D3 hold a graph."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ppt.core.graph import Graph
from ppt.formats.files import document
from ppt.formats.values.assemble import Origin, assemble
from ppt.formats.values.labels import json_labels
from ppt.formats.values.numerals import brief
from ppt.formats.values.positions import node_positions, positions_field, with_positions


def parse(data: Mapping[str, Any], origin: Origin) -> Graph:
    links = [data[key] for key in ("links", "edges") if key in data]
    if not links:
        raise origin.error('node-link JSON needs "links" or "edges" beside its "nodes"')
    if len(links) == 2 and not (all(isinstance(x, list) for x in links) and links[0] == links[1]):
        raise origin.error('the node-link JSON has both "links" and "edges", and they differ')
    ends = document.edge_ends(links[0], origin)
    nodes = _nodes(data.get("nodes"), origin)
    graph = assemble(
        ends,
        None if nodes is None else document.vertex_labels(_ids(nodes, ends, origin), origin),
        origin,
        multigraph=document.declares(data, "multigraph"),
        directed=document.declares(data, "directed"),
    )
    return with_positions(graph, node_positions(nodes or []) or data.get("positions"))


def _nodes(nodes: Any, origin: Origin) -> list[dict[str, Any]] | None:
    if isinstance(nodes, np.ndarray):
        nodes = nodes.tolist()
    if nodes is not None and not isinstance(nodes, list):
        raise origin.error(f'"nodes" must be a list, not {brief(nodes)}')
    return nodes and [node if isinstance(node, dict) else {"id": node} for node in nodes]


def _ids(nodes: list[dict[str, Any]], ends: Any, origin: Origin) -> list[Any]:
    """Each node's `id`. Without ids, links name a node by its `name` or by its place."""
    if any("id" in node for node in nodes):
        for k, node in enumerate(nodes):
            if "id" not in node:
                raise origin.error(f'node {k + 1} has no "id"')
        return [node["id"] for node in nodes]
    if len(ends) and isinstance(ends[0], str) and all("name" in node for node in nodes):
        return [node["name"] for node in nodes]
    return list(range(len(nodes)))


def dumps(graph: Graph) -> bytes:
    """One line that `networkx.node_link_graph` opens, whichever key its version expects."""
    labels = json_labels(graph.vertices)
    nodes: list[dict[str, Any]] = [{"id": label} for label in labels]
    if graph.positions is not None:
        for node, (x, y) in zip(nodes, positions_field(graph.positions), strict=True):
            node |= {"x": x, "y": y, "pos": [x, y]}
    links = [{"source": labels[u], "target": labels[v]} for u, v in graph.edges.tolist()]
    head = {"directed": False, "multigraph": graph.fields.get("multigraph") is True, "graph": {}}
    return document.dumps(head | {"nodes": nodes, "edges": links, "links": links})
