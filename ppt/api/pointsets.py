"""Pointed pseudo-triangulations of given points: one, a random one, a neighbour, or all."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ppt.api.given import STRICT, first_edges, given, moved_out_of_line, shakes
from ppt.api.outlines import Notes
from ppt.core import progress
from ppt.core.arrays import INDEX, Indices, Positions
from ppt.core.errors import CheckError, InputError, InternalError, LimitError
from ppt.core.graph import Graph
from ppt.core.limits import require_size
from ppt.formats.objects import GraphLike, as_graph
from ppt.geometry.coordinates import exact_coordinates
from ppt.geometry.enumeration import every_triangulation, sort_slopes
from ppt.geometry.flips import flip_edges, hull_edges, walk
from ppt.geometry.perturbation import angles_in_need, mix
from ppt.geometry.rotation import drawn_darts
from ppt.results.checks.positions import check_drawing
from ppt.results.drawing import Drawing, checked_drawing

PointsLike = GraphLike | NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any]
Checks = Literal["auto", "exact", "all"]

ALL_CHECKS_POINTS = 20_000  # Above this, "auto" runs only the exact check.
LIST_POINTS = 300  # Listing starts by sorting all the segments.
COUNT_POINTS = 20  # Counting visits each one, and 21 points have over 10^9.
COUNT_EDGES = 2 * COUNT_POINTS - 3  # The most that may be left to add, where edges are kept.


def triangulate(
    points: PointsLike,
    *,
    flips: int = 0,
    seed: int = 0,
    strict: bool = False,
    checks: Checks = "auto",
    keep_edges: bool = False,
) -> Drawing:
    """A pointed pseudo-triangulation of a point set, or one that holds some given edges.

    Args:
        points: pairs of coordinates, a mapping from labels to pairs, a table, a shapely geometry,
            or anything with positions.
        flips: the steps of a lazy random walk to take from there. Each draws an edge, and flips it
            unless it is on the hull or is kept.
        seed: of the walk, and of any move out of line.
        strict: raise InputError, where otherwise repeated points are merged and points that would
            leave a flat angle are moved a little, with a warning and an entry in `notes`.
        checks: "exact" for the exact check alone; "all" for shapely's, the rank test and the
            clearance too; "auto" for all up to 20,000 points.
        keep_edges: complete the input's edges, or a polygon's sides. Bare points are then taken
            as a polygon, in their order.

    Returns:
        A Drawing that has passed the exact check. The kept edges come first in its edges.

    Raises:
        CheckError: if edges to keep cross, or leave a vertex not pointed. It names them.
        InputError: if there are no points, or `strict` forbids what they need.

    Cost:
        O(n log n), or O(n log² n) expected with edges to keep. A flip walks round two faces.

    See also:
        `flip`, `all_triangulations`, `count_triangulations`, `unfold`.

    >>> drawing = triangulate({"a": (0, 0), "b": (4, 0), "c": (2, 3), "d": (1, 1)})
    >>> drawing.hull, drawing.faces
    (['b', 'c', 'a'], [['a', 'd', 'c'], ['d', 'a', 'b', 'c']])
    >>> path = {"edges": [[0, 1], [1, 2], [2, 3]], "positions": [[0, 0], [4, 3], [8, 0], [4, 8]]}
    >>> triangulate(path, keep_edges=True).graph.edges.tolist()
    [[0, 1], [1, 2], [2, 3], [3, 0], [2, 0]]
    """
    if flips < 0:
        raise InputError(f"the number of flips cannot be {flips}")
    graph, notes = given(points, seed, strict, keep_edges)
    positions = graph.need_positions()
    found = _complete_and_walk(graph, positions, flips, seed)
    if found is None:
        for shaken in shakes(graph, seed):
            if found := _complete_and_walk(graph, shaken, flips, seed):
                break
        else:
            raise InternalError("the points stay in line however they are moved")
        angles = angles_in_need(positions, shaken, found[0])
        if strict and len(angles):
            raise graph.error(f"the points {graph.mention(angles[0])} are in line{STRICT}")
        graph = moved_out_of_line(graph, shaken, np.isin(np.arange(graph.n), angles), seed, notes)
    edges, made = found
    progress.stage("sweep", f"{len(edges):,} edges" + f", {graph.m:,} of them kept" * keep_edges)
    if flips:
        notes["walk"] = {"steps": flips, "flips": made, "seed": seed}
        progress.stage("walk", f"{made:,} flips in {flips:,} steps")
    return _checked(replace(graph, edges=edges), checks, notes)


def flip(
    drawing: Drawing | GraphLike, u: Hashable, v: Hashable, checks: Checks = "auto"
) -> Drawing:
    """The one other pointed pseudo-triangulation that has all these edges but the inner edge uv.

    The new edge takes the old one's place in the list of edges, and `notes` names both.

    Args:
        drawing: a Drawing, or any graph whose positions pass the exact check.
        u, v: the ends of the edge.
        checks: as for `triangulate`.

    Returns:
        A new Drawing of the same points.

    Raises:
        CheckError: if the positions are no pointed pseudo-triangulation.
        InputError: if uv is no edge or is on the hull, or the flip would leave a flat angle.

    Cost:
        O(n log n), for the checks.

    See also:
        `triangulate`, `all_triangulations`.

    >>> square = triangulate([(0, 0), (1, 0), (1, 1), (0, 1)])
    >>> flip(square, 1, 3).notes
    {'flip': {'removed': [1, 3], 'added': [0, 2]}}
    """
    graph = drawing.graph if isinstance(drawing, Drawing) else as_graph(drawing)
    edge = graph.edge_number(u, v)
    check_drawing(graph)  # Even a Drawing may have been changed, or not be pointed.
    positions = graph.need_positions()
    xy = exact_coordinates(positions)
    darts = drawn_darts(xy, graph.edges)
    on_hull = hull_edges(xy, darts)
    if on_hull[edge]:
        raise graph.error(f"the edge ({u!r}, {v!r}) is on the hull, so it has no flip")
    if flip_edges(xy, darts, on_hull, np.array([edge], INDEX)) is None:
        raise graph.error(f"flipping the edge ({u!r}, {v!r}) would leave a flat angle")
    notes = {"flip": {"removed": [u, v], "added": graph.labels(np.sort(darts.edges[edge]))}}
    return _checked(replace(graph.placed(positions), edges=darts.edges), checks, notes)


def all_triangulations(
    points: PointsLike,
    *,
    seed: int = 0,
    strict: bool = False,
    checks: Checks = "auto",
    keep_edges: bool = False,
) -> Iterator[Drawing]:
    """Every pointed pseudo-triangulation of a point set, each once, in constant memory.

    Any three points in line are moved, since they would leave a flat angle in some of the results.

    Args:
        points, seed, strict: as for `triangulate`.
        checks: as for `triangulate`, but "auto" is the exact check alone.
        keep_edges: list only those that hold the input's edges, as `triangulate` takes them.

    Yields:
        Drawings, each of which has passed the exact check.

    Raises:
        CheckError, InputError: as `triangulate` does.
        LimitError: above 300 points.

    Cost:
        O(n² log n) to start, and then at most O(n²) for each. Their number is exponential.

    See also:
        `count_triangulations`, `triangulate`.

    >>> [drawing.faces for drawing in all_triangulations([(0, 0), (1, 0), (1, 1), (0, 1)])]
    [[[3, 0, 1], [3, 1, 2]], [[3, 0, 2], [0, 1, 2]]]
    """
    graph, notes = given(points, seed, strict, keep_edges)
    require_size(graph, LIST_POINTS, "listing every pseudo-triangulation")
    graph, batches = _every(graph, seed, strict, notes)
    checks = "exact" if checks == "auto" else checks
    return (
        _checked(replace(graph, edges=edges), checks, notes) for batch in batches for edges in batch
    )


def count_triangulations(
    points: PointsLike, *, seed: int = 0, strict: bool = False, keep_edges: bool = False
) -> int:
    """How many pointed pseudo-triangulations a point set has.

    Args:
        points, seed, strict, keep_edges: as for `all_triangulations`.

    Returns:
        The number that `all_triangulations` yields.

    Raises:
        CheckError, InputError: as `triangulate` does.
        LimitError: above 20 points. With edges to keep, above 300 points or 37 edges to add.

    Cost:
        It visits each one: seconds at 11 random points, and eight times more for each further one.

    See also:
        `all_triangulations`.

    >>> count_triangulations([(k, k * k) for k in range(7)])
    42
    """
    graph, notes = given(points, seed, strict, keep_edges)
    doing = "counting every pseudo-triangulation"
    require_size(graph, LIST_POINTS if graph.m else COUNT_POINTS, doing)
    if (missing := 2 * graph.n - 3 - graph.m) > COUNT_EDGES:
        cause = f"{missing} edges to add are past the limit of {COUNT_EDGES} for {doing}"
        raise LimitError(graph.locate(cause))
    total = 0
    _, batches = _every(graph, seed, strict, notes)
    with progress.task("count") as advance:
        for batch in batches:
            total += len(batch)
            advance(len(batch))
    return total


def _complete_and_walk(
    graph: Graph, positions: Positions, steps: int, seed: int
) -> tuple[Indices, int] | None:
    """The edges and the number of flips made, or None if points in line got in the way."""
    xy = exact_coordinates(positions)
    edges = first_edges(xy, graph.edges)
    if edges is None or not steps:
        return None if edges is None else (edges, 0)
    darts = drawn_darts(xy, edges)
    made = walk(xy, darts, steps, np.random.default_rng(seed), graph.m)
    return None if made is None else (darts.edges, made)


def _every(graph: Graph, seed: int, strict: bool, notes: Notes) -> tuple[Graph, Iterator[Indices]]:
    """The points in general position, and batches of the edges of their pseudo-triangulations."""
    positions = graph.need_positions()
    slopes = sort_slopes(positions)
    if slopes.lines:
        if strict:
            raise graph.error(f"the points {graph.mention(slopes.lines[0])} are in line{STRICT}")
        moved = np.isin(np.arange(graph.n), np.concatenate(slopes.lines))
        for shaken in shakes(graph, seed, moved):
            slopes = sort_slopes(mix(positions, shaken, moved))
            if not slopes.lines:
                break
        else:
            raise InternalError("the points stay in line however they are moved")
        graph = moved_out_of_line(graph, shaken, moved, seed, notes)
    xy = exact_coordinates(graph.need_positions())
    if (edges := first_edges(xy, graph.edges)) is None:
        raise InternalError("pseudo-triangulations cannot be listed with points in line")
    return graph, every_triangulation(xy, slopes.rank, edges, graph.m)


def _checked(graph: Graph, checks: Checks, notes: Notes) -> Drawing:
    if checks not in ("auto", "exact", "all"):
        raise InputError(f"checks must be 'auto', 'exact' or 'all', not {checks!r}")
    more = checks == "all" or (checks == "auto" and graph.n <= ALL_CHECKS_POINTS)
    rank: Literal["auto"] | None = "auto" if more else None
    try:
        return checked_drawing(graph, rank=rank, second_opinion=more, measure=more, notes=notes)
    except CheckError as error:
        raise InternalError(f"the result failed its check: {error}") from None
