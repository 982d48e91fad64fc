"""A Henneberg sequence: the steps that build a Laman graph from one edge."""

from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.formats.files.document import graph_fields
from ppt.laman.oracles import Pebbling, Recomputing
from ppt.laman.reduction import take_apart
from ppt.results.sealed import Sealed
from ppt.results.verdict import Verdict

Method = Literal["auto", "rbh", "pebble"]

RBH_VERTICES = 2_000  # The largest graph for which "auto" takes the paper's route.


@dataclass(frozen=True, eq=False, repr=False)
class HennebergSequence(Sealed):
    """How to build a Laman graph, one vertex at a time.

    Attributes:
        graph: the graph that the steps build.
        method: the oracle that ran, "rbh" or "pebble".
        base: the numbers of the first edge's ends, or of the only vertex.
        steps: rows (v, a, b, c) of vertex numbers, in building order. Type I has c = −1, and
            joins v to a and b. Type II removes the edge (a, b), and joins v to a, b and c.
    """

    graph: Graph
    method: str
    base: Indices
    steps: Indices

    @property
    def type_two(self) -> int:
        """The number of steps of type II."""
        return int(np.count_nonzero(self.steps[:, 3] != NONE))

    def to_field(self) -> dict[str, Any]:
        """The value of "henneberg" in a document, in the user's labels."""
        self.vouched()
        splits = (self.steps[:, 3] != NONE).tolist()
        steps = [
            {"add": v, "to": [a, b, c], "remove": [a, b]} if split else {"add": v, "to": [a, b]}
            for (v, a, b, c), split in zip(self.graph.labels(self.steps), splits, strict=True)
        ]
        return {"method": self.method, "base": self.graph.labels(self.base), "steps": steps}

    def to_document(self) -> dict[str, Any]:
        return graph_fields(self.graph, placed=False) | {"henneberg": self.to_field()}

    def _arrays(self) -> tuple[Indices, ...]:
        return self.graph.edges, self.base, self.steps

    def summary(self) -> str:
        type_one = len(self.steps) - self.type_two
        return f"steps: {type_one:,} of type I, {self.type_two:,} of type II ({self.method})"

    def __repr__(self) -> str:
        return f"<HennebergSequence: {self.summary()}>"


def require_method(method: Method) -> None:
    if method not in get_args(Method):
        raise InputError(f"the method must be 'auto', 'rbh' or 'pebble', not {method!r}")


def derive(verdict: Verdict, method: Method = "auto") -> HennebergSequence:
    """The sequence of a graph that has been verified already."""
    require_method(method)
    verdict.require()
    graph, n = verdict.graph, verdict.graph.n
    if method == "auto":
        method = "rbh" if n <= RBH_VERTICES else "pebble"
    steps = take_apart(n, graph.edges, Recomputing if method == "rbh" else Pebbling)
    in_base = np.ones(n, np.bool_)
    in_base[steps[:, 0]] = False
    return HennebergSequence(graph, method, np.flatnonzero(in_base).astype(INDEX), steps)
