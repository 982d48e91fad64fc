"""DIMACS: a line `p edge n m`, and then `e u v` for each edge. Also its arcs, and PACE's pairs."""

import re
from collections.abc import Iterator

import numpy as np

from ppt.core.graph import Graph
from ppt.formats.text.head import Head
from ppt.formats.text.source import Source
from ppt.formats.values.assemble import assemble
from ppt.formats.values.numerals import brief

_PROBLEM = re.compile(rb"p\s+(?!cnf)[a-z]+\s+([0-9]{1,18})\s+([0-9]{1,18})")
_EDGE = re.compile(rb"(?:[ea]\s+)?([0-9]{1,18})\s+([0-9]{1,18})(?:\s.*)?")
_OTHER = re.compile(rb"[cn](?:\s.*)?")  # A comment, or a remark on a vertex.


def fits(head: Head) -> bool:
    lines = head.lines if len(head.lines) < 20 else map(bytes.strip, head.raw.split(b"\n"))
    first = next((line for line in lines if line and not _OTHER.fullmatch(line)), b"")
    return _PROBLEM.fullmatch(first) is not None


def read(source: Source) -> Iterator[Graph]:
    lines = ((k, line) for k, line in source.lines() if not _OTHER.fullmatch(line))
    problem = _PROBLEM.fullmatch(next(lines, (1, b""))[1])
    if not problem:
        raise source.error("DIMACS starts with a line such as `p edge 6 9`")
    n, m = map(int, problem.groups())
    source.terms.require(source.name, n, m)
    ends, places = list[int](), []
    for number, line in lines:
        if not (edge := _EDGE.fullmatch(line)):
            raise source.error(f"{brief(line.decode(errors='replace'))} is not an edge", number)
        ends += int(edge[1]), int(edge[2])
        places.append(number)
        if len(places) > 2 * m:
            break
    graph = assemble(ends, np.arange(1, n + 1), source.origin(places.__getitem__))
    # Files in use count each edge once or twice, and list it once or twice.
    if m not in (len(places), graph.m, 2 * graph.m) or len(places) > 2 * m:
        raise source.error(
            f"{m:,} edges are stated, and {'more' if len(places) > m else len(places)} are listed"
        )
    yield graph
