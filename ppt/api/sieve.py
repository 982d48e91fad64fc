"""The graphs of a stream that are rigid in some way, each as it was written, in constant memory."""

from collections.abc import Callable, Iterator
from enum import Flag, auto
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ppt.api.analysis import is_globally_rigid, is_redundantly_rigid, is_rigid
from ppt.api.verification import is_laman
from ppt.core.arrays import INDEX, NONE, Flags, Indices
from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.core.jit import kernel, run
from ppt.formats.files import graph6
from ppt.formats.files.graph6_batches import Survey, edges_of, survey
from ppt.formats.recognition import recognise
from ppt.formats.records import records
from ppt.formats.text.source import COMMENT_MARKS, Readable, Source, open_source
from ppt.formats.values.terms import Terms
from ppt.laman import pebble
from ppt.laman.components import play_all
from ppt.laman.connectivity import least_cut
from ppt.laman.decomposition import WORK, decompose
from ppt.laman.redundancy import distinct
from ppt.laman.trees import Trees, two_trees
from ppt.plane.planarity import WORK_PER_EDGE, is_planar

_COMMENTS = tuple(mark.encode() for mark in COMMENT_MARKS)


class Wanted(Flag):
    """What a graph must be to pass: all that is set."""

    LAMAN = auto()
    RIGID = auto()
    REDUNDANTLY_RIGID = auto()
    GLOBALLY_RIGID = auto()
    PLANAR = auto()


def _is_planar(graph: Graph) -> bool:
    edges = graph.edges[distinct(graph.edges)]
    return run(is_planar, WORK_PER_EDGE * graph.m)(graph.n, edges)


_TESTS: dict[Wanted, Callable[[Graph], bool]] = {
    Wanted.LAMAN: is_laman,
    Wanted.RIGID: is_rigid,
    Wanted.REDUNDANTLY_RIGID: is_redundantly_rigid,
    Wanted.GLOBALLY_RIGID: is_globally_rigid,
    Wanted.PLANAR: _is_planar,
}


class Sifted(NamedTuple):
    """A stretch of the output, and how many graphs were read and were kept to make it."""

    text: bytes
    read: int
    kept: int


def sift(
    file: Readable, terms: Terms | None = None, wanted: Wanted = Wanted.LAMAN
) -> Iterator[Sifted]:
    """The graphs that are all that is wanted. An empty input has none."""
    with open_source(file, terms) as source:
        if not source.start:
            return
        format = recognise(source)
        if format == "graph6":
            yield from _sift_nauty(source, wanted)
            return
        header, found = records(source, format)
        yield Sifted(header, 0, 0)
        for graph, text in found:
            yield Sifted(text, 1, 1) if _passes(graph, wanted) else Sifted(b"", 1, 0)


def _passes(graph: Graph, wanted: Wanted) -> bool:
    return all(test(graph) for quality, test in _TESTS.items() if quality in wanted)


def _sift_nauty(source: Source, wanted: Wanted) -> Iterator[Sifted]:
    """Short lines of graph6 go in batches, and other lines one by one."""
    number = 1
    for block in source.blocks():
        if number == 1 and (header := graph6.HEADER.match(block)):
            yield Sifted(header[0].strip(), 0, 0)
        block = block if block.endswith(b"\n") else block + b"\n"
        lines = block.splitlines(keepends=True)
        batch = survey(block)
        keep = _sift_batch(batch, wanted)
        read = int(np.count_nonzero(batch.sound))
        for k in np.flatnonzero(~batch.sound).tolist():
            line = lines[k].strip()
            if not line or line.startswith(_COMMENTS) or graph6.HEADER.fullmatch(line):
                continue
            try:
                keep[k] = _passes(graph6.decode(line, source.place(number + k)), wanted)
            except InputError:
                yield _kept(lines, keep[:k], 0)
                raise
            lines[k], read = graph6.HEADER.sub(b"", line) + b"\n", read + 1
        yield _kept(lines, keep, read)
        number += len(lines)


def _kept(lines: list[bytes], keep: Flags, read: int) -> Sifted:
    return Sifted(b"".join(compress(lines, keep.tolist())), read, int(np.count_nonzero(keep)))


def _sift_batch(batch: Survey, wanted: Wanted) -> Flags:
    """The counts of edges settle most lines. One vertex is Laman, but has no edge to spare."""
    spare = batch.m - np.maximum(2 * batch.n - 3, 0)
    keep: Flags = batch.sound & (spare == 0 if Wanted.LAMAN in wanted else spare >= 0)
    if Wanted.REDUNDANTLY_RIGID in wanted:
        keep &= spare > 0
    if Wanted.GLOBALLY_RIGID in wanted:
        keep &= (spare > 0) | (batch.n < 4)
    lines = np.flatnonzero(keep & (batch.n > 3))  # Smaller ones with enough edges are complete.
    if Wanted.LAMAN in wanted:
        keep[lines] = run(_are_laman, WORK * batch.n[lines].sum() / 2)(batch, lines)
    else:
        globally = Wanted.GLOBALLY_RIGID in wanted
        redundantly = globally or Wanted.REDUNDANTLY_RIGID in wanted
        game = pebble.new_game(int(batch.n[lines].max(initial=0)))
        are_rigid = run(_are_rigid, pebble.WORK * batch.m[lines].sum())
        keep[lines] = are_rigid(batch, lines, game, redundantly, globally)
    if Wanted.PLANAR in wanted:
        lines = lines[keep[lines]]
        keep[lines] = run(_are_planar, WORK_PER_EDGE * batch.m[lines].sum())(batch, lines)
    return keep


@kernel
def _are_laman(batch: Survey, lines: NDArray[np.intp]) -> Flags:
    laman = np.zeros(len(lines), np.bool_)
    for k in range(len(lines)):
        n, edges = batch.n[lines[k]], edges_of(batch, lines[k])
        if _least_degree(n, edges) >= 2:
            vertex, parent, witness = two_trees(n, edges)
            laman[k] = len(witness) == 0 and decompose(Trees(vertex, parent))[1] == 0
    return laman


@kernel
def _are_rigid(
    batch: Survey, lines: NDArray[np.intp], game: pebble.Game, redundantly: bool, globally: bool
) -> Flags:
    rigid = np.zeros(len(lines), np.bool_)
    turns = np.arange(len(game.cover) ** 2).astype(INDEX)
    accepted = np.zeros(len(turns), np.bool_)
    for k in range(len(lines)):
        n, edges = batch.n[lines[k]], edges_of(batch, lines[k])
        if _least_degree(n, edges) < (3 if redundantly else 2):
            continue
        play_all(game, edges, turns[: len(edges)], accepted)
        rank, essential = _clear(game, n)
        rigid[k] = (
            rank == 2 * n - 3
            and not (redundantly and essential)
            and not (globally and least_cut(n, edges)[0] != NONE)
        )
    return rigid


@kernel
def _clear(game: pebble.Game, n: int) -> tuple[int, int]:
    """Free every pebble. Counts those that covered an edge, and an edge that is in no circuit."""
    rank = essential = 0
    for v in range(n):
        for k in range(2):
            rank += 1 if game.cover[v, k] != NONE else 0
            essential += 1 if game.edge[v, k] != NONE else 0
            game.cover[v, k] = game.edge[v, k] = NONE
    return rank, essential


@kernel
def _least_degree(n: int, edges: Indices) -> int:
    """Half of the small graphs with enough edges fail by this alone."""
    degree = np.zeros(n, INDEX)
    for v in edges.ravel():
        degree[v] += 1
    least = n
    for count in degree:
        least = min(least, int(count))
    return least


@kernel
def _are_planar(batch: Survey, lines: NDArray[np.intp]) -> Flags:
    planar = np.zeros(len(lines), np.bool_)
    for k in range(len(lines)):
        planar[k] = is_planar(batch.n[lines[k]], edges_of(batch, lines[k]))
    return planar
