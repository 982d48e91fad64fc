"""The places that a label might take round its node, and what is wrong with each."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ppt.core.arrays import Floats, Indices
from ppt.render.figure import Angles, Areas, Arrows, Dots, Figure, Layer, Lines, Trails, heading

TURNS = np.radians([0, *(side * turn for turn in range(15, 180, 15) for side in (1, -1)), 180])
LEAD = 0.4  # Ems by which a label's centre is nearer its own node than any other.

# Costs, beside that of crossing one line, which is 1.
FARTHER = 0.15
ON_FAINT_LINE = 0.2
ON_OWN_MARK = 0.3
NEAR_ANOTHER = 0.5
BEYOND_A_LINE = 0.6
ON_PIN = 2.0
BURIED = 2.5  # No number of lines costs more.
FAINT = ("last-frame", "paths", "diagonals", "rigid-components")


def resting(towards: Floats, halves: Floats) -> Floats:
    """How far a box's centre lies beyond the rim of a small circle against which it rests."""
    with np.errstate(divide="ignore"):
        to_side = (halves / np.abs(towards)).min(axis=-1)
    depth: Floats = ((np.abs(towards) * halves).sum(axis=-1) + to_side) / 2
    return depth


class Surroundings:
    """The shapes of one figure, ready to be searched."""

    def __init__(self, figure: Figure) -> None:
        import shapely

        self.figure = figure
        self.dots, self.marks = figure.dot_radius, np.zeros(len(figure.nodes))
        for layer in figure.layers:
            if isinstance(layer, Dots):
                self.dots[layer.nodes] = layer.scale * figure.dot_radius[layer.nodes]
            elif isinstance(layer, Angles):
                self.marks[layer.nodes] = layer.radius
        self.marks = np.maximum(self.marks, self.dots)
        shapes = [_outlines(layer, figure) for layer in figure.layers]
        self.obstacles = shapely.STRtree(np.concatenate(shapes))
        self.tolls = np.repeat(list(map(_toll, figure.layers)), list(map(len, shapes)))
        self.nodes = shapely.STRtree(np.asarray(shapely.points(figure.nodes)))

    def places(self, nodes: Indices, halves: Floats, size: float) -> tuple[Floats, Floats]:
        """Offsets from each node for a box of these half sides, and the cost of each.

        They lie outside the node's mark, a little farther out, and close to its dot. The cost is
        inf where the label would seem another node's, or hide one.
        """
        towards = heading(self.figure.away[nodes, None] + TURNS)
        marks, dots = self.marks[nodes], self.dots[nodes]
        rims = np.column_stack([marks, marks + 4 * self.figure.pen, dots])
        reach = rims[..., None] + (0.17 * size + resting(towards, halves[:, None]))[:, None]
        offsets = (towards[:, None] * reach[..., None]).reshape(len(nodes), -1, 2)
        by_rim = np.where((marks > dots)[:, None], [0, FARTHER, ON_OWN_MARK], [0, FARTHER, 0])
        costs = (by_rim[..., None] + 0.02 * np.abs(TURNS)).reshape(len(nodes), -1)

        at = np.repeat(self.figure.nodes[nodes], offsets.shape[1], axis=0)
        halves = np.repeat(halves, offsets.shape[1], axis=0)
        centres = at + offsets.reshape(-1, 2)
        faults = self._confusion(at, centres, halves, size)
        fair = np.isfinite(faults)
        boxes = _boxes(centres[fair], halves[fair] + 0.6 * self.figure.pen)
        faults[fair] += self._crossings(boxes, at[fair], centres[fair])
        return offsets, costs + faults.reshape(costs.shape)

    def _crossings(self, boxes: NDArray[Any], at: Floats, centres: Floats) -> Floats:
        """The cost of the shapes that each box touches, or that part it from its node."""
        import shapely

        box, shape = self.obstacles.query(boxes, "intersects")
        tolls = np.bincount(box, self.tolls[shape], len(boxes))
        costs: Floats = np.minimum(tolls, BURIED).astype(np.float64)
        tethers = shapely.linestrings(np.stack([0.9 * at + 0.1 * centres, centres], axis=1))
        box, shape = self.obstacles.query(np.asarray(tethers), "intersects")
        is_line = shapely.get_dimensions(self.obstacles.geometries[shape]) == 1
        costs[box[is_line & (self.tolls[shape] == 1)]] += BEYOND_A_LINE
        return costs

    def _confusion(self, at: Floats, centres: Floats, halves: Floats, size: float) -> Floats:
        """The cost of each box's nearness to other nodes. Those that coincide count as one."""
        reach = np.maximum(np.hypot(*(centres - at).T) + 0.5 * size, self.marks.max())
        box, other = self.nodes.query(_boxes(centres, halves + reach[:, None]))
        distinct = np.abs(self.figure.nodes[other] - at[box]).max(axis=1) > 1e-9
        box, other = box[distinct], other[distinct]
        apart = np.abs(centres[box] - np.stack([at[box], self.figure.nodes[other]]))
        own_centre, other_centre = np.linalg.norm(apart, axis=2)
        own_side, other_side = np.linalg.norm(np.maximum(apart - halves[box], 0), axis=2)
        misleads = other_centre < own_centre + LEAD * size
        misleads |= other_side < np.maximum(own_side, self.dots[other]) + 0.1 * size
        near = other_side < np.maximum(own_side + 0.5 * size, self.marks[other])
        costs = np.zeros(len(at))
        np.maximum.at(costs, box, np.where(misleads, math.inf, NEAR_ANOTHER * near))
        return costs


def _boxes(centres: Floats, halves: Floats) -> NDArray[Any]:
    import shapely

    return np.asarray(shapely.box(*(centres - halves).T, *(centres + halves).T))


def _toll(layer: Layer) -> float:
    return ON_FAINT_LINE if layer.name in FAINT else ON_PIN if layer.name == "pins" else 1.0


def _outlines(layer: Layer, figure: Figure) -> NDArray[Any]:
    """The shapes of a layer that a label should keep off, with their widths where those matter."""
    import shapely

    def through(points: Floats) -> NDArray[Any]:
        return np.asarray(shapely.linestrings(points))

    match layer:
        case Lines(_, ends) if ends.shape[1] == 3:
            start, end, control = figure.points[ends.T][..., None, :]
            t = np.linspace(0, 1, 9)[:, None]
            return through((1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end)
        case Lines("rigid-components", ends):
            return shapely.buffer(through(figure.points[ends]), 3 * figure.pen, quad_segs=2)
        case Lines(_, rows, _, None) | Trails(_, rows):
            return through(figure.points[rows])
        case Lines(_, ends) | Arrows(_, ends):
            return shapely.buffer(through(figure.points[ends]), 1.4 * figure.pen, quad_segs=2)
        case Areas("pins", rings):
            corners = figure.points[rings.members.reshape(rings.size, -1)]
            return shapely.convex_hull(through(corners))
    return np.empty(0, object)
