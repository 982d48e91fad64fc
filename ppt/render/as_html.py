"""A plate as one HTML page that needs nothing else: the shapes as data, and a script to draw."""

import base64
import hashlib
import json
import math
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np

from ppt.core.arrays import Floats
from ppt.render import as_svg
from ppt.render.figure import Angles, Areas, Dots, Figure, Key, Layer, Lines, Trails
from ppt.render.legend import SAMPLE, samples
from ppt.render.lettering import ALWAYS
from ppt.render.marks import spelt_out
from ppt.render.page import Medium
from ppt.render.paints import COLOURS, Palette
from ppt.render.plate import Panel, Subject, arrange
from ppt.render.scene import Scene
from ppt.render.style import Style
from ppt.render.text import legible
from ppt.results.motion import Motion

HTML = Medium("a browser", 14, interactive=True)  # The script zooms in float64.
SCRIPTS = ("view.js", "paint.js", "player.js", "main.js")


def html(subject: Subject, style: Style | None = None) -> str:
    """A scene as a page with pan, zoom and hover, and a player for its steps or frames.

    A sheet is a page that holds its SVG.
    """
    style = style or Style()
    if not isinstance(subject, Scene):
        return Template(_asset("sheet.html")).substitute(picture=as_svg.svg(subject, style))
    [panel] = arrange(subject, style, HTML).panels
    script = '"use strict";\n' + "\n".join(map(_asset, SCRIPTS))
    data = json.dumps(_data(subject, panel, style), separators=(",", ":"))
    return Template(_asset("page.html")).substitute(
        title=escape(panel.figure.title),
        style=_asset("page.css"),
        caption=_caption(panel.figure, style.palette) if style.legend else "",
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        data=data.replace("<", r"\u003c"),  # So that no label can end the element.
    )


def _asset(name: str) -> str:
    return files("ppt.render").joinpath("web", name).read_text(encoding="utf-8")


def _caption(figure: Figure, palette: Palette) -> str:
    def sample(key: Key) -> str:
        shapes = "".join(as_svg.shapes(samples([key], [(0, 0)]), palette))
        return f'<svg viewBox="0 -5 {SAMPLE:g} 10" {as_svg.ROUND}>{shapes}</svg>'

    keys = [f'<li data-role="{key.role}">{sample(key)}{key.text}</li>' for key in figure.keys]
    return "".join([*keys, *(f"<li>{escape(remark)}</li>" for remark in figure.remarks)])


def _data(scene: Scene, panel: Panel, style: Style) -> dict[str, Any]:
    figure, palette = spelt_out(panel.figure, style.palette)
    labels, _, size = panel.lettering
    # A checked drawing's points are rounded already, and otherwise zooming wants their digits.
    data = {
        "points": figure.points.ravel().tolist(),
        "box": panel.box,
        "names": figure.names,
        "room": _roughly(figure.room),
        "pen": figure.pen,
        "ink": COLOURS[palette["text"].fill or "Black"],
        "labels": [[node, text, *_roughly(np.array(place), 4)] for node, text, *place in labels],
        "lettering": {"on": style.labels is not False, "all": len(labels) <= ALWAYS, "size": size},
        "layers": [_layer(layer, palette) for layer in figure.layers],
    }
    vertex_nodes = np.arange(scene.graph.n) if scene.hierarchy is None else scene.hierarchy.leaf
    data["edges"] = vertex_nodes[scene.graph.edges].tolist()
    if scene.faces is not None:
        data["big"] = scene.faces.big.tolist()
    if figure.film is not None and scene.motion is not None:
        frames, turns, loops, diagonals = figure.film
        data["film"] = {
            "frames": frames.reshape(len(frames), -1).round(4).tolist(),
            "turns": turns.round(2).tolist(),
            "loops": loops,
            "diagonals": [ends.tolist() for ends in diagonals],
            "events": _events(scene.motion),
            "showsDiagonals": style.diagonals,
            "plays": style.animate,
        }
    elif scene.henneberg is not None and scene.hierarchy is None and scene.graph.n > 2:
        base, steps = scene.henneberg.base, scene.henneberg.steps
        data["henneberg"] = {"base": base.tolist(), "steps": steps.tolist()}
    return data


def _events(motion: Motion) -> list[list[str]]:
    """For each frame, what has happened since the one before."""
    told: list[list[str]] = [[] for _ in motion.frames]
    for event in motion.events:
        if event["kind"] != "start" and 0 <= event["frame"] <= len(told) - 1:
            where = f" at {legible(event['vertex'])}" if "vertex" in event else ""
            told[math.ceil(event["frame"])].append(legible(event["kind"]) + where)
    return told


def _roughly(lengths: Floats, digits: int = 2) -> list[float]:
    return [float(f"{length:.{digits}g}") for length in lengths.tolist()]


def _layer(layer: Layer, palette: Palette) -> dict[str, Any]:
    """A layer, with its paint in colours and pens."""
    paints = [palette[role] for role in (layer.roles if isinstance(layer, Areas) else [layer.role])]
    line, width, fill, dashes, _ = paints[0]
    data: dict[str, Any] = {"name": layer.name, "width": width, "dashes": dashes}
    data |= {"colour": line and COLOURS[line], "fill": fill and COLOURS[fill]}
    match layer:
        case Areas(_, rings):
            data |= {"kind": "areas", "rings": [rings.ring(k).tolist() for k in range(rings.size)]}
            data["fills"] = [paint.fill and COLOURS[paint.fill] for paint in paints]
        case Lines(_, ends, _, weights):
            data |= {"kind": "lines", "ends": ends.tolist()}
            data["weights"] = None if weights is None else weights.tolist()
        case Trails(_, stops):
            data |= {"kind": "trails", "stops": stops.tolist()}
        case Angles(_, nodes, _, start, sweep, radius):
            data |= {"kind": "angles", "nodes": nodes.tolist(), "radius": _roughly(radius)}
            data |= {"start": start.round(4).tolist(), "sweep": sweep.round(4).tolist()}
        case Dots(_, nodes, _, scale):
            data |= {"kind": "dots", "nodes": nodes.tolist(), "scale": scale}
    return data
