import gzip
import io
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from ppt import formats
from ppt.core.errors import InputError, PptWarning
from ppt.formats.text import json_arrays, table
from tests.formats.support import PRISM, Trickle, pairs, random_graph, read, same

pytestmark = pytest.mark.filterwarnings("error::ppt.PptWarning")

TOWNS = [("Zürich", "Bern"), ("Bern", "St Gallen"), ("St Gallen", "Zürich"), ("Thun", "Bern")]
STRIP = [(v - back, v) for v in range(2, 400) for back in (1, 2)]


def rows(pattern, edges=PRISM):
    return "".join(pattern.format(u=u, v=v, k=k) + "\n" for k, (u, v) in enumerate(edges))


@pytest.mark.parametrize("edges", [PRISM, STRIP], ids=["short", "long"])
@pytest.mark.parametrize(
    ("above", "pattern"),
    [
        *(("", f"{{u}}{mark}{{v}}") for mark in (" ", "   ", "\t", ",", ", ", ";", "|", " -- ")),
        ("", '"{u}","{v}"'),
        ("", "  {u} {v}  # a bar"),
        ("", "{u},{v},,"),
        ("", ",{u},{v}"),
        ("", "{u}.0,{v}.0"),
        ("", "{u} {v} 0.5"),
        ("", "{u};{v};0,5"),
        ("", "{u} {v} {{}}"),
        ("", "{u},{v},{{'weight': 1, 'kind': 'a b'}}"),
        ("% a comment\n\n// another\n", "{u} {v}\n"),
        ("source,target\n", "{u},{v}\n,"),
        ("Anfang;Ende\n", "{u};{v}"),
        ("sep=;\nfrom;to\n", "{u};{v}"),
        ("A prism\n", "{u},{v}"),
        ("My graph\n\nu v\n", "{u} {v}"),
        ("Bars, as of May,,\n,,\nNode 1,Node 2,Length\n", "{u},{v},2"),
        ("weight,target,source\n", "7,{v},{u}"),
        ("bar,p,q\n", "{k},{u},{v}"),
        (",source,target\n", "{k},{u},{v}"),
        (",0,1\n", "{k},{u},{v}"),
        ('"from" "to"\n', '"{k}" {u} {v}'),
        ("# id source target\n", "{k} {u} {v}"),
    ],
)
def test_ways_to_save_a_table(above, pattern, edges):
    assert pairs(read(above + rows(pattern, edges))) == edges


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends(encoding, end):
    data = ("source\ttarget\n" + rows("{u}\t{v}", TOWNS)).replace("\n", end).encode(encoding)
    for form in (data, gzip.compress(data)):
        assert pairs(read(form)) == TOWNS
        assert pairs(formats.read(Trickle(form))) == TOWNS


def test_a_legacy_encoding_is_read_with_a_warning_but_a_stray_byte_is_not():
    with pytest.warns(PptWarning, match="Windows-1252"):
        assert pairs(read(rows("{u},{v}", TOWNS).encode("cp1252"))) == TOWNS
    with pytest.warns(PptWarning), pytest.raises(InputError, match=r"line 2: .* not UTF-8"):
        read(b"0 1\n1 2\xff\n0 2\n")


@pytest.mark.parametrize("edges", [PRISM, STRIP, TOWNS], ids=["short", "long", "names"])
@pytest.mark.parametrize("options", [{}, {"index": False}, {"sep": "\t"}, {"sep": " "}])
def test_pandas(edges, options):
    frame = pd.DataFrame(edges, columns=["source", "target"])
    assert pairs(read(frame.to_csv(**options))) == edges


@pytest.mark.parametrize("edges", [PRISM, STRIP], ids=["short", "long"])
@pytest.mark.parametrize("options", [{}, {"delimiter": ",", "header": "u,v"}, {"fmt": "%03d"}])
def test_savetxt(edges, options):
    file = io.StringIO()
    np.savetxt(file, edges, **options)
    graph = read(file.getvalue())
    assert pairs(graph) == edges
    assert {type(label) for label in graph.vertices} == {int}


def test_round_trip_with_networkx():
    rng = random.Random(1)
    for _ in range(60):
        theirs, file = random_graph(rng, isolated=False), io.BytesIO()
        nx.set_edge_attributes(theirs, rng.random(), "weight")
        data = rng.choice([True, False, ["weight"]])
        nx.write_edgelist(theirs, file, delimiter=rng.choice(" ,\t;"), data=data)
        assert same(read(file.getvalue()), theirs)


@pytest.mark.parametrize("pattern", ["{u} {v}", "{u},{v}", "{u}, {v}", "{u}\t{v}", "{u} {v} {{}}"])
def test_the_fastest_path_agrees(pattern, monkeypatch):
    for module in (table, json_arrays):
        monkeypatch.setattr(module, "LARGE", 100)
    assert pairs(read(rows(pattern, STRIP))) == STRIP
    with pytest.raises(InputError, match="line 797: a loop at vertex 5"):
        read(rows(pattern, [*STRIP, (5, 5)]))


@pytest.mark.parametrize(
    "edges",
    [
        [("u", "v"), ("v", "w"), ("w", "u")],
        [("source", "target"), ("source", "a"), ("a", "target")],
        [("v1", "v2"), ("v3", "v4")],
        [("a", "b"), ("a", "1"), ("b", "1"), ("1", "2"), ("2", "a")],
        [("Room #1", "{a}"), ("{a}", "C#"), ("C#", "Room #1")],
        [("Edge", "Bw")],
        [(10**30, -1), (-1, 2**53 + 1), (2**53 + 1, 10**30)],
    ],
)
def test_labels_that_look_like_something_else(edges):
    assert pairs(read(rows("{u},{v}", edges))) == edges


def test_quotes_hold_separators_and_line_ends():
    assert pairs(read('"a,b","c\nd"\n"c\nd","say ""e"""\n')) == [
        ("a,b", "c\nd"),
        ("c\nd", 'say "e"'),
    ]


@pytest.mark.parametrize(
    ("text", "edges", "warning"),
    [
        (rows("{k},{u},{v}"), PRISM, "columns 2 and 3"),
        ("0 1 5\n1 2 7\n2 3 9\n3 0 4\n", [(0, 1), (1, 2), (2, 3), (3, 0)], "columns 1 and 2"),
        ("6 9\n" + rows("{u} {v}"), PRISM, "numbers of vertices and edges"),
        ("0 1\n1 2\n0 1\n", [(0, 1), (1, 2)], r"line 3: the edge \(0, 1\) is a repeat"),
        ("Who,Whom\n" + rows("{u},{v}", TOWNS), [("Who", "Whom"), *TOWNS], "line 1: .* header"),
        ("0 1\n1 2\n2 O\n", [("0", "1"), ("1", "2"), ("2", "O")], "line 3: 'O'"),
        ("a,b\nb,c\nc,A\n", [("a", "b"), ("b", "c"), ("c", "A")], "two vertices"),
        (
            "4 3\n1 2\n2 3\n3 1\n",
            [(4, 3), (1, 2), (2, 3), (3, 1)],
            "read as an edge, and may be the numbers",
        ),
        ("n = 7\n" + rows("{u} {v}"), PRISM, "line 1: 'n = 7' was skipped"),
        ("Edges:\n" + rows("{u} {v}"), PRISM, "skipped as a title"),
    ],
)
def test_a_guess_is_never_silent(text, edges, warning):
    with pytest.warns(PptWarning, match=warning):
        assert pairs(read(text)) == edges


@pytest.mark.parametrize(
    "edges",
    [PRISM, [(0, 1), *STRIP], [(u, v, 0.5) for u, v in PRISM]],
    ids=["short", "long", "weighted"],
)
def test_pandas_numbered_header_is_questioned_where_0_is_no_other_vertex(edges):
    text = (pd.DataFrame(edges) + 1).to_csv(index=False)
    with pytest.warns(PptWarning, match="line 1: 0 and 1 .* may be a header: --first-row"):
        assert read(text).m == len(edges) + 1
    assert read(text, first_row="header").m == len(edges)
    assert read(text, first_row="data").m == len(edges) + 1


@pytest.mark.parametrize(
    "text", ["0,1\n", "0,1\n1,2\n2,3\n", "0,1\n1,2\n2,0\n", "0 1\n1 2\n2 3\n3 1\n"]
)
def test_an_ordinary_first_edge_0_1_is_not_questioned(text):
    assert pairs(read(text))[0] == (0, 1)


def test_options_settle_the_layout():
    text = "Who,Whom,Why\na,b,c\nb,d,c\n"
    assert pairs(read(text, columns=["Why", "Whom"])) == [("c", "b"), ("c", "d")]
    assert pairs(read("0,1\n" + rows("{u},{v}"), first_row="header")) == PRISM
    assert pairs(read("u v\n" + rows("{u} {v}"), "edgelist", first_row="data"))[0] == ("u", "v")
    assert read("8\n" + rows("{u} {v}"), first_row="counts").n == 8
    assert read("7 9\n" + rows("{u} {v} 0.5")).n == 7
    assert pairs(read("a( b\nb c\nc a(\n"))[0] == pairs(read("a( b", "edgelist"))[0] == ("a(", "b")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("0 1\n1 2\n", {"columns": "1,3"}, "no column '3' among the 2, with no header"),
        ("u,v\n0,1\n", {"columns": "u,w"}, r"no column 'w' among the 2: \['u', 'v'\]"),
        ("0 1\n1 2\n", {"columns": "1,1"}, "2 different columns"),
        ("Bw", {"columns": "1,2"}, "graph6, which has no columns"),
        ("0 1\n1 2\n", {"first_row": "title"}, "choose from data, header, counts"),
        ("3 3\n0 1\n1 2\n", {"first_row": "counts"}, "do not count the 3 vertices and 2 edges"),
        ("a b\n0 1\n", {"first_row": "counts"}, "not one or two counts"),
    ],
)
def test_options_that_do_not_fit(text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_both_directions_are_one_edge_and_no_repeat():
    assert pairs(read("0 1\n1 0\n2 1\n1 2\n")) == [(0, 1), (2, 1)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 1\n\n1 1\n", "line 3: a loop at vertex 1"),
        ("0 1\n1 2\n2\n0 2\n", "line 3: '2' has 1 column"),
        ("7\n0 1\n1 2\n0 2\n", "the number 7 stands alone"),
        ("0 1 2 3\n1 2\n2 3\n", "line 1: .* 4 columns"),
        (rows("{u} {v}", STRIP) + "1 7 8\n", "line 797: .* 3 columns"),
        ("a,b\nb,\nc,a\n", "line 2: an end of this edge is missing"),
        ("0,1\n1,NaN\n0,2\n", "line 2: 'NaN' stands for a missing value"),
        (rows("{u},{v}", STRIP) + "#REF!,1\n", "line 797: '#REF!'"),
        ("a #1\n#1 b\nb a\n", "line 2: '#1' is a vertex, but starts a comment"),
        ('a,b\nb,"c\nc,a\n', "line 2: a quote is never closed"),
        ('source,target\n"a,b\nb,c\n', "line 2: a quote is never closed"),
        ("0 1\n1 2\x00\n", "line 2: the control byte 0x00"),
        ("target,length\na,1.5\nb,2\n", "do not hold both ends"),
        ("source,target\n", "a header, but no rows"),
        ("# only a comment\n\n", "empty"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_table_of_one_column_is_not_taken_for_graph6(cli, tmp_path):
    (tmp_path / "edges.csv").write_text("source\nalpha\nbeta\n")
    status, _, err = cli("verify", tmp_path / "edges.csv")
    assert status == 2 and "graph6" not in err and "edges.csv, line" in err
