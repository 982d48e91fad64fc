"""The rigidity matrix: a row for each bar, and columns 2v and 2v + 1 for the joint v."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, Floats, Indices, Positions
from ppt.geometry.coordinates import subtractable
from ppt.laman.ground import NO_PINS

if TYPE_CHECKING:
    from scipy.sparse import csr_array

TINY = 1e-300  # A length that still has a reciprocal.


class Bars(NamedTuple):
    """The vectors p(u) − p(v) of the edges (u, v), in a form that no change of scale affects.

    Attributes:
        directions: unit vectors, right to the last few bits; zero where a bar has no length.
        lengths: relative to the longest bar, and never less than TINY.
    """

    directions: Floats
    lengths: Floats


def sparse_matrix(
    n: int, edges: Indices, vectors: Floats, pins: Indices = NO_PINS
) -> "csr_array[np.float64]":
    """The rigidity matrix whose bars have these vectors, without the columns of the pins."""
    from scipy.sparse import csr_array

    start = np.arange(0, 4 * len(edges) + 1, 4, dtype=INDEX)
    matrix = csr_array((*entries(edges, vectors), start), shape=(len(edges), 2 * n))
    return matrix[:, free_columns(n, pins)] if len(pins) else matrix


def free_columns(n: int, pins: Indices) -> Indices:
    return np.delete(np.arange(2 * n, dtype=INDEX).reshape(n, 2), pins, axis=0).ravel()


def trivial_motions(points: Floats) -> Floats:
    """Three rows: a shift along each axis, and a turn about the origin."""
    x, y = points.T
    one, zero = np.ones_like(x), np.zeros_like(x)
    return np.array([[one, zero], [zero, one], [-y, x]]).transpose(0, 2, 1).reshape(3, -1)


def entries(edges: Indices, vectors: Floats) -> tuple[Floats, Indices]:
    """The values and their columns, four for each row in turn."""
    columns = 2 * np.repeat(edges, 2, axis=1) + np.array([0, 1, 0, 1], INDEX)
    return np.hstack([vectors, -vectors]).ravel(), columns.ravel()


def bars(edges: Indices, positions: Positions) -> Bars:
    """Subtracting comes before rounding, so that a bar of any shortness keeps its direction."""
    vectors = bar_vectors(edges, positions)
    extent = np.abs(vectors).max(axis=1)
    boxed = (vectors / np.where(extent > 0, extent, 1)[:, None]).astype(np.float64)
    norm = np.maximum(np.hypot(*boxed.T), 1)
    lengths = norm * (extent / (extent.max(initial=0) or 1)).astype(np.float64)
    return Bars(boxed / norm[:, None], np.maximum(lengths / lengths.max(initial=1), TINY))


def bar_vectors(edges: Indices, positions: Positions) -> Positions:
    points = subtractable(positions)
    vectors: Positions = points[edges[:, 0]] - points[edges[:, 1]]
    return vectors
