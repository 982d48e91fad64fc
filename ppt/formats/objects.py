"""Graphs to and from what Python users hold: networkx, PyRigi, lists of pairs and arrays."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ppt.core.arrays import INDEX
from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.core.rings import Rings
from ppt.formats.files.json_graphs import parse_graph
from ppt.formats.values.assemble import Origin, assemble, simple_graph
from ppt.formats.values.numerals import FLOAT_INTEGERS, brief
from ppt.formats.values.positions import is_a, node_positions, with_positions

if TYPE_CHECKING:
    import networkx as nx


class HasGraph(Protocol):
    """A PyRigi Framework, or one of our results."""

    @property
    def graph(self) -> Any: ...


GraphLike: TypeAlias = (
    Graph | HasGraph | NDArray[Any] | Iterable[Sequence[Hashable]] | Mapping[Any, Any]
)


def as_graph(graph: GraphLike) -> Graph:
    """Our Graph, from a networkx graph, a PyRigi Framework, pairs, an (m, 2) array or a document.

    A networkx graph brings the positions in its nodes' `pos`, or `x` and `y`.

    >>> as_graph([("a", "b"), ("b", "c")]).vertices
    ['a', 'b', 'c']
    """
    if isinstance(graph, Graph):
        return graph
    if is_a(graph, "networkx", "Graph"):
        return _from_networkx(graph)
    if is_a(graph, "pyrigi", "Framework"):
        return _from_framework(graph)
    if isinstance(inner := getattr(graph, "graph", None), Graph):
        return inner
    if hasattr(graph, "__array__"):
        return _from_array(np.asarray(graph))
    if isinstance(graph, dict):
        return parse_graph(_with_lists(graph), Origin())
    if isinstance(graph, str | bytes | os.PathLike):
        raise InputError(f"{brief(graph)} is not a graph: to read a file, call ppt.read")
    if isinstance(graph, Iterable):
        return _from_pairs(list(graph))
    raise InputError(f"{brief(graph)} is not a graph, a list of pairs or an (m, 2) array")


def _with_lists(data: dict[Any, Any]) -> dict[Any, Any]:
    """A dictionary's tuples, sets and ranges as the lists that JSON would hold."""
    return {
        key: list(value) if isinstance(value, tuple | set | frozenset | range) else value
        for key, value in data.items()
    }


def _from_array(edges: NDArray[Any]) -> Graph:
    if edges.ndim != 2 or edges.shape[1] != 2:
        raise InputError(f"an array of edges has the shape (m, 2), not {edges.shape}")
    if edges.dtype.kind == "f":
        if not ((np.abs(edges) <= FLOAT_INTEGERS) & (edges == np.rint(edges))).all():
            raise InputError("an array of edges must hold integers")
    elif edges.dtype.kind not in "iu" or edges.max(initial=0) > np.iinfo(np.int64).max:
        return _from_pairs(edges.tolist())
    return assemble(edges.astype(np.int64, copy=False).reshape(-1), None, Origin())


def _from_pairs(pairs: list[Any]) -> Graph:
    origin = Origin()
    if not set(map(type, pairs)) <= {tuple, list} or set(map(len, pairs)) != {2}:
        pairs = [_pair(edge, k, origin) for k, edge in enumerate(pairs)]
    ends = list(chain.from_iterable(pairs))
    if not set(map(type, ends)) <= {int, str}:
        ends = [end.item() if isinstance(end, np.generic) else end for end in ends]
        for k, end in enumerate(ends):
            try:
                hash(end)
            except TypeError:
                raise origin.error(f"the vertex {brief(end)} is not hashable", k // 2) from None
    return assemble(ends, None, origin)


def _pair(edge: Any, k: int, origin: Origin) -> Sequence[Any]:
    """The ends of (u, v), or of (u, v, data) as networkx and Sage list an edge."""
    ends = list(edge) if isinstance(edge, Iterable) and not isinstance(edge, str | dict) else []
    if len(ends) not in (2, 3) or (len(ends) == 3 and isinstance(edge, set | frozenset)):
        raise origin.error(f"{brief(edge)} is not a pair of vertices", k)
    return ends[:2]


def _from_networkx(graph: Any, positions: Mapping[Any, Any] | None = None) -> Graph:
    vertices = list(graph)
    number = {label: k for k, label in enumerate(vertices)}
    ends = map(number.__getitem__, chain.from_iterable(graph.edges()))
    ours = simple_graph(
        vertices,
        np.fromiter(ends, INDEX).reshape(-1, 2),
        Origin(),
        multigraph=graph.is_multigraph(),
        directed=graph.is_directed(),
    )
    if is_a(graph, "networkx", "PlanarEmbedding"):
        rings = [[number[w] for w in graph.neighbors_cw_order(v)][::-1] for v in vertices]
        start = np.cumsum([0, *map(len, rings)], dtype=INDEX)
        ours = replace(ours, rotation=Rings(start, np.fromiter(chain(*rings), INDEX)))
    return with_positions(ours, positions or node_positions(list(graph.nodes.values())))


def _from_framework(framework: Any) -> Graph:
    points = framework.realization(as_points=True).items()
    return _from_networkx(framework.graph, {v: list(point) for v, point in points})


def to_networkx(graph: GraphLike) -> "nx.Graph[Any]":
    """A networkx graph with the same labels. Positions, if any, are in each node's `pos`.

    >>> list(to_networkx([("a", "b")]).edges)
    [('a', 'b')]
    """
    import networkx as nx

    ours = as_graph(graph)
    theirs: nx.Graph[Any] = nx.MultiGraph() if ours.fields.get("multigraph") is True else nx.Graph()
    theirs.add_nodes_from(ours.vertices)
    theirs.add_edges_from(ours.labels(ours.edges))
    if ours.positions is not None:
        for label, point in zip(ours.vertices, ours.positions.tolist(), strict=True):
            theirs.nodes[label]["pos"] = tuple(point)
    return theirs


def to_framework(graph: GraphLike) -> Any:
    """A PyRigi Framework at the graph's positions. Exact coordinates stay exact."""
    ours = as_graph(graph)
    points = ours.need_positions().tolist()
    try:
        import pyrigi
    except ImportError:
        raise InputError("a Framework needs PyRigi: pip install pyrigi") from None

    theirs = pyrigi.Graph()
    theirs.add_nodes_from(ours.vertices)
    theirs.add_edges_from(ours.labels(ours.edges))
    return pyrigi.Framework(theirs, dict(zip(ours.vertices, points, strict=True)))
