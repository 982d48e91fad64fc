"""Other libraries' containers as the plain values that a file would hold."""

import json
from collections.abc import Collection, Iterator, Mapping, Set
from typing import Any

import numpy as np

from ppt.formats.tables.frames import Sheet
from ppt.formats.values.assemble import Origin
from ppt.formats.values.positions import is_a
from ppt.formats.values.terms import Terms


def python_origin(keyed: bool = False) -> Origin:
    return Origin(terms=Terms(native=True, keyed=keyed))


def as_sheet(value: Any) -> Sheet | None:
    """The columns of a pandas frame or a pyarrow table, with None for each missing value."""
    if is_a(value, "pyarrow", "Table"):
        return Sheet(value.column_names, [column.to_pylist() for column in value.columns])
    if not is_a(value, "pandas", "DataFrame") or not len(value.columns):
        return None
    columns = [c.astype(object).where(c.notna(), None).tolist() for _, c in value.items()]
    index, names = value.index.tolist(), value.columns.tolist()
    counted = index == list(range(len(index))) and set(names) != set(index)
    return Sheet(names, columns, None if counted else index)


def as_geojson(value: Any) -> Any:
    """The GeoJSON of a shapely geometry or of several, or None if the value is something else."""
    if hasattr(value, "__geo_interface__") and not is_a(value, "pandas", "DataFrame"):
        return value.__geo_interface__
    listed = isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1
    if listed and len(value) and hasattr(next(iter(value)), "__geo_interface__"):
        shapes = [getattr(shape, "__geo_interface__", shape) for shape in value]
        return {"type": "GeometryCollection", "geometries": shapes}
    return None


def as_mapping(value: Any) -> dict[Any, Any] | None:
    """A mapping or a row of a frame as a dict, with its views, sets and tuples as lists."""
    if is_a(value, "pandas", "Series") and "edges" in value.index:
        value = value.to_dict()
    elif hasattr(value, "_asdict") and "edges" in value._fields:
        value = {key: held for key, held in value._asdict().items() if key != "Index"}
    if not isinstance(value, Mapping) or isinstance(value, Set):  # G.edges is both.
        return None
    if "rest" in value and "format" in value:
        return record_of(value, Origin())
    return {key: _listed(held) for key, held in value.items()}


def _listed(held: Any) -> Any:
    if isinstance(held, Mapping) and not isinstance(held, Set):
        return dict(held)
    if is_a(held, "pandas", "DataFrame"):
        return held.to_numpy()
    if isinstance(held, np.ndarray):
        return held if held.dtype != object else [_listed(item) for item in held]
    return (
        list(held)
        if isinstance(held, Collection | Iterator) and not isinstance(held, str | bytes | list)
        else held
    )


def record_of(row: Mapping[str, Any], origin: Origin) -> dict[str, Any]:
    """A row of a dataset's Parquet. Nulls stand for absent fields, and `rest` holds more."""
    record: dict[str, Any] = _without_nulls(row)
    try:
        record |= json.loads(record.pop("rest", "{}"))
    except (ValueError, TypeError, RecursionError):
        raise origin.error("this row is not a record of a ppt dataset") from None
    return record


def _without_nulls(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _without_nulls(v) for key, v in value.items() if not _is_null(v)}
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    return list(map(_without_nulls, value)) if isinstance(value, list) else value


def _is_null(value: Any) -> bool:
    return value is None or (isinstance(value, float) and value != value)
