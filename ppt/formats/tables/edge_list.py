"""Edge lists, CSV and TSV: one edge to a row."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np

from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.formats.tables import evidence
from ppt.formats.tables.nested import could_be_triangles
from ppt.formats.text.source import Source
from ppt.formats.text.table import Table, check_count, read_table
from ppt.formats.values.assemble import Labels, assemble
from ppt.formats.values.names import INDEX_NAME, Columns, named_axes, named_ends
from ppt.formats.values.numerals import brief, cell_integer

_ATTRIBUTES = re.compile(r"""[ \t,;|]"?\{(?:['"][^\n:]*+:.*)?\}"?[ \t]*$""", re.MULTILINE)
_ARROWS = {"-", "--", "->", "<->", "–", "→"}
_EDGE_NAME = re.compile(r"(edge|bar|member|link|element)\W?(id|no|index)?", re.IGNORECASE)
_WEIGHT_NAME = re.compile(r"(weight|length|dist|cost|capacity).*", re.IGNORECASE)


def read(source: Source) -> Iterator[Graph]:
    text = _without_attributes(source.text())
    table = read_table(text, source, named_ends)
    columns = table.chosen(2) or _end_columns(table)
    table.report(columns)
    ends = _integer_ends(table, columns)
    if ends is None:
        evidence.refuse_other_syntax(table, columns)
        ends = _labelled_ends(table, columns)
    skipped = _leading_counts(ends, table)
    vertices = _stated_vertices(ends[:2] if skipped else table.counts, ends[2 * skipped :], table)
    origin = source.origin(lambda k: evidence.line_of(table, k + skipped))
    try:
        graph = assemble(ends[2 * skipped :], vertices, origin)
    except InputError as fault:
        numbers = table.width == 2 and all(map(table.is_numeric, columns))
        if ": a loop" in str(fault) and numbers and not evidence.is_declared(table):
            raise InputError(f"{fault}; {evidence.POINTS_HINT}") from None
        raise
    check_count(table, len(ends) // 2, graph.n)
    evidence.question_comments(text, table, graph.vertices)
    evidence.question_numbering(table, ends)
    evidence.question_title(table, graph)
    evidence.question_points(table, graph)
    yield graph


def _without_attributes(text: str) -> str:
    """Drop the dictionary that networkx writes after each edge."""
    if "{" in text:
        text = text.replace(" {}\n", "\n")
    return _ATTRIBUTES.sub("", text) if "{" in text else text


def _end_columns(table: Table) -> Columns:
    names = table.header
    if names and (named := named_ends(names)):
        return named
    used = [k for k in table.used_columns() if not set(table.column(k)) <= _ARROWS]
    if len(used) < 2:
        row = table.sample[0]
        cause = f"{brief(max(row.cells, key=len))} is not an edge: a row needs two vertices"
        raise table.source.error(cause, row.line)
    if names and named_axes(names) and len(used) > 2:
        raise table.source.origin().no_edges()
    if names:
        used = _without_other_names(used, names, table.source)
    if len(used) == 2:
        return used[0], used[1]
    evidence.refuse_other_syntax(table, tuple(used[:2]))
    taken, rival = _likely_ends(table, used)
    if rival:
        u, v = (k + 1 for k in taken)
        table.source.doubt(
            f"columns {u} and {v} of {table.width} were read as the edges (--columns {u},{v}), "
            f"and {rival}"
        )
    return taken


def _likely_ends(table: Table, used: list[int]) -> tuple[Columns, str]:
    """Two of three or more columns that have no telling names, and any other plausible reading."""
    a, b, c = used[:3]

    def rival(u: int, v: int) -> str:
        return f"they may be columns {u + 1} and {v + 1} (--columns {u + 1},{v + 1})"

    weighted = _holds_weights(table, b, c)
    if table.counts_rows(a) and not weighted:
        return (
            ((b, c), rival(a, b))
            if _reads_better_indexed(table, a, b, c)
            else ((a, b), rival(b, c))
        )
    first, second, third = map(table.column, (a, b, c))
    numbered = len(set(first)) == len(first) > 2 and len({*second, *third}) < len({*first, *second})
    if len(used) > 3 and all(map(table.is_numeric, used[:4])) and not table.header:
        return (a, b), "the rows may be segments (--format segments) or something else"
    if len(used) > 3 or not table.is_numeric(c):
        return (a, b), rival(b, c)
    if numbered and not weighted and not any(map(str.__eq__, second, third)):
        return (a, b), rival(b, c)
    rows = zip(first, second, third, strict=False)
    if could_be_triangles([[cell_integer(cell) for cell in row] for row in rows]):
        return (a, b), "the rows may be triangles (--format faces)"
    return (a, b), ""


def _without_other_names(used: list[int], names: list[str], source: Source) -> list[int]:
    """The columns that are left when those named as weights, or as an index, are set aside."""
    used = [k for k in used if not _WEIGHT_NAME.fullmatch(names[k])]
    if len(used) < 2:
        raise source.error(f"the columns {brief(names)} do not hold both ends of an edge")
    for pattern in (INDEX_NAME, _EDGE_NAME):
        others = [k for k in used if not pattern.fullmatch(names[k])]
        used = others if len(others) >= 2 else used
    return used


def _holds_weights(table: Table, second: int, third: int) -> bool:
    """Whether the third column is numbers of another kind than the labels in the second."""

    def integers(k: int) -> bool:
        return all(cell_integer(cell) is not None for cell in table.column(k))

    return table.is_numeric(third) and (integers(second) != integers(third))


def _reads_better_indexed(table: Table, first: int, second: int, third: int) -> bool:
    """A column that counts the rows is an index, or the first ends of a path, tree or cycle."""
    a, b, c = map(table.column, (first, second, third))
    if not table.is_numeric(second) or any(map(str.__eq__, a, b)):
        return True
    return not any(map(str.__eq__, b, c)) and len({*b, *c}) < len({*a, *b})


def _integer_ends(table: Table, columns: Columns) -> Labels | None:
    found = table.numbers(columns)
    if found is None:
        return None
    ends = np.column_stack(found).reshape(-1)
    return (
        ends.astype(np.int64, copy=False)
        if ends.dtype == np.int64 or (ends == np.rint(ends)).all()
        else None
    )


def _labelled_ends(table: Table, columns: Columns) -> Sequence[Hashable]:
    """The labels are integers if all of them spell one."""
    u, v = columns
    ends: list[str] = []
    for line, cells in table.rows():
        if not (cells[u] and cells[v]):
            raise table.source.error("an end of this edge is missing", line)
        ends += cells[u], cells[v]
    uses = Counter(ends)
    integers = {text: cell_integer(text) for text in uses}
    if None not in integers.values():
        return list(map(integers.__getitem__, ends))
    evidence.question_labels(table, ends, uses, [text for text, i in integers.items() if i is None])
    return ends


def _leading_counts(ends: Labels, table: Table) -> int:
    """1 if the first row is no edge, but the numbers of vertices and of edges below it."""
    n, m = ends[0], ends[1]
    settled = table.header or table.counts or table.source.terms.first_row
    if settled or m != len(ends) // 2 - 1 or len(ends) < 8 or not isinstance(n, int | np.integer):
        return 0
    rest = np.unique(np.asarray(ends[2:]))
    if n != len(rest) and not 0 <= rest[0] <= rest[-1] <= n - (rest[0] == 0):
        return 0
    # As an edge, the row would hang at a vertex that no other row has, or join two such.
    counts = (n == m or m > rest[-1]) if n == len(rest) else n not in rest and m not in rest
    readings = ["an edge", "the numbers of vertices and edges"]
    table.source.doubt(
        f"{n} and {m} were read as {readings[bool(counts)]}, and may be {readings[not counts]}: "
        "--first-row counts or data settles it",
        table.sample[0].line,
    )
    return int(counts)


def _stated_vertices(counts: Any, ends: Labels, table: Table) -> Labels | None:
    """All the vertices, if a row counts more of them than the edges name."""
    if len(counts) == 1 and (counts[0] == len(ends) // 2 or not table.source.terms.first_row):
        return None
    if not len(counts):
        return None
    n, named = int(counts[0]), set(ends)
    if (len(counts) > 1 and counts[1] != len(ends) // 2) or n < len(named):
        raise table.source.error(
            f"the first row holds {' and '.join(map(str, counts))}, which do not count the "
            f"{len(named):,} vertices and {len(ends) // 2:,} edges below it"
        )
    table.source.terms.require(table.source.name, vertices=n)
    return None if n == len(named) else np.arange(n) + (0 not in named)
