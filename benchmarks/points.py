"""The checks, and the pseudo-triangulations of point sets: `python -m benchmarks.points`."""

import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.polygons import comb, spiral, star
from benchmarks.timing import best, table
from ppt.api.pointsets import count_triangulations, triangulate
from ppt.core.arrays import Floats
from ppt.core.errors import PptWarning
from ppt.core.graph import Graph
from ppt.geometry.clearance import clearance
from ppt.results.checks.positions import check_drawing, check_with_shapely
from ppt.rigidity.rank import significant

LARGE = 100_000


def scattered(n: int) -> Floats:
    return np.random.default_rng(n).random((n, 2))


def book(n: int) -> Graph:
    """Two hubs, each joined to every other vertex."""
    spine = [(0, 1), *((hub, v) for v in range(2, n) for hub in (0, 1))]
    positions = [(-n, 0), (n, 0), *((0, v) for v in range(2, n))]
    return Graph(range(n), np.array(spine, np.int32), np.array(positions, float))


def long_chain(n: int) -> Graph:
    """One face that has every vertex, above a convex chain."""
    chain = [(k, k * (n - 2 - k)) for k in range(n - 1)]
    return triangulate(np.array([*chain, (n // 2, n * n)], float), checks="exact").graph


def to_keep() -> dict[str, Floats | Graph]:
    """Drawings to complete. Two circles leave the longest faces, and a comb has points in line."""
    whole = triangulate(scattered(LARGE), flips=10**6, checks="exact").graph
    half = whole.edges[np.random.default_rng(0).random(whole.m) < 0.5]
    ring = np.arange(LARGE // 2, dtype=np.int32)
    turns = np.exp(2j * np.pi * ring / len(ring))
    z = np.concatenate((turns, 1.1 * np.exp(0.5j) * turns))
    circle = np.column_stack((ring, np.roll(ring, 1)))
    circles = np.concatenate((circle, circle + len(ring)))
    return {
        "a star": star(LARGE, 1),
        "a spiral": spiral(LARGE),
        "a comb": comb(LARGE),
        "two circles": Graph(range(LARGE), circles, np.column_stack((z.real, z.imag))),
        "half a pseudo-triangulation": Graph(range(LARGE), half, whole.positions),
    }


def point_rows() -> Iterator[tuple[str, str, str]]:
    seconds = best(partial(triangulate, scattered(10**6)), 2)
    yield "10^6 random points, triangulated and exactly checked", f"{seconds:.1f} s", "10 s"

    walk = partial(triangulate, scattered(1000), flips=2 * 10**6, checks="exact")
    rate = walk().notes["walk"]["flips"] / best(walk)
    yield "flips at 1,000 points", f"{rate:,.0f} a second", "100,000"

    count = partial(count_triangulations, scattered(11))
    yield "counting, at 11 points", f"{count() / best(count, 1):,.0f} a second", ""

    for name, drawing in to_keep().items():
        seconds = best(partial(triangulate, drawing, keep_edges=True), 1)
        yield f"keeping the edges of {name}, 10^5 vertices", f"{seconds:.1f} s", "30 s"


def check_rows() -> Iterator[list[str]]:
    drawings = {
        "50 random points": triangulate(scattered(50), flips=500).graph,
        "10^5 random points": triangulate(scattered(LARGE), flips=10**6, checks="exact").graph,
        "10^5 vertices, two hubs": book(LARGE),
        "10^5 vertices, one face with all": long_chain(LARGE),
    }
    for name, graph in drawings.items():
        faces = check_drawing(graph)
        jobs = (
            partial(check_drawing, graph),
            partial(check_with_shapely, graph, faces),
            partial(clearance, graph.need_positions(), faces),
        )
        repeats = 200 if graph.n < LARGE else 2
        yield [name, *(f"{significant(1000 * best(job, repeats)):,g} ms" for job in jobs)]


if __name__ == "__main__":
    with warnings.catch_warnings(action="ignore", category=PptWarning):
        table(["Work", "Measured", "Target"], point_rows())
        table(["Drawing", "Exact check", "shapely", "Clearance"], check_rows())
