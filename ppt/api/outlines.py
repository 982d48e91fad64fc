"""Point sets and polygons as people give them: with repeats, and perhaps not simple."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ppt.core.arrays import as_points
from ppt.core.errors import CheckError, warn
from ppt.core.graph import Graph, and_more
from ppt.formats.shapes.parts import shown
from ppt.geometry.coordinates import approximate, exact_coordinates
from ppt.geometry.faults import plane_fault
from ppt.motion.mechanism import sides_of

Notes = dict[str, Any]


def merged(points: Graph, first: NDArray[np.integer], strict: bool) -> tuple[Graph, Notes]:
    """The points that are their own `first`. A warning and the notes tell of the others."""
    kept = first == np.arange(points.n)
    if kept.all():
        return points, {}
    repeats = np.flatnonzero(~kept)
    if strict:
        twins = points.mention(np.flatnonzero(first == first[repeats[0]]))
        raise points.error(f"the points {twins} coincide, and strict forbids merging them")
    pairs = (f"{points.mention([k])} into {points.mention([first[k]])}" for k in repeats[:5])
    more = and_more(len(repeats) - 5)
    warn(points.locate(f"merged repeated points: {', '.join(pairs)}{more}"))
    both = zip(points.labels(repeats), points.labels(first[repeats]), strict=True)
    notes = {"merged": [{"point": repeat, "into": vertex} for repeat, vertex in both]}
    return _only(points, np.flatnonzero(kept)), notes


def polygon_of(points: Graph, closed: bool, strict: bool = False) -> tuple[Graph, Notes]:
    """Points in order, joined by sides, and the notes that tell of the repeats left out."""
    xy = exact_coordinates(points.need_positions())
    fresh = np.ones(points.n, np.bool_)
    fresh[1:] = (xy[1:] != xy[:-1]).any(axis=1)
    first = np.flatnonzero(fresh)[np.cumsum(fresh) - 1]
    if closed and points.n > 1 and (xy[-1] == xy[0]).all():
        # Many programs end a ring with its first point, so that one calls for no warning.
        first = np.where(first == first[-1], 0, first)[:-1]
        points = _only(points, np.arange(points.n - 1))
    graph, notes = merged(points, first, strict)
    if graph.n < 2 + closed:
        what = "a polygon needs at least three" if closed else "a chain needs at least two"
        raise graph.error(f"{what} different points, and this has {graph.n}")
    return replace(graph, edges=sides_of(graph.n, closed)), notes


def require_plane(graph: Graph, verdict: str) -> None:
    """Otherwise a CheckError gives the verdict, the vertices at fault, and where they are."""
    positions = graph.need_positions()
    if not (fault := plane_fault(graph.edges, positions)):
        return
    culprits = list(map(int, " ".join(re.findall(r"⟨([\d ]*)⟩", fault)).split()))
    xy = approximate(positions)[culprits]
    place = xy[0]
    if fault.endswith("cross"):
        scale = np.abs(xy).max()
        a, b, c, d = as_points(xy / scale)
        one, other = (abs(((p - c).conjugate() * (d - c)).imag) for p in (a, b))
        place = xy[0] + (xy[1] / 2 - xy[0] / 2) * (2 * one / (one + other or 1))
    where = shown([float(f"{x:.10g}") for x in place])
    raise CheckError(f"{graph.tell(f'{verdict}: {fault}')}, at {where}")


def _only(points: Graph, numbers: NDArray[np.integer]) -> Graph:
    positions = points.need_positions()[numbers]
    return replace(points, vertices=points.labels(numbers), positions=positions)
