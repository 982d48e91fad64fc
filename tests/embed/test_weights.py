import numpy as np

from ppt.embed.exact import exact_positions
from ppt.embed.triples import as_positions
from tests.embed.support import chart_of, overbraced, random_planes, random_weights
from tests.geometry.naive import is_pseudo_triangulation

STEP = 1e-6


def test_the_equilibrium_is_that_of_a_dense_solver(both_modes):
    rng = np.random.default_rng(0)
    for graph, plane in random_planes(40, 60):
        chart = overbraced(graph, plane, rng)[2]
        hull, anchors = chart.dissection.hull, chart.dissection.anchors
        weights, system = random_weights(chart, rng), np.eye(graph.n)
        system[chart.dissection.pulled, anchors] -= weights.anchors
        pinned = np.zeros(graph.n, complex)
        pinned[hull] = np.exp(1j * weights.bearings())
        assert np.allclose(chart.solve(weights).points, np.linalg.solve(system, pinned), 0, 1e-9)


def test_any_positive_weights_give_a_pointed_pseudo_triangulation():
    rng, digits = np.random.default_rng(1), set()
    for graph, plane in random_planes(25, 12):
        chart = chart_of(graph, plane)
        wild = random_weights(chart, rng, 15)._replace(arcs=random_weights(chart, rng).arcs)
        positions, used = exact_positions(chart, wild)
        assert is_pseudo_triangulation(graph.placed(positions))
        digits.add(used)
    assert max(digits) >= 64


def test_the_gradient_in_the_weights_is_that_of_finite_differences():
    rng = np.random.default_rng(2)
    for graph, plane in random_planes(15, 10):
        chart = overbraced(graph, plane, rng)[2]
        at = chart.solve(random_weights(chart, rng, 0.3))
        mix = rng.random(chart.triples.corners.shape[1])
        slopes = chart.triples.measure(at.points).slopes() * mix
        gradient = chart.gradient_in_weights(at, chart.triples.gather(slopes))
        step = [rng.standard_normal(part.shape) for part in gradient]
        ahead, behind = (
            chart.triples.measure(
                chart.solve(chart.moved(at.weights, *(h * s for s in step))).points
            )
            for h in (STEP, -STEP)
        )
        expected = (ahead.margin - behind.margin) @ mix / (2 * STEP)
        found = sum((part * s).sum() for part, s in zip(gradient, step, strict=True))
        assert np.isclose(found, expected, rtol=1e-4, atol=1e-6)


def test_a_step_in_the_weights_starts_out_like_the_step_in_the_positions():
    rng = np.random.default_rng(3)
    for graph, plane in random_planes(15, 8):
        chart = overbraced(graph, plane, rng)[2]
        at, hull = chart.solve(random_weights(chart, rng, 0.3)), chart.dissection.hull
        step = rng.standard_normal((graph.n, 2)) @ [1, 1j]
        step[hull] = 1j * at.points[hull] * np.r_[0, rng.standard_normal(len(hull) - 1)]
        moved = chart.moved(at.weights, *(1e-9 * part for part in chart.step_in_weights(at, step)))
        change = (chart.solve(moved).points - at.points) / 1e-9
        assert np.allclose(as_positions(change), as_positions(step), 0, 1e-3)
