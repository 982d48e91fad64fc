"""A drawing's braces in formats that know only edges: there they are edges marked `added`."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from ppt.core.arrays import INDEX, Indices
from ppt.core.graph import Graph
from ppt.formats.values.assemble import Labels, Origin, assemble

ADDED = "added"
BRACED = "braced"  # Marks the graph, since in others' files `added` may mean anything.


def braces_of(graph: Graph) -> Indices:
    """The `added` of the document that a graph was read from, as vertex numbers."""
    added = graph.fields.get(ADDED, [])
    if not isinstance(added, list) or not all(
        isinstance(pair, list | tuple) and len(pair) == 2 for pair in added
    ):
        raise graph.error('"added" must be a list of pairs of vertices')
    numbers = [graph.index(v) for pair in added for v in pair]
    return np.array(numbers, INDEX).reshape(-1, 2)


def marked_edges(graph: Graph, braces: Indices | None) -> list[tuple[int, int, bool]]:
    """Each edge and then each brace, with whether it is one."""
    added = [] if braces is None else braces.tolist()
    return [(u, v, False) for u, v in graph.edges.tolist()] + [(u, v, True) for u, v in added]


def assemble_braced(
    ends: Labels,
    vertices: Labels | None,
    origin: Origin,
    added: Sequence[bool],
    *,
    multigraph: bool = False,
    directed: bool = False,
) -> Graph:
    """The graph of the edges that are not marked, with the others in its field `added`."""
    if not any(added):
        return assemble(ends, vertices, origin, multigraph=multigraph, directed=directed)
    listed = ends.tolist() if isinstance(ends, np.ndarray) else ends
    pairs = [list(pair) for pair in zip(listed[::2], listed[1::2], strict=True)]
    own = [k for k, mark in enumerate(added) if not mark]
    among = origin.placing(lambda k: origin.place(own[k]))
    graph = assemble([v for k in own for v in pairs[k]], vertices, among, multigraph=multigraph)
    return replace(graph, fields={**graph.fields, ADDED: list(compress(pairs, added))})
