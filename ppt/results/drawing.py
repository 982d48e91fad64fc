"""A pointed pseudo-triangulation that has passed its checks."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from ppt.core import progress
from ppt.core.arrays import Positions
from ppt.core.errors import CheckError, InputError
from ppt.core.graph import Graph
from ppt.formats import objects
from ppt.formats.files.document import graph_fields
from ppt.geometry.check import Faces
from ppt.geometry.clearance import clearance
from ppt.geometry.polygons import face_polygons
from ppt.results.checks.positions import check_drawing, check_with_shapely
from ppt.results.henneberg import HennebergSequence
from ppt.rigidity.rank import RankTest, rank_test, significant

if TYPE_CHECKING:
    import networkx as nx
    from shapely import Polygon

Rank = Literal["auto", "exact"]


@dataclass(frozen=True, eq=False, repr=False)
class Drawing:
    """A graph at positions that passed the exact check.

    Attributes:
        graph: the vertices, the edges and the positions.
        topology: the faces as the exact check found them, by vertex number.
        checks: what was run on these very coordinates, as the document records it.
        henneberg: the sequence along which it was built, if it was.
        clearance: the least distance from a vertex to an edge not its own, over the diameter.
        least_singular_value: of the pinned rigidity matrix with unit rows, if that was estimated.
        notes: further fields of the document, such as `grid`.
    """

    graph: Graph
    topology: Faces
    checks: Mapping[str, Any]
    henneberg: HennebergSequence | None = None
    clearance: float | None = None
    least_singular_value: float | None = None
    notes: Mapping[str, Any] = field(default_factory=dict)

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

    def to_document(self) -> dict[str, Any]:
        """The JSON document, as a dictionary."""
        document = graph_fields(self.graph) | {"hull": self.hull, "faces": self.faces}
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
        return face_polygons(self.positions, self.topology)

    def to_framework(self) -> Any:
        """A PyRigi Framework. Exact coordinates stay exact."""
        return objects.to_framework(self.graph)

    def _repr_svg_(self) -> str:
        from ppt.render import Scene, svg

        return svg(Scene(self.graph, self.topology))

    def __repr__(self) -> str:
        return f"<Drawing: {self.graph.n:,} vertices, {len(self.topology.hull):,} on the hull>"


def checked_drawing(
    graph: Graph,
    *,
    rank: Rank | None = "auto",
    second_opinion: bool = True,
    measure: bool = True,
    henneberg: HennebergSequence | None = None,
    notes: Mapping[str, Any] | None = None,
) -> Drawing:
    """The graph at its positions, if they pass the exact check and the others that are asked for.

    Args:
        rank: how to run the rank test, or None for not at all.
        second_opinion: run shapely's check.
        measure: find the clearance.
    """
    faces = check_drawing(graph)
    agreed = check_with_shapely(graph, faces) if second_opinion else None
    gap = significant(clearance(graph.need_positions(), faces)) if measure else None
    findings = ["exact: passed"]
    if second_opinion:
        findings.append("shapely: passed" if agreed else "shapely: not run, it needs float64")
    if gap is not None:
        findings.append(f"clearance {gap:.2g}")
    progress.stage("check", "; ".join(findings))
    found, method, least = (None, None, None) if rank is None else require_full_rank(graph, rank)
    checks = {"exact": True, "shapely": agreed, "rank": found, "rank_method": method}
    return Drawing(graph, faces, checks, henneberg, gap, least, notes or {})


def require_full_rank(graph: Graph, rank: Rank) -> RankTest:
    if rank not in ("auto", "exact"):
        raise InputError(f"the rank must be 'auto' or 'exact', not {rank!r}")
    test = rank_test(graph.edges, graph.need_positions(), exact=rank == "exact")
    full = max(0, 2 * graph.n - 3)
    progress.stage("rank", f"{test.rank:,} of {full:,} ({test.method})")
    if test.rank != full:
        raise CheckError(graph.locate(f"the rigidity matrix has rank {test.rank:,}, not {full:,}"))
    return test
