"""A linkage at a series of positions."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from ppt.core.arrays import Floats
from ppt.core.graph import Graph
from ppt.formats.files.document import graph_fields


@dataclass(frozen=True, eq=False, repr=False)
class Motion:
    """A linkage opening out, from where it was drawn until two of its edges align.

    Attributes:
        graph: the linkage, without the removed edge, at its first positions.
        frames: a (K, n, 2) array of positions. The largest rigid part stands still.
        removed: the ends of the hull edge that was taken out.
        aligned: each (a, v, b) whose edges va and vb are in line in the last frame.
    """

    graph: Graph
    frames: Floats
    removed: tuple[Hashable, Hashable]
    aligned: list[list[Hashable]]

    def to_document(self) -> dict[str, Any]:
        more = {"removed": list(self.removed), "aligned": self.aligned}
        return graph_fields(self.graph) | more | {"frames": self.frames.tolist()}

    def __repr__(self) -> str:
        return f"<Motion: {self.graph.n:,} vertices, {len(self.frames):,} frames>"
