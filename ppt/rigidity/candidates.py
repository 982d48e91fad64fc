"""The pairs of joints that are worth trying as braces."""

import numpy as np

from ppt.core.arrays import INDEX, Floats, Indices, Positions
from ppt.core.rings import Rings, successors
from ppt.geometry.coordinates import as_integers, in_unit_box
from ppt.laman.redundancy import distinct

TOUCH = 1e-9  # In the unit square, a joint this near to a brace is in its way.


def candidates(edges: Indices, positions: Positions) -> Indices:
    """O(n + m) new pairs that make the framework rigid if any do, the likeliest first.

    Delaunay edges are short and do not cross each other. Where bars cross those, the pairs that
    close a corner may still be free. The last resort is to tie each joint to one wide triangle.
    """
    n, points = len(positions), in_unit_box(positions)
    corners, _ = _wide_triangle(as_integers(positions))
    ties = np.column_stack((np.repeat(corners, n), np.tile(np.arange(n), 3)))
    kinds = [_shortest_first(points, p) for p in (_delaunay(points), _corners(points, edges), ties)]
    pairs = np.concatenate((edges, *kinds), dtype=INDEX)
    first = distinct(pairs)
    pairs = pairs[first[first >= len(edges)]]
    return np.asarray(pairs[pairs[:, 0] != pairs[:, 1]])


def in_line(positions: Positions, tolerance: float | None) -> bool:
    """Whether the joints lie in one line: exactly, or to within this share of their extent."""
    points = as_integers(positions) if tolerance is None else in_unit_box(positions)
    return _wide_triangle(points)[1] <= (tolerance or 0)


def is_clear(points: Floats, pair: Indices, edges: Indices) -> bool:
    """Whether a brace crosses none of these bars and runs over none of their joints.

    This is a matter of taste and not of truth, so floats will do.
    """
    start, end = points[pair, 0] + 1j * points[pair, 1]
    if start == end:
        return False
    # Turned and scaled so that the brace runs from 0 to 1.
    ends = ((points[:, 0] + 1j * points[:, 1] - start) * np.conj(end - start))[edges]
    length = abs(end - start)
    along, side = ends.real / length, ends.imag / length
    over = (np.abs(side) <= TOUCH) & (along > TOUCH) & (along < length - TOUCH)
    across = (side.min(axis=1, initial=0) < -TOUCH) & (side.max(axis=1, initial=0) > TOUCH)
    (a, b), (s, t) = along[across].T, side[across].T
    meeting = (a * t - b * s) / (t - s)
    return not over.any() and not ((meeting > TOUCH) & (meeting < length - TOUCH)).any()


def _wide_triangle(points: Positions) -> tuple[list[int], float]:
    """Three joints that are in line only if all are, and twice their area."""
    first = int(np.argmax(np.abs(points - points[0]).sum(axis=1)))
    x, y = (points - points[first]).T
    second = int(np.argmax(np.abs(x) + np.abs(y)))
    areas = np.abs(x * y[second] - y * x[second])
    return [first, second, int(np.argmax(areas))], areas.max()


def _delaunay(points: Floats) -> Indices:
    from scipy.spatial import Delaunay, QhullError

    try:
        # Long rows of joints take Qhull quadratic time, unless it may joggle them.
        triangles = Delaunay(points, qhull_options="QJ").simplices
    except QhullError:  # They are too few, or all in one place.
        return np.empty((0, 2), INDEX)
    return np.asarray(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), INDEX)


def _corners(points: Floats, edges: Indices) -> Indices:
    """The far ends of each two bars that follow each other around a joint."""
    tail, head = np.concatenate((edges, edges[:, ::-1])).T
    x, y = (points[head] - points[tail]).T
    head = head[np.lexsort((np.arctan2(y, x), tail))]
    start = np.append(0, np.bincount(tail, minlength=len(points)).cumsum()).astype(INDEX)
    return np.column_stack((head, head[successors(Rings(start, head))]))


def _shortest_first(points: Floats, pairs: Indices) -> Indices:
    lengths = np.hypot(*(points[pairs[:, 0]] - points[pairs[:, 1]]).T)
    return pairs[np.argsort(lengths, kind="stable")]
