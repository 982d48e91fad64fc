"""Edge lists, CSV and TSV: one edge to a row."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice

import numpy as np

from ppt.core.errors import InputError, warn
from ppt.core.graph import Graph
from ppt.formats.text.rows import BLANKS, SHEET_ERROR, is_number
from ppt.formats.text.source import COMMENT_MARKS, Source
from ppt.formats.text.table import INDEX_NAME, Columns, Table, check_count, read_table
from ppt.formats.values.assemble import Labels, Origin, assemble
from ppt.formats.values.numerals import brief

_ATTRIBUTES = re.compile(r"""[ \t,;|]"?\{(?:['"][^\n:]*+:.*)?\}"?[ \t]*$""", re.MULTILINE)
_INTEGRAL = re.compile(r"[-+]?[0-9]{1,600}(?:[.,][0-9]{0,40})?(?:[eE][-+]?[0-9]{1,3})?")
_NO_VALUE = re.compile(rf"nan|n/?a|<na>|null|none|-?inf|{SHEET_ERROR.pattern}", re.IGNORECASE)
_ARROWS = {"-", "--", "->", "<->", "–", "→"}

_VERTEX_WORDS = re.compile(r"node|vertex|vert|joint|point|index|name|label|id(?!e)|[\W_]")
_END_NAMES = (
    *(("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt")),
    *(("source", "destination"), ("origin", "destination"), ("start", "end"), ("tail", "head")),
    *(("u", "v"), ("i", "j"), ("v1", "v2"), ("n1", "n2"), ("end1", "end2")),
)
_NUMBERED_ENDS = (("1", "2"), ("a", "b"), ("0", "1"))  # Only beside a word, as in "node 1".
_EDGE_NAME = re.compile(r"(edge|bar|member|link|element)\W?(id|no|index)?", re.IGNORECASE)
_WEIGHT_NAME = re.compile(r"(weight|length|dist|cost|capacity).*", re.IGNORECASE)

_NAME_THE_COLUMNS = "a header such as source,target,weight would settle it"


def read(source: Source) -> Iterator[Graph]:
    text = _without_attributes(source.text())
    table = read_table(text, source, named_ends)
    _refuse_matrix(table)
    columns = _end_columns(table)
    ends = _integer_ends(table, columns)
    if ends is None:
        ends = _labelled_ends(table, columns)
        _refuse_commented_edges(text, table, ends)
    skipped = _leading_counts(ends, table)
    origin = Origin(source.name, lambda k: f"line {_line_of(table, k + skipped)}")
    graph = assemble(ends[2 * skipped :], None, origin)
    check_count(table, len(ends) // 2, graph.n)
    yield graph


def named_ends(names: Sequence[str]) -> Columns | None:
    """The columns that a header names as the two ends of an edge."""
    stems = [_VERTEX_WORDS.sub("", name.lower()) for name in names]
    worded = [stem if len(name) > 2 else "" for name, stem in zip(names, stems, strict=True)]
    for pairs, found in ((_END_NAMES, stems), (_NUMBERED_ENDS, worded)):
        for u, v in pairs:
            if u in found and v in found and not is_number(names[found.index(u)]):
                return found.index(u), found.index(v)
    return None


def _without_attributes(text: str) -> str:
    """Drop the dictionary that networkx writes after each edge."""
    if "{" in text:
        text = text.replace(" {}\n", "\n")
    return _ATTRIBUTES.sub("", text) if "{" in text else text


def _line_of(table: Table, k: int) -> int:
    return next(islice(table.rows(), k, None)).line


def _refuse_matrix(table: Table) -> None:
    rows = [row.cells[1:] for row in table.sample]
    entries = {cell.removesuffix(".0") for cells in rows for cell in cells}
    if len(rows) >= 3 and table.width - len(rows) in (0, 1) and entries <= {"0", "1"}:
        raise table.source.error("this looks like an adjacency matrix: list one edge to a row")


def _end_columns(table: Table) -> Columns:
    names = table.header
    if names and (named := named_ends(names)):
        return named
    used = [k for k in table.used_columns() if not set(table.column(k)) <= _ARROWS]
    if len(used) < 2:
        row = table.sample[0]
        cause = f"{brief(max(row.cells, key=len))} is not an edge: a row needs two vertices"
        raise table.source.error(cause, row.line)
    if names:
        used = _without_other_names(used, names, table.source)
    if len(used) == 2:
        return used[0], used[1]
    counted = table.counts_rows(used[0]) and not _holds_weights(table, *used[1:3])
    if counted and _reads_better_indexed(table, *used[:3]):
        used = used[1:]
    if counted or len(used) > 3 or not table.is_numeric(used[2]):
        warn(
            f"{table.source.name}: columns {used[0] + 1} and {used[1] + 1} of {table.width} were "
            f"read as the edges; {_NAME_THE_COLUMNS}"
        )
    return used[0], used[1]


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
        return all(_integer(cell) is not None for cell in table.column(k))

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
    integers = {text: _integer(text) for text in uses}
    if None not in integers.values():
        return list(map(integers.__getitem__, ends))
    _question_labels(table, ends, uses, [text for text, i in integers.items() if i is None])
    return ends


def _integer(text: str) -> int | None:
    """The integer that a cell spells: 7, or 7.0, or 7.000e+00 as `numpy.savetxt` has it."""
    if text.isdecimal() and text.isascii() and len(text) < 600:
        return int(text)
    if not _INTEGRAL.fullmatch(text) or re.fullmatch(r"[0-9]+(,[0-9]{3}|[eE][0-9]+)", text):
        return None
    value = Decimal(text.replace(",", "."))
    return int(value) if value == value.to_integral_value() else None


def _question_labels(table: Table, ends: list[str], uses: Counter[str], words: list[str]) -> None:
    """Speak up where a label looks like damage, a misspelling, a stray line or a header.

    Such a label is used once, which no vertex of a Laman graph is.
    """

    def about(label: str, remark: str) -> str:
        line = _line_of(table, ends.index(label) // 2)
        return f"{table.source.place(line)}: {brief(label)} {remark}"

    lone = [word for word in words if uses[word] == 1]
    among_integers = 2 * len(words) <= len(uses)
    for word in words:
        if among_integers and _NO_VALUE.fullmatch(word):
            raise InputError(about(word, "stands for a missing value, and is no vertex"))
    for word in lone:
        if table.source.legacy and not word.isascii():
            raise InputError(about(word, "holds a byte that is not UTF-8: save the file as UTF-8"))
    if all(map(is_number, words)):
        warn(about(words[0], "is no integer, so all labels were read as text"))
    elif lone and among_integers:
        warn(about(lone[0], "was read as a vertex, among integers"))
    elif not table.header and len(ends) > 4 and lone[:2] == ends[:2]:
        warn(about(ends[0], "was read as a vertex; if its row is a header, start it with #"))
    elif lone and (alike := _lookalikes(lone, uses)):
        warn(about(alike[0], f"and {brief(alike[1])} were read as two vertices"))


def _lookalikes(lone: list[str], labels: Iterable[str]) -> tuple[str, str] | None:
    def bare(label: str) -> str:
        return unicodedata.normalize("NFKC", label).casefold().strip(".,;")

    spellings = defaultdict(list)
    for label in labels:
        spellings[bare(label)].append(label)
    pairs = ((word, other) for word in lone for other in spellings[bare(word)] if other != word)
    return next(pairs, None)


def _refuse_commented_edges(text: str, table: Table, ends: Sequence[Hashable]) -> None:
    """A label such as "#1" makes a comment of each row that it starts."""
    marked = {v for v in set(ends) if isinstance(v, str) and v.startswith(COMMENT_MARKS)}
    if not marked:
        return
    for number, line in enumerate(text.split("\n"), 1):
        first = line.split(None if table.separator == BLANKS else table.separator)[:1]
        if first and first[0].strip() in marked:
            cause = f"{brief(first[0])} is a vertex, but starts a comment here: put it in quotes"
            raise table.source.error(cause, number)


def _leading_counts(ends: Labels, table: Table) -> int:
    """1 if the first row is no edge, but the numbers of vertices and of edges below it."""
    n, m = ends[0], ends[1]
    if table.header or m != len(ends) // 2 - 1 or len(ends) < 8:
        return 0
    rest = np.unique(np.asarray(ends[2:]))
    if n != len(rest) or not (n == m or m > rest[-1]):
        return 0
    place = table.source.place(table.sample[0].line)
    warn(f"{place}: {n} and {m} were read as the numbers of vertices and edges")
    return 1
