"""The door of every `Graph`: its parts are checked and copied here, and the kernels trust them."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ppt.core.arrays import INDEX, Indices, Positions
from ppt.core.errors import Fault, named
from ppt.core.rings import Rings, owners


class _Distinct(list[Hashable]):
    """Labels that have been through the door, and need not pass it again."""


def own_vertices(vertices: Any) -> Sequence[Hashable]:
    if isinstance(vertices, range | _Distinct):
        return vertices
    try:
        labels = _Distinct(vertices.tolist() if isinstance(vertices, np.ndarray) else vertices)
        distinct = len(set(labels))
    except TypeError:
        raise Fault("the vertices must be a sequence of hashable labels") from None
    if distinct < len(labels):
        # As an escape, a label's own bracket is not taken for a vertex that is `named`.
        twice = f"{Counter(labels).most_common(1)[0][0]!r:.60}".replace("⟨", r"\u27e8")
        raise Fault(f"vertex {twice} is listed twice")
    return vertices if isinstance(vertices, str | tuple) else labels


def own_edges(n: int, edges: Any) -> Indices:
    ends = _array(edges)
    if ends.shape in ((0,), (0, 2)):
        return np.empty((0, 2), INDEX)
    if ends.dtype.kind not in "iu" or ends.shape[1:] != (2,):
        raise Fault("the edges must be an (m, 2) array of vertex numbers; for labels, see as_graph")
    if ends.min() < 0 or ends.max() >= n:
        k = int(((ends < 0) | (ends >= n)).any(axis=1).argmax())
        raise Fault(f"edge {k + 1} is {ends[k].tolist()}, but vertices are numbered below {n:,}")
    if (loops := ends[:, 0] == ends[:, 1]).any():
        raise Fault(f"a loop at vertex {named(ends[loops][0, :1])}: an edge must join two vertices")
    return np.array(ends, INDEX, order="C")


def own_positions(n: int, positions: Any) -> Positions | None:
    """float64, or else objects that are integers, fractions and floats."""
    if positions is None:
        return None
    points = _array(positions)
    if points.shape != (n, 2):
        raise Fault(f"the positions must have the shape ({n}, 2), not {points.shape}")
    if points.dtype.kind == "f":
        points = np.array(points, np.float64, order="C")
        finite = np.isfinite(points).all()
    else:
        points = np.array(points, object, order="C")
        if not set(map(type, points.flat)) <= {int, float, Fraction}:
            points.flat[:] = [x.item() if isinstance(x, np.generic) else x for x in points.flat]
        finite = all(map(_is_finite, points.flat))
    if not finite:
        raise Fault("a coordinate is not a finite number")
    return points


def own_rotation(n: int, edges: Indices, rotation: Any) -> Rings | None:
    if rotation is None:
        return None
    start, members = map(_array, rotation)
    degrees = np.bincount(edges.ravel(), minlength=n)
    if np.array_equal(start, np.append(0, degrees.cumsum())) and members.shape == (edges.size,):
        rings = Rings(start.astype(INDEX), members.astype(INDEX))
        listed = owners(rings).astype(np.int64) << 32 | rings.members
        darts = edges.astype(np.int64) << 32 | edges[:, ::-1]
        if np.array_equal(np.sort(listed), np.sort(darts, axis=None)):
            return rings
    raise Fault("the rotation must list the neighbours of each vertex, once each")


def _array(value: Any) -> np.ndarray[Any, Any]:
    try:
        return np.asarray(value)
    except ValueError:  # Rows of different lengths.
        return np.empty((), object)


def _is_finite(number: object) -> bool:
    return math.isfinite(number) if type(number) is float else type(number) in (int, Fraction)
