"""Which plane graph is drawn: the embedding that the input or `outer` gives, or a shallow one.

A flexible graph gets its braces here too. They come after its own edges, and split its faces.
"""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ppt.core.adjacency import edge_keys, pieces
from ppt.core.arrays import INDEX, Indices
from ppt.core.errors import (
    Fault,
    InputError,
    NotLamanError,
    NotPlanarError,
    PptError,
    Rejection,
    warn,
)
from ppt.core.graph import Graph, and_more
from ppt.core.jit import run
from ppt.geometry.as_drawn import areas, braces_off_crossings, drawn_braces, resembling
from ppt.geometry.faults import plane_fault
from ppt.geometry.rotation import drawn_plane, rotation_system
from ppt.plane.chords import fenced, with_chords
from ppt.plane.darts import PlaneGraph
from ppt.plane.joining import bridges, is_plane, joined, joined_within, thinned
from ppt.plane.kuratowski import kuratowski_subgraph
from ppt.plane.nesting import choose_outer_face, shallow_embedding
from ppt.plane.outer import biconnected_within, cycle_darts, with_outer_cycle
from ppt.plane.planarity import WORK_PER_EDGE, is_planar, plane_embedding
from ppt.results.checks.positions import stated_braces
from ppt.results.verdict import Verdict

EDGES_NAMED = 40


def require_drawable(verdict: Verdict, any_planar: bool) -> None:
    """Refuse a graph that is not Laman; or with `any_planar`, one that repeats an edge."""
    if verdict.laman:
        return
    graph, keys = verdict.graph, np.sort(edge_keys(verdict.graph.edges))
    repeats = keys[1:][keys[1:] == keys[:-1]].tolist()
    if not any_planar:
        may_help = not repeats and graph.m < 3 * graph.n
        helps = may_help and run(is_planar, WORK_PER_EDGE * graph.m)(graph.n, graph.edges)
        advice = "; it is planar, so --any-planar (any_planar=True) draws it" * bool(helps)
        raise NotLamanError(graph.locate(f"{verdict}{advice}"), verdict.witness)
    if repeats:
        edge = f"the edge ({graph.mention(divmod(repeats[0], 1 << 32))})"
        raise Rejection(graph.locate(f"{edge} is repeated, and its copies would overlap"))


def any_embedding(graph: Graph) -> PlaneGraph:
    if not graph.m:
        return PlaneGraph(graph.n, graph.edges, np.empty(0, INDEX))
    plane = plane_embedding(graph.n, graph.edges)
    if plane is None:
        raise not_planar(graph)
    return plane


def choose_embedding(
    graph: Graph, plane: PlaneGraph, outer: Sequence[int] | None = None, near: bool = False
) -> tuple[PlaneGraph, bool]:
    """The embedding to draw of a rigid graph, and whether its rotation is the input's own."""
    own = None if near else _stated(graph, is_connected=True)
    if own is not None:
        own = choose_outer_face(own)
    elif graph.positions is not None:
        own = drawn_plane(graph.edges, graph.positions)
    is_own = own is not None
    if near and _crosses(graph):
        own, is_own = resembling(own or plane, graph.need_positions()), False
    if outer is None:
        return own or shallow_embedding(plane), is_own
    darts = _cycle(graph, outer)
    if kept := _with_face_outside(own, darts):
        return kept, is_own
    return _around(graph, darts, near), False


def braced_embedding(
    graph: Graph, plane: PlaneGraph, outer: Sequence[int] | None = None, near: bool = False
) -> tuple[PlaneGraph, bool]:
    """The same for a flexible graph, with as many braces as it has degrees of freedom."""
    is_connected = not pieces(graph.n, graph.edges).any()
    stated = None if near else _stated(graph, is_connected)
    keeps_braces = near or bool(graph.fields.get("added"))
    rotated = None if stated else _rotated(graph)
    drawn = _drawn(graph, near) if not stated and (keeps_braces or not is_connected) else None
    if outer is not None:
        darts = _cycle(graph, outer)
        for own in (stated, drawn, rotated):
            if kept := _with_face_outside(own, darts):
                return with_chords(joined_within(kept)), True
        return with_chords(_around(graph, darts, near, flexible=True)), False
    if drawn and keeps_braces:
        return drawn, True
    if near:
        positions = graph.need_positions()
        edges = np.r_[graph.edges, braces_off_crossings(graph.edges, positions)]
        plane = joined(plane_embedding(graph.n, edges) or plane)
        return with_chords(resembling(plane, positions)), False
    if drawn:  # Braces that suit the drawing need not suit a disc. They only say what lies where.
        rotated = thinned(drawn, bridges(graph.n, graph.edges, drawn.edges[graph.m :]))
    if stated:
        plane = choose_outer_face(joined(stated))
    elif rotated:
        plane = joined(rotated, -areas(rotated, graph.need_positions()))
    else:
        plane = shallow_embedding(joined(plane))
    return with_chords(fenced(plane)), bool(stated or rotated)


def _stated(graph: Graph, is_connected: bool) -> PlaneGraph | None:
    """The input's rotation system, if it has one that is planar."""
    if graph.rotation is None:
        return None
    plane = PlaneGraph.from_rotation(graph.n, graph.edges, graph.rotation)
    if plane.is_plane if is_connected else is_plane(plane):
        return plane
    warn(graph.locate("the rotation system is not planar, so another is drawn"))
    return None


def _rotated(graph: Graph) -> PlaneGraph | None:
    """The rotation system of the input's positions, if that is planar. Its edges may yet cross."""
    if graph.positions is None or not graph.m:
        return None
    rotation = rotation_system(graph.n, graph.edges, graph.positions)
    plane = rotation and PlaneGraph.from_rotation(graph.n, graph.edges, rotation)
    return plane if plane and is_plane(plane) else None


def _drawn(graph: Graph, near: bool) -> PlaneGraph | None:
    """The input's drawing, if it is plane, with braces that fit into it: its own, if they do."""
    if graph.positions is None:
        return None
    if _crosses(graph) if near else plane_fault(graph.edges, graph.positions):
        return None
    own = None
    with suppress(PptError):  # They are only a suggestion.
        own = stated_braces(graph)
    return drawn_braces(graph.edges, graph.positions, own)


def _crosses(graph: Graph) -> bool:
    """Whether the input's drawing is not plane, which a warning then tells."""
    fault = plane_fault(graph.edges, graph.need_positions())
    if fault is not None:
        warn(graph.tell(f"{fault}, so the drawing is only as near as a plane one can be"))
    return fault is not None


def _cycle(graph: Graph, outer: Sequence[int]) -> Indices:
    try:
        return cycle_darts(graph.n, graph.edges, np.array(outer, INDEX))
    except Fault as fault:
        raise InputError(graph.tell(fault)) from None


def _with_face_outside(plane: PlaneGraph | None, darts: Indices) -> PlaneGraph | None:
    """None unless one side of this cycle is a whole face."""
    for side in (darts, darts ^ 1):
        if plane and set(plane.faces.ring(plane.face[side[0]]).tolist()) == set(side.tolist()):
            return plane.with_outer(side[0])
    return None


def _around(graph: Graph, darts: Indices, near: bool, flexible: bool = False) -> PlaneGraph:
    """A new embedding within a cycle. For `near`, that runs round the way that it does as given."""
    try:
        edges = biconnected_within(graph.n, graph.edges, darts) if flexible else graph.edges
        plane = with_outer_cycle(graph.n, edges, darts)
    except Fault as fault:
        raise InputError(graph.tell(fault)) from None
    is_mirrored = near and areas(plane, graph.need_positions())[plane.face[plane.outer]] > 0
    return plane.mirrored() if is_mirrored else plane


def not_planar(graph: Graph) -> NotPlanarError:
    edges = kuratowski_subgraph(graph.n, graph.edges)
    if edges is None:
        return NotPlanarError(graph.locate("not planar; a Kuratowski subgraph is slow to find"))
    branches = np.flatnonzero(np.bincount(edges.ravel()) > 2)
    kind, pairs = "K5" if len(branches) == 5 else "K3,3", graph.labels(edges)
    listed = ", ".join(f"{u!r}-{v!r}" for u, v in pairs[:EDGES_NAMED])
    more = and_more(len(pairs) - EDGES_NAMED)
    cause = f"a Kuratowski subgraph, a subdivided {kind} on {graph.mention(branches)}"
    return NotPlanarError(graph.locate(f"not planar: {cause}, has the edges {listed}{more}"), pairs)
