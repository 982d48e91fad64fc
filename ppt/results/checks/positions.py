"""The checks of a graph's positions, and of the faces that a document states."""

from collections.abc import Hashable
from typing import Any

from ppt.core.errors import CheckError, Fault
from ppt.core.graph import Graph
from ppt.geometry.check import (
    Faces,
    find_faces,
)
from ppt.geometry.coordinates import is_finite
from ppt.geometry.faults import find_fault
from ppt.geometry.polygons import shapely_agrees


def check_drawing(graph: Graph) -> Faces:
    """The faces of a pointed pseudo-triangulation, or a CheckError that names the culprits.

    >>> import numpy as np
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
    faces = find_faces(graph.n, graph.edges, positions)
    if faces is None:
        fault = find_fault(graph.edges, positions)
        raise CheckError(graph.tell(f"not a pointed pseudo-triangulation: {fault}"))
    return faces


def check_stated_faces(graph: Graph, faces: Faces) -> None:
    """Require a document's `hull` and `faces`, where it has them, to be the ones drawn."""
    if (hull := graph.fields.get("hull")) is not None:
        _compare(graph, "hull", [hull], [faces.hull.tolist()])
    if (stated := graph.fields.get("faces")) is not None:
        if not isinstance(stated, list):
            raise graph.error("`faces` must be a list of lists of vertices")
        members, start = faces.inner.members.tolist(), faces.inner.start.tolist()
        drawn = [members[start[k] : start[k + 1]] for k in range(faces.inner.size)]
        _compare(graph, "faces", stated, drawn)


def _compare(graph: Graph, name: str, stated: list[Any], drawn: list[list[int]]) -> None:
    def fail(verb: str, ring: tuple[int, ...], remark: str = "") -> CheckError:
        cause = f"`{name}` is not as drawn: it {verb} [{graph.mention(ring)}]{remark}"
        return CheckError(graph.locate(cause))

    unmet = dict.fromkeys(map(_from_least, drawn), True)
    for labels in stated:
        ring = _from_least(_numbers(graph, name, labels))
        if ring not in unmet:
            backwards = _from_least(list(ring[::-1])) in unmet
            what = "the hull" if name == "hull" else "a face"
            raise fail("has", ring, " clockwise" if backwards else f", which is not {what}")
        if not unmet[ring]:
            raise fail("has", ring, " twice")
        unmet[ring] = False
    for ring, missing in unmet.items():
        if missing:
            raise fail("lacks", ring)


def _numbers(graph: Graph, name: str, labels: Any) -> list[int]:
    if not isinstance(labels, list):
        raise graph.error(f"`{name}` holds {labels!r:.40} where a list of vertices belongs")
    for label in labels:
        # To a dictionary, true is 1.
        if not isinstance(label, Hashable) or isinstance(label, bool) or label not in graph.number:
            raise CheckError(graph.locate(f"`{name}` names {label!r:.40}, which is no vertex"))
    return [graph.number[label] for label in labels]


def _from_least(ring: list[int]) -> tuple[int, ...]:
    least = ring.index(min(ring)) if ring else 0
    return (*ring[least:], *ring[:least])


def check_with_shapely(graph: Graph, faces: Faces) -> bool | None:
    """True if shapely agrees, None if it cannot tell, and otherwise a CheckError."""
    try:
        return shapely_agrees(graph.edges, graph.need_positions(), faces)
    except Fault as fault:
        raise CheckError(graph.tell(fault)) from None
