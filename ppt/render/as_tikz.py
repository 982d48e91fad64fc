"""A figure as TikZ: a picture to put in a paper, or a whole document around it."""

from collections.abc import Iterator

import numpy as np

from ppt.core.errors import LimitError
from ppt.render import figure as shapes
from ppt.render.figure import Angles, Areas, Dots, Figure, Lines, numerals
from ppt.render.lettering import CAPTION_SIZE, SWATCH, Lettering, letter
from ppt.render.page import Medium
from ppt.render.scene import Scene, compose
from ppt.render.tex import tex

TIKZ = Medium("TikZ", 4)  # TeX counts in 65,536ths of a point.
MOST_SHAPES = 20_000  # With labels. pdflatex holds a whole picture in a memory of fixed size.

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


def tikz(scene: Scene) -> str:
    r"""The scene as a `tikzpicture`, to `\input` in a document that loads TikZ."""
    figure = compose(scene, TIKZ)
    lettering = letter(figure, scene.labels)
    if (count := sum(map(_count, figure.layers)) + len(lettering.labels)) > MOST_SHAPES:
        cause = f"{count:,} shapes are past the {MOST_SHAPES:,} that TeX can hold: write SVG"
        raise LimitError(scene.graph.locate(cause))
    return "\n".join(_picture(figure, lettering)) + "\n"


def latex(scene: Scene) -> str:
    """The scene as a LaTeX document of one page, the size of the picture."""
    return OPENING + tikz(scene) + CLOSING


def _count(layer: shapes.Layer) -> int:
    match layer:
        case Areas():
            return layer.rings.size
        case Lines():
            return len(layer.ends)
        case Angles():
            return len(layer.radius)
        case Dots():
            return len(layer.nodes)


def _picture(figure: Figure, lettering: Lettering) -> Iterator[str]:
    left, top, width, height = lettering.box
    yield f"% {figure.title}"
    yield r"\begin{tikzpicture}[x=1pt, y=-1pt, line cap=round, line join=round]"
    yield rf"\useasboundingbox ({left},{top}) rectangle ({left + width},{top + height});"
    yield from map(_define, sorted(_colours(figure)))
    at = [f"({x},{y})" for x, y in figure.printed_points()]
    for layer in figure.layers:
        match layer:
            case Areas():
                yield from _areas(layer, at)
            case Lines():
                yield from _lines(layer, at, figure)
            case Angles():
                yield from _angles(layer, at, figure)
            case Dots():
                yield from _dots(layer, at, figure)
    yield from _text(lettering)
    yield r"\end{tikzpicture}"


def _colours(figure: Figure) -> set[str]:
    colours = {shapes.INK, *(key.colour for key in figure.caption if key.colour)}
    for layer in figure.layers:
        match layer:
            case Areas():
                colours.update(layer.colours)
            case Angles():
                colours.update((shapes.ANGLE_FILL, shapes.ANGLE_RIM))
            case _:
                colours.add(layer.colour)
    return colours


def _name(colour: str) -> str:
    return f"ppt{colour[1:]}"


def _define(colour: str) -> str:
    return rf"\definecolor{{{_name(colour)}}}{{HTML}}{{{colour[1:].upper()}}}"


def _stroke(colour: str, width: float, dashed: bool = False) -> str:
    dashes = f", dash pattern=on {3 * width:.2f}pt off {3 * width:.2f}pt" if dashed else ""
    return f"draw={_name(colour)}, line width={width:.4f}pt{dashes}"


def _areas(areas: Areas, at: list[str]) -> Iterator[str]:
    yield f"% {areas.name}"
    for k, colour in enumerate(areas.colours):
        corners = [at[p] for p in areas.rings.ring(k).tolist()]
        # TeX reads a line into a buffer of fixed size.
        rows = (" -- ".join(corners[i : i + 6]) for i in range(0, len(corners), 6))
        yield rf"\fill[{_name(colour)}] " + "\n  -- ".join(rows) + " -- cycle;"


def _lines(lines: Lines, at: list[str], figure: Figure) -> Iterator[str]:
    yield rf"\begin{{scope}}[{_stroke(lines.colour, lines.width, lines.dashed)}] % {lines.name}"
    for a, b, *control in lines.ends.tolist():
        if control:  # The same curve as a cubic.
            (x, y), (s, t) = (figure.points[[a, b]] + 2 * figure.points[control]) / 3
            yield rf"\draw {at[a]} .. controls ({x:.2f},{y:.2f}) and ({s:.2f},{t:.2f}) .. {at[b]};"
        else:
            yield rf"\draw {at[a]} -- {at[b]};"
    yield r"\end{scope}"


def _angles(angles: Angles, at: list[str], figure: Figure) -> Iterator[str]:
    rim = _stroke(shapes.ANGLE_RIM, 0.4 * figure.pen)
    yield rf"\begin{{scope}}[fill={_name(shapes.ANGLE_FILL)}, {rim}] % big angles"
    starts = numerals(np.degrees(angles.start), 1)
    ends = numerals(np.degrees(angles.start + angles.sweep), 1)
    for v, r in enumerate(numerals(angles.radius, figure.fine)):
        arc = f"++({starts[v]}:{r}) arc ({starts[v]}:{ends[v]}:{r})"
        yield rf"\filldraw {at[v]} -- {arc} -- cycle;"
    yield r"\end{scope}"


def _dots(dots: Dots, at: list[str], figure: Figure) -> Iterator[str]:
    yield rf"\begin{{scope}}[fill={_name(dots.colour)}] % {dots.name}"
    radii = numerals(figure.dot_radius[dots.nodes], figure.fine)
    for v, radius in zip(dots.nodes.tolist(), radii, strict=True):
        yield rf"\fill {at[v]} circle ({radius}pt);"
    yield r"\end{scope}"


def _text(lettering: Lettering) -> Iterator[str]:
    """Text is scaled from 10 points, since TeX's own fonts come in few sizes."""
    style = rf"text={_name(shapes.INK)}, inner sep=0pt, font=\fontsize{{10}}{{12}}\sffamily"
    yield rf"\begin{{scope}}[every node/.style={{{style}}}] % text"
    for text, x, y in lettering.labels:
        yield rf"\node[scale={lettering.size / 10:g}] at ({x:.2f},{y:.2f}) {{{tex(text)}}};"
    for key, x, y in lettering.caption:
        if key.colour:
            stroke = _stroke(key.colour, key.width, key.dashed)
            yield rf"\draw[{stroke}] ({x + 1:g},{y:g}) -- ++({SWATCH - 6:g},0);"
        place = f"({x + SWATCH * bool(key.colour):g},{y:g})"
        options = f"scale={CAPTION_SIZE / 10:g}, anchor=mid west"
        yield rf"\node[{options}] at {place} {{{tex(key.text)}}};"
    yield r"\end{scope}"
