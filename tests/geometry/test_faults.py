"""The sweep, the sort around a vertex, and drawings that are not pointed, by definition."""

from itertools import combinations

import numpy as np
import pytest

from ppt.geometry import rotation
from ppt.geometry.check import find_faces
from ppt.geometry.faults import blunt_vertices, find_fault, plane_fault
from ppt.geometry.status import ABOVE, BELOW, new_status, stack
from ppt.results.drawing import checked_drawing
from tests.geometry import naive


def is_plane(edges, at):
    return (
        len(set(at)) == len(at)
        and not any(naive.cross(*(at[v] for v in (*e, *f))) for e, f in combinations(edges, 2))
        and not any(
            naive.lies_on(p, at[a], at[b])
            for a, b in edges
            for v, p in enumerate(at)
            if v not in (a, b)
        )
    )


def nearly_plane(rng, grid, keep):
    """Edges that fit, in random order, and now and then one that need not."""
    positions = rng.integers(grid, size=(rng.integers(3, 9), 2))
    at, edges = list(map(tuple, positions.tolist())), []
    for pair in rng.permutation(list(combinations(range(len(at)), 2))).tolist():
        if rng.random() < (keep if is_plane([*edges, pair], at) else 0.04):
            edges.append(pair)
    return naive.placed(edges, positions), edges, at


def test_the_sweep_finds_a_fault_just_where_there_is_one(both_modes):
    rng, plane = np.random.default_rng(0), 0
    for _ in range(400):
        graph, edges, at = nearly_plane(rng, 6, 0.6)
        assert (plane_fault(graph.edges, graph.positions) is None) == is_plane(edges, at)
        plane += is_plane(edges, at)
    assert 100 < plane < 300


def test_the_check_of_drawings_that_are_not_pointed(both_modes):
    rng, passed = np.random.default_rng(1), 0
    for _ in range(300):
        graph, edges, at = nearly_plane(rng, 1000, 0.95)
        if any(naive.side(*triple) == 0 for triple in combinations(at, 3)):
            continue
        blunt = [v for v in range(graph.n) if not naive.is_pointed(v, edges, at)]
        faces = find_faces(graph.n, graph.edges, graph.positions, pointed=False)
        assert bool(faces) == (is_plane(edges, at) and graph.m == 2 * graph.n - 3 + len(blunt))
        assert blunt_vertices(graph.edges, graph.positions).tolist() == blunt
        if faces is None:
            assert find_fault(graph.edges, graph.positions, pointed=False)
        else:
            drawing = checked_drawing(graph, braces=graph.edges[:0])
            assert drawing.non_pointed == blunt
            assert (drawing.checks["shapely"], drawing.checks["rank"]) == (True, 2 * graph.n - 3)
            passed += bool(blunt)
    assert passed > 50


def test_a_vertex_with_no_edge_does_not_pass_for_one_that_is_not_pointed():
    star = [(np.cos(0.8 * np.pi * k), np.sin(0.8 * np.pi * k)) for k in range(5)]
    for count in (8, 9, 10):
        graph = naive.placed(list(combinations(range(5), 2))[:count], [*star, (9, 9)])
        assert find_faces(6, graph.edges, graph.positions, pointed=False) is None


def test_the_sweep_line_stays_shallow():
    child, tree = new_status(20_000), -1
    for dart in range(0, 20_000, 2):
        tree = stack(child, tree, dart)
    level, depth = [tree], 0
    while level:
        level = [d for d in child[level][:, [BELOW, ABOVE]].ravel().tolist() if d >= 0]
        depth += 1
    assert depth < 50


@pytest.mark.parametrize("spokes", [1001, 1177, 1373])
def test_no_order_of_the_spokes_is_slow_to_sort(monkeypatch, spokes):
    monkeypatch.setenv("PPT_JIT", "never")
    compare, calls = rotation._compare, []
    monkeypatch.setattr(rotation, "_compare", lambda *a: calls.append(0) or compare(*a))
    order = np.arange(spokes) // 2 + np.arange(spokes) % 2 * (spokes + 1) // 2
    positions = np.array([(0, 0), *((spokes - k, 1) for k in order)], float)
    edges = np.column_stack((np.zeros(spokes, int), np.arange(1, spokes + 1))).astype(np.int32)
    ring = rotation.rotation_system(spokes + 1, edges, positions).ring(0)
    assert order[ring - 1].tolist() == list(range(spokes))
    assert len(calls) < 13 * spokes
