"""A figure as one HTML page that needs nothing else: the shapes as data, and a script to draw."""

import base64
import hashlib
import json
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np

from ppt.core.arrays import Floats
from ppt.render import figure as shapes
from ppt.render.figure import Angles, Areas, Dots, Figure, Layer, Lines
from ppt.render.page import Medium
from ppt.render.scene import Scene, compose

HTML = Medium("a browser", 14)  # The script zooms in float64.
SCRIPTS = ("view.js", "paint.js", "player.js", "main.js")


def html(scene: Scene) -> str:
    """The scene as a page with pan, zoom and hover, and a player for its steps or frames."""
    figure = compose(scene, HTML)
    script = '"use strict";\n' + "\n".join(map(_asset, SCRIPTS))
    data = json.dumps(_data(scene, figure), separators=(",", ":"))
    return Template(_asset("page.html")).substitute(
        title=escape(figure.title),
        style=_asset("page.css"),
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        data=data.replace("<", r"\u003c"),  # So that no label can end the element.
    )


def _asset(name: str) -> str:
    return files("ppt.render").joinpath("web", name).read_text(encoding="utf-8")


def _data(scene: Scene, figure: Figure) -> dict[str, Any]:
    # A checked drawing's points are rounded already, and otherwise zooming wants their digits.
    data = {
        "points": figure.points.ravel().tolist(),
        "names": figure.names,
        "room": _roughly(figure.room),
        "away": figure.away.round(2).tolist(),
        "pen": figure.pen,
        "labels": scene.labels is not False,
        "layers": [_layer(layer) for layer in figure.layers],
        "caption": [key._asdict() for key in figure.caption],
    }
    vertex_nodes = np.arange(scene.graph.n) if scene.hierarchy is None else scene.hierarchy.leaf
    data["edges"] = vertex_nodes[scene.graph.edges].tolist()
    if scene.faces is not None:
        data["big"] = scene.faces.big.tolist()
    if figure.frames is not None:
        data["frames"] = figure.frames.reshape(len(figure.frames), -1).round(4).tolist()
    elif scene.henneberg is not None and scene.hierarchy is None and scene.graph.n > 2:
        base, steps = scene.henneberg.base, scene.henneberg.steps
        data["henneberg"] = {"base": base.tolist(), "steps": steps.tolist()}
    return data


def _roughly(lengths: Floats) -> list[float]:
    return [float(f"{length:.2g}") for length in lengths.tolist()]


def _layer(layer: Layer) -> dict[str, Any]:
    match layer:
        case Areas(name, rings, colours):
            corners = [rings.ring(k).tolist() for k in range(rings.size)]
            return {"kind": "areas", "name": name, "rings": corners, "colours": colours}
        case Lines():
            return {"kind": "lines", **layer._asdict(), "ends": layer.ends.tolist()}
        case Angles(start, sweep, radius):
            turns = {"start": start.round(4).tolist(), "sweep": sweep.round(4).tolist()}
            paint = {"fill": shapes.ANGLE_FILL, "rim": shapes.ANGLE_RIM}
            return {"kind": "angles", **turns, "radius": _roughly(radius), **paint}
        case Dots():
            return {"kind": "dots", **layer._asdict(), "nodes": layer.nodes.tolist()}
