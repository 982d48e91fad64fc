"""A table with named columns, as pandas holds one or writes it as JSON."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ppt.core.graph import Graph
from ppt.formats.files.document import edge_ends, vertex_labels
from ppt.formats.shapes import geojson
from ppt.formats.shapes.parts import Geometries, joined
from ppt.formats.values import names as known
from ppt.formats.values.assemble import Origin, assemble
from ppt.formats.values.labels import as_text, integers_if_all
from ppt.formats.values.matrices import matrix_graph
from ppt.formats.values.numerals import brief
from ppt.formats.values.positions import at_positions, point_set


class Sheet(NamedTuple):
    """`labels` has one for each row, or is None if the rows are only counted."""

    names: list[Any]
    columns: list[list[Any]]
    labels: list[Any] | None = None

    @property
    def texts(self) -> list[str]:
        return list(map(as_text, self.names))

    def rows(self, columns: Sequence[int]) -> list[list[Any]]:
        return list(map(list, zip(*(self.columns[k] for k in columns), strict=True)))

    def is_square(self) -> bool:
        """Whether the rows have the labels of the columns, or have none and a diagonal of zeros."""
        if not len(self.columns[0]) == len(self.names) > 2:
            return False
        if self.labels is not None:
            return set(map(as_text, self.labels)) == set(self.texts)
        hollow = all(column[k] == 0 for k, column in enumerate(self.columns))
        return hollow and not _has_telling_names(self) and not known.named_axes(self.texts)


def from_json(value: Any, asked: Sequence[str] = ()) -> Sheet | None:
    """The table that a value is, in any orientation of pandas, if its names leave no doubt.

    The names that were `asked` for leave none.
    """
    if isinstance(value, list):
        sheet = _of_records(value, None) if value and isinstance(value[0], Mapping) else None
        plain_edges = sheet and not asked and known.named_ends(sheet.texts)
        return None if plain_edges else sheet
    if not isinstance(value, Mapping) or not value:
        return None
    data, names = value.get("data"), value.get("columns")
    if "schema" in value and isinstance(data, list) and (sheet := _of_records(data, None)):
        indexed = sheet.names[0] == "index"
        return (
            Sheet(sheet.names[1:], sheet.columns[1:], sheet.columns[0])
            if indexed and sheet.names[1:]
            else sheet
        )
    if isinstance(data, list) and isinstance(names, list) and _are_cells(names):
        if data and names and all(isinstance(row, list) and len(row) == len(names) for row in data):
            index = value.get("index")
            sound = isinstance(index, list) and len(index) == len(data) and _are_cells(index)
            return Sheet(names, list(map(list, zip(*data, strict=True))), index if sound else None)
        return None
    return _of_mapping(value, asked)


def _are_cells(values: Any) -> bool:
    return not any(issubclass(kind, list | Mapping) for kind in set(map(type, values)))


def _of_records(records: list[Any], index: list[Any] | None) -> Sheet | None:
    first = records[0] if records else None
    if not first or not all(isinstance(r, Mapping) and r.keys() == first.keys() for r in records):
        return None
    columns = [[record[name] for record in records] for name in first]
    return Sheet(list(first), columns, index) if all(map(_are_cells, columns)) else None


def _of_mapping(value: Mapping[Any, Any], asked: Sequence[str]) -> Sheet | None:
    """An adjacency object has this shape too, but its keys come again among their neighbours."""
    names = list(value)
    held = list(value.values())
    if all(isinstance(column, list | np.ndarray) for column in held):
        if not _has_telling_names(Sheet(names, []), asked) or len(set(map(len, held))) > 1:
            return None
        held = [column.tolist() if isinstance(column, np.ndarray) else column for column in held]
        named = not all(map(_are_cells, held)) or any(name in c for name in names for c in held)
        return None if named else Sheet(names, held)
    by_rows = _of_records(held, names)
    if by_rows is None:
        return None
    by_columns = Sheet(names, by_rows.rows(range(len(by_rows.names))), by_rows.names)
    if (
        by_columns.is_square()
        or _has_telling_names(by_columns, asked)
        or by_columns.texts == ["0", "1"]
    ):
        return by_columns
    return by_rows if _has_telling_names(by_rows, asked) or by_rows.texts == ["0", "1"] else None


def could_be_columns(value: Mapping[Any, Any]) -> bool:
    """Whether an adjacency object is a few lists of one length, none of which names a key."""
    if not 2 <= len(value) <= 3:
        return False
    if {as_text(v) for near in value.values() for v in near} & set(map(as_text, value)):
        return False
    held = [list(near.values()) if isinstance(near, Mapping) else near for near in value.values()]
    return len(set(map(len, held))) == 1 and len(held[0]) > 2 and all(map(_are_cells, held))


def _has_telling_names(sheet: Sheet, asked: Sequence[str] = ()) -> bool:
    texts = list(map(as_text, sheet.names[:50]))
    if asked and set(asked) <= set(texts):
        return True
    return bool(known.named_ends(texts) or known.named_segment(texts))


def sheet_graph(sheet: Sheet, origin: Origin) -> Graph:
    """Edges by the names of their ends, segments, an adjacency matrix, or two columns."""
    texts = sheet.texts
    ends = known.chosen_columns(texts, (2, 4), origin)
    if ends and len(ends) == 4:
        sheet, ends = Sheet(["x1", "y1", "x2", "y2"], [sheet.columns[k] for k in ends]), None
        texts = sheet.texts
    if ends is None and sheet.is_square():
        return _matrix(sheet, origin)
    ends = ends or (known.named_ends(texts) if len(texts) > 2 else None)
    if ends is None and (shapes := _shapes(sheet, origin)):
        return joined(shapes)
    if ends is None and known.named_axes(texts):
        if not origin.terms.native or len(texts) > 2:
            raise origin.no_edges()
        origin.doubt("the columns x and y were read as edges; if they are points, try triangulate")
    if ends is None and len(texts) != 2:
        raise origin.error(f"name two of the columns {brief(texts)} source and target")
    ends = ends or (0, 1)
    origin.terms.found["columns"] = f"columns {', '.join(brief(texts[k]) for k in ends)}"
    origin = origin.placing(lambda k: f"row {k + 1}")
    pairs = sheet.rows(ends)
    for k, (u, v) in enumerate(pairs):
        if u is None or v is None:
            raise origin.error("an end of this edge is missing", k)
        if any(isinstance(end, float) and not end.is_integer() for end in (u, v)):
            raise origin.error(f"{brief([u, v])} is no edge; if it is a point, try triangulate", k)
    return assemble(edge_ends(pairs, origin), None, origin)


def _matrix(sheet: Sheet, origin: Origin) -> Graph:
    columns = sheet.names if origin.terms.native else list(integers_if_all(sheet.texts).values())
    label = dict(zip(sheet.texts, vertex_labels(columns, origin), strict=True))
    rows = [label[as_text(name)] for name in sheet.labels or sheet.names]
    try:
        entries = np.array(sheet.columns, np.float64).T
    except (ValueError, TypeError, OverflowError):
        raise origin.error("an entry of the adjacency matrix is not a number") from None
    return matrix_graph(entries, origin, rows, list(label.values()))


def _shapes(sheet: Sheet, origin: Origin) -> Geometries | None:
    """A column of geometries, as in GeoPandas, or four of coordinates."""
    if columns := known.named_segment(sheet.texts):
        _require_flat(sheet, origin)
        shapes = [
            {"type": "LineString", "coordinates": [r[:2], r[2:]]} for r in sheet.rows(columns)
        ]
    else:
        held = (c for c in sheet.columns if c and hasattr(c[0], "__geo_interface__"))
        shapes = [getattr(shape, "__geo_interface__", shape) for shape in next(held, [])]
    parts = [p for k, s in enumerate(shapes, 1) for p in geojson.parts_of(s, f"row {k}", origin)]
    return Geometries(parts, origin) if parts else None


def _require_flat(sheet: Sheet, origin: Origin) -> None:
    if any(z != 0 for k in known.named_heights(sheet.texts) for z in sheet.columns[k]):
        raise origin.error("the column z is not all zero, and the plane has 2 coordinates")


def sheet_placed(sheet: Sheet, origin: Origin) -> Graph | Geometries:
    """The points in the columns x and y, or in the only two, with their labels."""
    texts = sheet.texts
    chosen = known.chosen_columns(texts, (2, 3), origin)
    if chosen:
        labels = sheet.columns[chosen[0]] if len(chosen) == 3 else sheet.labels
        return labelled_points(labels, sheet.rows(chosen[-2:]), origin)
    axes = known.named_axes(texts)
    if axes is None and (shapes := _shapes(sheet, origin)):
        return shapes
    if axes is None and (len(texts) != 2 or known.named_ends(texts)):
        raise origin.error(f"name two of the columns {brief(texts)} x and y")
    _require_flat(sheet, origin)
    axes = axes or (0, 1)
    points, others = sheet.rows(axes), [k for k in range(len(texts)) if k not in axes]
    patterns = (known.LABEL_NAME, known.INDEX_NAME)
    named = [k for pattern in patterns for k in others if pattern.fullmatch(texts[k])]
    if origin.terms.keyed and sheet.labels is None:
        named += [k for k in others if known.JOINT_NAME.search(texts[k])]
        named += [k for k in others if k == 0]
    return labelled_points(sheet.columns[named[0]] if named else sheet.labels, points, origin)


def labelled_points(labels: Any, points: Any, origin: Origin) -> Graph:
    """Points under these labels, or numbered if those are None."""
    if labels is not None:
        labels = assemble([], vertex_labels(labels, origin), origin).vertices
    return at_positions(point_set(range(len(points)) if labels is None else labels, origin), points)
