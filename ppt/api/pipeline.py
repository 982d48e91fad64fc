"""The stages, in order."""

import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ppt.api.topology import any_embedding, choose_embedding
from ppt.core import limits, progress
from ppt.core.arrays import Indices, Positions
from ppt.core.errors import CheckError, InputError, InternalError, warn
from ppt.core.graph import Graph
from ppt.core.jit import expect
from ppt.embed.dissection import dissect
from ppt.embed.grid import round_to_grid
from ppt.embed.labelling import label_angles
from ppt.embed.placing import place
from ppt.embed.weights import Chart
from ppt.formats.objects import GraphLike, as_graph
from ppt.formats.values.positions import positions_field
from ppt.plane.darts import PlaneGraph
from ppt.results.drawing import Drawing, Rank, checked_drawing
from ppt.results.henneberg import Method, derive
from ppt.results.verdict import decide

MOST_EFFORT = 1_000
PLAIN_VERTICES = 750  # A larger graph is worth compiling every kernel for.


def embed_graph(
    graph: GraphLike,
    *,
    method: Method = "auto",
    outer: Sequence[Hashable] | None = None,
    effort: float = 1.0,
    exact: bool = False,
    grid: bool = False,
    rank: Rank = "auto",
) -> Drawing:
    """Draw a planar Laman graph as a pointed pseudo-triangulation, and check the drawing.

    The method is that of Haas et al., "Planar minimally rigid graphs and pseudo-triangulations".

    Args:
        graph: if its positions or its rotation system are planar, their faces are kept.
        method: the oracle of the Henneberg sequence: "auto", "rbh" or "pebble".
        outer: the cycle of vertices that is to be the hull.
        effort: more buys clearance with time. At 0 there is no search at all.
        exact: give fractions, even where floats would do.
        grid: give integers, on as small a grid as a search finds.
        rank: "exact" proves the rank with sympy, even where scipy leaves no doubt.

    Raises:
        NotLamanError, NotPlanarError: with the reason.

    >>> drawing = embed_graph([(0, 1), (1, 2), (2, 0), (3, 0), (3, 1)], outer=[0, 1, 2])
    >>> drawing.positions.shape, drawing.checks["rank"]
    ((4, 2), 5)
    >>> sorted(map(len, drawing.faces))
    [3, 4]
    """
    graph = as_graph(graph)
    if not 0 <= effort <= MOST_EFFORT:
        raise InputError(f"the effort must be from 0 to {MOST_EFFORT:,}, not {effort}")
    limits.require_size(graph, limits.EMBED_VERTICES, "embed")
    cycle = None if outer is None else list(map(graph.index, outer))
    if graph.n > PLAIN_VERTICES:
        expect(math.inf)

    verdict = decide(graph)
    verdict.require()
    progress.stage("verify", "Laman")
    plane = _plane_embedding(graph, cycle)
    sequence = derive(verdict, method)
    progress.stage("henneberg", sequence.summary())
    if plane is None:
        positions = np.array([[0, 0], [1, 0]][: graph.n], object if exact or grid else float)
    else:
        positions = _place(graph, plane, sequence.steps, effort, exact, grid)
    notes = _grid_notes(positions) if grid else None
    try:
        return checked_drawing(graph.placed(positions), rank=rank, henneberg=sequence, notes=notes)
    except CheckError as fault:
        raise InternalError(f"our own drawing fails its check: {fault}") from fault


def pointed_layout(graph: GraphLike, **options: Any) -> dict[Hashable, tuple[Any, Any]]:
    """The position of each vertex, as the layouts of networkx give it. Options as in `embed_graph`.

    >>> pointed_layout([("a", "b")])
    {'a': (0.0, 0.0), 'b': (1.0, 0.0)}
    """
    drawing = embed_graph(graph, **options)
    return dict(zip(drawing.graph.vertices, map(tuple, drawing.positions.tolist()), strict=True))


def _plane_embedding(graph: Graph, outer: list[int] | None) -> PlaneGraph | None:
    """None for one vertex or one edge, which have no faces to choose."""
    if graph.n < 3:
        if outer is not None:
            raise graph.error("a graph of fewer than three vertices has no outer cycle")
        return None
    plane, is_own = choose_embedding(graph, any_embedding(graph), outer)
    origin = "the input's embedding" if is_own else "planar"
    progress.stage("plane", f"{origin}, with {len(plane.hull):,} vertices on the outer face")
    return plane


def _place(
    graph: Graph, plane: PlaneGraph, steps: Indices, effort: float, exact: bool, grid: bool
) -> Positions:
    chart = Chart(dissect(plane, label_angles(plane, steps)))
    progress.stage("label", f"{graph.n:,} big angles, {graph.n - 2:,} pseudo-triangles")
    positions, digits = place(chart, effort, exact, graph.positions)
    if digits is not None and not (exact or grid):
        warn(graph.locate("no float64 drawing was found, so the coordinates are exact"))
    progress.stage("place", "float64" if digits is None else f"fractions of {digits:,} digits")
    return round_to_grid(graph.edges, chart.triples, positions, effort) if grid else positions


def _grid_notes(positions: Positions) -> dict[str, Any]:
    [(width, height)] = positions_field(positions.max(axis=0, keepdims=True))
    progress.stage("grid", f"{width} × {height}")
    return {"grid": {"width": width, "height": height}}
