"""The number of complex realizations of a Laman graph, with mirror images counted apart."""

import math
from array import array
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from ppt.core import progress
from ppt.core.arrays import NONE, Indices, Integers
from ppt.core.jit import run
from ppt.core.parallel import in_order
from ppt.laman.assur import irreducible_parts
from ppt.laman.bigraphs import SPARE, doubled, expand

Edges = tuple[tuple[int, int], ...]
Mapper = Callable[..., Iterator[Any]]

THREADS_FROM = 18  # Vertices of a part. A smaller one is counted before threads would help.
_ROUND = 64  # Batches that are handed out at once.


def realizations(n: int, edges: Indices, threads: int = 1) -> int:
    """The count. Raises LimitError, before any counting, if too large a part cannot be split."""
    if n <= 2:
        return 1
    doublings, found = irreducible_parts(edges)
    parts: Counter[Edges] = Counter()
    for part, times in found:
        parts[_in_closing_order(part)] += times
    if found:
        largest = max(map(len, parts)) // 2 + 2
        progress.stage("reduce", f"parts left: {parts.total():,}, of up to {largest} vertices")
    factors = []
    with progress.task("count", sum(map(_effort, parts))) as advance:
        for ordered, times in parts.items():
            with _mapper(threads if len(ordered) >= 2 * THREADS_FROM - 3 else 1) as mapper:
                factors.append(_count(ordered, mapper, advance) ** times)
    product: int = math.prod(factors)
    return product << doublings if doublings >= 0 else product >> -doublings


def _effort(edges: Edges) -> float:
    return 1.5 ** len(edges)


def _in_closing_order(edges: Indices) -> Edges:
    """The graph renumbered so that its edges close cycles early, which keeps the search narrow.

    From each start, the next vertex is that with the most neighbours behind it. The best order
    leaves the graphs on its first vertices the fewest degrees of freedom.
    """
    pairs = edges.tolist()
    neighbours: list[list[int]] = [[] for _ in range(len(pairs) // 2 + 2)]
    for u, v in pairs:
        neighbours[u].append(v)
        neighbours[v].append(u)

    def grown(start: int) -> tuple[int, dict[int, int]]:
        place: dict[int, int] = {}
        behind, freedom, width = {start: 0}, 0, 0
        while behind:
            v = max(behind, key=behind.__getitem__)
            freedom += 2 - behind.pop(v)
            width += 1 << freedom
            place[v] = len(place)
            for w in neighbours[v]:
                if w not in place:
                    behind[w] = behind.get(w, 0) + 1
        return width, place

    _, place = min(map(grown, range(len(neighbours))), key=lambda order: order[0])
    return tuple(sorted((max(place[u], place[v]), min(place[u], place[v])) for u, v in pairs))


def _count(edges: Edges, mapper: Mapper, advance: progress.Advance) -> int:
    """Expand each bigraph that arises once, the largest first, and then add up from the least."""
    m = len(edges)
    # By size, the bytes of each bigraph that waits, and its number. Number 0 counts 1.
    waiting: list[dict[bytes, int]] = [{} for _ in range(m + 1)]
    waiting[0][b""], waiting[m][doubled(m // 2 + 2, edges).tobytes()] = 0, 1
    known = 2
    factors, owners = array("i"), array("i")
    for size in range(m, 1, -1):
        bigraphs = waiting.pop()
        for numbers, terms, whose in _expanded(bigraphs, size, mapper):
            keys = terms.view(f"S{8 * terms.shape[2]}").ravel().tolist()  # Less their last zeros.
            for key, smaller in zip(keys, terms[:, :, 0].ravel().tolist(), strict=True):
                factors.append(number := waiting[smaller].setdefault(key, known))
                known += number == known
            owners.extend(map(numbers.__getitem__, whose.tolist()))
            advance(_effort(edges) / (m - 1) * len(numbers) / len(bigraphs))
        if not bigraphs:
            advance(_effort(edges) / (m - 1))
    counts = [1] + [0] * (known - 1)
    backwards = reversed(factors)
    for owner, first, second in zip(reversed(owners), backwards, backwards, strict=True):
        counts[owner] += counts[first] * counts[second]
    return counts[1]


def _expanded(
    bigraphs: dict[bytes, int], size: int, mapper: Mapper
) -> Iterator[tuple[list[int], Integers, Integers]]:
    """In batches of a few milliseconds: their numbers, their terms, and whose each term is."""
    keys, numbers = list(bigraphs), list(bigraphs.values())
    work = 40 * 1.3**size  # Microseconds of plain Python for each.
    step = max(1, min(int(2e6 / work), 512))

    def batch(kernel: Any, first: int) -> tuple[list[int], Integers, Integers]:
        rows = np.array(keys[first : first + step], f"S{8 * (size + SPARE)}")
        room, found = size * len(rows), NONE
        while found == NONE:
            terms, whose = np.empty((room, 2, size + SPARE), np.int64), np.empty(room, np.int64)
            found = kernel(rows.view(np.int64).reshape(len(rows), -1), terms, whose)
            room *= 16
        return numbers[first : first + step], terms[:found], whose[:found]

    starts = range(0, len(keys), step)
    for k in range(0, len(starts), _ROUND):
        kernel = run(expand, work * (len(keys) - starts[k]))
        yield from mapper(partial(batch, kernel), starts[k : k + _ROUND])


@contextmanager
def _mapper(threads: int) -> Iterator[Mapper]:
    """`map`, on threads. A compiled kernel lets go of the interpreter's lock."""
    if threads == 1:
        yield map
        return
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(threads)
    try:
        yield partial(in_order, pool, _ROUND)
    finally:
        pool.shutdown(cancel_futures=True)
