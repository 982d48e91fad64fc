"""Recheck what a document claims, whoever wrote it."""

import io

from ppt.core import progress
from ppt.core.errors import CheckError
from ppt.core.graph import Graph
from ppt.formats import read
from ppt.formats.files.document import dumps
from ppt.formats.objects import GraphLike, as_graph
from ppt.results.checks.henneberg import check_henneberg
from ppt.results.checks.hierarchy import check_hierarchy, read_hierarchy
from ppt.results.checks.motion import check_motion
from ppt.results.checks.positions import check_stated_faces
from ppt.results.drawing import Rank, checked_drawing, require_full_rank


def check(document: GraphLike, rank: Rank = "auto") -> list[str]:
    """Recheck whichever of `positions`, `frames`, `henneberg` and `hierarchy` a document holds.

    Returns their names, or raises CheckError with the first fault.

    >>> check({"edges": [[0, 1], [1, 2], [0, 2]], "positions": [[0, 0], [1, 0], ["1/2", 1]]})
    ['positions']
    """
    if hasattr(document, "to_document"):  # One of our results is checked as it would be written.
        document = read(io.BytesIO(dumps(document.to_document())))
    graph = as_graph(document)
    parts = []
    if graph.fields.get("frames") is not None:
        check_motion(graph)
        progress.stage("frames", "an expansive motion, in which bars keep their lengths")
        parts.append("frames")
    elif graph.positions is not None or graph.positions_fault:
        _check_positions(graph, rank)
        parts.append("positions")
    if graph.fields.get("henneberg") is not None:
        check_henneberg(graph)
        progress.stage("henneberg", "the steps build this graph")
        parts.append("henneberg")
    if graph.fields.get("hierarchy") is not None:
        check_hierarchy(graph, read_hierarchy(graph))
        progress.stage("hierarchy", "a red-black hierarchy of this graph")
        parts.append("hierarchy")
    if not parts and graph.n != 1:  # The certificate of one vertex is that vertex.
        raise graph.error("nothing to check: there is no `positions`, `henneberg` or `hierarchy`")
    return parts


def _check_positions(graph: Graph, rank: Rank) -> None:
    try:
        drawing = checked_drawing(graph, rank=rank)
    except CheckError as fault:
        # A truss or a linkage is seldom pointed, and its owner still wants to know the rank.
        if graph.m == 2 * graph.n - 3:
            try:
                require_full_rank(graph, rank)
            except CheckError as short:
                raise CheckError(f"{fault}; {graph.unlocated(str(short))}") from None
        raise
    check_stated_faces(graph, drawing.topology)
