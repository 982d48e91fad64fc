import json
import random
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from ppt import formats
from ppt.core.errors import InputError, PptWarning
from ppt.formats.files.document import dumps, graph_fields
from ppt.formats.objects import as_graph
from ppt.formats.text import json_arrays, json_text
from tests.formats.support import Trickle, pairs, random_graph, read, read_all, same

pytestmark = pytest.mark.filterwarnings("error::ppt.PptWarning")

TRIANGLE = [(0, 1), (1, 2), (2, 0)]
EDGES = '"edges": [[0, 1], [1, 2], [2, 0]]'


@pytest.mark.parametrize(
    "text",
    [
        f"{{{EDGES}}}",
        f"\ufeff\n\n{{\r\n{EDGES}\r\n}}\r\n",
        f"// a triangle\n{{{EDGES},}}",
        "[[0, 1], [1, 2], [2, 0]]",
        "[[0.0, 1.0, 0.5], [1.0, 2.0, 0.5], [2.0, 0.0, 0.5]]",
        "[0, 1]\n[1, 2]\n[2, 0]\n",
        '[{"from": 0, "to": 1}, {"from": 1, "to": 2}, {"from": 2, "to": 0}]',
        "[(0, 1), (1, 2),\n (2, 0),]",
        "[(0, 1, None), (1, 2, None), (2, 0, {'weight': 1})]",
        "[(np.int64(0), np.int64(1)), (1, 2), (2, 0)]",
        "(0, 1),\n(1, 2),\n(2, 0)",
        '{"0": [1], "1": [2, 0], "2": [0]}',
        '{"0": {"1": {}}, "1": {"2": {"weight": 2}}, "2": {"0": 1.5}}',
        "{0: [1], 1: [2], 2: [0]}",
        '{"nodes": [{}, {}, {}], "links": [[0, 1], [1, 2], [2, 0]]}',
        '{"edges_vertices": [[0, 1], [1, 2], [2, 0]]}',
        '{"faces_vertices": [[1, 2, 0]]}',
    ],
)
def test_ways_to_write_a_triangle(text):
    graph = read(text)
    assert (list(graph.vertices), pairs(graph)) == ([0, 1, 2], TRIANGLE)
    assert pairs(formats.read(Trickle(text.encode()))) == TRIANGLE


@pytest.mark.parametrize(
    ("text", "vertices"),
    [
        ("[[70, -5], [-5, 1000000000000]]", [-5, 70, 10**12]),
        ('[["b", 7], [7, "a"]]', ["b", 7, "a"]),
        ('[["2", "1"]]', ["2", "1"]),
        ("[('it\\'s', \"(a)\"), ('#', 'None')]", ["it's", "(a)", "#", "None"]),
        ('{"vertices": [5, 9, 3], "edges": [[3, 5]]}', [5, 9, 3]),
        ('{"vertices": ["a"], "edges": []}', ["a"]),
        ('{"3": [1], "2": []}', [1, 2, 3]),
        ('{"3": ["1"], "2": []}', ["3", "2", "1"]),
        ("[((0, 0), (0, 1))]", [(0, 0), (0, 1)]),
    ],
)
def test_labels_and_their_order(text, vertices):
    assert list(read(text).vertices) == vertices


def test_round_trips_with_networkx():
    rng = random.Random(2)
    for _ in range(40):
        theirs = random_graph(rng)
        if rng.random() < 0.5:
            theirs = nx.relabel_nodes(theirs, lambda v: f'"{v}" é')
        for data in (
            nx.node_link_data(theirs, edges=rng.choice(["links", "edges"])),
            nx.node_link_data(theirs.to_directed(), edges="edges"),
            nx.to_dict_of_lists(theirs),
            nx.to_dict_of_dicts(theirs),
        ):
            assert same(read(json.dumps(data, indent=rng.choice([None, 1]))), theirs)
            assert same(read(repr(data)), theirs)
        assert same(read(dumps(graph_fields(as_graph(theirs)))), theirs)


def test_several_graphs():
    one = f"{{{EDGES}}}"
    pretty = json.dumps(json.loads(one), indent=2)
    for text in (f"{one}\n\n{one}", f"{pretty}\n{pretty}\n", f"[{one}, {one}]"):
        assert [pairs(graph) for graph in read_all(text)] == [TRIANGLE] * 2
        with pytest.raises(InputError, match="several graphs"):
            read(text)
    with pytest.warns(PptWarning, match="skipped: 1"):
        assert read_all(f'{{"index": 0, "error": "no"}}\n{one}')[0].source == "the input, line 2"


def test_json_lines_are_read_as_they_come():
    class Endless:
        def read(self, size):
            return f"{{{EDGES}}}\n".encode() * 10

    graphs = formats.read_graphs(Endless())
    assert [next(graphs).m for _ in range(100)] == [3] * 100


@pytest.mark.parametrize(
    ("flags", "edges", "count"),
    [
        ('"multigraph": true', "[0, 1], [1, 0], [0, 1]", 3),
        ('"multigraph": true, "directed": true', "[0, 1], [1, 0]", 1),
        ('"multigraph": true, "directed": true', "[0, 1], [1, 0], [1, 0], [0, 1]", 2),
        ('"multigraph": "False"', "[0, 1], [1, 0]", 1),
    ],
)
def test_only_a_declared_multigraph_keeps_repeats(flags, edges, count):
    graph = read(f'{{{flags}, "nodes": [0, 1], "links": [{edges}]}}')
    assert graph.m == read(dumps(graph_fields(graph))).m == count


@pytest.mark.parametrize(
    ("positions", "kind", "first"),
    [
        ("[[0.1, 0], [1, 0], [0, 1]]", np.float64, 0.1),
        ("[[3, 0], [1, 0], [0, 1]]", object, 3),
        ('[["-2/6", "0"], [1, 0], [0, 1]]', object, Fraction(-1, 3)),
        ('[["-0.1", "0"], [1, 0], [0, 1]]', object, Fraction(-1, 10)),
        ("[[9007199254740993, 0.5], [1, 0], [0, 1]]", object, 2**53 + 1),
        ('{"2": [0, 1], "0": {"x": 0.25, "y": 0}, "1": [1, 0]}', np.float64, 0.25),
    ],
)
def test_positions_mean_exactly_what_they_say(positions, kind, first):
    graph = read(f'{{{EDGES}, "positions": {positions}}}')
    for found in (graph, read(dumps(graph_fields(graph)))):
        assert found.positions.dtype == kind
        assert found.positions[0, 0] == first
        assert found.positions[1:].tolist() == [[1, 0], [0, 1]]


@pytest.mark.parametrize(
    ("point", "cause"),
    [
        ("[0, 1, 2]", "vertex 2 has 3 coordinates"),
        ("[NaN, 1]", "coordinate nan"),
        ("[1e999, 1]", "coordinate inf"),
        ('["sqrt(-3)", 1]', "'sqrt"),
        ('["1/0", 1]', "'1/0'"),
        ("[true, 1]", "True"),
        ("null", "vertex 2 has no position"),
        ("[0, 1], [2, 2]", "4 points for 3 vertices"),
    ],
)
def test_unusable_positions_warn_and_fail_only_when_needed(point, cause):
    with pytest.warns(PptWarning, match=cause):
        graph = read(f'{{{EDGES}, "positions": [[0.0, 0.0], [1.0, 0.0], {point}]}}')
    assert pairs(graph) == TRIANGLE
    with pytest.raises(InputError, match=cause):
        graph.need_positions()


def test_numbers_past_pythons_limit_on_integer_strings():
    limit, big = sys.get_int_max_str_digits(), 7**20_000
    exact = np.array([[-big, Fraction(big, 3**12_000)], [0, 1]], object)
    written = dumps(graph_fields(as_graph([(0, 1)]).placed(exact)) | {"grid": -big})
    graph = read(written)
    assert (graph.positions == exact).all()
    assert graph.fields["grid"] == -big
    assert sys.get_int_max_str_digits() == limit


def test_the_writer_takes_arrays_and_any_label():
    assert dumps({"a": np.arange(4).reshape(2, 2).T}) == b'{"a":[[0,2],[1,3]]}\n'
    labels = [(0, 1), "(0, 1)", 1, "1", frozenset(), 2.5, "\ud800\n", 2**70]
    written = dumps(graph_fields(as_graph(nx.path_graph(labels))))
    graph = read(written)
    assert graph.vertices == ["(0, 1)", "(0, 1)'", 1, "1'", "frozenset()", "2.5", *labels[6:]]
    assert graph.edges.tolist() == [[k, k + 1] for k in range(7)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[0, 1], [1, 1]]", "edge 2: a loop at vertex 1"),
        ('[[0, 1], ["1", 2]]', 'the number 1 and the string "1"'),
        ('{"vertices": [0, 1], "edges": [[0, "1"]]}', 'the number 1 and the string "1"'),
        ('{"vertices": [0, 1], "edges": [[0, 1], [1, 2]]}', "edge 2: 2 is not one of the"),
        ('{"vertices": [0, 1, 0], "edges": [[0, 1]]}', "vertex 0 is listed twice"),
        ('{"vertices": [0, 900, 0], "edges": [[0, 900]]}', "vertex 0 is listed twice"),
        ('{"vertices": [0, 1]}', 'no "edges"'),
        ('{"edge": [[0, 1]]}', 'no "edges"'),
        ('{"nodes": [{"id": 0}]}', 'needs "links" or "edges"'),
        ('{"nodes": [{"id": 0}, {}], "links": []}', 'node 2 has no "id"'),
        ('{"edges": []}', "the graph is empty"),
        ("[[0, true]]", "True cannot be a vertex"),
        ("[[0, 1.5]]", "1.5 cannot be a vertex"),
        ("[[0, 1], [2]]", r"edge 2: \[2\] is not a pair"),
        ('{"0": [1], "0": [2]}', "the key '0' appears twice"),
        ('{\n"edges": [[0, 1]\n[1, 2]]}', "line 3, column 1: this is not JSON"),
        ('{\n"edges": [[0, 1],\n', "line 2: the JSON is cut off"),
        (f'{{{EDGES}}}\n{{"edges": [[0, 0]]}}', "line 2, edge 1: a loop"),
        (b'[["\xe9", "a"]]', "line 1: the byte 0xe9 is not UTF-8"),
        (f'{{"format": "ppt/2", {EDGES}}}', "'ppt/2'.* upgrade ppt"),
        ("[(0, __import__('os'))]", "this is not JSON"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read_all(text)


def outcome(text):
    try:
        graph = read(text)
    except (InputError, PptWarning) as error:
        return str(error)
    positions = None if graph.positions is None else repr(graph.positions.tolist())
    return list(graph.vertices), pairs(graph), positions, graph.fields


def test_large_arrays_read_as_small_ones_do_even_when_damaged(both_modes, monkeypatch):
    rng = random.Random(3)
    document = {"vertices": [-3, 10, 205], "edges": [[-3, 10], [10, 205]], "more": [1, 2]}
    document["positions"] = [[0.5, -1e-7], [10, 2], [2**53 - 1, 3.25]]
    texts = [json.dumps(document), json.dumps(document, indent="\t"), "[[0,1],[1,22],[22,0]]"]
    for text in texts * 300:
        at = rng.randrange(1, len(text))
        texts.append(
            text[:at] + rng.choice(["", *'[],-.09 e"\0é']) + text[at + rng.randint(0, 2) :]
        )
    expected = list(map(outcome, texts))
    for module in (json_text, json_arrays):
        monkeypatch.setattr(module, "LARGE", 4)
    assert json_arrays.numeric_array(texts[2], 0)[0].tolist() == [[0, 1], [1, 22], [22, 0]]
    assert list(map(outcome, texts)) == expected
