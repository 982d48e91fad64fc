"""The Laman graphs of a stream, each as it was written, in constant memory."""

from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ppt.api.verification import is_laman
from ppt.core.arrays import INDEX, Flags, Indices
from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.core.jit import kernel, run
from ppt.formats.files import graph6
from ppt.formats.files.graph6_batches import Survey, edges_of, survey
from ppt.formats.reading import chosen_format
from ppt.formats.recognition import recognise
from ppt.formats.records import records
from ppt.formats.text.source import COMMENT_MARKS, Readable, Source, open_source
from ppt.laman.decomposition import WORK, decompose
from ppt.laman.trees import two_trees
from ppt.plane.planarity import WORK_PER_EDGE, is_planar

_COMMENTS = tuple(mark.encode() for mark in COMMENT_MARKS)


class Sifted(NamedTuple):
    """A stretch of the output, and how many graphs were read and were kept to make it."""

    text: bytes
    read: int
    kept: int


def sift(file: Readable, format: str | None = None, planar: bool = False) -> Iterator[Sifted]:
    """The graphs that are Laman, and planar too if that is asked. An empty input has none."""
    format = chosen_format(format)
    with open_source(file, binary=format == "planar_code") as source:
        if not source.start:
            return
        format = format or recognise(source)
        if format == "graph6":
            yield from _sift_nauty(source, planar)
            return
        header, found = records(source, format)
        yield Sifted(header, 0, 0)
        for graph, text in found:
            yield Sifted(text, 1, 1) if _passes(graph, planar) else Sifted(b"", 1, 0)


def _passes(graph: Graph, planar: bool) -> bool:
    if not is_laman(graph):
        return False
    return not planar or run(is_planar, WORK_PER_EDGE * graph.m)(graph.n, graph.edges)


def _sift_nauty(source: Source, planar: bool) -> Iterator[Sifted]:
    """Short lines of graph6 go in batches, and other lines one by one."""
    number = 1
    for block in source.blocks():
        if number == 1 and (header := graph6.HEADER.match(block)):
            yield Sifted(header[0].strip(), 0, 0)
        block = block if block.endswith(b"\n") else block + b"\n"
        lines = block.splitlines(keepends=True)
        batch = survey(block)
        keep = _sift_batch(batch, planar)
        read = int(np.count_nonzero(batch.sound))
        for k in np.flatnonzero(~batch.sound).tolist():
            line = lines[k].strip()
            if not line or line.startswith(_COMMENTS) or graph6.HEADER.fullmatch(line):
                continue
            try:
                keep[k] = _passes(graph6.decode(line, source.place(number + k)), planar)
            except InputError:
                yield _kept(lines, keep[:k], 0)
                raise
            lines[k], read = graph6.HEADER.sub(b"", line) + b"\n", read + 1
        yield _kept(lines, keep, read)
        number += len(lines)


def _kept(lines: list[bytes], keep: Flags, read: int) -> Sifted:
    return Sifted(b"".join(compress(lines, keep.tolist())), read, int(np.count_nonzero(keep)))


def _sift_batch(batch: Survey, planar: bool) -> Flags:
    lines = np.flatnonzero(batch.sound & (batch.m == 2 * batch.n - 3))
    lines = lines[run(_are_laman, WORK * batch.n[lines].sum() / 2)(batch, lines)]
    if planar:
        lines = lines[run(_are_planar, WORK_PER_EDGE * batch.m[lines].sum())(batch, lines)]
    keep: Flags = batch.sound & (batch.n == 1)
    keep[lines] = True
    return keep


@kernel
def _are_laman(batch: Survey, lines: NDArray[np.intp]) -> Flags:
    laman = np.zeros(len(lines), np.bool_)
    for k in range(len(lines)):
        n, edges = batch.n[lines[k]], edges_of(batch, lines[k])
        if n == 2 or _has_least_degree_two(n, edges):
            trees, witness = two_trees(n, edges)
            laman[k] = len(witness) == 0 and decompose(trees)[1] == 0
    return laman


@kernel
def _has_least_degree_two(n: int, edges: Indices) -> bool:
    """Half of the small graphs with 2n − 3 edges lack this, and need no trees to be refused."""
    degree = np.zeros(n, INDEX)
    for v in edges.ravel():
        degree[v] += 1
    return bool(degree.min() >= 2)


@kernel
def _are_planar(batch: Survey, lines: NDArray[np.intp]) -> Flags:
    planar = np.zeros(len(lines), np.bool_)
    for k in range(len(lines)):
        planar[k] = is_planar(batch.n[lines[k]], edges_of(batch, lines[k]))
    return planar
