import numpy as np
import pytest
import shapely

from ppt.geometry.circle import enclosing_radius


def test_the_least_circle_is_shapelys(both_modes):
    rng = np.random.default_rng(0)
    for k in range(200):
        n = rng.integers(1, 30)
        turns = rng.random(n) * k / 20
        on_a_circle = np.column_stack((np.cos(turns), np.sin(turns)))
        for xy in (rng.random((n, 2)), rng.integers(3, size=(n, 2)) / 2, on_a_circle):
            theirs = shapely.minimum_bounding_radius(shapely.multipoints(xy))
            assert enclosing_radius(xy) == pytest.approx(theirs, rel=1e-6)
