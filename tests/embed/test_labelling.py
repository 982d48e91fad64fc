from collections import Counter

import numpy as np
import pytest

from ppt import InternalError, embed_graph
from ppt.embed.dissection import dissect
from tests.embed.support import labelled, random_planes
from tests.rigidity.frameworks import PRISM


def test_one_big_angle_at_each_vertex_and_three_small_in_each_inner_face(both_modes):
    for graph, plane in random_planes(200):
        big = labelled(graph, plane)
        assert plane.tail[big].tolist() == list(range(graph.n))
        small = np.bincount(np.delete(plane.face, big), minlength=graph.n - 1)
        assert small[plane.face[plane.outer]] == 0
        assert sorted(small) == [0] + [3] * (graph.n - 2)


def test_the_dissection_is_a_triangulation_with_a_diagonal_in_each_inner_big_angle(both_modes):
    for graph, plane in random_planes(100):
        big = labelled(graph, plane)
        hull, inner, *_, triangles, is_bar = dissection = dissect(plane, big)
        anchors = dissection.tripods
        sides = np.stack((triangles, np.roll(triangles, -1, axis=1)), axis=2)
        outside = np.column_stack((np.roll(hull, -1), hull))
        darts = Counter(map(tuple, np.vstack((sides.reshape(-1, 2), outside)).tolist()))
        assert set(darts.values()) == {1} and all((v, u) in darts for u, v in darts)

        def as_set(pairs):
            return set(map(frozenset, pairs.tolist()))

        assert as_set(sides[is_bar]) == as_set(graph.edges)
        assert as_set(sides[~is_bar]) == as_set(np.column_stack((inner, anchors[:, 2])))
        assert (anchors[:, 1] == plane.tail[big[inner] ^ 1]).all()
        assert (anchors[:, 0] == plane.tail[plane.after[big[inner]] ^ 1]).all()


def test_a_step_that_no_labelling_fits_is_our_fault(monkeypatch):
    monkeypatch.setenv("PPT_JIT", "never")
    monkeypatch.setattr("ppt.embed.labelling._relabel", lambda *_: False)
    with pytest.raises(InternalError, match="no labelling"):
        embed_graph(PRISM)
