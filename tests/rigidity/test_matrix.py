from fractions import Fraction

import numpy as np
import pytest

from ppt.api.analysis import rigidity_matrix
from ppt.core.errors import InputError
from ppt.geometry.coordinates import in_unit_box
from ppt.rigidity.matrix import bars
from tests.rigidity.frameworks import PRISM, SKEW, framework, naive_matrix


@pytest.mark.parametrize("dtype", [object, float])
def test_the_matrix_is_as_defined(dtype):
    graph = framework(PRISM, SKEW, dtype)
    assert (rigidity_matrix(graph).toarray() == naive_matrix(graph)).all()


def test_the_matrix_needs_positions():
    with pytest.raises(InputError, match="no positions"):
        rigidity_matrix(PRISM)


@pytest.mark.parametrize(
    ("far", "dtype"), [(10**400, object), (1.5e308, float)], ids=["int", "float"]
)
def test_a_bar_too_long_for_floats_is_refused(far, dtype):
    with pytest.raises(InputError, match="too long"):
        rigidity_matrix(framework([(0, 1)], [(-far, 0), (far, 0)], dtype))


def test_a_bar_shorter_than_any_float_keeps_its_direction():
    tiny = Fraction(1, 10**5000)
    graph = framework(
        [(1, 0), (2, 0), (3, 0)], [(1, 1), (1 + 3 * tiny, 1 + 4 * tiny), (2, 1), (1, 1)]
    )
    directions, lengths = bars(graph.edges, graph.positions)
    assert directions == pytest.approx(np.array([[0.6, 0.8], [1, 0], [0, 0]]))
    assert lengths.tolist() == [1e-300, 1, 1e-300]


def test_a_shape_far_from_the_origin_survives_in_the_unit_box():
    positions = np.array([(0, 0), (4, 1), (2, 2)], object) + 10**500
    assert in_unit_box(positions).tolist() == [[0, 0], [1, 0.25], [0.5, 0.5]]
