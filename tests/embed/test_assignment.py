from itertools import combinations, product

import numpy as np
import pytest

from ppt.core.arrays import NONE
from ppt.core.errors import InternalError
from ppt.embed.assignment import assign_angles
from ppt.embed.dissection import dissect
from ppt.embed.placing import place
from ppt.embed.weights import Chart
from ppt.geometry.check import find_faces
from ppt.plane.planarity import plane_embedding
from ppt.plane.random_graph import random_planar_rigid


def rigid_planes(count, least, most):
    """Of every density and with any face outside, each with whole costs for its darts."""
    rng = np.random.default_rng(0)
    for n in rng.integers(least, most + 1, count).tolist():
        edges = random_planar_rigid(n, int(rng.integers(n - 2)), rng, rng.random())
        plane = plane_embedding(n, edges).with_outer(rng.integers(edges.size))
        yield plane, rng.integers(50, size=edges.size).astype(float)


def labellings(plane):
    """Every set of inner big angles: (sides − 3) in each inner face, at distinct inner vertices."""
    rings = [plane.faces.ring(f) for f in range(plane.faces.size) if f != plane.face[plane.outer]]
    choices = [combinations(r[~np.isin(plane.tail[r], plane.hull)], len(r) - 3) for r in rings]
    for choice in product(*choices):
        darts = [dart for part in choice for dart in part]
        if len(set(plane.tail[darts])) == len(darts):
            yield darts


def can_be_drawn(plane, darts):
    """The count of Orden et al., on every set of vertices."""
    sets = np.array(list(product([0, 1], repeat=plane.n)))
    sets = sets[sets.sum(axis=1) >= 2]
    pebbles = np.full(plane.n, 3)
    pebbles[plane.hull] = pebbles[plane.tail[darts]] = 2
    return (sets[:, plane.edges].prod(axis=2).sum(axis=1) <= sets @ pebbles - 3).all()


def test_it_is_the_cheapest_labelling_that_can_be_drawn(both_modes):
    """Often the cheapest of all cannot be, and a pointed vertex must be exchanged for another."""
    exchanges = 0
    for plane, costs in rigid_planes(150, 4, 9):
        big = np.delete(assign_angles(plane, costs), plane.hull)
        ranked = sorted(labellings(plane), key=lambda darts: costs[darts].sum())
        best = next(darts for darts in ranked if can_be_drawn(plane, darts))
        ours = big[big != NONE].tolist()
        assert set(ours) in map(set, ranked) and can_be_drawn(plane, ours)
        assert costs[ours].sum() == costs[best].sum()
        exchanges += costs[ranked[0]].sum() < costs[best].sum()
    assert exchanges >= 10


def test_whatever_the_costs_it_is_drawn_with_those_big_angles():
    for plane, costs in rigid_planes(60, 3, 40):
        big = assign_angles(plane, costs)
        positions, _ = place(Chart(dissect(plane, big)), 0, exact=True)
        faces = find_faces(plane.n, plane.edges, positions, pointed=False)
        assert np.array_equal(faces.big[:, 0], np.where(big == NONE, NONE, plane.tail[big ^ 1]))


def test_a_flexible_graph_has_no_labelling():
    square = plane_embedding(4, np.array([[0, 1], [1, 2], [2, 3], [3, 0]], np.int32))
    with pytest.raises(InternalError, match="no labelling"):
        assign_angles(square, np.zeros(8))
