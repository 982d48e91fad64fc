"""How legible a drawing is: the least gap between a vertex and an edge, over the diameter."""

import math

import numpy as np

from ppt.core.arrays import INDEX, Floats, Indices, Positions
from ppt.core.jit import kernel, run
from ppt.core.rings import Rings, owners, successors
from ppt.geometry.check import Faces
from ppt.geometry.circle import enclosing_radius
from ppt.geometry.coordinates import as_fractions, exact_coordinates

NOISE = 1e-12  # A gap below this share of the extent has few right digits when taken in floats.
FEW = 24  # Among so few vertices, it is quicker to try every pair than to find the near ones.
WIDE = 1e-3  # Such a gap loses nothing when the points are moved and scaled in floats.


def clearance(positions: Positions, faces: Faces) -> float:
    """The least distance from a vertex to an edge that does not end in it, over the diameter.

    The diameter is that of the least circle around the drawing. One vertex or one edge has
    clearance 1. The cost is O(n log n), whatever the degrees and the sizes of the faces.

    >>> from ppt.geometry.check import find_faces
    >>> edges, positions = np.array([[0, 1], [1, 2], [0, 2]]), np.array([[0, 0], [4, 0], [2, 1]])
    >>> clearance(positions, find_faces(3, edges, positions))
    0.25
    """
    if len(positions) <= 2:
        return 1.0
    xy = exact_coordinates(positions)
    if len(xy) <= FEW and xy.dtype != object:
        points = (xy - xy[0]) / np.abs(xy - xy[0]).max()
        gap = run(_of_every_pair, 8 * len(xy) ** 2)(points, *faces.inner)
        if gap > WIDE:
            return gap / (2 * enclosing_radius(points[faces.hull]))
    return _least_gap(xy, faces.hull, _near_pairs(xy, faces.inner))


def least_bend(positions: Positions, faces: Faces) -> float:
    """The least distance from a vertex to the chord of its big angle, over the diameter."""
    triples = np.vstack((faces.big.T, np.arange(len(positions), dtype=INDEX)))
    triples = np.delete(triples, faces.non_pointed, axis=1)
    return _least_gap(exact_coordinates(positions), faces.hull, triples)


def _least_gap(xy: Positions, outer: Indices, triples: Indices) -> float:
    hull = xy[outer] - xy[outer[0]]
    extent = np.abs(hull).max()
    gaps = _gaps(xy[triples], extent)
    if xy.dtype != object and gaps.min() < NOISE:
        doubtful = triples[:, gaps < gaps.min() + NOISE / 1000]
        gaps = _gaps(as_fractions(xy[doubtful]), as_fractions(np.array([extent]))[0])
    return float(gaps.min()) / (2 * enclosing_radius((hull / extent).astype(np.float64)))


@kernel
def _of_every_pair(xy: Floats, start: Indices, members: Indices) -> float:
    """The least gap between a side of a face and another of its vertices."""
    least = math.inf
    for face in range(len(start) - 1):
        ring = members[start[face] : start[face + 1]]
        for k in range(len(ring)):
            a, b = ring[k - 1], ring[k]
            dx, dy = xy[b, 0] - xy[a, 0], xy[b, 1] - xy[a, 1]
            for v in ring:
                if v != a and v != b:
                    x, y = xy[v, 0] - xy[a, 0], xy[v, 1] - xy[a, 1]
                    share = min(max((x * dx + y * dy) / (dx * dx + dy * dy + 1e-300), 0.0), 1.0)
                    x, y = x - share * dx, y - share * dy
                    least = min(least, x * x + y * y)
    return math.sqrt(least)


def _near_pairs(xy: Positions, faces: Rings) -> Indices:
    """Columns (a, b, v) of an edge and a vertex, among which is the nearest pair.

    That pair see each other, so they share a face; and no edge is shorter than their gap. So v is
    within `reach` of the edge's span on its longer axis. A line meets only a few sides of a
    pseudo-triangle, and each spans about `reach` or more, so a vertex is in few such windows.
    """
    a, b = faces.members, faces.members[successors(faces)]
    spans = np.abs(xy[a] - xy[b])
    reach = spans.sum(axis=1).min()
    steep = spans[:, 1] > spans[:, 0]
    band = owners(faces) * np.int64(len(xy) + 1)
    found = []
    for along, sides in ((xy[:, 0], np.flatnonzero(~steep)), (xy[:, 1], np.flatnonzero(steep))):
        order = np.argsort(along)
        ordered, rank = along[order], np.empty_like(order)
        rank[order] = np.arange(len(order))
        keys = np.sort(band + rank[a])
        ends = rank[a[sides]], rank[b[sides]]
        low = np.searchsorted(ordered, ordered - reach, "left")[np.minimum(*ends)]
        high = np.searchsorted(ordered, ordered + reach, "right")[np.maximum(*ends)]
        first, end = (np.searchsorted(keys, band[sides] + bound) for bound in (low, high))
        counts = end - first
        side = np.repeat(sides, counts)
        place = np.arange(len(side)) + np.repeat(end - np.cumsum(counts), counts)
        triples = np.array([a[side], b[side], order[keys[place] - band[side]]], INDEX)
        found.append(triples[:, (triples[:2] != triples[2]).all(axis=0)])
    return np.concatenate(found, axis=1)


def _gaps(points: Positions, extent: float) -> Floats:
    """The distance from each v to the segment ab, over `extent`. Exact numbers round only last."""
    a, b, v = points
    (dx, dy), (ax, ay), (bx, by) = (b - a).T, (v - a).T, (v - b).T
    unit = np.maximum(np.abs(dx), np.abs(dy))
    beyond = np.maximum(np.maximum(-(ax * dx + ay * dy), bx * dx + by * dy), 0)
    offsets = (np.array([beyond, dx * ay - dy * ax]) / (unit * extent)).astype(np.float64)
    lengths = np.hypot(*(np.array([dx, dy]) / unit).astype(np.float64))
    return np.asarray(np.hypot(*offsets) / lengths)
