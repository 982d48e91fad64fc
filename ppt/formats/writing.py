"""A graph and its positions in the formats of other tools."""

from ppt.core.graph import Graph
from ppt.core.rings import Rings
from ppt.formats.files import document, geojson, graphml, node_link

# The longer of two endings comes first.
EXTENSIONS = {
    ".node-link.json": "node-link",
    ".nodelink.json": "node-link",
    ".json": "json",
    ".jsonl": "json",
    ".graphml": "graphml",
    ".geojson": "geojson",
}
STREAMABLE = frozenset({"json"})


def encode_graph(graph: Graph, format: str, faces: Rings | None = None) -> bytes:
    """The content of a file in one of the formats of EXTENSIONS, with faces if it can hold them."""
    match format:
        case "node-link":
            return node_link.dumps(graph)
        case "graphml":
            return graphml.dumps(graph)
        case "geojson":
            return geojson.dumps(graph, faces)
    return document.dumps(document.graph_fields(graph))
