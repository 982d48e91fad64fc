"""Write any result in any format that can show it."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any, Protocol

from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.formats import writing
from ppt.formats.files import document
from ppt.formats.output import atomic
from ppt.geometry.check import find_faces

EXTENSIONS = writing.EXTENSIONS | {
    ".svg": "svg",
    ".tikz": "tikz",
    ".tex": "tex",
    ".html": "html",
}
STREAMABLE = writing.STREAMABLE
PICTURES = frozenset({"svg", "tikz", "tex", "html"})


class Documented(Protocol):
    """A Drawing, a Verdict, a HennebergSequence, an Analysis or a Motion."""

    @property
    def graph(self) -> Graph: ...

    def to_document(self) -> dict[str, Any]: ...


Result = Graph | Documented


def write(
    result: Result,
    path: str | os.PathLike[str] | None,
    to: str | None = None,
    *,
    labels: bool | None = None,
) -> None:
    """Write a result to a file, whole or not at all, or with None to standard output.

    Args:
        result: a Drawing, Graph, Verdict, HennebergSequence, Analysis or Motion.
        to: json, node-link, graphml, geojson, svg, tikz, tex or html. By default the extension
            says which.
        labels: in a still picture, show all or none. By default, those that have room.
    """
    content = encode(result, to or output_format(path), labels)
    with atomic(path) as file:
        file.write(content)


def output_format(path: str | os.PathLike[str] | None) -> str:
    """The format that a file's name asks for. Standard output and devices take JSON."""
    if path is None:
        return "json"
    name = Path(path).name.lower()
    for extension, format in EXTENSIONS.items():
        if name.endswith(extension):
            return format
    if os.path.isdir(path):
        raise InputError(f"{path}: this is a folder; name a file in it")
    if os.path.exists(path) and not os.path.isfile(path):
        return "json"
    raise InputError(f"{path}: the extension picks the format: use one of {' '.join(EXTENSIONS)}")


def encode(result: Result, format: str, labels: bool | None = None) -> bytes:
    """The content of a file of this format."""
    graph = result if isinstance(result, Graph) else getattr(result, "graph", None)
    if not isinstance(graph, Graph):
        raise InputError(f"a {type(result).__name__} is no result of ppt's, and cannot be written")
    if format in PICTURES:
        return _picture(result, format, labels).encode()
    if format == "json" and not isinstance(result, Graph):
        return document.dumps(result.to_document())
    if format == "geojson":
        faces = find_faces(graph.n, graph.edges, graph.need_positions())
        return writing.encode_graph(graph, format, faces and faces.inner)
    if format in writing.EXTENSIONS.values():
        return writing.encode_graph(graph, format)
    known = ", ".join(dict.fromkeys(EXTENSIONS.values()))
    raise InputError(f"there is no output format {format!r}: use one of {known}")


def _picture(result: Result, format: str, labels: bool | None) -> str:
    from ppt import render
    from ppt.render.results import scene_of

    printers = {"svg": render.svg, "tikz": render.tikz, "tex": render.latex, "html": render.html}
    return printers[format](replace(scene_of(result), labels=labels))
