"""Read a dataset's folder, or any file, graph by graph."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ppt import formats
from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.datasets import manifest, parquet
from ppt.formats.reading import Asked, placed_at, terms_of
from ppt.formats.text.source import Readable
from ppt.formats.values.terms import FirstRow, Terms


def read_all(
    source: Readable,
    format: str | None = None,
    *,
    positions: Any = None,
    columns: Asked = None,
    first_row: FirstRow | None = None,
    comments: bool | None = None,
    guess: bool = True,
) -> Iterator[Graph]:
    """Each graph of a file or of a dataset, in turn.

    Args:
        source: a dataset's folder or shard, a path, "-" (standard input) or an open file.
        format: a name from docs/formats.md. By default it is recognised from the content.
        positions: a second file of points, or a mapping or a frame of them, matched by label.
        columns: the columns of a table to use, by name or by number from 1.
        first_row: "data", "header" or "counts", for a table that leaves this open.
        comments: whether "#", "%" and "//" start comments in a table. By default they do.
        guess: if False, an input with two plausible readings is an error, and not a warning.

    Yields:
        The graphs. A record's index and figures are in its graph's `fields`.

    Raises:
        InputError: on reaching a damaged graph or shard, or if there is no graph at all.
        LimitError: on reaching a graph that is past a stated limit.

    Cost:
        About linear in the size of the input. Memory is that of one graph, in the formats that
        have one to a line, planar_code, GraphML and datasets.

    See also:
        `read` for a file of one graph, and `write_dataset`.

    >>> import io
    >>> [graph.m for graph in read_all(io.StringIO("A_\\nBw\\nC^\\n"))]
    [1, 3, 5]
    """
    terms = terms_of(format, columns, first_row, comments, guess)
    return placed_at(each_graph(source, terms), positions, terms)


def each_graph(source: Readable, terms: Terms) -> Iterator[Graph]:
    if isinstance(source, str | os.PathLike) and source not in ("-", ""):
        if os.path.isdir(source):
            terms.found["format"] = "dataset"
            return _records(Path(source))
        if terms.format == "parquet" or (terms.format is None and parquet.is_parquet(source)):
            terms.found["format"] = "Parquet"
            return parquet.read(Path(source))
    return formats.read_graphs(source, terms)


def _records(folder: Path) -> Iterator[Graph]:
    dataset = manifest.load(folder)
    if fault := dataset.unfinished(folder):
        raise InputError(fault)
    for _, shard in sorted(dataset.shards.items()):
        if fault := manifest.damage(folder, shard):
            raise InputError(fault)
        yield from read_shard(folder / shard.file)


def read_shard(path: Path) -> Iterator[Graph]:
    return parquet.read(path) if path.suffix == ".parquet" else formats.read_graphs(path, "json")
