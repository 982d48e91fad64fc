"""The analysis and the rank test: `python -m benchmarks.analysis`."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

import numpy as np

from benchmarks.families import FAMILIES, make
from benchmarks.timing import best, table
from ppt.api.analysis import analyze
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
    table(("Work", "Target", "Measured"), chain(generic_rows(), placed_rows()))


if __name__ == "__main__":
    main()
