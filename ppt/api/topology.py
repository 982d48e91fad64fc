"""Which plane embedding is drawn: the one that the input or `outer` gives, or a shallow one."""

from collections.abc import Sequence

import numpy as np

from ppt.core.arrays import INDEX
from ppt.core.errors import Fault, InputError, NotPlanarError, warn
from ppt.core.graph import Graph
from ppt.geometry.rotation import drawn_plane
from ppt.plane.darts import PlaneGraph
from ppt.plane.kuratowski import kuratowski_subgraph
from ppt.plane.nesting import choose_outer_face, shallow_embedding
from ppt.plane.outer import cycle_darts, with_outer_cycle
from ppt.plane.planarity import plane_embedding


def any_embedding(graph: Graph) -> PlaneGraph:
    plane = plane_embedding(graph.n, graph.edges)
    if plane is None:
        raise not_planar(graph)
    return plane


def choose_embedding(
    graph: Graph, plane: PlaneGraph, outer: Sequence[int] | None = None
) -> tuple[PlaneGraph, bool]:
    """The embedding to draw of a Laman graph, and whether its rotation is the input's own."""
    own = _own_embedding(graph)
    if outer is None:
        return (shallow_embedding(plane), False) if own is None else (own, True)
    try:
        darts = cycle_darts(graph.n, graph.edges, np.array(outer, INDEX))
        for side in (darts, darts ^ 1):
            if own is not None and len(set(own.face[side].tolist())) == 1:
                return own.with_outer(side[0]), True
        return with_outer_cycle(graph.n, graph.edges, darts), False
    except Fault as fault:
        raise InputError(graph.tell(fault)) from None


def _own_embedding(graph: Graph) -> PlaneGraph | None:
    if graph.rotation is not None:
        plane = PlaneGraph.from_rotation(graph.n, graph.edges, graph.rotation)
        if plane.is_plane:
            return choose_outer_face(plane)
        warn(graph.locate("the rotation system is not planar, so another is drawn"))
    return None if graph.positions is None else drawn_plane(graph.edges, graph.positions)


EDGES_NAMED = 40


def not_planar(graph: Graph) -> NotPlanarError:
    edges = kuratowski_subgraph(graph.n, graph.edges)
    if edges is None:
        return NotPlanarError(graph.locate("not planar; a Kuratowski subgraph is slow to find"))
    branches = np.flatnonzero(np.bincount(edges.ravel()) > 2)
    kind, pairs = "K5" if len(branches) == 5 else "K3,3", graph.labels(edges)
    listed = ", ".join(f"{u!r}-{v!r}" for u, v in pairs[:EDGES_NAMED])
    more = f" and {len(pairs) - EDGES_NAMED:,} more" if len(pairs) > EDGES_NAMED else ""
    cause = f"a Kuratowski subgraph, a subdivided {kind} on {graph.mention(branches)}"
    return NotPlanarError(graph.locate(f"not planar: {cause}, has the edges {listed}{more}"), pairs)
