"""The triples of vertices that must turn counter-clockwise, and by how much they do.

Points are complex numbers here, and so are gradients. Each triple has a *margin*, which is positive
just when it turns the right way:

- for a triangle of the dissection, roughly its least height, which bounds the clearance;
- for a vertex and the two beside its big angle, the sine of the angle between its two edges.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ppt.core.arrays import Floats, Positions
from ppt.embed.dissection import Dissection
from ppt.geometry.predicates import orientations

Points = NDArray[np.complex128]

DIAGONAL = 0.25  # The weight of a diagonal's squared length. A vertex may well come near to one.
TINY = 1e-100  # Keeps the size of a collapsed triple above zero.
NEXT, PREVIOUS = [1, 2, 0], [2, 0, 1]


class Shapes(NamedTuple):
    """The triples at some positions. Side k runs from corner k to the next."""

    sides: Points  # (3, triples)
    area: Floats  # Twice the signed area.
    size: Floats  # What the area is divided by.
    tension: Floats  # (3, triples): the gradient of log(size) in a side is this times the side.

    @property
    def margin(self) -> Floats:
        return self.area / self.size

    def slopes(self) -> Points:
        """The gradient of each margin, in its three corners."""
        pull = self.tension * self.area * self.sides
        return (1j * self.sides[NEXT] + pull - pull[PREVIOUS]) / self.size


class Triples:
    """The triangles of a dissection, and after them the big angles: inner, then on the hull."""

    def __init__(self, dissection: Dissection) -> None:
        hull, inner, pointed, *_, triangles, is_bar = dissection
        tripods = dissection.tripods
        reflex = np.column_stack((tripods[:, 1], inner[:pointed], tripods[:, 0]))
        convex = np.column_stack((np.roll(hull, 1), hull, np.roll(hull, -1)))
        self.n, self.triangles, self.hull = dissection.n, len(triangles), len(hull)
        self.corners = np.ascontiguousarray(np.vstack((triangles, reflex, convex)).T, np.intp)
        self._weights = np.ones(self.corners.shape)
        self._weights[:, : self.triangles][~is_bar.T] = DIAGONAL

    def measure(self, points: Points, sines: bool = True) -> Shapes:
        """Without `sines`, the margin of a big angle is a height too."""
        at = points[self.corners]
        sides = at[NEXT] - at
        x, y = sides.real, sides.imag
        squares = x * x + y * y + TINY
        size = (self._weights * squares).sum(axis=0)
        tension = self._weights / size
        if sines:
            legs = squares[:2, self.triangles :]
            size[self.triangles :] = legs[0] * legs[1]
            tension[:2, self.triangles :], tension[2, self.triangles :] = 1 / legs, 0
        return Shapes(sides, x[0] * y[1] - y[0] * x[1], np.sqrt(size), tension)

    def hold(self, positions: Positions) -> bool:
        """Whether all turn counter-clockwise, exactly, and the hull goes round just once."""
        before, at, after = positions[self.corners[:, -self.hull :], 0]
        is_leftmost = (before > at) & (at <= after)
        return bool(is_leftmost.sum() == 1 and (orientations(positions, *self.corners) > 0).all())

    def gather(self, at_corners: Points) -> Points:
        """Add up, for each vertex, what its corners hold."""
        corners, values = self.corners.ravel(), at_corners.ravel()
        x, y = (np.bincount(corners, part, self.n) for part in (values.real, values.imag))
        return x + 1j * y


def as_points(positions: Floats) -> Points:
    return positions.view(np.complex128).ravel()


def as_positions(points: Points) -> Floats:
    return points.view(np.float64).reshape(-1, 2)
