"""Moving points out of line by a tiny seeded amount, and putting back those that need not move."""

from fractions import Fraction

import numpy as np

from ppt.core.arrays import Flags, Floats, Indices, Positions
from ppt.geometry.coordinates import as_floats, as_fractions, exact_coordinates
from ppt.geometry.predicates import orientations
from ppt.geometry.rotation import angles

SHARE = 2.0**-21  # Of the distance to the nearest point: the most that a coordinate moves.
CHOICES = 2.0**10  # The fewest floats that a moved coordinate must have to choose from.


def shake(
    positions: Positions, rng: np.random.Generator, share: float = SHARE, exactly: bool = False
) -> Positions:
    """Move each of some distinct points by less than a millionth of the way to its nearest.

    The result is floats if enough of them lie that near, and otherwise, or `exactly`, fractions.
    """
    offsets = rng.uniform(-1, 1, positions.shape)
    floats = None if exactly else as_floats(positions)
    if floats is not None and np.abs(floats).max() < 2.0**1000:
        reach = share * nearest(floats)[:, np.newaxis]
        if (reach >= CHOICES * np.spacing(np.abs(floats))).all():
            return floats + reach * offsets
    exact = as_fractions(positions)
    gaps = np.diff(np.sort(exact, axis=0), axis=0)
    return np.asarray(exact + as_fractions(offsets) * (gaps[gaps > 0].min() * Fraction(share)))


def nearest(xy: Floats) -> Floats:
    """Each point's distance to its nearest, along the axis on which they differ more."""
    from scipy.spatial import KDTree

    tree = KDTree(xy, balanced_tree=False, compact_nodes=False)
    return np.asarray(tree.query(xy, [2], p=np.inf)[0]).ravel()


def mix(positions: Positions, shaken: Positions, moved: Flags) -> Positions:
    """The shaken place of each moved point, and the given place of each other."""
    return np.where(moved[:, np.newaxis], shaken, positions.astype(shaken.dtype))


def angles_in_need(positions: Positions, shaken: Positions, edges: Indices) -> Indices:
    """Rows (a, v, b): the angles whose points must stay shaken for all to turn as they do there.

    `edges` is a pseudo-triangulation of the shaken points. The flat angles come first.
    """
    rows = angles(exact_coordinates(shaken), edges)
    wanted = orientations(shaken, *rows.T)
    moved = np.zeros(len(positions), np.bool_)
    needy = []
    while True:
        sides = orientations(mix(positions, shaken, moved), *rows.T)
        needy += [rows[sides == 0], rows[sides == -wanted]]
        if (sides == wanted).all():
            return np.concatenate(needy)
        moved[rows[sides != wanted]] = True
