"""The triples of vertices that must turn counter-clockwise, and by how much they do.

Points are complex numbers here, and so are gradients. Each triple has a *margin*, which is positive
just when it turns the right way:

- for a triangle of the dissection, roughly its least height, which bounds the clearance;
- for a vertex and the two beside its big angle, the sine of the angle between its two edges.
"""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import Floats, Integers, Points, Positions, as_points, as_positions
from ppt.core.jit import kernel
from ppt.embed.calling import Rows, by_rows
from ppt.embed.dissection import Dissection
from ppt.geometry.coordinates import exact_coordinates
from ppt.geometry.predicates import orientation, run_on

DIAGONAL = 0.25  # The weight of a diagonal's squared length. A vertex may well come near to one.
TINY = 1e-100  # Keeps the size of a collapsed triple above zero.
NEXT = np.array([1, 2, 0])


class Shapes(NamedTuple):
    """The triples at some positions. Side k runs from corner k to the next."""

    margin: Floats  # Twice the signed area, over a size.
    tension: Floats  # (3, triples): the gradient of log(size) in a side is this times the side.
    gradients: Floats

    def slopes(self) -> Points:
        """The gradient of each margin, in its three corners."""
        return as_points(self.gradients)


class Triples:
    """The triangles of a dissection, and after them the big angles: inner, then on the hull."""

    def __init__(self, dissection: Dissection) -> None:
        hull, inner, pointed, *_, triangles, is_bar = dissection
        self.n, self.triangles, self.hull = dissection.n, len(triangles), len(hull)
        tripods, ring = dissection.tripods, np.concatenate((hull[-1:], hull, hull[:1]))
        reflex, convex = (
            (tripods[:, 1], inner[:pointed], tripods[:, 0]),
            (ring[:-2], hull, ring[2:]),
        )
        corners = np.concatenate((triangles.T, reflex, convex), axis=1)
        self.corners = np.ascontiguousarray(corners, np.intp)
        self.rows = np.arange(corners.shape[1])
        self._slots = (2 * self.corners).repeat(2)
        self._slots[1::2] += 1
        # The weight of each side's square in a size, and then whether a sine is wanted instead.
        self._of_heights, self._of_sines = mixes = np.zeros((2, 4, len(self.rows)))
        mixes[:, :3, : self.triangles] = np.where(is_bar.T, 1, DIAGONAL)
        self._of_heights[:3, self.triangles :] = self._of_sines[3, self.triangles :] = 1

    def measure(self, points: Points, sines: bool = True) -> Shapes:
        """Without `sines`, the margin of a big angle is a height too."""
        count, mix = len(self.rows), self._of_sines if sines else self._of_heights
        shapes = Shapes(np.empty(count), np.empty((3, count)), np.empty((3, count, 2)))
        by_rows(_measure, count / 5, self.rows, self.corners, mix, as_positions(points), *shapes)
        return shapes

    def hold(self, positions: Positions) -> bool:
        """Whether all turn counter-clockwise, exactly, and the hull goes round just once."""
        xy = exact_coordinates(positions)
        return run_on(xy, _hold, self.corners.size)(xy, self.corners, self.hull)

    def gather(self, at_corners: Points) -> Points:
        """Add up, for each vertex, what its corners hold."""
        values = at_corners.ravel().view(np.float64)
        return np.bincount(self._slots, values, 2 * self.n).view(np.complex128)


@kernel
def _hold(xy: Positions, corners: Integers, hull: int) -> bool:
    count, windings = corners.shape[1], 0
    for t in range(count):
        a, b, c = corners[0, t], corners[1, t], corners[2, t]
        if orientation(xy, a, b, c) <= 0:
            return False
        if t >= count - hull and xy[a, 0] > xy[b, 0] and xy[b, 0] <= xy[c, 0]:
            windings += 1
    return windings == 1


@kernel
def _measure(
    rows: Rows,
    corners: Integers,
    mix: Floats,
    points: Floats,
    margin: Floats,
    tension: Floats,
    slopes: Floats,
) -> None:
    """The sides are u, v and w. A size's square is a mix of theirs, or u's times v's."""
    for t in rows:
        a, b, c = corners[0, t], corners[1, t], corners[2, t]
        ax, bx, cx = points[a, 0], points[b, 0], points[c, 0]
        ay, by, cy = points[a, 1], points[b, 1], points[c, 1]
        ux, uy, vx, vy, wx, wy = bx - ax, by - ay, cx - bx, cy - by, ax - cx, ay - cy
        uu, vv, ww = ux * ux + uy * uy + TINY, vx * vx + vy * vy + TINY, wx * wx + wy * wy + TINY
        of_u, of_v, of_w = mix[0, t] + mix[3, t] * vv, mix[1, t] + mix[3, t] * uu, mix[2, t]
        over_square = 1 / (of_u * uu + mix[1, t] * vv + of_w * ww)
        area, over = ux * vy - uy * vx, np.sqrt(over_square)
        of_u, of_v, of_w = of_u * over_square, of_v * over_square, of_w * over_square
        margin[t], tension[0, t], tension[1, t], tension[2, t] = area * over, of_u, of_v, of_w
        # A corner gains area across the opposite side, and size along its own two.
        p, q, r = of_u * area, of_v * area, of_w * area
        slopes[0, t, 0] = (p * ux - r * wx - vy) * over
        slopes[0, t, 1] = (p * uy - r * wy + vx) * over
        slopes[1, t, 0] = (q * vx - p * ux - wy) * over
        slopes[1, t, 1] = (q * vy - p * uy + wx) * over
        slopes[2, t, 0] = (r * wx - q * vx - uy) * over
        slopes[2, t, 1] = (r * wy - q * vy + ux) * over
