"""Adjacency matrices: as rows of text, with or without labels, and in Matrix Market."""

import io
import re
from collections.abc import Hashable, Iterable, Iterator
from itertools import chain, islice, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ppt.core.graph import Graph
from ppt.formats.text.head import Head
from ppt.formats.text.rows import Row, find_separator, is_number, split_rows
from ppt.formats.text.source import Source
from ppt.formats.values.assemble import Origin
from ppt.formats.values.matrices import arcs_graph, looks_like_matrix, matrix_graph
from ppt.formats.values.numerals import brief, cell_integer

_CORNER = 100  # Rows that are looked at to find the labels.
_BITS = re.compile(r"[01]{2,}")
_ORDER = re.compile(r"^(?:Graph \d+, order )?([1-9][0-9]{0,8})\.?(?=\n(0[01 ]*+)$)", re.MULTILINE)
_ZERO = re.compile(r"0(?:[.,]0*)?(?:e[-+]0+)?|false", re.IGNORECASE)
_BLANK = "blank"
_WORDS = {_BLANK: "0", "false": "0", "true": "1"}
_BANNER = re.compile(rb"\s*%%?MatrixMarket", re.IGNORECASE)


class _Margins(NamedTuple):
    """How many rows stand above the entries, and how many columns to their left."""

    top: int
    left: int


def fits(head: Head) -> bool:
    text, titles = _without_titles(head.text.decode("latin-1"))
    lines = text.split()
    if len(lines) > 1 and all(map(_BITS.fullmatch, lines)) and " " not in text:
        # No integer code starts with a zero, and the first row of a matrix always does.
        return lines[0].startswith("0") and len(lines[0]) == len(lines[1])
    rows, whole = list(_filled(head.sample.rows)), head.sample.whole
    return not head.source.terms.columns and (titles or _margins(rows, whole) is not None)


def _without_titles(text: str) -> tuple[str, bool]:
    """Blank each line that states the order of the matrix below it, as nauty's showg does."""

    def blanked(title: re.Match[str]) -> str:
        return "" if int(title[1]) == len(title[2].replace(" ", "")) > 2 else title[0]

    bare = _ORDER.sub(blanked, text)
    return bare, len(bare) < len(text)


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    """Blanks are zeros in a matrix that writes none. In any other, they may only end every row."""
    rows = iter(rows)
    first = list(islice(rows, _CORNER))
    # The first row and the first column may be labels.
    if not any(_ZERO.fullmatch(cell) for row in first[1:] for cell in row.cells[1:]):
        return (_zeros_for_blanks(row) for row in chain(first, rows))
    width = max(row.filled for row in first)
    return (Row(row.line, row.cells[: max(width, row.filled)]) for row in chain(first, rows))


def _zeros_for_blanks(row: Row) -> Row:
    return Row(row.line, [cell or _BLANK for cell in row.cells])


def _entries(cells: list[str]) -> NDArray[np.float64] | None:
    try:
        return np.array(cells, np.float64)
    except ValueError:
        try:
            return np.array([_WORDS.get(c.lower(), c).replace(",", ".") for c in cells], np.float64)
        except ValueError:
            return None


def _margins(rows: list[Row], whole: bool) -> _Margins | None:
    """Where the entries are, if some square of these rows, or the corner of one, is a matrix.

    Labels may be numbers, so a reading that has the same ones above and beside wins, and then one
    that is symmetric.
    """
    merits = {}
    for top, left in product(range(min(len(rows) - 2, 4)), (0, 1)):
        n = len(rows[top].cells) - left
        block, after = rows[top : top + n], rows[top + n : top + n + 1]
        if n < 3 or any(len(row.cells) != n + left for row in block):
            continue
        titles = all(len(set(row.cells) - {"", _BLANK}) < n - 1 for row in rows[: max(top - 1, 0)])
        ends = after[0].line > block[-1].line + 1 if after else len(block) == n or not whole
        if not (titles and ends):
            continue
        above = rows[top - 1].cells if top else []
        labelled = (
            left
            and not any(map(is_number, above[:-n]))
            and {row.cells[0] for row in block} <= set(above[-n:])
        )
        corner = _entries([cell for row in block for cell in row.cells[left : left + len(block)]])
        square = None if corner is None else corner.reshape(len(block), -1)
        if labelled or (square is not None and looks_like_matrix(square)):
            merits[_Margins(top, left)] = (
                bool(labelled),
                square is not None and np.array_equal(square, square.T),
            )
    return max(merits, key=merits.__getitem__, default=None)


def read(source: Source) -> Iterator[Graph]:
    """One matrix, or several with blank lines between, as the House of Graphs lists them."""
    lines = _without_titles(source.text())[0].split("\n")
    separator = find_separator(list(islice(filter(str.strip, lines), 12)), source)
    rows: Iterator[Row] = _filled(map(_spread, split_rows(lines, 1, separator, source)))
    first = list(islice(rows, _CORNER))
    top, left = _margins(first, len(first) < _CORNER) or _Margins(0, 0)
    rows, several = chain(first[top:], rows), False
    for row in rows:
        n = len(row.cells) - left
        source.terms.require(source.name, vertices=n)
        above = first[top - 1].cells if top and not several else []
        header = above[-n:] if len(above) >= n > 0 and not {"", _BLANK} & set(above[-n:]) else []
        origin = Origin(source.place(row.line if several else None), terms=source.terms)
        yield _graph(chain([row], islice(rows, max(n - 1, 0))), n, left, header, source, origin)
        several = True


def _spread(row: Row) -> Row:
    """A row of bits may have nothing between them."""
    packed = len(row.cells) == 1 and _BITS.fullmatch(row.cells[0])
    return Row(row.line, list(row.cells[0])) if packed else row


def _graph(
    rows: Iterator[Row], n: int, left: int, header: list[str], source: Source, origin: Origin
) -> Graph:
    names, arcs = [], []
    for k, (line, cells) in enumerate(rows):
        entries = _entries(cells[left:])
        if entries is None or len(entries) != n or np.isnan(entries).any():
            raise source.error(f"{brief(cells)} is not a row of {n} numbers", line)
        names += cells[:left]
        arcs.append(np.column_stack(np.broadcast_arrays(k, np.flatnonzero(entries))))
    if len(arcs) != n:
        raise origin.error(f"the matrix has {n} columns, but {len(arcs)} rows")
    integers = {text: cell_integer(text) for text in names + header}
    label = str if None in integers.values() else integers.__getitem__
    row_labels: list[Hashable] = list(map(label, names))
    return arcs_graph(np.concatenate(arcs), n, origin, row_labels, list(map(label, header)))


def fits_market(head: Head) -> bool:
    return _BANNER.match(head.raw) is not None


def read_market(source: Source) -> Iterator[Graph]:
    """The vertices are numbered from 1, as the file's rows are."""
    import scipy.io

    sizes = next(iter(source.head()), b"").split()
    if len(sizes) not in (2, 3) or not all(re.fullmatch(rb"[0-9]{1,18}", size) for size in sizes):
        raise source.error("Matrix Market states its rows, columns and entries under its banner")
    n, width = map(int, sizes[:2])
    source.terms.require(source.name, vertices=max(n, width))
    text = re.sub(r"\n\s*\n", "\n", source.text().strip().lstrip("%") + "\n")
    # scipy sets memory aside for all that is stated, before it reads any of it.
    if (int(sizes[2]) if sizes[2:] else n * width // 4) > len(text) or n != width or not n:
        raise source.error("this is not a whole, square matrix: it does not have the stated size")
    try:
        matrix = scipy.io.mmread(io.BytesIO(b"%%" + text.encode()), spmatrix=False)
    except (ValueError, OverflowError, RuntimeError) as fault:
        raise source.error(f"this is not Matrix Market: {fault}") from None
    yield matrix_graph(matrix, source.origin(), range(1, n + 1))
