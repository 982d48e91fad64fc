"""How far one set of positions lies from another, in whatever units and number types."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ppt.core.arrays import Floats, Positions
from ppt.geometry.circle import enclosing_radius
from ppt.geometry.coordinates import as_fractions


class Frame(NamedTuple):
    """An exact origin and unit, in which some positions are floats from 0 to 1."""

    origin: Positions
    unit: Fraction

    @classmethod
    def around(cls, positions: Positions) -> "Frame":
        low, high = as_fractions(np.array([positions.min(axis=0), positions.max(axis=0)]))
        return cls(low, (high - low).max() or Fraction(1))

    def into(self, positions: Positions) -> Floats:
        """Rounded only at the end, so a small shape far from the origin keeps its digits."""
        return np.array((as_fractions(positions) - self.origin) / self.unit, np.float64, order="C")

    def out_of(self, positions: Positions) -> Positions:
        return np.asarray(as_fractions(positions) * self.unit + self.origin)


def displacement(given: Positions, positions: Positions) -> tuple[float, float]:
    """The root mean square and the greatest of the moves, over the given points' diameter.

    The diameter is that of the least circle around them, or 1 if they are all in one place.

    >>> displacement(np.array([[0, 0], [8, 0], [4, 1], [4, 2]]),
    ...              np.array([[0, 0], [8, 0], [4, 1], [4, 4]]))
    (0.125, 0.25)
    """
    frame = Frame.around(given)
    moves = (as_fractions(positions) - as_fractions(given)) / frame.unit
    shares = np.hypot(*moves.astype(np.float64).T) / (2 * enclosing_radius(frame.into(given)) or 1)
    return float(np.sqrt(np.square(shares).mean())), float(shares.max())
