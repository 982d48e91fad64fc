import heapq

import networkx as nx
import numpy as np

from ppt.core.heap import pop, push
from ppt.plane.nesting import outer_darts, shallow_embedding
from ppt.plane.splits import EDGE, PARALLEL, PRIME, embedding_of, split_tree
from tests.embed.support import faces_of, networkx_of, random_planes


def run_of(splits, c):
    return splits.darts[splits.from_left[c] :][: splits.size[c]]


def test_the_components_hang_between_two_vertices_and_show_every_such_pair(both_modes):
    for graph, plane in random_planes(60, 14):
        splits, edges, pairs = split_tree(plane), graph.edges.tolist(), set()
        assert sorted(run_of(splits, 0) // 2) == list(range(graph.m))
        for c in range(1, len(splits.kind)):
            inside = set(run_of(splits, c) // 2)
            sides = inside, set(range(graph.m)) - inside
            one, other = (frozenset(v for e in side for v in edges[e]) for side in sides)
            assert len(one & other) == 2
            pairs |= {one & other} if splits.kind[c] != EDGE else set()
        theirs = networkx_of(graph)
        # In a Laman graph, a pair that has an edge and parts the rest is a parallel component.
        for pair in map(frozenset, theirs.edges):
            if graph.n > 3 and not nx.is_connected(nx.restricted_view(theirs, pair, [])):
                assert pair in pairs | {frozenset(edges[plane.outer // 2])}


def test_the_parts_make_up_their_component_and_move_as_its_kind_allows():
    for graph, plane in random_planes(40, 20):
        splits = split_tree(plane)
        assert (embedding_of(plane, splits.darts).after == plane.after).all()
        for c in np.flatnonzero(splits.kind != EDGE):
            parts = list(range(splits.start[c], splits.start[c + 1]))
            assert [d for p in parts for d in run_of(splits, p)] == run_of(splits, c).tolist()
            assert splits.kind[c] == PRIME or splits.kind[c] not in splits.kind[parts]
            parts.sort(key=splits.from_right.__getitem__)
            if splits.kind[c] == PARALLEL:
                parts = parts[1:] + parts[:1]
            order = splits.darts.copy()
            order[splits.from_left[c] :][: splits.size[c]] = np.concatenate(
                [run_of(splits, p) for p in parts]
            )
            assert len(faces_of(embedding_of(plane, order))) == graph.n - 1


def burden(plane):
    """The sum of the vertices' depths, by networkx."""
    dual = nx.Graph(plane.face.reshape(-1, 2).tolist())
    depth = nx.shortest_path_length(dual, plane.face[plane.outer])
    return sum(min(depth[f] for f in plane.face[plane.tail == v]) for v in range(plane.n))


def test_the_outer_faces_come_by_depth_and_the_shallow_embedding_gains(both_modes):
    before = after = 0
    for _, plane in random_planes(30, 40):
        burdens = [burden(plane.with_outer(dart)) for dart in outer_darts(plane, 5)]
        assert burdens == sorted(burdens)
        before, after = before + burdens[0], after + burden(shallow_embedding(plane))
    assert after < 0.8 * before


def test_the_heap_is_that_of_the_standard_library():
    rng, ours, theirs = np.random.default_rng(0), np.zeros(400, np.int64), []
    for key in rng.integers(-20, 20, 399).tolist():
        push(ours, key)
        heapq.heappush(theirs, key)
        while theirs and rng.random() < 0.4:
            assert pop(ours) == heapq.heappop(theirs)
