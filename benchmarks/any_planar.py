"""Clearance and time of `--any-planar`, and how near `--near` comes.

    python -m benchmarks.any_planar [VERTICES ...]

Times are of `embed_graph` with all its checks, once the kernels are compiled.
"""

import argparse
import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from numpy.random import Generator
from scipy.spatial import Delaunay

from benchmarks.timing import table
from ppt import Drawing, Graph, embed_graph

Maker = Callable[[int, Generator], Graph]

SEEDS = {100: 5, 1_000: 3, 10_000: 1}
NEAR_VERTICES = (11, 25, 100, 1_000)


def _of_networkx(graph: "nx.Graph[Any]") -> Graph:
    graph = nx.convert_node_labels_to_integers(graph)
    points = list(nx.get_node_attributes(graph, "pos").values())
    return Graph(range(len(graph)), np.array(graph.edges), np.array(points) if points else None)


def uniform_tree(n: int, rng: Generator) -> Graph:
    return _of_networkx(nx.from_prufer_sequence(rng.integers(n, size=n - 2).tolist()))


def recursive_tree(n: int, rng: Generator) -> Graph:
    """Each vertex hangs from a random earlier one."""
    return Graph(range(n), np.column_stack((np.arange(1, n), rng.integers(np.arange(1, n)))))


def binary_tree(n: int, rng: Generator) -> Graph:
    return _of_networkx(nx.full_rary_tree(2, n))


def wheel(n: int, rng: Generator) -> Graph:
    return _of_networkx(nx.wheel_graph(n))


def square(n: int, rng: Generator, braced: bool = False) -> Graph:
    """If `braced`, it is Laman: each cell of one row and one column has a diagonal."""
    side = round(math.sqrt(n))
    at = np.arange(side * side).reshape(side, side)
    bars = [(at[:, :-1], at[:, 1:]), (at[:-1], at[1:])]
    bars += [(at[0, :-1], at[1, 1:]), (at[1:-1, 0], at[2:, 1])] * braced
    edges = np.concatenate([np.column_stack((u.ravel(), v.ravel())) for u, v in bars])
    return Graph(range(at.size), edges, np.column_stack(np.divmod(at.ravel(), side)) * 1.0)


def hexagonal(n: int, rng: Generator) -> Graph:
    cells = max(1, round(math.sqrt(n / 2)) - 1)
    return _of_networkx(nx.hexagonal_lattice_graph(cells, cells))


def delaunay(n: int, rng: Generator, removed: float = 0.0) -> Graph:
    """Of uniform points in a square, without a random share of its edges."""
    points = rng.random((n, 2))
    sides = Delaunay(points).simplices[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
    edges = rng.permutation(np.unique(np.sort(sides), axis=0))
    return Graph(range(n), edges[round(removed * len(edges)) :], points)


def warren(n: int, rng: Generator) -> Graph:
    at = np.arange(n)
    edges = np.r_[np.c_[at[:-1], at[1:]], np.c_[at[:-2], at[2:]]]
    return Graph(range(n), edges, np.c_[at, 2.0 * (at % 2)])


def pratt(n: int, rng: Generator) -> Graph:
    """Posts between two chords, and diagonals that fall towards the middle."""
    posts = n // 2
    low, high = np.arange(posts), np.arange(posts, 2 * posts)
    falls = low[:-1] < (posts - 1) / 2
    diagonals = np.where(falls[:, None], np.c_[high[:-1], low[1:]], np.c_[low[:-1], high[1:]])
    chords = np.c_[low[:-1], low[1:]], np.c_[high[:-1], high[1:]]
    points = np.c_[np.tile(low, 2), np.repeat([0.0, 1.0], posts)]
    return Graph(range(2 * posts), np.vstack((*chords, np.c_[low, high], diagonals)), points)


ANY: dict[str, Maker] = {
    "uniform tree": uniform_tree,
    "recursive tree": recursive_tree,
    "binary tree": binary_tree,
    "wheel": wheel,
    "square lattice": square,
    "hexagonal lattice": hexagonal,
    **{f"Delaunay less {k}%": partial(delaunay, removed=k / 100) for k in range(0, 60, 10)},
}
NEAR: dict[str, Maker] = {
    "Warren truss": warren,
    "Pratt truss": pratt,
    "braced square grid": partial(square, braced=True),
    "Delaunay less 10%": partial(delaunay, removed=0.1),
    "Delaunay less 50%": partial(delaunay, removed=0.5),
}


def disguised(graph: Graph, rng: Generator, placed: bool) -> Graph:
    """On renumbered vertices and with its edges in a random order, so nothing shows the recipe."""
    names, positions = rng.permutation(graph.n), graph.positions if placed else None
    edges = names[rng.permutation(graph.edges)]
    return Graph(range(graph.n), edges, None if positions is None else positions[names.argsort()])


def timed(graph: Graph, near: bool = False) -> tuple[Drawing, float]:
    began = time.perf_counter()
    drawing = embed_graph(graph, any_planar=True, near=near)
    return drawing, time.perf_counter() - began


def room(drawings: list[Drawing]) -> str:
    if any(drawing.positions.dtype == object for drawing in drawings):
        return "not float64"
    return f"{min((drawing.clearance or 0) * drawing.graph.n for drawing in drawings):.2g}"


def any_rows(n: int) -> Iterator[list[str]]:
    for name, make in ANY.items():
        cells, seconds = [], 0.0
        for placed in (False, True):
            rngs = map(np.random.default_rng, range(SEEDS.get(n, 1)))
            graphs = [disguised(make(n, rng), rng, placed) for rng in rngs]
            runs = [timed(graph) for graph in graphs if placed == (graph.positions is not None)]
            cells.append(room([drawing for drawing, _ in runs]) if runs else "")
            seconds = max([seconds, *(taken for _, taken in runs)])
        yield [name, *cells, f"{seconds:.2f}"]


def near_rows() -> Iterator[list[str]]:
    for name, make in NEAR.items():
        for n in NEAR_VERTICES:
            rng = np.random.default_rng(0)
            graph = disguised(make(n, rng), rng, placed=True)
            (free, _), (drawing, seconds) = timed(graph), timed(graph, near=True)
            kept = (drawing.clearance or 0) / (free.clearance or 1)
            moved = f"{drawing.notes['near']['rms']:.2g}"
            yield [name, f"{graph.n:,}", moved, room([drawing]), f"{kept:.2f}", f"{seconds:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("vertices", type=int, nargs="*", default=list(SEEDS))
    sizes = parser.parse_args().vertices
    warm_up = delaunay(3_000, np.random.default_rng(0), 0.4)
    for graph in (warm_up, Graph(warm_up.vertices, warm_up.edges)):
        timed(graph)
    for n in sizes:
        header = [f"{n:,} vertices", "Least clearance × n", "The same, given positions", "Most s"]
        table(header, any_rows(n))
    header = ["`--near`", "Vertices", "Moved (rms)", "Clearance × n", "Share of default", "s"]
    table(header, near_rows())


if __name__ == "__main__":
    main()
