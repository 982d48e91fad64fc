"""The shapes of a picture, in no particular format. Lengths are in points, and y runs down.

A shape names its `role`, such as "edge", and the style's palette says how that is painted.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, Floats, Indices
from ppt.core.rings import Rings


class Areas(NamedTuple):
    """Polygons of points, each with its role."""

    name: str
    rings: Rings
    roles: Sequence[str]


class Lines(NamedTuple):
    """Rows (from, to) are segments; rows (from, to, control) are quadratic Bézier curves.

    Attributes:
        weights: by how much each is wider than its role's paint.
    """

    name: str
    ends: Indices
    role: str
    weights: Floats | None = None


class Trails(NamedTuple):
    """Each row of points is one line that runs through them all."""

    name: str
    stops: Indices
    role: str


class Arrows(NamedTuple):
    """Rows (tail, tip)."""

    name: str
    ends: Indices
    role: str


class Angles(NamedTuple):
    """At each node, a sector of more than a half turn that opens from `start` through `sweep`.

    Both are in radians from the x axis towards the y axis, which on the page is clockwise.
    """

    name: str
    nodes: Indices
    role: str
    start: Floats
    sweep: Floats
    radius: Floats


class Dots(NamedTuple):
    """Circles at nodes, `scale` times the usual size."""

    name: str
    nodes: Indices
    role: str
    scale: float = 1


Layer = Areas | Lines | Trails | Arrows | Angles | Dots


def roles(layer: Layer) -> Sequence[str]:
    return list(dict.fromkeys(layer.roles)) if isinstance(layer, Areas) else [layer.role]


class Key(NamedTuple):
    """An entry of the legend: a sample of a role, and what it means."""

    text: str
    role: str
    sample: Literal["line", "heavy line", "arrow", "dot", "pin"] = "line"


class Film(NamedTuple):
    """How a figure's nodes move.

    Attributes:
        frames: their places, (K, nodes, 2).
        turns: how far the bars at each node have turned, (K, nodes). Its label turns with them.
        loops: whether it plays round and round, and not to and fro.
        diagonals: in each frame, the ends of the lines of the layer of that name.
    """

    frames: Floats
    turns: Floats
    loops: bool
    diagonals: Sequence[Indices]

    def track(self, node: int, dx: float, dy: float) -> Floats:
        """Where a label is in each frame, if it starts at this offset from its node."""
        turned = heading(self.turns[:, node] + np.arctan2(dy, dx)) * np.hypot(dx, dy)
        places: Floats = self.frames[:, node] + turned
        return places


@dataclass
class Figure:
    """Layers of shapes, lowest first, on one table of points.

    Attributes:
        points: the nodes, which get dots and names, and after them any other points.
        decimals: how many digits of a point are to be printed.
        names: of each node, or None for one that has no label.
        room: from each node to the nearest other.
        away: the direction, in radians, in which each node's label would best lie.
        pen: the width of an ordinary line, which other marks follow.
        remarks: sentences for the legend.
        doubt: why the picture is not quite what it shows, for a warning.
    """

    title: str
    points: Floats
    decimals: int
    names: Sequence[str | None]
    room: Floats
    away: Floats
    pen: float
    layers: list[Layer] = field(default_factory=list)
    keys: list[Key] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    doubt: str | None = None
    film: Film | None = None

    @property
    def nodes(self) -> Floats:
        return self.points[: len(self.names)]

    @property
    def dot_radius(self) -> Floats:
        return np.clip(0.22 * self.room, self.pen, 2.1 * self.pen)

    @property
    def fine(self) -> int:
        """The decimals for marks, whose place need only look right."""
        return 2 if self.pen > 0.2 else 3 if self.pen > 0.02 else 4

    def add_points(self, points: Floats) -> Indices:
        """Append an array of points of any shape, and return their numbers in that shape."""
        first = len(self.points)
        self.points = np.vstack([self.points, points.reshape(-1, 2)])
        return np.arange(first, len(self.points), dtype=INDEX).reshape(points.shape[:-1])

    def printed_points(self) -> list[tuple[str, str]]:
        nodes, others = self.nodes, self.points[len(self.names) :]
        return pairs(nodes, self.decimals) + pairs(others, self.fine)


def even_rings(rows: Indices) -> Rings:
    return Rings(np.arange(0, rows.size + 1, rows.shape[1], dtype=INDEX), rows.ravel())


def numerals(values: Floats, decimals: int) -> list[str]:
    """Plain decimals, with no exponent and no trailing zeros."""
    texts = (f"{value:z.{decimals}f}" for value in values.ravel().tolist())
    return [text.rstrip("0").rstrip(".") for text in texts]


def pairs(points: Floats, decimals: int) -> list[tuple[str, str]]:
    texts = numerals(points, decimals)
    return list(zip(texts[::2], texts[1::2], strict=True))


def heading(angles: Floats) -> Floats:
    """The unit vectors at these angles."""
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1)


def bearing(vectors: Floats) -> Floats:
    """The angles of these vectors."""
    angles: Floats = np.arctan2(vectors[..., 1], vectors[..., 0])
    return angles
