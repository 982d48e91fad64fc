"""The rigidity of any graph, and of its framework if it has positions."""

from typing import TYPE_CHECKING, Literal

import numpy as np

from ppt.core.errors import InputError, LimitError, warn
from ppt.core.graph import Graph
from ppt.formats.objects import GraphLike, as_graph
from ppt.laman.components import generic_rigidity
from ppt.results.analysis import Analysis
from ppt.rigidity.matrix import bar_vectors, sparse_matrix
from ppt.rigidity.placement import as_placed

if TYPE_CHECKING:
    from scipy.sparse import csr_array


def analyze(
    graph: GraphLike, *, rank: Literal["auto", "exact"] = "auto", tolerance: float | None = None
) -> Analysis:
    """The generic rigidity of any graph, and with positions its rigidity as placed.

    Args:
        rank: "auto" finds the rank as placed exactly if every coordinate is an integer or a
            fraction, and numerically for floats. "exact" takes floats at their exact values too.
        tolerance: asks for a numerical rank, in which singular values up to this count as zero.
            They are those of the rigidity matrix with unit rows, and have no unit. For floats
            the default is 1e-10, or more for a framework far from the origin.

    >>> square = analyze([(0, 1), (1, 2), (2, 3), (3, 0)])
    >>> square.rank, square.degrees_of_freedom, len(square.add)
    (4, 1, 1)
    """
    graph = as_graph(graph)
    _require_sense(graph, rank, tolerance)
    generic = generic_rigidity(graph.n, graph.edges)
    if graph.positions is None and rank == "auto" and tolerance is None:
        return Analysis(graph, generic, None)

    positions = graph.need_positions()
    rational = positions.dtype == object and not any(isinstance(c, float) for c in positions.flat)
    exact = rank == "exact" or (rational and tolerance is None)
    try:
        placed = as_placed(graph.edges, positions, generic, exact, tolerance)
    except LimitError as limit:
        warn(graph.locate(f"{limit}; only the graph is analysed"))
        return Analysis(graph, generic, None)
    if placed.caveat:
        warn(graph.locate(placed.caveat))
    return Analysis(graph, generic, placed)


def _require_sense(graph: Graph, rank: str, tolerance: float | None) -> None:
    if not graph.n:
        raise graph.error("the graph has no vertices")
    if rank not in ("auto", "exact"):
        raise InputError(f'the rank must be "auto" or "exact", not {rank!r}')
    if tolerance is not None and rank == "exact":
        raise InputError("an exact rank has no tolerance: ask for one or the other")
    if tolerance is not None and not 1e-14 <= tolerance < 1:
        raise InputError(f"the tolerance must be at least 1e-14 and less than 1, not {tolerance}")


def rigidity_matrix(framework: GraphLike) -> "csr_array[np.float64]":
    """The sparse m × 2n rigidity matrix of a graph with positions, in float64.

    The row of the edge (u, v) holds p(u) − p(v) in the columns of u, and p(v) − p(u) in those
    of v. Its kernel is the infinitesimal motions, and that of its transpose the self-stresses.

    >>> import networkx as nx
    >>> bar = nx.Graph([("a", "b")])
    >>> nx.set_node_attributes(bar, {"a": (0, 0), "b": (3, 4)}, "pos")
    >>> rigidity_matrix(bar).toarray()
    array([[-3., -4.,  3.,  4.]])
    """
    graph = as_graph(framework)
    try:
        vectors = bar_vectors(graph.edges, graph.need_positions()).astype(np.float64)
    except OverflowError:
        raise graph.error("a bar is too long for a matrix of float64") from None
    return sparse_matrix(graph.n, graph.edges, vectors)
