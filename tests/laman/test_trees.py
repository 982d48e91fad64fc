import random
from itertools import combinations

import networkx as nx

from ppt.laman.trees import find_trees
from tests.laman import naive


def test_two_spanning_trees_or_a_witness(both_modes):
    rng, outcomes = random.Random(0), set()
    for _ in range(300):
        n = rng.randrange(2, 40)
        edges = naive.near_boundary(n, rng)
        trees, witness = find_trees(n, naive.graph_of(n, edges).edges)
        outcomes.add(len(witness) > 0)
        if len(witness):
            assert naive.spanned(edges, witness) > 2 * len(witness) - 3
            continue
        name = trees.vertex.tolist()
        red, black = ([(name[v], name[up[v]]) for v in range(1, n)] for up in trees.parent)
        for tree in red, black:
            assert nx.is_tree(nx.MultiGraph(tree))
        assert set(red[0]) == set(black[0])
        assert sorted(map(sorted, red + black[1:])) == sorted(map(sorted, edges))
    assert outcomes == {False, True}


def test_vertices_that_the_root_cannot_reach_are_a_witness(both_modes):
    edges = naive.graph_of(7, [(0, 1), *combinations(range(2, 7), 2)]).edges
    assert sorted(find_trees(7, edges)[1]) == [2, 3, 4, 5, 6]
