"""The figure of a motion: its first frame in ink, its last in grey, and the paths between them."""

import numpy as np

from ppt.core.arrays import INDEX, Floats, Indices
from ppt.render.figure import Areas, Figure, Film, Key, Lines, Trails, even_rings
from ppt.render.framework import bare_figure, joints, pen_for
from ppt.render.marks import add_pins
from ppt.render.page import Span, to_page
from ppt.render.paints import FACES
from ppt.results.motion import Motion

TRAILS = 300  # Up to this many vertices, the path of each is shown.
TRAIL_POINTS = 4_000  # Shared among the paths.
STILL = 0.05  # A joint that moves by fewer points than this has no path.


def motion_figure(motion: Motion, pins: Indices, span: Span) -> Figure:
    graph = motion.graph
    frames = to_page(motion.frames.reshape(-1, 2), span).reshape(motion.frames.shape)
    kind = "Expansive motion" if motion.expansive else "Motion"
    figure = bare_figure(graph, frames[0], "Unfolding" if motion.unfolded else kind, graph.edges)
    figure.pen = pen_for(frames[0], graph.edges, side=np.ptp(frames, axis=(0, 1)).max())
    figure.film = Film(frames, motion.loops, motion.diagonals)
    figure.add_points(np.array([frames.min(axis=(0, 1)), frames.max(axis=(0, 1))]))  # Its bounds.
    if motion.unfolded == "convex":
        inside = even_rings(np.arange(graph.n, dtype=INDEX)[None])
        figure.layers.append(Areas("faces", inside, FACES[:1]))
    if not motion.loops:
        last = figure.add_points(frames[-1])
        figure.layers.append(Lines("last-frame", last[graph.edges], "last frame"))
        figure.keys.append(Key("last frame", "last frame"))
    if graph.n <= TRAILS:
        _add_paths(figure, frames)
    if any(map(len, motion.diagonals)):
        figure.layers.append(Lines("diagonals", motion.diagonals[0], "diagonal"))
        figure.keys.append(Key("edge of the pseudo-triangulation", "diagonal"))
    add_pins(figure, pins, graph.edges)
    figure.layers += [Lines("edges", graph.edges, "edge"), joints(graph)]
    return figure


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
