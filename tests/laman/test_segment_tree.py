import numpy as np
import pytest

from ppt.core.jit import run
from ppt.laman.segment_tree import report, segment_tree


@pytest.mark.parametrize("size", [2, 16, 50, 700, 2222])
def test_reports_each_leaving_edge_once(size, both_modes):
    rng = np.random.default_rng(size)
    # Mostly short edges, so that many survive the early queries.
    edges = np.argsort(np.arange(size) + 4 * rng.standard_cauchy(size)).reshape(-1, 2)
    opposite = np.empty(size, np.int32)
    opposite[edges] = edges[:, ::-1]
    bounds, found = run(segment_tree, 0)(opposite), np.empty(size, np.int32)
    for _ in range(60):
        interval = np.sort(rng.integers(size + 1, size=(1, 2), dtype=np.int32))
        inside = (interval[0, 0] <= edges) & (edges < interval[0, 1])
        leaving = inside.sum(axis=1) == 1
        count = run(report, 0)(opposite, bounds, interval, found)
        assert sorted(found[:count]) == sorted(edges[leaving][inside[leaving]])
        edges = edges[~leaving]
