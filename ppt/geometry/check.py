"""The exact check: do these very coordinates draw a pseudo-triangulation?

It asks for no angle of 0 or π; 2n − 3 edges, and one more for each vertex that has no angle above
π; one face with no corner; and three corners in each other face, which makes m − n + 1 of those.

That fixes how often each face winds. The turning numbers of the faces of any drawing add up to m −
n, or more if a vertex has no edge. A face with three corners has at most 1, and one with none at
most −1, so each has exactly that. Such faces are simple polygons, and simple faces inside one
convex boundary cover each point of it once. So no edges cross, although no pair of them is ever
tested.
"""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices, Positions
from ppt.core.jit import kernel, run
from ppt.core.rings import Rings
from ppt.geometry.coordinates import exact_coordinates, is_finite
from ppt.geometry.predicates import orientation, run_on
from ppt.geometry.rotation import darts_around, tails

CHECK_WORK = 15  # Microseconds of plain Python for each vertex.


class Faces(NamedTuple):
    """The faces of a pseudo-triangulation, by vertex number.

    Attributes:
        hull: the outer face, counter-clockwise.
        inner: the pseudo-triangles, each counter-clockwise.
        big: the big angle of v turns counter-clockwise from `big[v, 0]` to `big[v, 1]`.
            Both are NONE where v is not pointed.
    """

    hull: Indices
    inner: Rings
    big: Indices

    @property
    def non_pointed(self) -> Indices:
        """The vertices that have no big angle. One that is alone has no angle at all."""
        return np.flatnonzero((self.big[:, 0] == NONE) & (len(self.big) > 1)).astype(INDEX)


def is_pointed_pseudo_triangulation(n: int, edges: Indices, positions: Positions) -> bool:
    """The verdict of `check_drawing`, with no search for a reason."""
    return is_finite(positions) and find_faces(n, edges, positions) is not None


def find_faces(n: int, edges: Indices, positions: Positions, pointed: bool = True) -> Faces | None:
    """The faces at finite positions, or None if they make no (pointed) pseudo-triangulation."""
    spare = len(edges) - max(0, 2 * n - 3)
    if n == 0 or spare < 0 or (spare and (pointed or n <= 2)):
        return None
    xy, tail = exact_coordinates(positions), tails(edges)
    if n <= 2:
        return _without_inner_faces(xy)
    around = darts_around(xy, tail)
    big = np.full((n, 2), NONE, INDEX)
    if run_on(xy, _find_big_angles, CHECK_WORK * n)(xy, tail, *around, big) != spare:
        return None
    start, members = np.zeros(n + spare, INDEX), np.empty_like(tail)
    outer = run(_walk_faces, CHECK_WORK * n // 3)(tail, *around, big, start, members)
    if outer == NONE:
        return None
    first, end = start[outer], start[outer + 1]
    inner = Rings(
        np.concatenate((start[:outer], start[outer + 1 :] - (end - first))),
        np.concatenate((members[:first], members[end:])),
    )
    return Faces(members[first:end][::-1].copy(), inner, big)


def _without_inner_faces(xy: Positions) -> Faces | None:
    """One vertex, or one edge."""
    if len(xy) == 2 and (xy[0] == xy[1]).all():
        return None
    big = np.array([[1, 1], [0, 0]] if len(xy) == 2 else [[NONE, NONE]], INDEX)
    nothing = Rings(np.zeros(1, INDEX), np.zeros(0, INDEX))
    return Faces(np.arange(len(xy), dtype=INDEX), nothing, big)


@kernel
def _find_big_angles(
    xy: Positions, tail: Indices, start: Indices, darts: Indices, big: Indices
) -> int:
    """Fill in `big`, and count the vertices with none. NONE for an angle of 0 or π."""
    blunt = 0
    for v in range(len(xy)):
        for k in range(start[v], start[v + 1]):
            before = k - 1 if k > start[v] else start[v + 1] - 1
            a, b = tail[darts[before] ^ 1], tail[darts[k] ^ 1]
            side = orientation(xy, tail[darts[k]], a, b)
            if side == 0:
                return NONE
            if side < 0:
                big[v, 0], big[v, 1] = a, b
        if big[v, 0] == NONE:
            blunt += 1
    return blunt


@kernel
def _walk_faces(
    tail: Indices, ring: Indices, darts: Indices, big: Indices, start: Indices, members: Indices
) -> int:
    """Fill in the faces, from the darts around each vertex. The outer one's number, or NONE."""
    following = np.empty(len(tail), INDEX)  # Around the face; NONE once it has been walked.
    for v in range(len(big)):
        for k in range(ring[v], ring[v + 1]):
            following[darts[k] ^ 1] = darts[k - 1 if k > ring[v] else ring[v + 1] - 1]
    outer, face, size = NONE, 0, 0
    for first in range(len(tail)):
        if following[first] == NONE:
            continue
        dart, corners = first, 0
        while following[dart] != NONE:
            members[size] = tail[dart]
            size += 1
            corners += int(big[tail[dart], 0] != tail[dart ^ 1])
            following[dart], dart = NONE, following[dart]
        if corners == 0 and outer == NONE:
            outer = face
        elif corners != 3:
            return NONE
        # There are 3(m − n + 1) corners in all, so `start` has room for every face that gets here.
        face += 1
        start[face] = size
    return outer
