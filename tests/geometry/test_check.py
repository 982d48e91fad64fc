import re
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from ppt import check
from ppt.core.errors import CheckError, InputError
from ppt.geometry.check import is_pointed_pseudo_triangulation
from ppt.geometry.coordinates import as_fractions
from ppt.results.checks.positions import check_drawing
from tests.geometry import naive
from tests.geometry.naive import placed

TRIANGLE = [(0, 1), (1, 2), (0, 2)]
CORNERS = [(0, 0), (8, 0), (4, 8)]
DART = placed([*TRIANGLE, (0, 3), (1, 3)], [*CORNERS, (4, 3)])
PENTAGON = [(0, 0), (4, 0), (5, 3), (2, 5), (-1, 3)]
K4 = list(combinations(range(4), 2))

FAULTS = {
    "crossing": (
        placed([(0, 1), (1, 2), (0, 2), (0, 3), (1, 3)], [(0, 0), (4, 0), (4, 4), (0, 4)]),
        r"the edges \((0, 2\) and \(1, 3|1, 3\) and \(0, 2)\) cross",
    ),
    "not pointed": (
        placed([*K4[1:], (0, 4), (1, 4)], [*CORNERS, (4, 3), (4, -2)]),
        "3 is not pointed",
    ),
    "flat angle": (
        placed([(0, 2), (1, 2), (0, 3), (1, 3), (2, 3)], [*CORNERS, (4, 0)]),
        "make a flat angle at 3",
    ),
    "zero angle": (placed(DART.edges, [*CORNERS, (2, 4)]), r"\(0, .\) and \(0, .\) overlap"),
    "repeated edge": (placed([(0, 1), (1, 2), (2, 3), (3, 0), (0, 1)], PENTAGON[:4]), "overlap"),
    # Every vertex is pointed, but the face 0, 1, 4, 2, 3 is a pentagram.
    "winds twice": (
        placed([(0, 1), (0, 3), (0, 4), (1, 2), (1, 4), (2, 3), (2, 4)],
               [(5, 0), (8, 7), (8, 3), (5, 5), (0, 4)]),
        "cross",
    ),
    "vertex on an edge": (
        placed([(0, 1), (0, 2), (0, 3), (0, 4), (1, 3), (1, 4), (2, 4)],
               [(5, 1), (7, 5), (5, 3), (4, 2), (8, 4)]),
        r"the vertex 2 lies on the edge \(1, 3\)",
    ),
    "coincident": (placed(DART.edges, [*CORNERS, (4, 8)]), "the vertices 2, 3 coincide"),
    "no length": (placed([(0, 1)], [(1, 1), (1, 1)]), "the vertices 0, 1 coincide"),
    "pieces": (
        placed([*combinations(range(5), 2), (5, 6), (6, 7), (5, 7)],
               [*PENTAGON, (9, 0), (12, 0), (9, 4)]),
        "2 pieces: no path joins 0 to 5",
    ),
    "loose end": (placed([*K4, (0, 4)], PENTAGON), "the vertex 4 has only one edge"),
    "too few": (placed(DART.edges[:4], DART.positions), "need 5 edges, and it has 4"),
    "too many": (placed(K4, DART.positions), "need 5 edges, and it has 6"),
    "empty": (placed([], []), "no vertices"),
}  # fmt: skip

SCALES = {
    "as given": lambda xy: xy,
    "overflow": lambda xy: xy * 2.0**1019,
    "underflow": lambda xy: xy * 2.0**-1074,
    "squashed": lambda xy: xy * [2.0**1000, 2.0**-1000],
    "far away": lambda xy: xy + 2.0**52,
    "huge integers": lambda xy: xy.astype(int).astype(object) + 10**400,
    "long fractions": lambda xy: as_fractions(xy) * Fraction(3**9000, 7**6000) + Fraction(1, 11),
}


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_is_named_at_every_scale(fault, scale):
    graph, reason = FAULTS[fault]
    graph = graph.placed(SCALES[scale](graph.positions))
    assert not is_pointed_pseudo_triangulation(graph.n, graph.edges, graph.positions)
    with pytest.raises(CheckError, match=reason):
        check_drawing(graph)


@pytest.mark.parametrize("scale", SCALES)
def test_faces_are_the_same_at_every_scale(both_modes, scale):
    faces = check_drawing(DART.placed(SCALES[scale](DART.positions)))
    assert faces.hull.tolist() == [2, 0, 1]
    assert DART.ring_labels(faces.inner) == [[0, 1, 3], [1, 2, 0, 3]]
    assert faces.big.tolist() == [[2, 1], [0, 2], [1, 0], [1, 0]]


def test_one_vertex_and_one_edge():
    assert check_drawing(placed([], [(0, 0)])).hull.tolist() == [0]
    faces = check_drawing(placed([(0, 1)], [(0, 0), (0, 1)]))
    assert (faces.hull.tolist(), faces.inner.size) == ([0, 1], 0)


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_coordinates_must_be_finite(bad):
    graph = placed(DART.edges, DART.positions.astype(float))
    graph.positions[0, 0] = bad
    assert not is_pointed_pseudo_triangulation(graph.n, graph.edges, graph.positions)
    with pytest.raises(InputError, match="finite"):
        check_drawing(graph)


def test_one_unit_in_the_last_place_decides(both_modes):
    for y, valid in ((0.1, False), (np.nextafter(0.1, 1), True)):
        positions = np.array([(-0.3, -0.3), (0.7, 0.7), (0, 1), (0.1, y)])
        assert is_pointed_pseudo_triangulation(4, DART.edges, positions) == valid


def test_of_all_graphs_on_six_points_just_the_published_number_pass():
    positions = np.array([*((i, i * (4 - i)) for i in range(5)), (1, 1000)], float)
    graphs = map(np.array, combinations(combinations(range(6), 2), 9))
    passed = [edges for edges in graphs if is_pointed_pseudo_triangulation(6, edges, positions)]
    assert len(passed) == 67
    assert all(naive.is_pseudo_triangulation(placed(edges, positions)) for edges in passed)


def test_verdicts_and_culprits_agree_with_testing_all_pairs(both_modes):
    rng = np.random.default_rng(0)
    seen = set()
    for _ in range(40):
        valid = naive.random_drawing(rng.integers(4, 10), rng)
        for coarseness in range(14, 19):
            positions = np.round(valid.positions / 2**coarseness)
            positions[rng.integers(valid.n)] += rng.integers(-8, 8, 2)
            graph, at = valid.placed(positions), naive.exact(positions)
            if naive.is_pseudo_triangulation(graph):
                check_drawing(graph)
                seen.add("valid")
                continue
            with pytest.raises(CheckError) as caught:
                check_drawing(graph)
            reason = str(caught.value)
            named = [at[int(k)] for k in re.findall(r"\d+", reason.removesuffix("180 degrees"))]
            if reason.endswith("cross"):
                assert naive.cross(*named)
                seen.add("cross")
            elif "not pointed" in reason:
                assert not naive.is_pointed(at.index(named[0]), graph.edges.tolist(), at)
                seen.add("blunt")
    assert seen == {"valid", "cross", "blunt"}


def stating(**fields):
    check(replace(DART, fields=fields))


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"hull": [2, 1, 0]}, "clockwise"),
        ({"hull": [0, 3, 1, 2]}, "not the hull"),
        ({"hull": []}, "not the hull"),
        ({"hull": [0, True, 2]}, "no vertex"),
        ({"faces": [[0, 1, 3]]}, r"lacks \[0, 3, 1, 2\]"),
        ({"faces": [[0, 1, 3], [1, 3, 0]]}, "twice"),
        ({"faces": [[0, 3, 1], [0, 3, 1, 2]]}, "clockwise"),
        ({"faces": [[0, 1, 3, 0, 1, 3], [0, 3, 1, 2]]}, "not a face"),
        ({"faces": [[0, 1, 3], [0, 3, 1, 2], [0, 1, 2]]}, "not a face"),
        ({"faces": [[0, 1, [3]]]}, "no vertex"),
    ],
)
def test_stated_faces_must_be_the_drawn_ones(fields, reason):
    stating(hull=[1, 2, 0], faces=[[3, 1, 2, 0], [1, 3, 0]])
    with pytest.raises(CheckError, match=reason):
        stating(**fields)


@pytest.mark.parametrize("fields", [{"hull": 3}, {"faces": "abc"}, {"faces": [0, 1, 3]}])
def test_stated_faces_must_be_lists(fields):
    with pytest.raises(InputError, match="list"):
        stating(**fields)
