"""Point sets: CSV or plain text, JSON, TSPLIB, or the positions in a graph's file."""

import re
import warnings
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ppt.core import limits
from ppt.core.arrays import INDEX, Positions
from ppt.core.errors import InputError, PptWarning, warn
from ppt.core.graph import Graph
from ppt.formats import reading
from ppt.formats.files.document import require_known_version, vertex_labels
from ppt.formats.files.json_graphs import parse_graph
from ppt.formats.recognition import recognise
from ppt.formats.text import json_text
from ppt.formats.text.rows import is_number
from ppt.formats.text.source import Readable, Source, open_source
from ppt.formats.text.table import INDEX_NAME, Columns, Table, check_count, read_table
from ppt.formats.values.assemble import Origin, assemble
from ppt.formats.values.labels import integers_if_all
from ppt.formats.values.numerals import brief
from ppt.formats.values.positions import Number, at_positions, pack_positions, parse_number

FORMATS = ("csv", "json", "tsplib", "graphml", "gml")

_AXIS_NAMES = (("x", "y"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"))
_AXIS_NAMES_IN_FULL = (("longitude", "latitude"), ("easting", "northing"), ("east", "north"))
_AXIS_WORDS = re.compile(r"[(\[].*|coord(inate)?s?|pos(ition)?|point|[\W_]")
_LABEL_NAME = re.compile(r"name|label|vertex|node|point|city", re.IGNORECASE)
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")

_TSPLIB_POINTS = re.compile(r"^[ \t]*(?:NODE_COORD|DISPLAY_DATA)_SECTION\b.*\n", re.MULTILINE)
_TSPLIB_NEXT = re.compile(r"\n[ \t]*(?:EOF|[A-Z_]+_SECTION)\b")
_TSPLIB_DIMENSION = re.compile(r"^[ \t]*DIMENSION\s*:\s*([0-9]{1,18})", re.MULTILINE)


def read_points(source: Readable, format: str | None = None) -> Graph:
    """A point set, as a graph with positions and no edges.

    `source` is a path, "-" or an open file. The points are numbered from 0, unless the file names
    them. Integers and fractions stay exact.

    >>> import io
    >>> read_points(io.StringIO("x,y\\n0.5,1\\n2,3")).positions.tolist()
    [[0.5, 1.0], [2.0, 3.0]]
    """
    with open_source(source) as opened:
        match reading.chosen_format(format, FORMATS) or recognise(opened):
            case "json":
                return _from_json(opened)
            case "tsplib":
                return _from_tsplib(opened)
            case "graphml" | "gml" as name:
                with warnings.catch_warnings(action="ignore", category=PptWarning):
                    return _without_edges(reading.only(reading.graphs_of(opened, name), opened))
            case "planar_code":
                raise opened.error("planar_code holds no coordinates")
        return _from_table(read_table(opened.text(), opened, named_axes))


def _point_set(labels: Sequence[Hashable], positions: Positions, source: str) -> Graph:
    limits.require_counts(source, vertices=len(labels))
    return Graph(labels, np.empty((0, 2), INDEX), positions, source=source)


def _without_edges(graph: Graph) -> Graph:
    points = _point_set(graph.vertices, graph.need_positions(), graph.source)
    return replace(points, irrational=graph.irrational)


def _from_json(source: Source) -> Graph:
    values = [value for _, value in json_text.values(source)]
    value = values[0] if len(values) == 1 else values
    origin, labels = Origin(source.name), None
    if isinstance(value, dict):
        require_known_version(value.get("format"), origin)
        if {"nodes", "edges_vertices"} & value.keys() or "edges" in value:
            with warnings.catch_warnings(action="ignore", category=PptWarning):
                return _without_edges(parse_graph(value, origin))
        labels, value = value.get("vertices"), _json_points(value, origin)
    if isinstance(value, dict) and labels is None:
        labels, value = list(integers_if_all(list(value)).values()), list(value.values())
    if not isinstance(value, list | dict | np.ndarray) or not len(value):
        raise source.error(f"there are no points in {brief(value)}")
    graph = Graph(range(len(value)), np.empty((0, 2), INDEX), source=source.name)
    if labels is not None:
        graph = assemble([], vertex_labels(labels, origin), origin)
    return at_positions(graph, value)


def _json_points(value: dict[str, Any], origin: Origin) -> Any:
    """The points of an object: under a usual key, as two columns, or keyed by their labels."""
    for key in ("positions", "points", "coordinates", "vertices_coords"):
        if key in value:
            return value[key]
    if isinstance(features := value.get("features"), list):  # GeoJSON
        shapes = [feature.get("geometry") for feature in features if isinstance(feature, dict)]
        return [
            s.get("coordinates") for s in shapes if isinstance(s, dict) and s.get("type") == "Point"
        ]
    if value.keys() == {"x", "y"}:
        xs, ys = (list(v.values()) if isinstance(v, dict) else v for v in (value["x"], value["y"]))
        if not all(isinstance(v, list | np.ndarray) for v in (xs, ys)) or len(xs) != len(ys):
            raise origin.error('"x" and "y" must be lists of the same length')
        return list(zip(xs, ys, strict=True))
    if "vertices" in value:
        raise origin.error('the document has no "positions"')
    return value


def _from_tsplib(source: Source) -> Graph:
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


def _axis_stems(names: Sequence[str]) -> list[str]:
    return [_AXIS_WORDS.sub("", name.lower()) for name in names]


def named_axes(names: Sequence[str]) -> Columns | None:
    """The columns that a header names as x and y."""
    stems = _axis_stems(names)
    for x, y in (*_AXIS_NAMES, *_AXIS_NAMES_IN_FULL):
        if x in stems and y in stems:
            return stems.index(x), stems.index(y)
    return None


def _columns(table: Table) -> tuple[Columns, int | None]:
    """The columns of the coordinates, and of the labels if there is one."""
    names, used = table.header or [], table.used_columns()
    if "z" in _axis_stems(names):
        raise table.source.error("there is a column z, and the plane has 2 coordinates")
    labelled = [
        k for p in (_LABEL_NAME, INDEX_NAME) for k in used if names and p.fullmatch(names[k])
    ]
    if axes := named_axes(names):
        return axes, next(iter(labelled), None)
    if len(used) == 2:
        return (used[0], used[1]), None
    words = [k for k in used if not any(map(is_number, table.column(k)))]
    if len(used) == 3 and (labelled or words or table.counts_rows(used[0])):
        label = [*labelled, *words, used[0]][0]
        x, y = (k for k in used if k != label)
        return (x, y), label
    row = table.sample[0]
    raise table.source.error(
        f"a point in the plane has 2 coordinates, and {brief(table.separator.join(row.cells))} has "
        f"{len(used)}" + ("; if two are x and y, name them in a header" if len(used) > 2 else ""),
        row.line,
    )


def _from_table(table: Table) -> Graph:
    axes, label = _columns(table)
    labels: Sequence[Hashable]
    found = table.numbers(axes if label is None else (*axes, label))
    if found is not None and all(column.dtype == np.int64 for column in found[2:]):
        positions = np.column_stack(found[:2])
        positions = positions.astype(object) if positions.dtype == np.int64 else positions
        labels = range(len(positions)) if label is None else found[2].tolist()
    else:
        positions, labels = _cell_by_cell(table, axes, label)
    if not isinstance(labels, range) and (len(set(labels)) < len(labels) or "" in labels):
        warn(f"{table.source.name}: not every point has a name of its own, so they were numbered")
        labels = range(len(labels))
    check_count(table, len(labels))
    return _point_set(labels, positions, table.source.name)


def _cell_by_cell(
    table: Table, axes: Columns, label: int | None
) -> tuple[Positions, Sequence[Hashable]]:
    rows = list(table.rows())
    cells = [row.cells[k] for row in rows for k in axes]
    if commas := [k for k, cell in enumerate(cells) if "," in cell]:
        _require_decimal_commas(table, cells, commas[0], rows[commas[0] // 2].line)
    numbers = []
    for k, cell in enumerate(cells):
        try:
            numbers.append(_coordinate(cell))
        except InputError as fault:
            raise type(fault)(f"{table.source.place(rows[k // 2].line)}: {fault}") from None
    if label is None:
        return pack_positions(numbers), range(len(rows))
    names = [row.cells[label] for row in rows]
    if names[-1].lower().rstrip(":") in ("total", "sum", "mean", "average"):
        raise table.source.error(
            f"the row {brief(names[-1])} is no point: remove it", rows[-1].line
        )
    return pack_positions(numbers), list(map(integers_if_all(names).__getitem__, names))


def _require_decimal_commas(table: Table, cells: list[str], first: int, line: int) -> None:
    """1,5 is one and a half, but 1,500 could be that or fifteen hundred."""
    points = any("." in cell for cell in cells)
    if points or all(_THOUSANDS.fullmatch(cell) for cell in cells if "," in cell):
        raise table.source.error(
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
