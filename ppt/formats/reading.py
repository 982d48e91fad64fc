"""Read graphs from a file in any format that we know."""

from collections.abc import Callable, Collection, Iterator

from ppt.core.errors import InputError, LimitError
from ppt.core.graph import Graph
from ppt.formats.files import (
    edge_list,
    gml,
    graph6,
    graphml,
    integer_code,
    json_graphs,
    planar_code,
)
from ppt.formats.recognition import recognise
from ppt.formats.text.source import Readable, Source, open_source

READERS: dict[str, Callable[[Source], Iterator[Graph]]] = {
    "json": json_graphs.read,
    "csv": edge_list.read,
    "graph6": graph6.read,
    "planar_code": planar_code.read,
    "integer_code": integer_code.read,
    "graphml": graphml.read,
    "gml": gml.read,
}

_OTHER_NAMES = {
    "json": ("jsonl", "node_link", "fold", "python"),
    "csv": ("tsv", "edgelist", "edge_list", "text", "txt"),
    "graph6": ("g6", "sparse6", "s6", "digraph6"),
    "integer_code": ("integer_codes", "integer"),
    "tsplib": ("tsp",),
}


def read(source: Readable, format: str | None = None) -> Graph:
    """The one graph of a path, of "-" (standard input) or of an open file.

    The format is recognised from the content, unless `format` names it.

    >>> import io
    >>> read(io.StringIO("a,b\\nb,c\\nc,a"))
    <Graph: 3 vertices, 3 edges>
    """
    name = chosen_format(format)
    with open_source(source, binary=name == "planar_code") as opened:
        return only(graphs_of(opened, name), opened)


def read_graphs(source: Readable, format: str | None = None) -> Iterator[Graph]:
    """Each graph of a file in turn. A stream of any length takes constant memory."""
    name = chosen_format(format)
    with open_source(source, binary=name == "planar_code") as opened:
        yield from graphs_of(opened, name)


def chosen_format(format: str | None, offered: Collection[str] = READERS) -> str | None:
    """Our name for the format that the user asked for."""
    if format is None:
        return None
    asked = format.lower().replace("-", "_")
    name = next((ours for ours, others in _OTHER_NAMES.items() if asked in others), asked)
    if name not in offered:
        raise InputError(f"there is no format {format!r}: choose from {', '.join(offered)}")
    return name


def graphs_of(source: Source, format: str | None = None) -> Iterator[Graph]:
    """The graphs of an open source; at least one."""
    name = format or recognise(source)
    if name == "tsplib":
        raise source.error("a TSPLIB file holds points and no edges: try `ppt triangulate`")
    empty = True
    try:
        for graph in READERS[name](source):
            empty = False
            yield graph
    except RecursionError:
        raise LimitError(f"{source.name}: the input is nested too deeply") from None
    if empty:
        raise source.error("the input holds no graph")


def only(graphs: Iterator[Graph], source: Source) -> Graph:
    graph = next(graphs)
    if next(graphs, None) is not None:
        raise source.error("there are several graphs here, and one is wanted (see ppt.read_all)")
    return graph
