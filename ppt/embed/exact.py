"""The last resort: solve for the same weights at doubling precision, until the drawing holds.

This ends, since the true solution is a pointed pseudo-triangulation with some positive margin.
"""

import decimal
from decimal import Decimal
from fractions import Fraction

import numpy as np

from ppt.core import progress
from ppt.core.arrays import Floats, Positions
from ppt.core.errors import LimitError
from ppt.core.limits import DIGITS
from ppt.embed.weights import Chart

FIRST_DIGITS = 16


def exact_positions(chart: Chart, weights: Floats, turn: float = 0.0) -> tuple[Positions, int]:
    """Fractions in the unit disc, turned by an angle, and the decimal digits that they took."""
    # A point of the circle is a rational function of this, so the hull is convex at each precision.
    arcs = chart.arcs(weights)
    tangents = _decimals(np.tan((arcs.cumsum() - arcs + turn) / 2))
    anchors, digits = _decimals(weights), FIRST_DIGITS
    with progress.task("exact") as advance:
        while digits < DIGITS:
            context = decimal.Context(digits, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
            with decimal.localcontext(context):
                squares = tangents * tangents
                hull = np.column_stack((1 - squares, 2 * tangents)) / (1 + squares)[:, None]
                solution, _ = chart.equilibrium.solve(anchors, hull)
                integers = np.frompyfunc(int, 1, 1)(solution * Decimal(1).scaleb(digits))
            if chart.triples.hold(integers):
                return integers * Fraction(1, 10**digits), digits
            advance(digits)
            digits *= 2
    raise LimitError(f"the coordinates would be past the limit of {DIGITS:,} digits")


def _decimals(values: Floats) -> Positions:
    return np.asarray(np.frompyfunc(Decimal, 1, 1)(values))
