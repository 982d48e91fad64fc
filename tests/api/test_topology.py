from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pytest

import ppt
from benchmarks.families import make
from ppt.api.topology import any_embedding, choose_embedding
from ppt.plane import kuratowski
from ppt.plane.nesting import shallow_embedding
from tests.embed.support import (
    cyclic,
    drawn_faces,
    faces_of,
    networkx_of,
    random_graphs,
    random_planes,
)
from tests.rigidity.frameworks import K33, PRISM, truss


def test_the_shallow_embedding_is_plane():
    for graph, plane in random_planes(150, 40):
        shallow = shallow_embedding(plane)
        assert len(faces_of(shallow)) == graph.n - 1
        assert (shallow.tail[shallow.after] == shallow.tail).all()


def test_an_outerplanar_graph_has_all_its_vertices_on_the_hull():
    rng = np.random.default_rng(0)
    for n in [*range(3, 40), 500]:
        ring, edges = [0, 1], [(0, 1)]
        for v in range(2, n):
            k = int(rng.integers(len(ring)))
            edges += [(ring[k - 1], v), (ring[k], v)]
            ring.insert(k, v)
        graph = ppt.as_graph(rng.permutation(n)[rng.permutation(edges)])
        assert len(choose_embedding(graph, any_embedding(graph))[0].hull) == n


def test_a_tower_is_opened_in_its_middle():
    """From an end, the nesting would be twice as deep."""
    tower = [(3 * k + u, 3 * k + v) for k in range(20) for u, v in PRISM]
    hull = ppt.embed_graph(list({frozenset(edge) for edge in tower}), effort=0).hull
    assert len(hull) == 4 and all(8 <= v // 3 <= 12 for v in hull)


def every_face(graph):
    """Of every plane embedding, by trying all the rotation systems."""
    theirs, faces = networkx_of(graph), set()
    rings = [[[first, *p] for p in permutations(rest)] for first, *rest in theirs.adj.values()]
    for choice in product(*rings):
        embedding = nx.PlanarEmbedding()
        embedding.set_data(dict(zip(theirs, choice, strict=True)))
        found = {cyclic(embedding.traverse_face(*dart)) for dart in embedding.edges}
        faces |= found if len(found) == graph.n - 1 else set()
    return faces


def test_a_cycle_becomes_the_outer_face_just_when_some_embedding_has_it():
    outcomes = set()
    for graph in [ppt.as_graph(PRISM), *random_graphs(14, 7, seed=3)]:
        possible = every_face(graph)
        for cycle in nx.simple_cycles(networkx_of(graph)):
            outcomes.add(cyclic(cycle) in possible)
            if cyclic(cycle) in possible:
                assert cyclic(ppt.embed_graph(graph, outer=cycle, effort=0).hull) == cyclic(cycle)
            else:
                with pytest.raises(ppt.InputError, match="cannot be the outer face"):
                    ppt.embed_graph(graph, outer=cycle)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("outer", "cause"),
    [
        ([0, 1], "at least three"),
        ([0, 1, 2, 0, 3], "names 0 more than once"),
        ([0, 1, 5], "no edge joins 1 and 5"),
        ([0, 1, 9], "no vertex 9"),
        ([0, 1, [2]], r"no vertex \[2\]"),
    ],
)
def test_an_outer_face_that_is_no_cycle(outer, cause):
    with pytest.raises(ppt.InputError, match=cause):
        ppt.embed_graph(PRISM, outer=outer)


def test_a_closed_walk_names_the_cycle_too():
    assert cyclic(ppt.embed_graph(PRISM, outer=[0, 1, 2, 0]).hull) == (0, 1, 2)


def test_positions_keep_their_faces_and_their_hull():
    for seed in range(8):
        points = np.random.default_rng(seed).random((20, 2))
        given = ppt.triangulate(points, flips=200, seed=seed, checks="exact")
        drawing = ppt.embed_graph(given)
        assert drawn_faces(drawing) == drawn_faces(given)
        assert cyclic(drawing.hull) == cyclic(given.hull)


def test_a_truss_stays_the_same_way_round():
    edges, points = truss(9)
    drawing = ppt.embed_graph({"edges": edges, "positions": points})
    assert cyclic(drawing.hull) == (0, 2, 4, 6, 8, 7, 5, 3, 1)
    x, y = drawing.positions.T
    assert x[0] < -0.8 and x[8] > 0.8 and y[4] < 0 < y[3]


def test_a_rotation_system_is_kept():
    for graph in random_graphs(10, 15):
        embedding = nx.check_planarity(networkx_of(graph))[1]
        given = {cyclic(embedding.traverse_face(*dart)[::-1]) for dart in embedding.edges}
        assert drawn_faces(ppt.embed_graph(embedding, effort=0)) == given


def test_positions_with_crossings_are_passed_over():
    crossed = [(k, k * k) for k in (0, 3, 1, 4, 2, 5)]
    assert len(ppt.embed_graph({"edges": PRISM, "positions": crossed}).hull) == 4


@pytest.mark.parametrize("edges", [K33, make("general", 25), make("general", 300)])
def test_a_no_names_a_minimal_subgraph_that_is_not_planar(edges):
    with pytest.raises(ppt.NotPlanarError, match="not planar: a Kuratowski subgraph") as no:
        ppt.embed_graph(edges)
    named = no.value.kuratowski
    assert set(map(frozenset, named)) <= set(map(frozenset, np.asarray(edges).tolist()))
    assert not nx.is_planar(nx.Graph(named))
    assert all(nx.is_planar(nx.Graph(rest)) for rest in combinations(named, len(named) - 1))


def test_a_slow_search_for_it_is_given_up(monkeypatch):
    monkeypatch.setattr(kuratowski, "BUDGET", 20)
    with pytest.raises(ppt.NotPlanarError, match="not planar") as no:
        ppt.embed_graph(K33)
    assert no.value.kuratowski is None
