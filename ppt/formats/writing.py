"""A graph and its positions in the formats of other tools."""

from ppt.core.arrays import Indices
from ppt.core.graph import Graph
from ppt.core.rings import Rings
from ppt.formats.catalogue import WRITERS
from ppt.formats.values.braces import braces_of

# The longer of two endings comes first.
EXTENSIONS = {ending: writer.name for writer in WRITERS.values() for ending in writer.extensions}
STREAMABLE = frozenset({"json"})


def encode_graph(
    graph: Graph, format: str, faces: Rings | None = None, braces: Indices | None = None
) -> bytes:
    """The content of a file in one of the formats of EXTENSIONS.

    Faces and braces go in where the format can hold them. By default the braces are those of the
    document that the graph was read from.
    """
    return WRITERS[format].encode(graph, faces, braces_of(graph) if braces is None else braces)
