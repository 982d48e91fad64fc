"""The check of a document's red-black hierarchy."""

from typing import Any

import numpy as np

from ppt.core.arrays import INDEX, Indices
from ppt.core.errors import CheckError, Fault
from ppt.core.graph import Graph
from ppt.laman.certify import certify
from ppt.laman.hierarchy import Hierarchy


def read_hierarchy(graph: Graph) -> Hierarchy:
    """The hierarchy in the document that the graph was read from, not yet checked."""
    field = graph.fields.get("hierarchy")
    if not isinstance(field, dict):
        raise graph.error('"hierarchy" must be an object with "parent", "leaf" and "cross"')
    return Hierarchy(
        _read_nodes(graph, field, "parent", ()),
        _read_nodes(graph, field, "leaf", ()),
        _read_nodes(graph, field, "cross", (2,)),
    )


def check_hierarchy(graph: Graph, hierarchy: Hierarchy) -> None:
    """Raise CheckError, naming the rule and the culprit, unless this certifies the graph."""
    try:
        certify(graph.n, graph.edges, hierarchy)
    except Fault as fault:
        raise _wrong(graph, fault) from None


def _read_nodes(graph: Graph, field: dict[str, Any], key: str, row: tuple[int, ...]) -> Indices:
    value = field.get(key)
    kind = "pairs of node numbers" if row else "node numbers"
    error = graph.error(f'"{key}" in "hierarchy" must be a list of {kind}')
    if not isinstance(value, list | np.ndarray):
        raise error
    if len(value) == 0:
        return np.empty((0, *row), INDEX)
    try:
        entries = np.array(value, object)
    except ValueError:
        raise error from None
    if entries.shape[1:] != row or set(map(type, entries.flat)) != {int}:
        raise error
    if np.abs(entries).max() >= np.iinfo(INDEX).max:
        raise _wrong(graph, f'"{key}" names a node that does not exist')
    return entries.astype(INDEX)


def _wrong(graph: Graph, fault: Fault | str) -> CheckError:
    return CheckError(graph.tell(f"the hierarchy is wrong: {fault}"))
