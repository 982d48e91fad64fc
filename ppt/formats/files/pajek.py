"""Pajek. networkx's reader loses the vertices that are counted and not listed, so this is ours."""

import re
from collections.abc import Iterator

from ppt.core.graph import Graph
from ppt.formats.text.head import Head
from ppt.formats.text.rows import BLANKS, Row, is_number, split_rows
from ppt.formats.text.source import Source
from ppt.formats.values.assemble import assemble
from ppt.formats.values.labels import own_names
from ppt.formats.values.numerals import brief
from ppt.formats.values.positions import parse_number, with_positions

_SECTIONS = ("*network", "*vertices", "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def fits(head: Head) -> bool:
    return re.search(rb"(?im)^\*(vertices|network)\b", head.text) is not None


def read(source: Source) -> Iterator[Graph]:
    sections = _sections(source)
    counted = [(title, rows) for title, rows in sections if title.cells[0].lower() == "*vertices"]
    if len(counted) != 1 or not re.fullmatch("[0-9]{1,18}", "".join(counted[0][0].cells[1:2])):
        raise source.error("a Pajek network has one line *Vertices, with their number")
    n = int(counted[0][0].cells[1])
    source.terms.require(source.name, vertices=n)

    def number(cell: str, line: int) -> int:
        if not re.fullmatch("[0-9]{1,18}", cell) or not 1 <= int(cell) <= n:
            raise source.error(f"{brief(cell)} is not a vertex number from 1 to {n}", line)
        return int(cell) - 1

    listed = {number(cells[0], line): cells[1:] for line, cells in counted[0][1]}
    labels = (
        range(1, n + 1)
        if len(listed) < n
        else own_names(["".join(listed[v][:1]) for v in range(n)], [str(v + 1) for v in range(n)])
    )
    edges = [edge for section in sections for edge in _edges(*section, source)]
    ends = [labels[number(cell, line)] for line, cells in edges for cell in cells]
    graph = assemble(ends, labels, source.origin(lambda k: edges[k].line))
    # Writers put every vertex at one point where they know no positions.
    at = {
        v: tuple(map(parse_number, c[1:3]))
        for v, c in listed.items()
        if len(c) > 2 and is_number(c[1])
    }
    yield with_positions(graph, list(map(at.get, range(n))) if len(set(at.values())) > 1 else None)


def _sections(source: Source) -> list[tuple[Row, list[Row]]]:
    sections: list[tuple[Row, list[Row]]] = []
    for row in split_rows(source.text().split("\n"), 1, BLANKS, source):
        if row.cells[0].startswith("*"):
            if row.cells[0].lower() not in _SECTIONS:
                raise source.error(f"Pajek's section {brief(row.cells[0])} is not read", row.line)
            sections.append((row, []))
        elif sections:
            sections[-1][1].append(row)
    return sections


def _edges(title: Row, rows: list[Row], source: Source) -> Iterator[Row]:
    kind = title.cells[0].lower()
    for k, (line, cells) in enumerate(rows if kind != "*vertices" else (), 1):
        if kind == "*matrix" and len(cells) == len(rows) and all(map(is_number, cells)):
            near = [str(v) for v, cell in enumerate(cells, 1) if parse_number(cell) != 0]
            yield from (Row(line, [str(k), v]) for v in near)
        elif kind.endswith("list"):
            yield from (Row(line, [cells[0], v]) for v in cells[1:])
        elif kind in ("*edges", "*arcs") and len(cells) > 1:
            yield Row(line, cells[:2])
        else:
            raise source.error(f"{brief(' '.join(cells))} is no row of {title.cells[0]}", line)
