"""A whole picture: one figure or a sheet of several, fitted to a width, with labels and legend."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ppt.core import progress
from ppt.core.errors import InputError, warn
from ppt.render.analysis import analysis_figure
from ppt.render.figure import Figure, Film, Key, roles
from ppt.render.framework import plain_figure, pseudo_triangulation_figure
from ppt.render.hierarchy import hierarchy_figure
from ppt.render.legend import LEADING, Caption, key_width, legend, wrapped
from ppt.render.lettering import LEGIBLE, NEVER, SIZES, Lettering, letter
from ppt.render.motion import motion_figure, stages_figure
from ppt.render.page import LARGEST, Medium, Span, page_size
from ppt.render.scene import Scene
from ppt.render.style import Style
from ppt.render.text import HEIGHT, text_width

MARGIN = 3.0
TALLEST = 1.4  # A picture of a given width is at most about this much taller.
LEGEND_WIDTH = 200.0  # The least, where no width is given.
TEXT_WIDTH = 345.0  # Of a LaTeX article, which a sheet fills.
MOST_FITTINGS = 40  # Two or three are usual.
NARROWEST_CELL, GUTTER = 40.0, 4.0


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float


class Panel(NamedTuple):
    """A figure, its labels, the box around both, and how far all that is moved on the plate.

    The shift is in whole points, so that coordinates which pass the exact check still do.
    """

    figure: Figure
    lettering: Lettering
    box: Box
    shift: tuple[int, int] = (0, 0)


class Plate(NamedTuple):
    """All that a format has to print. `samples` and `captions` are the legend."""

    title: str
    panels: list[Panel]
    samples: Figure
    captions: list[Caption]
    box: Box


Subject = Scene | Sequence[Scene]


def arrange(subject: Subject, style: Style, medium: Medium, room: Span | None = None) -> Plate:
    """The plate of one scene, or of a sheet of several. It warns of any that it cannot hold.

    One scene fills the `room` that there is, unless the style has a width.
    """
    width = None if style.inches is None else round(style.inches * medium.per_inch, 2)
    if not isinstance(subject, Scene):
        plate = _sheet(subject, style, medium, width)
    elif width is None and room is not None:
        plate = _single(subject, style, medium, room)
        if (excess := plate.box.height - room.height) > 0:  # For its legend and labels.
            height = max(plate.panels[0].box.height - excess, room.height / 2)
            plate = _single(subject, style, medium, Span(room.width, height))
    else:
        plate = _single(subject, style, medium, Span(width, TALLEST * width) if width else None)
    for panel in plate.panels:
        if panel.figure.doubt is not None:
            warn(panel.figure.doubt)
    return plate


def _single(scene: Scene, style: Style, medium: Medium, room: Span | None) -> Plate:
    if room is None:
        panel = _panel(scene, style, medium, None, SIZES[0])
    else:
        panel = _fitted(scene, style, medium, room, SIZES[0])
    figure, box = panel.figure, panel.box
    keys, remarks = (figure.keys, figure.remarks) if style.legend else ([], [])
    needed = [*map(key_width, keys), LEGEND_WIDTH * bool(remarks)]
    width = room.width if room else max(box.width, math.ceil(max(needed) + 2 * MARGIN))
    left = round(box.left - (width - box.width) / 2, 2)
    return _finished(figure.title, [panel], [], keys, remarks, box._replace(left=left, width=width))


def _sheet(scenes: Sequence[Scene], style: Style, medium: Medium, width: float | None) -> Plate:
    """Cells in rows, each over its letter and its own remarks, and one legend for them all."""
    columns = style.per_row or _columns(len(scenes))
    if width is None:
        usual = page_size(max(scene.graph.n for scene in scenes))
        width = columns * math.floor(min(max(TEXT_WIDTH / columns, 0.45 * usual), usual))
    if (cell := width / columns) < NARROWEST_CELL:
        raise InputError(f"{columns:,} pictures in a row do not fit this width")
    fitted = _alike(scenes, style, medium, Span(cell - GUTTER, cell - GUTTER))
    remarks = [panel.figure.remarks for panel in fitted]
    shared = [text for text in remarks[0] if style.legend and all(text in own for own in remarks)]
    panels, captions, top = [], [], 0.0
    for first in range(0, len(fitted), columns):
        row = fitted[first : first + columns]
        height = bottom = max(panel.box.height for panel in row)
        for k, panel in enumerate(row):
            centre, box = (k + 0.5) * cell, panel.box
            x, y = centre - box.width / 2 - box.left, top + (height - box.height) / 2 - box.top
            panels.append(panel._replace(shift=(round(x), round(y))))
            own = (text for text in panel.figure.remarks if text not in shared)
            text = " ".join([f"({_letters(first + k)})", *own])
            for i, line in enumerate(wrapped(text, cell - 2 * MARGIN) if style.legend else ()):
                captions.append(Caption(line, centre, top + height + (i + 0.3) * LEADING, True))
                bottom = max(bottom, height + (i + 1.2) * LEADING)
        top += bottom
    keys = [key for panel in panels for key in panel.figure.keys if style.legend]
    title = f"A sheet of {len(panels):,}"
    return _finished(title, panels, captions, keys, shared, Box(0, 0, width, top))


def _columns(count: int) -> int:
    """A little wider than tall, with the last row as full as may be."""
    least = math.ceil(math.sqrt(count))
    return min((least, least + 1), key=lambda columns: -count % columns)


def _letters(k: int) -> str:
    """a, b, …, z, aa, ab, …"""
    return (_letters(k // 26 - 1) if k >= 26 else "") + chr(ord("a") + k % 26)


def _alike(scenes: Sequence[Scene], style: Style, medium: Medium, cell: Span) -> list[Panel]:
    """Panels whose labels share a size: the middle one of those that they would choose alone."""
    panels = []
    with progress.task("sheet", len(scenes)) as advance:
        for scene in scenes:
            panels.append(_fitted(scene, style, medium, cell, SIZES[0]))
            advance(1)
    sizes = sorted(panel.lettering.size for panel in panels if panel.lettering.shown)
    size = max(sizes[(len(sizes) - 1) // 2], LEGIBLE) if sizes else math.inf
    return [
        _fitted(scene, style, medium, cell, size) if panel.lettering.size > size else panel
        for scene, panel in zip(scenes, panels, strict=True)
    ]


def _finished(
    title: str,
    panels: list[Panel],
    captions: list[Caption],
    keys: Sequence[Key],
    remarks: Sequence[str],
    box: Box,
) -> Plate:
    """Put the legend beneath the box."""
    distinct = list({key.text: key for key in keys}.values())
    bottom, inner = box.top + box.height, box.width - 2 * MARGIN
    samples, text = legend(distinct, remarks, box.left + MARGIN, bottom, inner)
    if text:
        bottom = text[-1].y + LEADING / 2 + MARGIN / 2
    box = box._replace(height=math.ceil(bottom - box.top))
    return Plate(title, panels, samples, captions + text, box)


def _fitted(scene: Scene, style: Style, medium: Medium, cell: Span, largest: float) -> Panel:
    """The drawing shrinks to make room for its labels; at a third of the width, they shrink too."""
    width, height = (side - 2 * MARGIN - 14 for side in cell)
    for _ in range(MOST_FITTINGS):
        panel = _panel(scene, style, medium, Span(width, height), largest)
        if (excess := panel.box.width - cell.width) <= 0:
            break
        if (narrower := min(width, _breadth(panel.figure)) - max(excess, 1)) > cell.width / 3:
            width = narrower
        else:
            width, height = 0.9 * width, 0.9 * height
            largest = 0.8 * min(largest, panel.lettering.size)
    return panel


def _breadth(figure: Figure) -> float:
    """The width of what was fitted to the span."""
    return float(np.ptp((figure.nodes if figure.film is None else figure.film.frames)[..., 0]))


def _panel(scene: Scene, style: Style, medium: Medium, span: Span | None, largest: float) -> Panel:
    plays = style.animate or medium.interactive
    figure = _figure(scene, medium, span, plays)
    if style.animate and figure.film is not None:
        figure.layers = [layer for layer in figure.layers if layer.name != "last-frame"]
    if not (style.diagonals or medium.interactive):  # The page has a switch of its own.
        figure.layers = [layer for layer in figure.layers if layer.name != "diagonals"]
    figure.layers = [layer for layer in figure.layers if not style.hides(layer.name)]
    drawn = {role for layer in figure.layers for role in roles(layer)}
    figure.keys = [key for key in dict.fromkeys(figure.keys) if key.role in drawn]
    crowded = style.labels is None and scene.graph.n > NEVER
    if (crowded or style.labels is False) and not medium.interactive:
        lettering = Lettering([], [], 0)
    else:
        lettering = letter(figure, style.labels, medium.spell, largest)
    return Panel(figure, lettering, _bounds(figure, lettering, figure.film if plays else None))


def _figure(scene: Scene, medium: Medium, span: Span | None, plays: bool) -> Figure:
    if scene.hierarchy is not None:
        return hierarchy_figure(scene.graph, scene.hierarchy, span)
    if scene.motion is not None and scene.motion.unfolded and not plays:
        return stages_figure(scene.motion, span or Span(LARGEST, 0.8 * LARGEST))
    usual = max(page_size(scene.graph.n), 260 if scene.motion else 220 if scene.analysis else 0)
    span = span or Span(usual, usual)
    if scene.analysis is not None:
        return analysis_figure(scene, scene.analysis, span)
    if scene.motion is not None:
        return motion_figure(scene.motion, scene.pins, span)
    if scene.faces is not None:
        return pseudo_triangulation_figure(scene, scene.faces, span, medium)
    return plain_figure(scene, span)


def _bounds(figure: Figure, lettering: Lettering, film: Film | None) -> Box:
    corners = [figure.points - 3 * figure.pen, figure.points + 3 * figure.pen]
    corners += [figure.nodes - 7 * figure.pen, figure.nodes + 7 * figure.pen]
    for node, text, dx, dy, size in lettering.shown:
        half = size / 2 * np.array([text_width(text), HEIGHT + 0.2])
        at = film.track(node, dx, dy) if film else figure.nodes[node] + (dx, dy)
        corners += [at - half, at + half]
    points = np.vstack(corners)
    left, top = np.floor(points.min(axis=0) - MARGIN).tolist()
    right, bottom = np.ceil(points.max(axis=0) + MARGIN).tolist()
    return Box(left, top, right - left, bottom - top)
