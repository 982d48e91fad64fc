"""From labelled edges to a Graph: the rules on labels, loops and repeats that all inputs share."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ppt.core.adjacency import edge_keys
from ppt.core.arrays import INDEX, NONE, Indices, Integers
from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.formats.values.numerals import brief, spelled_integer
from ppt.formats.values.terms import Terms

Labels = Sequence[Hashable] | Integers  # Integer labels come as an array where speed matters.


@dataclass(frozen=True)
class Origin:
    """Where and on what terms a graph was read, and how to point at its k-th edge there."""

    source: str = ""
    place: Callable[[int], str] = lambda k: f"edge {k + 1}"
    terms: Terms = field(default_factory=Terms)

    def placing(self, place: Callable[[int], str]) -> "Origin":
        return replace(self, place=place)

    def within(self, place: str) -> "Origin":
        """A part of the same input."""
        return Origin(", ".join(filter(None, (self.source, place))), terms=self.terms)

    def locate(self, cause: str, edge: int | None = None) -> str:
        where = [self.source, "" if edge is None else self.place(edge)]
        return ": ".join(filter(None, [", ".join(filter(None, where)), cause]))

    def error(self, cause: str, edge: int | None = None) -> InputError:
        return InputError(self.locate(cause, edge))

    def doubt(self, cause: str, edge: int | None = None) -> None:
        self.terms.doubt(self.locate(cause, edge))

    def no_edges(self) -> InputError:
        return self.error("this holds points and no edges: try `ppt triangulate`")


def assemble(
    ends: Labels,
    vertices: Labels | None,
    origin: Origin,
    *,
    multigraph: bool = False,
    directed: bool = False,
) -> Graph:
    """The graph whose k-th edge joins the labels `ends[2k]` and `ends[2k + 1]`.

    Without `vertices`, they are the labels that appear: sorted if all are integers, and otherwise
    by first appearance.
    """
    origin.terms.require(origin.source, 0 if vertices is None else len(vertices), len(ends) // 2)
    numbered = _number_integers(_packed(ends), None if vertices is None else _packed(vertices))
    labels, numbers = numbered or _number_labels(_listed(ends), vertices, origin)
    return simple_graph(
        labels, numbers.reshape(-1, 2), origin, multigraph=multigraph, directed=directed
    )


def simple_graph(
    vertices: Sequence[Hashable],
    edges: Indices,
    origin: Origin,
    *,
    multigraph: bool = False,
    directed: bool = False,
) -> Graph:
    """Refuse loops and merge repeats, among edges that are numbered already."""
    if not len(vertices):
        raise origin.error("the graph is empty: it has no vertices")
    origin.terms.require(origin.source, len(vertices), len(edges))
    loops = edges[:, 0] == edges[:, 1]
    if loops.any():
        k = int(loops.argmax())
        label = brief(vertices[edges[k, 0]])
        raise origin.error(f"a loop at vertex {label}: an edge must join two vertices", k)
    keys = edge_keys(edges)
    keys.sort()
    if not (keys[1:] == keys[:-1]).any():
        return Graph(vertices, edges, source=origin.source)
    if multigraph:
        kept = _pair_off_arcs(edges) if directed else edges
        return Graph(vertices, kept, fields={"multigraph": True}, source=origin.source)
    _warn_of_repeats(vertices, edges, origin)
    return Graph(vertices, edges[_firsts(edge_keys(edges))], source=origin.source)


def counted_vertices(n: int, ends: Labels, origin: Origin) -> Labels:
    """The n vertices that some edges number: from 0, or from 1 if they use n and not 0."""
    origin.terms.require(origin.source, vertices=n)
    used = set(_listed(ends))
    if used and not used & {0, n}:
        origin.doubt(
            f"no edge has the vertex 0 or {n}: they were taken to be numbered from 0, and may be "
            "numbered from 1; to settle it, list their labels"
        )
    return np.arange(n) + (n in used and 0 not in used)


def _packed(labels: Labels) -> Labels:
    """The labels as an array, if all are integers that fit one."""
    if isinstance(labels, np.ndarray) or not set(map(type, labels)) <= {int}:
        return labels
    try:
        return np.array(labels, np.int64)
    except OverflowError:
        return labels


def _listed(labels: Labels) -> Sequence[Hashable]:
    return labels.tolist() if isinstance(labels, np.ndarray) else labels


def _number_integers(
    ends: Labels, vertices: Labels | None
) -> tuple[Sequence[Hashable], Indices] | None:
    """Number integer labels with arrays alone. None leaves the job, or a fault, to the slow way."""
    if not isinstance(ends, np.ndarray) or not len(ends):
        return None
    if vertices is None:
        vertices = _distinct(ends)
    if not isinstance(vertices, np.ndarray) or not len(vertices):
        return None
    low, high, n = int(vertices.min()), int(vertices.max()), len(vertices)
    if ends.min() < low or ends.max() > high:
        return None
    if high - low + 1 == n and (vertices[1:] > vertices[:-1]).all():
        return range(low, high + 1), (ends - low if low else ends).astype(INDEX)
    if high - low < 8 * n:
        table = np.full(high - low + 1, NONE, INDEX)
        table[vertices - low] = np.arange(n, dtype=INDEX)
        numbers = table[ends - low]
        sound = np.count_nonzero(table != NONE) == n and numbers.min() != NONE
    else:
        order = np.argsort(vertices).astype(INDEX)
        ranked = vertices[order]
        numbers = order[np.searchsorted(ranked, ends)]
        sound = (ranked[1:] != ranked[:-1]).all() and (vertices[numbers] == ends).all()
    return (vertices.tolist(), numbers) if sound else None


def _distinct(values: Integers) -> Integers:
    low, high = int(values.min()), int(values.max())
    if high - low < 4 * len(values):
        present = np.zeros(high - low + 1, np.bool_)
        present[values - low if low else values] = True
        return np.flatnonzero(present) + low
    ranked = np.sort(values)
    return np.compress(np.append(True, ranked[1:] != ranked[:-1]), ranked)


def _number_labels(
    ends: Sequence[Hashable], declared: Labels | None, origin: Origin
) -> tuple[Sequence[Hashable], Indices]:
    appearing = dict.fromkeys(ends)
    vertices: list[Any] = list(appearing if declared is None else _listed(declared))
    if declared is None and all(type(label) is int for label in vertices):
        vertices.sort()
    number = {label: k for k, label in enumerate(vertices)}
    if len(number) < len(vertices):
        twice = next(label for k, label in enumerate(vertices) if number[label] != k)
        raise origin.error(f"vertex {brief(twice)} is listed twice")
    if declared is None or not origin.terms.native or not appearing.keys() <= number.keys():
        _refuse_twins(appearing | number, origin)
    for label in appearing:
        if label not in number:
            cause = f"{brief(label)} is not one of the listed vertices"
            raise origin.error(cause, ends.index(label) // 2)
    return vertices, np.fromiter(map(number.__getitem__, ends), INDEX, len(ends))


def _refuse_twins(labels: dict[Hashable, Any], origin: Origin) -> None:
    if int not in set(map(type, labels)):
        return
    for label in labels:
        if isinstance(label, str) and (twin := spelled_integer(label)) in labels:
            raise origin.error(
                f'the number {twin} and the string "{label}" are both used as vertices: '
                "write them alike if they are one vertex, or rename one"
            )


def _firsts(keys: Integers) -> NDArray[np.intp]:
    return np.sort(np.unique(keys, return_index=True)[1])


def _warn_of_repeats(vertices: Sequence[Hashable], edges: Indices, origin: Origin) -> None:
    """An edge listed once each way is no repeat."""
    arcs = edges[:, 0].astype(np.int64) << 32 | edges[:, 1]
    repeats = np.delete(np.arange(len(arcs)), _firsts(arcs))
    if len(repeats):
        k = int(repeats[0])
        u, v = (brief(vertices[end]) for end in edges[k])
        others = f", as were {len(repeats) - 1:,} more repeats" if len(repeats) > 1 else ""
        origin.doubt(f"the edge ({u}, {v}) is a repeat and was merged{others}", k)


def _pair_off_arcs(arcs: Indices) -> Indices:
    """In a directed multigraph, the i-th arc each way between two vertices is one edge."""
    seen: Counter[tuple[int, int]] = Counter()
    kept = []
    for u, v in arcs.tolist():
        seen[u, v] += 1
        kept.append(seen[u, v] > seen[v, u])
    return arcs[np.array(kept, np.bool_)]
