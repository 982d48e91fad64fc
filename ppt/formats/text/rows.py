"""Lines of a text table, split into cells by whichever separator the table uses."""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from ppt.core.errors import InputError
from ppt.formats.text.source import COMMENT_MARKS, Source

BLANKS = " "  # As a separator: any run of white space.
SEPARATORS = ("\t", ";", ",", "|", BLANKS)
SHEET_ERROR = re.compile(r"#(?:N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!)")  # No comment.

_NUMBER = re.compile(
    r"[-+−]?(?:(?:[0-9]++(?:[.,/][0-9]*+)?|[.,][0-9]++)(?:e[-+]?[0-9]++)?|nan|inf)", re.IGNORECASE
)
# A "#" inside a label, as in "Room #1", starts no comment.
_TRAILING_COMMENT = re.compile(r'^([-+.,;|0-9eE\s]*+)#.*|\s#(?:\s[^"]*)?$')
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+)')


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        """The number of cells, without the empty ones at the end."""
        return max((k + 1 for k, cell in enumerate(self.cells) if cell), default=0)


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def split_rows(
    lines: Iterable[str], first_line: int, separator: str, source: Source
) -> Iterator[Row]:
    """The rows that hold something, each cell unquoted and trimmed."""
    numbered, comments = enumerate(lines, first_line), source.terms.comments is not False
    for number, line in numbered:
        if comments and ("#" not in line or not SHEET_ERROR.search(line)):
            line = _without_comment(line)
        if '"' not in line:
            cells = line.split() if separator == BLANKS else line.split(separator)
        elif separator == BLANKS:
            cells = [quoted or bare for quoted, bare in _WORD.findall(line)]
        else:
            cells = _quoted_cells(Row(number, [line]), numbered, separator, source)
        cells = list(map(str.strip, cells))
        if any(cells):
            yield Row(number, cells)


def _without_comment(line: str) -> str:
    if line.lstrip().startswith(COMMENT_MARKS):
        return ""
    match = _TRAILING_COMMENT.search(line) if "#" in line else None
    if not match or (match[1] is not None and match[1].endswith(tuple(",;|"))):
        return line
    return match[1] or line[: match.start()]


def _quoted_cells(
    start: Row, following: Iterator[tuple[int, str]], separator: str, source: Source
) -> list[str]:
    """One CSV record, which takes further lines while a quote is open."""

    def lines() -> Iterator[str]:
        for line in chain(start.cells, (line for _, line in following)):
            yield line + "\n"
        raise source.error("a quote is never closed", start.line)

    try:
        return next(csv.reader(lines(), delimiter=separator, skipinitialspace=True))
    except csv.Error as fault:
        raise source.error(f"a quoted cell cannot be read ({fault})", start.line) from None


def find_separator(lines: list[str], source: Source) -> str:
    """The separator that splits the most lines; among equals, one that leaves only numbers."""

    def merit(separator: str) -> tuple[int, bool]:
        rows: list[list[str]] = []
        with suppress(InputError):  # A quote that the sample leaves open.
            rows += (row.cells for row in split_rows(lines, 1, separator, source))
        later = rows[len(rows) // 3 :]  # A title and a header come first, and prove nothing.
        split = sum(len(cells) > 1 for cells in later) / max(len(later), 1)
        return round(4 * split), all(is_number(c) for cells in later for c in cells if c)

    return max(SEPARATORS, key=merit)
