"""How legible a drawing is: the least gap between a vertex and an edge, over the diameter."""

import math
from itertools import combinations

import numpy as np

from ppt.core.arrays import Floats, Indices, Positions
from ppt.core.rings import Rings, owners, successors
from ppt.geometry.check import Faces
from ppt.geometry.coordinates import as_fractions, exact_coordinates

NOISE = 1e-12  # A gap below this share of the extent has few right digits when taken in floats.
FEW = 24  # Among so few vertices, it is quicker to try every pair than to find the near ones.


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
    return _least_gap(xy, faces.hull, _near_pairs(xy, faces.inner))


def least_bend(positions: Positions, faces: Faces) -> float:
    """The least distance from a vertex to the chord of its big angle, over the diameter."""
    triples = np.vstack((faces.big.T, np.arange(len(positions), dtype=np.int32)))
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


def _near_pairs(xy: Positions, faces: Rings) -> Indices:
    """Columns (a, b, v) of an edge and a vertex, among which is the nearest pair.

    That pair see each other, so they share a face; and no edge is shorter than their gap. So v is
    within `reach` of the edge's span on its longer axis. A line meets only a few sides of a
    pseudo-triangle, and each spans about `reach` or more, so a vertex is in few such windows.
    """
    a, b = faces.members, faces.members[successors(faces)]
    if len(xy) <= FEW and xy.dtype != object:
        every = np.arange(len(xy))[:, None]
        v, side = ((every != a) & (every != b)).nonzero()
        return np.array((a[side], b[side], v), np.int32)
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
        triples = np.array([a[side], b[side], order[keys[place] - band[side]]], np.int32)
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


def enclosing_radius(xy: Floats) -> float:
    """Of the least circle around the points: Elzinga and Hearn grow it to take in the farthest."""
    points = np.ascontiguousarray(xy).view(np.complex128).ravel()
    radius, centre = 0.0, complex(points[0])
    support: tuple[complex, ...] = (centre,)
    while True:
        far = complex(points[np.abs(points - centre).argmax()])
        if abs(far - centre) <= radius * (1 + 1e-14):
            return radius
        grown, held = math.inf, (far, *support)
        for others in (*combinations(support, 1), *combinations(support, 2)):
            middle = _centre(far, *others)
            if (reach := max([abs(point - middle) for point in held])) < grown:
                grown, centre, support = reach, middle, (far, *others)
        if grown <= radius:
            return radius
        radius = grown


def _centre(a: complex, b: complex, c: complex | None = None) -> complex:
    """Of the least circle through two points, or of the circle through three."""
    if c is None:
        return (a + b) / 2
    b, c = b - a, c - a
    area = (b.conjugate() * c).imag
    return a + (abs(b) ** 2 * c - abs(c) ** 2 * b) / (2j * area) if area else complex(math.inf)
