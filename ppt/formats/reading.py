"""Read graphs and points from a file in any format that we know."""

import os
import warnings
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from ppt.core.errors import LimitError, PptWarning
from ppt.core.graph import Graph
from ppt.formats.catalogue import BY_NAME, Format, chosen_format
from ppt.formats.files import json_graphs
from ppt.formats.objects import as_point_set
from ppt.formats.recognition import recognise
from ppt.formats.shapes.parts import Geometries, points_of
from ppt.formats.text.source import Readable, Source, open_source
from ppt.formats.values.joints import at_joints
from ppt.formats.values.terms import FirstRow, Terms, glancing

Asked = str | Sequence[str | int] | None  # Columns, as "a,b" or as ["a", "b"].


def read(
    source: Readable,
    format: str | None = None,
    *,
    positions: Any = None,
    columns: Asked = None,
    first_row: FirstRow | None = None,
    comments: bool | None = None,
    guess: bool = True,
) -> Graph:
    """The one graph of a file.

    Args:
        source: a path, "-" (standard input) or an open file.
        format: a name from docs/formats.md. By default it is recognised from the content.
        positions: a second file of points, or a mapping or a frame of them, matched by label.
        columns: the two columns of a table that hold the ends, by name or by number from 1; or
            the four that hold a segment.
        first_row: "data", "header" or "counts", for a table that leaves this open.
        comments: whether "#", "%" and "//" start comments in a table. By default they do.
        guess: if False, an input with two plausible readings is an error, and not a warning.

    Returns:
        The graph, with the file's labels and any positions.

    Raises:
        InputError: if the file is missing or damaged, is in a format that is not read, or holds
            several graphs. The message names the place and the cause.
        LimitError: if it is past a stated limit.

    Cost:
        About linear in the size of the file, which is held in memory.

    See also:
        `read_all` for several graphs, `read_points`, and `as_graph` for Python objects.

    >>> import io
    >>> members, joints = io.StringIO("a,b\\nb,c\\nc,a"), io.StringIO("a 0 0\\nb 4 0\\nc 0 3")
    >>> read(members, positions=joints)
    <Graph: 3 vertices, 3 edges, with positions>
    """
    terms = terms_of(format, columns, first_row, comments, guess)
    with open_source(source, terms) as opened:
        return _only(placed_at(graphs_of(opened), positions, terms), opened)


def terms_of(
    format: str | None = None,
    columns: Asked = None,
    first_row: FirstRow | None = None,
    comments: bool | None = None,
    guess: bool = True,
) -> Terms:
    """The terms that the arguments of a public function state."""
    listed = columns.split(",") if isinstance(columns, str) else columns or ()
    names = tuple(str(name).strip() for name in listed)
    return Terms(chosen_format(format), names, first_row, comments, guess)


def read_graphs(source: Readable, terms: Terms | str | None = None) -> Iterator[Graph]:
    """Each graph of a file in turn, on some terms or in some format, in constant memory."""
    with open_source(source, terms if isinstance(terms, Terms) else terms_of(terms)) as opened:
        yield from graphs_of(opened)


def graphs_of(source: Source, name: str | None = None) -> Iterator[Graph]:
    """The graphs of an open source; at least one."""
    format = _chosen(name or recognise(source), source)
    if format.read is None:
        raise source.origin().no_edges()
    if source.terms.most_vertices is not None:
        source.glance = partial(_glance, format, source)
    empty = True
    try:
        for graph in format.read(source):
            empty = False
            yield graph
    except RecursionError:
        raise LimitError(f"{source.name}: the input is nested too deeply") from None
    if empty:
        raise source.error("the input holds no graph")


def _chosen(name: str, source: Source) -> Format:
    format = BY_NAME[name]
    source.terms.found["format"] = format.title
    if source.terms.columns and name not in ("edgelist", "segments", "points", "json"):
        raise source.error(f"this is {format.title}, which has no columns to choose from")
    return format


def _glance(format: Format, source: Source, start: bytes) -> None:
    """Refuse a graph whose start alone has too many vertices."""
    with glancing(source.terms) as terms:
        if format.name == "json":
            json_graphs.glance(start, Source(source.name, iter([]), terms))
        elif format.read:
            lines = start[: start.rfind(b"\n") + 1] or start
            next(format.read(Source(source.name, iter([lines]), terms)), None)


def _only(graphs: Iterator[Graph], source: Source) -> Graph:
    graph = next(graphs)
    if next(graphs, None) is not None:
        raise source.error("there are several graphs here, and one is wanted (see ppt.read_all)")
    return graph


def read_placed(source: Readable, terms: Terms) -> Graph | Geometries:
    """Whatever has coordinates in a file, for the caller to take as points, bars or an outline."""
    with open_source(source, terms) as opened:
        format = _chosen(recognise(opened, points=True), opened)
        if format.name == "planar_code":
            raise opened.error("planar_code holds no coordinates")
        with warnings.catch_warnings():
            # Positions that cannot be used are the caller's error, which says as much.
            warnings.filterwarnings("ignore", ".*the positions cannot be used", PptWarning)
            try:
                return (
                    format.placed(opened)
                    if format.placed
                    else _only(graphs_of(opened, format.name), opened)
                )
            except RecursionError:
                raise LimitError(f"{opened.name}: the input is nested too deeply") from None


def placed_at(graphs: Iterator[Graph], positions: Any, terms: Terms) -> Iterator[Graph]:
    """The graphs at the points of a second file, or of a Python object, if one is given."""
    if positions is None:
        return graphs
    keyed = Terms(comments=terms.comments, guess=terms.guess, keyed=True)
    if isinstance(positions, str | os.PathLike) or hasattr(positions, "read"):
        joints = points_of(read_placed(positions, keyed))
    else:
        joints = as_point_set(positions, keyed=True)
    return (at_joints(graph, joints, terms) for graph in graphs)
