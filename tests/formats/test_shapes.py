"""Segments, WKT, GeoJSON and shapely, as frameworks, as points and as outlines."""

import json

import numpy as np
import pandas as pd
import pytest
import shapely

import ppt
from ppt.cli.input import Input
from ppt.formats.objects import as_framework, as_outline, as_point_set
from tests.formats.support import pairs, read, read_points

pytestmark = pytest.mark.filterwarnings("error::ppt.PptWarning")

CORNERS = [[0, 0], [4, 0], [0.5, 3]]
TRIANGLE = [(0, 1), (1, 2), (2, 0)]
ROWS = "0,0,4,0\n4,0,0.5,3\n0.5,3,0,0\n"
HOLED = "POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1))"


@pytest.mark.parametrize(
    "text",
    [
        ROWS,
        "x1,y1,x2,y2\n" + ROWS,
        "Bars\nStart X (m),Start Y (m),End X (m),End Y (m)\n" + ROWS,
        "id;x1;x2;y1;y2;z1\na;0;4;0;0;0\nb;4;0,5;0;3;0\nc;0,5;0;3;-0;0\n",
        "POLYGON ((0 0, 4 0, 0.5 3, 0 0))",
        "SRID=4326;polygon z((0 0 0,\n4 0 0, 4 0 0, 0.5 3 0, 0 0 0))\n# POINT (7 7)",
        "LINESTRING (0 0, 4 0, 0.5 3)\nLINESTRING EMPTY\nLINESTRING (0.5 3, 0 0)\nPOINT (0 0)",
        'WKT,name\n"LINESTRING (0 0, 4 0)",a\n"LINESTRING (4 0, 0.5 3, 0 0)",b\n',
        json.dumps({"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [CORNERS]}}),
        pd.DataFrame(
            np.array([[0, 0, 4, 0], [4, 0, 0.5, 3], [0.5, 3, 0, 0]]),
            columns=["xa", "ya", "xb", "yb"],
        ).to_json(),
    ],
)
def test_ways_to_hold_a_triangle(text):
    graph = read(text)
    assert (pairs(graph), graph.positions.tolist()) == (TRIANGLE, CORNERS)


def test_polygons_share_their_sides():
    squares = [shapely.box(0, 0, 1, 1), shapely.box(1, 0, 2, 1, ccw=False)]
    for form in (
        squares,
        np.array(squares),
        shapely.MultiPolygon(squares),
        pd.DataFrame({"g": squares}),
    ):
        assert (ppt.as_graph(form).n, ppt.as_graph(form).m) == (6, 7)
    assert read(HOLED).m == 6


def test_integer_segments_need_a_header_or_an_option():
    text = "1 20 13 20\n13 20 7 30\n7 30 1 20\n"
    with pytest.warns(ppt.PptWarning, match="--format segments"):
        assert read(text).positions is None
    assert pairs(read(text, "segments")) == pairs(read(text, columns="1,2,3,4")) == TRIANGLE


@pytest.mark.parametrize("scale", [1e-9, 1, 1e200])
def test_ends_that_almost_meet(scale):
    lines = np.array([[[0, 0], [4, 0]], [[4, 0], [0, 3]], [[0, 3], [0.0001, 0]]]) * scale
    with pytest.warns(ppt.PptWarning, match=r"the ends \(0, 0\) and .* almost meet"):
        assert ppt.as_graph(shapely.MultiLineString(list(lines))).n == 4
    lines[2, 0] = 0  # A short bar is no gap.
    assert ppt.as_graph(shapely.MultiLineString(list(lines))).n == 4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("LINESTRING (0 0, 1 1)\nLINESTRING (0 0, 1", "line 2: the WKT is cut off"),
        ("LINESTRING (0 0, 1 1)\nLINESTRNG (0 0, 1 2)", "line 2: .* is not WKT"),
        (
            "id,wkt\n1,LINESTRING (0 0, 1 1)\n2,LINESTRING (0 0, 1 3)\n3,\n",
            "line 4: '3,' is not WKT",
        ),
        ("POLYGON ((0 0, 1 0, 0 1))", "line 1: this is not WKT"),
        ("LINESTRING (0 0, 0 0)", "no length"),
        ("LINESTRING (0 0 0, 1 1 1)", "3 coordinates"),
        ("LINESTRING (0 0, nan 1)", "coordinate nan"),
        ("x1,y1,z1,x2,y2,z2\n0,0,0,1,1,1\n", "the column z"),
        ('{"features": [{"geometry": {"type": "Circle"}}]}', "feature 1: 'Circle' is no type"),
        ('{"type": "LineString", "coordinates": 7}', "a list is needed"),
        ('{"type": "Polygon", "coordinates": [[]]}', "no points"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ppt.InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "form",
    [
        list,
        iter,
        np.array,
        shapely.MultiPoint,
        shapely.Polygon,
        shapely.points,
        pd.DataFrame,
        lambda p: shapely.LineString(p).coords,
        lambda p: dict(enumerate(p)),
        lambda p: {"points": p},
        lambda p: {"edges": TRIANGLE, "positions": p},
        lambda p: pd.DataFrame(p, columns=["x", "y"]).assign(z=0, depth=7)[
            ["y", "depth", "x", "z"]
        ],
    ],
)
def test_each_form_of_a_point_set(form):
    graph = as_point_set(form(CORNERS))
    assert (list(graph.vertices), graph.positions.tolist(), graph.m) == ([0, 1, 2], CORNERS, 0)


def test_a_framework_keeps_its_edges_and_points_have_none():
    assert pairs(as_framework(shapely.Polygon(CORNERS))) == TRIANGLE
    assert as_framework(CORNERS).m == as_framework(shapely.MultiPoint(CORNERS)).m == 0
    for points in (CORNERS, shapely.MultiPoint(CORNERS), pd.DataFrame(CORNERS, list("abc"))):
        assert (as_framework(points).fields, as_point_set(points).fields) == ({"bare": True}, {})
    assert not as_framework({"vertices": [0], "edges": [], "positions": [[0, 0]]}).fields
    with pytest.warns(ppt.PptWarning, match="not 1 line end"):
        assert read_points("POINT (0 0)\nLINESTRING (0 0, 1 1)").n == 1


@pytest.mark.parametrize(
    ("text", "points", "closed"),
    [
        ("0 0\n4 0\n0.5 3\n0 0\n", [*CORNERS, [0, 0]], None),
        ("POLYGON ((0 0, 4 0, 4 0, 0.5 3, 0 0))", [[0, 0], [4, 0], [4, 0], [0.5, 3]], True),
        ("LINESTRING (0 0, 4 0, 0.5 3, 0 0)", CORNERS, True),
        ("LINESTRING (0 0, 4 0, 0.5 3)", CORNERS, False),
        (ROWS, CORNERS, True),
        ('{"edges": [[0, 2], [1, 0]], "positions": [[4, 0], [0, 0], [0.5, 3]]}', CORNERS, False),
    ],
)
def test_outlines(text, points, closed, tmp_path):
    (tmp_path / "shape").write_text(text)
    outline = Input(str(tmp_path / "shape")).outline()
    assert (outline.points.positions.tolist(), outline.closed, outline.points.m) == (
        points,
        closed,
        0,
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HOLED, r"a hole, at \(1, 1\)"),
        (
            "MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)), ((5 5, 6 5, 5 6, 5 5)))",
            r"part 2: .* at \(5, 5\)",
        ),
        ("MULTILINESTRING ((0 0, 1 0), (5 5, 6 5))", r"a second part.* at \(5, 5\)"),
        ("MULTILINESTRING ((0 0, 1 0, 2 1), (1 0, 1 1))", r"3 edges meet at .*\(1, 0\)"),
    ],
)
def test_what_is_no_outline(text, message):
    with pytest.raises(ppt.InputError, match=message):
        as_outline(shapely.from_wkt(text))


def test_filter_takes_lines_of_features_for_one_graph(cli, tmp_path):
    bars = [shapely.LineString([CORNERS[u], CORNERS[v]]) for u, v in TRIANGLE]
    (tmp_path / "bars").write_text("\n".join(shapely.to_geojson(bars)))
    assert "1 of 1 are" in cli("filter", tmp_path / "bars").err
