"""A plate as matplotlib's artists: on a user's axes, or in a PDF or a PNG."""

import io
import math
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ppt.core.arrays import Floats
from ppt.core.errors import InputError, LimitError
from ppt.geometry.coordinates import approximate
from ppt.render.figure import Angles, Areas, Dots, Figure, Layer, Lines, Trails, heading
from ppt.render.legend import CAPTION_SIZE
from ppt.render.marks import spelt_out
from ppt.render.page import Medium, Span
from ppt.render.paints import COLOURS, Paint, Palette
from ppt.render.plate import Box, Plate, Subject, arrange
from ppt.render.scene import Scene
from ppt.render.style import Style
from ppt.render.text import BASELINE, code_point

FONT = "DejaVu Sans"  # It comes with matplotlib, so that every machine gives the same picture.
MOST_PIXELS = 100_000_000
SMALLEST = 100.0  # Points. For axes smaller than this, a picture is scaled down with its text.
ARCS = 6  # Cubic curves to a circle or a sector.
# Journals refuse the Type 3 fonts that matplotlib would embed.
SETTINGS = {"pdf.fonttype": 42, "path.simplify": False, "path.snap": False, "text.hinting": "none"}


def require_matplotlib() -> Any:
    try:
        import matplotlib
    except ImportError:
        advice = "install ppt with its extra [plot], or `pip install matplotlib`"
        raise InputError(f"PDF, PNG and ppt.plot need matplotlib: {advice}") from None
    return matplotlib


def pdf(subject: Subject, style: Style) -> bytes:
    """A scene or a sheet as one page of PDF, the size of the picture."""
    plate = arrange(subject, style, Medium("PDF", 6, spell=_spelt))  # matplotlib prints six.
    metadata = {"Title": plate.title, "Creator": "ppt", "Producer": None, "CreationDate": None}
    return _saved(plate, style, "pdf", metadata)


def png(subject: Subject, style: Style) -> bytes:
    """A scene or a sheet as a PNG."""
    plate = arrange(subject, style, Medium("PNG", 14, spell=_spelt))
    if (pixels := plate.box.width * plate.box.height * (style.dpi / 72) ** 2) > MOST_PIXELS:
        raise LimitError(
            f"{pixels:,.0f} pixels are past the limit of {MOST_PIXELS:,}: lower the dpi"
        )
    return _saved(plate, style, "png", {"Title": plate.title, "Software": "ppt"})


def _saved(plate: Plate, style: Style, format: str, metadata: dict[str, Any]) -> bytes:
    """Under matplotlib's own defaults, whatever the user's are, and with no window."""
    import matplotlib.figure
    import matplotlib.style

    with matplotlib.style.context(["default", SETTINGS]):
        sheet = matplotlib.figure.Figure((plate.box.width / 72, plate.box.height / 72))
        _draw(sheet.add_axes((0, 0, 1, 1)), plate, style.palette, _Map(1, np.zeros(2)), 1)
        sheet.savefig(file := io.BytesIO(), format=format, dpi=style.dpi, metadata=metadata)
    return file.getvalue()


def draw_on(ax: Any, subject: Subject, style: Style) -> Any:
    """Fill these axes, or those of a new pyplot figure, and return them."""
    medium = Medium("matplotlib", 14, spell=_spelt)
    if ax is None:
        from matplotlib import pyplot

        plate = arrange(subject, style, medium)
        ax = pyplot.figure(figsize=np.array(plate.box[2:]) / 72).add_axes((0, 0, 1, 1))
    elif not hasattr(ax, "add_collection"):
        raise InputError(f"ax must be one matplotlib Axes, not a {type(ax).__name__}")
    else:
        plate = arrange(subject, style, medium, Span(*np.maximum(_room(ax), SMALLEST).tolist()))
    zoom = float((_room(ax) / plate.box[2:]).min())
    (left, top, *sides), whole = plate.box, _room(ax) / zoom
    corner = np.array([left, top]) - (whole - sides) / 2  # So that the axes keep their shape.
    plate = plate._replace(box=Box(*corner, *whole))
    _draw(ax, plate, style.palette, _to_plane(subject, plate), zoom)
    return ax


def _room(ax: Any) -> Floats:
    """The width and height of the axes, in points."""
    return np.array(ax.get_position(original=True).size * ax.figure.bbox.size * 72 / ax.figure.dpi)


class _Map(NamedTuple):
    """From the page to the axes' data, where y runs up. `nodes` are known there exactly."""

    scale: float
    origin: Floats
    nodes: Floats | None = None

    def __call__(self, points: Floats) -> Floats:
        return self.origin + self.scale * points * [1, -1]


def _to_plane(subject: Subject, plate: Plate) -> _Map:
    """To a lone framework's own coordinates, if floats can tell them apart, so that a user can add
    to the picture in those. Anything else stays in points."""
    if isinstance(subject, Scene) and subject.hierarchy is None:
        nodes, given = plate.panels[0].figure.nodes, approximate(subject.positions)
        stages, largest = len(nodes) > len(given), float(np.abs(given).max())
        if not stages and 1e-100 < largest < 1e100 and np.ptp(given, axis=0).max() > 1e-9 * largest:
            scale = np.ptp(given, axis=0).max() / np.ptp(nodes, axis=0).max()
            return _Map(scale, (given - scale * nodes * [1, -1]).mean(axis=0), given)
    return _Map(1, np.zeros(2))


def _draw(ax: Any, plate: Plate, palette: Palette, place: _Map, zoom: float) -> None:
    """`zoom` is the size at which the plate will appear, which lines and text must follow."""
    text = {
        "color": COLOURS[palette["text"].fill or "Black"],
        "family": FONT,
        "va": "baseline",
        "parse_math": False,
        "usetex": False,
        "zorder": 3,
    }
    for figure, lettering, _, shift in plate.panels:
        moved = place._replace(origin=place(np.array(shift)))
        _add_shapes(ax, figure, palette, moved, zoom)
        for node, name, dx, dy, size in lettering.shown:
            at = moved(figure.points[node] + (dx, dy + BASELINE * size))
            if (
                zoom * size >= 1
            ):  # matplotlib would set a smaller one at 1 point, over its neighbours.
                ax.text(*at, name, size=zoom * size, ha="center", gid="labels", **text)
    _add_shapes(ax, plate.samples, palette, place._replace(nodes=None), zoom)
    for line, x, y, centred in plate.captions:
        at, align = (
            place(np.array([x, y + BASELINE * CAPTION_SIZE])),
            "center" if centred else "left",
        )
        ax.text(*at, line, size=zoom * CAPTION_SIZE, ha=align, gid="caption", **text)
    left, top, width, height = plate.box
    xs, ys = place(np.array([[left, top + height], [left + width, top]])).T
    ax.set(xlim=xs, ylim=ys, aspect="equal")
    ax.set_axis_off()


def _add_shapes(ax: Any, figure: Figure, palette: Palette, place: _Map, zoom: float) -> None:
    """A collection for each layer, whose `gid` is the name of the SVG's group."""
    from matplotlib import rcParams
    from matplotlib.collections import PathCollection

    figure, palette = spelt_out(figure, palette)
    at, pen = place(figure.points), zoom * figure.pen
    if place.nodes is not None:
        at[: len(place.nodes)] = place.nodes
    for layer in figure.layers:
        paths = list(_paths(layer, at, figure, place.scale))
        paints = [palette[r] for r in (layer.roles if isinstance(layer, Areas) else [layer.role])]
        paint: Paint = paints[0]
        weights = layer.weights if isinstance(layer, Lines) and layer.weights is not None else 1
        unit = 1 / paint.width if rcParams["lines.scale_dashes"] else pen
        collection = PathCollection(
            paths,
            facecolors=[COLOURS[own.fill] for own in paints if own.fill] or "none",
            edgecolors=COLOURS[paint.line] if paint.line else "none",
            linewidths=pen * paint.width * weights if paint.line else 0,
            linestyles=[(0, tuple(unit * d for d in paint.dashes))] if paint.dashes else "solid",
            capstyle="round",
            joinstyle="round",
            snap=False,
            gid=layer.name,
        )
        ax.add_collection(collection, autolim=False)


def _paths(layer: Layer, at: Floats, figure: Figure, scale: float) -> Iterator[Any]:
    from matplotlib.path import Path

    if isinstance(layer, Areas):
        for k in range(layer.rings.size):
            ring = layer.rings.ring(k)
            yield Path(at[np.append(ring, ring[0])], closed=True)
    elif isinstance(layer, Lines) and layer.ends.shape[1] == 3:
        curve = [Path.MOVETO, Path.CURVE3, Path.CURVE3]
        yield from (Path(points, curve) for points in at[layer.ends[:, [0, 2, 1]]])
    elif isinstance(layer, Lines | Trails):
        yield from map(Path, at[layer[1]])
    elif isinstance(layer, Dots):
        radii, whole = (
            layer.scale * figure.dot_radius[layer.nodes],
            np.full(len(layer.nodes), math.tau),
        )
        rims = _arcs(at[layer.nodes], scale * radii, whole, whole)
        codes = [Path.MOVETO, *[Path.CURVE4] * 3 * ARCS, Path.CLOSEPOLY]
        yield from (Path(points, codes) for points in np.hstack([rims, rims[:, :1]]))
    elif isinstance(layer, Angles):
        centres = at[layer.nodes, None]
        rims = _arcs(at[layer.nodes], scale * layer.radius, -layer.start, -layer.sweep)
        codes = [Path.MOVETO, Path.LINETO, *[Path.CURVE4] * 3 * ARCS, Path.CLOSEPOLY]
        yield from (Path(points, codes) for points in np.hstack([centres, rims, centres]))


def _arcs(centres: Floats, radii: Floats, start: Floats, sweep: Floats) -> Floats:
    """The points of each arc as a chain of cubic curves, (count, 3 ARCS + 1, 2)."""
    angles = start[:, None] + sweep[:, None] * np.linspace(0, 1, ARCS + 1)
    on = heading(angles)
    along = 4 / 3 * np.tan(sweep / (4 * ARCS))[:, None, None] * heading(angles + math.pi / 2)
    chain = np.stack([on - along, on, on + along], axis=2).reshape(len(centres), -1, 2)[:, 1:-1]
    return centres[:, None] + radii[:, None, None] * chain


def _spelt(text: str) -> str:
    """Text with its code point in place of each character that the font lacks."""
    return "".join(c if ord(c) in _glyphs() else code_point(c) for c in text)


@cache
def _glyphs() -> frozenset[int]:
    from matplotlib import font_manager

    return frozenset(font_manager.get_font(font_manager.findfont(FONT)).get_charmap())
