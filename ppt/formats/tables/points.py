"""Tables of points: CSV or plain text, TSPLIB, and Triangle's files."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from ppt.core.errors import InputError, warn
from ppt.core.graph import Graph
from ppt.formats.text.head import Head
from ppt.formats.text.rows import BLANKS, Row, is_number, split_rows
from ppt.formats.text.source import Source
from ppt.formats.text.table import Table, check_count, read_table
from ppt.formats.values.assemble import assemble
from ppt.formats.values.labels import integers_if_all
from ppt.formats.values.names import (
    INDEX_NAME,
    JOINT_NAME,
    LABEL_NAME,
    Columns,
    named_axes,
    named_heights,
)
from ppt.formats.values.numerals import brief, cell_integer
from ppt.formats.values.positions import Number, at_numbers, parse_number, point_set

_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")

_TSPLIB_KEY = re.compile(rb"(?:NAME|TYPE|COMMENT|DIMENSION|EDGE_WEIGHT_TYPE)\s*:")
_TSPLIB_PROOF = re.compile(rb"DIMENSION\s*:|[A-Z_]+_SECTION")
_TSPLIB_POINTS = re.compile(r"^[ \t]*(?:NODE_COORD|DISPLAY_DATA)_SECTION\b.*\n", re.MULTILINE)
_TSPLIB_NEXT = re.compile(r"\n[ \t]*(?:EOF|[A-Z_]+_SECTION)\b")
_TSPLIB_DIMENSION = re.compile(r"^[ \t]*DIMENSION\s*:\s*([0-9]{1,18})", re.MULTILINE)
_TRIANGLE_COUNTS = re.compile(r"([0-9]{1,18}) 2 ([0-9]{1,3}) ([01])")


def read_placed(source: Source) -> Graph:
    return _from_table(read_table(source.text(), source, named_axes))


def fits_triangle(head: Head) -> bool:
    """Points, dimension, attributes and markers are counted, and then each point is numbered."""
    rows = [line.partition(b"#")[0].decode(errors="replace").split() for line in head.lines[:4]]
    counts = _TRIANGLE_COUNTS.fullmatch(" ".join(rows[0]))
    if not counts or int(counts[1]) < 3:
        return False
    numbers = "".join(row[0] for row in rows[1:] if len(row) == 3 + int(counts[2]) + int(counts[3]))
    return numbers in ("012", "123")


def read_triangle(source: Source) -> Iterator[Graph]:
    graph = placed_triangle(source)
    if not graph.m:
        raise source.origin().no_edges()
    yield graph


def placed_triangle(source: Source) -> Graph:
    """A .node file, or a .poly file, whose segments follow its points."""
    rows = split_rows(source.text().split("\n"), 1, BLANKS, source)

    def section(count: str, what: str) -> list[Row]:
        size = int(count) if re.fullmatch("[0-9]{1,18}", count) else -1
        found = list(islice(rows, max(size, 0)))
        if len(found) != size or any(len(row.cells) < 3 for row in found):
            raise source.error(f"{brief(count)} {what} are stated, but do not follow")
        return found

    counts = _TRIANGLE_COUNTS.fullmatch(" ".join(next(rows, Row(1, [])).cells))
    if not counts:
        raise source.error("Triangle's first row is the number of points, 2, and two more counts")
    source.terms.require(source.name, vertices=int(counts[1]))
    points, stated = section(counts[1], "points"), next(rows, None)
    if stated and len(stated.cells) > 2:
        raise source.error(f"there are more than the {counts[1]} points stated", stated.line)
    sides = section(stated.cells[0], "segments") if stated else []
    names, ends = [row.cells[0] for row in points], [v for row in sides for v in row.cells[1:3]]
    label = integers_if_all(names + ends).__getitem__
    origin = source.origin(lambda k: sides[k].line)
    graph = assemble(list(map(label, ends)), list(map(label, names)), origin)
    graph = graph if stated else point_set(graph.vertices, origin)
    return at_numbers(graph, coordinates(points, (1, 2), source))


def fits_tsplib(head: Head) -> bool:
    keyed = _TSPLIB_KEY.match(head.first) and _TSPLIB_PROOF.search(head.text)
    return bool(keyed) or head.first == b"NODE_COORD_SECTION"


def placed_tsplib(source: Source) -> Graph:
    text = source.text()
    section = _TSPLIB_POINTS.search(text)
    if not section:
        raise source.error("this TSPLIB file has no coordinates: it lacks a NODE_COORD_SECTION")
    end = _TSPLIB_NEXT.search(text, section.end() - 1)
    line = text.count("\n", 0, section.end()) + 1
    table = read_table(text[section.end() : end.start() if end else None], source, named_axes, line)
    if table.width != 3:
        raise source.error("a TSPLIB point in the plane is a number, x and y", table.sample[0].line)
    points = _from_table(replace(table, header=["id", "x", "y"]))
    stated = _TSPLIB_DIMENSION.search(text, 0, section.start())
    if stated and int(stated[1]) != points.n:
        raise source.error(f"DIMENSION is {stated[1]}, but {points.n:,} points are listed")
    return points


def _columns(table: Table) -> tuple[Columns, int | None]:
    """The columns of the coordinates, and of the labels if there is one."""
    names, used = table.header or [], table.used_columns()
    if chosen := table.chosen(2, 3):
        return chosen[-2:], chosen[0] if len(chosen) == 3 else None
    require_flat(table)
    used = [k for k in used if k not in named_heights(names)]
    labelled = [
        k for p in (LABEL_NAME, INDEX_NAME) for k in used if names and p.fullmatch(names[k])
    ]
    keyed = table.source.terms.keyed
    if axes := named_axes(names):
        others = [k for k in used if keyed and k not in axes and JOINT_NAME.search(names[k])]
        others += [k for k in used[:1] if keyed and k not in axes]
        return axes, next(iter(labelled + others), None)
    words = [k for k in used if not any(map(is_number, table.column(k)))]
    has_labels = labelled or words or table.counts_rows(used[0])
    if len(used) == 3 + bool(has_labels or keyed) and _first_not_zero(table, used[-1]) is None:
        used = used[:-1]
    if len(used) == 2:
        return (used[0], used[1]), None
    first = table.column(used[0])
    could_label = keyed and not any(is_number(c) and cell_integer(c) is None for c in first)
    if len(used) == 3 and (has_labels or could_label):
        label = [*labelled, *words, used[0]][0]
        return tuple(k for k in used if k != label), label
    row = table.sample[0]
    raise table.source.error(
        f"a point in the plane has 2 coordinates, and {brief(table.separator.join(row.cells))} has "
        f"{len(used)}"
        + "; if two are x and y, name them in a header or with --columns"
        * (len(used) > 2),
        row.line,
    )


def _first_not_zero(table: Table, k: int) -> Row | None:
    return next((row for row in table.rows() if cell_integer(row.cells[k] or "0") != 0), None)


def require_flat(table: Table) -> None:
    for k in named_heights(table.header or []):
        if row := _first_not_zero(table, k):
            cause = f"the column z holds {brief(row.cells[k])}, and the plane has 2 coordinates"
            raise table.source.error(f"{cause}; to ignore it, give --columns", row.line)


def _from_table(table: Table) -> Graph:
    source = table.source
    axes, label = _columns(table)
    table.report(axes if label is None else (label, *axes))
    found = table.numbers(axes if label is None else (*axes, label))
    if found is not None and all(column.dtype == np.int64 for column in found[2:]):
        labels = range(len(found[0])) if label is None else found[2].tolist()
        graph = replace(_named(labels, source), positions=np.column_stack(found[:2]))
    else:
        rows = list(table.rows())
        numbers = coordinates(rows, axes, source)
        labels = range(len(rows)) if label is None else _labels(rows, label, source)
        graph = at_numbers(_named(labels, source), numbers)
    check_count(table, graph.n)
    _question_counts(table, graph.n)
    return graph


def _named(labels: Sequence[Hashable], source: Source) -> Graph:
    if not isinstance(labels, range) and (len(set(labels)) < len(labels) or "" in labels):
        cause = "not every point has a name of its own"
        if source.terms.keyed:
            raise source.error(f"{cause}, so they cannot be matched with the vertices")
        warn(f"{source.name}: {cause}, so they were numbered")
        labels = range(len(labels))
    return point_set(labels, source.origin())


def _labels(rows: list[Row], column: int, source: Source) -> Sequence[Hashable]:
    names = [row.cells[column] for row in rows]
    if names[-1].lower().rstrip(":") in ("total", "sum", "mean", "average"):
        raise source.error(f"the row {brief(names[-1])} is no point: remove it", rows[-1].line)
    if source.terms.keyed and None not in (integers := list(map(cell_integer, names))):
        return integers  # As an edge list would spell them.
    return list(map(integers_if_all(names).__getitem__, names))


def _question_counts(table: Table, n: int) -> None:
    """Some programs state the number of points and the dimension in the first row."""
    source, (line, cells) = table.source, table.sample[0]
    if len(table.counts) == 2 and sorted(table.counts) != sorted((n, 2)):
        raise source.error(f"the first row does not state {n:,} points and 2 dimensions")
    settled = table.header or table.counts or source.terms.first_row
    if not settled and n > 3 and cells == [str(n - 1), "2"]:
        source.doubt(
            f"{n - 1} and 2 were read as a point, and may be the number of points and the "
            "dimension: --first-row data or counts settles it",
            line,
        )


def coordinates(rows: list[Row], columns: Columns, source: Source) -> list[Number]:
    """The numbers in some columns, row by row."""
    cells, width = [row.cells[k] for row in rows for k in columns], len(columns)
    if commas := [k for k, cell in enumerate(cells) if "," in cell]:
        _require_decimal_commas(source, cells, commas[0], rows[commas[0] // width].line)
    numbers = []
    for k, cell in enumerate(cells):
        try:
            numbers.append(_coordinate(cell))
        except InputError as fault:
            raise type(fault)(f"{source.place(rows[k // width].line)}: {fault}") from None
    return numbers


def _require_decimal_commas(source: Source, cells: list[str], first: int, line: int) -> None:
    """1,5 is one and a half, but 1,500 could be that or fifteen hundred."""
    points = any("." in cell for cell in cells)
    if points or all(_THOUSANDS.fullmatch(cell) for cell in cells if "," in cell):
        raise source.error(
            f"the comma in {brief(cells[first])} may be a decimal mark or may group thousands: "
            "write the numbers with a decimal point and no grouping",
            line,
        )


def _coordinate(cell: str) -> Number:
    number = parse_number(cell.replace("−", "-").replace(",", "."))
    if isinstance(number, str):
        raise InputError(
            f"{brief(cell)} is not a finite number" if cell else "a coordinate is missing"
        )
    return number
