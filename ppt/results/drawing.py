"""A pseudo-triangulation that has passed its checks."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from ppt.core import progress
from ppt.core.arrays import INDEX, Indices, Positions
from ppt.core.errors import CheckError, InputError, InternalError
from ppt.core.graph import Graph
from ppt.formats import objects
from ppt.formats.files.document import graph_fields
from ppt.geometry.check import Faces
from ppt.geometry.clearance import clearance
from ppt.geometry.polygons import face_polygons
from ppt.results.checks.positions import (
    check_braced,
    check_drawing,
    check_with_shapely,
    with_braces,
)
from ppt.results.henneberg import HennebergSequence
from ppt.results.sealed import Sealed
from ppt.rigidity.rank import RankTest, rank_test, significant

if TYPE_CHECKING:
    import networkx as nx
    from shapely import Polygon

Rank = Literal["auto", "exact"]


@dataclass(frozen=True, eq=False, repr=False)
class Drawing(Sealed):
    """A graph at positions that passed the exact check.

    Attributes:
        graph: the vertices, the edges and the positions.
        topology: the faces as the exact check found them, by vertex number.
        checks: what was run on these very coordinates, as the document records it.
        henneberg: the sequence along which it was built, if it was.
        clearance: the least distance from a vertex to an edge not its own, over the diameter.
        least_singular_value: of the pinned rigidity matrix with unit rows, if that was estimated.
        notes: further fields of the document, such as `grid`.
        braces: the edges that complete a flexible graph, by vertex number. The faces, the
            checks and the clearance are those of the graph with them.
    """

    graph: Graph
    topology: Faces
    checks: Mapping[str, Any]
    henneberg: HennebergSequence | None = None
    clearance: float | None = None
    least_singular_value: float | None = None
    notes: Mapping[str, Any] = field(default_factory=dict)
    braces: Indices = field(default_factory=lambda: np.empty((0, 2), INDEX))

    def __post_init__(self) -> None:
        """Only `checked_drawing` seals one."""

    def _arrays(self) -> tuple[NDArray[Any] | None, ...]:
        hull, inner, _ = self.topology
        return self.graph.edges, self.graph.positions, self.braces, hull, inner.members

    def vouched(self) -> "Drawing":
        """This drawing; or, if its arrays have been changed, one that is checked afresh.

        That one has no notes, since they may have become false. If it fails, CheckError says why.
        """
        if self._seal == self._imprint():
            return self
        graph = self.graph.placed(self.positions)
        same_edges = self._seal is not None and self._seal[0] == self._imprint()[0]
        pointed = not len(self.braces) and not len(self.topology.non_pointed)
        try:
            return checked_drawing(
                graph,
                braces=None if pointed else self.braces,
                henneberg=self.henneberg if same_edges else None,
            )
        except CheckError as fault:
            raise CheckError(f"the drawing was changed after its check: {fault}") from None

    @property
    def positions(self) -> Positions:
        """An (n, 2) array, parallel to the vertices: float64, or exact numbers as objects."""
        return self.graph.need_positions()

    @property
    def hull(self) -> list[Hashable]:
        """The outer face, counter-clockwise."""
        return self.graph.labels(self.topology.hull)

    @property
    def faces(self) -> list[list[Hashable]]:
        """The pseudo-triangles, each counter-clockwise."""
        return self.graph.ring_labels(self.topology.inner)

    @property
    def added(self) -> list[list[Hashable]]:
        """The braces that complete a flexible graph. They are not among its edges."""
        return self.graph.labels(self.braces)

    @property
    def non_pointed(self) -> list[Hashable]:
        """The vertices that have no big angle."""
        return self.graph.labels(self.topology.non_pointed)

    @property
    def braced(self) -> Graph:
        """The graph with the braces after its own edges."""
        return with_braces(self.graph, self.braces)

    def to_document(self) -> dict[str, Any]:
        """The JSON document, as a dictionary."""
        if (vouched := self.vouched()) is not self:
            return vouched.to_document()
        document = graph_fields(self.graph)
        if len(self.braces) or self.graph.m > max(0, 2 * self.graph.n - 3):
            document |= {"added": self.added, "non_pointed": self.non_pointed}
        document |= {"hull": self.hull, "faces": self.faces}
        if self.henneberg is not None:
            document["henneberg"] = self.henneberg.to_field()
        document["checks"] = dict(self.checks)
        if self.clearance is not None:
            document["clearance"] = self.clearance
        return document | dict(self.notes)

    def to_networkx(self) -> "nx.Graph[Any]":
        """A networkx graph, with each node's position in its `pos`."""
        return objects.to_networkx(self.graph)

    def to_shapely(self) -> list["Polygon"]:
        """A shapely polygon for each of `faces`."""
        return face_polygons(self.positions, self.vouched().topology)

    def to_framework(self) -> Any:
        """A PyRigi Framework. Exact coordinates stay exact."""
        return objects.to_framework(self.graph)

    def _repr_svg_(self) -> str:
        from ppt.render import scene_of, svg

        return svg(scene_of(self))

    def __repr__(self) -> str:
        return f"<Drawing: {self.graph.n:,} vertices, {len(self.topology.hull):,} on the hull>"


def checked_drawing(
    graph: Graph,
    *,
    braces: Indices | None = None,
    rank: Rank | None = "auto",
    second_opinion: bool = True,
    measure: bool = True,
    henneberg: HennebergSequence | None = None,
    notes: Mapping[str, Any] | None = None,
) -> Drawing:
    """The graph at its positions, if they pass the exact check and the others that are asked for.

    Args:
        braces: edges that complete the graph, perhaps none. Where these are given, vertices need
            not be pointed.
        rank: how to run the rank test, or None for not at all.
        second_opinion: run shapely's check.
        measure: find the clearance.
    """
    if rank not in ("auto", "exact", None):
        raise InputError(f"the rank must be 'auto' or 'exact', not {rank!r}")
    pointed = braces is None
    faces = check_drawing(graph) if braces is None else check_braced(graph, braces)
    braces = np.empty((0, 2), INDEX) if braces is None else np.array(braces, INDEX).reshape(-1, 2)
    whole = with_braces(graph, braces)
    try:  # The exact check is the authority, so if another now objects, the fault is ours.
        agreed = check_with_shapely(whole, faces, pointed) if second_opinion else None
        test = None if rank is None else require_full_rank(whole, rank)
    except CheckError as fault:
        raise InternalError(f"the exact check passed, and yet {fault}") from fault
    gap = significant(clearance(graph.need_positions(), faces)) if measure else None
    findings = ["exact: passed"]
    if second_opinion:
        findings.append("shapely: passed" if agreed else "shapely: not run, it needs float64")
    if gap is not None:
        findings.append(f"clearance {gap:.2g}")
    progress.stage("check", "; ".join(findings))
    found, method, least = test or (None, None, None)
    if found is not None:
        progress.stage("rank", f"{found:,} of {found:,} ({method})")
    checks = {"exact": True, "shapely": agreed, "rank": found, "rank_method": method}
    drawing = Drawing(graph, faces, checks, henneberg, gap, least, notes or {}, braces)
    object.__setattr__(drawing, "_seal", drawing._imprint())
    return drawing


def require_full_rank(graph: Graph, rank: Rank) -> RankTest:
    test = rank_test(graph.edges, graph.need_positions(), exact=rank == "exact")
    full = max(0, 2 * graph.n - 3)
    if test.rank != full:
        progress.stage("rank", f"{test.rank:,} of {full:,} ({test.method})")
        raise CheckError(graph.locate(f"the rigidity matrix has rank {test.rank:,}, not {full:,}"))
    return test
