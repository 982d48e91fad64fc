import json
import math
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

import ppt
from benchmarks.any_planar import delaunay, pratt, square, warren
from ppt.api import near as stages
from ppt.api.export import encode
from ppt.embed import nearest
from ppt.geometry.as_drawn import braces_off_crossings, resembling
from ppt.geometry.coordinates import as_fractions
from ppt.geometry.rotation import drawn_plane, rotation_system
from ppt.plane.planarity import plane_embedding
from tests.api.planar import planar_graphs, plane_drawings, require_best_drawing
from tests.embed.support import cyclic, faces_of, random_graphs
from tests.geometry.naive import placed

TRUSS = warren(11, None)
# The collar beam 5-9-7 is straight, and the room below it can sway.
ATTIC = placed(
    [*pairwise([1, 2, 3, 8, 7, 6, 5, 4, 0, 1, 5, 9, 7, 2, 8]), (9, 6), (1, 4)],
    [(0, 0), (6, 0), (14, 0), (20, 0), (3, 3), (6, 6), (10, 10), (14, 6), (17, 3), (10, 6)],
)
quietly = pytest.mark.filterwarnings("ignore::ppt.PptWarning")


def draw(graph, **options):
    return ppt.embed_graph(graph, any_planar=True, near=True, **options)


def moved(drawing):
    return drawing.notes["near"]["rms"]


@pytest.mark.parametrize("truss", [TRUSS, warren(60, None), pratt(12, None), ATTIC])
def test_a_truss_hardly_moves_and_stays_legible(truss):
    drawing = draw(truss)
    require_best_drawing(truss, drawing)
    moves = np.hypot(*(drawing.positions - truss.positions).T)
    diameter = max(np.hypot(*(truss.positions - point).T).max() for point in truss.positions)
    assert moved(drawing) == pytest.approx(np.sqrt(np.mean(moves**2)) / diameter, rel=0.01)
    assert drawing.notes["near"]["most"] == pytest.approx(moves.max() / diameter, rel=0.01)
    assert 0.001 < moved(drawing) < 0.015 and drawing.clearance > 0.5 / truss.n


@pytest.mark.parametrize("n", [25, 64])
def test_a_braced_grid_cannot_stay_near_but_does_not_collapse(n):
    grid = square(n, None, braced=True)
    drawing = ppt.embed_graph(grid, near=True)
    assert drawing.clearance > ppt.embed_graph(grid).clearance / 4 and 0.05 < moved(drawing) < 0.2
    assert ppt.check(drawing) == ["positions", "henneberg"]


def test_a_grid_with_diagonals_here_and_there_zigzags_and_does_not_curl():
    grid, rng = square(400, None), np.random.default_rng(0)
    cells = np.arange(400).reshape(20, 20)[:-1, :-1].ravel()
    cells = cells[rng.random(len(cells)) < 0.3]
    assert moved(draw(placed([*grid.edges, *np.c_[cells, cells + 21]], grid.positions))) < 0.04


def test_positions_that_pass_come_back_unchanged():
    for graph in planar_graphs(12):
        for options in ({}, {"exact": True}):
            first = ppt.embed_graph(graph, any_planar=True, effort=0, **options)
            with_braces, without = draw(first.to_document()), draw(first.graph)
            assert with_braces.added == first.added
            for again in (with_braces, without):
                assert again.positions.tolist() == first.positions.tolist() and moved(again) == 0


@quietly
def test_vertices_far_from_the_trouble_stay_exactly_where_they_are():
    given = ppt.embed_graph(square(36, None), any_planar=True).braced
    a, b = ppt.embed_graph(given).hull[:2]
    at = as_fractions(given.positions)
    graph = placed([*given.edges, (a, 36), (b, 36)], [*at, (at[a] + at[b]) / 2], object)
    drawing = draw(graph)
    assert 0 < moved(drawing) < 0.01
    assert (drawing.positions == graph.positions).all(axis=1).sum() > 12


@quietly
def test_random_drawings_plane_or_not():
    rng = np.random.default_rng(0)
    scrambled = [
        graph.placed(rng.integers(rng.choice([3, 50]), size=(graph.n, 2)))
        for graph in planar_graphs(15, 10)
    ]
    for graph in [*plane_drawings(15), *scrambled]:
        drawing = draw(graph)
        require_best_drawing(graph, drawing)
        assert "near" in ppt.check(drawing).verified
        assert drawing.clearance > 0.2 / graph.n or not moved(drawing)


@pytest.mark.parametrize(
    ("scale", "shift"),
    [(1e300, 0), (1e-300, 0), (1, 1e7), (Fraction(1, 3), Fraction(1, 7)), (7, 0)],
)
def test_any_units_give_the_same_shape(scale, shift):
    given = as_fractions(TRUSS.positions) * Fraction(scale) + Fraction(shift)
    drawing = draw(TRUSS.placed(given.astype(float) if type(scale) is float else given))
    back = (drawing.positions - float(shift)) / float(scale)
    assert drawing.positions.dtype == float and np.abs(back - draw(TRUSS).positions).max() < 1e-3


@pytest.mark.parametrize(("scale", "shift"), [(10**400, 0), (Fraction(1, 10**400), 1), (1, 10**15)])
def test_units_that_floats_cannot_hold_give_fractions(scale, shift):
    with pytest.warns(ppt.PptWarning, match="too coarse"):
        drawing = draw(TRUSS.placed(as_fractions(TRUSS.positions) * scale + shift))
    assert moved(drawing) == pytest.approx(moved(draw(TRUSS)), rel=0.01)
    assert "near" in ppt.check(drawing).verified


def test_exact_gives_the_same_decimals_as_fractions():
    floats, fractions = draw(TRUSS).positions, draw(TRUSS, exact=True).positions
    assert fractions.tolist() == [[Fraction(str(x)) for x in point] for point in floats]
    assert len(str(floats[1, 0])) < 10


def test_a_grid_has_one_step_for_both_axes():
    drawing = draw(TRUSS.placed(TRUSS.positions + np.array([-30, 4])), grid=True)
    near, size = drawing.notes["near"], drawing.notes["grid"]
    assert near["step"] == "1/50" and size["width"] > 4 * size["height"] and moved(drawing) < 0.015
    assert {"near", "grid"} <= set(ppt.check(drawing).verified)
    whole = draw(placed([(0, 1), (1, 2)], [(5, 5), (8, 5), (5, 7)]), grid=True)
    assert whole.positions.tolist() == [[0, 0], [3, 0], [0, 2]] and moved(whole) == 0


def test_a_grid_is_as_fine_as_the_clearance_needs():
    sliver = placed([(0, 1), (1, 2), (0, 2)], [(0, 0), (1, 0), (Fraction(1, 3), 1e-50)], object)
    assert draw(sliver, grid=True).clearance > 0.5e-50
    for seed in range(15):
        mesh = delaunay(40, np.random.default_rng(seed))
        assert draw(mesh, grid=True).clearance >= draw(mesh).clearance / 2.02


@pytest.mark.parametrize("options", [{}, {"exact": True}, {"grid": True}])
@pytest.mark.parametrize("graph", [placed([], [(3, 4)]), placed([], [(3, 4), (5, 6)])])
def test_one_or_two_vertices_stay(graph, options):
    drawing = draw(graph, **options)
    assert moved(drawing) == 0 and len(drawing.added) == graph.n - 1
    assert (drawing.positions.dtype == object) == bool(options)


def test_points_in_line_are_opened():
    path = placed([(k, k + 1) for k in range(4)], [(k, 2 * k) for k in range(5)])
    assert moved(draw(path)) < 0.15


def test_the_outline_as_outer_changes_nothing_and_another_face_turns_it_inside_out():
    plain = draw(ATTIC)
    for outer in (plain.hull, plain.hull[::-1]):
        assert moved(draw(ATTIC, outer=outer)) == pytest.approx(moved(plain), rel=0.01)
    passing = draw(TRUSS).graph
    assert sorted(draw(passing, outer=[0, 1, 2]).hull) == [0, 1, 2]


def test_a_new_hull_runs_round_the_way_that_it_does_as_given():
    for outer in ([0, 1, 3, 2], [2, 3, 1, 0]):
        assert cyclic(draw(TRUSS, outer=outer).hull) == (0, 2, 3, 1)


@pytest.mark.parametrize(
    ("point", "cause"), [((3.5, 2.3), "cross"), ((3, 2), "coincide"), ((2.5, 1), "overlap")]
)
@pytest.mark.parametrize("mirror", [1, -1])
def test_what_is_not_plane_is_told_and_drawn_as_near_as_it_can_be(point, cause, mirror):
    points = TRUSS.positions.copy()
    points[4] = point
    with pytest.warns(ppt.PptWarning, match=cause):
        drawing = draw(TRUSS.placed(points * [1, mirror]))
    # Putting the vertex back would be this far.
    assert moved(drawing) < math.dist(point, (4, 0)) / 10 / math.sqrt(11) + 0.01


@quietly
def test_one_crossing_does_not_spoil_a_large_flexible_drawing():
    for seed in range(3):
        graph = delaunay(150, np.random.default_rng(seed), 0.6)
        a, b = graph.positions[graph.edges[0]]
        across = (a + b) / 2 + np.outer([0.2, -0.2], (b - a)[::-1] * [1, -1])
        crossed = placed([*graph.edges, (150, 151)], [*graph.positions, *across])
        assert moved(draw(crossed)) < 2 * moved(draw(graph))


@quietly
def test_braces_beside_a_crossing_leave_the_graph_planar():
    rng = np.random.default_rng(0)
    for graph in plane_drawings(40, 20):
        at = graph.positions + rng.normal(0, 0.1, graph.positions.shape)
        assert nx.is_planar(
            nx.Graph(np.r_[graph.edges, braces_off_crossings(graph.edges, at)].tolist())
        )


def test_positions_count_for_more_than_a_rotation_system():
    mirrored = rotation_system(TRUSS.n, TRUSS.edges, TRUSS.positions * [1, -1])
    assert moved(draw(replace(TRUSS, rotation=mirrored))) == moved(draw(TRUSS))


def test_it_comes_near_with_no_effort_and_with_few_steps(monkeypatch):
    assert moved(draw(TRUSS, effort=0)) == moved(draw(TRUSS))
    monkeypatch.setattr(nearest, "STEPS", 40)
    monkeypatch.setattr(nearest, "SETTLED", 0)
    assert moved(draw(TRUSS)) < 0.01


def test_a_step_stops_short_of_the_first_flat_angle(monkeypatch):
    """A long one could turn a face inside out and back, and leave every margin positive."""
    first_fold, reached = nearest._first_fold, []

    def watched(triples, points, move):
        limit = min(first_fold(triples, points, move), 100)
        least = [triples.measure(points + t * limit * move).margin.min() for t in (0.5, 0.99, 1)]
        assert min(least[:2]) > 0 and (limit == 100 or abs(least[2]) < 1e-9)
        reached.append(limit)
        return limit

    monkeypatch.setattr(nearest, "_first_fold", watched)
    draw(square(25, None, braced=True))
    assert min(reached) < 100


def test_signed_areas_find_the_embedding_of_a_plane_drawing():
    for graph in random_graphs(25, 20):
        outer = plane_embedding(graph.n, graph.edges).hull.tolist()
        at = ppt.embed_graph(graph, outer=outer, effort=0).positions
        true = drawn_plane(graph.edges, at)
        found = resembling(plane_embedding(graph.n, graph.edges).mirrored(), at)
        assert faces_of(found) == faces_of(true) and cyclic(found.hull) == cyclic(true.hull)


def test_an_angle_that_has_folded_over_is_not_taken_for_a_big_one():
    star = np.array([[0, 1], [0, 2], [0, 3]], np.int32)
    plane = drawn_plane(star, np.array([[0, 0], [1, -0.01], [1, 0.01], [0, 1]]))
    assert nearest.shortfalls(plane, np.array([0, 1 + 0.01j, 1 - 0.01j, 1j]))[::2].argmin() == 2


def test_a_drawing_too_cramped_to_move_is_scaled_to_the_input(monkeypatch):
    monkeypatch.setattr(stages, "CRAMPED", 1)
    with pytest.warns(ppt.PptWarning, match="too cramped"):
        drawing = draw(TRUSS)
    assert np.ptp(drawing.positions[:, 0]) > 9 and 0.1 < moved(drawing) < 0.3


@quietly
@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        ([(0, 1)], "needs positions to stay near: there are no positions"),
        ({"edges": [[0, 1]], "positions": [[0, 0, 1], [1, 1, 5]]}, "3 coordinates"),
        (placed([(0, 1)], [(1, 1), (1, 1)]), "all the vertices are in one place"),
    ],
)
def test_without_a_shape_it_is_an_error(graph, cause):
    with pytest.raises(ppt.InputError, match=cause):
        draw(graph)


@pytest.mark.parametrize(
    ("change", "error", "cause"),
    [
        ({"rms": 0.001}, ppt.CheckError, "near.rms"),
        ({"most": 0}, ppt.CheckError, "near.most"),
        ({"most": "far"}, ppt.CheckError, "near.most"),
        ({"from": TRUSS.positions[::-1].tolist()}, ppt.CheckError, "near.rms"),
        ({"from": [[0, f"{k}/{10**400}"] for k in range(11)]}, ppt.CheckError, "nowhere near"),
        ({"from": [[0, 0]]}, ppt.InputError, "position"),
        ({"step": 2, "origin": [0, 0]}, ppt.CheckError, "near.rms"),
        ({"step": 0, "origin": [0, 0]}, ppt.CheckError, "not positive"),
        ({"step": 1}, ppt.InputError, "must have step and origin"),
    ],
)
def test_the_checker_rejects_a_false_field(change, error, cause):
    document = json.loads(encode(draw(TRUSS), "json"))
    with pytest.raises(error, match=cause):
        ppt.check(document | {"near": document["near"] | change})
