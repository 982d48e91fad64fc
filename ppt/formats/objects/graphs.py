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
from ppt.formats.files.document import FORMAT
from ppt.formats.files.json_graphs import parse_graph
from ppt.formats.objects import plain
from ppt.formats.tables import nested
from ppt.formats.tables.frames import sheet_graph
from ppt.formats.values.assemble import Origin, assemble, simple_graph
from ppt.formats.values.braces import ADDED, BRACED, braces_of
from ppt.formats.values.labels import is_hashable
from ppt.formats.values.matrices import looks_like_matrix, matrix_graph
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
    """Our Graph, from a graph in any form that Python holds one.

    Args:
        graph: a networkx or igraph graph, a PyRigi Framework, pairs, an (m, 2) array, a document,
            a mapping from vertices to neighbours, a scipy sparse matrix, a pandas frame of edges or
            an adjacency matrix, a row of a dataset's Parquet, shapely lines or polygons, or one of
            our results.

    Returns:
        The graph with the same labels. It has the positions in a networkx graph's `pos`, or `x`
        and `y`. A `Graph` is checked again, since its arrays can be changed, and comes back itself.

    Raises:
        InputError: if the value is no graph, is empty or has a loop.

    Cost:
        About linear in the size of the graph.

    See also:
        `read` for a file, and `to_networkx` and `to_framework` for the way back.

    >>> as_graph([("a", "b"), ("b", "c")]).vertices
    ['a', 'b', 'c']
    """
    if isinstance(inner := getattr(graph, "graph", None), Graph):
        graph = inner
    if isinstance(graph, Graph):
        replace(graph)  # Takes its parts through the door again.
        return graph
    if isinstance(graph, str | bytes | os.PathLike):
        raise InputError(f"{brief(graph)} is not a graph: to read a file, call ppt.read")
    origin = plain.python_origin()
    if (converted := _from_library(graph, origin)) is not None:
        return converted
    if (mapping := plain.as_mapping(graph)) is not None:
        return _from_mapping(mapping, origin)
    if hasattr(graph, "__array__"):
        return _from_array(np.asarray(graph))
    if isinstance(graph, Iterable):
        return _from_pairs(list(graph))
    raise InputError(f"{brief(graph)} is not a graph, a list of pairs or an (m, 2) array")


def _from_library(graph: Any, origin: Origin) -> Graph | None:
    if is_a(graph, "networkx", "Graph"):
        return _from_networkx(graph)
    if is_a(graph, "networkx.classes.coreviews", "AdjacencyView"):
        import networkx as nx

        multiple = is_a(graph, "networkx.classes.coreviews", "MultiAdjacencyView")
        kind: Any = nx.MultiDiGraph if multiple else nx.DiGraph
        return _from_networkx(nx.from_dict_of_dicts(graph, kind, multigraph_input=multiple))
    if is_a(graph, "pyrigi", "Framework"):
        return _from_framework(graph)
    if is_a(graph, "igraph", "Graph"):
        return _from_networkx(graph.to_networkx(vertex_attr_hashable="name"))
    if is_a(graph, "scipy.sparse", "sparray") or is_a(graph, "scipy.sparse", "spmatrix"):
        return matrix_graph(graph, origin)
    if shapes := plain.as_geojson(graph):
        return parse_graph(shapes, origin)
    if is_a(graph, "pandas", "DataFrame") and list(graph.columns) == [0, 1]:
        return _from_array(graph.to_numpy())
    sheet = plain.as_sheet(graph)
    return sheet_graph(sheet, origin) if sheet else None


def _from_mapping(mapping: dict[Any, Any], origin: Origin) -> Graph:
    """The keys may also be the edges, each with its weight or its length."""
    pairs = all(isinstance(key, tuple | frozenset) and len(key) == 2 for key in mapping)
    if pairs and not any(isinstance(held, list | dict | np.ndarray) for held in mapping.values()):
        return _from_pairs(list(mapping))
    ours = isinstance(stated := mapping.get("format"), str) and stated == FORMAT
    return parse_graph(mapping, Origin(terms=replace(origin.terms, verbatim=ours)))


def _from_array(edges: NDArray[Any]) -> Graph:
    square = edges.ndim == 2 and len(edges) == edges.shape[1] > 2 and edges.dtype.kind in "biuf"
    if square and not edges.diagonal().any() and looks_like_matrix(edges):
        return matrix_graph(edges, Origin())
    if edges.ndim != 2 or edges.shape[1] != 2:
        raise InputError(
            f"an array of edges has the shape (m, 2), not {edges.shape}; an adjacency matrix is "
            "square, with a diagonal of zeros"
        )
    if edges.dtype.kind == "f":
        if not ((np.abs(edges) <= FLOAT_INTEGERS) & (edges == np.rint(edges))).all():
            raise InputError("an array of edges must hold integers")
    elif edges.dtype.kind not in "iu" or edges.max(initial=0) > np.iinfo(np.int64).max:
        return _from_pairs(edges.tolist())
    return assemble(edges.astype(np.int64, copy=False).reshape(-1), None, Origin())


def _from_pairs(pairs: list[Any]) -> Graph:
    origin = Origin()
    rows = set(map(type, pairs)) == {list} and set(map(len, pairs)) != {2}
    if rows and set(map(type, chain.from_iterable(pairs))) <= {int, float}:
        return nested.parse(pairs, plain.python_origin())
    if not set(map(type, pairs)) <= {tuple, list} or set(map(len, pairs)) != {2}:
        pairs = [_pair(edge, k, origin) for k, edge in enumerate(pairs)]
    ends = list(chain.from_iterable(pairs))
    if not set(map(type, ends)) <= {int, str}:
        ends = [end.item() if isinstance(end, np.generic) else end for end in ends]
        for k, end in enumerate(ends):
            if not is_hashable(end):
                raise origin.error(f"the vertex {brief(end)} is not hashable", k // 2)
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
    pairs, fields = (
        graph.edges(),
        {key: graph.graph[key] for key in ("pinned",) if key in graph.graph},
    )
    if graph.graph.get(BRACED) is True:
        fields[ADDED] = [[u, v] for u, v, added in graph.edges(data=ADDED) if added]
        pairs = [(u, v) for u, v, added in graph.edges(data=ADDED) if not added]
    ends = map(number.__getitem__, chain.from_iterable(pairs))
    ours = simple_graph(
        vertices,
        np.fromiter(ends, INDEX).reshape(-1, 2),
        Origin(),
        multigraph=graph.is_multigraph(),
        directed=graph.is_directed(),
    )
    if fields:
        ours = replace(ours, fields={**ours.fields, **fields})
    if is_a(graph, "networkx", "PlanarEmbedding"):
        rings = [[number[w] for w in graph.neighbors_cw_order(v)][::-1] for v in vertices]
        start = np.cumsum([0, *map(len, rings)], dtype=INDEX)
        ours = replace(ours, rotation=Rings(start, np.fromiter(chain(*rings), INDEX)))
    return with_positions(ours, positions or node_positions(list(graph.nodes.values())))


def _from_framework(framework: Any) -> Graph:
    points = framework.realization(as_points=True).items()
    return _from_networkx(framework.graph, {v: list(point) for v, point in points})


def to_networkx(graph: GraphLike) -> "nx.Graph[Any]":
    """A networkx graph with the same labels and edges.

    Args:
        graph: a result, or anything else that `as_graph` takes.

    Returns:
        A `Graph`, or a `MultiGraph` if an edge is repeated. Positions, if any, are in each node's
        `pos`. A drawing's braces are no edges of it, and are listed in `G.graph["added"]`.

    Raises:
        InputError: if the value is no graph.

    Cost:
        Linear in the size of the graph.

    See also:
        `to_framework`, and `pointed_layout` for the positions alone.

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
    if len(braces := getattr(graph, "braces", braces_of(ours))):
        theirs.graph[ADDED] = ours.labels(braces)
    if len(pins := ours.pins()):
        theirs.graph["pinned"] = ours.labels(pins)
    return theirs


def to_framework(graph: GraphLike) -> Any:
    """A PyRigi Framework at the graph's positions.

    Args:
        graph: a result, or anything else with positions that `as_graph` takes.

    Returns:
        The framework of the graph's own edges, without a drawing's braces. Exact coordinates stay
        exact.

    Raises:
        InputError: if there are no positions, or PyRigi is not installed.

    Cost:
        Linear in the size of the graph, with a sympy matrix for each point.

    See also:
        `to_networkx`, and `as_graph` for the way back.

    >>> triangle = {"edges": [[0, 1], [1, 2], [2, 0]], "positions": [[0, 0], [1, 0], [0, "1/3"]]}
    >>> to_framework(triangle).is_inf_rigid()  # doctest: +SKIP
    True
    """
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
