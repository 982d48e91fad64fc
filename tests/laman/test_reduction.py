"""A wrong guess leaves a graph that is not Laman. Taking that apart must stop, and do no harm."""

from itertools import combinations

import numpy as np
import pytest

from ppt.core.jit import run
from ppt.laman import reduction
from ppt.laman.remainder import fill, peel, whole
from tests.laman import naive

K5 = list(combinations(range(5), 2))
NOT_LAMAN = {
    "no vertex of degree 2 or 3": [*K5, (5, 6)],
    "no pair to join": [*combinations(range(4), 2), (3, 4)],
}


def begun(edges):
    n = len(edges) // 2 + 2
    steps, rest = np.full((n - 2, 4), -1, np.int32), whole(n, np.array(edges, np.int32))
    run(fill, 0)(rest, np.array(edges, np.int32))
    return rest, steps, reduction._next_choice(run(peel, 0), rest, steps, len(steps))


@pytest.mark.parametrize("name", NOT_LAMAN)
def test_a_guess_that_cannot_go_on_fails(name, both_modes):
    rest, steps, choice = begun(NOT_LAMAN[name])
    assert reduction._guess(run(peel, 0), rest, steps, choice, 0) is None
    assert (steps[: choice.row] == -1).all()


def test_no_step_is_taken_at_a_double_edge(both_modes):
    rest, steps, _ = begun(naive.hubs(2))
    row, v = len(steps) - 1, steps[-1].tolist()
    choice = reduction._Choice(row, [(v[1], v[1], v[2])])
    assert reduction._guess(None, rest, steps, choice, 0) is None
