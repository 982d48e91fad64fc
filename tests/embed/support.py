"""The stages of the embedder, run up to a point, and the graphs to run them on."""

import networkx as nx
import numpy as np

from ppt import as_graph, henneberg_sequence
from ppt.api.topology import any_embedding
from ppt.core.arrays import NONE
from ppt.embed.dissection import dissect
from ppt.embed.labelling import label_angles
from ppt.embed.weights import Chart
from ppt.plane.darts import PlaneGraph, find_darts
from ppt.plane.random_graph import random_planar_laman


def random_graphs(count, most=25, seed=0):
    rng = np.random.default_rng(seed)
    for _ in range(count):
        n = int(rng.integers(3, most + 1))
        edges = random_planar_laman(n, rng, rng.random(), rng.choice([None, 2]))
        yield as_graph(rng.permutation(n)[rng.permutation(edges)])


def random_planes(count, most=25, seed=0):
    """Graphs with an arbitrary embedding, and any of its faces outside."""
    rng = np.random.default_rng(seed)
    for graph in random_graphs(count, most, seed):
        yield graph, any_embedding(graph).with_outer(rng.integers(2 * graph.m))


def labelled(graph, plane):
    return label_angles(plane, henneberg_sequence(graph, "pebble").steps)


def chart_of(graph, plane):
    return Chart(dissect(plane, labelled(graph, plane)))


def overbraced(graph, plane, rng):
    """Edges, big angles and chart with some diagonals as edges, each at the cost of a big angle."""
    chart = chart_of(graph, plane)
    hull, inner, pointed, *_ = dissection = chart.dissection
    points = chart.solve(random_weights(chart, rng, 0)).points
    chosen = rng.random(pointed) < rng.random()
    for _ in range(pointed):  # A diagonal may end in the big angle that another has to cut first.
        chosen |= np.isin(inner, dissection.tripods[chosen, 2])
    edges = np.vstack((graph.edges, np.c_[inner, dissection.tripods[:, 2]][chosen]))
    tail, head = edges.ravel(), edges[:, ::-1].ravel()
    order = np.lexsort((np.angle(points[head] - points[tail]), tail))
    outer = find_darts(graph.n, edges, hull[1:2], hull[:1])[0]
    plane_with = PlaneGraph.from_order(graph.n, edges, order).with_outer(outer)
    big = np.full(graph.n, NONE, edges.dtype)
    arms = points[head] - points[tail]
    reflex = np.flatnonzero((arms[plane_with.after] / arms).imag < 0)
    big[tail[reflex]] = reflex
    return edges, big, Chart(dissect(plane_with, big))


def random_weights(chart, rng, spread=1.0):
    return np.exp(spread * rng.standard_normal(chart.size))


def cyclic(ring):
    """A ring of vertices, whatever its start."""
    ring = list(ring)
    k = ring.index(min(ring))
    return (*ring[k:], *ring[:k])


def faces_of(plane):
    """All the faces, each with itself on the left."""
    return {cyclic(plane.tail[plane.faces.ring(k)].tolist()) for k in range(plane.faces.size)}


def drawn_faces(drawing):
    return {cyclic(face) for face in [*drawing.faces, drawing.hull[::-1]]}


def networkx_of(graph):
    return nx.Graph(graph.edges.tolist())
