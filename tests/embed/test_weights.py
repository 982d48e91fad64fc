import numpy as np
import pytest

from ppt.core.arrays import as_positions
from ppt.embed import equilibrium
from ppt.embed.cholesky import factor, substitute
from ppt.embed.exact import exact_positions
from ppt.embed.fill import plan_elimination
from ppt.embed.newton import NewtonSystem
from ppt.embed.placing import place
from ppt.embed.spreading import spread
from ppt.embed.triples import NEXT
from ppt.embed.weights import LONGEST_MOVE
from tests.embed.support import chart_of, overbraced, random_planes, random_weights
from tests.geometry.naive import is_pseudo_triangulation

STEP = 1e-6


@pytest.mark.parametrize("cached", [0, 100], ids=["sorted", "as it comes"])
def test_the_equilibrium_is_that_of_a_dense_solver(both_modes, monkeypatch, cached):
    monkeypatch.setattr(equilibrium, "CACHED", cached)
    rng = np.random.default_rng(0)
    for graph, plane in random_planes(40, 60):
        chart = overbraced(graph, plane, rng)[2]
        hull, anchors = chart.dissection.hull, chart.dissection.anchors
        at, system = chart.solve(random_weights(chart, rng)), np.eye(graph.n)
        system[chart.dissection.pulled, anchors] -= at.weights[: len(anchors)]
        pinned = np.zeros(graph.n, complex)
        pinned[hull] = np.exp(1j * np.r_[0, chart.arcs(at.weights)[:-1].cumsum()])
        assert np.allclose(at.points, np.linalg.solve(system, pinned), 0, 1e-9)


def test_any_positive_weights_give_a_pointed_pseudo_triangulation():
    rng, digits = np.random.default_rng(1), set()
    for graph, plane in random_planes(25, 12):
        chart = chart_of(graph, plane)
        wild = random_weights(chart, rng, 15)
        wild[-chart.triples.hull :] = 1 + rng.random(chart.triples.hull)
        positions, used = exact_positions(chart, chart.solve(wild).weights)
        assert is_pseudo_triangulation(graph.placed(positions))
        digits.add(used)
    assert max(digits) >= 64


def test_a_sorted_dissection_is_the_same_one():
    def described(dissection):
        *_, anchors, triangles, is_bar = dissection
        tripods = np.c_[dissection.inner[: dissection.pointed], dissection.tripods]
        parts = tripods, np.c_[dissection.pulled, anchors], np.c_[triangles, is_bar]
        return [sorted(part.tolist()) for part in parts]

    rng = np.random.default_rng(6)
    for graph, plane in random_planes(20):
        dissection = overbraced(graph, plane, rng)[2].dissection
        assert described(dissection.sorted_by(rng.permutation(graph.n))) == described(dissection)


def test_the_gradient_in_the_weights_is_that_of_finite_differences():
    rng = np.random.default_rng(2)
    for graph, plane in random_planes(15, 10):
        chart = overbraced(graph, plane, rng)[2]
        at = chart.solve(random_weights(chart, rng, 0.3))
        mix = rng.random(chart.triples.corners.shape[1])
        slopes = chart.triples.measure(at.points).slopes() * mix
        gradient = chart.gradient_in_weights(at, chart.triples.gather(slopes))
        step = rng.standard_normal(chart.size)
        ahead, behind = (
            chart.triples.measure(chart.solve(at.weights, step, h).points) for h in (STEP, -STEP)
        )
        expected = (ahead.margin - behind.margin) @ mix / (2 * STEP)
        found = gradient @ step
        assert np.isclose(found, expected, rtol=1e-4, atol=1e-6)


def test_a_step_in_the_weights_starts_out_like_the_step_in_the_positions():
    rng = np.random.default_rng(3)
    for graph, plane in random_planes(15, 8):
        chart = overbraced(graph, plane, rng)[2]
        at, hull = chart.solve(random_weights(chart, rng, 0.3)), chart.dissection.hull
        step = rng.standard_normal((graph.n, 2)) @ [1, 1j]
        step[hull] = 1j * at.points[hull] * np.r_[0, rng.standard_normal(len(hull) - 1)]
        change = (
            chart.solve(at.weights, chart.step_in_weights(at, step), 1e-9).points - at.points
        ) / 1e-9
        assert np.allclose(as_positions(change), as_positions(step), 0, 1e-3)


def test_the_newton_step_is_that_of_a_dense_solver(both_modes):
    rng = np.random.default_rng(4)
    for graph, plane in random_planes(12, 40):
        chart = overbraced(graph, plane, rng)[2]
        corners, n = chart.triples.corners, graph.n
        slopes, gradient = (rng.standard_normal((*s, 2)) @ [1, 1j] for s in (corners.shape, [n]))
        stiffness, springs, mass = map(rng.random, (corners.shape[1], corners.shape, n))
        matrix, unit = np.diag(mass.repeat(2)), np.eye(n)
        for t in range(corners.shape[1]):
            row = as_positions(slopes[:, t] @ unit[corners[:, t]]).ravel()
            sides = unit[corners[:, t]] - unit[corners[NEXT, t]]
            matrix += stiffness[t] * np.outer(row, row)
            matrix += np.kron(sides.T * springs[:, t] @ sides, np.eye(2))
        system = NewtonSystem(chart.dissection, chart.triples)
        step = system.solve_free(gradient, slopes, stiffness, springs, mass)
        assert np.allclose(matrix @ as_positions(step).ravel(), as_positions(gradient).ravel())


def test_an_unknown_whose_pivot_is_lost_stays_finite():
    _, pattern, _ = plan_elimination(2, np.array([[0, 1]], np.int32))
    for scale in (0.0, 1.0):
        blocks, values = (
            scale * np.array([[1, 0, 0, 1], [2, 0, 0, 2], [1, 0, 0, 1]]),
            np.ones((2, 2)),
        )
        factor(pattern, blocks, np.zeros(8), np.empty(2, np.int32))
        substitute(pattern, blocks, values)
        assert np.abs(values).max() < 10


def test_a_pivot_that_underflows_gives_no_drawing(both_modes):
    graph, plane = next((g, p) for g, p in random_planes(20) if len(p.hull) < g.n)
    chart = chart_of(graph, plane)
    positions, _ = chart.equilibrium.solve(np.zeros(chart.size), np.ones((chart.triples.hull, 2)))
    assert np.isnan(positions).all()


def test_the_bytes_are_the_same_plain_and_compiled(monkeypatch):
    rng = np.random.default_rng(5)
    for graph, plane in random_planes(8, 120):
        chart, results = overbraced(graph, plane, rng)[2], set()
        for mode in ("never", "always"):
            monkeypatch.setenv("PPT_JIT", mode)
            results.add(place(chart, 1, exact=False).positions.tobytes())
        assert len(results) == 1


def test_a_wild_step_and_a_collapsed_drawing_raise_nothing(both_modes):
    graph, plane = next((g, p) for g, p in random_planes(20) if len(p.hull) < g.n)
    chart = chart_of(graph, plane)
    at = chart.solve(np.ones(chart.size))
    wild = np.resize([1e300, -np.inf, np.nan], chart.size)
    moves = np.log(chart.solve(at.weights, wild).weights / at.weights)
    assert 0 < np.abs(moves).max() <= 2 * LONGEST_MOVE + 1e-9

    collapsed = at._replace(points=0 * at.points)
    assert not chart.step_in_weights(collapsed, at.points).any()
    assert spread(chart, collapsed, 1) is collapsed
