"""A document under check, and what has been measured of it so far."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar, cast

from ppt.core.graph import Graph
from ppt.results.drawing import Rank

Measured = TypeVar("Measured")

# What a document is, and so what its positions are said to be.
Genre = Literal["drawing", "motion", "analysis", "verdict"]


@dataclass(frozen=True, eq=False)
class Claims:
    """What the checkers of one document share.

    Attributes:
        graph: with the document's fields.
        genre: which kind of document it is.
        rank: how to find the rank of a rigidity matrix.
        index: its place in its dataset, if that is known.
    """

    graph: Graph
    genre: Genre
    rank: Rank = "auto"
    index: int | None = None
    _measured: dict[object, object] = field(default_factory=dict)

    def once(self, measure: Callable[["Claims"], Measured]) -> Measured:
        """`measure(self)`, which runs only the first time that a checker asks for it."""
        if measure not in self._measured:
            self._measured[measure] = measure(self)
        return cast("Measured", self._measured[measure])


# A checker is given the value of its field, unless that is null or absent. It raises CheckError if
# the value is false, and InputError if it is malformed. It returns None if it has verified all of
# it, and otherwise says what it has not, and why.
Checker = Callable[[Claims, Any], str | None]
