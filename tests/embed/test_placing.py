import json
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import shapely

import ppt
from benchmarks.families import FAMILIES, OTHERS, PLANAR, make
from ppt.core.arrays import NONE
from ppt.embed import opening
from ppt.embed.grid import grid_positions
from ppt.embed.placing import place
from tests.embed.support import drawn_faces, overbraced, random_graphs, random_planes
from tests.geometry.naive import is_pseudo_triangulation
from tests.rigidity.frameworks import PRISM


def least_excess(drawing):
    """By how many degrees the least of the inner big angles is above 180."""
    z = drawing.positions @ [1, 1j]
    first, second = z[drawing.topology.big.T] - z
    return np.delete(np.angle(-second / first, deg=True), drawing.topology.hull).min(initial=180)


@pytest.mark.parametrize("family", [*PLANAR, *OTHERS])
@pytest.mark.parametrize(("n", "room", "degrees"), [(30, 0.1, 5), (100, 0.05, 2), (1000, 0.01, 0)])
def test_each_family_is_legible(family, n, room, degrees):
    drawing = ppt.embed_graph(make(family, n), method="pebble")
    assert drawing.positions.dtype == np.float64
    assert drawing.clearance * drawing.graph.n >= room
    assert least_excess(drawing) > degrees


def test_a_lattice_turned_inside_out_is_drawn_in_floats():
    lattice = nx.Graph(FAMILIES["grid"](35**2, None).tolist())
    for corner in (75, 300, 612, 1100):
        drawing = ppt.embed_graph(lattice, outer=[corner, corner + 1, corner + 36, corner + 35])
        assert drawing.positions.dtype == np.float64


def test_effort_buys_clearance():
    edges = make("deep", 40)
    none, usual, more = (ppt.embed_graph(edges, effort=e).clearance for e in (0, 1, 4))
    assert 10 * none < usual < more / 1.05


@pytest.mark.parametrize("effort", [-1, float("nan"), float("inf")])
def test_a_senseless_effort(effort):
    with pytest.raises(ppt.InputError, match="effort"):
        ppt.embed_graph(PRISM, effort=effort)


def test_exact_coordinates_are_the_same_drawing():
    for graph in random_graphs(8, 14):
        floats, exact = ppt.embed_graph(graph), ppt.embed_graph(graph, exact=True)
        assert all(type(x) is Fraction for x in exact.positions.flat)
        assert is_pseudo_triangulation(exact.graph)
        assert np.allclose(exact.positions.astype(float), floats.positions, 0, 1e-4)


def test_without_a_search_a_deep_graph_falls_back_to_exact_coordinates():
    with pytest.warns(ppt.PptWarning, match="no float64 drawing"):
        drawing = ppt.embed_graph(make("prisms", 300), effort=0)
    assert drawing.positions.dtype == object and 0 < drawing.clearance < 1e-16
    assert drawing.checks["shapely"] is None and drawing.checks["rank"] == drawing.graph.m


@pytest.mark.parametrize("grid", [[], ["--grid"]], ids=["fractions", "integers"])
def test_numbers_past_the_limit_on_integer_strings_pass_through_every_command(
    cli, tmp_path, monkeypatch, grid
):
    def lopsided(chart):
        depth = opening._depths(chart.dissection, chart.dissection.hull)[chart.dissection.tripods]
        anchors = np.where(depth == depth.max(axis=1, keepdims=True), 1.0, 1e-300)
        return np.r_[anchors.ravel(), np.ones(chart.triples.hull)]

    monkeypatch.setattr(opening, "first_guess", lopsided)
    source, result = tmp_path / "tower.json", tmp_path / "drawing.json"
    source.write_text(json.dumps(make("prisms", 99).tolist()))
    status, _, err = cli("embed", source, "--effort", 0, *grid, "-o", result)
    assert status == 0 and ("coordinates are exact" in err or grid)
    points = json.loads(result.read_text())["positions"]
    longest = max(len(part) for point in points for x in point for part in str(x).split("/"))
    assert longest > sys.int_info.default_max_str_digits
    status, out, err = cli("check", result, "--rank", "exact")
    assert (status, out) == (0, "valid: positions, henneberg\n") and "195 of 195 (sympy)" in err
    status, out, err = cli("draw", result)
    assert status == 0 and out.startswith("<svg") and "approximation" in err


def test_a_grid_drawing_has_the_same_faces_in_small_integers():
    for graph in random_graphs(8, 16):
        drawing = ppt.embed_graph(graph, grid=True)
        assert all(type(x) is int for x in drawing.positions.flat)
        assert is_pseudo_triangulation(drawing.graph)
        assert drawn_faces(drawing) == drawn_faces(ppt.embed_graph(graph))
        assert drawing.positions.min(axis=0).tolist() == [0, 0]
        assert list(drawing.notes["grid"].values()) == drawing.positions.max(axis=0).tolist()
        assert drawing.positions.max() <= 2 * graph.n


def test_just_the_vertices_with_no_big_angle_are_drawn_without_one():
    rng, seen = np.random.default_rng(4), 0
    for k, (graph, plane) in enumerate(random_planes(24, 14)):
        edges, big, chart = overbraced(graph, plane, rng)
        positions = place(chart, k % 2, exact=k % 3 == 1).positions
        if k % 3 == 2:
            positions = grid_positions(chart.triples, positions, 1)
        z = positions.astype(float) @ [1, 1j]
        assert shapely.MultiLineString(list(positions.astype(float)[edges])).is_simple
        for v, ring in nx.Graph(edges.tolist()).adjacency():
            bearings = np.sort(np.angle(z[list(ring)] - z[v]))
            widest = np.diff(bearings, append=bearings[0] + 2 * np.pi).max()
            assert np.sign(widest - np.pi) == (-1 if big[v] == NONE else 1)
        seen += (big == NONE).sum()
    assert seen > 20


def test_the_least_grid_is_found_for_a_triangle():
    drawing = ppt.embed_graph([(0, 1), (1, 2), (2, 0)], grid=True)
    assert drawing.notes["grid"] == {"width": 1, "height": 1}
