"""The figure of a red-black hierarchy: a tree by levels, with arcs for its cross edges."""

import math

import numpy as np

from ppt.core.arrays import INDEX, NONE, Floats, Indices
from ppt.core.graph import Graph
from ppt.laman.hierarchy import Hierarchy
from ppt.render.figure import Dots, Figure, Key, Lines
from ppt.render.page import Span
from ppt.render.text import legible

COLUMN, ROW = 22.0, 30.0  # The most space that a leaf and a level get.
WIDEST, TALLEST = 900.0, 900.0


def hierarchy_figure(graph: Graph, hierarchy: Hierarchy, span: Span | None) -> Figure:
    """With no span, it takes the room that its labels need."""
    parent, leaf, cross = hierarchy
    across, depth = _tidy_tree(parent)
    names: list[str | None] = [None] * len(parent)
    for node, label in zip(leaf.tolist(), graph.vertices, strict=True):
        names[node] = legible(label)
    longest = min(max(len(name or "") for name in names), 12)
    column = min(max(COLUMN * min(1, 14 / graph.n), 12, 6.0 * longest + 2), WIDEST / graph.n)
    row = min(max(ROW, column * graph.n / 1.5 / depth.max()), TALLEST / depth.max())
    if span is not None:
        stretch = span.width / across.max() / column
        column, row = column * stretch, min(row * stretch, span.height / depth.max())
    room = min(column, row)
    figure = Figure(
        title=f"Red-black hierarchy: {graph.n:,} vertices, {len(parent):,} nodes",
        points=np.column_stack([column * across, row * depth]),
        decimals=3,
        names=names,
        room=np.full(len(parent), room),
        away=np.full(len(parent), math.pi / 2),
        pen=float(f"{min(1.3, max(room / 9, 0.4 * room**0.3)):.2g}"),
    )
    nodes = np.arange(len(parent), dtype=INDEX)
    tree = np.column_stack([nodes, parent])[parent != NONE]
    figure.layers += [
        Lines("tree-edges", tree, "tree edge"),
        Lines("cross-edges", _arcs(figure, cross, row), "cross edge"),
        Dots("red-nodes", nodes[depth % 2 == 0], "red node"),
        Dots("black-nodes", nodes[depth % 2 == 1], "vertex"),
    ]
    figure.keys.append(Key("tree edge", "tree edge"))
    figure.keys.append(Key("cross edge, one for each edge", "cross edge"))
    return figure


def _tidy_tree(parent: Indices) -> tuple[Floats, Indices]:
    """Each leaf gets a column, in preorder, and each other node stands midway over its children."""
    children: list[list[int]] = [[] for _ in range(len(parent) + 1)]
    for node, above in enumerate(parent.tolist()):
        children[above].append(node)  # NONE reaches the spare list at the end.
    across, depth = np.zeros(len(parent)), np.zeros(len(parent), INDEX)
    order, stack = [], list(children[NONE])
    while stack:
        order.append(node := stack.pop())
        depth[children[node]] = depth[node] + 1
        stack += reversed(children[node])
    leaves = [node for node in order if not children[node]]
    across[leaves] = np.arange(len(leaves))
    for node in reversed(order):
        if below := children[node]:
            across[node] = (across[below[0]] + across[below[-1]]) / 2
    return across, depth


def _arcs(figure: Figure, cross: Indices, row: float) -> Indices:
    """A cross edge joins two nodes of a level. The longer it is, the higher it arches."""
    first, second = figure.points[cross.T]
    span = np.abs(first - second)[:, 0]
    controls = (first + second) / 2
    controls[:, 1] -= 1.7 * row * span / (span + 3 * row)
    return np.column_stack([cross, figure.add_points(controls)])
