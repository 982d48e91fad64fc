from dataclasses import replace

import pytest

from ppt.core.errors import CheckError, InputError
from ppt.results.checks.henneberg import check_henneberg
from tests.laman import naive

EDGES = [(0, 2), (1, 2), (0, 3), (1, 3), (2, 3)]
FIRST, SECOND = {"add": 2, "to": [0, 1]}, {"add": 3, "to": [0, 1, 2], "remove": [0, 1]}


def check(base=(0, 1), steps=None, edges=EDGES, **second):
    field = {"base": list(base), "steps": steps or [FIRST, SECOND | second]}
    check_henneberg(replace(naive.graph_of(4, edges), fields={"henneberg": field}))


BROKEN = {
    '"base" must be the two ends': {"base": [0, 0]},
    "or the only vertex": {"base": [0]},
    "names 9, which is no vertex": {"add": 9},
    "names True, which is no vertex": {"to": [0, True, 2]},
    r"names \[3\], which is no vertex": {"add": [3]},
    "adds 2 a second time": {"add": 2},
    "uses 2 before it is added": {"steps": [SECOND, FIRST]},
    "type I, and needs 2": {"remove": None},
    "type II, and needs 3": {"to": [0, 1, 1]},
    r"removes \(0, 3\), which is no edge": {"remove": [0, 3]},
    "no step adds 3": {"steps": [FIRST]},
    r"do not build the edge \(0, 2\)": {"remove": [0, 2]},
    r"do not build the edge \(3, 2\)": {"edges": [*EDGES, (3, 2)]},
    r"lacks the edge \(2, 3\)": {"edges": EDGES[:-1]},
}


@pytest.mark.parametrize("fault", BROKEN)
def test_each_way_of_being_wrong(fault):
    check()
    with pytest.raises(CheckError, match=fault):
        check(**BROKEN[fault])


def test_the_removed_edge_must_be_the_split_one():
    steps = [FIRST, {"add": 3, "to": [0, 1]}, {"add": 4, "to": [0, 2, 3], "remove": [0, 1]}]
    graph = replace(
        naive.graph_of(5, EDGES), fields={"henneberg": {"base": [0, 1], "steps": steps}}
    )
    with pytest.raises(CheckError, match="must join both ends"):
        check_henneberg(graph)


@pytest.mark.parametrize("part", [{"steps": 3}, {"steps": [3]}, {"steps": [{}]}, {"to": 3}])
def test_a_malformed_field_is_bad_input(part):
    with pytest.raises(InputError, match="must be"):
        check(**part)
