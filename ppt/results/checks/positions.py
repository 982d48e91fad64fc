"""The checks of a graph's positions, with the culprits named by their labels."""

from dataclasses import replace

import numpy as np

from ppt.core.arrays import Indices
from ppt.core.errors import CheckError, Fault
from ppt.core.graph import Graph, counted
from ppt.geometry.check import Faces, find_faces
from ppt.geometry.coordinates import is_finite
from ppt.geometry.faults import find_fault
from ppt.geometry.polygons import shapely_agrees
from ppt.laman.components import generic_rigidity
from ppt.results.checks.stated import false_claim, stated_rows


def check_drawing(graph: Graph, pointed: bool = True) -> Faces:
    """The faces of a pointed pseudo-triangulation, or a CheckError that names the culprits.

    >>> flat = Graph("abc", np.array([[0, 1], [1, 2], [0, 2]]), np.array([[0, 0], [1, 1], [2, 2]]))
    >>> check_drawing(flat)
    Traceback (most recent call last):
    ppt.core.errors.CheckError: not a pointed pseudo-triangulation: the edges ... overlap
    """
    positions = graph.need_positions()
    if graph.irrational:
        raise graph.error("the exact check takes only rational coordinates, and some here are not")
    if not is_finite(positions):
        raise graph.error("a coordinate is not a finite number")
    faces = find_faces(graph.n, graph.edges, positions, pointed)
    if faces is None:
        fault = find_fault(graph.edges, positions, pointed)
        raise CheckError(graph.tell(f"not a {'pointed ' * pointed}pseudo-triangulation: {fault}"))
    return faces


def check_braced(graph: Graph, braces: Indices) -> Faces:
    """The faces of a graph and its braces, which must be no more than its degrees of freedom.

    Then m − rank vertices are not pointed, which is the least that any drawing of the graph has.
    So none of them owes that to a brace.
    """
    faces = check_drawing(with_braces(graph, braces), pointed=False)
    if len(braces) and len(faces.non_pointed):  # A pointed drawing has no edge to spare.
        freedom = 2 * graph.n - 3 - generic_rigidity(graph.n, graph.edges).rank
        if len(braces) != freedom:
            fault = f"has {counted(len(braces), 'brace')}, and the graph needs {freedom:,}"
            raise false_claim(graph, "added", fault)
    return faces


def with_braces(graph: Graph, braces: Indices) -> Graph:
    if not len(braces):
        return graph
    return replace(graph, edges=np.concatenate((graph.edges, braces)), rotation=None)


def stated_braces(graph: Graph) -> Indices | None:
    """A document's `added`. None if it claims neither braces nor vertices that are not pointed."""
    added = graph.fields.get("added")
    braces = stated_rows(graph, "added", [] if added is None else added)
    return braces if len(braces) or graph.fields.get("non_pointed") else None


def stated_drawing(graph: Graph) -> tuple[Indices, Faces | None]:
    """A document's braces, and its faces if it is the kind of pseudo-triangulation that it says."""
    braces, positions = stated_braces(graph), graph.need_positions()
    pointed, braces = braces is None, graph.edges[:0] if braces is None else braces
    edges = np.concatenate((graph.edges, braces))
    return braces, None if graph.irrational else find_faces(graph.n, edges, positions, pointed)


def check_with_shapely(graph: Graph, faces: Faces, pointed: bool = True) -> bool | None:
    """True if shapely agrees, None if it cannot tell, and otherwise a CheckError."""
    try:
        return shapely_agrees(graph.edges, graph.need_positions(), faces, pointed)
    except Fault as fault:
        raise CheckError(graph.tell(fault)) from None
