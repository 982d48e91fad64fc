"""Write any result in any format that can show it, or plot it."""

import io
import os
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, Protocol, TypeAlias

from ppt.api.analysis import analyze
from ppt.core import progress
from ppt.core.errors import InputError, LimitError, warn
from ppt.core.graph import Graph
from ppt.formats import writing
from ppt.formats.files import document
from ppt.formats.objects import GraphLike, as_graph
from ppt.formats.output import atomic, is_standard_output
from ppt.results.checks.positions import stated_drawing
from ppt.results.drawing import Drawing
from ppt.results.sealed import Sealed

if TYPE_CHECKING:
    from ppt.render import Scene, Style

PICTURES = ("svg", "pdf", "png", "tikz", "tex", "html")
EXTENSIONS = writing.EXTENSIONS | {f".{format}": format for format in PICTURES}
STREAMABLE = writing.STREAMABLE
MOST_ON_A_SHEET = 1_000


class Documented(Protocol):
    """A Drawing, a Verdict, a HennebergSequence, an Analysis or a Motion."""

    @property
    def graph(self) -> Graph: ...

    def to_document(self) -> dict[str, Any]: ...


Result = Graph | Documented
Writable: TypeAlias = Result | GraphLike | Iterable[Result | GraphLike]
Destination = str | os.PathLike[str] | IO[str] | IO[bytes] | None


def write(result: Writable, path: Destination, to: str | None = None, **look: Any) -> None:
    """Write a result as a document or a picture. A file is written whole or not at all.

    Args:
        result: a Drawing, Verdict, HennebergSequence, Analysis or Motion, or any graph, such as a
            networkx graph with positions. Several, in a list or from an iterator, make a sheet
            of pictures on one page, or a line of JSON each.
        path: a file's name, an open text or binary stream, or None for standard output.
        to: json, node-link, graphml, geojson, dot, graph6, sparse6, svg, pdf, png, tikz, tex or
            html. By default the file's extension says which, and a stream with no name takes JSON.
        **look: how a picture looks.
            style: "colour"; "mono", for black and white; or "plain", for only lines and dots.
            width: of the whole picture, as "8.5cm", "85mm", "3.3in" or a number of points.
            faces, angles, legend: whether to tint faces and rigid components, to mark the big
                angles, and to print the legend.
            labels: show all or none. By default, those that have room.
            tex_labels: in TikZ and TeX, the labels are TeX source, such as "$v_1$".
            diagonals: show the pseudo-triangulation that guides an unfolding.
            animate: in SVG and HTML, a motion plays by itself.
            per_row: how many pictures make a row of a sheet.
            dpi: of a PNG, 300 by default.

    Returns:
        None.

    Raises:
        InputError: if the format is unknown or cannot show this result, if an option is wrong, or
            if PDF or PNG is asked for without matplotlib.
        LimitError: for a sheet of more than 1,000, or more shapes than TeX can hold.
        NotLamanError: for the picture of a Verdict that is a no.
        CheckError: if the result's arrays were changed, and its claims no longer hold.
        OSError: if the file cannot be written.

    Cost:
        O(n log n) for a drawing, whose printed coordinates are checked again.

    See also:
        `plot` draws on matplotlib's axes, and `read` opens a document.

    >>> import io, networkx as nx
    >>> triangle = nx.cycle_graph(3)
    >>> nx.set_node_attributes(triangle, {0: (0, 0), 1: (2, 0), 2: (1, 1)}, "pos")
    >>> write(triangle, text := io.StringIO(), "tikz", style="mono", width="4cm")
    >>> text.getvalue().splitlines()[0]
    '% Pointed pseudo-triangulation: 3 vertices, 3 edges'
    """
    if path is None or isinstance(path, str | os.PathLike):
        content = encode(result, to or output_format(path), **look)
        with atomic(path) as file:
            file.write(content)
        return
    if not hasattr(path, "write"):
        raise InputError(f"a {type(path).__name__} is no file name or stream to write to")
    stream: IO[Any] = path
    format = to or _by_extension(str(getattr(stream, "name", ""))) or "json"
    takes_bytes = isinstance(stream, io.RawIOBase | io.BufferedIOBase)
    takes_bytes |= "b" in str(getattr(stream, "mode", ""))
    if format in ("pdf", "png") and not takes_bytes:
        raise InputError(f"{format.upper()} is not text: give a file's name, or a binary stream")
    content = encode(result, format, **look)
    stream.write(content if takes_bytes else content.decode())


def plot(result: Writable, ax: Any = None, **look: Any) -> Any:
    """Draw a result with matplotlib: the same picture as `write` makes.

    The axes get a framework's own coordinates, so that more can be drawn over it. Each layer is a
    collection whose `gid` names it, such as "edges" or "faces".

    Args:
        result: any result, or any graph with positions. Several make a sheet.
        ax: the axes to fill. By default, those of a new pyplot figure of the picture's size.
        **look: style, width, faces, angles, labels, legend, diagonals and per_row, as in `write`.

    Returns:
        The axes.

    Raises:
        InputError: if matplotlib is not installed, a graph has no positions, or an option is wrong.
        LimitError: for a sheet of more than 1,000.
        NotLamanError: for a Verdict that is a no.
        CheckError: if the result's arrays were changed, and its claims no longer hold.

    Cost:
        O(n log n) for a drawing.

    See also:
        `write` makes a PDF or a PNG in one step.

    >>> import ppt
    >>> ax = plot(ppt.embed_graph([(0, 1), (1, 2), (2, 0)]), style="plain")
    >>> [layer.get_gid() for layer in ax.collections]
    ['edges', 'vertices']
    """
    from ppt import render

    style = as_style(look)
    render.require_matplotlib()
    return render.draw_on(ax, _subject(_results(result), "plot", style), style)


def output_format(path: str | os.PathLike[str] | None) -> str:
    """The format that a file's name asks for. Standard output and devices take JSON."""
    if path is None:
        return "json"
    if (format := _by_extension(Path(path).name)) is not None:
        return format
    if os.path.isdir(path):
        raise InputError(f"{path}: this is a folder; name a file in it")
    if is_standard_output(path) or (os.path.exists(path) and not os.path.isfile(path)):
        return "json"
    raise InputError(f"{path}: the extension picks the format: use one of {' '.join(EXTENSIONS)}")


def _by_extension(name: str) -> str | None:
    return next((EXTENSIONS[end] for end in EXTENSIONS if name.lower().endswith(end)), None)


def encode(result: Writable, format: str, labels: bool | None = None, **look: Any) -> bytes:
    """The content of a file of this format."""
    results = _results(result)
    if format in PICTURES:
        return _picture(results, format, as_style(look | {"labels": labels}))
    if look:
        as_style(look)
    if format not in writing.EXTENSIONS.values():
        known = ", ".join(dict.fromkeys(EXTENSIONS.values()))
        raise InputError(f"there is no output format {format!r}: use one of {known}")
    if not isinstance(results, Iterator):
        return _data(results, format)
    if format not in STREAMABLE:
        raise InputError(f"{format} holds one graph: write several as JSON lines, or as a picture")
    return b"".join(_data(one, format) for one in results)


def as_style(look: dict[str, Any]) -> "Style":
    """The keywords of `write` or `plot`, if they are right."""
    from ppt.render import Style

    if unknown := look.keys() - (known := Style.__dataclass_fields__):
        raise InputError(f"there is no option {min(unknown)!r}: use one of {', '.join(known)}")
    return Style(**look)


def _results(given: Any) -> Result | Iterator[Result]:
    """One result, or several. A list of pairs is one graph, and a list of anything else several."""
    if isinstance(given, list | tuple | Iterator):
        rest = iter(given)
        head = list(islice(rest, 1))
        if not head:
            raise InputError("there is nothing to write: no result, and no edge")
        # Our results have a `graph`, and so do the objects of networkx and PyRigi.
        if isinstance(head[0], Graph | dict) or hasattr(head[0], "graph"):
            return map(_result, chain(head, rest))
        given = [*head, *rest]
    return _result(given)


def _result(given: Any) -> Result:
    if isinstance(given, Sealed):
        given = given.vouched()
    is_ours = hasattr(given, "to_document") and isinstance(getattr(given, "graph", None), Graph)
    return given if is_ours else as_graph(given)


def _data(result: Result, format: str) -> bytes:
    if format == "json" and not isinstance(result, Graph):
        return document.dumps(result.to_document())
    if isinstance(result, Drawing):
        return writing.encode_graph(result.graph, format, result.topology.inner, result.braces)
    graph = result if isinstance(result, Graph) else result.graph
    faces = stated_drawing(graph)[1] if format == "geojson" else None
    return writing.encode_graph(graph, format, faces and faces.inner)


def _picture(results: Result | Iterator[Result], format: str, style: "Style") -> bytes:
    from ppt import render

    if format in ("pdf", "png"):
        render.require_matplotlib()
        save = render.pdf if format == "pdf" else render.png
        return save(_subject(results, format, style), style)
    printers = {"svg": render.svg, "tikz": render.tikz, "tex": render.latex, "html": render.html}
    return printers[format](_subject(results, format, style), style).encode()


def _subject(
    results: Result | Iterator[Result], format: str, style: "Style"
) -> "Scene | list[Scene]":
    """What is to be drawn, once the options are known to suit it and the format."""
    if style.animate and format not in ("svg", "html"):
        raise InputError("only SVG and HTML can be animated")
    if style.tex_labels and format not in ("tikz", "tex"):
        warn("the labels stay text, since only .tikz and .tex are set by TeX")
    if not isinstance(results, Iterator):
        scenes = [_scene(results)]
    elif len(several := list(islice(results, MOST_ON_A_SHEET + 1))) > MOST_ON_A_SHEET:
        raise LimitError(f"a sheet holds at most {MOST_ON_A_SHEET:,} pictures")
    else:
        with progress.silence():
            scenes = list(map(_scene, several))
    if style.animate and not any(scene.motion for scene in scenes):
        raise InputError("only a motion can be animated: `move` and `unfold` make one")
    return scenes if isinstance(results, Iterator) else scenes[0]


def _scene(result: Result) -> "Scene":
    """The document of an analysis is not believed: its graph is analysed again."""
    from ppt.render import scene_of

    if isinstance(result, Graph) and result.fields.get("rigid_components") is not None:
        tolerance, exact = result.fields.get("tolerance"), result.fields.get("exact") is True
        tolerance = tolerance if isinstance(tolerance, float) else None
        result = analyze(result, rank="exact" if exact else "auto", tolerance=tolerance)
    return scene_of(result)
