"""A table of text as people save it: find its separator, skip its title, and read its header."""

import io
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ppt.formats.text.json_arrays import LARGE, numeric_array
from ppt.formats.text.rows import BLANKS, SHEET_ERROR, Row, find_separator, is_number, split_rows
from ppt.formats.text.source import COMMENT_MARKS, Source
from ppt.formats.values.names import Columns, chosen_columns
from ppt.formats.values.numerals import FLOAT_INTEGERS, brief

SAMPLE_ROWS = 300  # The layout is decided on these, and then required of all.
PREAMBLE_ROWS = 12

FindColumns = Callable[[Sequence[str]], Columns | None]

_FILLED_LINE = re.compile(r"^[^\S\n]*+(?!#|%|//)[^\n]", re.MULTILINE)
_ANY_LINE = re.compile(r"^.", re.MULTILINE)
_INTEGER = re.compile(r"[-+]?[0-9]+")


@dataclass(frozen=True)
class Table:
    """The rows under any title and header.

    Attributes:
        body: the text from the first row on.
        header: the columns' names, if they have any.
        sample: the first rows.
        width: the number of columns.
        counts: the numbers of a row above the others that states their sizes.
        dropped: the other rows above them, which were taken for a title.
    """

    source: Source
    body: str
    separator: str
    header: list[str] | None
    sample: list[Row]
    width: int
    counts: Sequence[int] = ()
    dropped: Sequence[Row] = ()

    def rows(self) -> Iterator[Row]:
        """Every row, with a cell for each column."""
        lines = self.body.split("\n")
        for row in split_rows(lines, self.sample[0].line, self.separator, self.source):
            if len(row.cells) != self.width:
                row = self._fitted(row)
            # Tables that were joined repeat their header. One that had to be stated may be an edge.
            if row.cells != self.header or self.source.terms.first_row:
                yield row

    def _fitted(self, row: Row) -> Row:
        short = len(row.cells) < self.width
        if row.filled > self.width or (short and not self.header):
            raise self.source.error(
                f"{brief(self.separator.join(row.cells))} has {row.filled} "
                f"{'column' if row.filled == 1 else 'columns'}, and the table has {self.width}"
                + ("" if self.header else "; for lists of neighbours, give --format adjlist"),
                row.line,
            )
        return Row(row.line, (row.cells + [""] * self.width)[: self.width])

    def chosen(self, *sizes: int) -> Columns | None:
        """The columns that the caller asked for, who may ask for any of these numbers of them."""
        return chosen_columns(self.header or [""] * self.width, sizes, self.source.origin())

    def report(self, columns: Columns) -> None:
        """Tell the caller which columns are used."""
        names = [
            brief(self.header[k]) if self.header and self.header[k] else k + 1 for k in columns
        ]
        self.source.terms.found["columns"] = f"columns {', '.join(map(str, names))}"

    def column(self, k: int) -> list[str]:
        """The start of a column."""
        return [row.cells[k] for row in self.sample if k < len(row.cells)]

    def used_columns(self) -> list[int]:
        return [k for k in range(self.width) if any(self.column(k))]

    def is_numeric(self, k: int) -> bool:
        return all(is_number(cell) for cell in self.column(k) if cell)

    def counts_rows(self, k: int) -> bool:
        return _counts(self.column(k))

    def numbers(self, columns: Sequence[int]) -> list[NDArray[Any]] | None:
        """Whole columns as int64 or float64, at speed. None if anything needs a closer look."""
        if len(self.sample) < SAMPLE_ROWS // 2 or not all(map(self.is_numeric, columns)):
            return None
        if "#" in self.body and (
            self.source.terms.comments is False or SHEET_ERROR.search(self.body)
        ):
            return None
        found = self._plain_pairs() or self._loaded(True) or self._loaded(False)
        if found is None:
            return None
        chosen = [found[k] for k in columns]
        sound = (c.dtype == np.int64 or np.abs(c).max() < FLOAT_INTEGERS for c in chosen)
        return chosen if all(sound) else None

    def _plain_pairs(self) -> list[NDArray[Any]] | None:
        """Two bare columns are a JSON array but for the brackets, and that reader is fastest."""
        if self.width != 2 or len(self.body) < LARGE or "[" in self.body:
            return None
        if self.separator != "," and "," in self.body:
            return None
        text = "[[" + self.body.strip().replace(self.separator, ",").replace("\n", "],[") + "]]"
        found = numeric_array(text, 0)
        return list(found[0].T) if found and found[1] == len(text) else None

    def _loaded(self, integers: bool) -> list[NDArray[Any]] | None:
        def kind(k: int) -> str:
            if not self.is_numeric(k) or not any(self.column(k)):
                return "U1"
            return "i8" if integers and all(map(_INTEGER.fullmatch, self.column(k))) else "f8"

        try:
            with warnings.catch_warnings(action="error"):
                loaded = np.loadtxt(
                    io.BytesIO(self.body.encode()),
                    dtype=[(f"c{k}", kind(k)) for k in range(self.width)],
                    delimiter=None if self.separator == BLANKS else self.separator,
                    quotechar='"',
                    encoding="utf-8",
                )
        except (ValueError, Warning):
            return None
        return [loaded[f"c{k}"] for k in range(self.width)]


def read_table(text: str, source: Source, find_columns: FindColumns, line: int = 1) -> Table:
    """`find_columns` picks two columns by their names, and so knows a header when it sees one."""
    lines = _first_lines(text, source.terms.comments is not False)
    separator = find_separator(lines, source)
    rows = _sample(
        lines, line, separator, source, whole=sum(map(len, lines)) + len(lines) > len(text)
    )
    if not rows:
        raise source.error("the table is empty")
    if asked := {name for name in source.terms.columns if not name.isdecimal()}:
        find_columns = partial(_holding, asked)
    start, header, counts = _top(rows, find_columns, source)
    dropped = [row for row in rows[: start - bool(counts)] if row.cells[: row.filled] != header]
    sample = rows[start:]
    if not sample:
        raise source.error("the table has a header, but no rows")
    width = _width(sample)
    above = lines[: sample[0].line - line]
    header = header or _commented_header(above, separator, width, find_columns, source)
    if header and len(header) == width - 1 and _counts([row.cells[0] for row in sample]):
        header = ["", *header]  # R and pandas may leave the index without even an empty name.
    if header:
        width = max(width, len(header))
        header = header + [""] * (width - len(header))
    body = text[sum(map(len, above)) + len(above) :]
    return Table(source, body, separator, header, sample, width, counts, dropped)


def _holding(asked: set[str], names: Sequence[str]) -> Columns | None:
    return tuple(k for k, name in enumerate(names) if name in asked) or None


def _top(
    rows: list[Row], find_columns: FindColumns, source: Source
) -> tuple[int, list[str] | None, list[int]]:
    """Where the rows start, and the header and the counts above them."""
    stated, first = source.terms.first_row, rows[0].cells[: rows[0].filled]
    if stated == "counts":
        if len(first) > 2 or not all(map(_is_count, first)):
            raise source.error(f"{brief(first)} is not one or two counts", rows[0].line)
        return 1, None, list(map(int, first))
    if stated:
        return (1, first, []) if stated == "header" else (0, None, [])
    start, header = _find_header(rows, find_columns)
    if start < len(rows) - 1:
        cells = rows[start].cells[: rows[start].filled]
        # Too narrow to be a row like the others, it can only count them.
        narrow = len(cells) == 2 and not header and {len(r.cells) for r in rows[start + 1 :]} == {3}
        if (len(cells) == 1 or (narrow and len(rows[start].cells) == 2)) and all(
            map(_is_count, cells)
        ):
            return start + 1, header, list(map(int, cells))
    return start, header, []


def _first_lines(text: str, comments: bool) -> list[str]:
    end = len(text)
    for k, match in enumerate((_FILLED_LINE if comments else _ANY_LINE).finditer(text)):
        if k == SAMPLE_ROWS:
            end = match.start() - 1
            break
    return text[:end].split("\n")


def _sample(lines: list[str], line: int, separator: str, source: Source, whole: bool) -> list[Row]:
    rows: list[Row] = []
    try:
        rows += split_rows(lines, line, separator, source)
    except ValueError:
        if whole or not rows:  # Otherwise the sample merely ends inside a quoted cell.
            raise
    return rows


def _width(rows: list[Row]) -> int:
    usual = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    return max(row.filled for row in rows if len(row.cells) == usual)


def _is_count(cell: str) -> bool:
    return re.fullmatch(r"[0-9]{1,12}", cell) is not None


def _counts(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..., however they are spelled."""
    try:
        values = list(map(float, cells))
    except ValueError:
        return False
    return any(values == list(range(first, first + len(values))) for first in (0, 1))


def _find_header(rows: list[Row], find_columns: FindColumns) -> tuple[int, list[str] | None]:
    """Where the rows start, and the header. What stands above a header is a title."""
    later = rows[max(len(rows) // 2, 1) :]
    later = [row for row in later if len(row.cells) > 1 and row.cells != rows[0].cells]
    width = _width(later or rows)
    numeric = [k for k in range(width) if _mostly_numbers(later, k)]
    start, header = 0, None
    for k, row in enumerate(rows[:PREAMBLE_ROWS]):
        cells = row.cells[: row.filled]
        if _is_default_header(cells, rows[-1]) or _is_header(row, rows, numeric, find_columns):
            start, header = (
                k + 1,
                cells if 2 <= len(cells) <= width or find_columns(cells) else None,
            )
            if find_columns(cells):
                break
        elif k == start and len(rows) > 1 and _is_title(row, width, bool(numeric)):
            start = k + 1
        elif numeric and all(c < len(cells) and is_number(cells[c]) for c in numeric):
            break
    return start, header


def _mostly_numbers(rows: list[Row], k: int) -> bool:
    cells = [row.cells[k] for row in rows if k < len(row.cells) and row.cells[k]]
    return bool(cells) and 4 * sum(map(is_number, cells)) >= 3 * len(cells)


def _is_default_header(cells: list[str], below: Row) -> bool:
    """The header of a pandas table whose index and columns have no names."""
    numbered = ["", *map(str, range(len(cells) - 1))]
    return len(cells) > 2 and cells == numbered and bool(below.cells[0])


def _is_header(row: Row, rows: list[Row], numeric: list[int], find_columns: FindColumns) -> bool:
    """Names that we know, or words above numbers; unless the words turn out to be labels."""
    above_numbers = [row.cells[k] for k in numeric if k < len(row.cells) and row.cells[k]]
    words = bool(above_numbers) and not any(map(is_number, above_numbers))
    known = find_columns(row.cells) is not None
    if row.filled < 2 or not (words or known):
        return False
    if len(rows) == 1:
        return min(map(len, row.cells[: row.filled])) > 2 and row.cells[0].isalpha()
    # In "v1 v2" above "v3 v4", only the digits differ.
    stems = {cell.rstrip("0123456789") for cell in row.cells} - {""}
    others = (r for r in rows if r.line > row.line and r.cells != row.cells)
    data = (r for r in others if len(r.cells) == len(row.cells) and not find_columns(r.cells))
    return not any(cell.rstrip("0123456789") in stems for r in data for cell in r.cells)


def _is_title(row: Row, width: int, above_numbers: bool) -> bool:
    wordy = re.search(r"[^\W\d]{2}", row.cells[0]) is not None
    return wordy and row.filled != width and (above_numbers or row.filled == 1)


def _commented_header(
    above: list[str], separator: str, width: int, find_columns: FindColumns, source: Source
) -> list[str] | None:
    """The header in a last comment, which is where `numpy.savetxt` puts it."""
    comments = [line for line in above if line.lstrip().startswith(COMMENT_MARKS)]
    for line in comments[-1:]:
        for mark in (separator, ",", BLANKS):
            for _, cells in split_rows([line.lstrip("#%/ ").replace('"', "")], 1, mark, source):
                if len(cells) == width and find_columns(cells):
                    return cells
    return None


def check_count(table: Table, *counts: int) -> None:
    """A number alone above the rows must count them, or else it is a row that was cut off."""
    if len(table.counts) == 1 and table.counts[0] not in counts:
        raise table.source.error(
            f"the number {table.counts[0]} stands alone above the table, and does not count its "
            f"{counts[0]:,} rows"
        )
