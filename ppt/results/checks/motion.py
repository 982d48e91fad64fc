"""The check of a document's frames."""

import numpy as np

from ppt.core.adjacency import adjacency
from ppt.core.errors import CheckError
from ppt.core.graph import Graph
from ppt.core.jit import run
from ppt.core.rings import Rings, successors
from ppt.geometry.coordinates import approximate
from ppt.motion.expansive import is_expansive
from ppt.results.motion import stated_frames

__all__ = ["check_motion", "stated_frames"]


def check_motion(graph: Graph) -> None:
    """Raise CheckError unless a document's frames are an expansive motion from its positions."""
    frames = stated_frames(graph)
    if not np.array_equal(frames[0], approximate(graph.need_positions())):
        raise CheckError(graph.locate("the first frame is not `positions`"))
    start, neighbours = run(adjacency, 2 * graph.m)(graph.n, graph.edges)
    across = np.column_stack((neighbours, neighbours[successors(Rings(start, neighbours))]))
    if not is_expansive(frames, graph.edges, across):
        raise CheckError(graph.locate("in the frames, a bar changes or two vertices draw closer"))
