"""What a given drawing suggests: the braces that fit into it, and the embedding most like it."""

from bisect import bisect_left
from collections.abc import Iterator

import numpy as np

from ppt.core.arrays import Floats, Indices, Positions, as_points, as_positions
from ppt.core.errors import InternalError
from ppt.geometry.check import find_faces
from ppt.geometry.completion import completion
from ppt.geometry.coordinates import exact_coordinates, in_unit_box
from ppt.geometry.faults import blunt_vertices, plane_fault
from ppt.geometry.perturbation import shake
from ppt.geometry.rotation import angles, drawn_plane
from ppt.plane.chords import evenly_stiffening, stiffening
from ppt.plane.darts import PlaneGraph
from ppt.plane.likeness import face_areas, rearranged
from ppt.plane.planarity import plane_embedding

JITTER = 1e-9  # Of the drawing's width: it parts the points that coincide.
BATCH = 256
SHAKES = 8
NUDGE = 1e-4  # Of the shorter edge at a flat angle.
AWKWARD = 0.25  # The handicap of a brace that is twice as long, or at half the sine.


def drawn_braces(edges: Indices, positions: Positions, own: Indices | None) -> PlaneGraph | None:
    """A plane drawing's embedding, made rigid by braces that cross nothing in it.

    They are chosen from those that complete it to a pseudo-triangulation: its `own`, if they do.
    So a drawing with no more non-pointed vertices than it must have is completed where it stands.
    None if its parts lie too close to shake its points out of line.
    """
    n, m, plane = len(positions), len(edges), None
    if (
        own is not None
        and find_faces(n, np.r_[edges, own], positions, pointed=False)
        and stiffening(n, edges, own).all()
    ):
        return _plane(np.r_[edges, own], positions)
    for is_given, xy in _in_general_position(edges, positions):
        offers = completion(xy, edges, blunt_vertices(edges, xy))
        if offers is not None and find_faces(n, np.r_[edges, offers], xy, pointed=False):
            full = _plane(np.r_[edges, offers], xy)
            taken = evenly_stiffening(n, full.edges, _handicaps(full, xy)[m:])
            plane = _plane(np.r_[edges, offers[taken]], xy)
            if taken.all() or not is_given:
                break
    return plane


def braces_off_crossings(edges: Indices, positions: Positions) -> Indices:
    """Some braces of a planar graph that is drawn with crossings. They leave it planar.

    They are those of the drawing without its crossed edges, from the farthest to as near as can be.
    """
    import shapely

    n, xy = len(positions), in_unit_box(positions)
    xy += np.random.default_rng(0).uniform(-JITTER, JITTER, xy.shape)
    lines, crossed = np.asarray(shapely.linestrings(xy[edges])), np.zeros(len(edges), bool)
    tree = shapely.STRtree(lines)
    for first in range(0, len(edges), BATCH):
        crossed[tree.query(lines[first : first + BATCH], "crosses")[1]] = True
        if crossed.sum() > max(BATCH, len(edges) / 2):
            return edges[:0]  # Little of the drawing is left, and its crossings may be very many.
    if (rest := drawn_braces(edges[~crossed], xy, None)) is None:
        return edges[:0]
    offers = rest.edges[np.count_nonzero(~crossed) :]
    if crossed.any():
        nearest = shapely.STRtree(lines[crossed]).query_nearest
        _, gaps = nearest(shapely.linestrings(xy[offers]), return_distance=True, all_matches=False)
        offers = offers[np.argsort(-gaps, kind="stable")]
    offers = offers[stiffening(n, edges, offers)]

    def spoils(last: int) -> bool:
        return plane_embedding(n, np.r_[edges, offers[: last + 1]]) is None

    return offers[: bisect_left(range(len(offers)), True, key=spoils)]


def areas(plane: PlaneGraph, positions: Positions) -> Floats:
    """The signed area within each face's walk, in some unit."""
    return face_areas(plane, _swept(plane, in_unit_box(positions)))


def resembling(plane: PlaneGraph, positions: Positions) -> PlaneGraph:
    """An embedding of a 2-connected graph whose inner faces the positions turn over little.

    Beside this embedding, those are tried that are rearranged from each end of the drawing.
    """
    xy = in_unit_box(positions)
    swept, trials = _swept(plane, xy), [plane, plane.mirrored()]
    arms = xy[plane.edges[:, ::-1].ravel()] - xy[plane.tail]
    for x, y in ((1, 0), (0, 1), (-1, 0), (0, -1)):
        darts = np.flatnonzero(plane.tail == (xy @ (x, y)).argmin())
        outermost = darts[np.arctan2(arms[darts] @ (-y, x), arms[darts] @ (x, y)).argmax()]
        trials.append(rearranged(plane.with_outer(outermost), swept))

    def overturned(trial: PlaneGraph) -> float:
        return float(np.sort(face_areas(trial, swept))[1:].clip(max=0).sum().round(12))

    best = max(trials, key=overturned)
    return best.with_outer(best.faces.ring(int(face_areas(best, swept).argmin()))[0])


def _swept(plane: PlaneGraph, xy: Floats) -> Floats:
    """The signed area that each dart sweeps, as seen from the origin."""
    (x, y), (to_x, to_y) = xy[plane.tail].T, xy[plane.edges[:, ::-1].ravel()].T
    return np.asarray((x * to_y - y * to_x) / 2)


def _in_general_position(edges: Indices, positions: Positions) -> Iterator[tuple[bool, Positions]]:
    """The given points, and then some a hair's breadth away at which the drawing is still plane.

    A vertex with a flat angle is pushed into it. So it is pointed, and no brace splits that angle.
    """
    yield True, exact_coordinates(positions)
    xy, rng = in_unit_box(positions), np.random.default_rng(0)
    points = as_points(xy)
    a, v, b = angles(exact_coordinates(positions), edges).T
    one, other = points[a] - points[v], points[b] - points[v]
    flat = np.abs(np.angle(-other * one.conj())) < NUDGE / 10
    nudges = np.zeros_like(points)
    nudges[v[flat]] = (1j * NUDGE * np.where(abs(one) < abs(other), one, -other))[flat]
    nudged = xy + as_positions(nudges)
    centre = positions if plane_fault(edges, nudged) else nudged
    for _ in range(SHAKES):
        if plane_fault(edges, shaken := shake(centre, rng)) is None:
            yield False, exact_coordinates(shaken)


def _plane(edges: Indices, positions: Positions) -> PlaneGraph:
    if (plane := drawn_plane(edges, positions)) is None:
        raise InternalError("a part of a pseudo-triangulation is not plane")
    return plane


def _handicaps(full: PlaneGraph, positions: Positions) -> Floats:
    """Low for a short edge that is far from parallel to those beside it."""
    points = as_points(in_unit_box(positions))
    arms = points[full.edges[:, ::-1].ravel()] - points[full.tail]
    sines = np.abs(np.sin(np.angle(arms[full.after] * arms.conj())))
    sines[full.face == full.face[full.outer]] = 1
    least = np.minimum(sines, sines[full.before]).reshape(-1, 2).min(axis=1)
    awkwardness = np.log2(np.abs(arms[::2]).clip(JITTER) / least.clip(JITTER))
    return np.asarray(AWKWARD * awkwardness)
