"""Graphs and points to and from what Python users hold."""

from ppt.formats.objects.graphs import GraphLike, HasGraph, as_graph, to_framework, to_networkx
from ppt.formats.objects.placed import as_framework, as_outline, as_point_set

__all__ = [
    "GraphLike",
    "HasGraph",
    "as_framework",
    "as_graph",
    "as_outline",
    "as_point_set",
    "to_framework",
    "to_networkx",
]
