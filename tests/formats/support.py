"""Reading from memory, and graphs in a form that compares."""

import io

import networkx as nx

from ppt import formats

PRISM = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5), (0, 3), (1, 4), (2, 5)]


class Trickle(io.BytesIO):
    """A pipe that hands over a few bytes at a time."""

    def read1(self, size=-1):
        return self.read(3)


def stream(data):
    return io.BytesIO(data.encode() if isinstance(data, str) else data)


def read(data, format=None, **options):
    return formats.read(stream(data), format, **options)


def read_all(data, format=None):
    return list(formats.read_graphs(stream(data), format))


def read_points(data, format=None, **options):
    return formats.read_points(stream(data), format, **options)


def pairs(graph):
    return [tuple(edge) for edge in graph.labels(graph.edges)]


def same(graph, theirs):
    """Whether our graph has the labels and the edges of a networkx graph."""
    edges = set(map(frozenset, theirs.edges))
    return (
        (set(graph.vertices), graph.n) == (set(theirs), len(theirs))
        and set(map(frozenset, pairs(graph))) == edges
        and graph.m == len(edges)
    )


def random_graph(rng, most=40, isolated=True):
    n = rng.randint(4, most)
    graph = nx.gnm_random_graph(n, rng.randint(3, 2 * n), seed=rng.randrange(2**32))
    if not isolated:
        graph.remove_nodes_from(list(nx.isolates(graph)))
    return graph
