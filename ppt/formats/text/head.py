"""The start of an input, which is all that recognition sees."""

import re
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from ppt.core.errors import InputError
from ppt.formats.text.rows import BLANKS, Row, find_separator, split_rows
from ppt.formats.text.source import CHUNK, Source

SEPARATED = re.compile(rb"[\s,;]|[0-9]\||\|[0-9]")

_SAMPLE_LINES = 120


class Sample(NamedTuple):
    """The first rows of a table, and whether they are all of it."""

    rows: list[Row]
    whole: bool
    separator: str = BLANKS


class Head:
    """An input's first lines. A look at them leaves the input unread.

    Attributes:
        lines: those that are neither blank nor comments, stripped. The last may be cut short.
        first: the first of them, if there is one.
        text: the start of each of them, joined.
        raw: the first few thousand bytes, with their comments.
    """

    def __init__(self, source: Source) -> None:
        self.source = source
        self.lines = source.head()
        self.first = self.lines[0] if self.lines else b""
        self.text = b"\n".join(line[:1000] for line in self.lines)
        self.raw = source.opening(1)[:4096]

    @cached_property
    def sample(self) -> Sample:
        """No rows unless the lines have cells, so that a stream of graph6 is never waited for."""
        if 4 * sum(SEPARATED.search(line) is not None for line in self.lines) <= len(self.lines):
            return Sample([], False)
        opening = self.source.opening(CHUNK)
        lines = opening[: 4 * CHUNK].split(b"\n", _SAMPLE_LINES)
        whole = len(opening) < CHUNK and len(lines) <= _SAMPLE_LINES
        texts = [line.decode(errors="replace") for line in (lines if whole else lines[:-1])]
        separator, rows = find_separator(texts, self.source), list[Row]()
        with suppress(InputError):  # A quote that the sample leaves open.
            rows += split_rows(texts, 1, separator, self.source)
        return Sample(rows, whole, separator)
