"""Between the input's units and those in which a motion is followed."""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import Floats, Points, as_points, as_positions
from ppt.core.errors import Fault


class Units(NamedTuple):
    """The points `xy` as `z`: moved to the origin, and scaled by a power of 2 to unit size.

    Attributes:
        noise: how far rounding in the input's units may have moved a point of `z`.
    """

    xy: Floats
    z: Points
    exponent: int
    noise: float

    def restored(self, frames: Points) -> Floats:
        """Frames in the input's units. A vertex that has not moved gets its very coordinates."""
        top = int(np.frexp(np.abs(self.xy).max())[1])
        moves = np.ldexp(as_positions(frames - self.z), self.exponent - top)
        return rescaled(np.ldexp(self.xy, -top) + moves, top)


def units_of(xy: Floats) -> Units:
    top = int(np.frexp(np.abs(xy).max())[1])
    boxed = np.ldexp(xy, -top)
    # Where the points lie far from the origin, this subtraction is exact.
    centred = boxed - boxed[np.abs(boxed).max(axis=1).argmin()]
    size = int(np.frexp(np.abs(centred).max())[1])
    return Units(xy, as_points(np.ldexp(centred, -size)), top + size, 2.0 ** min(0, -53 - size))


def rescaled(frames: Floats, exponent: int) -> Floats:
    """The frames times a power of two."""
    if np.frexp(np.abs(frames).max())[1] + exponent > np.finfo(np.float64).maxexp:
        raise Fault("the motion leaves the range of float64")
    return np.asarray(np.ldexp(frames, exponent))
