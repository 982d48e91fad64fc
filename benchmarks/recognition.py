"""Verification, filtering and Henneberg sequences beside their targets, and time against size.

    python -m benchmarks.recognition [--plot docs/recognition.svg]

It needs the extra `[bench]` and nauty's `geng`. Compiled code is warm.
"""

import argparse
import multiprocessing
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from benchmarks.families import FAMILIES, make
from benchmarks.scaling import plot_scaling
from benchmarks.timing import best, run_ppt, table
from ppt.api.verification import henneberg_sequence, is_laman, verify
from ppt.core.arrays import Indices
from ppt.core.jit import expect
from ppt.formats.files.document import dumps
from ppt.results.henneberg import Method

Rows = Iterator[tuple[str, str, str]]

MILLION = 10**6
TRAVERSALS = {"general": 8, "planar": 12}
HENNEBERG: dict[Method, tuple[int, int]] = {"rbh": (2000, 3), "pebble": (100_000, 60)}
PEER_SECONDS = 20
COLUMNS = (
    "10^6 vertices",
    "`is_laman`",
    "In traversals (target)",
    "A no (2)",
    "Certified hierarchy (3)",
    "`ppt verify` (3; 1 GB)",
)


def traverse(edges: Indices) -> object:
    """The yardstick: build a CSR matrix from the edges, and find its connected components."""
    n = int(edges.max()) + 1
    matrix = csr_matrix((np.ones(len(edges), np.int8), tuple(edges.T)), shape=(n, n))
    return connected_components(matrix, directed=False)


def with_an_edge_moved(edges: Indices) -> Indices:
    """The first random move of one edge after which the graph is not Laman."""
    rng, n = np.random.default_rng(0), int(edges.max()) + 1
    while True:
        moved = edges.copy()
        moved[rng.integers(len(edges))] = rng.choice(n, 2, replace=False)
        if not is_laman(moved):
            return moved


def verification(family: str, folder: Path) -> list[str]:
    edges, path = make(family, MILLION), folder / "graph.json"
    traversal, yes = best(partial(traverse, edges)), best(partial(is_laman, edges))
    no = best(partial(is_laman, with_an_edge_moved(edges)), 2)
    verdict = verify(edges)
    hierarchy = best(lambda: verdict.hierarchy, 1)
    path.write_bytes(dumps({"edges": edges}))
    seconds, peak = min(run_ppt("verify", path) for _ in range(3))
    return [
        f"`{family}`",
        f"{yes:.2f} s",
        f"{yes / traversal:.1f} ({TRAVERSALS.get(family, 20)})",
        f"{no / yes:.1f}",
        f"{hierarchy / yes:.1f}",
        f"{seconds / yes:.1f}; {seconds:.1f} s, {peak / 1e9:.2f} GB",
    ]


def against_pyrigi() -> Rows:
    from pyrigi import Graph

    edges = make("general", 1000)
    peer = Graph(edges.tolist())
    theirs = best(lambda: peer.is_min_rigid(dim=2, algorithm="sparsity"))
    ours = best(partial(is_laman, edges), 200)
    yield (
        "`is_laman`, `general`, 10^3, against PyRigi's `is_min_rigid`",
        "500 times faster",
        f"{theirs / ours:,.0f} ({1000 * ours:.2f} ms)",
    )


def filtering(folder: Path) -> Rows:
    geng, path, kept = shutil.which("nauty-geng") or "geng", folder / "all.g6", folder / "kept.g6"
    nauty = best(lambda: subprocess.run([geng, "-q", "10", "17:17", path], check=True))
    for flags, count in (((), 110_132), (("--planar",), 61_077)):
        seconds = min(run_ppt("filter", path, "-o", kept, *flags)[0] for _ in range(3))
        yield (
            f"`{' '.join(('ppt filter', *flags))}` on `geng 10 17:17`, whole process",
            f"15 times geng; {count:,} pass",
            f"{seconds / nauty:.1f} ({seconds:.2f} s); {len(kept.read_bytes().split()):,}",
        )


def henneberg() -> Rows:
    for method, (n, target) in HENNEBERG.items():
        seconds = {f: best(partial(henneberg_sequence, make(f, n), method), 1) for f in FAMILIES}
        slowest, second = sorted(seconds, key=seconds.__getitem__, reverse=True)[:2]
        yield (
            f"Henneberg, `{method}`, {n:,} vertices, the two slowest families",
            f"{target} s",
            f"`{slowest}` {seconds[slowest]:.2f} s; `{second}` {seconds[second]:.2f} s",
        )
    for n in (100, 300, 1000):
        edges = make("general", n)
        ours = best(partial(henneberg_sequence, edges))
        yield (
            f"Henneberg, `general`, {n:,} vertices, and PyRigi's `extension_sequence`",
            "",
            f"{1000 * ours:.1f} ms; PyRigi {_peer_sequence_within_limit(edges)}",
        )


def _peer_sequence(edges: Indices) -> float:
    from pyrigi import Graph

    return best(partial(Graph(edges.tolist()).extension_sequence, dim=2), 1)


def _peer_sequence_within_limit(edges: Indices) -> str:
    """PyRigi backtracks, so it runs in a process that can be stopped."""
    with multiprocessing.Pool(1) as pool:
        try:
            return f"{pool.apply_async(_peer_sequence, (edges,)).get(PEER_SECONDS):.2f} s"
        except multiprocessing.TimeoutError:
            return f"stopped after {PEER_SECONDS} s"
        except RecursionError:
            return "overflows its stack"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--plot", type=Path, default="recognition.svg", help="where the plot goes")
    plot = parser.parse_args().plot
    expect(np.inf)
    for method in HENNEBERG:
        henneberg_sequence(make("general", 100), method)
    _ = verify(make("general", 100)).hierarchy
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        table(COLUMNS, (verification(family, folder) for family in FAMILIES))
        others = chain(against_pyrigi(), filtering(folder), henneberg())
        table(("Work", "Target", "Measured"), others)
    plot_scaling(plot)
    print(f"The plot is in {plot}.")


if __name__ == "__main__":
    main()
