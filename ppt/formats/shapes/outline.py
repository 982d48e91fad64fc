"""One polygon or one chain, with its points in order."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ppt.core.graph import Graph
from ppt.formats.shapes.parts import Geometries, joined, points_of, shown
from ppt.formats.values.assemble import Origin
from ppt.formats.values.positions import at_numbers, point_set


class Outline(NamedTuple):
    """A polygon or a chain.

    Attributes:
        points: its points in order, with any repeats, and no edges. A polygon's first point does
            not come again at the end merely because WKT or GeoJSON demands that.
        closed: whether it is a polygon, or None for bare points, which do not say.
    """

    points: Graph
    closed: bool | None


def outline_of(placed: Graph | Geometries) -> Outline:
    if isinstance(placed, Graph):
        return _walk(placed) if placed.m else Outline(points_of(placed), None)
    parts, origin = placed
    drawn = [part for part in parts if part.kind != "point"]
    if not drawn:
        return Outline(points_of(placed), None)
    if len(drawn) > 1 and all(part.kind == "line" for part in drawn):
        return _walk(joined(placed))
    for part in drawn[1:]:
        what = "the polygon has a hole" if part.kind == "hole" else "there is a second part"
        cause = f"{what}, at {shown(part.points[0])}: one ring or one chain is wanted"
        raise origin.within(part.place).error(cause)
    kind, points = drawn[0][:2]
    closed = kind == "ring"
    if not closed and len(points) > 3 and points[0] == points[-1]:
        closed, points = True, points[:-1]
    graph = point_set(range(len(points)), origin)
    return Outline(points_of(at_numbers(graph, [x for point in points for x in point])), closed)


def _walk(graph: Graph) -> Outline:
    """The vertices along a graph that is one cycle or one path."""
    positions = graph.need_positions()

    def where(v: int) -> str:
        return f"vertex {graph.mention([v])}, at {shown(positions[v].tolist())}"

    near: list[list[int]] = [[] for _ in range(graph.n)]
    for u, v in graph.edges.tolist():
        near[u].append(v)
        near[v].append(u)
    degrees = np.array(list(map(len, near)))
    if degrees.max() > 2:
        v = int(degrees.argmax())
        raise graph.error(f"{degrees[v]} edges meet at {where(v)}: this is no polygon or chain")
    closed = not (degrees == 1).any()
    order = [int((degrees == 1 + closed).argmax())]
    seen = set(order)
    while onward := [v for v in near[order[-1]] if v not in seen]:
        order.append(onward[0])
        seen.add(onward[0])
    if len(order) < graph.n:
        v = next(v for v in range(graph.n) if v not in seen)
        raise graph.error(
            f"there is a second part, with {where(v)}: one polygon or chain is wanted"
        )
    points = point_set(graph.labels(order), Origin(graph.source))
    points = replace(points, positions=positions[order], irrational=graph.irrational)
    return Outline(points_of(points), closed)
