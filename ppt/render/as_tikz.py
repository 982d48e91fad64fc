"""A plate as TikZ that a person can edit: a picture to put in a paper, or a whole document.

Colours and styles are named at the top. Each vertex is a named coordinate, and its marks and its
label are placed from there. As usual in TikZ, y runs up.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ppt.core.arrays import Floats, Indices
from ppt.core.errors import LimitError
from ppt.render.figure import (
    Angles,
    Areas,
    Arrows,
    Dots,
    Figure,
    Layer,
    Lines,
    Trails,
    numerals,
    roles,
)
from ppt.render.legend import CAPTION_SIZE
from ppt.render.lettering import Lettering
from ppt.render.page import Medium
from ppt.render.paints import COLOURS, CORE, Paint, Palette
from ppt.render.plate import Plate, Subject, arrange
from ppt.render.scene import Scene
from ppt.render.style import PER_INCH, Style
from ppt.render.tex import spelt, tex, typeset

TIKZ = Medium("TikZ", 4, PER_INCH["pt"], spelt)  # TeX counts in 65,536ths of a point.
MOST_SHAPES = 20_000  # pdflatex holds a whole picture in a memory of fixed size.
TEXT_WEIGHT = 1.3  # The shapes that a label counts for.
MOST_NAMED = 2_000  # Vertices. The names of more would take the memory that their shapes need.
TO_A_LINE = 6  # Points. TeX reads a line into a buffer of fixed size.

# The page is cut to the picture by hand, since the standalone class is not in every installation.
OPENING = r"""\documentclass{article}
\usepackage{tikz}
\newsavebox\pptbox
\begin{document}
\begin{lrbox}{\pptbox}
"""
CLOSING = r"""\end{lrbox}
\ifdefined\pdfpagewidth\else\let\pdfpagewidth\pagewidth\let\pdfpageheight\pageheight\fi
\pdfpagewidth=\wd\pptbox \pdfpageheight=\ht\pptbox \hoffset=-1in \voffset=-1in
\shipout\box\pptbox
\end{document}
"""


def tikz(subject: Subject, style: Style | None = None) -> str:
    r"""A scene or a sheet as a `tikzpicture`, to `\input` in a document that loads TikZ."""
    style = style or Style()
    plate = arrange(subject, style, TIKZ._replace(spell=typeset) if style.tex_labels else TIKZ)
    count = sum(_count(layer) for panel in plate.panels for layer in panel.figure.layers)
    texts = len(plate.captions) + sum(len(panel.lettering.shown) for panel in plate.panels)
    if (count := count + int(TEXT_WEIGHT * texts)) > MOST_SHAPES:
        cause = f"{count:,} shapes are past the {MOST_SHAPES:,} that TeX can hold: write SVG or PDF"
        raise LimitError(subject.graph.locate(cause) if isinstance(subject, Scene) else cause)
    return "\n".join(_picture(plate, style)) + "\n"


def latex(subject: Subject, style: Style | None = None) -> str:
    """A scene or a sheet as a LaTeX document of one page, the size of the picture."""
    return OPENING + tikz(subject, style) + CLOSING


def _count(layer: Layer) -> int:
    if isinstance(layer, Trails):
        return layer.stops.size // TO_A_LINE
    return layer.rings.size if isinstance(layer, Areas) else len(layer[1])


def _picture(plate: Plate, style: Style) -> Iterator[str]:
    left, top, width, height = plate.box
    first = plate.panels[0]
    ground = _ground(first.figure) + first.shift[1]
    yield f"% {plate.title}"
    yield r"\begin{tikzpicture}[x=1pt, y=1pt, line cap=round, line join=round]"
    yield from _styles(plate, style.palette)
    corners = (
        f"({left:zg},{ground - top - height:zg}) rectangle ({left + width:zg},{ground - top:zg})"
    )
    yield rf"\useasboundingbox {corners};"
    named = sum(len(panel.figure.names) for panel in plate.panels) <= MOST_NAMED
    for figure, lettering, _, (x, y) in plate.panels:
        printer = _Printer(figure, style.palette, _ground(figure), named)
        body = [*printer.coordinates(), *printer.layers()]
        body += printer.labels(lettering, first.lettering.size, style.tex_labels)
        if len(plate.panels) == 1 and not x:
            yield from body
            continue
        yield ""
        yield rf"\begin{{scope}}[shift={{({x},{ground - y - printer.ground})}}] % {figure.title}"
        if figure.pen != first.figure.pen:
            yield rf"\def\pptpen{{{figure.pen:.4f}pt}}"
        yield from body
        yield r"\end{scope}"
    yield from _legend(plate, style.palette, ground)
    yield r"\end{tikzpicture}%"


def _ground(figure: Figure) -> int:
    """The y of the page that becomes 0. It is whole, so that no digit of a coordinate is lost."""
    return math.ceil(float(figure.nodes[:, 1].max()))


def _styles(plate: Plate, palette: Palette) -> Iterator[str]:
    figures = [*(panel.figure for panel in plate.panels), plate.samples]
    layers = {role: layer for f in figures[::-1] for layer in f.layers for role in roles(layer)}
    used = {role: paint for role, paint in palette.items() if role in layers or role == "text"}
    names = {name for paint in used.values() for name in (paint.line, paint.fill)}
    for name in filter(names.__contains__, COLOURS):
        yield rf"\definecolor{{ppt{name}}}{{HTML}}{{{COLOURS[name][1:].upper()}}}"
    pen = numerals(np.array([figures[0].pen]), 4)[0]
    yield rf"\def\pptpen{{{pen}pt}} % The width of an edge, which other marks follow."
    yield r"\tikzset{"
    ink = used.pop("text").fill
    for role, paint in used.items():
        yield f"  ppt {role}/.style={{{', '.join(_options(paint, layers[role]))}}},"
    # Text is scaled from 10 points, since TeX's own fonts come in few sizes.
    font = r"font=\fontsize{10}{12}\sffamily"
    yield f"  ppt text/.style={{text=ppt{ink}, inner sep=0pt, {font}}},"
    if any(panel.lettering.shown for panel in plate.panels):
        yield f"  ppt label/.style={{ppt text, scale={_scale(plate.panels[0].lettering.size)}}},"
    if plate.captions:
        yield f"  ppt caption/.style={{ppt text, scale={CAPTION_SIZE / 10:g}, anchor=mid west}},"
    yield "}"


def _scale(size: float) -> str:
    return f"{max(size / 10, 0.001):.3g}"


def _options(paint: Paint, layer: Layer) -> Iterator[str]:
    """A role whose lines have weights takes the weight as its argument."""
    weight = "#1*" if isinstance(layer, Lines) and layer.weights is not None else ""
    if paint.fill:
        yield f"fill=ppt{paint.fill}"
    if paint.line:
        width = paint.width * ((1 - CORE) / 2 if paint.hollow else 1)
        yield f"draw=ppt{paint.line}, line width={weight}{_pens(width)}"
    if paint.hollow:
        yield f"double distance={weight}{_pens(paint.width * CORE)}"
    if paint.dashes:
        yield "dash pattern=on {} off {}".format(*map(_pens, paint.dashes))
    if isinstance(layer, Arrows):
        yield "-stealth"
    if isinstance(layer, Dots):
        yield f"radius={_pens(2.1 * layer.scale)}"


def _pens(count: float) -> str:
    return r"\pptpen" if count == 1 else rf"{count:.3g}*\pptpen"


def _legend(plate: Plate, palette: Palette, ground: int) -> Iterator[str]:
    if plate.captions:
        yield "% legend"
        if plate.samples.layers:
            yield rf"\begin{{scope}}\def\pptpen{{{plate.samples.pen:g}pt}}"
            printer = _Printer(plate.samples, palette, ground, named=False)
            yield from filter(
                None, (line.removesuffix("% key").strip() for line in printer.layers())
            )
            yield r"\end{scope}"
    for text, x, y, centred in plate.captions:
        anchor = ", anchor=mid" if centred else ""
        yield rf"\node[ppt caption{anchor}] at ({x:.1f},{ground - y - 0.8:.1f}) {{{tex(text)}}};"


class _Printer:
    """The commands that draw one figure."""

    def __init__(self, figure: Figure, palette: Palette, ground: int, named: bool) -> None:
        self.figure, self.palette, self.ground = figure, palette, ground
        self.points = figure.points * [1, -1] + [0, ground]
        self.printed = replace(figure, points=self.points).printed_points()
        self.names = _coordinate_names(figure) if named else []

    def coordinates(self) -> Iterator[str]:
        for name, (x, y) in zip(self.names, self.printed, strict=False):
            yield rf"\coordinate ({name}) at ({x},{y});"

    def layers(self) -> Iterator[str]:
        """Where a layer's shapes share a style, a scope sets it once, which spares TeX's memory."""
        for layer in self.figure.layers:
            comment = f"% {layer.name.replace('-', ' ')}"
            if isinstance(layer, Areas):
                yield comment
                for k, role in enumerate(layer.roles):
                    yield rf"\path[ppt {role}] {self._through(layer.rings.ring(k))} -- cycle;"
            elif isinstance(layer, Lines) and layer.weights is not None:
                yield comment
                for weight, line in zip(layer.weights, self._lines(layer), strict=True):
                    yield rf"\draw[ppt {layer.role}={weight:g}] {line};"
            else:
                paint = self.palette[layer.role]
                command = "\\" + "fill" * bool(paint.fill) + "draw" * bool(paint.line)
                paths = list(self._paths(layer))
                if len(paths) == 1:
                    yield f"{command}[ppt {layer.role}] {paths[0]}; {comment}"
                elif paths:
                    yield rf"\begin{{scope}}[ppt {layer.role}] {comment}"
                    yield from (f"  {command} {path};" for path in paths)
                    yield r"\end{scope}"

    def _paths(self, layer: Lines | Trails | Arrows | Angles | Dots) -> Iterator[str]:
        match layer:
            case Trails(_, rows) | Arrows(_, rows):
                return map(self._through, rows)
            case Lines():
                return self._lines(layer)
            case Angles():
                return self._angles(layer)
            case Dots():
                return self._dots(layer)

    def labels(self, lettering: Lettering, usual: float, are_tex: bool) -> Iterator[str]:
        if lettering.shown:
            yield "% labels"
        for node, text, dx, dy, size in lettering.shown:
            scale = "" if size == usual else f", scale={_scale(10 * size / usual)}"
            content = self.figure.names[node] if are_tex else tex(text)
            offset = self._pair(np.array([dx, -dy]))
            yield rf"\path {self._at(node)} +{offset} node[ppt label{scale}] {{{content}}};"

    def _pair(self, point: Floats) -> str:
        return "({},{})".format(*numerals(point, self.figure.fine))

    def _at(self, p: int, origin: int | None = None) -> str:
        """A node by name. Another point is told from the node at which its shape began, if any."""
        if p < len(self.names):
            return f"({self.names[p]})"
        if origin is not None and origin < len(self.names):
            return f"+{self._pair(self.points[p] - self.points[origin])}"
        return "({},{})".format(*self.printed[p])

    def _through(self, points: Indices) -> str:
        places = [self._at(p, points[0]) for p in points.tolist()]
        rows = (places[i : i + TO_A_LINE] for i in range(0, len(places), TO_A_LINE))
        return "\n  -- ".join(" -- ".join(row) for row in rows)

    def _lines(self, lines: Lines) -> Iterator[str]:
        for a, b, *control in lines.ends.tolist():
            link = "--"
            if control:  # The same curve as a cubic, with each control told from its own end.
                first, second = map(
                    self._pair, (self.points[control] - self.points[[a, b]]) * 2 / 3
                )
                link = f".. controls +{first} and +{second} .."
            yield f"{self._at(a)} {link} {self._at(b)}"

    def _angles(self, angles: Angles) -> Iterator[str]:
        first = np.degrees(-angles.start - angles.sweep) % 360
        starts, ends = numerals(first, 1), numerals(first + np.degrees(angles.sweep), 1)
        radii = numerals(angles.radius, self.figure.fine)
        for v, start, end, r in zip(angles.nodes.tolist(), starts, ends, radii, strict=True):
            arc = f"++({start}:{r}) arc ({start}:{end}:{r})"
            yield f"{self._at(v)} -- {arc} -- cycle"

    def _dots(self, dots: Dots) -> Iterator[str]:
        radii = self.figure.dot_radius[dots.nodes]
        printed = numerals(dots.scale * radii, self.figure.fine)
        for v, radius, text in zip(dots.nodes.tolist(), radii, printed, strict=True):
            own = "" if math.isclose(radius, 2.1 * self.figure.pen) else f"[radius={text}pt]"
            yield f"{self._at(v)} circle{own}"


def _coordinate_names(figure: Figure) -> list[str]:
    """The label after a v, if it is a short word and no other node has it; else n and a number."""
    counts = Counter(figure.names)
    return [
        f"v{name}"
        if name and counts[name] == 1 and re.fullmatch("[A-Za-z0-9]{1,16}", name)
        else f"n{k}"
        for k, name in enumerate(figure.names)
    ]
