from fractions import Fraction

import numpy as np
import pytest

from benchmarks.families import PLANAR, make
from ppt import triangulate
from ppt.core.errors import LimitError
from ppt.core.ordering import elimination_order, is_affordable
from ppt.rigidity import exact
from ppt.rigidity import rank as ranks
from ppt.rigidity.exact import PRIME, exact_rank
from ppt.rigidity.rank import rank_test
from tests.rigidity.frameworks import (
    CONCURRENT,
    K33,
    ON_A_CIRCLE,
    PARALLEL,
    PRISM,
    SKEW,
    framework,
    naive_matrix,
    naive_rank,
    on_a_small_grid,
    truss,
)

SPECIAL = [(PRISM, PARALLEL), (PRISM, CONCURRENT), (K33, ON_A_CIRCLE)]


def rank_of(graph, exact=False):
    return rank_test(graph.edges, graph.positions, exact)


@pytest.mark.parametrize("dtype", [object, float])
def test_a_skew_prism_passes_by_scipy_and_by_sympy(dtype):
    graph = framework(PRISM, SKEW, dtype)
    assert rank_of(graph)[:2] == (9, "scipy")
    assert rank_of(graph, exact=True)[:2] == (9, "sympy")


@pytest.mark.parametrize(("edges", "points"), SPECIAL)
def test_a_special_position_fails_by_scipy_and_by_sympy(edges, points):
    rank, method, least = rank_of(framework(edges, points, float))
    assert least < 1e-15
    assert (rank, method) == (8, "sympy")


@pytest.mark.parametrize("gap", [Fraction(1, 10**12), Fraction(1, 7**6000)], ids=["12", "5000"])
def test_a_narrow_margin_is_settled_exactly(gap):
    points = [*PARALLEL[:5], (3 + gap, 6)]
    assert rank_of(framework(PRISM, points))[:2] == (9, "sympy")


@pytest.mark.parametrize(
    "scale", [2.0**-1060, 2.0**1019, 10**5000, Fraction(1, 10**5000)], ids=type
)
def test_scale_changes_nothing(scale):
    points = np.array(SKEW, object) * scale
    scaled = framework(PRISM, points, float if isinstance(scale, float) else object)
    assert rank_of(scaled) == rank_of(framework(PRISM, SKEW))


def test_the_least_singular_value_is_that_of_the_pinned_matrix():
    graph = framework(*truss(30))
    matrix = naive_matrix(graph).astype(float)
    matrix *= 2**0.5 / np.linalg.norm(matrix, axis=1, keepdims=True)
    values = np.linalg.svd(matrix[:, 2:-1], compute_uv=False)
    assert rank_of(graph).least_singular_value == pytest.approx(values[-1], rel=0.01)


def test_a_vertex_and_an_edge():
    assert rank_of(framework([], [(0, 0)])) == (0, "scipy", None)
    assert rank_of(framework([], [(0, 0)]), exact=True) == (0, "sympy", None)
    assert rank_of(framework([(0, 1)], [(0, 0), (0, 1)])) == (1, "scipy", 1)
    assert rank_of(framework([(0, 1)], [(0, 0), (0, 0)])) == (0, "sympy", 0)


@pytest.mark.parametrize("core", [0, 3, 32])
def test_degenerate_frameworks_have_the_naive_rank(core, monkeypatch):
    monkeypatch.setattr(exact, "CORE", core)
    rng = np.random.default_rng(core)
    for n in rng.integers(3, 11, 60).tolist():
        graph = on_a_small_grid(rng, n, 2 * n - 3 + rng.choice([0, 0, -2, 6]))
        assert rank_of(graph).rank == naive_rank(graph)


@pytest.mark.parametrize("unit", [PRIME, Fraction(1, PRIME**9)], ids=["numerator", "denominator"])
def test_the_prime_itself_misleads_nothing(unit):
    graph = framework(PRISM, [(x * unit, y) for x, y in SKEW])
    assert exact_rank(graph.edges, graph.positions, 9) == 9


@pytest.mark.parametrize("family", PLANAR)
def test_one_flat_vertex_is_found_in_a_large_framework(family):
    edges = make(family, 150, 0)
    n = edges.max() + 1
    points = np.random.default_rng(0).integers(10**6, size=(n, 2))
    assert rank_of(framework(edges, points.tolist()), exact=True).rank == 2 * n - 3
    flat = framework(
        [*edges, (0, n), (1, n)], [*points.tolist(), (2 * points[0] - points[1]).tolist()]
    )
    assert rank_of(flat).rank == 2 * n - 2


def test_fractions_that_grow_too_long_are_given_up(monkeypatch):
    monkeypatch.setattr(exact, "CORE", 0)
    monkeypatch.setattr(exact, "FRACTION_WORK", 10)
    with pytest.raises(LimitError, match="too long"):
        rank_of(framework(PRISM, PARALLEL))


def test_hubs_are_eliminated_last():
    spokes = [(hub, v) for hub in (0, 1, 2) for v in range(3, 100)]
    place = elimination_order(100, np.array(spokes, np.int32))
    assert sorted(place) == list(range(100))
    assert sorted(place[:3]) == [97, 98, 99]


def test_a_graph_without_small_separators_costs_more():
    assert is_affordable(2000, make("planar", 2000, 0), 1e6)
    assert not is_affordable(2000, make("general", 2000, 0), 1e6)


@pytest.mark.parametrize("seed", range(5))
def test_dense_and_sparse_factors_give_one_estimate(monkeypatch, seed):
    graph = triangulate(np.random.default_rng(seed).random((20, 2)), flips=200).graph
    dense = rank_of(graph)
    monkeypatch.setattr(ranks, "DENSE", 0)
    assert rank_of(graph) == dense
    assert rank_of(framework(PRISM, PARALLEL, float))[:2] == (8, "sympy")


def test_bars_to_spare_may_make_up_for_a_special_position():
    assert rank_of(framework([*PRISM, (0, 4)], PARALLEL)).rank == 9
    k4_and_a_tail = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3), (3, 4), (0, 1)]
    assert rank_of(framework(k4_and_a_tail, SKEW[:5])).rank == 6
