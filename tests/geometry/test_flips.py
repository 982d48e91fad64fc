from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from scipy.stats import chisquare

from ppt.geometry.check import is_pointed_pseudo_triangulation
from ppt.geometry.enumeration import every_triangulation, sort_slopes
from ppt.geometry.flips import flip_edges, hull_edges, walk
from ppt.geometry.rotation import drawn_darts
from ppt.geometry.sweep import sweep
from ppt.results.checks.positions import check_drawing
from tests.geometry import naive
from tests.geometry.naive import edge_set, placed


def single_chain(n):
    return np.array([*((i, i * (n - 2 - i)) for i in range(n - 1)), (1, 1000)], float)


def convex(n):
    return np.array([(k, k * k) for k in range(n)], float)


def listed(xy):
    return np.concatenate(list(every_triangulation(xy, sort_slopes(xy).rank, sweep(xy))))


def flipped(xy, edges, edge):
    darts = drawn_darts(xy, edges)
    return (
        darts.edges
        if flip_edges(xy, darts, hull_edges(xy, darts), np.array([edge], np.int32))
        else None
    )


def test_the_sweep_is_valid_or_says_that_points_are_in_line(both_modes):
    rng = np.random.default_rng(0)
    outcomes = set()
    for _ in range(100):
        xy = rng.permutation(np.unique(rng.integers(7, size=(7, 2)), axis=0)).astype(float)
        edges = sweep(xy)
        outcomes.add(edges is None)
        if edges is None:
            assert sort_slopes(xy).lines
        else:
            assert naive.is_pseudo_triangulation(placed(edges, xy))
    assert outcomes == {True, False}


def test_a_flip_gives_the_only_other_diagonal_even_among_points_in_line():
    rng = np.random.default_rng(1)
    outcomes = Counter()
    while outcomes["flipped"] < 300:
        xy = np.unique(rng.integers(9, size=(9, 2)), axis=0).astype(float)
        if (edges := sweep(xy)) is None:
            continue
        hull = set(check_drawing(placed(edges, xy)).hull)
        for edge in rng.integers(len(edges), size=20):
            others = []
            for pair in combinations(range(len(xy)), 2):
                trial = edges.copy()
                trial[edge] = pair
                if set(pair) != set(edges[edge]) and is_pointed_pseudo_triangulation(
                    len(xy), trial, xy
                ):
                    others.append(edge_set(trial))
            if (result := flipped(xy, edges, edge)) is None:
                assert not others
                outcomes["hull" if set(edges[edge]) <= hull else "flat"] += 1
            else:
                assert others == [edge_set(result)]
                outcomes["flipped"] += 1
                edges = result
    assert outcomes["hull"] and outcomes["flat"]


def test_a_long_walk_is_the_same_in_every_arithmetic(monkeypatch):
    xy = np.random.default_rng(2).integers(10**9, size=(60, 2))
    results = []
    for mode, numbers in (("never", float), ("always", float), ("always", object)):
        monkeypatch.setenv("PPT_JIT", mode)
        darts = drawn_darts(xy.astype(numbers), sweep(xy.astype(numbers)))
        assert walk(xy.astype(numbers), darts, 2000, np.random.default_rng(3)) > 1500
        results.append(darts.edges.tolist())
    assert results[0] == results[1] == results[2]
    assert naive.is_pseudo_triangulation(placed(results[0], xy))


@pytest.mark.parametrize(
    ("points", "least", "counts"),
    [
        (convex, 1, [1, 1, 1, 2, 5, 14, 42, 132, 429]),  # The Catalan numbers.
        (single_chain, 4, [3, 13, 67, 381, 2307, 14589]),  # OEIS A062992.
    ],
)
def test_the_published_counts(points, least, counts):
    assert [len(listed(points(n))) for n in range(least, least + len(counts))] == counts


def test_the_list_is_the_whole_flip_graph_once_over(both_modes):
    rng = np.random.default_rng(4)
    for _ in range(4):
        # A small grid has vertical and parallel segments, whose slopes tie.
        xy = rng.permutation(np.argwhere(np.ones((6, 6))))[:6].astype(float)
        if sort_slopes(xy).lines:
            xy = np.array([(0, 1), (0, 2), (1, 0), (1, 2), (3, 0), (3, 5)], float)
        every = listed(xy)
        known = set(map(edge_set, every))
        assert len(known) == len(every)
        for edges in every:
            check_drawing(placed(edges, xy))
            neighbours = [flipped(xy, edges, edge) for edge in range(len(edges))]
            assert {edge_set(other) for other in neighbours if other is not None} <= known


@pytest.mark.parametrize("xy", [single_chain(6), convex(7)], ids=["chain", "convex"])
def test_the_walk_visits_each_equally_often(monkeypatch, xy):
    monkeypatch.setenv("PPT_JIT", "always")
    rng, darts = np.random.default_rng(5), drawn_darts(xy, sweep(xy))
    visits = Counter()
    for _ in range(6000):
        walk(xy, darts, 60, rng)
        visits[edge_set(darts.edges)] += 1
    assert set(visits) == set(map(edge_set, listed(xy)))
    assert chisquare(list(visits.values())).pvalue > 0.01


def test_lines_are_found_whole():
    xy = np.array([(0, 0), (1, 1), (5, 1), (3, 3), (0, 7), (0, 9), (-2, -2)], float)
    assert sort_slopes(xy).lines == [[0, 1, 3, 6], [0, 4, 5]]
