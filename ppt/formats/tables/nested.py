"""A list of rows, as JSON and Python hold one: edges, lists of neighbours, faces or a matrix."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from ppt.core.graph import Graph
from ppt.formats.files.document import edge_ends, vertex_labels
from ppt.formats.values.assemble import Origin, assemble
from ppt.formats.values.matrices import looks_like_matrix, matrix_graph
from ppt.formats.values.names import chosen_columns


def parse(rows: Any, origin: Origin) -> Graph:
    """Pairs are edges. Longer rows are edges with weights, unless they show otherwise."""
    asked = origin.terms.format
    if asked in ("adjlist", "matrix", "faces") or origin.terms.columns:
        return _as_asked(rows.tolist() if isinstance(rows, np.ndarray) else rows, origin)
    if isinstance(rows, list) and set(map(type, rows)) == {list} and set(map(len, rows)) != {2}:
        lengths, kinds = set(map(len, rows)), set(map(type, chain.from_iterable(rows)))
        square = lengths == {len(rows)} and len(rows) > 2 and kinds <= {int, float, bool}
        if square and looks_like_matrix(_array(rows, origin)):
            origin.terms.found["format"] = "adjacency matrix"
            return matrix_graph(_array(rows, origin), origin)
        if kinds == {int} and (first := _first_vertex(rows)) is not None:
            if lengths <= {2, 3}:
                origin.doubt(
                    "the rows were read as each vertex's neighbours (--format adjlist), and may "
                    "be edges with weights (--columns 1,2)"
                )
            origin.terms.found["format"] = "adjacency list"
            return _neighbours(rows, first, origin)
        if kinds == {int} and could_be_triangles(rows):
            origin.doubt(
                "the rows were read as edges with weights (--columns 1,2), and may be triangles "
                "(--format faces)"
            )
    return assemble(edge_ends(rows, origin), None, origin)


def _as_asked(rows: Any, origin: Origin) -> Graph:
    if not isinstance(rows, list) or not rows or not all(isinstance(row, list) for row in rows):
        raise origin.error("this is not a list of rows")
    match origin.terms.format:
        case "matrix":
            return matrix_graph(_array(rows, origin), origin)
        case "faces":
            return assemble(edge_ends(sides(rows, origin), origin), None, origin)
        case "adjlist":
            return _neighbours(rows, int(any(len(rows) in row for row in rows)), origin)
    columns = chosen_columns([""] * min(map(len, rows)), (2,), origin) or ()
    return assemble(edge_ends([[row[k] for k in columns] for row in rows], origin), None, origin)


def _array(rows: list[list[Any]], origin: Origin) -> Any:
    try:
        return np.array(rows, np.float64)
    except (ValueError, TypeError, OverflowError):
        raise origin.error("a matrix has rows of numbers, all of one length") from None


def _first_vertex(rows: list[list[int]]) -> int | None:
    """0 or 1, if with that numbering of the rows each lists just those that list it."""
    for first in (0, 1):
        if all(
            0 <= v - first < len(rows) and v != u and u in rows[v - first]
            for u, row in enumerate(rows, first)
            for v in row
        ):
            return first
    return None


def _neighbours(rows: list[list[Any]], first: int, origin: Origin) -> Graph:
    pairs = [[u, v] for u, row in enumerate(rows, first) for v in row]
    origin = origin.placing(lambda k: f"the neighbours of {pairs[k][0]}")
    return assemble(edge_ends(pairs, origin), np.arange(len(rows)) + first, origin)


def could_be_triangles(rows: Sequence[Sequence[int | None]]) -> bool:
    """Whether triples fit together as a mesh does, which edges with weights do only by chance."""
    if len(rows) < 2 or any(len(row) != 3 or len(set(row) - {None}) != 3 for row in rows):
        return False
    if len({row[2] for row in rows}) == 1:  # A path or a cycle of equal weights makes a fan.
        return False
    uses = Counter(frozenset(row) - {corner} for row in rows for corner in row)
    shared = sum(count == 2 for count in uses.values())
    return max(uses.values()) == 2 and 2 * shared >= len(rows)


def sides(rings: Iterable[Any], origin: Origin) -> list[list[Any]]:
    """The sides of some faces, once each way at most."""
    labelled = (vertex_labels(ring, origin) for ring in rings)
    found = ((ring[k - 1], v) for ring in labelled for k, v in enumerate(ring))
    return [list(side) for side in dict.fromkeys(found)]
