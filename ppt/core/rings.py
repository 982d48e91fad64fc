"""Cyclic lists of numbers, end to end in one array."""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, Indices


class Rings(NamedTuple):
    """Cyclic lists of vertices, end to end: ring k is `members[start[k]:start[k + 1]]`."""

    start: Indices
    members: Indices

    @property
    def size(self) -> int:
        return len(self.start) - 1

    def ring(self, k: int) -> Indices:
        return self.members[self.start[k] : self.start[k + 1]]


def owners(rings: Rings) -> Indices:
    """For each place in `rings.members`, the number of its ring."""
    return np.arange(rings.size, dtype=INDEX).repeat(rings.start[1:] - rings.start[:-1])


def successors(rings: Rings) -> Indices:
    """For each place in `rings.members`, the next place around its ring."""
    after = np.arange(1, len(rings.members) + 1, dtype=INDEX)
    first, end = rings.start[:-1], rings.start[1:]
    filled = first < end
    after[end[filled] - 1] = first[filled]
    return after
