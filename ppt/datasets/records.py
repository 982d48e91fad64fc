"""The two models, and the record that each random drawing becomes."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count as forever

import numpy as np

from ppt.api.pipeline import embed_graph
from ppt.api.pointsets import triangulate
from ppt.core import progress
from ppt.core.arrays import INDEX, Floats
from ppt.core.errors import InternalError
from ppt.core.graph import Graph
from ppt.datasets.recipe import Model, Recipe, Region, make_recipe, whole_number
from ppt.plane.random_graph import random_planar_laman
from ppt.results.drawing import Drawing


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
) -> Iterator[Drawing]:
    """Random pointed pseudo-triangulations: the very records that `ppt generate` would write.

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

    >>> [drawing.notes["index"] for drawing in generate(3, 8, "points", seed=1, start=10)]
    [10, 11, 12]
    """
    recipe = make_recipe(model, vertices, seed, type_two, effort, distribution, flips)
    start = whole_number("the start", start, 0)
    stop = None if count is None else start + whole_number("the count", count, 0)
    return (
        make_record(recipe, k) for k in (forever(start) if stop is None else range(start, stop))
    )


def make_record(recipe: Recipe, index: int) -> Drawing:
    """Theorems promise that each record exists, so a failure is ours, and stops the run."""
    try:
        with progress.listening(progress.Listener()):
            drawing = _draw(recipe, recipe.random(index))
    except MemoryError:
        raise
    except Exception as fault:
        raise InternalError(f"record {index} failed: {str(fault) or repr(fault)}") from fault
    if not drawing.checks["exact"] or drawing.checks["rank"] != drawing.graph.m:
        raise InternalError(f"record {index} failed its checks: {dict(drawing.checks)}")
    figures = {
        "index": index,
        "hull_size": len(drawing.topology.hull),
        "least_singular_value": drawing.least_singular_value,
    }
    return replace(drawing, notes={**drawing.notes, **figures})


def _draw(recipe: Recipe, rng: np.random.Generator) -> Drawing:
    n = int(rng.integers(*recipe.vertices, endpoint=True))
    if recipe.type_two is not None and recipe.effort is not None:
        # New names and sorted edges hide the order in which the graph was grown.
        edges = rng.permutation(n).astype(INDEX)[random_planar_laman(n, rng, recipe.type_two)]
        edges.sort(axis=1)
        return embed_graph(Graph(range(n), edges[np.lexsort(edges.T[::-1])]), effort=recipe.effort)
    points = _points(n, recipe.distribution, rng)
    return triangulate(points, flips=recipe.flips or 0, seed=int(rng.integers(2**53)), checks="all")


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
