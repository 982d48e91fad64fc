"""A table of bars, each given by the coordinates of its ends: x1, y1, x2, y2."""

from collections.abc import Iterator

from ppt.core.graph import Graph
from ppt.formats.shapes.parts import Geometries, Part, joined
from ppt.formats.tables.points import coordinates, require_flat
from ppt.formats.text.head import Head
from ppt.formats.text.header import PREAMBLE_ROWS
from ppt.formats.text.rows import is_number
from ppt.formats.text.source import Source
from ppt.formats.text.table import check_count, read_table
from ppt.formats.values.names import named_ends, named_segment
from ppt.formats.values.numerals import cell_integer


def fits(head: Head) -> bool:
    """A header names the four columns; or there is none, and they hold points that recur."""
    if head.source.terms.columns:
        return len(head.source.terms.columns) == 4
    rows = [row.cells for row in head.sample.rows]
    comments = [
        line.lstrip("#% ")
        for line in head.raw.decode(errors="replace").split("\n")[:4]
        if line.startswith(("#", "%"))
    ]
    for names in rows[:PREAMBLE_ROWS] + [line.replace(",", " ").split() for line in comments]:
        if named_ends(names):
            return False
        if named_segment(names) or {"x1", "y1", "x2"} == set(names):
            return True
    if len(rows) < 3 or any(len(row) != 4 or not all(map(is_number, row)) for row in rows):
        return False
    # Integers in the first two columns could as well be the ends of edges.
    fractional = any(cell_integer(cell) is None for row in rows for cell in row[:2])
    return fractional and bool({tuple(row[:2]) for row in rows} & {tuple(row[2:]) for row in rows})


def read(source: Source) -> Iterator[Graph]:
    yield joined(read_shapes(source))


def read_shapes(source: Source) -> Geometries:
    table = read_table(source.text(), source, named_segment)
    if not source.terms.columns:
        require_flat(table)
    columns = table.chosen(4) or named_segment(table.header or []) or tuple(table.used_columns())
    if len(columns) != 4:
        raise source.error("segments need four columns: name them x1,y1,x2,y2, or give --columns")
    table.report(columns)
    rows = list(table.rows())
    check_count(table, len(rows))
    at = coordinates(rows, columns, source)
    parts = [
        Part("line", [(at[k], at[k + 1]), (at[k + 2], at[k + 3])], f"line {row.line}")
        for k, row in zip(range(0, len(at), 4), rows, strict=True)
    ]
    return Geometries(parts, source.origin())
