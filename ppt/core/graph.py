"""The graph that every stage takes: vertices 0..n−1 inside, the user's labels outside."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ppt.core import validation
from ppt.core.arrays import INDEX, Indices, Positions
from ppt.core.errors import Fault, InputError
from ppt.core.rings import Rings


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def and_more(left_out: int) -> str:
    """The end of a list that may have been cut short."""
    return f" and {left_out:,} more" if left_out > 0 else ""


def as_label(stated: Any) -> Any:
    """JSON holds a tuple as a list."""
    return tuple(map(as_label, stated)) if isinstance(stated, list) else stated


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """An undirected graph without loops.

    Attributes:
        vertices: the user's labels. Vertex k is `vertices[k]`.
        edges: an (m, 2) array of vertex numbers. Only a declared multigraph repeats an edge.
        positions: an (n, 2) array that runs parallel to `vertices`, if the input had one.
        positions_fault: why the input's positions cannot be used, if they cannot.
        rotation: each vertex's neighbours counter-clockwise, if the input gave that order.
        fields: the rest of the document that it was read from, such as `henneberg`, unchecked.
        source: where it was read, for messages: "graphs.g6, line 7".
        irrational: whether the positions are only the nearest floats to the numbers given.

    It keeps copies of the arrays that it is given. `as_graph` makes one from labelled edges.

    Raises:
        InputError: if a label repeats, an edge is a loop or has an end that is no vertex number,
            the positions are not a finite point for each vertex, or the rotation does not list
            each vertex's neighbours.
    """

    vertices: Sequence[Hashable]
    edges: Indices
    positions: Positions | None = None
    positions_fault: str | None = None
    rotation: Rings | None = None
    fields: Mapping[str, Any] = field(default_factory=dict)
    source: str = ""
    irrational: bool = False

    def __post_init__(self) -> None:
        try:
            vertices = validation.own_vertices(self.vertices)
            edges = validation.own_edges(len(vertices), self.edges)
            positions = validation.own_positions(len(vertices), self.positions)
            rotation = validation.own_rotation(len(vertices), edges, self.rotation)
        except Fault as fault:
            raise InputError(self.tell(fault)) from None
        vars(self).update(vertices=vertices, edges=edges, positions=positions, rotation=rotation)

    @property
    def n(self) -> int:
        return len(self.vertices)

    @property
    def m(self) -> int:
        return len(self.edges)

    def summary(self) -> str:
        """In words: "6 vertices, 9 edges"."""
        return f"{counted(self.n, 'vertex', 'vertices')}, {counted(self.m, 'edge')}"

    @cached_property
    def number(self) -> Mapping[Hashable, int]:
        """The number of each label."""
        return {label: k for k, label in enumerate(self.vertices)}

    def labels(self, numbers: ArrayLike) -> list[Any]:
        """Vertex numbers as labels, in lists nested like the array."""
        labels: list[Any] = self._label_array[np.asarray(numbers, np.intp)].tolist()
        return labels

    def ring_labels(self, rings: Rings) -> list[list[Any]]:
        members, start = self.labels(rings.members), rings.start.tolist()
        return [members[start[k] : start[k + 1]] for k in range(rings.size)]

    def mention(self, numbers: Iterable[int], most: int = 12) -> str:
        """Some vertices as a message names them: "'a', 'b', 'c' and 7 more"."""
        numbers = list(numbers)
        shown = ", ".join(repr(self.vertices[k]) for k in numbers[:most])
        return shown + and_more(len(numbers) - most)

    def index(self, label: Hashable) -> int:
        """The number of a label that the user or a document gave."""
        try:
            return self.number[as_label(label)]
        except (KeyError, TypeError):
            raise self.error(f"there is no vertex {label!r}") from None

    def edge_number(self, u: Hashable, v: Hashable) -> int:
        """The place of the edge between two labels."""
        ends = sorted(map(self.index, (u, v)))
        places = np.flatnonzero((np.sort(self.edges, axis=1) == ends).all(axis=1))
        if not len(places):
            raise self.error(f"there is no edge ({u!r}, {v!r})")
        return int(places[0])

    def pins(self, pinned: Iterable[Hashable] | None = None) -> Indices:
        """The numbers of these vertices, or else of those in the input's `pinned`, sorted."""
        labels = self.fields.get("pinned") if pinned is None else pinned
        if isinstance(labels, str | Mapping) or not isinstance(labels, Iterable | None):
            raise self.error(f"`pinned` must be a list of vertices, not {labels!r:.40}")
        return np.array(sorted(set(map(self.index, () if labels is None else labels))), INDEX)

    def find(self, typed: str) -> Hashable:
        """The label that someone typed on a command line."""
        if typed in self.number:
            return typed
        if typed.strip() not in self._spelled:
            raise self.error(f"there is no vertex {typed!r}")
        return self._spelled[typed.strip()]

    def placed(self, positions: Positions) -> "Graph":
        """The same vertices and edges at new positions, and nothing else of the old document."""
        return Graph(self.vertices, self.edges, positions, source=self.source)

    def need_positions(self) -> Positions:
        if self.positions is None:
            raise self.error(self.positions_fault or "there are no positions")
        return self.positions

    def tell(self, fault: Exception | str) -> str:
        """A message of the mathematics, located, with labels for the vertices that it `named`."""
        text = re.sub(r"⟨([\d ]*)⟩", lambda m: self.mention(map(int, m[1].split())), str(fault))
        return self.locate(text)

    def locate(self, message: str) -> str:
        return f"{self.source}: {message}" if self.source else message

    def unlocated(self, message: str) -> str:
        return message.removeprefix(self.locate(""))

    def error(self, cause: str) -> InputError:
        return InputError(self.locate(cause))

    @cached_property
    def _label_array(self) -> np.ndarray[Any, Any]:
        return np.fromiter(self.vertices, object, self.n)

    @cached_property
    def _spelled(self) -> Mapping[str, Hashable]:
        """The first label that prints as each text."""
        return {str(label): label for label in reversed(self.vertices)}

    def __repr__(self) -> str:
        placed = "" if self.positions is None else ", with positions"
        return f"<Graph: {self.summary()}{placed}>"
