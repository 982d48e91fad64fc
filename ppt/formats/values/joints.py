"""A table of members with its table of joints: positions from elsewhere, matched by label."""

from dataclasses import replace

from ppt.core.graph import Graph
from ppt.formats.values.labels import as_text
from ppt.formats.values.terms import Terms


def at_joints(graph: Graph, joints: Graph, terms: Terms) -> Graph:
    """The graph at these points. A point that it does not name becomes an isolated vertex."""
    labels, where = joints.vertices, joints.source or "the positions"
    # Points without labels are numbered from 0, unless the vertices are plainly numbered from 1.
    if isinstance(labels, range) and 0 not in graph.number and joints.n in graph.number:
        labels = range(1, joints.n + 1)
    # One file may hold as integers what the other, having some word among them, holds as text.
    place = {as_text(label): k for k, label in enumerate(labels)} | dict(
        zip(labels, range(joints.n), strict=True)
    )
    order = [place.get(v, place.get(as_text(v), -1)) for v in graph.vertices]
    if missing := [v for v, k in enumerate(order) if k < 0]:
        unnamed = ", whose points have no labels and are numbered" * isinstance(labels, range)
        raise graph.error(f"there is no point for {graph.mention(missing, 5)} in {where}{unnamed}")
    spare = sorted(set(range(joints.n)) - set(order))
    vertices = [*graph.vertices, *(labels[k] for k in spare)] if spare else graph.vertices
    placed = replace(
        graph,
        vertices=vertices,
        positions=joints.need_positions()[order + spare],
        positions_fault=None,
        rotation=None if spare else graph.rotation,
        irrational=joints.irrational,
    )
    if spare:
        terms.doubt(
            f"{where}: no edge meets {placed.mention(range(graph.n, placed.n), 5)}; such a point "
            "was read as an isolated vertex, so remove it if it is none"
        )
    return placed
