"""A table of text as people save it: find its separator, skip its title, and read its header."""

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ppt.core.graph import counted
from ppt.formats.text.header import FindColumns, commented_header, counts_up, find_top, usual_width
from ppt.formats.text.json_arrays import LARGE, integer_pairs, numeric_array
from ppt.formats.text.rows import BLANKS, SHEET_ERROR, Row, find_separator, is_number, split_rows
from ppt.formats.text.source import Source
from ppt.formats.values.names import Columns, chosen_columns
from ppt.formats.values.numerals import FLOAT_INTEGERS, brief

SAMPLE_ROWS = 300  # The layout is decided on these, and then required of all.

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
            lists = not self.header and self.source.terms.found.get("format") == "edge list"
            raise self.source.error(
                f"{brief(self.separator.join(row.cells))} has {counted(row.filled, 'column')}, and "
                f"the table has {self.width}"
                + "; for lists of neighbours, give --format adjlist"
                * lists,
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
        return counts_up(self.column(k))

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
        if (pairs := integer_pairs(self.body, self.separator)) is not None:
            return list(pairs.T)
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
    start, header, counts = find_top(rows, find_columns, source)
    dropped = [row for row in rows[: start - bool(counts)] if row.cells[: row.filled] != header]
    sample = rows[start:]
    if not sample:
        raise source.error("the table has a header, but no rows")
    width = usual_width(sample)
    above = lines[: sample[0].line - line]
    header = header or commented_header(above, separator, width, find_columns, source)
    if header and len(header) == width - 1 and counts_up([row.cells[0] for row in sample]):
        header = ["", *header]  # R and pandas may leave the index without even an empty name.
    if header:
        width = max(width, len(header))
        header = header + [""] * (width - len(header))
    body = text[sum(map(len, above)) + len(above) :]
    return Table(source, body, separator, header, sample, width, counts, dropped)


def _holding(asked: set[str], names: Sequence[str]) -> Columns | None:
    return tuple(k for k, name in enumerate(names) if name in asked) or None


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


def check_count(table: Table, *counts: int) -> None:
    """A number alone above the rows must count them, or else it is a row that was cut off."""
    if len(table.counts) == 1 and table.counts[0] not in counts:
        raise table.source.error(
            f"the number {table.counts[0]} stands alone above the table, and does not count its "
            f"{counts[0]:,} rows"
        )
