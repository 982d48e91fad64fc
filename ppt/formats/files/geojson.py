"""GeoJSON (RFC 7946), for shapely, GeoPandas and QGIS. The coordinates are the plane's own."""

from collections.abc import Sequence
from typing import Any

from ppt.core.graph import Graph
from ppt.core.rings import Rings
from ppt.formats.files import document
from ppt.formats.values.labels import json_labels
from ppt.geometry.coordinates import as_floats


def dumps(graph: Graph, faces: Rings | None = None) -> bytes:
    """A polygon for each face, a line for each edge and a point for each vertex, told by `kind`."""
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
        _feature("LineString", [at[u], at[v]], "edge", source=labels[u], target=labels[v])
        for u, v in graph.edges.tolist()
    ]
    features += [_feature("Point", at[v], "vertex", label=labels[v]) for v in range(graph.n)]
    return document.dumps({"type": "FeatureCollection", "features": features})


def _feature(shape: str, coordinates: Sequence[Any], kind: str, **more: Any) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": {"kind": kind, **more}}
