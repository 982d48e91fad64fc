"""From the plane to the page, with as few digits as keep a pseudo-triangulation one."""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import Floats, Positions
from ppt.core.graph import Graph
from ppt.geometry.check import Faces, is_pointed_pseudo_triangulation
from ppt.geometry.predicates import orientations
from ppt.rigidity.matrix import in_unit_box


class Medium(NamedTuple):
    """A format, and the most decimals of a point that its readers make use of."""

    name: str
    decimals: int


class Print(NamedTuple):
    """Points on the page. They are `faithful` if, to these decimals, they pass the exact check."""

    points: Floats
    decimals: int
    faithful: bool


def page_size(n: int) -> float:
    """The longer side of a picture. The largest still fits the text of a LaTeX article."""
    return min(120 + 32 * round(n**0.5), 312)


def to_page(positions: Positions, size: float) -> Floats:
    """Fit positions to the page, keeping their shape and turning y down."""
    x, y = in_unit_box(positions).T
    return np.column_stack([size * x, size * (y.max() - y)])


def fewest_digits(graph: Graph, faces: Faces, points: Floats, medium: Medium) -> Print:
    """Round the points of a checked drawing no further than leaves it the same drawing."""
    for decimals in range(1, medium.decimals + 1):
        whole = np.rint(points * 10.0**decimals).astype(np.int64)
        # A reader may take the digits at their exact value, or as the nearest float64.
        exact = whole.astype(np.float64 if whole.max() < 2**53 else object)
        nearest = (exact / 10**decimals).astype(np.float64)
        spelt = decimals <= 12 or _spells(nearest, whole, decimals)
        if spelt and _is_same(graph, faces, exact) and _is_same(graph, faces, nearest):
            return Print(nearest, decimals, True)
    return Print(points, min(medium.decimals, 4), False)


def _spells(nearest: Floats, whole: Positions, decimals: int) -> bool:
    """Past 15 significant digits, a float64 may not print as the decimal that it was made from."""
    return all(
        int(f"{value:.{decimals}f}".replace(".", "")) == digits
        for value, digits in zip(nearest.ravel().tolist(), whole.ravel().tolist(), strict=True)
    )


def _is_same(graph: Graph, faces: Faces, points: Positions) -> bool:
    if graph.n > 2:
        # The page is a mirror image, in which the sides of a big angle make a left turn.
        vertices = np.arange(graph.n, dtype=np.int32)
        if (orientations(points, vertices, faces.big[:, 0], faces.big[:, 1]) <= 0).any():
            return False
    return is_pointed_pseudo_triangulation(graph.n, graph.edges, points)
