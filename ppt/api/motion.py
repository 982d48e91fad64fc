"""Moving a linkage: without one of its hull edges, or as it is."""

from collections.abc import Hashable, Iterable
from dataclasses import replace

import numpy as np

from ppt.api.filming import FRAMES, following, rechecked, require_frames
from ppt.api.linkage import move_linkage
from ppt.api.pipeline import embed_graph
from ppt.core import progress
from ppt.core.arrays import Floats, Indices
from ppt.core.errors import CheckError, InputError, warn
from ppt.core.graph import Graph
from ppt.core.limits import EMBED_VERTICES, require_size
from ppt.core.rings import owners
from ppt.formats.objects import GraphLike, as_graph
from ppt.geometry.check import Faces, is_pointed_pseudo_triangulation
from ppt.geometry.coordinates import approximate
from ppt.motion.expansive import big_angles_without, expand, is_on_hull, side_of
from ppt.results.checks.positions import check_drawing
from ppt.results.motion import Motion

VISIBLE = 1e-3  # The share of the drawing's size that a vertex must travel to be seen moving.


def move(
    drawing: GraphLike,
    u: Hashable = None,
    v: Hashable = None,
    *,
    frames: int = FRAMES,
    pinned: Iterable[Hashable] | None = None,
) -> Motion:
    """Follow a linkage that has one degree of freedom, or one that gains it by losing the edge uv.

    With no edge, any such framework goes round its whole cycle, or else both ways until it can go
    no further, and ends where it began. It passes dead points, and goes straight on at a branch
    point if it can. Without its hull edge uv, a pointed pseudo-triangulation opens out until two
    edges align, and no distance between vertices shrinks.

    Args:
        drawing: a graph with positions. With u and v, one that has none is embedded first.
        u, v: the ends of the hull edge to remove, if any.
        frames: how many, the first and the last included.
        pinned: the vertices to hold still, if no edge is removed. By default those in the input's
            `pinned`. With none, the largest rigid part stands still.

    Returns:
        A Motion, in each frame of which the bars have their lengths. Its `events` are the branch
        points that it passed, and the places where it had to stop.

    Raises:
        Rejection: if the framework is rigid, flexes only infinitesimally, or has more freedom.
        CheckError: with u and v, if the positions are no pointed pseudo-triangulation.
        InputError: if uv is no hull edge, a pin is no vertex, or float64 is too coarse.
        LimitError: above 2,000 vertices, or a million with u and v.

    Cost:
        A sparse factorisation for each step, in which no bar turns more than 3 degrees.

    See also:
        `unfold`, `analyze`, `write`.

    >>> triangle = {"edges": [[0, 1], [1, 2], [0, 2]], "positions": [[4, 0], [0, 0], [0, 3]]}
    >>> motion = move(triangle, 0, 2)
    >>> motion.aligned, round(float(np.linalg.norm(motion.frames[-1, 0] - motion.frames[-1, 2])), 9)
    ([[2, 1, 0]], 7.0)
    >>> move(triangle, pinned=[1], frames=5).frames[:, 0].round(3) + 0
    array([[ 4.,  0.],
           [ 0.,  4.],
           [-4.,  0.],
           [ 0., -4.],
           [ 4.,  0.]])
    """
    graph = as_graph(drawing)
    if u is None and v is None:
        return move_linkage(graph, graph.pins(pinned), frames)
    if u is None or v is None:
        raise InputError("name both ends of the edge to remove, or give pins as pinned=[...]")
    if pinned is not None:
        raise InputError("pins cannot go with an edge to remove: the largest part stands still")
    return _open(graph, u, v, frames)


def _open(graph: Graph, u: Hashable, v: Hashable, frames: int) -> Motion:
    edge = graph.edge_number(u, v)
    require_size(graph, EMBED_VERTICES, "move")
    if graph.n < 3:
        raise graph.error("a motion needs at least three vertices")
    require_frames(graph, frames)
    graph, faces = _drawn(graph, edge)
    xy = approximate(graph.need_positions())
    if not is_pointed_pseudo_triangulation(graph.n, graph.edges, xy):
        raise graph.error("a motion is followed in float64, which is too coarse for this drawing")
    linkage = replace(graph.placed(xy), edges=np.delete(graph.edges, edge, axis=0))
    with following(graph, "drawing"):
        big = big_angles_without(faces, graph.edges[edge])
        path, hinges = expand(linkage.edges, xy, big, graph.edges[edge], frames)
        rechecked(path, linkage.edges, True)
    aligned = np.column_stack((big[hinges, 0], hinges, big[hinges, 1]))
    _report(graph, path, aligned)
    return Motion(linkage, path, (u, v), graph.labels(aligned))


def _drawn(graph: Graph, edge: int) -> tuple[Graph, Faces]:
    """The graph at its own positions, or else at new ones that have the edge on the hull."""
    if graph.positions is not None or graph.positions_fault:
        try:
            # Irrational coordinates are followed as their nearest floats, like any others.
            graph = replace(graph, irrational=False)
            return graph, check_drawing(graph)
        except CheckError as error:
            raise CheckError(f"{error}. `ppt embed` draws a planar Laman graph as one") from None
    drawing = embed_graph(graph)
    faces = drawing.topology
    if not is_on_hull(faces, graph.edges[edge]):
        beside = (side_of(faces, *ends) for ends in (graph.edges[edge], graph.edges[edge, ::-1]))
        outer = max((faces.inner.ring(owners(faces.inner)[side]) for side in beside), key=len)
        drawing = embed_graph(graph, outer=graph.labels(outer))
    return drawing.graph, drawing.topology


def _report(graph: Graph, frames: Floats, aligned: Indices) -> None:
    a, v, b = aligned[0]
    edges = f"({graph.mention([a, v])}) and ({graph.mention([v, b])})"
    progress.stage("move", f"{len(frames):,} frames, until {edges} align")
    first, last = frames[0] / 2, frames[-1] / 2
    travel = np.abs(last - first).max() / np.ptp(first, axis=0).max()
    if travel < VISIBLE:
        cause = (
            f"{edges} align at once: no vertex moves more than {travel:.0e} of the drawing's size"
        )
        warn(graph.locate(cause))
