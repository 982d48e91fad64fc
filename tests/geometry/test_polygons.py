from fractions import Fraction

import numpy as np
import pytest
import shapely

from ppt.core.errors import CheckError
from ppt.core.rings import Rings
from ppt.geometry.check import Faces
from ppt.geometry.coordinates import as_fractions
from ppt.geometry.polygons import face_polygons
from ppt.geometry.sweep import sweep
from ppt.results.checks.positions import check_drawing, check_with_shapely
from tests.geometry import naive
from tests.geometry.naive import placed
from tests.geometry.test_check import CORNERS, DART, PENTAGON


def claimed(hull, *inner):
    start = np.cumsum([0, *map(len, inner)])
    return Faces(np.array(hull), Rings(start, np.concatenate(inner)), None)


DART_FACES = claimed([0, 1, 2], [0, 1, 3], [0, 3, 1, 2])
SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]
FAULTS = {
    "crossing": (placed(DART.edges, [*CORNERS, (9, 3)]), DART_FACES, "not a valid polygon"),
    "folded over": (placed(DART.edges, [*CORNERS, (4, -3)]), DART_FACES, "runs clockwise"),
    "coincident": (placed(DART.edges, [*CORNERS, (4, 8)]), DART_FACES, "not a valid polygon"),
    "not pointed": (
        placed([*DART.edges, (2, 3)], DART.positions),
        claimed([0, 1, 2], [0, 1, 3], [1, 2, 3], [2, 0, 3]),
        "one big angle at 3",
    ),
    "flat angle": (
        placed([], [*CORNERS, (2, 2), (4, 2), (6, 2)]),
        claimed([0, 1, 2], [0, 3, 4, 5, 1, 2]),
        "flat angle at 4",
    ),
    "winds twice": (
        placed([], PENTAGON),
        claimed([0, 1, 2, 3, 4], [0, 2, 4, 1, 3]),
        "not a valid polygon",
    ),
    "four corners": (placed([], SQUARE), claimed([0, 1, 2, 3], [0, 1, 2, 3]), "corners"),
    "dented hull": (DART, claimed([0, 3, 1, 2], [0, 3, 1, 2]), "hull .* corners"),
    "gap": (DART, claimed([0, 1, 2], [0, 3, 1, 2]), "do not tile"),
    "overlap": (DART, claimed([0, 1, 2], [0, 1, 3], [0, 1, 3], [0, 3, 1, 2]), "do not tile"),
    "other edges": (placed([*DART.edges[:4], (2, 3)], DART.positions), DART_FACES, "do not tile"),
    "no length": (placed([(0, 1)], [(1, 1), (1, 1)]), None, "no length"),
}


@pytest.mark.parametrize("scale", [1, 2.0**1019, 2.0**-1074])
@pytest.mark.parametrize("fault", FAULTS)
def test_shapely_rejects_each_fault(fault, scale):
    assert check_with_shapely(DART.placed(DART.positions * scale), DART_FACES)
    graph, faces, reason = FAULTS[fault]
    with pytest.raises(CheckError, match=reason):
        check_with_shapely(graph.placed(graph.positions * scale), faces)


def test_shapely_agrees_with_testing_all_pairs():
    rng = np.random.default_rng(0)
    verdicts = set()
    for _ in range(60):
        valid = naive.random_drawing(rng.integers(4, 9), rng)
        faces = check_drawing(valid)
        graph = valid.placed(np.round(valid.positions / 2.0 ** rng.integers(15, 20)))
        same = naive.is_pseudo_triangulation(graph) and np.array_equal(
            check_drawing(graph).big, faces.big
        )
        verdicts.add(same)
        if same:
            assert check_with_shapely(graph, faces)
        else:
            with pytest.raises(CheckError):
                check_with_shapely(graph, faces)
    assert verdicts == {True, False}


@pytest.mark.parametrize("spread", [0, 60, 200])
def test_shapely_never_rejects_a_valid_sliver(spread):
    rng = np.random.default_rng(spread)
    verdicts = []
    for _ in range(100):
        along = rng.uniform(-1, 1, 12) * 2.0 ** -rng.integers(spread + 1, size=12)
        xy = np.column_stack((along, along * rng.random()))
        if (edges := sweep(xy)) is not None:
            graph = placed(edges, xy)
            verdicts.append(check_with_shapely(graph, check_drawing(graph)))
    assert True in verdicts
    assert spread or None not in verdicts


def test_no_opinion_on_numbers_that_are_not_floats():
    thirds = DART.placed(as_fractions(DART.positions) * Fraction(1, 3))
    assert check_with_shapely(thirds, DART_FACES) is None


def test_polygons_cover_the_hull():
    polygons = face_polygons(DART.positions, check_drawing(DART))
    assert [polygon.area for polygon in polygons] == [12, 20]
    assert shapely.union_all(polygons).equals(shapely.Polygon(CORNERS))


def test_a_face_with_a_long_chain_passes_from_every_direction():
    """These include faces on which `shapely.convex_hull` fails."""
    n, rng = 60, np.random.default_rng(0)
    points = np.array([*((k, k * (n - 2 - k) / n) for k in range(n - 1)), (n / 2, n)])
    edges = [(k, k + 1) for k in range(n - 1)] + [(0, k) for k in range(2, n)]
    for _ in range(200):
        graph = placed(edges, points @ rng.standard_normal((2, 2)))
        assert check_with_shapely(graph, check_drawing(graph))
