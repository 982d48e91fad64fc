"""What a picture is to show."""

from dataclasses import dataclass

from ppt.core.arrays import Floats
from ppt.core.graph import Graph
from ppt.geometry.check import Faces
from ppt.laman.hierarchy import Hierarchy
from ppt.render.analysis import analysis_figure
from ppt.render.figure import Figure
from ppt.render.framework import motion_figure, plain_figure, pseudo_triangulation_figure
from ppt.render.hierarchy import hierarchy_figure
from ppt.render.page import Medium
from ppt.results.analysis import Analysis
from ppt.results.henneberg import HennebergSequence


@dataclass(frozen=True, eq=False)
class Scene:
    """A graph, and what is known of it. With nothing else it is shown as a plain framework.

    Attributes:
        faces: as the exact check found them, on the graph's own positions.
        henneberg: a sequence for the HTML page to step through.
        frames: the positions along a motion, (K, n, 2).
        hierarchy: to show instead of the graph itself.
        analysis: to show on the graph.
        labels: all or none; by default, those that have room.
    """

    graph: Graph
    faces: Faces | None = None
    henneberg: HennebergSequence | None = None
    frames: Floats | None = None
    hierarchy: Hierarchy | None = None
    analysis: Analysis | None = None
    labels: bool | None = None


def compose(scene: Scene, medium: Medium) -> Figure:
    graph = scene.graph
    if scene.hierarchy is not None:
        return hierarchy_figure(graph, scene.hierarchy)
    if scene.analysis is not None:
        return analysis_figure(scene.analysis)
    if scene.frames is not None:
        return motion_figure(graph, scene.frames)
    if scene.faces is not None:
        return pseudo_triangulation_figure(graph, scene.faces, medium)
    return plain_figure(graph)
