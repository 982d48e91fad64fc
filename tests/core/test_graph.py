from fractions import Fraction

import numpy as np
import pytest

import ppt
from ppt.core.rings import Rings

TRIANGLE = [[0, 1], [1, 2], [0, 2]]


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"edges": [[0, 1], [1, 2], [2, 2]]}, "a loop at vertex 'c'"),
        ({"edges": [[0, 1], [1, 2], [0, 10**8]]}, r"edge 3 is \[0, 100000000\]"),
        ({"edges": [[0, 1], [1, 2], [0, 2**32 + 2]]}, "edge 3"),
        ({"edges": [[0, -1]]}, "edge 1"),
        ({"edges": [[0, 1.5]]}, "vertex numbers"),
        ({"edges": [["a", "b"]]}, "as_graph"),
        ({"edges": [[0, 1], [2]]}, "vertex numbers"),
        ({"edges": [0, 1]}, "vertex numbers"),
        ({"edges": None}, "vertex numbers"),
        ({"vertices": "aba"}, "'a' is listed twice"),
        ({"vertices": ["⟨9⟩", "b", "⟨9⟩"]}, "9⟩' is listed twice"),
        ({"vertices": [[0], [1], [2]]}, "hashable"),
        ({"vertices": 3}, "sequence"),
        ({"positions": [[0, 0], [1, 1]]}, "shape"),
        ({"positions": np.zeros((3, 3))}, "shape"),
        ({"positions": [[0, 0], [1, 1], [2, np.nan]]}, "finite"),
        ({"positions": [[0, 0], [Fraction(1, 2), 1], [2, np.inf]]}, "finite"),
        ({"positions": [[0, 0], [1, 1], [2, "x"]]}, "finite"),
        ({"rotation": Rings([0, 2, 4, 6], [1, 2, 0, 2, 0, 10**8])}, "rotation"),
        ({"rotation": Rings([0, 2, 4], [1, 2, 0, 2, 0, 1])}, "rotation"),
    ],
)
def test_what_is_no_graph_is_refused(parts, cause):
    with pytest.raises(ppt.InputError, match=cause):
        ppt.Graph(**{"vertices": "abc", "edges": TRIANGLE} | parts)


def test_a_graph_shares_nothing_with_its_caller():
    vertices, edges, positions = list("abc"), np.array(TRIANGLE, np.int32), np.eye(3, 2)
    graph = ppt.Graph(vertices, edges, positions)
    vertices[0], edges[0, 0], positions[0, 0] = "z", 2, 7
    assert (graph.vertices[0], graph.edges[0, 0], graph.positions[0, 0]) == ("a", 0, 1)


def test_any_integer_type_serves():
    graph = ppt.Graph(np.arange(3), np.array(TRIANGLE, np.uint8), np.eye(3, 2, dtype=np.int8))
    assert ppt.is_laman(graph)
    assert ppt.check(graph) == ["positions"]


def test_pins_come_from_the_argument_or_else_the_input():
    graph = ppt.Graph("abc", TRIANGLE, fields={"pinned": ["c", "a"]})
    assert graph.pins().tolist() == [0, 2]
    assert graph.pins(["b"]).tolist() == [1]
    assert graph.pins([]).tolist() == []
    for wrong, cause in (("ab", "must be a list"), (["z"], "no vertex 'z'"), ([[[]]], "no vertex")):
        with pytest.raises(ppt.InputError, match=cause):
            graph.pins(wrong)
