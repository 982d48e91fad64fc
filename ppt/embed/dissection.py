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
        return self.inner.repeat(self.start[1:] - self.start[:-1])

    def sorted_by(self, key: Indices) -> "Dissection":
        """The same, with inner vertices and triangles in the order of the vertices' keys."""
        order = np.lexsort((key[self.inner], np.arange(len(self.inner)) >= self.pointed))
        counts = np.diff(self.start)[order]
        start = np.concatenate(([0], counts.cumsum()), dtype=INDEX)
        moved = np.arange(start[-1]) + (self.start[order] - start[:-1]).repeat(counts)
        rows = key[self.triangles].min(axis=1).argsort(kind="stable")
        parts = start, self.anchors[moved], self.triangles[rows], self.is_bar[rows]
        return Dissection(self.hull, self.inner[order], self.pointed, *parts)


def dissect(plane: PlaneGraph, big: Indices) -> Dissection:
    """`big` is the big angle of each vertex, or NONE for an inner vertex that is not pointed."""
    n, hull = plane.n, plane.hull
    triangles = np.empty((2 * n - 2 - len(hull), 3), INDEX)
    is_bar, tripods = np.empty(triangles.shape, bool), np.full((n, 3), NONE, INDEX)
    run(_dissect, 20 * n)(*plane.faces, plane.tail, big, triangles, is_bar, tripods)
    inner = (tripods[:, 0] != NONE).nonzero()[0].astype(INDEX)
    pointed, anchors = len(inner), tripods.take(inner, axis=0).ravel()
    start = np.arange(0, 3 * pointed + 1, 3, dtype=INDEX)
    if pointed + len(hull) < n:
        is_other, others = big[triangles] == NONE, np.flatnonzero(big == NONE)
        tails, heads = triangles[is_other], triangles[:, [1, 2, 0]][is_other]
        inner = np.concatenate((inner, others), dtype=INDEX)
        start = np.concatenate(
            (start, start[-1] + np.bincount(tails)[others].cumsum()), dtype=INDEX
        )
        anchors = np.concatenate((anchors, heads[np.argsort(tails, kind="stable")]))
    return Dissection(hull, inner, pointed, start, anchors, triangles, is_bar)


@kernel
def _dissect(
    start: Indices,
    darts: Indices,
    tail: Indices,
    big: Indices,
    triangles: Indices,
    is_bar: Flags,
    tripods: Indices,
) -> None:
    """Invariant: the stack holds the pieces of the face at hand that are yet to be cut.

    Side k of piece p begins at the place `begin[3 * p + k]` in the walk around the face, and runs
    over `length[3 * p + k]` edges, or none if it is a diagonal.
    """
    begin, length = np.empty(3 * len(triangles), INDEX), np.empty(3 * len(triangles), INDEX)
    count = 0
    for f in range(len(start) - 1):
        face, size, top = darts[start[f] : start[f + 1]], start[f + 1] - start[f], 0
        for place in range(size):
            if big[tail[face[place]]] != face[place]:
                begin[top], top = place, top + 1
        for k in range(top):  # Three corners, or none in the outer face.
            length[k] = (begin[(k + 1) % 3] - begin[k]) % size
        while top:
            top -= 3
            side = int(length[top + 1] > length[top])
            side = 2 if length[top + 2] > length[top + side] else side
            i, j, k = top + side, top + (side + 1) % 3, top + (side + 2) % 3
            if length[i] <= 1:
                for k in range(3):
                    triangles[count, k] = tail[face[begin[top + k]]]
                    is_bar[count, k] = length[top + k] == 1
                count += 1
                continue
            a, b, c, half = begin[i], begin[j], begin[k], length[i] // 2
            r = (a + half) % size
            v = tail[face[r]]
            tripods[v, 0], tripods[v, 1] = tail[face[r - 1]], tail[face[r] ^ 1]
            tripods[v, 2] = tail[face[c]]
            begin[top + 3], begin[top + 4], begin[top + 5] = r, b, c
            length[top + 3], length[top + 4], length[top + 5] = length[i] - half, length[j], 0
            begin[top], begin[top + 1], begin[top + 2] = a, r, c
            length[top], length[top + 1], length[top + 2] = half, 0, length[k]
            top += 6
