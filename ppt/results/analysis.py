"""What `analyze` finds: the rigidity of a graph, and of its framework if it has positions."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from ppt.core.arrays import Floats
from ppt.core.graph import Graph
from ppt.formats.files.document import graph_fields
from ppt.laman.components import GenericRigidity
from ppt.laman.ground import NO_PINS, full_rank
from ppt.laman.redundancy import Reasons, distinct, reasons, rigid
from ppt.results.report import report
from ppt.results.sealed import Sealed
from ppt.rigidity.advice import Advice, advise
from ppt.rigidity.placement import Placement
from ppt.rigidity.prestress import prestress_stable

NEAR = 1e-5  # A least singular value below this is worth a remark.

_OF_THE_GRAPH = (
    *("laman", "rank", "degrees_of_freedom", "rigid_components", "redundant_edges"),
    *("remove", "add", "rigid", "redundantly_rigid", "globally_rigid"),
    *("essential_edge", "separator"),
)


@dataclass(frozen=True, eq=False, repr=False)
class Analysis(Sealed):
    """How rigid a graph is. `print` gives the report, and a notebook shows the picture.

    With pins, everything but `laman` is said of the graph together with the ground.

    Attributes:
        graph: a copy of the one that was analysed.
        generic: what holds at almost all positions, by vertex and edge number.
        placed: what holds at the graph's own positions, if it has any.
    """

    graph: Graph
    generic: GenericRigidity
    placed: Placement | None

    @cached_property
    def reasons(self) -> Reasons:
        """The verdicts beyond rigidity, with `essential_edge` and `separator` as numbers."""
        return reasons(self.graph.n, self.vouched().graph.edges, self.generic)

    @cached_property
    def advice(self) -> Advice:
        """`remove` and `add` as numbers, and whether they work as placed."""
        if self.placed is None:
            return Advice(self.generic.remove, self.generic.add)
        return advise(self.placed)

    @property
    def pinned(self) -> list[Hashable]:
        """The vertices that are held still."""
        return self.graph.labels(self.generic.pins)

    @property
    def rank(self) -> int:
        """The generic rank: the greatest number of independent edges."""
        return self.generic.rank

    @property
    def degrees_of_freedom(self) -> int:
        """2n − 3 − rank; or with pins, two for each other vertex, less the rank."""
        return full_rank(self.graph.n, self.generic.pins) - self.rank

    @property
    def laman(self) -> bool:
        """Whether the graph itself is Laman, pinned or not."""
        n, edges = self.graph.n, self.graph.edges
        if len(edges) != full_rank(n, NO_PINS):
            return False
        return rigid(n, edges, NO_PINS) if len(self.generic.pins) else self.rigid

    @property
    def rigid(self) -> bool:
        """Whether it is rigid at almost all positions. With pins, whether it stands."""
        return not self.degrees_of_freedom

    @property
    def redundantly_rigid(self) -> bool:
        """Whether it is rigid without any one of its edges."""
        return self.reasons.redundantly_rigid

    @property
    def globally_rigid(self) -> bool:
        """Whether at almost all positions the lengths of its edges allow only one shape."""
        return self.reasons.globally_rigid

    @property
    def essential_edge(self) -> list[Hashable] | None:
        """An edge that a rigid graph cannot spare. If it is repeated, all its copies are meant."""
        edge = self.reasons.essential
        return None if edge is None else self.graph.labels(self.graph.edges[edge])

    @property
    def separator(self) -> list[Hashable] | None:
        """As few vertices as disconnect the graph, if two or fewer do."""
        cut = self.reasons.separator
        return None if cut is None else self.graph.labels(cut)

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
        """The fewest edges to remove, so that with `add` it is minimally rigid: as placed too."""
        return self.graph.labels(self.graph.edges[self.advice.remove])

    @property
    def add(self) -> list[list[Hashable]]:
        """The fewest edges to add, so that without `remove` it is minimally rigid."""
        return self.graph.labels(self.advice.add)

    @property
    def rigid_when_braced(self) -> bool | None:
        """Whether `remove` and `add` leave the framework infinitesimally rigid as placed."""
        return self.advice.works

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
    def nearly_singular(self) -> bool:
        """Whether the position is not special, but only just."""
        least = self.least_singular_value
        return not self.special_position and least is not None and least < NEAR

    @property
    def motions(self) -> Floats | None:
        """A basis of the non-trivial infinitesimal motions, (k, n, 2)."""
        return None if self.placed is None else _copy(self.placed.motions)

    @property
    def stresses(self) -> Floats | None:
        """A basis of the self-stresses, (k, m)."""
        return None if self.placed is None else _copy(self.placed.stresses)

    @cached_property
    def prestress_stable(self) -> bool | None:
        """Whether a self-stress blocks every infinitesimal motion. None where that is not known."""
        return None if self.placed is None else prestress_stable(self.placed)

    def to_document(self) -> dict[str, Any]:
        graph = self.vouched().graph
        document = graph_fields(graph)
        if len(distinct(graph.edges)) < graph.m:  # Or a reader would merge the copies.
            document["multigraph"] = True
        if len(self.generic.pins):
            document["pinned"] = self.pinned
        document |= {name: getattr(self, name) for name in _OF_THE_GRAPH}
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
                "prestress_stable": self.prestress_stable,
                "rigid_when_braced": self.rigid_when_braced,
            }
        return document

    def _arrays(self) -> tuple[NDArray[Any] | None, ...]:
        _, components, redundant, remove, add, pins = self.generic
        return self.graph.edges, self.graph.positions, *components, redundant, remove, add, pins

    def __str__(self) -> str:
        return report(self.vouched())

    def __repr__(self) -> str:
        placed = "" if self.placed is None else f", {self.placed.rank:,} as placed"
        return f"<Analysis: rank {self.rank:,} of {self.rank + self.degrees_of_freedom:,}{placed}>"

    def _repr_svg_(self) -> str | None:
        from ppt.render import scene_of, svg

        return svg(scene_of(self)) if self.graph.n <= 5_000 else None


def _copy(basis: Floats | None) -> Floats | None:
    """The user may scale a basis in place, and what is written later must not change."""
    return None if basis is None else basis.copy()
