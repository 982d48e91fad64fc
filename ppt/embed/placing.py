"""From a dissection to the coordinates that are written: floats if they can be, else fractions."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from ppt.core.arrays import Floats, Points, Positions, as_points, as_positions
from ppt.embed.exact import exact_positions
from ppt.embed.opening import open_up
from ppt.embed.spreading import spread
from ppt.embed.weights import Chart, Solution
from ppt.geometry.coordinates import approximate

SPARE_DIGITS = 4  # Decimals that are kept beyond those of the least margin.


class Coordinates(NamedTuple):
    positions: Positions
    digits: int | None  # Of exact coordinates. None for floats.


class Search(NamedTuple):
    chart: Chart
    opened: Solution
    best: Solution


def place(chart: Chart, effort: float, exact: bool, like: Positions | None = None) -> Coordinates:
    return coordinates(search(chart, effort), exact, like)


# A trial drawing may collapse or overflow. It then loses to another, or fails the exact test.
@np.errstate(all="ignore")
def search(chart: Chart, effort: float) -> Search:
    opened = open_up(chart, effort)
    return Search(chart, opened, spread(chart, opened, effort) if effort > 0 else opened)


@np.errstate(all="ignore")
def coordinates(found: Search, exact: bool, like: Positions | None = None) -> Coordinates:
    """Positions in the unit disc, turned to resemble `like` or to stand on the longest edge."""
    chart, opened, best = found
    turn = _upright(chart.arcs(best.weights)) if like is None else _resembling(best.points, like)
    candidates = best.points * cmath.rect(1, turn), best.points, opened.points
    for points in () if exact else candidates:
        positions = _shortened(chart, points)
        if np.isfinite(positions).all() and chart.triples.hold(positions):
            return Coordinates(positions, None)
    return Coordinates(*exact_positions(chart, best.weights, turn))


def _upright(arcs: Floats) -> float:
    longest = arcs.argmax()
    return float(-math.pi / 2 - arcs[:longest].sum() - arcs[longest] / 2)


def _resembling(points: Points, like: Positions) -> float:
    floats = approximate(like)
    model = as_points(floats / np.abs(floats).max())
    return float(np.nan_to_num(np.angle(((model - model.mean()) * points.conj()).sum())))


def _shortened(chart: Chart, points: Points) -> Floats:
    """Without the digits that no reader and no check can tell."""
    least = chart.triples.measure(points, sines=False).margin.min()
    if not least > 10.0 ** (SPARE_DIGITS - 15):
        return as_positions(points)
    return as_positions(points).round(SPARE_DIGITS + math.ceil(-math.log10(least))) + 0.0
