"""From the plane to the page, with as few digits as keep a pseudo-triangulation one."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, NONE, Floats, Indices, Positions
from ppt.geometry.check import Faces, find_faces
from ppt.geometry.coordinates import in_unit_box
from ppt.geometry.predicates import orientations

LARGEST = 312  # Points. With its margins, a drawing this wide fits the text of a LaTeX article.


class Medium(NamedTuple):
    """What a picture must know of its format.

    Attributes:
        decimals: the most that the format's readers make use of, in a number of points.
        per_inch: how many points make an inch.
        spell: a label as the format's fonts will show it.
        interactive: whether its reader can bring out labels and diagonals that are not shown.
    """

    name: str
    decimals: int
    per_inch: float = 72.0
    spell: Callable[[str], str] = str
    interactive: bool = False


class Span(NamedTuple):
    """The most room that a drawing may take."""

    width: float
    height: float


class Print(NamedTuple):
    """Points on the page. They are `faithful` if, to these decimals, they pass the exact check."""

    points: Floats
    decimals: int
    faithful: bool


def page_size(n: int) -> float:
    """The longer side of a picture."""
    return min(120 + 32 * round(n**0.5), LARGEST)


def to_page(positions: Positions, span: Span) -> Floats:
    """Fit positions to the page, keeping their shape and turning y down."""
    x, y = in_unit_box(positions).T
    size = 1 / (max(x.max() / span.width, y.max() / span.height) or 1)
    return np.column_stack([size * x, size * (y.max() - y)])


def fewest_digits(edges: Indices, faces: Faces, points: Floats, medium: Medium) -> Print:
    """Round the points of a checked drawing no further than leaves it the same drawing."""
    for decimals in range(1, medium.decimals + 1):
        whole = np.rint(points * 10.0**decimals).astype(np.int64)
        # A reader may take the digits at their exact value, or as the nearest float64.
        exact = whole.astype(np.float64 if whole.max() < 2**53 else object)
        nearest = (exact / 10**decimals).astype(np.float64)
        spelt = decimals <= 12 or _spells(nearest, whole, decimals)
        if spelt and _is_same(edges, faces, exact) and _is_same(edges, faces, nearest):
            return Print(nearest, decimals, True)
    return Print(points, min(medium.decimals, 4), False)


def _spells(nearest: Floats, whole: Positions, decimals: int) -> bool:
    """Past 15 significant digits, a float64 may not print as the decimal that it was made from."""
    return all(
        int(f"{value:.{decimals}f}".replace(".", "")) == digits
        for value, digits in zip(nearest.ravel().tolist(), whole.ravel().tolist(), strict=True)
    )


def _is_same(edges: Indices, faces: Faces, points: Positions) -> bool:
    """The edges fix how many vertices are pointed, so the others cannot have become so."""
    if len(points) > 2:
        # The page is a mirror image, in which the sides of a big angle make a left turn.
        pointed = np.flatnonzero(faces.big[:, 0] != NONE).astype(INDEX)
        first, second = faces.big[pointed, 0], faces.big[pointed, 1]
        if (orientations(points, pointed, first, second) <= 0).any():
            return False
    return find_faces(len(points), edges, points, pointed=False) is not None
