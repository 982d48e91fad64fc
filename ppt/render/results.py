"""The scene that shows each kind of result. Only what passes its check is shown as such."""

from dataclasses import replace

import numpy as np

from ppt.core import progress
from ppt.core.arrays import INDEX, NONE
from ppt.core.errors import CheckError, InputError, warn
from ppt.core.graph import Graph
from ppt.render.scene import Scene
from ppt.results.analysis import Analysis
from ppt.results.checks.henneberg import check_henneberg
from ppt.results.checks.hierarchy import check_hierarchy, read_hierarchy
from ppt.results.checks.positions import stated_drawing
from ppt.results.drawing import Drawing
from ppt.results.henneberg import HennebergSequence
from ppt.results.motion import Motion, stated_motion
from ppt.results.sealed import Sealed
from ppt.results.verdict import Verdict


def scene_of(result: object) -> Scene:
    """The scene of a result, or of a graph and the document that it was read from."""
    if isinstance(result, Sealed):
        result = result.vouched()
    match result:
        case Drawing():
            return Scene(result.graph, result.topology, result.henneberg, result.braces)
        case Analysis():
            return Scene(result.graph, analysis=result)
        case Motion():
            return Scene(result.graph, pins=result.graph.pins(result.pinned), motion=result)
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
    braces, faces = stated_drawing(graph)
    return Scene(graph, faces, braces=braces, pins=graph.pins())


def _scene_of_document(graph: Graph) -> Scene:
    """Its motion, or its positions, or else its hierarchy."""
    if graph.positions is not None and "frames" in graph.fields:
        return scene_of(stated_motion(graph))
    if graph.positions is not None or graph.n == 1:
        scene = replace(_as_placed(graph), henneberg=_stated_sequence(graph))
        progress.stage("check", _finding(scene))
        return scene
    if "hierarchy" not in graph.fields:
        advice = "there are no positions to draw: `ppt embed` or `embed_graph` finds some"
        raise graph.error(graph.positions_fault or advice)
    hierarchy = read_hierarchy(graph)
    check_hierarchy(graph, hierarchy)
    progress.stage("check", "a red-black hierarchy")
    return Scene(graph, hierarchy=hierarchy)


def _finding(scene: Scene) -> str:
    if scene.graph.irrational:
        return "the exact check takes no irrational coordinates, so a plain framework"
    if scene.faces is None:
        return "no pointed pseudo-triangulation, so a plain framework"
    return f"a {'' if len(scene.faces.non_pointed) else 'pointed '}pseudo-triangulation"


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
        labels = step["add"], *(step.get("remove") or ()), *step["to"]
        numbers = list(dict.fromkeys(map(graph.index, labels)))
        row[: len(numbers)] = numbers
    base = np.array(list(map(graph.index, stated["base"])), INDEX)
    return HennebergSequence(graph, str(stated.get("method")), base, steps)
