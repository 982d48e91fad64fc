"""What a picture is to show."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ppt.core.arrays import INDEX, Indices, Positions
from ppt.core.graph import Graph
from ppt.geometry.check import Faces
from ppt.laman.hierarchy import Hierarchy
from ppt.render.layout import REFINED, lay_out
from ppt.results.analysis import Analysis
from ppt.results.henneberg import HennebergSequence
from ppt.results.motion import Motion
from ppt.rigidity.placement import Placement, as_placed


@dataclass(frozen=True, eq=False)
class Scene:
    """A graph, and what is known of it. With nothing else it is shown as a plain framework.

    Attributes:
        faces: as the exact check found them, for the graph and its braces at its own positions.
        henneberg: a sequence for the HTML page to step through.
        braces: edges that were added to the graph.
        pins: the vertices that are held still.
        motion: of the graph.
        hierarchy: to show instead of the graph itself.
        analysis: to show on the graph.
    """

    graph: Graph
    faces: Faces | None = None
    henneberg: HennebergSequence | None = None
    braces: Indices = field(default_factory=lambda: np.empty((0, 2), INDEX))
    pins: Indices = field(default_factory=lambda: np.empty(0, INDEX))
    motion: Motion | None = None
    hierarchy: Hierarchy | None = None
    analysis: Analysis | None = None

    @cached_property
    def all_edges(self) -> Indices:
        return np.concatenate((self.graph.edges, self.braces))

    @cached_property
    def positions(self) -> Positions:
        """The graph's own, or else arbitrary ones."""
        graph = self.graph
        return lay_out(graph.n, graph.edges) if graph.positions is None else graph.positions

    @cached_property
    def placement(self) -> Placement | None:
        """The analysis at `positions`, if that has motions to show and they are cheap to find."""
        analysis, graph = self.analysis, self.graph
        if analysis is None or graph.positions is not None:
            return None if analysis is None else analysis.placed
        if not analysis.degrees_of_freedom or graph.n > REFINED:
            return None
        return as_placed(graph.edges, self.positions, analysis.generic, exact=False)
