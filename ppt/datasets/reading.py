"""Read a dataset's folder, or any file, graph by graph."""

import os
from collections.abc import Iterator
from pathlib import Path

from ppt import formats
from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.datasets import manifest, parquet
from ppt.formats.text.source import Readable


def read_all(source: Readable, format: str | None = None) -> Iterator[Graph]:
    """Each graph of a dataset's folder, a file, "-" (standard input) or an open file, in turn.

    Memory stays constant however many there are. The format of a file is recognised from its
    content, unless `format` names it. A record's index and figures are in its graph's `fields`.

    >>> import io
    >>> [graph.m for graph in read_all(io.StringIO("A_\\nBw\\nC^\\n"))]
    [1, 3, 5]
    """
    if isinstance(source, str | os.PathLike) and source not in ("-", ""):
        if os.path.isdir(source):
            return _records(Path(source))
        if format == "parquet" or (format is None and parquet.is_parquet(source)):
            return parquet.read(Path(source))
    return formats.read_graphs(source, format)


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
