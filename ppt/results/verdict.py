"""Is a graph Laman? A yes comes with a red-black hierarchy, and a no with a witness."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np

from ppt.core.arrays import INDEX, Indices
from ppt.core.errors import CheckError, InputError, InternalError, NotLamanError
from ppt.core.graph import Graph
from ppt.core.jit import run
from ppt.formats.files.document import graph_fields
from ppt.laman.decomposition import WORK, decompose, leftover_component
from ppt.laman.hierarchy import Hierarchy, build_hierarchy
from ppt.laman.pebble import find_circuit, new_game
from ppt.laman.trees import Trees, find_trees
from ppt.results.checks.hierarchy import check_hierarchy
from ppt.results.sealed import Sealed

Verifier = Literal["rbh", "pebble"]


@dataclass(frozen=True, eq=False, repr=False)
class Verdict(Sealed):
    """Whether a graph is Laman, and why. It is true if the graph is.

    Attributes:
        graph: the graph that was verified.
        laman: the answer.
        reason: why it is not Laman, or None if it is.
    """

    graph: Graph
    laman: bool
    reason: str | None = None
    _witness: Indices | None = None
    _groups: tuple[Trees, Indices] | None = None

    def __bool__(self) -> bool:
        return self.laman

    @cached_property
    def witness(self) -> list[Any] | None:
        """k vertices that span more than 2k − 3 edges. None for a yes, or for too few edges."""
        return None if self._witness is None else self.graph.labels(self._witness)

    @cached_property
    def hierarchy(self) -> Hierarchy | None:
        """The red-black hierarchy, built and certified on first use. None for a no, or n = 1."""
        graph = self.graph
        if not self.laman or graph.n == 1:
            return None
        groups = self._groups or _by_decomposition(graph)._groups
        if groups is None:
            raise InternalError(graph.locate("the two verifiers disagree"))
        hierarchy = build_hierarchy(graph.edges, *groups)
        try:
            check_hierarchy(graph, hierarchy)
        except CheckError as fault:
            raise InternalError(f"our own hierarchy fails its check: {fault}") from fault
        return hierarchy

    def require(self) -> None:
        """Raise NotLamanError unless the graph is Laman."""
        if not self.laman:
            raise NotLamanError(self.graph.locate(str(self)), self.witness)

    def to_field(self) -> dict[str, Any]:
        """The answer alone, as `ppt verify --json` writes it."""
        if self.laman:
            return {"laman": True}
        return {"laman": False, "reason": self.reason, "witness": self.witness}

    def to_document(self) -> dict[str, Any]:
        """The certificate: the graph with its hierarchy. Raises NotLamanError for a no."""
        self.require()
        document = graph_fields(self.vouched().graph, placed=False)
        if self.hierarchy is not None:
            document["hierarchy"] = self.hierarchy.to_field()
        return document

    def to_witness(self) -> dict[str, Any]:
        """The document of a no: the graph with its witness. Raises InputError for a yes."""
        if self.laman:
            raise self.graph.error("a Laman graph has no witness, but a certificate")
        return graph_fields(self.vouched().graph, placed=False) | self.to_field()

    def _arrays(self) -> tuple[Indices]:
        return (self.graph.edges,)

    def __str__(self) -> str:
        return "Laman" if self.laman else f"not Laman: {self.reason}"

    def __repr__(self) -> str:
        return f"<Verdict: {self}>"


def decide(graph: Graph, method: Verifier = "rbh") -> Verdict:
    """The verdict on a graph with at least one vertex."""
    if method not in get_args(Verifier):
        raise InputError(f"the method must be 'rbh' or 'pebble', not {method!r}")
    verdict = by_counting(graph)
    if verdict is not None:
        return verdict
    return _by_decomposition(graph) if method == "rbh" else _by_pebbles(graph)


def by_counting(graph: Graph) -> Verdict | None:
    """The verdict, if the numbers of vertices and edges settle it."""
    n, m = graph.n, graph.m
    if n == 0:
        raise graph.error("the graph is empty: it has no vertices")
    if n == 1:
        return Verdict(graph, True)
    if m == 2 * n - 3:
        return None
    counts = f"{n:,} vertices need 2n − 3 = {2 * n - 3:,}, and there are {m:,}"
    if m < 2 * n - 3:
        return Verdict(graph, False, f"too few edges: {counts}")
    return Verdict(graph, False, f"too many edges: {counts}", np.arange(n, dtype=INDEX))


def _by_decomposition(graph: Graph) -> Verdict:
    trees, witness = find_trees(graph.n, graph.edges, WORK)
    if len(witness):
        return overbraced(graph, witness)
    group, left_over = run(decompose, 0)(trees)
    if left_over:
        return overbraced(graph, run(leftover_component, 2 * graph.n)(trees, group))
    return Verdict(graph, True, _groups=(trees, group))


def _by_pebbles(graph: Graph) -> Verdict:
    witness = find_circuit(new_game(graph.n), graph.edges)
    return overbraced(graph, witness) if len(witness) else Verdict(graph, True)


def overbraced(graph: Graph, witness: Indices) -> Verdict:
    """A no, once the witness's edges have been counted afresh."""
    witness = np.unique(witness).astype(INDEX)
    k, spanned = len(witness), spanned_edges(graph, witness)
    if k < 2 or spanned <= 2 * k - 3:
        raise InternalError(graph.locate("our own witness spans too few edges"))
    reason = (
        f"{k:,} vertices span {spanned:,} edges, more than 2k − 3 = {2 * k - 3:,}: "
        f"{graph.mention(witness.tolist())}"
    )
    return Verdict(graph, False, reason, witness)


def spanned_edges(graph: Graph, vertices: Indices) -> int:
    inside = np.zeros(graph.n, np.bool_)
    inside[vertices] = True
    return int(np.count_nonzero(inside[graph.edges[:, 0]] & inside[graph.edges[:, 1]]))
