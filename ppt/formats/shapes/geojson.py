"""GeoJSON (RFC 7946), for shapely, GeoPandas and QGIS. The coordinates are the plane's own."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ppt.core.arrays import Indices
from ppt.core.graph import Graph
from ppt.core.rings import Rings
from ppt.formats.files import document
from ppt.formats.shapes.parts import Geometries, Part, Point
from ppt.formats.values.assemble import Origin
from ppt.formats.values.braces import ADDED, marked_edges
from ppt.formats.values.labels import json_labels
from ppt.formats.values.numerals import brief
from ppt.formats.values.positions import PositionsFault, plane_point
from ppt.geometry.coordinates import as_floats

_SIMPLE = ("Point", "LineString", "LinearRing", "Polygon")
_TYPES = (*_SIMPLE, *(f"Multi{kind}" for kind in _SIMPLE))
_MEMBERS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}


def is_geojson(value: Any) -> bool:
    if not isinstance(value, Mapping) or "edges" in value:
        return False
    if "type" not in value:
        features = value.get("features")
        return isinstance(features, list) and any(isinstance(f, Mapping) for f in features)
    return isinstance(value["type"], str) and value["type"] in (*_TYPES, *_MEMBERS, "Feature")


def parse(value: Mapping[str, Any], origin: Origin) -> Geometries:
    origin.terms.found["format"] = "GeoJSON"
    return Geometries(list(parts_of(value, "", origin)), origin)


def parts_of(
    value: Any, place: str, origin: Origin, properties: Mapping[str, Any] | None = None
) -> Iterator[Part]:
    """The parts of a collection, a feature or a geometry, as `__geo_interface__` gives them too."""
    here = origin.within(place)
    if not isinstance(value, Mapping):
        raise here.error(f"{brief(value)} is not a feature or a geometry")
    kind = value.get("type")
    if "geometry" in value:
        given = value.get("properties")
        if value["geometry"] is not None:
            given = given if isinstance(given, Mapping) else None
            yield from parts_of(value["geometry"], place, origin, given)
    elif members := next((key for key in _MEMBERS.values() if key in value), None):
        name = "feature" if members == "features" else "part"
        for k, member in enumerate(_listed(value[members], here), 1):
            yield from parts_of(member, _below(place, f"{name} {k}"), origin, properties)
    elif kind not in _TYPES:
        raise here.error(f"{brief(kind)} is no type of geometry")
    elif kind not in _SIMPLE:
        for k, member in enumerate(_listed(value.get("coordinates"), here), 1):
            simple = {"type": kind.removeprefix("Multi"), "coordinates": member}
            yield from parts_of(simple, _below(place, f"part {k}"), origin, properties)
    elif coordinates := _listed(value.get("coordinates"), here):
        yield from _simple_parts(kind, coordinates, Part("line", [], place, properties or {}), here)


def _simple_parts(
    kind: str, coordinates: Sequence[Any], like: Part, here: Origin
) -> Iterator[Part]:
    if kind == "Point":
        yield like._replace(kind="point", points=_points([coordinates], here))
    elif kind == "Polygon":
        for k, ring in enumerate(coordinates):
            points = _points(ring, here)
            points = points[:-1] if len(points) > 1 and points[0] == points[-1] else points
            yield like._replace(kind="hole" if k else "ring", points=points)
    else:
        yield like._replace(points=_points(coordinates, here))


def _below(place: str, part: str) -> str:
    return f"{place}, {part}" if place else part


def _listed(value: Any, here: Origin) -> Sequence[Any]:
    listed = value.tolist() if isinstance(value, np.ndarray) else value
    if not isinstance(listed, list | tuple):
        raise here.error(f"a list is needed in place of {brief(value)}")
    return listed


def _points(values: Any, here: Origin) -> list[Point]:
    try:
        points = list(map(plane_point, _listed(values, here)))
    except PositionsFault as fault:
        raise here.error(f"a point {fault}") from None
    if not points:
        raise here.error("a ring has no points")
    return points


def dumps(graph: Graph, faces: Rings | None = None, braces: Indices | None = None) -> bytes:
    """A polygon for each face, a line for each edge or brace and a point for each vertex."""
    floats = as_floats(graph.need_positions())
    if floats is None:
        raise graph.error("GeoJSON would round these exact coordinates: write JSON or GraphML")
    at, labels = floats.tolist(), json_labels(graph.vertices)
    rings = [] if faces is None else [faces.ring(k).tolist() for k in range(faces.size)]
    features = [
        _feature(
            "Polygon",
            [[at[v] for v in (*ring, ring[0])]],
            "face",
            vertices=[labels[v] for v in ring],
        )
        for ring in rings
    ]
    features += [
        _feature(
            "LineString",
            [at[u], at[v]],
            ADDED if added else "edge",
            source=labels[u],
            target=labels[v],
        )
        for u, v, added in marked_edges(graph, braces)
    ]
    features += [_feature("Point", at[v], "vertex", label=labels[v]) for v in range(graph.n)]
    return document.dumps({"type": "FeatureCollection", "features": features})


def _feature(shape: str, coordinates: Sequence[Any], kind: str, **more: Any) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": {"kind": kind, **more}}
