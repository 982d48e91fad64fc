"""Integer codes, one to a line, as Capco and others list Laman graphs.

The bits are the upper triangle of the adjacency matrix, row by row, with the pair (0, 1) highest,
on the fewest vertices that fit.
"""

import math
from collections.abc import Iterator

import numpy as np

from ppt.core.arrays import INDEX
from ppt.core.errors import LimitError
from ppt.core.graph import Graph
from ppt.formats.text.head import Head
from ppt.formats.text.source import Source
from ppt.formats.values.numerals import brief, parse_integer


def fits(head: Head) -> bool:
    return 2 * sum(map(bytes.isdigit, head.lines)) > len(head.lines)


def read(source: Source) -> Iterator[Graph]:
    for number, line in source.lines():
        text = line.decode(errors="replace")
        if not line.isdigit():
            raise source.error(f"{brief(text)} is not an integer code", number)
        try:
            code = parse_integer(text)
        except LimitError as fault:
            raise LimitError(f"{source.place(number)}: {fault}") from None
        yield decode(code, source.place(number))


def decode(code: int, place: str = "") -> Graph:
    """
    >>> decode(31).edges.tolist()
    [[0, 2], [0, 3], [1, 2], [1, 3], [2, 3]]
    """
    length = code.bit_length()
    n = (3 + math.isqrt(8 * length - 7)) // 2 if code else 1
    pairs = np.column_stack(np.triu_indices(n, 1)).astype(INDEX)
    bits = np.unpackbits(np.frombuffer(code.to_bytes(len(pairs) // 8 + 1), np.uint8))
    return Graph(range(n), pairs[bits[len(bits) - len(pairs) :] == 1], source=place)
