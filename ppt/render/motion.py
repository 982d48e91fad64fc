"""The figures of a motion: one that can play, and an unfolding's stages side by side."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from ppt.core.arrays import INDEX, Floats, Indices, as_points
from ppt.render.figure import Areas, Figure, Film, Key, Lines, Trails, even_rings
from ppt.render.framework import bare_figure, joints, pen_for
from ppt.render.marks import add_pins
from ppt.render.page import Span, to_page
from ppt.render.paints import FACES
from ppt.results.motion import Motion

TRAILS = 300  # Up to this many vertices, the path of each is shown.
TRAIL_POINTS = 4_000  # Shared among the paths.
STILL = 0.05  # A joint that moves by fewer points than this has no path.
STAGES, BETWEEN = 6, 0.07  # How many, and the share of the width that parts two.
DIAGONAL = Key("edge of the pseudo-triangulation", "diagonal")


def motion_figure(motion: Motion, pins: Indices, span: Span) -> Figure:
    """The first frame in ink and the last in grey, with the paths between them."""
    graph = motion.graph
    frames = to_page(motion.frames.reshape(-1, 2), span).reshape(motion.frames.shape)
    kind = "Expansive motion" if motion.expansive else "Motion"
    figure = bare_figure(graph, frames[0], "Unfolding" if motion.unfolded else kind, graph.edges)
    figure.pen = pen_for(frames[0], graph.edges, side=np.ptp(frames, axis=(0, 1)).max())
    figure.film = Film(frames, _turns(frames, graph.edges, pins), motion.loops, motion.diagonals)
    figure.add_points(np.array([frames.min(axis=(0, 1)), frames.max(axis=(0, 1))]))  # Its bounds.
    if motion.unfolded == "convex":
        figure.layers.append(_insides(1, graph.n))
    if not motion.loops:
        last = figure.add_points(frames[-1])
        figure.layers.append(Lines("last-frame", last[graph.edges], "last frame"))
        figure.keys.append(Key("last frame", "last frame"))
    if graph.n <= TRAILS and not motion.unfolded:  # An unfolding's paths are a tangle.
        _add_paths(figure, frames)
    if any(map(len, motion.diagonals)):
        figure.layers.append(Lines("diagonals", motion.diagonals[0], "diagonal"))
        figure.keys.append(DIAGONAL)
    add_pins(figure, pins, graph.edges)
    figure.layers += [Lines("edges", graph.edges, "edge"), joints(figure)]
    return figure


def stages_figure(motion: Motion, span: Span) -> Figure:
    """Some frames of an unfolding at one scale, to be read as text is."""
    graph, chosen = motion.graph, evenly(len(motion.frames), STAGES)
    frames = to_page(motion.frames[chosen].reshape(-1, 2), span).reshape(len(chosen), -1, 2)
    points = _in_rows(frames - frames.min(axis=1, keepdims=True), span).reshape(-1, 2)
    starts = graph.n * np.arange(len(chosen), dtype=INDEX)
    edges = (graph.edges + starts[:, None, None]).reshape(-1, 2)
    figure = bare_figure(graph, points, "Unfolding", edges)
    figure = replace(figure, names=list(figure.names) * len(chosen))
    if motion.unfolded == "convex":
        figure.layers.append(_insides(len(chosen), graph.n))
    diagonals = [motion.diagonals[k] + start for k, start in zip(chosen, starts, strict=True)]
    if any(map(len, diagonals)):
        figure.layers.append(Lines("diagonals", np.concatenate(diagonals), "diagonal"))
        figure.keys.append(DIAGONAL)
    figure.layers += [Lines("edges", edges, "edge"), joints(figure)]
    numbers = ", ".join(str(k + 1) for k in chosen[:-1])
    figure.remarks.append(f"Frames {numbers} and {chosen[-1] + 1}, at one scale.")
    return figure


def _insides(polygons: int, sides: int) -> Areas:
    corners = np.arange(polygons * sides, dtype=INDEX).reshape(polygons, sides)
    return Areas("faces", even_rings(corners), FACES[:1] * polygons)


def _in_rows(shapes: Floats, span: Span) -> Floats:
    """Shapes that start at the origin, broken into the rows that let them be largest."""
    count, sizes, gap = len(shapes), shapes.max(axis=1), BETWEEN * span.width

    def scale(rows: list[Indices]) -> float:
        across = [(span.width - gap * (len(row) - 1), sizes[row, 0].sum()) for row in rows]
        down = (span.height - gap * (len(rows) - 1), sum(sizes[row, 1].max() for row in rows))
        return min((room / needed for room, needed in [*across, down] if needed), default=1.0)

    breaks = (cuts for k in range(count) for cuts in combinations(range(1, count), k))
    rows = max((np.split(np.arange(count, dtype=INDEX), cuts) for cuts in breaks), key=scale)
    factor, corners, top = scale(rows), np.zeros((count, 2)), 0.0
    for row in rows:
        widths, heights = factor * sizes[row].T
        lefts = np.cumsum(widths + gap) - widths - gap
        corners[row, 0] = lefts - (lefts[-1] + widths[-1]) / 2
        corners[row, 1] = top + (heights.max() - heights) / 2
        top += heights.max() + gap
    placed: Floats = factor * shapes + (corners - corners.min(axis=0))[:, None]
    return placed


def _turns(frames: Floats, edges: Indices, pins: Indices) -> Floats:
    """In each frame, the mean turn of the bars at each joint since the first. Pins have none."""
    bars = as_points(frames[:, edges[:, 0]] - frames[:, edges[:, 1]])
    turned = np.exp(1j * np.angle(bars * bars[0].conj())).T
    total = np.zeros(frames.shape[1::-1], complex)
    for end in edges.T:
        np.add.at(total, end, turned)
    total[pins] = 1
    return np.angle(total).T


def _add_paths(figure: Figure, frames: Floats) -> None:
    moving = np.flatnonzero(np.ptp(frames, axis=0).max(axis=1) > STILL)
    if len(moving):
        stops = evenly(len(frames), max(TRAIL_POINTS // len(moving), 24))
        paths = figure.add_points(frames[stops][:, moving].swapaxes(0, 1))
        figure.layers.append(Trails("paths", paths, "path"))
        figure.keys.append(Key("path of a joint", "path"))


def evenly(count: int, most: int) -> Indices:
    """At most so many of the numbers below `count`, with the first and the last."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(INDEX)
