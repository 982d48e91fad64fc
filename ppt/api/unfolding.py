"""Opening out a polygon or a chain without a collision: the carpenter's rule problem."""

from contextlib import suppress
from typing import Any

import numpy as np

from ppt.api.filming import FRAMES, following, rechecked, require_frames, roomy, warn_of_rounding
from ppt.api.outlines import polygon_of, require_plane
from ppt.core import progress
from ppt.core.arrays import NONE, Floats
from ppt.core.errors import Fault
from ppt.core.graph import Graph, counted
from ppt.core.limits import require_size
from ppt.formats.objects import as_outline
from ppt.formats.shapes.outline import Outline
from ppt.geometry.coordinates import approximate
from ppt.geometry.faults import plane_fault
from ppt.motion.linkage import Stuck
from ppt.motion.unfolding import Change, unfolding
from ppt.motion.units import units_of
from ppt.results.motion import Event, Motion

UNFOLD_VERTICES = 1_000
NUDGES = 4  # Another seed moves the points out of line in another way.


def unfold(points: Any, closed: bool | None = None, *, frames: int = FRAMES) -> Motion:
    """Open a simple polygon out to a convex one, or a chain to a straight one (Streinu).

    The sides keep their lengths and no distance between vertices ever shrinks, so nothing collides.
    The frames are evenly paced, and the first holds the points as they were given.

    Args:
        points: pairs of coordinates in order, a shapely Polygon or LineString, GeoJSON, or a graph
            with positions that is one cycle or one path. A point that repeats the one before it is
            dropped, and so is a polygon's last point if it repeats the first.
        closed: True for a polygon and False for a chain. By default, a line or a path is a chain,
            and anything else is a polygon.
        frames: how many, the first and the last included.

    Returns:
        A Motion whose vertices run along the polygon, and whose edges are its sides. Its `events`
        tell how the pointed pseudo-triangulation that guides it changes.

    Raises:
        CheckError: if it crosses or touches itself. The message says where.
        InputError: if it has a hole, a second part or too few points, or is too fine for float64.
        LimitError: above 1,000 vertices.

    Cost:
        About 3n events, each of which takes about linear time.

    See also:
        `move`, `triangulate`, `write`.

    >>> motion = unfold([(0, 0), (4, 3), (8, 0), (4, 8)], frames=20)
    >>> motion.frames.shape, [(event["kind"], event.get("vertex")) for event in motion.events]
    ((20, 4, 2), [('start', None), ('freeze', 1)])
    """
    outline = points if isinstance(points, Outline) else as_outline(points)
    closed = outline.closed is not False if closed is None else bool(closed)
    graph, notes = polygon_of(outline.points, closed)
    require_size(graph, UNFOLD_VERTICES, "unfold")
    require_frames(graph, frames)
    what = "polygon" if closed else "chain"
    require_plane(graph, f"the {what} is not simple")
    xy = approximate(graph.need_positions())
    if plane_fault(graph.edges, xy):
        raise graph.error("a motion is followed in float64, which is too coarse for these points")
    with following(graph, what):
        path, changes, moved = _unfolded(graph, xy, closed, frames)
    shape: Any = "convex" if closed else "straight"
    flips = sum(change.kind == "flip" for change in changes)
    frozen = sum(change.kind == "freeze" for change in changes)
    done = f"{counted(flips, 'flip')} and {counted(frozen, 'frozen joint')}, until it is {shape}"
    still = all(change.kind != "start" for change in changes)
    progress.stage("unfold", f"it is {shape} already" if still else f"{frames:,} frames, {done}")
    events = [_event(graph, change) for change in changes]
    return Motion(graph.placed(path[0]), path, unfolded=shape, events=events, notes=notes | moved)


def _unfolded(
    graph: Graph, xy: Floats, closed: bool, count: int
) -> tuple[Floats, list[Change], dict[str, Any]]:
    units = units_of(xy)
    for seed in range(NUDGES):
        with suppress(Stuck):
            frames, changes = unfolding(units.z, closed, count, np.random.default_rng(seed))
            placed, notes = roomy(graph, units, frames)
            path = placed.restored(frames)
            with suppress(Fault):
                footage = rechecked(path, graph.edges, True)
                footage.require_unfolded(closed)
                warn_of_rounding(graph, footage)
                return path, changes, notes
    raise Stuck


def _event(graph: Graph, change: Change) -> Event:
    event: Event = {"kind": change.kind, "frame": change.frame}
    if change.vertex != NONE:
        event["vertex"] = graph.vertices[change.vertex]
    for key, pairs in (("remove", change.remove), ("add", change.add)):
        if pairs:
            event[key] = graph.labels(pairs)
    return event
