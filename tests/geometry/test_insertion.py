import numpy as np
import pytest

import ppt
from ppt.geometry.check import find_faces
from ppt.geometry.insertion import unpoint


@pytest.mark.parametrize("seed", range(12))
def test_each_edge_is_the_only_one_that_unpoints_its_vertex(seed):
    rng = np.random.default_rng(seed)
    n = 8 + seed
    drawing = ppt.triangulate(rng.random((n, 2)), flips=40 * seed, checks="exact")
    edges, xy = drawing.graph.edges, drawing.positions
    inner = rng.permutation(np.setdiff1d(range(n), drawing.topology.hull)).tolist()
    for k, (v, w) in enumerate(unpoint(xy, drawing.topology, inner).tolist()):
        fitting = []
        for other in set(range(n)) - set(edges[(edges == v).any(axis=1)].ravel().tolist()):
            faces = find_faces(n, np.r_[edges, np.int32([[v, other]])], xy, pointed=False)
            if faces is not None and faces.non_pointed.tolist() == sorted(inner[: k + 1]):
                fitting.append(other)
        assert (v, fitting) == (inner[k], [w])
        edges = np.r_[edges, np.int32([[v, w]])]
    assert len(edges) == 3 * n - 3 - len(drawing.hull)
