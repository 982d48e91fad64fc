"""Many short lines of graph6 at once, with no Python object for each graph.

A line that is anything else, damaged ones included, is left to `graph6.decode`.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ppt.core.arrays import INDEX, Flags, Indices
from ppt.core.jit import kernel
from ppt.formats.files.graph6 import BIAS, Sixes

_MOST_VERTICES = 62  # That one byte can state.


class Survey(NamedTuple):
    """A run of lines. Where `sound` is false, `n` and `m` mean nothing.

    Attributes:
        sixes: the bytes, less the bias.
        start: where each line starts.
        sound: whether the line is whole graph6, with 1 to 62 vertices.
        n, m: its numbers of vertices and of edges.
    """

    sixes: Sixes
    start: NDArray[np.intp]
    sound: Flags
    n: NDArray[np.int64]
    m: NDArray[np.int64]


def survey(block: bytes) -> Survey:
    """Check and count each line of a block that ends in a line end.

    >>> batch = survey(b"Bw\\nBx\\nC~\\n")
    >>> batch.sound.tolist(), batch.m[batch.sound].tolist()
    ([True, False, True], [3, 6])
    """
    data = np.frombuffer(block, np.uint8)
    sixes = data - np.uint8(BIAS)
    end = np.flatnonzero(data == ord("\n"))
    start = np.append(0, end[:-1] + 1)
    n = sixes[start].astype(np.int64)
    bits = n * (n - 1) // 2
    sound = (n >= 1) & (n <= _MOST_VERTICES) & (end - start == 1 + (bits + 5) // 6)
    sound &= sixes[end - 1] & ((1 << -bits % 6) - 1) == 0  # The padding.
    sixes[end] = 0
    sound[np.searchsorted(end, np.flatnonzero(sixes >= 64))] = False
    m = np.add.reduceat(np.bitwise_count(sixes), start, dtype=np.int64) - np.bitwise_count(n)
    return Survey(sixes, start, sound, n, m)


@kernel
def edges_of(batch: Survey, line: int) -> Indices:
    """The edges of a sound line."""
    edges = np.empty((batch.m[line] + 1, 2), INDEX)
    at, bit, count = batch.start[line] + 1, 5, 0
    for v in range(1, batch.n[line]):
        for u in range(v):
            # Each pair is written, and kept if its bit is set: there is no branch to mispredict.
            edges[count, 0], edges[count, 1] = u, v
            count += 1 if batch.sixes[at] >> bit & 1 else 0
            at, bit = (at, bit - 1) if bit else (at + 1, 5)
    return edges[:count]
