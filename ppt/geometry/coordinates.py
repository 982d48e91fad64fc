"""Positions in the number types that the predicates, shapely and the pictures compute with."""

import math
from fractions import Fraction

import numpy as np

from ppt.core.arrays import INDEX, Floats, Indices, Positions

# Between 2^−SAFE and 2^SAFE, a product of two floats neither overflows nor loses a bit to
# underflow, and neither does its rounding error.
SAFE = 480


def as_floats(positions: Positions) -> Floats | None:
    """The very same numbers as float64, or None if one of them is no float64."""
    if positions.dtype == np.float64:
        return positions
    try:
        floats = positions.astype(np.float64)
    except OverflowError:
        return None
    # Python compares a float with an integer or a fraction exactly; numpy would round first.
    return floats if floats.tolist() == positions.tolist() else None


def approximate(positions: Positions) -> Floats:
    """The nearest floats, after scaling by a power of two if the whole is out of their range."""
    if positions.dtype != object or not positions.size:
        return np.asarray(positions, np.float64)
    largest = Fraction(np.abs(positions).max())
    exponent = largest.numerator.bit_length() - largest.denominator.bit_length()
    if abs(exponent) > 1020:
        positions = as_fractions(positions) / Fraction(2) ** exponent
    return positions.astype(np.float64)


def as_fractions(positions: Positions) -> Positions:
    """The very same numbers, as objects whose arithmetic is exact."""
    fractions = map(Fraction, positions.ravel().tolist())
    return np.fromiter(fractions, object, positions.size).reshape(positions.shape)


def as_integers(positions: Positions) -> Positions:
    """The positions times their common denominator; or as fractions, if that is far longer."""
    ratios = [value.as_integer_ratio() for value in positions.ravel().tolist()]
    denominators = {denominator for _, denominator in ratios}
    longest = 4 * max(denominators, default=1).bit_length() + 256
    scale = 1
    for denominator in denominators:
        scale = math.lcm(scale, denominator)
        if scale.bit_length() > longest:
            return as_fractions(positions)
    integers = (numerator * (scale // denominator) for numerator, denominator in ratios)
    return np.fromiter(integers, object, positions.size).reshape(positions.shape)


def safe_floats(positions: Positions) -> Floats | None:
    """The positions times a power of two, all within the safe range; or None if none does that."""
    floats = as_floats(positions)
    if floats is None:
        return None
    exponents = np.frexp(floats)[1]  # That of zero is 0.
    if np.abs(exponents).max(initial=0) < SAFE // 4:
        return np.ascontiguousarray(floats)
    exponents = exponents[floats != 0]
    top, bottom = int(exponents.max()), int(exponents.min())
    if top - bottom >= 2 * SAFE - 2:
        return None
    return np.ascontiguousarray(np.ldexp(floats, -(top + bottom) // 2))


def exact_coordinates(positions: Positions) -> Positions:
    """A scaled copy on which the predicates are exact: safe floats, or else Python's numbers."""
    floats = safe_floats(positions)
    return as_integers(positions) if floats is None else floats


def subtractable(positions: Positions) -> Positions:
    """Floats if those are the positions and no difference can overflow, and else fractions."""
    floats = as_floats(positions)
    return as_fractions(positions) if floats is None or np.abs(floats).max() > 1e300 else floats


def in_unit_box(positions: Positions) -> Floats:
    """The same shape, moved and scaled to fit the unit square from its corner at 0."""
    points = subtractable(positions)
    points = points - points.min(axis=0)
    return np.asarray(points / (points.max() or 1), np.float64)


def is_finite(positions: Positions) -> bool:
    """Whether no coordinate is NaN or infinite."""
    if positions.dtype != object:
        return bool(np.isfinite(positions).all())
    return all(math.isfinite(value) for value in positions.flat if isinstance(value, float))


def left_to_right(xy: Positions) -> Indices:
    """The points in order of x, then of y, then of their numbers."""
    return np.lexsort((xy[:, 1], xy[:, 0])).astype(INDEX)


def first_occurrences(xy: Positions) -> Indices:
    """For each point, the first one that lies in the same place: itself, unless it is a repeat."""
    order = left_to_right(xy)
    ordered = xy[order]
    fresh = np.ones(len(xy), np.bool_)
    fresh[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    first = np.empty_like(order)
    first[order] = order[fresh][np.cumsum(fresh) - 1]
    return first
