"""What speaks against taking a table for an edge list. Almost any text can be cut into pairs."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import islice

import numpy as np

from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.formats.text.rows import BLANKS, SHEET_ERROR, is_number
from ppt.formats.text.source import COMMENT_MARKS
from ppt.formats.text.table import Table
from ppt.formats.values.assemble import Labels
from ppt.formats.values.names import Columns, named_axes, named_ends
from ppt.formats.values.numerals import brief

POINTS_HINT = "if these are points, try `ppt triangulate`"

_INSIST = "if it is one, give --format edgelist"
_NO_VALUE = re.compile(rf"nan|n/?a|<na>|null|none|-?inf|{SHEET_ERROR.pattern}", re.IGNORECASE)
_PUNCTUATED = re.compile(r"[][(){}]|:$")
_STATEMENT = re.compile(r"^[*@]|:$|(?<!^sep)=")
_STATED_ORDER = re.compile(
    r"(?i)(\d{1,9}) (?:vertices|nodes)|\b(?:n|vertices|nodes)\W{1,3}(\d{1,9})"
)
_COMMENTED = re.compile(r"^[ \t]*((?:#|%|//)[^\s#%/].*)", re.MULTILINE)


def line_of(table: Table, k: int) -> int:
    return next(islice(table.rows(), k, None)).line


def is_declared(table: Table) -> bool:
    """Whether the caller or a header says that this is an edge list."""
    terms = table.source.terms
    return terms.format == "edgelist" or bool(terms.columns or named_ends(table.header or []))


def refuse_other_syntax(table: Table, columns: Columns) -> None:
    """Cells cut out of some other notation keep its punctuation, and prose is one long row."""
    if is_declared(table):
        return
    on_both_sides = set.intersection(*(set(table.column(k)) for k in columns))
    for line, cells in table.sample:
        for cell in (cells[k] for k in columns if k < len(cells)) if table.header else cells:
            if _PUNCTUATED.search(cell) and cell not in on_both_sides and (flaw := _flaw(cell)):
                cause = f"{brief(cell)} {flaw}, so this is no edge list or other known format"
                raise table.source.error(f"{cause}; {_INSIST}", line)
    is_edge = table.width < 3 or (table.width == 3 and table.is_numeric(2))  # With a weight.
    if len(table.sample) == 1 and not table.header and not is_edge:
        cause = f"one row of {table.width} cells is no edge list or other known format"
        raise table.source.error(f"{cause}; {_INSIST}", table.sample[0].line)


def _flaw(cell: str) -> str:
    if any(cell.count(opening) != cell.count(closing) for opening, closing in ("()", "[]", "{}")):
        return "holds an unbalanced bracket"
    return "ends in a colon" if cell.endswith(":") else ""


def question_labels(table: Table, ends: list[str], uses: Counter[str], words: list[str]) -> None:
    """Speak up where a label looks like damage, a misspelling, a stray line or a header.

    Such a label is used once, which no vertex of a Laman graph is. `words` are no integers.
    """
    source = table.source

    def about(label: str, remark: str) -> tuple[str, int]:
        return f"{brief(label)} {remark}", line_of(table, ends.index(label) // 2)

    lone = [word for word in words if uses[word] == 1]
    among_integers = 2 * len(words) <= len(uses)
    for word in words:
        if among_integers and _NO_VALUE.fullmatch(word):
            raise source.error(*about(word, "stands for a missing value, and is no vertex"))
    for word in lone:
        if source.legacy and not word.isascii():
            raise source.error(
                *about(word, "holds a byte that is not UTF-8: save the file as UTF-8")
            )
    first_is_open = not table.header and not source.terms.first_row
    # pandas calls unnamed columns 0 and 1.
    is_numbering = ends[:2] == ["0", "1"] and len(words) == len(uses) - 2 == len(set(ends[2:]))
    if all(map(is_number, words)):
        if not is_declared(table) and (2 * len(lone) > len(uses) or named_axes(table.header or [])):
            raise InputError(
                f"{source.origin().no_edges()}; for an edge list, give --format edgelist"
            )
        if source.terms.format != "edgelist":
            remark = "is no integer, so all labels were read as text (--format edgelist says so)"
            source.doubt(*about(words[0], f"{remark}; {POINTS_HINT}"))
    elif first_is_open and len(ends) > 4 and (lone[:2] == ends[:2] or is_numbering):
        source.doubt(
            *about(
                ends[0],
                "was read as a vertex, and its row may be a header: "
                "--first-row data or header settles it",
            )
        )
    elif lone and among_integers and source.terms.format != "edgelist":
        source.doubt(*about(lone[0], "was read as a vertex, among integers"))
    elif lone and source.terms.format != "edgelist" and (alike := _lookalikes(lone, uses)):
        source.doubt(*about(alike[0], f"and {brief(alike[1])} were read as two vertices"))


def question_numbering(table: Table, ends: Labels) -> None:
    """pandas heads unnamed columns 0, 1 and so on. Above vertices that count from 1, that shows."""
    if table.header or table.counts or table.source.terms.first_row or table.separator == BLANKS:
        return
    if table.sample[0].cells != list(map(str, range(table.width))) or ends[0] != 0 or 0 in ends[2:]:
        return
    # As an edge the row would leave a loose end, which is no surprise in a path or a tree.
    if len(ends) > 2 and np.unique(np.asarray(ends[2:]), return_counts=True)[1].min() > 1:
        table.source.doubt(
            "0 and 1 were read as the only edge of vertex 0, and may be a header: "
            "--first-row data or header settles it",
            table.sample[0].line,
        )


def _lookalikes(lone: list[str], labels: Iterable[str]) -> tuple[str, str] | None:
    def bare(label: str) -> str:
        return unicodedata.normalize("NFKC", label).casefold().strip(".,;")

    spellings = defaultdict(list)
    for label in labels:
        spellings[bare(label)].append(label)
    pairs = ((word, other) for word in lone for other in spellings[bare(word)] if other != word)
    return next(pairs, None)


def question_comments(text: str, table: Table, labels: Sequence[Hashable]) -> None:
    """A label such as "#1" makes a comment of each row that it starts."""
    source = table.source
    last = max(map(text.rfind, "#%/"))
    if source.terms.comments is not None or last < 0:
        return
    marked = set() if isinstance(labels, range) else set(labels)
    for comment in _COMMENTED.finditer(text, 0, text.find("\n", last) % (len(text) + 1)):
        cells = comment[1].split(None if table.separator == BLANKS else table.separator)
        cells = list(map(str.strip, cells))
        is_vertex = cells[0] in marked
        if is_vertex or (len(cells) == table.width and cells[1].startswith(COMMENT_MARKS)):
            line = text.count("\n", 0, comment.start()) + 1
            if is_vertex:
                cause = f"{brief(cells[0])} is a vertex, but starts a comment here"
                raise source.error(f"{cause}: put it in quotes, or give --no-comments", line)
            cause = f"{brief(comment[1])} was read as a comment, and may be an edge"
            source.doubt(f"{cause}: --comments or --no-comments settles it", line)
            return


def question_title(table: Table, graph: Graph) -> None:
    """Rows above the table were dropped, and must not hold what the graph needs."""
    for row in table.dropped:
        text = table.separator.join(row.cells[: row.filled])
        if stated := _STATED_ORDER.search(text):
            suspect = int(stated[1] or stated[2]) != graph.n
        else:
            suspect = not is_declared(table) and bool(_STATEMENT.search(text))
        if suspect:
            table.source.doubt(
                f"{brief(text)} was skipped as a title above {graph.summary()}, and may be part of "
                "the graph; if it is a title, start it with #",
                row.line,
            )
            return


def question_points(table: Table, graph: Graph) -> None:
    """Points with integer coordinates make edges that hardly meet, between scattered labels."""
    if is_declared(table):
        return
    low, high = graph.vertices[0], graph.vertices[-1]
    scattered = type(low) is int and type(high) is int and high - low > 5 * graph.n
    if named_axes(table.header or []) or (
        scattered and table.width == 2 and graph.m > 4 and graph.n > 1.5 * graph.m
    ):
        table.source.doubt(
            f"the rows were read as edges (--format edgelist says so); {POINTS_HINT}"
        )
