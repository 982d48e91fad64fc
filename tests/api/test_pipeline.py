import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import ppt
from benchmarks.families import make
from ppt.api import pipeline
from ppt.api.export import encode
from ppt.core import limits
from ppt.embed import equilibrium, fill
from tests.embed.support import random_graphs
from tests.geometry.naive import is_pseudo_triangulation
from tests.rigidity.frameworks import PRISM


def test_every_graph_of_up_to_seven_vertices():
    """The counts of Laman graphs are OEIS A227117."""
    laman, drawn = [0] * 8, [0] * 8
    for graph in nx.graph_atlas_g()[1:]:
        try:
            assert is_pseudo_triangulation(ppt.embed_graph(graph).graph) or len(graph) == 1
            drawn[len(graph)] += 1
        except ppt.NotLamanError:
            continue
        except ppt.NotPlanarError:
            assert not nx.is_planar(graph)
        laman[len(graph)] += 1
    assert laman == [0, 1, 1, 1, 1, 3, 13, 70]
    assert drawn == [0, 1, 1, 1, 1, 3, 12, 65]


def test_the_written_document_passes_a_naive_check_and_our_own():
    for graph in random_graphs(20, 20):
        document = json.loads(encode(ppt.embed_graph(graph), "json"))
        assert is_pseudo_triangulation(ppt.as_graph(document))
        assert ppt.check(document) == ["positions", "henneberg"]
        checks = {"exact": True, "shapely": True, "rank": graph.m, "rank_method": "scipy"}
        assert document["checks"] == checks


@pytest.mark.parametrize("options", [{}, {"exact": True}, {"grid": True}])
@pytest.mark.parametrize("vertices", ["a", "ab", "abc"])
def test_one_vertex_one_edge_and_the_triangle(vertices, options):
    drawing = ppt.embed_graph(nx.complete_graph(vertices), **options)
    assert sorted(drawing.hull) == list(vertices) and len(drawing.faces) == len(vertices) // 3
    assert (drawing.positions.dtype == object) == bool(options)
    assert "positions" in ppt.check(json.loads(encode(drawing, "json")))
    assert drawing._repr_svg_().count("<circle") == len(vertices)


@pytest.mark.parametrize(
    ("family", "n", "grid"),
    [("planar", 90, False), ("deep", 200, False), ("book", 90, False), ("planar", 9, True)],
)
def test_the_bytes_do_not_depend_on_the_mode(family, n, grid, monkeypatch):
    def drawn(mode):
        monkeypatch.setenv("PPT_JIT", mode)
        return encode(ppt.embed_graph(make(family, n), grid=grid), "json")

    assert drawn("never") == drawn("always")


def test_both_oracles_give_one_drawing():
    rbh, pebble = (ppt.embed_graph(make("planar", 40), method=m) for m in ("rbh", "pebble"))
    assert (rbh.henneberg.method, pebble.henneberg.method) == ("rbh", "pebble")
    assert np.array_equal(rbh.positions, pebble.positions)


def test_any_hashable_label_works_in_a_layout():
    labels = [(0, 0), "b", 2.5, frozenset("x"), 4, -(10**30)]
    graph = nx.relabel_nodes(nx.Graph(PRISM), dict(enumerate(labels)))
    layout = ppt.pointed_layout(graph)
    assert list(layout) == labels
    nx.set_node_attributes(graph, layout, "pos")
    assert ppt.check(graph) == ["positions"]
    for result in (ppt.embed_graph(graph), ppt.move(graph, *ppt.embed_graph(graph).hull[:2])):
        document = json.loads(encode(result, "json"))
        assert ppt.check(document) == ppt.check(result)
        assert set(document.get("removed", [])) <= set(document["vertices"])


def test_a_drawing_that_fails_its_check_is_never_returned(monkeypatch):
    crossed = np.array([(k, k * k) for k in range(6)], float)
    monkeypatch.setattr(pipeline, "coordinates", lambda *arguments: (crossed, None))
    with pytest.raises(ppt.InternalError, match="cross"):
        ppt.embed_graph(PRISM)


def test_a_graph_past_the_limit_is_refused():
    with pytest.raises(ppt.LimitError, match="past the limit"):
        ppt.embed_graph(nx.empty_graph(limits.EMBED_VERTICES + 1))


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parents[1].glob("samples/*")), ids=lambda p: p.name
)
def test_stored_documents_of_each_format_version_open_whole(path):
    stored = json.loads(path.read_bytes())
    graph = ppt.read(path)
    claimed = {"positions", "henneberg", "hierarchy", "frames", "witness"} & set(stored)
    claimed = {"analysis"} if "rank" in stored else claimed
    assert set(ppt.check(graph)) == ({"frames"} & claimed or claimed)
    assert json.loads(encode(graph, "json")) | dict(graph.fields) == stored


def test_a_graph_whose_angles_a_flow_must_choose_has_a_lower_limit(monkeypatch):
    monkeypatch.setattr(limits, "ASSIGN_VERTICES", 5)
    drawing = ppt.embed_graph(nx.circular_ladder_graph(3), any_planar=True)
    with pytest.raises(ppt.LimitError, match="for --near"):
        ppt.embed_graph(drawing, near=True)
    with pytest.raises(ppt.LimitError, match="for --any-planar"):
        ppt.embed_graph(nx.path_graph(6), any_planar=True)


@pytest.mark.parametrize(
    ("n", "options"), [(40, {}), (12, {"grid": True}), (40, {"any_planar": True})]
)
def test_the_orders_that_suit_a_large_graph_keep_its_faces(monkeypatch, both_modes, n, options):
    given = next(ppt.generate(1, n, "points", non_pointed=3 * ("any_planar" in options)))
    monkeypatch.setattr(pipeline, "SCATTERED", 0)
    monkeypatch.setattr(equilibrium, "CACHED", 0)
    monkeypatch.setattr(fill, "CACHED", 0)
    assert ppt.embed_graph(given, **options).faces == given.faces


def test_a_postorder_adds_no_fill(monkeypatch):
    edges = ppt.as_graph(nx.grid_2d_graph(12, 12)).edges
    _, before, work = fill.plan_elimination(144, edges)
    monkeypatch.setattr(fill, "CACHED", 0)
    turn, after, same = fill.plan_elimination(144, edges)
    assert (sorted(turn), len(after.later), same) == (list(range(144)), len(before.later), work)


def test_one_edge_has_no_outer_cycle():
    with pytest.raises(ppt.InputError, match="fewer than three vertices has no outer cycle"):
        ppt.embed_graph([(0, 1)], outer=[0, 1])
