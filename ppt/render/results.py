"""The scene that shows each kind of result. Only what passes its check is shown as such."""

from dataclasses import replace

import numpy as np

from ppt.core import progress
from ppt.core.arrays import INDEX, NONE
from ppt.core.errors import CheckError, InputError, warn
from ppt.core.graph import Graph
from ppt.geometry.check import find_faces
from ppt.render.scene import Scene
from ppt.results.analysis import Analysis
from ppt.results.checks.henneberg import check_henneberg
from ppt.results.checks.hierarchy import check_hierarchy, read_hierarchy
from ppt.results.checks.motion import stated_frames
from ppt.results.drawing import Drawing
from ppt.results.henneberg import HennebergSequence
from ppt.results.motion import Motion
from ppt.results.verdict import Verdict


def scene_of(result: object) -> Scene:
    match result:
        case Drawing():
            return Scene(result.graph, result.topology, result.henneberg)
        case Analysis():
            return Scene(result.graph, analysis=result)
        case Motion():
            return Scene(result.graph, frames=result.frames)
        case Verdict():
            result.require()
            return Scene(result.graph, hierarchy=result.hierarchy)
        case HennebergSequence():
            return replace(_as_placed(result.graph), henneberg=result)
        case Graph():
            return _scene_of_document(result)
    raise InputError(f"there is no picture of a {type(result).__name__}")


def _as_placed(graph: Graph) -> Scene:
    if graph.positions is None:
        return Scene(graph)
    return Scene(graph, find_faces(graph.n, graph.edges, graph.positions))


def _scene_of_document(graph: Graph) -> Scene:
    """Its motion, or its positions, or else its hierarchy."""
    if graph.positions is not None and "frames" in graph.fields:
        return Scene(graph, frames=stated_frames(graph))
    if graph.positions is not None or graph.n == 1:
        scene = replace(_as_placed(graph), henneberg=_stated_sequence(graph))
        plain = "no pointed pseudo-triangulation, so a plain framework"
        progress.stage("check", "a pointed pseudo-triangulation" if scene.faces else plain)
        return scene
    if "hierarchy" not in graph.fields:
        advice = "there are no positions and no hierarchy to draw: `ppt embed` finds positions"
        raise graph.error(graph.positions_fault or advice)
    hierarchy = read_hierarchy(graph)
    check_hierarchy(graph, hierarchy)
    progress.stage("check", "a red-black hierarchy")
    return Scene(graph, hierarchy=hierarchy)


def _stated_sequence(graph: Graph) -> HennebergSequence | None:
    if (stated := graph.fields.get("henneberg")) is None:
        return None
    try:
        check_henneberg(graph)
    except (CheckError, InputError) as fault:
        warn(f"{fault}; the picture leaves it out")
        return None
    steps = np.full((len(stated["steps"]), 4), NONE, INDEX)
    for row, step in zip(steps, stated["steps"], strict=True):
        # The ends of a removed edge come first.
        labels = dict.fromkeys([step["add"], *(step.get("remove") or ()), *step["to"]])
        row[: len(labels)] = [graph.number[label] for label in labels]
    base = np.array([graph.number[label] for label in stated["base"]], INDEX)
    return HennebergSequence(graph, str(stated.get("method")), base, steps)
