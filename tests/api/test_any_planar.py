import json
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
import shapely

import ppt
from benchmarks.any_planar import ANY, delaunay, disguised
from benchmarks.families import make
from ppt.api.export import encode
from tests.api.planar import networkx_of, planar_graphs, plane_drawings, require_best_drawing
from tests.embed.support import cyclic, drawn_faces, random_graphs
from tests.geometry.naive import placed
from tests.rigidity.frameworks import K33


def draw(graph, **options):
    return ppt.embed_graph(graph, any_planar=True, **options)


def rings(graph, positions):
    """Each vertex's neighbours, counter-clockwise."""
    z, theirs = np.asarray(positions, float) @ [1, 1j], networkx_of(graph)
    around = [sorted(theirs[v], key=lambda w, v=v: np.angle(z[w] - z[v])) for v in theirs]
    return [cyclic(ring) for ring in around if ring]


def test_every_graph_of_up_to_six_vertices():
    """The counts of planar graphs are OEIS A005470."""
    drawn = [0] * 7
    for graph in nx.graph_atlas_g()[1:209]:
        try:
            require_best_drawing(graph, draw(graph, effort=0))
            drawn[len(graph)] += 1
        except ppt.NotPlanarError as no:
            assert not nx.is_planar(nx.Graph(no.kuratowski))
    assert drawn == [0, 1, 2, 4, 11, 33, 142]


@pytest.mark.parametrize("options", [{}, {"exact": True}, {"grid": True}, {"effort": 2}])
def test_random_graphs_of_every_density(options):
    for graph in [*planar_graphs(12), *map(nx.empty_graph, (1, 2))]:
        drawing = draw(graph, **options)
        require_best_drawing(graph, drawing)
        is_laman = ppt.is_laman(graph)
        assert ppt.check(drawing) == ["positions", "henneberg"][: 1 + is_laman]
        assert ("added" in drawing.to_document()) != is_laman


def test_a_laman_graph_is_drawn_as_without_the_option():
    for graph in random_graphs(6):
        assert encode(draw(graph), "json") == encode(ppt.embed_graph(graph), "json")


def test_the_bytes_do_not_depend_on_the_mode(monkeypatch):
    def drawn(mode, near):
        monkeypatch.setenv("PPT_JIT", mode)
        return encode(draw(delaunay(40, np.random.default_rng(0), 0.4), near=near), "json")

    assert all(drawn("never", near) == drawn("always", near) for near in (False, True))


@pytest.mark.parametrize("family", ANY)
def test_the_families_of_the_benchmark_are_legible(family):
    graph = ANY[family](100, np.random.default_rng(0))
    assert draw(replace(graph, positions=None)).clearance > 0.4 / graph.n


def test_braces_are_spread_so_that_no_large_part_is_squeezed():
    rng = np.random.default_rng(5)
    assert draw(disguised(delaunay(1_000, rng, 0.4), rng, placed=False)).clearance > 0.6 / 1_000


def test_a_long_hull_is_braced_down_but_a_cycle_stays_a_convex_polygon():
    assert len(draw(nx.full_rary_tree(2, 127), effort=0).hull) == 20
    cycle = draw(nx.cycle_graph(60), effort=0)
    assert len(cycle.hull) == 60 and np.sum(np.bincount(cycle.braced.edges.ravel()) == 2) == 2


def test_positions_keep_the_order_of_the_edges_at_each_vertex():
    for graph in plane_drawings(25):
        drawing = draw(graph, effort=0)
        require_best_drawing(graph, drawing)
        assert rings(graph, drawing.positions) == rings(graph, graph.positions)


def test_positions_keep_each_component_in_its_face():
    points = [(0, 0), (9, 0), (0, 9), (1, 1), (3, 1), (1, 3), (2, 5), (9, 9), (1.5, 1.5)]
    at = draw(placed([(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)], points)).positions
    assert np.flatnonzero(shapely.contains_xy(shapely.Polygon(at[:3]), at)).tolist() == [
        3,
        4,
        5,
        6,
        8,
    ]
    assert np.flatnonzero(shapely.contains_xy(shapely.Polygon(at[3:6]), at)).tolist() == [8]


def test_a_drawing_keeps_its_braces_unless_they_are_wrong():
    first = draw(nx.full_rary_tree(3, 13))
    document = json.loads(encode(first, "json"))
    assert drawn_faces(draw(document)) == drawn_faces(first)
    for added in (document["added"][1:], [[0, 99]], "all"):
        require_best_drawing(first.graph, draw(document | {"added": added}))


def test_braces_that_cost_a_big_angle_are_not_kept():
    star = {"edges": [[0, 1], [0, 2], [0, 3]], "positions": [[1, 1], [0, 0], [4, 0], [0, 4]]}
    require_best_drawing(star, draw(star | {"added": [[1, 2], [2, 3], [3, 1]]}))


def test_a_rotation_system_is_kept():
    for graph in planar_graphs(20):
        embedding = nx.check_planarity(networkx_of(graph))[1]
        given = [list(embedding.neighbors_cw_order(v))[::-1] for v in embedding]
        at = draw(embedding, effort=0).positions
        assert rings(graph, at) == [cyclic(ring) for ring in given if ring]


def test_a_rotation_system_that_is_not_planar_is_passed_over():
    """On a torus and a sphere together, Euler's sum is 2 as well."""
    embedding = nx.PlanarEmbedding()
    embedding.set_data({v: [w for w in range(4) if w != v] for v in range(4)} | {4: [5], 5: [4]})
    with pytest.warns(ppt.PptWarning, match="not planar"):
        require_best_drawing(embedding, draw(embedding))


def test_any_positions_will_do():
    rng = np.random.default_rng(0)
    for graph in planar_graphs(30):
        graph = graph.placed(rng.integers(rng.choice([1, 3, 50]), size=(graph.n, 2)))
        require_best_drawing(graph, draw(graph, effort=0))


def test_a_cycle_becomes_the_hull_just_when_its_inside_can_be_emptied():
    outcomes = set()
    for graph in [*planar_graphs(14, 8, seed=1), *plane_drawings(10, 8)]:
        theirs = networkx_of(graph)
        for cycle in list(nx.simple_cycles(theirs))[:6]:
            capped = theirs.copy()
            for side in nx.utils.pairwise(cycle, cyclic=True):
                capped.remove_edge(*side)
                capped.add_edges_from((end, side) for end in (*side, "hub"))
                capped.add_edge(side[0], "hub")
            outcomes.add(nx.is_planar(capped))
            if nx.is_planar(capped):
                drawing = draw(graph, outer=cycle, effort=0)
                require_best_drawing(graph, drawing)
                assert cyclic(drawing.hull) in (cyclic(cycle), cyclic(cycle[::-1]))
            else:
                with pytest.raises(ppt.InputError, match="cannot be the outer face"):
                    draw(graph, outer=cycle)
    assert outcomes == {True, False}


def test_what_hangs_from_the_outer_cycle_or_lies_beside_it_goes_inside():
    rng = np.random.default_rng(0)
    for _ in range(10):
        hanging = [(v, 8 + v) for v in range(8) if rng.random() < 0.7]
        graph = ppt.Graph(range(16), rng.permutation([*nx.cycle_graph(8).edges, (1, 5), *hanging]))
        assert sorted(draw(graph, outer=range(8), effort=0).hull) == list(range(8))
    graph = placed(
        [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)], [(0, 0), (1, 0), (1, 1), (0, 1), (5, 3)]
    )
    assert sorted(draw(graph, outer=range(4)).hull) == [0, 1, 2, 3]


def test_a_graph_without_edges_has_no_outer_cycle():
    with pytest.raises(ppt.InputError, match="no edge joins 0 and 1"):
        draw(nx.empty_graph(3), outer=[0, 1, 2])


TWICE = {"edges": [["a", "b"], ["b", "c"], ["b", "a"]], "multigraph": True}


@pytest.mark.parametrize(
    ("graph", "helps"),
    [
        (nx.path_graph(3), True),
        (nx.empty_graph(2), True),
        (nx.complete_graph(4), True),
        (nx.complete_graph(5), False),
        (nx.complete_graph(9), False),
        ([*K33, (0, 6)], False),
        (TWICE, False),
    ],
)
def test_a_no_names_the_option_just_where_it_would_help(graph, helps):
    with pytest.raises(ppt.NotLamanError) as no:
        ppt.embed_graph(graph)
    assert ("--any-planar" in str(no.value)) == helps
    assert no.value.witness == ppt.verify(graph).witness


def test_what_has_no_plane_drawing_is_still_a_no():
    with pytest.raises(ppt.Rejection, match=r"the edge \('a', 'b'\) is repeated"):
        draw(TWICE)
    for graph in (nx.complete_graph(40), make("general", 30)[1:]):
        with pytest.raises(ppt.NotPlanarError) as no:
            draw(graph)
        assert not nx.is_planar(nx.Graph(no.value.kuratowski))


def test_a_wrong_method_is_an_error_even_where_no_oracle_is_asked():
    with pytest.raises(ppt.InputError, match="the method must be"):
        draw(nx.path_graph(3), method="quick")
