"""Cut each pseudo-triangle into triangles, with one diagonal through each big angle.

The middle vertex of the longest chain is joined to the opposite corner, which leaves two smaller
pseudo-triangles:

              C
             /|\\
            / | \\          r is to lie inside the triangle of its two neighbours
           /  r  \\         on the chain and C. These are its anchors.
          / ,' `. \\
         A'       `B

The anchors of a vertex that is not pointed are all its neighbours, along edges and diagonals.
"""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, NONE, Flags, Indices
from ppt.core.jit import kernel, run
from ppt.plane.darts import PlaneGraph


class Dissection(NamedTuple):
    """Any positions that turn all these triples counter-clockwise are the pseudo-triangulation."""

    hull: Indices  # Counter-clockwise.
    inner: Indices  # The other vertices, the pointed ones first.
    pointed: int  # How many of the inner vertices are.
    start: Indices  # Where the anchors of each inner vertex begin, and where the last ones end.
    anchors: Indices
    triangles: Indices  # Counter-clockwise.
    is_bar: Flags  # Whether the side from each triangle's corner to the next is an edge.

    @property
    def n(self) -> int:
        return len(self.hull) + len(self.inner)

    @property
    def tripods(self) -> Indices:
        """The anchors of each pointed inner vertex: before, after, and across the diagonal."""
        return self.anchors[: 3 * self.pointed].reshape(-1, 3)

    @property
    def pulled(self) -> Indices:
        """The vertex whose anchor each one is."""
        return np.repeat(self.inner, np.diff(self.start))


def dissect(plane: PlaneGraph, big: Indices) -> Dissection:
    """`big` is the big angle of each vertex, or NONE for an inner vertex that is not pointed."""
    start, darts = plane.faces
    walk, hull = plane.tail[darts], plane.hull
    is_pointed = big != NONE
    is_pointed[hull] = False
    pointed, others = np.flatnonzero(is_pointed), np.flatnonzero(big == NONE)
    corners = np.flatnonzero(big[walk] != darts).astype(INDEX).reshape(-1, 3)
    tripods = np.empty((plane.n, 3), INDEX)
    triangles = np.empty((len(corners) + len(pointed), 3), INDEX)
    is_bar = np.empty(triangles.shape, bool)
    face = plane.face[darts[corners[:, 0]]]
    run(_dissect, 50 * plane.n)(walk, start, face, corners, tripods, triangles, is_bar)

    is_other = big[triangles] == NONE
    tails, heads = triangles[is_other], triangles[:, [1, 2, 0]][is_other]
    anchors = np.concatenate((tripods[pointed].ravel(), heads[np.argsort(tails, kind="stable")]))
    counts = np.concatenate(([0], np.full(len(pointed), 3), np.bincount(tails)[others]))
    inner, first = np.concatenate((pointed, others), dtype=INDEX), counts.cumsum(dtype=INDEX)
    return Dissection(hull, inner, len(pointed), first, anchors, triangles, is_bar)


@kernel
def _dissect(
    walk: Indices,
    start: Indices,
    faces: Indices,
    corners: Indices,
    anchors: Indices,
    triangles: Indices,
    is_bar: Flags,
) -> None:
    """A piece is three sides, each from a place in the face's walk over 0 (a diagonal) or more."""
    stack, count = np.empty((len(triangles) + 1, 3, 2), np.int64), 0
    for f in range(len(faces)):
        face = walk[start[faces[f]] : start[faces[f] + 1]]
        size = len(face)
        for k in range(3):
            stack[0, k, 0] = corners[f, k] - start[faces[f]]
            stack[0, k, 1] = (corners[f, (k + 1) % 3] - corners[f, k]) % size
        top = 0
        while top >= 0:
            piece = stack[top]
            side = piece[:, 1].argmax()
            a, length = piece[side]
            if length <= 1:
                for k in range(3):
                    triangles[count, k], is_bar[count, k] = face[piece[k, 0]], piece[k, 1] == 1
                count, top = count + 1, top - 1
                continue
            b, b_length = piece[(side + 1) % 3]
            c, c_length = piece[(side + 2) % 3]
            half = length // 2
            r = (a + half) % size
            anchors[face[r]] = face[r - 1], face[(r + 1) % size], face[c]
            piece[0], piece[1], piece[2] = (a, half), (r, 0), (c, c_length)
            top += 1
            piece = stack[top]
            piece[0], piece[1], piece[2] = (r, length - half), (b, b_length), (c, 0)
