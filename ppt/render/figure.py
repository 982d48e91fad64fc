"""The shapes of a picture, in no particular format. Lengths are in points, and y runs down."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, Floats, Indices
from ppt.core.rings import Rings

INK = "#1f2430"
GREY = "#9aa1ad"
RED = "#d1322b"
BLUE = "#1a6fc0"
GREEN = "#13865a"
PURPLE = "#8e44ad"
ANGLE_FILL, ANGLE_RIM = "#fcae52", "#b85400"
PAPER = "#ffffff"


class Areas(NamedTuple):
    """Polygons of points, each with its colour."""

    name: str
    rings: Rings
    colours: Sequence[str]


class Lines(NamedTuple):
    """Rows (from, to) are segments; rows (from, to, control) are quadratic Bézier curves."""

    name: str
    ends: Indices
    colour: str
    width: float
    dashed: bool = False


class Angles(NamedTuple):
    """At node k, a sector of more than a half turn that opens from `start[k]` through `sweep[k]`.

    Both are in radians from the x axis towards the y axis, which on the page is clockwise.
    """

    start: Floats
    sweep: Floats
    radius: Floats


class Dots(NamedTuple):
    name: str
    nodes: Indices
    colour: str


Layer = Areas | Lines | Angles | Dots


class Key(NamedTuple):
    """A line of the caption, after a stroke of the colour that it explains, if any."""

    text: str
    colour: str | None = None
    width: float = 1.5
    dashed: bool = False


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
        frames: where the nodes go, (K, nodes, 2), if they move.
    """

    title: str
    points: Floats
    decimals: int
    names: Sequence[str | None]
    room: Floats
    away: Floats
    pen: float
    layers: list[Layer] = field(default_factory=list)
    caption: list[Key] = field(default_factory=list)
    frames: Floats | None = None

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


def legible(label: object) -> str:
    """A label as one line of text, with anything that cannot be printed spelt as an escape."""
    text = str(label)
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
