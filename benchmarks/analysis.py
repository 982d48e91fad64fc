"""The analysis and the rank test: `python -m benchmarks.analysis`."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path

import numpy as np

from benchmarks.families import FAMILIES, make
from benchmarks.timing import best, run_ppt, table
from ppt.api.analysis import analyze, is_globally_rigid
from ppt.api.pointsets import triangulate
from ppt.core.arrays import Indices
from ppt.core.graph import Graph
from ppt.core.jit import expect
from ppt.rigidity.rank import rank_test

LARGE = 100_000

Row = tuple[str, str, str]


def damaged(family: str, n: int, share: float) -> Indices:
    """A Laman graph with this share of its edges moved at random: circuits, and many components."""
    edges, rng = make(family, n), np.random.default_rng(0)
    kept = edges[rng.random(len(edges)) >= share]
    fresh = rng.integers(edges.max() + 1, size=(len(edges) - len(kept), 2), dtype=np.int32)
    return np.unique(np.sort(np.vstack([kept, fresh[fresh[:, 0] != fresh[:, 1]]])), axis=0)


def components(edges: Indices) -> list[list[object]]:
    """The whole analysis, with its components in the user's labels as PyRigi's are."""
    return [list(component) for component in analyze(edges).rigid_components]


def against_pyrigi(n: int, share: float) -> Row:
    import pyrigi

    edges = damaged("general", n, share)
    theirs: list[list[int]] = []
    peer = best(lambda: theirs.extend(pyrigi.Graph(edges.tolist()).rigid_components(dim=2)), 1)
    if set(map(frozenset, theirs)) != set(map(frozenset, components(edges))):
        raise AssertionError("PyRigi finds other components")
    ours = best(partial(components, edges), 10)
    work = f"`general`, {n:,} vertices, {share:.0%} of edges moved, against PyRigi"
    measured = f"{peer / ours:,.0f} times ({1e3 * ours:.1f} ms, {peer:.1f} s)"
    return work, "100 times faster" if n == 1_000 else "", measured


def generic_rows() -> Iterator[Row]:
    yield against_pyrigi(1_000, 0)
    yield against_pyrigi(200, 0.05)  # With several components, PyRigi takes minutes at 400.
    for share in (0, 0.05):
        times = {f: best(partial(components, damaged(f, LARGE, share)), 1) for f in FAMILIES}
        slowest = max(times, key=times.__getitem__)
        work = f"slowest family, 10^5 vertices, {share:.0%} of edges moved"
        yield work, "60 s", f"{times[slowest]:.1f} s (`{slowest}`)"


def overbraced(family: str, n: int) -> Indices:
    """Two graphs of the family on the same vertices, which together are nearly always global."""
    return np.unique(np.sort(np.vstack([make(family, n, seed) for seed in (0, 1)])), axis=0)


def barely_global(n: int) -> dict[str, Indices]:
    """Globally rigid graphs with one edge to spare, or hardly more, and deep search trees."""
    at, rng = np.arange(n, dtype=np.int32), np.random.default_rng(0)
    rim = np.column_stack((at[1:], np.roll(at[1:], 1)))
    k4 = [[u, v] for u in range(4) for v in range(u)]
    for v in range(4, n):  # Splitting an edge keeps a graph globally rigid.
        split = k4[rng.integers(len(k4))]
        while (third := int(rng.integers(v))) in split:
            pass
        k4 += [[split[1], v], [third, v]]
        split[1] = v
    shapes = {
        "wheel": np.vstack([rim, np.column_stack((0 * at[1:], at[1:]))]),
        "closed strip": np.vstack([np.column_stack((at, np.roll(at, k))) for k in (1, 2)]),
        "random circuit": np.array(k4, np.int32),
    }
    return {name: rng.permutation(at)[rng.permutation(edges)] for name, edges in shapes.items()}


def global_against_pyrigi(name: str, edges: Indices) -> Row:
    import pyrigi

    answers: list[bool] = []
    peer = best(lambda: answers.append(pyrigi.Graph(edges.tolist()).is_globally_rigid()), 1)
    ours = best(lambda: answers.append(is_globally_rigid(edges)), 10)
    if not all(answers):
        raise AssertionError("it should be globally rigid")
    measured = f"{peer / ours:,.0f} times ({1e3 * ours:.2f} ms, {peer:.1f} s)"
    return f"global rigidity, {name}, 100 vertices, against PyRigi", "100 times faster", measured


def global_rows() -> Iterator[Row]:
    yield global_against_pyrigi("random circuit", barely_global(100)["random circuit"])
    yield global_against_pyrigi("two `general`", overbraced("general", 100))
    graphs = barely_global(LARGE) | {f"two `{f}`": overbraced(f, LARGE) for f in FAMILIES}
    times = {name: best(partial(is_globally_rigid, edges), 1) for name, edges in graphs.items()}
    slowest = max(times, key=times.__getitem__)
    work = f"global rigidity, slowest of {len(times)} graphs, 10^5 vertices"
    yield work, "10 s", f"{times[slowest]:.1f} s ({slowest})"


def filter_rows() -> Iterator[Row]:
    if not (geng := shutil.which("nauty-geng") or shutil.which("geng")):
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "nine.g6")
        subprocess.run([geng, "-q", "9", path], check=True)
        for option in ("--rigid", "--redundantly-rigid", "--globally-rigid"):
            seconds = min(run_ppt("filter", "-q", option, path)[0] for _ in range(2))
            yield f"`ppt filter {option}`, 274,668 graphs, whole process", "", f"{seconds:.1f} s"


def placed_rows() -> Iterator[Row]:
    def drawn(n: int) -> Graph:
        points = np.random.default_rng(0).random((n, 2))
        return triangulate(points, flips=10 * n, checks="exact").graph

    small, large = drawn(50), drawn(LARGE)
    yield (
        "rank test, 50 vertices",
        "",
        f"{1e3 * best(partial(rank_test, small.edges, small.need_positions()), 200):.2f} ms",
    )
    yield (
        "exact rank test, 10^5 vertices",
        "",
        f"{best(partial(rank_test, large.edges, large.need_positions(), True), 1):.1f} s",
    )
    yield "`analyze` with positions, 10^5 vertices", "", f"{best(partial(analyze, large), 1):.1f} s"


def main() -> None:
    expect(np.inf)
    analyze(damaged("general", 100, 0.2))
    is_globally_rigid(overbraced("general", 100))
    table(
        ("Work", "Target", "Measured"),
        chain(generic_rows(), global_rows(), filter_rows(), placed_rows()),
    )


if __name__ == "__main__":
    main()
