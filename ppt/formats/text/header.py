"""What stands above the rows of a table: a title, a header, and a row of counts."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from ppt.formats.text.rows import BLANKS, Row, is_number, split_rows
from ppt.formats.text.source import COMMENT_MARKS, Source
from ppt.formats.values.names import Columns
from ppt.formats.values.numerals import brief

PREAMBLE_ROWS = 12

FindColumns = Callable[[Sequence[str]], Columns | None]


def find_top(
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


def usual_width(rows: list[Row]) -> int:
    usual = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    return max(row.filled for row in rows if len(row.cells) == usual)


def _is_count(cell: str) -> bool:
    return re.fullmatch(r"[0-9]{1,12}", cell) is not None


def counts_up(cells: list[str]) -> bool:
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
    width = usual_width(later or rows)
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


def commented_header(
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
