"""Pointed pseudo-triangulations of given points: one, a random one, a neighbour, or all."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ppt.core import progress
from ppt.core.arrays import Flags, Indices, Positions
from ppt.core.errors import InputError, InternalError, warn
from ppt.core.graph import Graph
from ppt.core.limits import require_size
from ppt.formats.objects import GraphLike, as_graph
from ppt.formats.values.positions import parse_positions, positions_field
from ppt.geometry.coordinates import exact_coordinates, first_occurrences
from ppt.geometry.enumeration import every_triangulation, sort_slopes
from ppt.geometry.flips import flip_edges, hull_edges, walk
from ppt.geometry.perturbation import angles_in_need, mix, shake
from ppt.geometry.rotation import drawn_darts
from ppt.geometry.sweep import sweep
from ppt.results.checks.positions import check_drawing
from ppt.results.drawing import Drawing, checked_drawing

PointsLike = Graph | Drawing | NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any]
Checks = Literal["auto", "exact", "all"]
Notes = dict[str, Any]

ALL_CHECKS_POINTS = 20_000  # Above this, "auto" runs only the exact check.
LIST_POINTS = 300  # Listing starts by sorting all the segments.
COUNT_POINTS = 20  # Counting visits each one, and 21 points have over 10^9.
SHAKES = 20  # One shake in thousands leaves three points in line.

_STRICT = ", and strict forbids moving them"


def triangulate(
    points: PointsLike,
    *,
    flips: int = 0,
    seed: int = 0,
    strict: bool = False,
    checks: Checks = "auto",
) -> Drawing:
    """A pointed pseudo-triangulation of a point set, by a sweep in O(n log n).

    Args:
        points: pairs of coordinates, a mapping from labels to pairs, or anything with positions.
        flips: the steps of a lazy random walk to take from there. Each draws an edge, and flips it
            unless it is on the hull.
        seed: of the walk, and of any move out of line.
        strict: raise InputError, where otherwise repeated points are merged and points that would
            leave a flat angle are moved a little, with a warning and an entry in `notes`.
        checks: "exact" for the exact check alone; "all" for shapely's, the rank test and the
            clearance too; "auto" for all up to 20,000 points.

    >>> drawing = triangulate({"a": (0, 0), "b": (4, 0), "c": (2, 3), "d": (1, 1)})
    >>> drawing.hull, drawing.faces
    (['b', 'c', 'a'], [['a', 'd', 'c'], ['d', 'a', 'b', 'c']])
    """
    if flips < 0:
        raise InputError(f"the number of flips cannot be {flips}")
    graph, notes = _distinct(points, seed, strict)
    positions = graph.need_positions()
    found = _sweep_and_walk(positions, flips, seed)
    if found is None:
        shaken, found = _out_of_line(positions, flips, seed)
        angles = angles_in_need(positions, shaken, found[0])
        if strict and len(angles):
            raise graph.error(f"the points {graph.mention(angles[0])} are in line{_STRICT}")
        graph = _move(graph, shaken, np.isin(np.arange(graph.n), angles), seed, notes)
    edges, made = found
    progress.stage("sweep", f"{len(edges):,} edges")
    if flips:
        notes["walk"] = {"steps": flips, "flips": made, "seed": seed}
        progress.stage("walk", f"{made:,} flips in {flips:,} steps")
    return _checked(replace(graph, edges=edges), checks, notes)


def flip(
    drawing: Drawing | GraphLike, u: Hashable, v: Hashable, checks: Checks = "auto"
) -> Drawing:
    """The one other pointed pseudo-triangulation that has all these edges but the inner edge uv.

    The new edge takes the old one's place in the list of edges, and `notes` names both.

    >>> square = triangulate([(0, 0), (1, 0), (1, 1), (0, 1)])
    >>> flip(square, 1, 3).notes
    {'flip': {'removed': [1, 3], 'added': [0, 2]}}
    """
    graph = drawing.graph if isinstance(drawing, Drawing) else as_graph(drawing)
    edge = graph.edge_number(u, v)
    if not isinstance(drawing, Drawing):
        check_drawing(graph)
    positions = graph.need_positions()
    xy = exact_coordinates(positions)
    darts = drawn_darts(xy, graph.edges)
    on_hull = hull_edges(xy, darts)
    if on_hull[edge]:
        raise graph.error(f"the edge ({u!r}, {v!r}) is on the hull, so it has no flip")
    if flip_edges(xy, darts, on_hull, np.array([edge], np.int32)) is None:
        raise graph.error(f"flipping the edge ({u!r}, {v!r}) would leave a flat angle")
    notes = {"flip": {"removed": [u, v], "added": graph.labels(np.sort(darts.edges[edge]))}}
    return _checked(replace(graph.placed(positions), edges=darts.edges), checks, notes)


def all_triangulations(
    points: PointsLike, *, seed: int = 0, strict: bool = False, checks: Checks = "auto"
) -> Iterator[Drawing]:
    """Every pointed pseudo-triangulation of a point set, each once, in constant memory.

    The arguments are those of `triangulate`. Here any three points in line are moved, since they
    would leave a flat angle in some of the results; and "auto" is the exact check alone.

    >>> [drawing.faces for drawing in all_triangulations([(0, 0), (1, 0), (1, 1), (0, 1)])]
    [[[3, 0, 1], [3, 1, 2]], [[3, 0, 2], [0, 1, 2]]]
    """
    graph, notes, batches = _every(points, seed, strict, LIST_POINTS, "listing")
    checks = "exact" if checks == "auto" else checks
    return (
        _checked(replace(graph, edges=edges.copy()), checks, notes)
        for batch in batches
        for edges in batch
    )


def count_triangulations(points: PointsLike, *, seed: int = 0, strict: bool = False) -> int:
    """How many `all_triangulations` yields.

    >>> count_triangulations([(k, k * k) for k in range(7)])
    42
    """
    _, _, batches = _every(points, seed, strict, COUNT_POINTS, "counting")
    total = 0
    with progress.task("count") as advance:
        for batch in batches:
            total += len(batch)
            advance(len(batch))
    return total


def _as_points(points: PointsLike) -> Graph:
    """The labels and the positions, with no edges."""
    no_edges = np.empty((0, 2), np.int32)
    if isinstance(points, str | PathLike):
        raise InputError(f"{points!r} is not a set of points: to read a file, call ppt.read_points")
    if isinstance(points, np.ndarray | Sequence | Mapping):
        labels = list(points) if isinstance(points, Mapping) else range(len(points))
        graph = Graph(labels, no_edges)
        return graph.placed(parse_positions(points, graph))
    graph = points.graph if isinstance(points, Drawing) else as_graph(points)
    return Graph(graph.vertices, no_edges, graph.need_positions(), source=graph.source)


def _distinct(points: PointsLike, seed: int, strict: bool) -> tuple[Graph, Notes]:
    """The points with each repeat merged into its first occurrence."""
    if seed < 0:
        raise InputError(f"the seed cannot be {seed}")
    graph = _as_points(points)
    if graph.n == 0:
        raise graph.error("there are no points")
    positions = graph.need_positions()
    first = first_occurrences(exact_coordinates(positions))
    kept = first == np.arange(graph.n)
    if kept.all():
        return graph, {}
    repeats = np.flatnonzero(~kept)
    if strict:
        twins = graph.mention(np.flatnonzero(first == first[repeats[0]]))
        raise graph.error(f"the points {twins} coincide, and strict forbids merging them")
    pairs = ", ".join(f"{graph.mention([k])} into {graph.mention([first[k]])}" for k in repeats[:5])
    more = f" and {len(repeats) - 5:,} more" if len(repeats) > 5 else ""
    warn(graph.locate(f"merged repeated points: {pairs}{more}"))
    merged = zip(graph.labels(repeats), graph.labels(first[repeats]), strict=True)
    notes = {"merged": [{"point": repeat, "into": vertex} for repeat, vertex in merged]}
    labels = graph.labels(np.flatnonzero(kept))
    return Graph(labels, graph.edges, positions[kept], source=graph.source), notes


def _sweep_and_walk(positions: Positions, steps: int, seed: int) -> tuple[Indices, int] | None:
    """The edges and the number of flips made, or None if points in line got in the way."""
    xy = exact_coordinates(positions)
    edges = sweep(xy)
    if edges is None or not steps:
        return None if edges is None else (edges, 0)
    darts = drawn_darts(xy, edges)
    made = walk(xy, darts, steps, np.random.default_rng(seed))
    return None if made is None else (darts.edges, made)


def _shakes(positions: Positions, seed: int) -> Iterator[Positions]:
    for attempt in range(1, SHAKES):
        yield shake(positions, np.random.default_rng([seed, attempt]))


def _out_of_line(
    positions: Positions, steps: int, seed: int
) -> tuple[Positions, tuple[Indices, int]]:
    for shaken in _shakes(positions, seed):
        if found := _sweep_and_walk(shaken, steps, seed):
            return shaken, found
    raise InternalError("the points stay in line however they are moved")


def _move(graph: Graph, shaken: Positions, moved: Flags, seed: int, notes: Notes) -> Graph:
    """The graph with some points at their shaken places, of which a warning and `notes` tell."""
    if not moved.any():
        return graph
    positions, which = graph.need_positions(), np.flatnonzero(moved)
    amount = "by less than a millionth of the way to the nearest point"
    warn(graph.locate(f"moved {len(which):,} points in line {amount}: {graph.mention(which, 6)}"))
    notes["perturbed"] = {
        "vertices": graph.labels(which),
        "from": positions_field(positions[which]),
        "seed": seed,
    }
    return graph.placed(mix(positions, shaken, moved))


def _every(
    points: PointsLike, seed: int, strict: bool, limit: int, doing: str
) -> tuple[Graph, Notes, Iterator[Indices]]:
    """The points in general position, and batches of the edges of their pseudo-triangulations."""
    graph, notes = _distinct(points, seed, strict)
    require_size(graph, limit, f"{doing} every pseudo-triangulation")
    positions = graph.need_positions()
    slopes = sort_slopes(positions)
    if slopes.lines:
        if strict:
            raise graph.error(f"the points {graph.mention(slopes.lines[0])} are in line{_STRICT}")
        moved = np.isin(np.arange(graph.n), np.concatenate(slopes.lines))
        for shaken in _shakes(positions, seed):
            slopes = sort_slopes(mix(positions, shaken, moved))
            if not slopes.lines:
                break
        else:
            raise InternalError("the points stay in line however they are moved")
        graph = _move(graph, shaken, moved, seed, notes)
    return graph, notes, every_triangulation(exact_coordinates(graph.need_positions()), slopes.rank)


def _checked(graph: Graph, checks: Checks, notes: Notes) -> Drawing:
    if checks not in ("auto", "exact", "all"):
        raise InputError(f"checks must be 'auto', 'exact' or 'all', not {checks!r}")
    more = checks == "all" or (checks == "auto" and graph.n <= ALL_CHECKS_POINTS)
    rank: Literal["auto"] | None = "auto" if more else None
    return checked_drawing(graph, rank=rank, second_opinion=more, measure=more, notes=notes)
