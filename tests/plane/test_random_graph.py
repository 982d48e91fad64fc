import networkx as nx
import numpy as np
import pytest

from ppt.laman.components import generic_rigidity
from ppt.plane.random_graph import random_planar_laman, random_planar_rigid


def test_each_number_of_redundant_edges_gives_a_rigid_planar_graph():
    rng = np.random.default_rng(0)
    for n in range(3, 16):
        for redundant in range(n - 2):
            edges = random_planar_rigid(n, redundant, rng, rng.random())
            graph = nx.Graph(edges.tolist())
            assert graph.number_of_edges() == len(edges) == 2 * n - 3 + redundant
            assert nx.is_planar(graph) and generic_rigidity(n, edges).rank == 2 * n - 3


def test_with_none_it_is_the_laman_graph():
    one, other = np.random.default_rng(1), np.random.default_rng(1)
    assert np.array_equal(random_planar_rigid(20, 0, one), random_planar_laman(20, other))


@pytest.mark.parametrize(("n", "redundant"), [(3, 1), (10, 8), (10, -1)])
def test_more_than_a_triangulation_has_are_refused(n, redundant):
    with pytest.raises(ValueError, match="cannot have"):
        random_planar_rigid(n, redundant, np.random.default_rng(0))
