"""The order of the edges around each vertex, and so the faces, as the coordinates give them."""

import numpy as np

from ppt.core.arrays import INDEX, Indices, Positions
from ppt.core.jit import kernel
from ppt.core.rings import Rings, owners, successors
from ppt.geometry.coordinates import exact_coordinates, is_finite
from ppt.geometry.predicates import orientation, orientations, points_up, run_on
from ppt.plane.darts import Darts, PlaneGraph

SORT_WORK = 20  # Microseconds of plain Python for each edge.


def tails(edges: Indices) -> Indices:
    """The vertex that each dart leaves, in an array of its own."""
    return np.array(edges, INDEX).reshape(-1)


def rotation_system(n: int, edges: Indices, positions: Positions) -> Rings | None:
    """Each vertex's neighbours counter-clockwise, from the direction of the x axis.

    None where two edges leave a vertex in one direction, or an edge has no length.

    >>> star = np.array([[0, 1], [0, 2], [0, 3]])
    >>> rotation_system(4, star, np.array([[0, 0], [0, -1], [1, 0], [0, 1]])).ring(0).tolist()
    [2, 3, 1]
    """
    if not is_finite(positions):
        return None
    xy, tail = exact_coordinates(positions), tails(edges)
    around = darts_around(xy[:n], tail)
    if (xy[tail[::2]] == xy[tail[1::2]]).all(axis=1).any():
        return None
    if run_on(xy, _has_overlap, len(tail))(xy, tail, around.members):
        return None
    return Rings(around.start, tail[around.members ^ 1])


def drawn_darts(xy: Positions, edges: Indices) -> Darts:
    """The darts of a drawing, in arrays of their own."""
    around = darts_around(xy, tails(edges))
    return PlaneGraph.from_order(len(xy), edges, around.members).darts()


def angles(xy: Positions, edges: Indices) -> Indices:
    """Rows (a, v, b): each angle at v, which turns counter-clockwise from a to b."""
    tail = tails(edges)
    around = darts_around(xy, tail)
    near = tail[around.members ^ 1]
    return np.column_stack((near, owners(around), near[successors(around)]))


def darts_around(xy: Positions, tail: Indices) -> Rings:
    """The darts that leave each vertex, counter-clockwise."""
    return Rings(*run_on(xy, _sort_darts, SORT_WORK * len(tail) // 2)(xy, tail))


def darts_for_sweep(xy: Positions, tail: Indices) -> tuple[Indices, Rings]:
    """Of points that run from left to right: all darts in order, and the rightward ones upwards."""
    # After a quarter turn, the rightward darts have angles in (0, π], and so sort without a wrap.
    around = darts_around(np.column_stack((-xy[:, 1], xy[:, 0])), tail).members
    darts = around[tail[around] < tail[around ^ 1]]
    return around, Rings(np.searchsorted(tail[darts], np.arange(len(xy) + 1)).astype(INDEX), darts)


@kernel
def _sort_darts(xy: Positions, tail: Indices) -> tuple[Indices, Indices]:
    start = np.zeros(len(xy) + 1, INDEX)
    for v in tail:
        start[v] += 1
    for v in range(len(xy)):
        start[v + 1] += start[v]
    darts = np.empty(len(tail), INDEX)
    for dart in range(len(tail)):
        start[tail[dart]] -= 1
        darts[start[tail[dart]]] = dart
    merged = np.empty(len(tail), INDEX)
    for v in range(len(xy)):
        _sort_ring(xy, tail, darts, merged, int(start[v]), int(start[v + 1]))
    return start, darts


@kernel
def _sort_ring(
    xy: Positions, tail: Indices, darts: Indices, merged: Indices, first: int, end: int
) -> None:
    """Merge runs of doubling width, which takes O(d log d) whatever the order of the edges."""
    width = 1
    while width < end - first:
        for low in range(first, end - width, 2 * width):
            middle, high = low + width, min(low + 2 * width, end)
            left, right = low, middle
            while left < middle:
                if right < high and _compare(xy, tail, darts[right], darts[left]) > 0:
                    merged[left + right - middle] = darts[right]
                    right += 1
                else:
                    merged[left + right - middle] = darts[left]
                    left += 1
            for k in range(low, right):
                darts[k] = merged[k]
        width *= 2


@kernel
def _compare(xy: Positions, tail: Indices, one: int, other: int) -> int:
    """Of two darts from one vertex: 1 if the first has the smaller angle, −1 if the larger."""
    v, a, b = tail[one], tail[one ^ 1], tail[other ^ 1]
    halves = int(points_up(xy, v, a)) - int(points_up(xy, v, b))
    return halves if halves else orientation(xy, v, a, b)


@kernel
def _has_overlap(xy: Positions, tail: Indices, darts: Indices) -> bool:
    for k in range(1, len(darts)):
        one, other = darts[k - 1], darts[k]
        if tail[one] == tail[other] and _compare(xy, tail, one, other) == 0:
            return True
    return False


def drawn_plane(edges: Indices, positions: Positions) -> PlaneGraph | None:
    """The rotation and the outer face of a connected drawing, if that rotation is planar."""
    rotation = rotation_system(len(positions), edges, positions)
    if rotation is None:
        return None
    plane = PlaneGraph.from_rotation(len(positions), edges, rotation)
    return plane.with_outer(_outermost_angle(plane, positions)) if plane.is_plane else None


def _outermost_angle(plane: PlaneGraph, positions: Positions) -> int:
    """The one angle above π at the lowest of the leftmost vertices."""
    leftmost = np.flatnonzero(positions[:, 0] == positions[:, 0].min())
    darts = np.flatnonzero(plane.tail == leftmost[positions[leftmost, 1].argmin()])
    tail = plane.tail
    turns = orientations(positions, tail[darts], tail[darts ^ 1], tail[plane.after[darts] ^ 1])
    return int(darts[turns.argmin()])
