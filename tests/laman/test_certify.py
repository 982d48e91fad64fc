import random
from dataclasses import replace
from itertools import combinations

import pytest

from ppt.api.verification import verify
from ppt.core.errors import CheckError, InputError
from ppt.results.checks.hierarchy import check_hierarchy, read_hierarchy
from tests.laman import naive

# The triangle. Nodes 1 and 2 hold {0, 1} and {2}; 3 and 4 hold {0} and {1}; 5 to 7 are the leaves.
EDGES = [(0, 1), (0, 2), (1, 2)]
PARENT = [-1, 0, 0, 1, 1, 3, 4, 2]
LEAF = [5, 6, 7]
CROSS = [[5, 6], [3, 7], [4, 7]]


def check(edges=EDGES, parent=PARENT, leaf=LEAF, cross=CROSS, n=3):
    fields = {"hierarchy": {"parent": parent, "leaf": leaf, "cross": cross}}
    graph = replace(naive.graph_of(n, edges), fields=fields)
    check_hierarchy(graph, read_hierarchy(graph))


BROKEN = {
    "2 entries for 3 vertices": {"leaf": [5, 6]},
    "2 entries for 3 edges": {"cross": CROSS[:2]},
    '"leaf" names node 8': {"leaf": [5, 6, 8]},
    '"leaf" names node -1': {"leaf": [5, 6, -1]},
    '"parent" names node -2': {"parent": [-2, *PARENT[1:]]},
    '"cross" names a node that does not exist': {"cross": [[5, 2**32 + 6], *CROSS[1:]]},
    "there are 2 roots": {"parent": [-1, -1, *PARENT[2:]]},
    "there are 0 roots": {"parent": [0, *PARENT[1:]]},
    "node 1 is its own ancestor": {"parent": [-1, 3, *PARENT[2:]]},
    "leaf 5 stands for 0, 1": {"leaf": [5, 5, 7]},
    "inner node 3 stands for 0": {"leaf": [3, 6, 7]},
    "leaf 8 stands for no vertex": {"parent": [*PARENT, 1]},
    r"node 6, of the cross edge of \(0, 1\), is not above 0": {"cross": [[6, 5], *CROSS[1:]]},
    "node 1, .* is above both ends": {"cross": [[1, 6], *CROSS[1:]]},
    "root rule: .* has 3": {
        "parent": [-1, 0, 0, 0, 1, 2, 3],
        "leaf": [4, 5, 6],
        "cross": [[4, 5], [4, 6], [5, 6]],
    },
    "root rule: .* has 1": {"parent": [8, *PARENT[1:], -1]},
    "leaf rule: node 7 is an only child, but no leaf": {"parent": [*PARENT, 7], "leaf": [5, 6, 8]},
    "leaf rule: node 3 is a leaf, but no only child": {
        "parent": [-1, 0, 0, 1, 1, 2],
        "leaf": [3, 4, 5],
        "cross": [[3, 4], [3, 5], [4, 5]],
    },
    "cross-edge rule: .* have one parent": {"cross": [[3, 4], *CROSS[1:]]},
    "cross-edge rule: .* share no grandparent": {"cross": [[5, 6], [5, 7], [4, 7]]},
    "tree rule: .* cycle among the grandchildren of node 0": {
        "edges": [*EDGES, (0, 2)],
        "cross": [*CROSS, [3, 7]],
    },
    "tree rule: .* do not connect the grandchildren of node 1": {
        "edges": EDGES[1:],
        "cross": CROSS[1:],
    },
}


@pytest.mark.parametrize("fault", BROKEN)
def test_each_way_of_being_wrong(fault, both_modes):
    check()
    with pytest.raises(CheckError, match=fault):
        check(**BROKEN[fault])


@pytest.mark.parametrize(
    "part",
    [
        {"parent": None},
        {"parent": "01"},
        {"leaf": [5, 6, 7.0]},
        {"leaf": [5, True, 7]},
        {"leaf": [5, 6, [7]]},
        {"cross": [5, 6, 7]},
        {"cross": [[5, 6], [3], [4, 7]]},
    ],
)
def test_a_malformed_field_is_bad_input(part):
    with pytest.raises(InputError, match=f'"{next(iter(part))}" in "hierarchy" must be a list'):
        check(**part)


def test_no_small_change_certifies_a_graph_that_is_not_laman():
    rng, accepted = random.Random(0), 0
    for _ in range(1500):
        n = rng.randrange(3, 7)
        edges = naive.random_laman(n, rng)
        field = verify(naive.graph_of(n, edges)).hierarchy.to_field()
        e = rng.randrange(len(edges))
        edges[e] = rng.choice(list(combinations(range(n), 2)))
        ends = [field["leaf"][v] for v in edges[e]]
        field["cross"][e] = [field["parent"][x] if rng.random() < 0.3 else x for x in ends]
        try:
            check(edges, n=n, **field)
        except CheckError:
            continue
        accepted += 1
        assert naive.is_laman(n, edges)
    assert accepted > 20
