"""Records as rows of Parquet: a column for each field, with the same types in every shard."""

import json
import os
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, BinaryIO

from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.formats.files.document import dumps, parse_document
from ppt.formats.objects.plain import record_of
from ppt.formats.values.assemble import Origin

GROUP_VERTICES = 25_000  # A row group is held in memory, by the writer and by readers.


def require_pyarrow() -> Any:
    try:
        import pyarrow
        import pyarrow.parquet
    except ImportError:
        raise InputError("Parquet needs pyarrow: install ppt with its extra [parquet]") from None
    return pyarrow


@cache
def _schema(is_pointed: bool) -> Any:
    pa = require_pyarrow()
    vertices = pa.list_(pa.int32())
    step = pa.struct({"add": pa.int32(), "to": vertices, "remove": vertices})
    checks = {"exact": pa.bool_(), "shapely": pa.bool_(), "rank": pa.int32()}
    return pa.schema(
        {
            "format": pa.string(),
            "index": pa.int64(),
            "hull_size": pa.int32(),
            "clearance": pa.float64(),
            "least_singular_value": pa.float64(),
            "vertices": vertices,
            "edges": pa.list_(vertices),
            "positions": pa.list_(pa.list_(pa.float64())),
            **({} if is_pointed else {"added": pa.list_(vertices), "non_pointed": vertices}),
            "hull": vertices,
            "faces": pa.list_(vertices),
            "henneberg": pa.struct(
                {"method": pa.string(), "base": vertices, "steps": pa.list_(step)}
            ),
            "checks": pa.struct(checks | {"rank_method": pa.string()}),
            "rest": pa.string(),
        }
    )


def encode(documents: list[dict[str, Any]]) -> Any:
    """A table. Fields without a column go into `rest` as JSON, and so do exact positions."""
    schema = _schema("non_pointed" not in documents[0])  # One recipe made them all.
    rows, columns = [], set(schema.names)
    for document in documents:
        row = json.loads(dumps(document))
        exact = any(type(x) is not float for point in row["positions"] for x in point)
        others = [key for key in row if key not in columns or (exact and key == "positions")]
        rest = {key: row.pop(key) for key in others}
        rows.append(row | {"rest": dumps(rest).decode().rstrip() if rest else None})
    return require_pyarrow().Table.from_pylist(rows, schema)


def write(file: BinaryIO, tables: Iterable[Any], most_vertices: int) -> None:
    """The bytes depend on the rows alone, however those are divided among the tables."""
    pa, rows = require_pyarrow(), max(GROUP_VERTICES // most_vertices, 1)
    tables = iter(tables)
    held = next(tables)
    with pa.parquet.ParquetWriter(file, held.schema, compression="zstd") as writer:
        for table in tables:
            held = pa.concat_tables([held, table])
            if whole := len(held) // rows * rows:
                _write_groups(writer, held[:whole], rows)
                held = held[whole:]
        _write_groups(writer, held, rows)


def _write_groups(writer: Any, table: Any, rows: int) -> None:
    for first in range(0, len(table), rows):
        writer.write_table(table[first : first + rows].combine_chunks())


def is_parquet(path: str | os.PathLike[str]) -> bool:
    if not os.path.isfile(path):  # A look at a pipe would take its first bytes.
        return False
    try:
        with open(path, "rb") as file:
            return file.read(5) == b"PAR1\x15"
    except OSError:
        return False


def read(path: Path) -> Iterator[Graph]:
    for number, row in enumerate(_rows(path), 1):
        origin = Origin(f"{path}, row {number}")
        yield parse_document(record_of(row, origin), origin)


def _rows(path: Path) -> Iterator[dict[str, Any]]:
    pa = require_pyarrow()
    try:
        with pa.parquet.ParquetFile(path, pre_buffer=False) as file:
            if not {"format", "edges"} <= set(file.schema_arrow.names):
                raise InputError(f"{path}: this Parquet file is not a shard of a ppt dataset")
            for group in range(file.num_row_groups):
                for batch in file.iter_batches(64, [group], use_threads=False):
                    yield from batch.to_pylist()
    except (pa.ArrowException, OSError, UnicodeError) as fault:
        raise InputError(f"{path}: the Parquet file is damaged: {fault}") from None
