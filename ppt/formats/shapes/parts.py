"""Points, lines and rings, and the framework that they make where their ends are equal."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np

from ppt.core.arrays import INDEX
from ppt.core.errors import warn
from ppt.core.graph import Graph, counted
from ppt.formats.values.assemble import Origin, simple_graph
from ppt.formats.values.braces import ADDED, assemble_braced
from ppt.formats.values.labels import LabelFault, parse_labels
from ppt.formats.values.positions import BARE, Number, at_numbers, point_set

NEARLY = 1e-3  # Two joints almost meet if they are closer than this share of their shortest bar.

Point = tuple[Number, Number]


class Part(NamedTuple):
    """A ring or a hole does not repeat its first point. `place` says where it is in the file."""

    kind: Literal["point", "line", "ring", "hole"]
    points: list[Point]
    place: str
    properties: Mapping[str, Any] = {}


class Geometries(NamedTuple):
    parts: list[Part]
    origin: Origin


def shown(point: Sequence[Number]) -> str:
    return "({}, {})".format(*(str(x).removesuffix(".0")[:30] for x in point))


def points_of(placed: Graph | Geometries) -> Graph:
    """The points alone. Of shapes, those are the lone points if there are any, or the corners."""
    if isinstance(placed, Graph):
        placed.need_positions()
        return replace(placed, edges=np.empty((0, 2), INDEX), rotation=None, fields={})
    parts, origin = placed
    lone = [part.points[0] for part in parts if part.kind == "point"]
    corners = dict.fromkeys(point for part in parts for point in part.points)
    if lone and (others := len(corners) - len(set(lone))):
        warn(origin.locate(f"only the points were read, and not {counted(others, 'line end')}"))
    if not corners:
        raise origin.error("there are no points")
    points = lone or list(corners)
    return points_of(
        at_numbers(point_set(range(len(points)), origin), [x for p in points for x in p])
    )


def framework_of(placed: Graph | Geometries) -> Graph:
    """The graph with its positions. Points alone have no edges, and the field `bare`."""
    if isinstance(placed, Graph):
        placed.need_positions()
        return placed
    if all(part.kind == "point" for part in placed.parts):
        return replace(points_of(placed), fields=dict(BARE))
    return joined(placed)


def joined(shapes: Geometries) -> Graph:
    """A vertex at each distinct point, numbered as they appear, and an edge for each side."""
    parts, origin = shapes
    if _are_ours(parts):
        return _labelled(shapes)
    if parts and all(part.kind == "point" for part in parts):
        raise origin.no_edges()
    number: dict[Point, int] = {}
    edges, places, sides = [], [], set()
    for part in parts:
        path = [number.setdefault(point, len(number)) for point in part.points]
        if part.kind != "point" and len(set(path)) < 2:
            raise origin.within(part.place).error("this line has no length")
        path += path[:1] * (part.kind != "line")
        for side in pairwise(path):
            # Polygons that share a side repeat nothing.
            if side[0] != side[1] and not (part.kind != "line" and side in sides):
                edges.append(side)
                places.append(part.place)
                sides.add(side)
    ends = np.array(edges, INDEX).reshape(-1, 2)
    graph = simple_graph(range(len(number)), ends, origin.placing(places.__getitem__))
    graph = at_numbers(graph, [x for point in number for x in point])
    _question_gaps(graph, list(number), origin)
    return graph


def _question_gaps(graph: Graph, points: list[Point], origin: Origin) -> None:
    from scipy.spatial import KDTree

    try:
        at = graph.need_positions().astype(np.float64)
    except OverflowError:
        return
    at /= np.abs(at).max() or 1  # Squares must not overflow.
    shortest = np.full(graph.n, np.inf)
    lengths = np.hypot(*(at[graph.edges[:, 0]] - at[graph.edges[:, 1]]).T)
    np.minimum.at(shortest, graph.edges.ravel(), lengths.repeat(2))
    gaps, near = map(np.asarray, KDTree(at).query(at, 2))
    other = np.where(near[:, 0] == np.arange(graph.n), near[:, 1], near[:, 0])
    scale = np.minimum(shortest, shortest[other])
    if len(close := np.flatnonzero((gaps[:, 1] < NEARLY * scale) & np.isfinite(scale))):
        more = f", as do {len(close) - 2:,} more" if len(close) > 2 else ""
        origin.doubt(
            f"the ends {shown(points[close[0]])} and {shown(points[other[close[0]]])} almost meet"
            f"{more}, and were read as two joints; if they are one, write them alike"
        )


def _are_ours(parts: list[Part]) -> bool:
    """Whether this is GeoJSON as we write it, where each feature says what it is."""
    needs = {"vertex": {"label"}, "edge": {"source", "target"}, "face": set[str]()}
    needs[ADDED] = needs["edge"]
    return any(part.kind == "point" for part in parts) and all(
        isinstance(kind := part.properties.get("kind"), str)
        and kind in needs
        and needs[kind] <= part.properties.keys()
        for part in parts
    )


def _labelled(shapes: Geometries) -> Graph:
    parts, origin = shapes
    joints = [part for part in parts if part.properties["kind"] == "vertex"]
    bars = [part for part in parts if part.properties["kind"] in ("edge", ADDED)]
    try:
        labels = parse_labels([joint.properties["label"] for joint in joints], origin.terms)
        ends = parse_labels(
            [bar.properties[end] for bar in bars for end in ("source", "target")], origin.terms
        )
    except LabelFault as fault:
        raise origin.error(str(fault)) from None
    added = [bar.properties["kind"] == ADDED for bar in bars]
    origin = origin.placing(lambda k: bars[k].place)
    graph = assemble_braced(ends, labels, origin, added, multigraph=True)
    return at_numbers(graph, [x for joint in joints for x in joint.points[0]])
