"""How the time of a Henneberg sequence grows: `python -m benchmarks.henneberg [--million]`."""

import os
import sys
from collections.abc import Iterator
from functools import partial

import numpy as np

import ppt
from benchmarks.families import make
from benchmarks.timing import best, table
from ppt.core.arrays import INDEX, Indices
from ppt.results.henneberg import Method

GROWTH = 30  # The target, from 10^4 to 10^5 vertices.
RING = 100


def tube(n: int, ring: int = RING) -> Indices:
    """Rings stacked on a triangulated one, renumbered. Each hangs on the whole tube below it."""
    at = np.arange(n - n % ring).reshape(-1, ring)
    bars = (at, np.roll(at, 1, axis=1)), (at[:-1], at[1:]), (0 * at[0, 2:-1], at[0, 2:-1])
    edges = np.concatenate([np.stack(ends, -1).reshape(-1, 2) for ends in bars])
    rng = np.random.default_rng(0)
    return rng.permutation(at.size).astype(INDEX).take(rng.permutation(edges))


def _seconds(family: str, n: int) -> float:
    edges = tube(n) if family == "tube" else make(family, n)
    return best(partial(ppt.henneberg_sequence, edges), 1 if n > 10**5 else 3)


def _growth(sizes: list[int]) -> Iterator[list[str]]:
    for family in ("general", "tube", "planar", "deep", "grid"):
        times = [_seconds(family, n) for n in sizes]
        target = str(GROWTH) if family in ("general", "tube") else ""
        yield [family, *(f"{time:.3f} s" for time in times), f"{times[1] / times[0]:.0f}", target]


def _small(method: Method) -> list[str]:
    graphs = [make("planar", 10, seed) for seed in range(500)]
    seconds = best(lambda: [ppt.henneberg_sequence(graph, method) for graph in graphs])
    return [method, f"{seconds / len(graphs) * 1e6:.0f} µs"]


def main() -> None:
    os.environ.setdefault("PPT_JIT", "always")
    sizes = [10**4, 10**5] + [10**6] * ("--million" in sys.argv)
    print("`henneberg_sequence` on an array of edges, with its validation and verification.\n")
    table(["Family", *(f"n = {n:,}" for n in sizes), "10^5 over 10^4", "Target"], _growth(sizes))
    table(["Method", "A planar graph on 10 vertices"], [_small("rbh"), _small("pebble")])


if __name__ == "__main__":
    main()
