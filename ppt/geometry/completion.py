"""Completing a plane drawing to a pseudo-triangulation in which its pointed vertices stay so.

Triangulate it, and then make one vertex after another pointed, by flipping away the added edges
there (Aichholzer, Aurenhammer, Brass and Krasser). A flip walks round two faces. But a vertex that
is not pointed is a corner of all its faces, and a face has only three corners, so while k such
vertices are left, a random one has faces of size O(n / k). That makes O(n log² n) expected time.
"""

import numpy as np

from ppt.core.arrays import INDEX, NONE, Flags, Indices, Positions
from ppt.core.jit import inline, kernel
from ppt.geometry.coordinates import left_to_right
from ppt.geometry.flips import find_diagonal, hull_edges, move_edge
from ppt.geometry.predicates import orientation, run_on
from ppt.geometry.triangulation import triangulation
from ppt.plane.darts import Darts, take_out

SHARPEN_WORK = 100  # Microseconds of plain Python for each vertex.


def completion(
    xy: Positions, edges: Indices, blunt: Indices | None = None, seed: int = 0
) -> Indices | None:
    """The edges to add to a plane drawing, or None if three points in line get in the way.

    `blunt` must list the vertices that are not pointed, if there are any. They alone stay so.

    >>> dart = np.array([[0.0, 0.0], [4.0, 1.0], [8.0, 0.0], [4.0, 5.0]])
    >>> completion(dart, np.array([[0, 1], [1, 2], [2, 3], [3, 0]])).tolist()
    [[2, 0]]
    """
    n, given = len(xy), len(edges)
    if n < 2:
        return np.empty((0, 2), INDEX)
    order = left_to_right(xy)
    xy, place = xy[order], np.argsort(order).astype(INDEX)
    darts = triangulation(xy, place[edges])
    if darts is None:
        return None
    pointed = np.zeros(n, np.bool_)
    pointed[darts.edges[hull_edges(xy, darts)]] = True
    turns = np.random.default_rng(seed).permutation(n).astype(INDEX)
    if blunt is not None:
        turns = turns[~np.isin(turns, place[blunt])]
    leaving = np.empty(n, INDEX)
    leaving[darts.tail] = np.arange(len(darts.tail))
    if not run_on(xy, _sharpen, SHARPEN_WORK * n)(xy, darts, 2 * given, turns, pointed, leaving):
        return None
    added = darts.edges[given:]
    return np.asarray(order[added[added[:, 0] != NONE]])


@kernel
def _sharpen(
    xy: Positions, darts: Darts, kept: int, turns: Indices, pointed: Flags, leaving: Indices
) -> bool:
    """Make these vertices pointed, and leave the first `kept` darts alone. False at a flat angle.

    An edge that goes for good gets the tail NONE. `leaving` holds a dart from each vertex.
    """
    tail, after, before = darts
    for v in turns:
        dart = int(leaving[v])
        while not pointed[v]:
            while dart < kept:
                dart = int(after[dart])
            # Passing over every second edge merges the faces in pairs, so none is walked often.
            w, onward = tail[dart ^ 1], int(after[after[dart]])
            leaving[w] = after[dart ^ 1]
            here, there = _gap(xy, darts, dart), 1 if pointed[w] else _gap(xy, darts, dart ^ 1)
            if here == 0 or there == 0:
                return False
            leaving[v] = onward
            if here < 0 or there < 0:
                # One end becomes pointed, and the two faces become one pseudo-triangle.
                pointed[v if here < 0 else w] = True
                take_out(darts, dart)
                take_out(darts, dart ^ 1)
                tail[dart] = tail[dart ^ 1] = NONE
            else:
                one, other = find_diagonal(xy, tail, before, dart // 2)
                if one == NONE:
                    return False
                move_edge(darts, dart // 2, one, other)
            dart = onward
    return True


@inline
def _gap(xy: Positions, darts: Darts, dart: int) -> int:
    """The angle that a dart would leave at its tail: 1 if below π, −1 if above, and 0 if flat."""
    tail, after, before = darts
    return orientation(xy, tail[dart], tail[before[dart] ^ 1], tail[after[dart] ^ 1])
