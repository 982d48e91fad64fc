"""The stages, in order."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ppt.api.near import near_field, near_grid, near_positions, require_shape
from ppt.api.topology import any_embedding, braced_embedding, choose_embedding, require_drawable
from ppt.core import limits, progress
from ppt.core.arrays import INDEX, NONE, Indices, Positions
from ppt.core.errors import CheckError, InputError, InternalError, warn
from ppt.core.graph import Graph, counted
from ppt.core.jit import expect
from ppt.embed.assignment import assign_angles, plain_costs
from ppt.embed.choosing import Kept, best_search
from ppt.embed.grid import grid_positions
from ppt.embed.labelling import label_angles
from ppt.embed.placing import coordinates
from ppt.formats.objects import GraphLike, as_graph
from ppt.formats.values.positions import positions_field
from ppt.geometry.coordinates import as_fractions
from ppt.laman.components import generic_rigidity
from ppt.laman.connectivity import depth_first
from ppt.plane.darts import PlaneGraph
from ppt.results.drawing import Drawing, Rank, checked_drawing
from ppt.results.henneberg import HennebergSequence, Method, derive, require_method
from ppt.results.verdict import decide

MOST_EFFORT = 1_000
WORK = 1_000  # Microseconds of plain Python in the kernels, for each vertex.
SCATTERED = 50_000  # The positions of more vertices outgrow the processor's cache.


def embed_graph(
    graph: GraphLike,
    *,
    method: Method = "auto",
    outer: Sequence[Hashable] | None = None,
    effort: float = 1.0,
    exact: bool = False,
    grid: bool = False,
    rank: Rank = "auto",
    any_planar: bool = False,
    near: bool = False,
) -> Drawing:
    """Draw a planar Laman graph as a pointed pseudo-triangulation, and check the drawing.

    The method is that of Haas et al., "Planar minimally rigid graphs and pseudo-triangulations",
    and for other planar graphs that of Orden et al., "Combinatorial pseudo-triangulations".

    Args:
        graph: if its positions or its rotation system are planar, their faces are kept.
        method: the oracle of the Henneberg sequence: "auto", "rbh" or "pebble".
        outer: the cycle of vertices that is to be the hull.
        effort: more buys clearance with time. At 0 there is no search at all.
        exact: give fractions, even where floats would do.
        grid: give integers, on as small a grid as a search finds.
        rank: "exact" proves the rank with sympy, even where scipy leaves no doubt.
        any_planar: draw any planar graph. It gets a brace for each degree of freedom, and m − rank
            of its vertices are not pointed, which is the fewest that any drawing has.
        near: stay as near to the graph's positions as a legible drawing can, in their units.

    Returns:
        A `Drawing`. Its `added` are the braces, and `non_pointed` the vertices with no big angle.
        With `near`, `notes["near"]` says how far the vertices moved.

    Raises:
        NotLamanError: without `any_planar`, for a graph that is not Laman.
        NotPlanarError: with a Kuratowski subgraph.
        Rejection: with `any_planar`, for a graph that repeats an edge.
        InputError: if `outer` can be no face, or `near` has no positions to stay near.
        LimitError: past a million vertices; or 250,000, with `near` or if it is not Laman.

    Cost:
        O(n²) at worst for the combinatorics. Then a bounded number of steps, each of which solves
        a sparse planar system in about O(n^1.5).

    See also:
        `pointed_layout` for the positions alone, `triangulate` to keep the points and choose the
        edges, and `check` to check a drawing again.

    >>> drawing = embed_graph([(0, 1), (1, 2), (2, 0), (3, 0), (3, 1)], outer=[0, 1, 2])
    >>> drawing.positions.shape, drawing.checks["rank"]
    ((4, 2), 5)
    >>> sorted(map(len, drawing.faces))
    [3, 4]
    >>> embed_graph([("a", "b"), ("b", "c")], any_planar=True).added
    [['a', 'c']]
    """
    graph = as_graph(graph)
    _require_options(graph, method, effort, near)
    cycle = None if outer is None else list(map(graph.index, outer))
    expect(WORK * graph.n)

    verdict = decide(graph)
    require_drawable(verdict, any_planar)
    if near or not verdict.laman:
        limits.require_size(graph, limits.ASSIGN_VERTICES, "--near" if near else "--any-planar")
    plane = _plane_embedding(graph, cycle, _freedom(graph, verdict.laman), near)
    sequence = derive(verdict, method) if verdict.laman else None
    if sequence is not None:
        progress.stage("henneberg", sequence.summary())
    if near:
        positions, notes = _near(graph, plane, effort, exact, grid)
    else:
        positions, notes = _place(graph, plane, sequence, cycle, effort, exact, grid), {}
    notes = (_grid_notes(positions) if grid else {}) | notes
    braces = None if verdict.laman else _braces(graph, plane)
    try:
        return checked_drawing(
            graph.placed(positions), braces=braces, rank=rank, henneberg=sequence, notes=notes
        )
    except CheckError as fault:
        raise InternalError(f"our own drawing fails its check: {fault}") from fault


def pointed_layout(graph: GraphLike, **options: Any) -> dict[Hashable, tuple[Any, Any]]:
    """The position of each vertex, as the layouts of networkx give it.

    Args:
        graph: a planar Laman graph, or with `any_planar=True` any planar graph.
        **options: those of `embed_graph`.

    Returns:
        A dictionary from each vertex to its (x, y).

    Raises:
        PptError: whatever `embed_graph` raises.

    Cost:
        That of `embed_graph`.

    See also:
        `embed_graph`, which gives the faces, the braces and the checks too.

    >>> pointed_layout([("a", "b")])
    {'a': (0.0, 0.0), 'b': (1.0, 0.0)}
    """
    drawing = embed_graph(graph, **options)
    return dict(zip(drawing.graph.vertices, map(tuple, drawing.positions.tolist()), strict=True))


def _require_options(graph: Graph, method: Method, effort: float, near: bool) -> None:
    if not 0 <= effort <= MOST_EFFORT:
        raise InputError(f"the effort must be from 0 to {MOST_EFFORT:,}, not {effort}")
    require_method(method)
    limits.require_size(graph, limits.EMBED_VERTICES, "embed")
    if near:
        require_shape(graph)


def _freedom(graph: Graph, is_laman: bool) -> int:
    """The degrees of freedom of the graph."""
    if is_laman:
        progress.stage("verify", "Laman")
        return 0
    rank = generic_rigidity(graph.n, graph.edges).rank
    freedom = 2 * graph.n - 3 - rank
    lacks = counted(freedom, "degree of freedom", "degrees of freedom")
    progress.stage("verify", f"{lacks}, {counted(graph.m - rank, 'edge')} to spare")
    return freedom


def _plane_embedding(
    graph: Graph, outer: list[int] | None, freedom: int, near: bool
) -> PlaneGraph | None:
    """With the braces. None for one or two vertices, which have no faces to choose."""
    if graph.n < 3:
        if outer is not None:
            raise graph.error("a graph of fewer than three vertices has no outer cycle")
        return None
    choose = braced_embedding if freedom else choose_embedding
    plane, is_own = choose(graph, any_embedding(graph), outer, near)
    origin = "the input's embedding" if is_own else "planar"
    progress.stage("plane", f"{origin}, with {len(plane.hull):,} vertices on the outer face")
    return plane


def _edges(graph: Graph, plane: PlaneGraph | None) -> Indices:
    """The graph's own, and then the braces."""
    if plane is not None:
        return plane.edges
    return graph.edges if graph.m == graph.n - 1 else np.array([[0, 1]], INDEX)


def _braces(graph: Graph, plane: PlaneGraph | None) -> Indices:
    braces = np.sort(_edges(graph, plane)[graph.m :])
    return braces[np.lexsort(braces.T[::-1])]


def _place(
    graph: Graph,
    plane: PlaneGraph | None,
    sequence: HennebergSequence | None,
    outer: list[int] | None,
    effort: float,
    exact: bool,
    grid: bool,
) -> Positions:
    if plane is None:
        return np.array([[0, 0], [1, 0]][: graph.n], object if exact or grid else float)
    if sequence is None:
        big = assign_angles(plane, plain_costs(plane))
    else:
        big = label_angles(plane, sequence.steps)
    faces = counted(plane.faces.size - 1, "pseudo-triangle")
    progress.stage("label", f"{np.count_nonzero(big != NONE):,} big angles, {faces}")
    kept: Kept = "nothing" if graph.rotation is None else "faces"
    kept = kept if outer is None and graph.positions is None else "hull"
    # The search on a large graph waits mostly for memory, unless neighbours have near numbers.
    order = depth_first(graph.n, plane.edges) if graph.n > SCATTERED else np.arange(graph.n)
    number = order.argsort().astype(INDEX)
    if graph.n > SCATTERED:
        plane, big = replace(plane, edges=number[plane.edges]), big[order]
    found = best_search(plane, big, effort, kept)
    like = None if graph.positions is None else graph.positions[order]
    positions, digits = coordinates(found, exact, like)
    if digits is not None and not (exact or grid):
        warn(graph.locate("no float64 drawing was found, so the coordinates are exact"))
    progress.stage("place", "float64" if digits is None else f"fractions of {digits:,} digits")
    return (grid_positions(found.chart.triples, positions, effort) if grid else positions)[number]


def _near(
    graph: Graph, plane: PlaneGraph | None, effort: float, exact: bool, grid: bool
) -> tuple[Positions, dict[str, Any]]:
    given = graph.need_positions()
    positions = given if plane is None else near_positions(graph, plane, effort, exact or grid)
    if not grid:
        positions = as_fractions(positions) if exact else positions
        return positions, {"near": near_field(given, positions)}
    positions, step, origin = near_grid(_edges(graph, plane), positions)
    return positions, {"near": near_field(given, positions, (step, origin))}


def _grid_notes(positions: Positions) -> dict[str, Any]:
    [(width, height)] = positions_field(positions.max(axis=0, keepdims=True))
    progress.stage("grid", f"{width} × {height}")
    return {"grid": {"width": width, "height": height}}
