"""The two models, and the record that each random drawing becomes."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count as forever

import numpy as np

from ppt.api.pipeline import embed_graph
from ppt.api.pointsets import triangulate
from ppt.core import progress
from ppt.core.arrays import INDEX, Floats, Indices
from ppt.core.errors import InternalError
from ppt.core.graph import Graph
from ppt.datasets.recipe import Model, Recipe, Region, make_recipe, whole_number
from ppt.geometry.insertion import unpoint
from ppt.plane.random_graph import random_planar_rigid
from ppt.results.drawing import Drawing, checked_drawing


def generate(
    count: int | None,
    vertices: int | tuple[int, int],
    model: Model = "graph",
    seed: int = 0,
    *,
    start: int = 0,
    type_two: float | None = None,
    effort: float | None = None,
    distribution: Region | None = None,
    flips: int | None = None,
    non_pointed: int = 0,
) -> Iterator[Drawing]:
    """Random pseudo-triangulations: the very records that `ppt generate` would write.

    Args:
        count: how many, or None for no end.
        vertices: n, or (low, high) for an n drawn uniformly from low to high inclusive.
        model: "graph" embeds a random planar Laman graph; "points" triangulates random points.
        seed: record k depends only on the seed, the other options and k.
        start: the index of the first record.
        type_two: for "graph", the probability that a Henneberg step is of type II; 0.5 by default.
        effort: for "graph", as in `embed_graph`.
        distribution: for "points", one of "square" (the default), "disc" and "gaussian".
        flips: for "points", the steps of the lazy walk; by default 3 high², up to 10^7.
        non_pointed: how many vertices of each record have no big angle. Each brings an edge past
            the 2n − 3. At most low − 3, and for "points" at most low / 2.

    Returns:
        An iterator of drawings, each made when it is asked for. Each has passed the exact check,
        shapely's and the rank test, and has `index`, `hull_size` and `least_singular_value` in
        its `notes`.

    Raises:
        InputError: at once, for an option that is out of range or belongs to the other model.
        InternalError: if a record fails its checks.

    Cost:
        For each record, that of `embed_graph`, or of `triangulate` with its flips. Memory does
        not grow with the count.

    See also:
        write_dataset, read_all, embed_graph, triangulate

    >>> [drawing.notes["index"] for drawing in generate(3, 8, "points", seed=1, start=10)]
    [10, 11, 12]
    >>> [(d.graph.m, len(d.non_pointed)) for d in generate(2, 8, "points", non_pointed=3)]
    [(16, 3), (16, 3)]
    """
    recipe = make_recipe(model, vertices, seed, type_two, effort, distribution, flips, non_pointed)
    start = whole_number("the start", start, 0)
    stop = None if count is None else start + whole_number("the count", count, 0)
    return (
        make_record(recipe, k) for k in (forever(start) if stop is None else range(start, stop))
    )


def make_record(recipe: Recipe, index: int) -> Drawing:
    """Theorems promise that each record exists, so a failure is ours, and stops the run."""
    try:
        with progress.silence():
            drawing = _draw(recipe, recipe.random(index))
    except MemoryError:
        raise
    except Exception as fault:
        raise InternalError(f"record {index} failed: {str(fault) or repr(fault)}") from fault
    if not drawing.checks["exact"] or drawing.checks["rank"] != 2 * drawing.graph.n - 3:
        raise InternalError(f"record {index} failed its checks: {dict(drawing.checks)}")
    if len(drawing.non_pointed) != (recipe.non_pointed or 0):
        raise InternalError(f"record {index} has {len(drawing.non_pointed)} non-pointed vertices")
    figures = {
        "index": index,
        "hull_size": len(drawing.topology.hull),
        "least_singular_value": drawing.least_singular_value,
    }
    return replace(drawing, notes={**drawing.notes, **figures})


def _draw(recipe: Recipe, rng: np.random.Generator) -> Drawing:
    n, spare = int(rng.integers(*recipe.vertices, endpoint=True)), recipe.non_pointed or 0
    if recipe.type_two is None or recipe.effort is None:
        return _on_points(recipe, n, spare, rng)
    # New names and sorted edges hide the order in which the graph was grown.
    edges = rng.permutation(n).astype(INDEX)[random_planar_rigid(n, spare, rng, recipe.type_two)]
    graph = Graph(range(n), _sorted(edges))
    return embed_graph(graph, effort=recipe.effort, any_planar=spare > 0)


def _on_points(recipe: Recipe, n: int, spare: int, rng: np.random.Generator) -> Drawing:
    """The points are drawn again until `spare` of them are inside the hull."""
    while True:
        points, seed = _points(n, recipe.distribution, rng), int(rng.integers(2**53))
        if not spare:
            return triangulate(points, flips=recipe.flips or 0, seed=seed, checks="all")
        pointed = triangulate(points, flips=recipe.flips or 0, seed=seed, checks="exact")
        inner = np.setdiff1d(np.arange(pointed.graph.n), pointed.topology.hull)
        if len(inner) >= spare:
            break
    more = unpoint(pointed.positions, pointed.topology, rng.permutation(inner)[:spare].tolist())
    graph = replace(pointed.graph, edges=_sorted(np.concatenate((pointed.graph.edges, more))))
    return checked_drawing(graph, braces=np.empty((0, 2), INDEX), notes=pointed.notes)


def _sorted(edges: Indices) -> Indices:
    edges = np.sort(edges, axis=1)
    return edges[np.lexsort(edges.T[::-1])]


def _points(n: int, distribution: Region | None, rng: np.random.Generator) -> Floats:
    if distribution == "gaussian":
        return rng.standard_normal((n, 2))
    if distribution == "square":
        return rng.random((n, 2))
    # By rejection, because sines and cosines differ in their last bit between machines.
    points = np.empty((0, 2))
    while len(points) < n:
        drawn = rng.uniform(-1, 1, (2 * n, 2))
        points = np.concatenate((points, drawn[np.square(drawn).sum(axis=1) < 1]))
    return points[:n]
