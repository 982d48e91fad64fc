"""The rigidity of any graph, and of its framework if it has positions."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Literal

import numpy as np

from ppt.core.arrays import Indices
from ppt.core.errors import InputError, LimitError, warn
from ppt.core.graph import Graph
from ppt.formats.objects import GraphLike, as_graph
from ppt.laman import redundancy
from ppt.laman.components import GenericRigidity, generic_rigidity
from ppt.results.analysis import Analysis
from ppt.rigidity.matrix import bar_vectors, sparse_matrix
from ppt.rigidity.placement import LEAST_TOLERANCE, Placement, as_placed, is_rational

if TYPE_CHECKING:
    from scipy.sparse import csr_array


def analyze(
    graph: GraphLike,
    *,
    pinned: Iterable[Hashable] | None = None,
    rank: Literal["auto", "exact"] = "auto",
    tolerance: float | None = None,
) -> Analysis:
    """The generic rigidity of any graph, and with positions its rigidity as placed.

    Args:
        graph: any graph with at least one vertex, with or without positions.
        pinned: vertices that are fixed to the ground; by default the input's `pinned`. Verdicts,
            motions and stresses are then relative to the ground.
        rank: "auto" finds the rank as placed exactly if every coordinate is an integer or a
            fraction, and numerically for floats. "exact" takes floats at their exact values too.
            Irrational coordinates always get a numerical rank.
        tolerance: asks for a numerical rank, in which singular values up to this count as zero.
            They are those of the rigidity matrix with unit rows, and have no unit. For floats
            the default is 1e-10, or more for a framework far from the origin.

    Returns:
        An `Analysis`: the verdicts with their reasons, the edges to remove and add, and with
        positions the motions and stresses. `print` gives its report.

    Raises:
        InputError: if the graph is empty, a pin is no vertex, or `rank` or `tolerance` is given
            for a graph without positions.

    Cost:
        O(nm) at worst for the pebble game, and near O(m log n) on most graphs. Positions add a
        sparse factorisation. Bases, reasons and advice are found when they are first asked for.

    See also:
        is_rigid, is_redundantly_rigid, is_globally_rigid, rigidity_matrix

    >>> square = analyze([(0, 1), (1, 2), (2, 3), (3, 0)])
    >>> square.rank, square.degrees_of_freedom, len(square.add)
    (4, 1, 1)
    >>> analyze([("a", "top"), ("b", "top")], pinned=["a", "b"]).rigid
    True
    """
    graph, pins = _with_pins(graph, pinned)
    _require_sense(rank, tolerance)
    # The result gets a graph of its own, which names the pins that were used.
    fields = {name: value for name, value in graph.fields.items() if name != "pinned"}
    graph = replace(graph, fields=fields | ({"pinned": graph.labels(pins)} if len(pins) else {}))
    generic = generic_rigidity(graph.n, graph.edges, pins)
    if graph.positions is None and rank == "auto" and tolerance is None:
        return Analysis(graph, generic, None)
    try:
        placed = _placement(graph, generic, rank == "exact", tolerance)
    except LimitError as limit:
        warn(graph.locate(f"{limit}; only the graph is analysed"))
        return Analysis(graph, generic, None)
    if placed.caveat:
        warn(graph.locate(placed.caveat))
    return Analysis(graph, generic, placed)


def is_rigid(graph: GraphLike, *, pinned: Iterable[Hashable] | None = None) -> bool:
    """Whether the graph is rigid in the plane at almost all positions: it spans a Laman graph.

    Args:
        graph: any graph with at least one vertex. Its own positions play no part.
        pinned: vertices that are fixed to the ground; by default the input's `pinned`. The
            question is then whether it stands, which takes at least two pins.

    Returns:
        True or False. For a no, `analyze(graph).rigid_components` are the parts that move.

    Raises:
        InputError: if the graph is empty, or a pin is no vertex.

    Cost:
        O(nm) at worst, and near O(m log n) on most graphs.

    See also:
        is_laman, is_redundantly_rigid, is_globally_rigid, analyze

    >>> is_rigid([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3)])
    True
    >>> is_rigid([(0, 1), (1, 2)]), is_rigid([(0, 1), (1, 2)], pinned=[0, 2])
    (False, True)
    """
    graph, pins = _with_pins(graph, pinned)
    return redundancy.rigid(graph.n, graph.edges, pins)


def is_redundantly_rigid(graph: GraphLike, *, pinned: Iterable[Hashable] | None = None) -> bool:
    """Whether the graph has edges, and is rigid without any one of them.

    Args:
        graph: any graph with at least one vertex. Its own positions play no part.
        pinned: vertices that are fixed to the ground; by default the input's `pinned`.

    Returns:
        True or False. If it is only rigid, it cannot spare `analyze(graph).essential_edge`.

    Raises:
        InputError: if the graph is empty, or a pin is no vertex.

    Cost:
        One pebble game, as for `is_rigid`.

    See also:
        is_rigid, is_globally_rigid, analyze

    >>> k4 = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]
    >>> is_redundantly_rigid(k4), is_redundantly_rigid(k4[1:])
    (True, False)
    """
    graph, pins = _with_pins(graph, pinned)
    return redundancy.redundantly_rigid(graph.n, graph.edges, pins)


def is_globally_rigid(graph: GraphLike, *, pinned: Iterable[Hashable] | None = None) -> bool:
    """Whether at almost all positions the lengths of the edges fix the shape, up to congruence.

    On four or more vertices that is to be 3-connected and redundantly rigid (Jackson and Jordán).
    On fewer it is to be complete.

    Args:
        graph: any graph with at least one vertex. Its own positions play no part, and a repeated
            edge counts once.
        pinned: vertices that are fixed to the ground; by default the input's `pinned`. With three
            or more, a yes means that the lengths fix the place of every other vertex.

    Returns:
        True or False. For a no, `analyze(graph)` has a `separator`, an `essential_edge` or
        several `rigid_components`.

    Raises:
        InputError: if the graph is empty, or a pin is no vertex.

    Cost:
        O(m log n) for the connectivity, and one pebble game, as for `is_rigid`.

    See also:
        is_rigid, is_redundantly_rigid, analyze

    >>> import networkx as nx
    >>> is_globally_rigid(nx.wheel_graph(6)), is_globally_rigid(nx.complete_bipartite_graph(3, 3))
    (True, False)
    """
    graph, pins = _with_pins(graph, pinned)
    return redundancy.globally_rigid(graph.n, graph.edges, pins)


def _with_pins(given: GraphLike, pinned: Iterable[Hashable] | None) -> tuple[Graph, Indices]:
    graph = as_graph(given)
    if not graph.n:
        raise graph.error("the graph has no vertices")
    return graph, graph.pins(pinned)


def _placement(
    graph: Graph, generic: GenericRigidity, exact: bool, tolerance: float | None
) -> Placement:
    positions = graph.need_positions()
    if not graph.irrational:
        exact = exact or (is_rational(positions) and tolerance is None)
        return as_placed(graph.edges, positions, generic, exact, tolerance)
    placed = as_placed(graph.edges, positions, generic, False, tolerance)
    if placed.tolerance is None:  # The exact rank of the nearest floats says nothing.
        raise LimitError("there are too many motions and stresses for a numerical rank")
    caveat = "some coordinates are irrational: the rank as placed is a numerical one"
    return replace(placed, caveat=caveat) if exact else placed


def _require_sense(rank: str, tolerance: float | None) -> None:
    if rank not in ("auto", "exact"):
        raise InputError(f'the rank must be "auto" or "exact", not {rank!r}')
    if tolerance is not None and rank == "exact":
        raise InputError("an exact rank has no tolerance: ask for one or the other")
    if tolerance is not None and not LEAST_TOLERANCE <= tolerance < 1:
        raise InputError(f"the tolerance must be at least 1e-14 and less than 1, not {tolerance}")


def rigidity_matrix(framework: GraphLike) -> "csr_array[np.float64]":
    """The sparse m × 2n rigidity matrix of a graph with positions, in float64.

    Its kernel is the infinitesimal motions, and that of its transpose the self-stresses.

    Args:
        framework: a graph with positions. Pins keep their columns.

    Returns:
        A scipy `csr_array`. The row of the edge (u, v) holds p(u) − p(v) in the columns 2u and
        2u + 1, and p(v) − p(u) in those of v.

    Raises:
        InputError: if there are no positions, or a bar is too long for float64.

    Cost:
        O(n + m).

    See also:
        analyze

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
