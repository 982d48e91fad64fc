from itertools import product

import numpy as np
import pytest
import shapely

import ppt
from benchmarks.polygons import POLYGONS
from ppt import CheckError, InputError, LimitError, PptWarning, triangulate
from ppt.geometry.check import find_faces
from ppt.geometry.completion import completion
from ppt.geometry.faults import blunt_vertices
from ppt.geometry.triangulation import triangulation
from tests.geometry import naive

pytestmark = pytest.mark.filterwarnings("ignore::ppt.PptWarning")

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]


def part_of(n, seed, share):
    rng = np.random.default_rng(seed)
    whole = triangulate(rng.random((n, 2)), flips=10 * n, checks="exact").graph
    return naive.placed(whole.edges[rng.random(whole.m) < share], whole.positions)


def assert_completes(graph, **options):
    drawing = triangulate(graph, keep_edges=True, checks="exact", **options)
    assert naive.is_pseudo_triangulation(drawing.graph)
    assert np.array_equal(drawing.graph.edges[: graph.m], graph.edges)
    return drawing


def test_any_part_of_a_pseudo_triangulation_is_completed(both_modes):
    for seed in range(30):
        graph = part_of(2 + seed % 11, seed, (seed % 6) / 5)
        assert not assert_completes(graph).notes
        assert_completes(graph, flips=30, seed=seed)


@pytest.mark.parametrize("family", POLYGONS)
def test_points_in_order_are_a_polygon(family):
    points = POLYGONS[family](40, 1)
    sides = [[k, (k + 1) % len(points)] for k in range(len(points))]
    for form in (points, [*points, points[0]], shapely.Polygon(points)):
        drawing = triangulate(form, keep_edges=True, flips=50)
        assert drawing.graph.edges[: len(sides)].tolist() == sides
        assert drawing.positions == pytest.approx(points, abs=1e-5) and ppt.check(drawing)


@pytest.mark.parametrize("seed", range(40))
def test_edges_among_the_points_of_a_small_grid(seed):
    rng = np.random.default_rng(seed)
    points = np.unique(rng.integers(0, 9, (8, 2)), axis=0)
    edges = []
    for pair in rng.permutation(len(points))[:6].reshape(-1, 2).tolist():
        edges += [pair] * naive.is_pointed_and_plane([*edges, pair], naive.exact(points))
    assert_completes(naive.placed(edges, points))


def test_completion_gives_up_rather_than_leave_a_flat_angle():
    for (side, n), seed in product([(7, 7), (9, 8)], range(300)):
        xy = np.random.default_rng(seed).permutation(np.argwhere(np.ones((side, side))))[:n] * 1.0
        added = completion(xy, np.empty((0, 2), np.int32), seed=seed)
        assert added is None or find_faces(n, added, xy)


def test_irrational_points_become_floats_with_a_warning():
    with pytest.warns(PptWarning, match="nearest floats"):
        assert triangulate([(0, 0), (2, 0), (1, "sqrt(3)")]).positions[2, 1] == 3**0.5


def test_no_field_of_a_document_makes_a_polygon_of_its_edges():
    edges, square = [[0, 2], [1, 2], [2, 3]], [[0, 0], [4, 0], [4, 4], [0, 4]]
    drawing = triangulate({"edges": edges, "positions": square, "bare": True}, keep_edges=True)
    assert drawing.graph.edges[:3].tolist() == edges


def test_a_graph_without_edges_keeps_none():
    bow = naive.placed([], [(0, 0), (4, 0), (0, 4), (4, 4)])
    assert ppt.count_triangulations(bow, keep_edges=True) == 2
    with pytest.raises(CheckError, match=r"in their order.* cross"):
        triangulate(bow.positions, keep_edges=True)


@pytest.mark.parametrize("seed", range(10))
def test_listing_gives_just_those_that_hold_the_edges(seed):
    graph = part_of(7, seed, 0.3)
    every = [naive.edge_set(d.graph.edges) for d in ppt.all_triangulations(graph)]
    wanted = {edges for edges in every if edges >= naive.edge_set(graph.edges)}
    listed = [naive.edge_set(d.graph.edges) for d in ppt.all_triangulations(graph, keep_edges=True)]
    assert set(listed) == wanted
    assert len(listed) == len(wanted) == ppt.count_triangulations(graph, keep_edges=True)


def test_the_limit_on_counting_goes_by_the_edges_to_add():
    assert ppt.count_triangulations(part_of(40, 0, 1), keep_edges=True) == 1
    with pytest.raises(LimitError, match="edges to add"):
        ppt.count_triangulations(part_of(40, 0, 0.2), keep_edges=True)


def test_a_straight_joint_is_moved_unless_strict():
    graph = naive.placed([[0, 1], [1, 2]], [(0, 0), (1, 0), (2, 0), (1, 3), (1, -3)])
    with pytest.warns(PptWarning, match="points in line"):
        assert 1 in assert_completes(graph).notes["perturbed"]["vertices"]
    with pytest.raises(InputError, match="in line, and strict"):
        triangulate(graph, keep_edges=True, strict=True)


@pytest.mark.parametrize("seed", range(5))
def test_moving_out_of_line_spoils_no_narrow_gap(seed):
    # 3 lies just off the edge (0, 1), and 5 is only just pointed.
    gap = 1e-12
    points = [(0, 0), (4, 0), (8, 0), (2, gap), (2, 5), (6, 3 + gap), (5, 3), (7, 3), (6, 2)]
    graph = naive.placed([[0, 1], [1, 2], [3, 4], [5, 6], [5, 7], [5, 8]], points)
    assert_completes(graph, seed=seed)
    listed = next(ppt.all_triangulations(graph, keep_edges=True, seed=seed))
    assert naive.is_pseudo_triangulation(listed.graph)


@pytest.mark.parametrize(
    ("edges", "points", "cause"),
    [
        ([[0, 2], [1, 3]], SQUARE, r"\(0, 2\) and \(1, 3\) cross, at \(2, 2\)"),
        ([[4, 0], [4, 1], [4, 2], [4, 3]], [*SQUARE, (1, 2)], "vertex 4 is not pointed"),
        ([[4, 0], [4, 1], [4, 2]], [*SQUARE, (2, 2)], "vertex 4 is not pointed"),
        ([[0, 2]], [*SQUARE, (2, 2)], r"vertex 4 lies on the edge \(0, 2\)"),
        ([[0, 1]], [*SQUARE, (4, 4)], "2, 4 coincide"),
    ],
)
def test_edges_that_no_pseudo_triangulation_holds(edges, points, cause):
    for function in (triangulate, ppt.all_triangulations, ppt.count_triangulations):
        with pytest.raises(CheckError, match=cause):
            function(naive.placed(edges, points), keep_edges=True)


@pytest.mark.parametrize("seed", range(6))
def test_vertices_that_are_not_pointed_alone_stay_so(seed):
    rng = np.random.default_rng(seed)
    xy = np.sort(rng.random((30, 2)).view(complex), axis=0).view(float)
    whole = triangulation(xy, np.empty((0, 2), np.int32)).edges
    edges = whole[rng.random(len(whole)) < 0.6]
    blunt = blunt_vertices(edges, xy)
    completed = np.concatenate((edges, completion(xy, edges, blunt)))
    assert len(blunt) and find_faces(30, completed, xy, pointed=False)
    assert np.array_equal(blunt_vertices(completed, xy), blunt)


def test_a_result_shares_nothing_with_its_input():
    points = np.array(SQUARE, float)
    drawings = [triangulate(points), triangulate(points, keep_edges=True)]
    listing = ppt.all_triangulations(points)
    points[:] = 0
    for drawing in (*drawings, *listing):
        assert np.array_equal(drawing.to_document()["positions"], SQUARE)
