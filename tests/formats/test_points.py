import io
import json
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from ppt.core.errors import InputError, PptWarning
from ppt.formats.text import json_arrays, table
from tests.formats.support import read_points

pytestmark = pytest.mark.filterwarnings("error::ppt.PptWarning")

FEW = [[0.5, -1.25], [1e-7, 3.0], [1234.5, 0.1], [-2.0, 7.75]]
MANY = np.random.default_rng(9).normal(size=(500, 2)).tolist()
TSPLIB = "NAME : t\nDIMENSION: {n}\nNODE_COORD_SECTION\n"


def rows(pattern, points):
    return "".join(pattern.format(x=x, y=y, k=k) + "\n" for k, (x, y) in enumerate(points, 1))


@pytest.mark.parametrize("points", [FEW, MANY], ids=["few", "many"])
@pytest.mark.parametrize(
    ("above", "pattern", "first"),
    [
        ("", "{x} {y}", 0),
        ("", "({x}, {y})", 0),
        ("x,y\n", "{x},{y}", 0),
        ("{n}\n", "{x}\t{y}", 0),
        ("Survey of May\n\nY (m);X (m);depth\n", "{y};{x};1", 0),
        ("lat,lon\n", "{y},{x}", 0),
        ("", "{k} {x} {y}", 1),
        ("", "P{k},{x},{y}", "P1"),
        ("x,y,name\n", '{x},{y},"P, {k}"', "P, 1"),
        (TSPLIB, " {k} {x} {y}", 1),
    ],
)
def test_ways_to_save_points(above, pattern, first, points):
    graph = read_points(above.format(n=len(points)) + rows(pattern, points))
    assert graph.positions.dtype == np.float64
    assert (graph.positions.tolist(), graph.vertices[0], graph.m) == (points, first, 0)


@pytest.mark.parametrize("large", [100, table.LARGE])
@pytest.mark.parametrize("points", [FEW, MANY], ids=["few", "many"])
def test_what_numpy_and_pandas_write(points, large, monkeypatch):
    for module in (table, json_arrays):
        monkeypatch.setattr(module, "LARGE", large)
    frame, file = pd.DataFrame(points, columns=["x", "y"]), io.StringIO()
    np.savetxt(file, points)
    for text in (file.getvalue(), frame.to_csv(), frame.to_csv(sep=";", decimal=",", index=False)):
        assert read_points(text).positions.tolist() == points


@pytest.mark.parametrize(
    "value",
    [
        FEW,
        {"points": FEW},
        {"positions": FEW, "vertices": [0, 1, 2, 3]},
        {"positions": FEW, "edges": [[0, 1], [2, 3]]},
        [{"x": x, "y": y} for x, y in FEW],
        {"x": [x for x, _ in FEW], "y": [y for _, y in FEW]},
        dict(enumerate(FEW)),
        {"nodes": [{"id": k, "pos": point} for k, point in enumerate(FEW)], "links": []},
        {"type": "MultiPoint", "coordinates": FEW},
        {"features": [{"geometry": {"type": "Point", "coordinates": point}} for point in FEW]},
    ],
)
def test_json_points(value):
    graph = read_points(json.dumps(value))
    assert (list(graph.vertices), graph.positions.tolist(), graph.m) == ([0, 1, 2, 3], FEW, 0)


@pytest.mark.parametrize("n", [1, 3, 500])
@pytest.mark.parametrize("big", [7, 2**53 + 1, 10**30, Fraction(1, 3)])
def test_integers_and_fractions_stay_exact(n, big):
    points = [*([k, -k] for k in range(1, n)), [big, 1]]
    positions = read_points(rows("{x} {y}", points)).positions
    assert (positions.dtype, positions.tolist()) == (object, points)


def test_names_that_repeat_give_way_to_numbers():
    with pytest.warns(PptWarning, match="numbered"):
        assert list(read_points("x,y,label\n0,0,red\n1,0,red\n").vertices) == [0, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0.5 1 2\n3 4 5\n", "line 1: a point in the plane has 2 coordinates"),
        ("x,y,z\n0,1,2\n", "column z"),
        ("0,1\n2,nan\n", "line 2: 'nan' is not a finite number"),
        (rows("{x},{y}", MANY) + "1e999,0\n", "line 501: '1e999'"),
        ("x,y\n0,1\n2,\n", "line 3: a coordinate is missing"),
        ("1,234;5\n2,500;6\n", "decimal mark or may group thousands"),
        ("name,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "line 4: the row 'Total' is no point"),
        (TSPLIB.format(n=5) + rows("{k} {x} {y}", FEW) + "EOF", "DIMENSION is 5, but 4 points"),
        (TSPLIB.format(n=2) + "1 0 0\n2 0 x\n", "line 5: 'x'"),
        ("NAME: t\nDIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 1 0\n", "has no coordinates"),
        ('{"edges": [[0, 1]]}', "there are no positions"),
        ("[[0, 1], [2, 3, 4]]", "3 coordinates"),
        ("[]", "no points"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read_points(text)
