"""Where the labels go, in every format. Each is nearer its own node than any other.

A label that has no such place at the common size is made smaller until it has one. A still picture
may leave that one out, and the HTML page shows it once zooming has made it legible.
"""

import unicodedata
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ppt.core.arrays import Floats, Indices
from ppt.render.figure import Angles, Areas, Arrows, Dots, Figure, Lines, Trails, heading

ALWAYS = 30  # So few labels are all shown, even if some must cross a line.
NEVER = 300  # So many are not fitted in among the lines, nor shown unless asked for.
LONGEST = 40  # Characters.
SIZES = (9.0, 8.0, 7.0, 6.0, 5.0, 4.5, 4.0, 3.5, 3.0)
LEGIBLE = 4.5
HEIGHT = 0.8  # Of a label's box, in ems.
BASELINE = 0.35  # Ems below the middle of a line of text.
TURNS = np.radians([0, *(side * turn for turn in range(15, 180, 15) for side in (1, -1)), 180])
LEAD = 0.4  # Ems by which a label's centre is nearer its own node than any other.

# What is wrong with a place, beside the crossing of one line, which costs 1.
ON_OWN_MARK, NEAR_ANOTHER, ON_FAINT_LINE, ON_PIN, SMALLER, HOMELESS = 0.3, 0.5, 0.2, 2.0, 0.04, 3.0
FAINT = ("last-frame", "paths", "diagonals", "rigid-components")


class Label(NamedTuple):
    """The name of a node, centred at an offset from it, in a font of this size."""

    node: int
    text: str
    dx: float
    dy: float
    size: float


class Lettering(NamedTuple):
    """Labels, those of them that a still picture shows, and the size that most of them have."""

    labels: list[Label]
    shown: list[Label]
    size: float


class _Places(NamedTuple):
    """For each label: its offset, its size, and what its place costs, which is inf for none."""

    offsets: Floats
    sizes: Floats
    costs: Floats


def letter(
    figure: Figure, wanted: bool | None, spell: Callable[[str], str], largest: float
) -> Lettering:
    """Place every label, to show all, or none, or with None those that have room."""
    named = np.array([k for k, name in enumerate(figure.names) if name], np.int32)
    if not len(named):
        return Lettering([], [], largest)
    texts = [shortened(spell(figure.names[k] or "")) for k in named]
    halves = np.array([(text_width(text), HEIGHT) for text in texts]) / 2
    size = min(round(10 * figure.pen, 2), largest)
    places = _tucked(figure, named, halves, size)
    if len(named) <= NEVER:
        places, size = _Search(figure, named, halves).improve(places, largest)
    rows = zip(named.tolist(), texts, places.offsets.tolist(), places.sizes.tolist(), strict=True)
    labels = [Label(node, text, dx, dy, size) for node, text, (dx, dy), size in rows]
    keep = (places.costs < 1) & (places.sizes >= LEGIBLE)
    if wanted or (wanted is None and len(named) <= ALWAYS):
        return Lettering(labels, labels, size)
    if wanted is False or keep.mean() < 0.75:
        return Lettering(labels, [], size)
    return Lettering(labels, [labels[k] for k in np.flatnonzero(keep)], size)


def _strain(size: float) -> float:
    """The cost of a small font, for each label. Journals ask for at least six points."""
    return SMALLER * (SIZES[0] - size + 4 * max(6 - size, 0))


def _resting(towards: Floats, halves: Floats) -> Floats:
    """How far a box's centre lies beyond the rim of a small circle against which it rests."""
    with np.errstate(divide="ignore"):
        to_side = (halves / np.abs(towards)).min(axis=-1)
    depth: Floats = ((np.abs(towards) * halves).sum(axis=-1) + to_side) / 2
    return depth


def _tucked(figure: Figure, named: Indices, halves: Floats, size: float) -> _Places:
    """Each label so small that all of it is within half the way to the nearest other node."""
    towards = heading(figure.away[named])
    reach = 0.75 + _resting(towards, halves)
    sizes = np.minimum(0.5 * figure.room[named] / (reach + np.hypot(*halves.T)), size)
    return _Places(towards * (sizes * reach)[:, None], sizes, np.full(len(named), np.inf))


class _Search:
    """Tries places all round each node, against the shapes of one figure."""

    def __init__(self, figure: Figure, named: Indices, halves: Floats) -> None:
        import shapely

        self.figure, self.named, self.halves = figure, named, halves
        self.dots = figure.dot_radius.copy()
        self.marks = np.zeros(len(self.dots))
        for layer in figure.layers:
            if isinstance(layer, Dots):
                self.dots[layer.nodes] = layer.scale * figure.dot_radius[layer.nodes]
            elif isinstance(layer, Angles):
                self.marks[layer.nodes] = layer.radius
        self.marks = np.maximum(self.marks, self.dots)
        shapes, self.tolls = _obstacles(figure)
        self.obstacles = shapely.STRtree(shapes)
        self.nodes = shapely.STRtree(np.asarray(shapely.points(figure.nodes)))

    def improve(self, tucked: _Places, largest: float) -> tuple[_Places, float]:
        """Choose the common size, and then fit in smaller whatever has no place at that."""
        most = min(max(10 * self.figure.pen, 5), largest)
        sizes = [size for size in SIZES if size <= most] or [most]
        count = len(self.named)
        empty = _Places(np.full((count, 2), np.inf), np.zeros(count), np.full(count, np.inf))
        trials = []
        for size in [size for size in sizes if size >= LEGIBLE][:4] or sizes[:1]:
            places = self._fill(empty, size)
            fault = np.minimum(places.costs, HOMELESS).mean() + _strain(size)
            trials.append((fault, size, places))
            if fault < _strain(size - 0.5):  # No smaller size could do better.
                break
        _, common, places = min(trials, key=lambda trial: trial[0])
        for size in sizes[sizes.index(common) + 1 :]:
            if np.isinf(places.costs).any():
                places = self._fill(places, size)
        left = np.isinf(places.costs)
        places.offsets[left], places.sizes[left] = tucked.offsets[left], tucked.sizes[left]
        return places, common

    def _fill(self, before: _Places, size: float) -> _Places:
        """Give each label that has no place its cheapest free one, the most crowded first."""
        offsets, sizes, costs = (array.copy() for array in before)
        waiting, at = np.flatnonzero(np.isinf(costs)), self.figure.nodes[self.named]
        choices, prices = self._priced(waiting, size)
        for i in np.argsort((prices < 1).sum(axis=1), kind="stable"):
            k = waiting[i]
            apart = np.abs((at[k] + choices[i])[:, None] - (at + offsets))
            needed = size * (self.halves[k] + [0.3, 0.1]) + sizes[:, None] * self.halves
            price = np.where((apart < needed).all(axis=2).any(axis=1), np.inf, prices[i])
            if np.isfinite(price.min()):
                offsets[k], sizes[k], costs[k] = choices[i, price.argmin()], size, price.min()
        return _Places(offsets, sizes, costs)

    def _priced(self, waiting: NDArray[np.intp], size: float) -> tuple[Floats, Floats]:
        """The offsets that these labels might take, and their costs: inf if one would mislead."""
        import shapely

        own, halves = self.named[waiting], size * self.halves[waiting, None]
        towards = heading(self.figure.away[own, None] + TURNS)
        rims = (self.marks[own], self.marks[own] + 4 * self.figure.pen, self.dots[own])
        depth = 0.17 * size + _resting(towards, halves)
        offsets = np.concatenate([towards * (rim[:, None] + depth)[..., None] for rim in rims], 1)
        prices = np.add.outer([0, 0.15, ON_OWN_MARK], 0.02 * np.abs(TURNS)).reshape(1, -1)
        prices = np.where((rims[0] == rims[2])[:, None], prices % ON_OWN_MARK, prices).ravel()

        node = np.repeat(own, offsets.shape[1])
        halves = np.repeat(halves[:, 0], offsets.shape[1], axis=0)
        centres = self.figure.nodes[node] + offsets.reshape(-1, 2)
        low, high = (
            centres - halves - 0.6 * self.figure.pen,
            centres + halves + 0.6 * self.figure.pen,
        )
        boxes = np.asarray(shapely.box(*low.T, *high.T))
        box, shape = self.obstacles.query(boxes, "intersects")
        prices += np.minimum(np.bincount(box, self.tolls[shape], len(boxes)), HOMELESS - 0.5)
        prices += self._confusion(boxes, centres, halves, node, size)
        return offsets, prices.reshape(offsets.shape[:2])

    def _confusion(
        self, boxes: NDArray[Any], centres: Floats, halves: Floats, node: Indices, size: float
    ) -> Floats:
        """The cost of each box's nearness to other nodes. Those that coincide count as one."""
        at = self.figure.nodes
        reach = np.hypot(*(centres - at[node]).T) + size + self.marks.max()
        box, other = self.nodes.query(boxes, "dwithin", distance=reach)
        distinct = np.abs(at[other] - at[node[box]]).max(axis=1) > 1e-9
        box, other = box[distinct], other[distinct]
        apart = np.abs(centres[box] - np.stack([at[node[box]], at[other]]))
        own_centre, other_centre = np.linalg.norm(apart, axis=2)
        own_side, other_side = np.linalg.norm(np.maximum(apart - halves[box], 0), axis=2)
        misleads = other_centre < own_centre + LEAD * size
        misleads |= other_side < np.maximum(own_side, self.dots[other]) + 0.1 * size
        near = other_side < np.maximum(own_side + 0.5 * size, self.marks[other])
        costs = np.zeros(len(boxes))
        np.maximum.at(costs, box, np.where(misleads, np.inf, NEAR_ANOTHER * near))
        return costs


def _obstacles(figure: Figure) -> tuple[list[Any], Floats]:
    """The shapes that a label should keep off, and the cost of touching each."""
    import shapely

    shapes: list[Any] = []
    tolls: list[float] = []
    for layer in figure.layers:
        toll = ON_FAINT_LINE if layer.name in FAINT else 1.0
        if isinstance(layer, Trails):
            shapes += list(np.atleast_1d(shapely.linestrings(figure.points[layer.stops])))
        elif isinstance(layer, Lines | Arrows) and layer.ends.shape[1] == 2:
            lines = np.atleast_1d(shapely.linestrings(figure.points[layer.ends]))
            heavy = isinstance(layer, Arrows) or layer.weights is not None
            wide = heavy or layer.name == "rigid-components"
            shapes += list(
                shapely.buffer(lines, (1.5 if heavy else 3) * figure.pen) if wide else lines
            )
        elif isinstance(layer, Lines):
            start, end, control = figure.points[layer.ends.T][..., None, :]
            t = np.linspace(0, 1, 9)[:, None]
            curves = (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end
            shapes += list(np.atleast_1d(shapely.linestrings(curves)))
        elif isinstance(layer, Areas) and layer.name == "pins":
            corners = figure.points[layer.rings.members.reshape(layer.rings.size, -1)]
            shapes += list(shapely.convex_hull(np.atleast_1d(shapely.linestrings(corners))))
            toll = ON_PIN
        tolls += [toll] * (len(shapes) - len(tolls))
    return shapes, np.array(tolls)


def shortened(text: str) -> str:
    return text if len(text) <= LONGEST else text[: LONGEST - 1] + "…"


def text_width(text: str) -> float:
    """In ems, a guess that the usual sans-serif fonts do not exceed by much."""
    return sum(map(_advance, text))


def _advance(c: str) -> float:
    if c in "mwMW@%…" or unicodedata.east_asian_width(c) in "WF":
        return 0.95
    if c in "ijlI.,:;'|! ":
        return 0.31
    return 0.4 if c in "frt-()[]" else 0.72 if c.isupper() else 0.62
