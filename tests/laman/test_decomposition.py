import random

import networkx as nx
import numpy as np

from ppt.core.jit import run
from ppt.laman.decomposition import LEFT_OVER, decompose, leftover_component
from ppt.laman.trees import Trees, find_trees
from tests.laman import naive


def assert_as_top_down(trees):
    n = len(trees.vertex)
    group, left_over = run(decompose, 0)(trees)
    expected = naive.groups(trees.parent.tolist())
    edges = [(colour, v) for colour in (0, 1) for v in range(1, n)]
    assert [group[edge] for edge in edges] == [expected.get(edge, LEFT_OVER) for edge in edges]
    assert left_over == len(edges) - len(expected)
    if left_over:
        name = trees.vertex
        rest = nx.Graph((name[e[1]], name[trees.parent[e]]) for e in edges if e not in expected)
        components = list(nx.connected_components(rest))
        witness = set(run(leftover_component, 0)(trees, group).tolist())
        assert witness in components
        assert len(witness) == min(map(len, components))
    return left_over > 0


def test_groups_are_those_of_the_top_down_decomposition(both_modes):
    rng, outcomes = random.Random(0), set()
    for _ in range(150):
        n = rng.choice([2, 3, 6, 10, 30, 90])
        trees, witness = find_trees(n, naive.graph_of(n, naive.near_boundary(n, rng)).edges)
        if not len(witness):
            outcomes.add(assert_as_top_down(trees))
    assert outcomes == {False, True}


def test_any_two_trees_will_do(both_modes):
    rng, outcomes = random.Random(1), set()
    for n in [*range(2, 60), 300]:
        parent = np.zeros((2, n), np.int32)
        for tree in parent:
            order = [0, 1, *rng.sample(range(2, n), n - 2)]
            for k in range(2, n):
                tree[order[k]] = order[rng.randrange(max(0, k - 4), k)]
        outcomes.add(assert_as_top_down(Trees(np.arange(n, dtype=np.int32), parent)))
    assert outcomes == {False, True}
