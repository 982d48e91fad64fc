"""Rigidity in the plane: Laman graphs, frameworks, linkages and pseudo-triangulations.

These names are the public interface. Wherever a graph is taken, a networkx graph, a PyRigi
Framework, a list of pairs and an (m, 2) integer array work too.

>>> import ppt
>>> prism = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)]
>>> ppt.is_laman(prism)
True
>>> ppt.embed_graph(prism).positions.shape
(6, 2)
"""

from types import ModuleType
from typing import NoReturn

from ppt import embed, old_paths
from ppt.api.analysis import (
    analyze,
    is_globally_rigid,
    is_redundantly_rigid,
    is_rigid,
    rigidity_matrix,
)
from ppt.api.export import plot, write
from ppt.api.motion import move
from ppt.api.pipeline import embed_graph, pointed_layout
from ppt.api.pointsets import all_triangulations, count_triangulations, flip, triangulate
from ppt.api.realizations import count_realizations
from ppt.api.recheck import check
from ppt.api.unfolding import unfold
from ppt.api.verification import henneberg_sequence, is_laman, verify
from ppt.core.errors import (
    CheckError,
    InputError,
    InternalError,
    LimitError,
    NotLamanError,
    NotPlanarError,
    PptError,
    PptWarning,
    Rejection,
)
from ppt.core.graph import Graph
from ppt.datasets.check import check_dataset
from ppt.datasets.reading import read_all
from ppt.datasets.records import generate
from ppt.datasets.writing import write_dataset
from ppt.formats import read, read_points
from ppt.formats.objects import as_graph, to_framework, to_networkx
from ppt.laman.hierarchy import Hierarchy
from ppt.results.analysis import Analysis
from ppt.results.drawing import Drawing
from ppt.results.henneberg import HennebergSequence
from ppt.results.motion import Motion
from ppt.results.verdict import Verdict
from ppt.version import __version__

__all__ = [
    "Analysis",
    "CheckError",
    "Drawing",
    "Graph",
    "HennebergSequence",
    "Hierarchy",
    "InputError",
    "InternalError",
    "LimitError",
    "Motion",
    "NotLamanError",
    "NotPlanarError",
    "PptError",
    "PptWarning",
    "Rejection",
    "Verdict",
    "__version__",
    "all_triangulations",
    "analyze",
    "as_graph",
    "check",
    "check_dataset",
    "count_realizations",
    "count_triangulations",
    "embed_graph",
    "flip",
    "generate",
    "henneberg_sequence",
    "is_globally_rigid",
    "is_laman",
    "is_redundantly_rigid",
    "is_rigid",
    "move",
    "plot",
    "pointed_layout",
    "read",
    "read_all",
    "read_points",
    "rigidity_matrix",
    "to_framework",
    "to_networkx",
    "triangulate",
    "unfold",
    "verify",
    "write",
    "write_dataset",
]


class _Embed(ModuleType):
    """The command `ppt embed` makes people try `ppt.embed(G)`, which is a package."""

    def __call__(self, *arguments: object, **options: object) -> NoReturn:
        raise TypeError("ppt.embed is a package: to draw a graph, call ppt.embed_graph(graph)")


embed.__class__ = _Embed
old_paths.install()
