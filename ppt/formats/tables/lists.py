"""Rows of vertices: a vertex and its neighbours, the corners of a face, or two tuples."""

import re
from collections.abc import Hashable, Iterable, Iterator
from itertools import chain, islice

from ppt.core.graph import Graph
from ppt.formats.files.document import edge_ends, vertex_labels
from ppt.formats.tables.nested import sides
from ppt.formats.text import json_text
from ppt.formats.text.head import Head
from ppt.formats.text.rows import Row, find_separator, split_rows
from ppt.formats.text.source import Source
from ppt.formats.values.assemble import Origin, assemble
from ppt.formats.values.numerals import brief, cell_integer

_TUPLE = r"\((?:[^()]|\([^()]*+\))*+\)"
_WORD = re.compile(rf'{_TUPLE}|"[^"]*"|[^\s,;\[\]]+')
_TWO_TUPLES = re.compile(rf"({_TUPLE})[\s,;]*+({_TUPLE})(?:[\s,;]++(\{{.*\}}|[-+.0-9e]+))?")
_WITH_COLON = re.compile(r'("[^"]*"|[^\s:,;"\[{]++)\s*+:((?:[\s;\[][^:]*)?)')
_SHOWG_TITLE = re.compile(r"Graph \d+, order \d+\.")
_NETWORKX_STAMP = re.compile(rb"#.*\n# GMT .*\n#")
_DATA = re.compile(r"[\s,;]\{.*\}\s*$")


def fits(head: Head) -> bool:
    if head.source.terms.columns or head.first.startswith((b"{", b"[")):
        return False
    lines = [line[:1000].decode(errors="replace") for line in head.lines]
    if _NETWORKX_STAMP.match(head.raw) or _has_colons(lines) or _is_multiline(lines):
        return True
    return _are_lists(head)


def _has_colons(lines: list[str]) -> bool:
    """Most lines are "u: v w". So are those of YAML, but there no key comes again as a value."""
    if len(lines) > 1 and _SHOWG_TITLE.fullmatch(lines[0]):
        return _WITH_COLON.fullmatch(lines[1]) is not None
    rows = [match for line in lines if (match := _WITH_COLON.fullmatch(line))]
    heads, near = {row[1] for row in rows}, {v for row in rows for v in _WORD.findall(row[2])}
    numbers = all(map(str.isdigit, heads | near))
    return 4 * len(rows) > 3 * len(lines) and (numbers or bool(heads & near))


def _is_multiline(lines: list[str]) -> bool:
    """networkx's other form: a vertex and its degree, then a line for each neighbour."""
    marked = [_DATA.search(line) is not None for line in lines]
    widths = [len(_WORD.findall(_DATA.sub("", line))) for line in lines]
    return any(marked) and widths == [2 - mark for mark in marked]


def _are_lists(head: Head) -> bool:
    """Rows of several lengths, or that agree on every edge; and each vertex starts just one."""
    rows, whole, _ = head.sample
    lists = [
        _WORD.findall(" ".join(row.cells)) if head.first[:1] == b"(" else row.cells[: row.filled]
        for row in rows
    ]
    near = {row[0]: row[1:] for row in lists if row}
    if len(near) < len(rows) or max(map(len, lists), default=0) < 3:
        return False
    wordy = [cell_integer(u) is None for u in near]
    titled = len(lists[0]) == 1 and (" " in lists[0][0] or (wordy[0] and not any(wordy[1:])))
    if titled or any(u in listed for u, listed in near.items()):
        return False
    if not whole:  # A title, a header or a row of counts makes only the top uneven.
        later = lists[len(lists) // 3 :]
        named = not near.keys().isdisjoint(chain.from_iterable(near.values()))
        return (
            named
            and len({len(row.cells) for row in rows[len(rows) // 3 :]}) > 1
            and max(map(len, later)) > 3
        )
    if any(v not in near for listed in near.values() for v in listed):
        return False
    uneven = len({len(row.cells) for row in rows}) > 1 or not all(near.values())
    mutual = all(u in near[v] for u, listed in near.items() for v in listed)
    return uneven or (mutual and len(lists[0]) > 3)


def read(source: Source) -> Iterator[Graph]:
    head = [line[:1000].decode(errors="replace") for line in source.head()]
    named = source.terms.format == "adjlist"
    if _has_colons(head) or (named and head and _WITH_COLON.fullmatch(head[0])):
        for k, rows in enumerate(_colon_lists(source)):
            yield _graph(rows, source, rows[0].line if k else None)
        return
    rows = list(_multiline(source) if _is_multiline(head) else _rows(source))
    if not named and not source.terms.partial:
        heads = {row.cells[0] for row in rows}
        for line, cells in rows:
            if stray := [v for v in cells if v not in heads]:
                cause = f"this looks like an adjacency list, but {brief(stray[0])} starts no row"
                raise source.error(f"{cause}; if it is one, give --format adjlist", line)
    yield _graph(rows, source)


def _rows(source: Source) -> Iterator[Row]:
    lines = source.text().split("\n")
    filled = list(islice((line for line in lines if line.strip() and line[0] != "#"), 100))
    if filled and filled[0].lstrip().startswith("("):
        found = (Row(k, _WORD.findall(line.partition("#")[0])) for k, line in enumerate(lines, 1))
        return (row for row in found if row.cells)
    rows = split_rows(
        lines,
        1,
        find_separator([line for line in filled if len(_WORD.findall(line)) > 1], source),
        source,
    )
    return (Row(line, list(filter(None, cells))) for line, cells in rows)


def _multiline(source: Source) -> Iterator[Row]:
    rows = (
        Row(k, _WORD.findall(_DATA.sub("", source.decode(line, k)))) for k, line in source.lines()
    )
    for line, cells in rows:
        if len(cells) != 2 or not re.fullmatch("[0-9]{1,9}", cells[1]):
            raise source.error(f"{brief(' '.join(cells))} is not a vertex and its degree", line)
        near = list(islice(rows, int(cells[1])))
        if [len(row.cells) for row in near].count(1) != int(cells[1]):
            raise source.error(
                f"the {cells[1]} neighbours of {brief(cells[0])} do not follow", line
            )
        yield Row(line, [cells[0], *(row.cells[0] for row in near)])


def _colon_lists(source: Source) -> Iterator[list[Row]]:
    """The rows of each graph. One starts at nauty's title, or with a known vertex after a gap."""
    rows: dict[str, Row] = {}
    titled, ended, last = False, True, 0
    for number, data in source.lines():
        line = source.decode(data, number).partition(" #")[0]
        # showg -q puts the order alone in place of its title.
        title = bool(_SHOWG_TITLE.fullmatch(line)) or (ended and line.isdigit())
        match = _WITH_COLON.fullmatch(line)
        if rows and (title or (match and match[1] in rows and number > last + 1)):
            yield list(rows.values())
            rows = {}
        if match and match[1] in rows:
            raise source.error(f"vertex {brief(match[1])} is listed twice", number)
        if match:
            rows[match[1]] = Row(number, [match[1], *_WORD.findall(match[2])])
            source.terms.require_so_far(source.name, len(rows))
        elif titled and rows and not ended:  # showg wraps its long lines.
            next(reversed(rows.values())).cells.extend(_WORD.findall(line))
        elif not title:
            raise source.error(f"{brief(line)} is not a vertex, a colon and its neighbours", number)
        titled, ended, last = titled or title, line.endswith(";"), number
    if rows:
        yield list(rows.values())


def _labels(words: Iterable[str], source: Source) -> dict[str, Hashable]:
    """Integers if all spell one, tuples as networkx printed them, and otherwise text."""
    distinct = list(dict.fromkeys(words))
    labels: list[Hashable] = list(map(cell_integer, distinct))
    if all(word.startswith("(") for word in distinct):
        tuples = json_text.literal(f"[{','.join(distinct)}]", source)
        labels = list(vertex_labels(tuples, source.origin()))
    if None in labels or len(labels) != len(distinct):
        labels = [word.strip('"') for word in distinct]
    return dict(zip(distinct, labels, strict=True))


def _graph(rows: list[Row], source: Source, line: int | None = None) -> Graph:
    words = chain((row.cells[0] for row in rows), *(row.cells for row in rows))
    label = _labels(words, source)
    ends = [label[v] for _, cells in rows for near in cells[1:] for v in (cells[0], near)]
    lines = [row.line for row in rows for _ in row.cells[1:]]
    vertices = list(dict.fromkeys(label.values()))
    if all(type(vertex) is int for vertex in vertices):
        vertices.sort()  # type: ignore[call-arg]
    origin = Origin(source.place(line), lambda k: f"line {lines[k]}", source.terms)
    return assemble(ends, vertices, origin)


def read_faces(source: Source) -> Iterator[Graph]:
    rows = list(_rows(source))
    label = _labels(chain.from_iterable(row.cells for row in rows), source)
    origin = source.origin().placing(lambda k: "")
    rings = ([label[v] for v in row.cells] for row in rows)
    yield assemble(edge_ends(sides(rings, origin), origin), None, origin)


def fits_tuples(head: Head) -> bool:
    """Two tuples to a line could be two edges, but then none would have data or come again."""
    rows = [_TWO_TUPLES.fullmatch(line[:1000].decode(errors="replace")) for line in head.lines]
    sound = [row for row in rows if row]
    if not rows[0] or len(sound) < len(rows) - 1:
        return False
    ends = [row[k] for row in sound for k in (1, 2)]
    return any(row[3] for row in sound) or len(set(ends)) < len(ends)


def read_tuples(source: Source) -> Iterator[Graph]:
    ends, lines = list[str](), []
    for number, line in enumerate(map(str.strip, source.text().split("\n")), 1):
        if row := _TWO_TUPLES.fullmatch(line):
            ends += row[1], row[2]
            lines.append(number)
        elif line and not line.startswith("#"):
            raise source.error(f"{brief(line)} is not an edge between two tuples", number)
    label = _labels(ends, source)
    yield assemble([label[end] for end in ends], None, source.origin(lines.__getitem__))
