"""A plate as SVG: one group to a layer, and no style sheet, so that any editor can open it."""

from collections.abc import Iterator
from html import escape

import numpy as np

from ppt.render import animation
from ppt.render.figure import (
    Angles,
    Areas,
    Dots,
    Figure,
    Layer,
    Lines,
    Trails,
    heading,
    numerals,
    pairs,
)
from ppt.render.legend import CAPTION_SIZE
from ppt.render.marks import spelt_out
from ppt.render.page import Medium
from ppt.render.paints import COLOURS, Paint, Palette
from ppt.render.plate import Panel, Plate, Subject, arrange
from ppt.render.style import Style
from ppt.render.text import BASELINE

SVG = Medium("SVG", 14)  # Its numbers are read as float64 at best.
FONT = 'font-family="Helvetica, Arial, sans-serif"'
ROUND = 'stroke-linecap="round" stroke-linejoin="round"'
TOOLTIPS = 2_000  # Up to this many nodes, each dot carries its name.

Printed = list[tuple[str, str]]


def svg(subject: Subject, style: Style | None = None) -> str:
    """A scene, or a sheet of several, as an SVG document."""
    style = style or Style()
    return "\n".join(_document(arrange(subject, style, SVG), style)) + "\n"


def _document(plate: Plate, style: Style) -> Iterator[str]:
    left, top, width, height = (f"{number:zg}" for number in plate.box)
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left} {top} {width} {height}" '
        f'{_size(plate, style)} role="img" {ROUND}>'
    )
    yield f"<title>{escape(plate.title)}</title>"
    paper = COLOURS["White"]
    yield f'<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="{paper}"/>'
    for panel in plate.panels:
        if panel.shift == (0, 0) and len(plate.panels) == 1:
            yield from _panel(panel, style)
        else:
            yield '<g class="panel" transform="translate({} {})">'.format(*panel.shift)
            yield f"<title>{escape(panel.figure.title)}</title>"
            yield from _panel(panel, style)
            yield "</g>"
    yield from _caption(plate, style.palette)
    yield "</svg>"


def _size(plate: Plate, style: Style) -> str:
    """The width that was asked for, or else one that suits a screen."""
    _, _, width, height = plate.box
    if style.width is not None:
        return f'width="{width:g}pt" height="{height:g}pt"'
    pen = min(panel.figure.pen for panel in plate.panels)
    zoom = min(max(1.75, 1 / pen), 4, 2400 / width)  # Thin lines need a larger screen.
    return f'width="{width * zoom:.0f}" height="{height * zoom:.0f}"'


def _panel(panel: Panel, style: Style) -> Iterator[str]:
    figure, (_, shown, size) = panel.figure, panel.lettering
    reel = animation.Reel(figure, figure.film) if style.animate and figure.film else None
    yield from shapes(figure, style.palette, reel)
    if shown:
        ink = _paint(style.palette["text"], 0)
        yield f'<g class="labels" {FONT} font-size="{size:g}" text-anchor="middle" {ink}>'
        digits = max(figure.fine, 2 - int(np.log10(min(label.size for label in shown))))
        for node, text, dx, dy, own in shown:
            x, y = figure.points[node] + (dx, dy + BASELINE * own)
            font = "" if own == size else f' font-size="{own:.3g}"'
            moves = "" if reel is None else reel.follow(node, dx, dy)
            yield f'<text x="{x:.{digits}f}" y="{y:.{digits}f}"{font}>{escape(text)}{moves}</text>'
        yield "</g>"


def shapes(figure: Figure, palette: Palette, reel: animation.Reel | None = None) -> Iterator[str]:
    """A group for each layer. With a reel, those that hang on the nodes move."""
    figure, palette = spelt_out(figure, palette)
    at = figure.printed_points()
    for layer in figure.layers:
        if reel is not None and layer.name in animation.MOVING:
            yield from _moving(layer, figure, palette, reel)
        elif isinstance(layer, Areas):
            yield f'<g class="{layer.name}">'
            yield from _areas(layer, at, figure.pen, palette)
        else:
            yield f'<g class="{layer.name}" {_paint(palette[layer.role], figure.pen)}>'
            if isinstance(layer, Lines):
                yield from _lines(layer, at, figure.pen * palette[layer.role].width)
            elif isinstance(layer, Trails):
                yield from (
                    f'<polyline points="{_joined(row, at)}"/>' for row in layer.stops.tolist()
                )
            elif isinstance(layer, Angles):
                yield from _angles(layer, at, figure)
            elif isinstance(layer, Dots):
                yield from _dots(layer, at, figure)
        yield "</g>"


def _moving(layer: Layer, figure: Figure, palette: Palette, reel: animation.Reel) -> Iterator[str]:
    paint = palette[layer.roles[0] if isinstance(layer, Areas) else layer.role]
    if isinstance(layer, Dots):  # Each is the round end of a line that has no length.
        paint = Paint(paint.fill, 2 * float(np.median(figure.dot_radius)) / figure.pen)
    yield f'<g class="{layer.name}" {_paint(paint, figure.pen)}>'
    yield reel.path(layer)


def _paint(paint: Paint, pen: float) -> str:
    attributes = f'fill="{COLOURS[paint.fill] if paint.fill else "none"}"'
    if paint.line:
        attributes += f' stroke="{COLOURS[paint.line]}" stroke-width="{paint.width * pen:.3g}"'
    if paint.dashes:
        attributes += f' stroke-dasharray="{" ".join(f"{pen * d:.3g}" for d in paint.dashes)}"'
    return attributes


def _joined(points: list[int], at: Printed) -> str:
    return " ".join(",".join(at[p]) for p in points)


def _areas(areas: Areas, at: Printed, pen: float, palette: Palette) -> Iterator[str]:
    paints = {role: _paint(palette[role], pen) for role in set(areas.roles)}
    for k, role in enumerate(areas.roles):
        yield f'<polygon points="{_joined(areas.rings.ring(k).tolist(), at)}" {paints[role]}/>'


def _lines(lines: Lines, at: Printed, width: float) -> Iterator[str]:
    for k, (a, b, *control) in enumerate(lines.ends.tolist()):
        own = "" if lines.weights is None else f' stroke-width="{width * lines.weights[k]:.3g}"'
        if control:
            yield '<path d="M{},{}Q{},{} {},{}"{}/>'.format(*at[a], *at[control[0]], *at[b], own)
        else:
            yield '<line x1="{}" y1="{}" x2="{}" y2="{}"{}/>'.format(*at[a], *at[b], own)


def _angles(angles: Angles, at: Printed, figure: Figure) -> Iterator[str]:
    """Each sector is two arcs: one arc of nearly a full turn would hang on its last digits."""
    directions = heading(angles.start[:, None] + angles.sweep[:, None] * [0, 0.5, 1])
    spokes = directions * angles.radius[:, None, None]
    moves = pairs(np.diff(spokes, axis=1, prepend=0), figure.fine)
    for k, r in enumerate(numerals(angles.radius, figure.fine)):
        out, *arcs = (",".join(move) for move in moves[3 * k : 3 * k + 3])
        turn = "".join(f"a{r},{r} 0 0 1 {arc}" for arc in arcs)
        yield f'<path d="M{",".join(at[angles.nodes[k]])}l{out}{turn}z"/>'


def _dots(dots: Dots, at: Printed, figure: Figure) -> Iterator[str]:
    radii = numerals(dots.scale * figure.dot_radius[dots.nodes], figure.fine)
    for v, radius in zip(dots.nodes.tolist(), radii, strict=True):
        name = figure.names[v] if len(figure.names) <= TOOLTIPS else None
        end = f"><title>{escape(name)}</title></circle>" if name else "/>"
        yield f'<circle cx="{at[v][0]}" cy="{at[v][1]}" r="{radius}"{end}'


def _caption(plate: Plate, palette: Palette) -> Iterator[str]:
    if plate.captions:
        ink = _paint(palette["text"], 0)
        yield f'<g class="caption" {FONT} font-size="{CAPTION_SIZE:g}" {ink}>'
        for text, x, y, centred in plate.captions:
            place = f'x="{x:.1f}" y="{y + BASELINE * CAPTION_SIZE:.1f}"'
            anchor = ' text-anchor="middle"' if centred else ""
            yield f"<text {place}{anchor}>{escape(text)}</text>"
        yield from shapes(plate.samples, palette)
        yield "</g>"
