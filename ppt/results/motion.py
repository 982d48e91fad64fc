"""A linkage at a series of positions."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ppt.core.arrays import INDEX, Floats, Indices, Positions
from ppt.core.graph import Graph
from ppt.formats.files.document import graph_fields
from ppt.formats.values.positions import parse_positions
from ppt.geometry.coordinates import approximate
from ppt.results.sealed import Sealed

Event = dict[str, Any]


@dataclass(frozen=True, eq=False, repr=False)
class Motion(Sealed):
    """A linkage at a series of positions, at all of which its bars have their lengths.

    Attributes:
        graph: the joints and the bars, at the first frame.
        frames: a (K, n, 2) array of positions.
        removed: the ends of the hull edge that was taken out, if one was.
        aligned: then, each (a, v, b) whose edges va and vb are in line in the last frame.
        pinned: the vertices that are held still.
        expansive: whether no distance between two vertices ever shrinks.
        unfolded: "convex" for a polygon that ends so, and "straight" for a chain.
        events: what happens on the way, in order. Each has a `kind` and a `frame`, which is
            fractional between two frames.
        notes: further fields of the document, such as `merged`.
    """

    graph: Graph
    frames: Floats
    removed: tuple[Hashable, Hashable] | None = None
    aligned: list[list[Hashable]] = field(default_factory=list)
    pinned: Sequence[Hashable] = ()
    expansive: bool = True
    unfolded: Literal["convex", "straight"] | None = None
    events: Sequence[Event] = ()
    notes: Mapping[str, Any] = field(default_factory=dict)

    @property
    def loops(self) -> bool:
        """Whether the last frame is the first again."""
        return bool(np.array_equal(self.frames[0], self.frames[-1]))

    @cached_property
    def diagonals(self) -> list[Indices]:
        """For each frame, the pairs of vertex numbers that make an unfolding a mechanism.

        With the sides, they form a pointed pseudo-triangulation that lacks one hull edge.
        """
        present: dict[tuple[int, ...], None] = {}
        waiting = list(self.events)[::-1]
        each = []
        for frame in range(len(self.frames)):
            while waiting and waiting[-1]["frame"] <= frame:
                event = waiting.pop()
                for pair in event.get("remove", ()):
                    present.pop(tuple(sorted(map(self.graph.index, pair))), None)
                for pair in event.get("add", ()):
                    present[tuple(sorted(map(self.graph.index, pair)))] = None
            each.append(np.array(list(present), INDEX).reshape(-1, 2))
        return each

    def to_document(self) -> dict[str, Any]:
        """The JSON document, as a dictionary."""
        document = graph_fields(self.vouched().graph)
        if self.removed is not None:
            document |= {"removed": list(self.removed), "aligned": self.aligned}
        if self.pinned:
            document["pinned"] = list(self.pinned)
        if not self.expansive:
            document["expansive"] = False
        if self.unfolded is not None:
            document["unfolded"] = self.unfolded
        if self.removed is None:
            document["events"] = list(self.events)
        return document | dict(self.notes) | {"frames": self.frames.tolist()}

    def _arrays(self) -> tuple[NDArray[Any] | None, ...]:
        return self.graph.edges, self.graph.positions, self.frames

    def _repr_svg_(self) -> str | None:
        from ppt.render import scene_of, svg

        return svg(scene_of(self)) if self.frames.size <= 1_000_000 else None

    def __repr__(self) -> str:
        return f"<Motion: {self.graph.n:,} vertices, {len(self.frames):,} frames>"


def stated_frames(graph: Graph) -> Positions:
    """The frames of the document that a graph was read from, with the very numbers that it has."""
    frames = graph.fields["frames"]
    if not isinstance(frames, list) or len(frames) < 2:
        raise graph.error('"frames" must be a list of at least two lists of positions')
    return np.array([parse_positions(frame, graph) for frame in frames])


def stated_events(graph: Graph) -> list[Event]:
    """The `events` of a document, which have the right shape but may be untrue."""
    events = graph.fields.get("events")
    events = [] if events is None else events
    if not isinstance(events, list):
        raise graph.error("`events` must be a list")
    for k, event in enumerate(events):
        if not (isinstance(event, dict) and isinstance(event.get("kind"), str)):
            raise graph.error(f"event {k} has no `kind`")
        if type(event.get("frame")) not in (int, float):
            raise graph.error(f"event {k} has no number for its `frame`")
        for key in ("remove", "add"):
            pairs = event.get(key, [])
            if not (isinstance(pairs, list) and all(is_row(pair, 2) for pair in pairs)):
                raise graph.error(f"the `{key}` of event {k} must be a list of pairs of vertices")
    return events


def is_row(value: object, length: int) -> bool:
    return isinstance(value, list | tuple) and len(value) == length


def stated_motion(graph: Graph) -> Motion:
    """The motion of the document that a graph was read from, for a picture. It is unchecked."""
    fields, frames = graph.fields, approximate(stated_frames(graph))
    removed: Any = fields.get("removed")
    aligned = fields.get("aligned")
    return Motion(
        graph if graph.positions is not None else graph.placed(frames[0]),
        frames,
        (removed[0], removed[1]) if is_row(removed, 2) else None,
        aligned if isinstance(aligned, list) else [],
        graph.labels(graph.pins()),
        fields.get("expansive") is not False,
        fields["unfolded"] if fields.get("unfolded") in ("convex", "straight") else None,
        stated_events(graph),
    )
