"""Which points a JSON value holds."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ppt.core.graph import Graph
from ppt.formats.files import json_dialects, json_graphs
from ppt.formats.files.document import require_known_version
from ppt.formats.shapes import geojson
from ppt.formats.shapes.parts import Geometries
from ppt.formats.tables import frames
from ppt.formats.text import json_text
from ppt.formats.text.source import Source
from ppt.formats.values.assemble import Origin
from ppt.formats.values.labels import integers_if_all
from ppt.formats.values.names import named_axes, named_heights, named_segment
from ppt.formats.values.numerals import brief


def read_placed(source: Source) -> Graph | Geometries:
    values = [value for _, value in json_text.values(source)]
    if len(values) > 1 and all(map(geojson.is_geojson, values)):
        return parse_placed({"type": "FeatureCollection", "features": values}, source.origin())
    return parse_placed(values[0] if len(values) == 1 else values, source.origin())


def parse_placed(value: Any, origin: Origin) -> Graph | Geometries:
    labels = None
    if origin.terms.columns:
        if not (table := frames.from_json(value, origin.terms.columns)):
            raise origin.error("this JSON has no named columns to choose from")
        return frames.sheet_placed(table, origin)
    if geojson.is_geojson(value):
        return geojson.parse(value, origin)
    sheet = frames.from_json(value)
    if sheet and (named_segment(sheet.texts) or origin.terms.keyed or "data" in value):
        return frames.sheet_placed(sheet, origin)
    if isinstance(value, Mapping):
        require_known_version(value.get("format"), origin)
        if json_dialects.has_edges(value):
            return json_graphs.parse_graph(value, origin)
        labels, value = value.get("vertices"), _points(value, origin)
        labels = None if labels is value else labels
        if origin.terms.keyed and labels is None and (sheet := frames.from_json(value)):
            return frames.sheet_placed(sheet, origin)
    if isinstance(value, Mapping) and labels is None:
        keys = list(value)
        labels = keys if origin.terms.native else list(integers_if_all(keys).values())
        value = list(value.values())
    if not isinstance(value, list | Mapping | np.ndarray) or not len(value):
        raise origin.error(f"there are no points in {brief(value)}")
    return frames.labelled_points(labels, value, origin)


def _points(value: Mapping[Any, Any], origin: Origin) -> Any:
    """The points of an object: under a usual key, as two columns, or keyed by their labels."""
    keys = [key for key in (*json_dialects.POINT_KEYS, "vertices_coords") if key in value]
    for key in keys:
        if json_dialects.are_points(value[key]):
            return value[key]
    names = list(map(str, value))
    axes = named_axes(names)
    if axes and (len(names) == 2 or "points_x" in value or _is_solid(value)):
        held = list(value.values())
        columns = [held[k] for k in (*axes, *named_heights(names))]
        columns = [list(c.values()) if isinstance(c, Mapping) else c for c in columns]
        if not all(isinstance(c, list | np.ndarray) and len(c) == len(columns[0]) for c in columns):
            raise origin.error('"x" and "y" must be lists of the same length')
        return list(zip(*columns, strict=True))
    for key in ("vertices", "nodes", "joints"):
        if key in value and not json_dialects.are_points(value[key]):
            raise origin.error('the document has no "positions"')
        if key in value:
            return value[key]
    return value[keys[0]] if keys and not json_dialects.are_points(value) else value


def _is_solid(value: Mapping[Any, Any]) -> bool:
    """Whether these are the columns x, y and z, and not three points that are called so."""
    return list(value) == ["x", "y", "z"] and isinstance(value["z"], list) and len(value["z"]) > 2
