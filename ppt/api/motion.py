"""The expansive motion of a pointed pseudo-triangulation that has lost a hull edge (Streinu)."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from ppt.api.pipeline import embed_graph
from ppt.core import progress
from ppt.core.arrays import Floats, Indices
from ppt.core.errors import CheckError, Fault, InputError, LimitError, warn
from ppt.core.graph import Graph
from ppt.core.limits import EMBED_VERTICES, require_size
from ppt.core.rings import owners
from ppt.formats.objects import GraphLike, as_graph
from ppt.geometry.check import Faces, is_pointed_pseudo_triangulation
from ppt.geometry.coordinates import approximate
from ppt.motion.expansive import big_angles_without, expand, is_on_hull, side_of
from ppt.motion.linkage import Stuck
from ppt.results.checks.positions import check_drawing
from ppt.results.motion import Motion

FRAMES = 60
FRAME_POINTS = 20_000_000  # The most that frames times vertices may be.
VISIBLE = 1e-3  # The share of the drawing's size that a vertex must travel to be seen moving.


def move(drawing: GraphLike, u: Hashable, v: Hashable, *, frames: int = FRAMES) -> Motion:
    """Remove the hull edge uv, and follow the one motion that this frees until edges align.

    Bars keep their lengths, and no distance between vertices shrinks. A graph without positions
    is embedded first, with uv on its hull.

    >>> triangle = {"edges": [[0, 1], [1, 2], [0, 2]], "positions": [[4, 0], [0, 0], [0, 3]]}
    >>> motion = move(triangle, 0, 2)
    >>> motion.aligned, round(float(np.linalg.norm(motion.frames[-1, 0] - motion.frames[-1, 2])), 9)
    ([[2, 1, 0]], 7.0)
    """
    graph = as_graph(drawing)
    edge = graph.edge_number(u, v)
    _require_movable(graph, frames)
    graph, faces = _drawn(graph, edge)
    xy = approximate(graph.need_positions())
    if not is_pointed_pseudo_triangulation(graph.n, graph.edges, xy):
        raise graph.error("a motion is followed in float64, which is too coarse for this drawing")
    linkage = replace(graph.placed(xy), edges=np.delete(graph.edges, edge, axis=0))
    try:
        big = big_angles_without(faces, graph.edges[edge])
        path, hinges = expand(linkage.edges, xy, big, graph.edges[edge], frames)
    except Fault as fault:
        raise InputError(graph.tell(fault)) from None
    except Stuck:
        raise graph.error(
            "the drawing is too nearly flat to follow its motion in float64"
        ) from None
    aligned = np.column_stack((big[hinges, 0], hinges, big[hinges, 1]))
    _report(graph, path, aligned)
    return Motion(linkage, path, (u, v), graph.labels(aligned))


def _require_movable(graph: Graph, frames: int) -> None:
    require_size(graph, EMBED_VERTICES, "move")
    if graph.n < 3:
        raise graph.error("a motion needs at least three vertices")
    if frames < 2:
        raise InputError(f"a motion needs at least 2 frames, not {frames}")
    if frames * graph.n > FRAME_POINTS:
        cause = f"{frames:,} frames of {graph.n:,} vertices are past the limit of {FRAME_POINTS:,}"
        raise LimitError(graph.locate(f"{cause} positions"))


def _drawn(graph: Graph, edge: int) -> tuple[Graph, Faces]:
    """The graph at its own positions, or else at new ones that have the edge on the hull."""
    if graph.positions is not None or graph.positions_fault:
        try:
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
