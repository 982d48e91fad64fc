"""Points, frameworks and polygons from what Python users hold."""

import os
from collections.abc import Iterator, Mapping, Sequence, Set
from typing import Any

import numpy as np

from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.formats.files.json_dialects import POINT_KEYS, are_points, has_edges
from ppt.formats.files.json_points import parse_placed
from ppt.formats.objects import plain
from ppt.formats.objects.graphs import as_graph
from ppt.formats.shapes import geojson
from ppt.formats.shapes.outline import Outline, outline_of
from ppt.formats.shapes.parts import Geometries, framework_of, points_of
from ppt.formats.tables.frames import sheet_placed
from ppt.formats.values.numerals import brief
from ppt.formats.values.positions import at_positions, is_a, point_set


def as_point_set(points: Any, keyed: bool = False) -> Graph:
    """A graph with positions and no edges, from any form of a point set. Repeats are kept.

    >>> as_point_set({"a": (0, 0), "b": ("1/2", 1)})
    <Graph: 2 vertices, 0 edges, with positions>
    """
    return points_of(_placed(points, keyed))


def as_framework(framework: Any) -> Graph:
    """A graph with positions. It has a graph's edges or a polygon's sides, or none for points."""
    return framework_of(_placed(framework))


def as_outline(outline: Any) -> Outline:
    """One polygon or chain, from points in order, a shapely geometry, or a cycle or path."""
    return outline_of(_placed(outline))


def _placed(value: Any, keyed: bool = False) -> Graph | Geometries:
    origin = plain.python_origin(keyed)
    if isinstance(value, str | bytes | os.PathLike):
        raise InputError(f"{brief(value)} is not a point set: to read a file, call ppt.read_points")
    if isinstance(value, Iterator | Set) or is_a(value, "shapely.coords", "CoordinateSequence"):
        value = list(value)
    if shapes := plain.as_geojson(value):
        return geojson.parse(shapes, origin)
    if sheet := plain.as_sheet(value):
        return sheet_placed(sheet, origin)
    if (mapping := plain.as_mapping(value)) is not None:
        listed = any(are_points(mapping.get(key)) for key in POINT_KEYS)
        if listed or has_edges(mapping) or geojson.is_geojson(mapping):
            return parse_placed(mapping, origin)
    if isinstance(value, np.ndarray | Sequence | Mapping) and getattr(value, "ndim", 1) > 0:
        labels = list(value) if isinstance(value, Mapping) else range(len(value))
        return at_positions(
            point_set(labels, origin),
            value if isinstance(value, np.ndarray | Mapping) else list(value),
        )
    return as_graph(value)
