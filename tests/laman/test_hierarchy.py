import random

from ppt.core.jit import run
from ppt.laman.decomposition import decompose
from ppt.laman.hierarchy import build_hierarchy
from ppt.laman.trees import find_trees
from tests.laman import naive


def test_the_nodes_are_those_of_the_top_down_construction(both_modes):
    rng = random.Random(0)
    for n in range(2, 40):
        graph = naive.graph_of(n, naive.random_laman(n, rng))
        trees, _ = find_trees(n, graph.edges)
        parent, leaf, _ = build_hierarchy(graph.edges, trees, run(decompose, 0)(trees)[0])
        assert all(above < node for node, above in enumerate(parent))
        level, below = [1], [set() for _ in parent]
        for above in parent[1:]:
            level.append(level[above] + 1)
        for v, node in enumerate(leaf[trees.vertex]):
            while node != -1:
                below[node].add(v)
                node = parent[node]
        nodes = sorted(zip(level, map(sorted, below), strict=True))
        assert nodes == sorted(naive.hierarchy_nodes(trees.parent.tolist()))
