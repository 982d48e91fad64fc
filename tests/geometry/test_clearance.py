from fractions import Fraction

import numpy as np
import pytest
import shapely

from ppt.geometry.clearance import clearance
from ppt.geometry.coordinates import as_fractions
from ppt.geometry.flips import walk
from ppt.geometry.rotation import drawn_darts
from ppt.geometry.sweep import sweep
from ppt.results.checks.positions import check_drawing
from tests.geometry.naive import placed
from tests.geometry.test_check import DART


def measured(graph):
    return clearance(graph.positions, check_drawing(graph))


def on_circle(n, rng):
    angles = rng.uniform(0, 2 * np.pi, n)
    return np.column_stack((np.cos(angles), np.sin(angles)))


SHAPES = {
    "square": lambda n, rng: rng.random((n, 2)),
    "circle": on_circle,
    "tall": lambda n, rng: rng.random((n, 2)) * [0.01, 1],
    "nested": lambda n, rng: on_circle(n, rng) * 0.8 ** np.arange(n)[:, np.newaxis],
    "long chain": lambda n, rng: np.array([*((x, x * x) for x in rng.random(n - 1)), (1.1, -9)]),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_clearance_is_that_of_shapely_on_all_the_edges(shape):
    rng = np.random.default_rng(0)
    for n in range(3, 40):
        xy = SHAPES[shape](n, rng)
        darts = drawn_darts(xy, sweep(xy))
        walk(xy, darts, n % 2 * 60, rng)
        lines = shapely.multilinestrings(xy[darts.edges])
        wanted = shapely.minimum_clearance(lines) / (2 * shapely.minimum_bounding_radius(lines))
        assert measured(placed(darts.edges, xy)) == pytest.approx(wanted, rel=1e-6, abs=1e-15)


@pytest.mark.parametrize(
    "scale", [2.0**1019, 2.0**-1070, Fraction(3**5000, 7), Fraction(1, 3**900)]
)
def test_clearance_does_not_depend_on_scale(scale):
    positions = DART.positions if isinstance(scale, float) else as_fractions(DART.positions)
    assert measured(DART.placed(positions * scale)) == pytest.approx(5**0.5 / 10)


@pytest.mark.parametrize("gap", [2.0**-54, Fraction(1, 10**200)])
def test_a_gap_below_the_rounding_of_floats_keeps_its_digits(gap):
    quarter = Fraction(1, 4)
    graph = placed(DART.edges, [(-1, -1), (1, 1), (-1, 1), (quarter, quarter + gap)], object)
    assert measured(graph) == pytest.approx(float(gap) / 4, rel=1e-12, abs=0)
