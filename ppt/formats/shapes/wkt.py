"""Well-known text, through shapely: geometries in a row, or in a column of a table."""

import re
from collections.abc import Iterator

import numpy as np

from ppt.core.errors import LimitError
from ppt.core.graph import Graph
from ppt.formats.shapes import geojson
from ppt.formats.shapes.parts import Geometries, Part, joined
from ppt.formats.text.head import Head
from ppt.formats.text.source import COMMENT_MARKS, Source
from ppt.formats.values.names import named_axes, named_ends
from ppt.formats.values.numerals import brief

NESTING = 32  # GEOS recurses on collections within collections.

_KINDS = r"(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|LINEARRING|GEOMETRYCOLLECTION"
_START = re.compile(rf"(?i)\b(?:{_KINDS})\s*+(?:ZM?|M)?\s*+(?:(?P<open>\()|EMPTY\b)")
_BRACKET = re.compile(r"[()]")
_FILLING = re.compile(r"""(?i)SRID=\d+|(?:\#|%|//).*|[\s,;"']""")


def fits(head: Head) -> bool:
    """A table that also names the ends of its edges, or x and y, is read by those."""
    first = head.first[:1000].decode(errors="replace")
    if _START.match(re.sub(r'^"?(SRID=\d+;)?', "", first)):
        return True
    names = re.split(r"[,;\t]", first)
    if named_ends(names) or named_axes(names):
        return False
    later = [line[:1000].decode(errors="replace") for line in head.lines[1:]]
    return 2 * sum(bool(re.search(rf"\b(?:{_KINDS}) ?[ZM ]*\(", line)) for line in later) > len(
        later
    )


def read(source: Source) -> Iterator[Graph]:
    yield joined(read_shapes(source))


def read_shapes(source: Source) -> Geometries:
    import shapely

    parts: list[Part] = []
    for line, text in _geometries(source.text(), source):
        try:
            with np.errstate(all="ignore"):
                shape = shapely.from_wkt(text)
        except (shapely.errors.ShapelyError, NotImplementedError) as fault:
            cause = str(fault).partition(": ")[2].strip() or fault
            raise source.error(f"this is not WKT: {cause}", line) from None
        parts += geojson.parts_of(shape.__geo_interface__, f"line {line}", source.origin())
    return Geometries(parts, source.origin())


def _geometries(text: str, source: Source) -> Iterator[tuple[int, str]]:
    """Each geometry's line and text. Nothing else may stand among them, but a table's cells."""
    at, line, tabular = 0, 1, None
    while True:
        start = _START.search(text, at)
        between = text[at : start.start() if start else None]
        tabular = bool(_FILLING.sub("", between)) if tabular is None else tabular
        rows = between.split("\n")
        # In a table, a whole row without a geometry is as wrong as any stray text elsewhere.
        whole_rows = range(1, len(rows) - bool(start)) if at else range(0)
        for k in whole_rows if tabular else range(len(rows)):
            if _FILLING.sub("", rows[k]):
                raise source.error(f"{brief(rows[k].strip())} is not WKT", line + k)
        if not start:
            return
        line += len(rows) - 1
        if rows[-1].lstrip().startswith(COMMENT_MARKS):
            at = text.find("\n", start.end()) % (len(text) + 1)
            continue
        at = _end(text, start.start("open"), source, line) if start["open"] else start.end()
        yield line, text[start.start() : at]
        line += text.count("\n", start.start(), at)


def _end(text: str, at: int, source: Source, line: int) -> int:
    depth = 0
    for bracket in _BRACKET.finditer(text, at):
        depth += 1 if bracket[0] == "(" else -1
        if depth > NESTING:
            raise LimitError(f"{source.place(line)}: the WKT is nested too deeply")
        if not depth:
            return bracket.end()
    raise source.error("the WKT is cut off: a bracket is never closed", line)
