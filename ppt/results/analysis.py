"""What `analyze` finds: the rigidity of a graph, and of its framework if it has positions."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from ppt.core.arrays import Floats
from ppt.core.graph import Graph
from ppt.formats.files.document import graph_fields
from ppt.laman.components import GenericRigidity
from ppt.results.report import report
from ppt.rigidity.placement import Placement


@dataclass(frozen=True, eq=False, repr=False)
class Analysis:
    """How rigid a graph is. `print` gives the report, and a notebook shows the picture.

    Attributes:
        generic: what holds at almost all positions, by vertex and edge number.
        placed: what holds at the graph's own positions, if it has any.
    """

    graph: Graph
    generic: GenericRigidity
    placed: Placement | None

    @property
    def rank(self) -> int:
        """The generic rank: the greatest number of independent edges."""
        return self.generic.rank

    @property
    def degrees_of_freedom(self) -> int:
        """2n − 3 − rank, which is 0 just when the graph is generically rigid."""
        return max(2 * self.graph.n - 3, 0) - self.rank

    @property
    def laman(self) -> bool:
        return not self.degrees_of_freedom and self.rank == self.graph.m

    @property
    def rigid_components(self) -> list[list[Hashable]]:
        """The maximal rigid sets of vertices, the largest first."""
        return self.graph.ring_labels(self.generic.components)

    @property
    def redundant_edges(self) -> list[list[Hashable]]:
        """Every edge that lies in a circuit, and could go without any loss of rigidity."""
        return self.graph.labels(self.graph.edges[self.generic.redundant])

    @property
    def remove(self) -> list[list[Hashable]]:
        """The fewest edges to remove, so that with `add` the graph is Laman."""
        return self.graph.labels(self.graph.edges[self.generic.remove])

    @property
    def add(self) -> list[list[Hashable]]:
        """The fewest edges to add, so that without `remove` the graph is Laman."""
        return self.graph.labels(self.generic.add)

    @property
    def framework_rank(self) -> int | None:
        """The rank of the rigidity matrix as placed."""
        return None if self.placed is None else self.placed.rank

    @property
    def special_position(self) -> bool | None:
        """Whether the rank as placed is below the generic rank."""
        return None if self.placed is None else self.placed.rank < self.rank

    @property
    def least_singular_value(self) -> float | None:
        """How far the position is from special: see `Placement`."""
        return None if self.placed is None else self.placed.least_singular_value

    @property
    def motions(self) -> Floats | None:
        """A basis of the non-trivial infinitesimal motions, (k, n, 2)."""
        return None if self.placed is None else self.placed.motions

    @property
    def stresses(self) -> Floats | None:
        """A basis of the self-stresses, (k, m)."""
        return None if self.placed is None else self.placed.stresses

    def to_document(self) -> dict[str, Any]:
        generic = ("laman", "rank", "degrees_of_freedom", "rigid_components", "redundant_edges")
        document = graph_fields(self.graph)
        document |= {name: getattr(self, name) for name in (*generic, "remove", "add")}
        if (placed := self.placed) is not None:
            document |= {
                "framework_rank": placed.rank,
                "exact": placed.tolerance is None,
                "tolerance": placed.tolerance,
                "special_position": self.special_position,
                "least_singular_value": placed.least_singular_value,
                "motion_count": placed.motion_count,
                "stress_count": placed.stress_count,
                "motions": None if placed.motions is None else placed.motions.tolist(),
                "stresses": None if placed.stresses is None else placed.stresses.tolist(),
            }
        return document

    def __str__(self) -> str:
        return report(self)

    def __repr__(self) -> str:
        placed = "" if self.placed is None else f", {self.placed.rank:,} as placed"
        return f"<Analysis: rank {self.rank:,} of {self.rank + self.degrees_of_freedom:,}{placed}>"

    def _repr_svg_(self) -> str | None:
        from ppt.render import Scene, svg

        return svg(Scene(self.graph, analysis=self)) if self.graph.n <= 5_000 else None
