"""The checkers of fields that say where a drawing came from, which it can show only in part."""

from typing import Any

import numpy as np

from ppt.core.graph import Graph
from ppt.formats.values.numerals import brief
from ppt.formats.values.positions import parse_positions
from ppt.geometry.check import find_faces
from ppt.geometry.coordinates import approximate
from ppt.results.checks.claims import Claims
from ppt.results.checks.drawing import drawn
from ppt.results.checks.stated import (
    false_claim,
    require_equal,
    stated_members,
    stated_rows,
    stated_vertices,
    vertex_number,
)

NUDGE = 1e-6  # The most that a point is moved out of line, as a share of the way to the nearest.


def flip(claims: Claims, stated: Any) -> None:
    """Flipping back must give a pointed pseudo-triangulation."""
    graph, at = claims.graph, claims.once(drawn).positions
    pairs = stated_members(graph, "flip", stated, "removed", "added")
    removed, added = np.sort(stated_rows(graph, "flip", pairs))
    before = np.sort(graph.edges)
    places = (before == added).all(axis=1)
    before[places] = removed
    if not places.any() or (removed == added).all() or not find_faces(graph.n, before, at):
        pair = f"({graph.mention(removed)}) into ({graph.mention(added)})"
        raise false_claim(graph, "flip", f"is false: no flip of {pair} leads here")


def walk(claims: Claims, stated: Any) -> str:
    steps, flips, seed = stated_members(claims.graph, "walk", stated, "steps", "flips", "seed")
    if {type(steps), type(flips), type(seed)} != {int} or seed < 0 or not 0 <= flips <= steps:
        raise false_claim(claims.graph, "walk", f"cannot be {brief(stated)}")
    return "the steps are not taken again"


def merged(claims: Claims, stated: Any) -> str:
    graph = claims.graph
    if not isinstance(stated, list):
        raise graph.error(f"`merged` must be a list, not {brief(stated)}")
    for entry in stated:
        point, into = stated_members(graph, "merged", entry, "point", "into")
        stated_vertices(graph, "merged", [into])
        if vertex_number(graph, point) is not None:
            raise false_claim(graph, "merged", f"has {brief(point)}, which is still a vertex")
    return "only the input shows that the points coincided"


def perturbed(claims: Claims, stated: Any) -> str:
    from scipy.spatial import KDTree

    graph = claims.graph
    labels, points = stated_members(graph, "perturbed", stated, "vertices", "from")
    moved = stated_vertices(graph, "perturbed", labels)
    given = parse_positions(points, Graph(labels, graph.edges[:0], source=graph.source))
    both = approximate(np.concatenate((graph.need_positions(), given)))
    both /= np.abs(both).max() or 1
    now, then = both[: graph.n], both[graph.n :]
    nearest = np.ravel(KDTree(now).query(now[moved], [2])[0])
    if (far := np.hypot(*(now[moved] - then).T) > NUDGE * nearest + 1e-15).any():
        vertex = graph.mention([moved[far.argmax()]])
        raise false_claim(graph, "perturbed", f"has {vertex} move further than a point ever is")
    return "only the input shows where the points were"


def index(claims: Claims, stated: Any) -> str | None:
    if claims.index is None:
        return "only its dataset or stream shows its place"
    require_equal(claims.graph, "index", stated, claims.index)
    return None
