"""Counting realizations, beside the package lnumber: `python -m benchmarks.realizations`."""

import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from itertools import combinations, count

import numpy as np

import ppt
from benchmarks.families import make
from benchmarks.henneberg import tube
from benchmarks.timing import best, table
from ppt.api.realizations import count_realizations
from ppt.core.arrays import INDEX, Indices
from ppt.core.parallel import cores

GRAPHS = 20


def without_degree_two(n: int, seed: int) -> Indices:
    """A `general` graph that has no vertex of degree 2. They grow rare past 16 vertices."""
    graphs = (make("general", n, seed << 20 | k) for k in count())
    return next(edges for edges in graphs if np.bincount(edges.ravel()).min() > 2)


def nearly_regular(n: int, seed: int = 0) -> Indices:
    """Six vertices of degree 3, the rest of degree 4, and no triangle: about the hardest kind."""
    rng, ends = np.random.default_rng(seed), np.repeat(np.arange(n, dtype=INDEX), 4)
    while True:
        edges = rng.permutation(np.delete(ends, slice(0, 24, 4))).reshape(-1, 2)
        joined = np.zeros((n, n), int)
        joined[edges[:, 0], edges[:, 1]] = joined[edges[:, 1], edges[:, 0]] = 1
        is_simple = joined.sum() == edges.size
        if is_simple and not (joined @ joined * joined).any() and ppt.is_laman(edges):
            return edges


def _code(edges: Indices) -> int:
    """The upper triangle of the adjacency matrix, as lnumber takes it."""
    present = set(map(frozenset, edges.tolist()))
    pairs = combinations(range(len(edges) // 2 + 2), 2)
    return int("".join("01"[frozenset(pair) in present] for pair in pairs), 2)


def _beside_lnumber() -> Iterator[list[object]]:
    lnumber = import_module("lnumber").lnumber
    kinds: dict[str, Callable[[int, int], Indices]] = {
        "`general`": partial(make, "general"),
        "`general`, no degree 2": without_degree_two,
    }
    for n in (12, 14):
        for kind, graph in kinds.items():
            times = []
            for edges in (graph(n, seed) for seed in range(GRAPHS)):
                ours, theirs = partial(count_realizations, edges), partial(lnumber, _code(edges))
                if ours() != theirs():
                    raise RuntimeError(f"the counts differ on {edges.tolist()}")
                times.append((best(ours, 2), best(theirs, 2)))
            mean, ratios = np.mean(times, axis=0), np.divide(*np.transpose(times))
            shown = [f"{1000 * seconds:.2f} ms" for seconds in mean]
            yield [kind, n, *shown, f"{mean[0] / mean[1]:.3f}", f"{ratios.max():.2f}", 1]


def _hard() -> Iterator[list[object]]:
    for n in (16, 18, 20, 22):
        work = partial(count_realizations, nearly_regular(n))
        yield [n, *(f"{best(partial(work, jobs=jobs), 1):.2f} s" for jobs in (1, cores()))]


def _large(n: int = 100_000) -> Iterator[list[object]]:
    graphs = {name: make(name, n) for name in ("strip", "prisms", "deep", "planar", "general")}
    for name, edges in (graphs | {"tube of rings of 8": tube(n, 8)}).items():
        counts: list[int] = []
        seconds = best(partial(_attempt, edges, counts), 1)
        yield [
            name,
            f"{counts[0].bit_length():,} bits" if counts else "refused",
            f"{seconds:.2f} s",
        ]


def _attempt(edges: Indices, counts: list[int]) -> None:
    with suppress(ppt.LimitError):
        counts.append(count_realizations(edges))


def main() -> None:
    os.environ.setdefault("PPT_JIT", "always")
    count_realizations(without_degree_two(8, 0))
    if find_spec("lnumber"):
        header = ["Graphs", "n", "ppt", "lnumber", "Ratio", "Worst graph's", "Target"]
        print(f"The mean over {GRAPHS} graphs, whose counts agree.\n")
        table(header, _beside_lnumber())
    else:
        print("For the comparison, `pip install lnumber`.\n")
    table(["Nearly regular, n", "One job", f"{cores()} jobs"], _hard())
    table(["100,000 vertices", "Count", "Time"], _large())


if __name__ == "__main__":
    main()
