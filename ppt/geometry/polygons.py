"""The faces as shapely's polygons, and shapely's second opinion on a drawing."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ppt.core.arrays import Flags, Floats, Indices, Positions
from ppt.core.errors import Fault, named
from ppt.core.rings import Rings, owners, successors
from ppt.geometry.check import Faces, find_faces
from ppt.geometry.clearance import clearance, least_bend
from ppt.geometry.coordinates import approximate, safe_floats

if TYPE_CHECKING:
    from shapely import Polygon

RESOLUTION = 1e-29  # shapely decides orientations with 106 bits, which is not always enough.


def face_polygons(positions: Positions, faces: Faces) -> list["Polygon"]:
    """The pseudo-triangles, at the nearest floats."""
    return list(_polygons(approximate(positions), faces.inner))


def shapely_agrees(
    edges: Indices, positions: Positions, faces: Faces, pointed: bool = True
) -> bool | None:
    """True if shapely agrees that these faces draw the edges as a (pointed) pseudo-triangulation.

    None if the coordinates do not fit float64, or shapely stumbles on features finer than its
    arithmetic. Any other disagreement is a Fault. Every geometric decision here is shapely's
    own, and none tests edges of different faces against each other.
    """
    xy = safe_floats(positions)
    if xy is None:
        return None
    fault = _tiny_fault(xy) if len(xy) <= 2 else _fault(edges, xy, faces, pointed)
    if fault is None:
        return True
    drawn = find_faces(len(xy), edges, xy, pointed)
    if drawn and min(clearance(positions, drawn), least_bend(positions, drawn)) < RESOLUTION:
        return None
    raise Fault(f"shapely finds that {fault}")


def _polygons(xy: Floats, rings: Rings) -> NDArray[Any]:
    import shapely

    if not rings.size:
        return np.empty(0, object)
    return np.asarray(
        shapely.polygons(shapely.linearrings(xy[rings.members], indices=owners(rings)))
    )


def _tiny_fault(xy: Floats) -> str | None:
    import shapely

    return (
        "the edge has no length" if len(xy) == 2 and not shapely.LineString(xy).is_valid else None
    )


def _fault(edges: Indices, xy: Floats, faces: Faces, pointed: bool) -> str | None:
    import shapely

    # The hull is the last ring.
    members = np.concatenate((faces.inner.members, faces.hull))
    rings = Rings(np.concatenate((faces.inner.start, [len(members)])), members)
    owner, after = owners(rings), successors(rings)
    outlines = shapely.linearrings(xy[members], indices=owner)
    polygons = shapely.polygons(outlines)
    # Row k is the angle at the vertex after place k, as a closed ring.
    angles = np.array((members, members[after], members[after[after]], members)).T
    convex = _turns_left(xy[angles])
    corners = np.bincount(owner, convex)
    corners[-1] += 3 - len(faces.hull)  # All of the hull's vertices are corners.
    # With three corners, a valid polygon has their triangle as its convex hull. `convex_hull`
    # itself is no witness: that of GEOS 3.14 is wrong on some polygons of over 50 vertices.
    demands = {
        "is not a valid polygon": shapely.is_valid(polygons),
        "runs clockwise": shapely.is_ccw(outlines),
        "has the wrong number of corners": corners == 3,
    }
    for fault, met in demands.items():
        if np.count_nonzero(met) < len(met):
            k = int(np.argmin(met))
            name = "hull" if k == faces.inner.size else "face"
            return f"the {name} [{named(rings.ring(k))}] {fault}"

    others = angles[~convex]
    if not (reflex := _turns_left(xy[others[:, ::-1]])).all():
        return f"there is a flat angle at {named(others[~reflex, 1])}"
    big = np.concatenate((others[:, 1], faces.hull))
    (blunt,) = (np.bincount(big, minlength=len(xy)) != 1).nonzero()
    if len(blunt) > (0 if pointed else len(edges) - (2 * len(xy) - 3)):
        return f"there is not exactly one big angle at {named(blunt)}"
    inner = len(faces.inner.members)
    sides = np.concatenate((angles[:inner, :2], angles[inner:, 1::-1]))
    return (
        None if _cancel(len(xy), edges, sides) else "the faces do not tile the hull along the edges"
    )


def _turns_left(triangles: Floats) -> Flags:
    import shapely

    return np.asarray(shapely.is_ccw(shapely.linearrings(triangles)))


def _cancel(n: int, edges: Indices, sides: NDArray[Any]) -> bool:
    """Whether the sides of the faces, and of the hull reversed, are each edge once each way.

    Then the faces' winding numbers add up to the hull's at every point. All being simple and
    counter-clockwise, they tile it, with no tolerance on any area.
    """
    walked, darts = (
        np.sort(pairs[:, 0] * np.int64(n) + pairs[:, 1])
        for pairs in (sides, np.concatenate((edges, edges[:, ::-1])))
    )
    return walked.tobytes() == darts.tobytes()
