"""Add an edge to a pseudo-triangulation, at the price of one big angle.

From a big angle of a pseudo-triangle, the shortest path to the opposite corner starts with a
diagonal. That cuts the angle into two small ones, and is tangent at its other end, so it leaves
two pseudo-triangles (Orden and Santos, "The polytope of non-crossing graphs on a planar point
set").
"""

from collections.abc import Iterable

import numpy as np

from ppt.core.arrays import INDEX, Indices, Positions
from ppt.geometry.check import Faces
from ppt.geometry.coordinates import exact_coordinates
from ppt.geometry.predicates import orientation


def unpoint(positions: Positions, faces: Faces, vertices: Iterable[int]) -> Indices:
    """The edge that takes the big angle of each of some pointed inner vertices, one after another.

    The points must be in general position.
    """
    xy = exact_coordinates(positions)
    holder: dict[int, list[int]] = {}  # The face in which each vertex has its big angle.

    def take_in(face: list[int]) -> None:
        for k, v in enumerate(face):
            if orientation(xy, face[k - 1], v, face[(k + 1) % len(face)]) < 0:
                holder[v] = face

    for k in range(faces.inner.size):
        take_in(faces.inner.ring(k).tolist())
    edges = []
    for v in vertices:
        face = holder.pop(v)
        at = face.index(v)
        ring = face[at:] + face[:at]
        corners = [k for k, w in enumerate(ring) if k and holder.get(w) is not face]
        end = _first_stop(xy, ring, corners[1])
        edges.append((v, ring[end]))
        take_in(ring[: end + 1])
        take_in([*ring[end:], v])
    return np.array(edges, INDEX).reshape(-1, 2)


def _first_stop(xy: Positions, ring: list[int], corner: int) -> int:
    """Where the shortest path from ring[0] to a corner first meets the counter-clockwise ring.

    Each side that ends at the corner bulges into the face, and may hide the corner behind it.
    """
    v, at = ring[0], corner
    while orientation(xy, ring[at], ring[at + 1], v) < 0:
        at += 1
    if at == corner:
        while orientation(xy, ring[at - 1], ring[at], v) < 0:
            at -= 1
    return at
