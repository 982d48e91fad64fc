"""What the caller of a reader has settled, and what the reader tells it in return."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Literal, get_args

from ppt.core import limits
from ppt.core.errors import InputError, LimitError, PptWarning, warn

FirstRow = Literal["data", "header", "counts"]


class TooManyVertices(LimitError):
    """The graph is past the limit of the job that it is read for."""


@dataclass(frozen=True)
class Terms:
    """How an input is to be read. What is None or empty is left to the evidence.

    Attributes:
        format: our name for its format.
        columns: the columns to use, by name or by number from 1.
        first_row: what the first row of a table is.
        comments: whether "#", "%" and "//" start comments in a table.
        guess: whether a doubt is only a warning.
        keyed: whether points must have labels, to be matched with a graph's.
        native: whether the values are Python's own, so that any hashable one is a label.
        verbatim: whether they are from a result of ours, so that even 1.0 stays as it is.
        most_vertices, doing: the limit of the caller's job, and its name.
        partial: whether only the start of the graph is at hand.
        found: how it was read, for the user: the "format", and the "columns".
    """

    format: str | None = None
    columns: tuple[str, ...] = ()
    first_row: FirstRow | None = None
    comments: bool | None = None
    guess: bool = True
    keyed: bool = False
    native: bool = False
    verbatim: bool = False
    most_vertices: int | None = None
    doing: str = ""
    partial: bool = False
    found: dict[str, str] = field(default_factory=dict, compare=False)

    def __post_init__(self) -> None:
        if self.first_row not in (None, *get_args(FirstRow)):
            choices = ", ".join(get_args(FirstRow))
            raise InputError(f"the first row cannot be {self.first_row!r}: choose from {choices}")

    def doubt(self, message: str) -> None:
        """Say which of two plausible readings was taken, and what would settle it."""
        if not self.guess:
            raise InputError(f"{message} (an error, since guessing is off)")
        warn(message)

    def require(self, place: str, vertices: int = 0, edges: int = 0) -> None:
        """Refuse counts past a limit, as soon as a file states them or has reached them."""
        limits.require_counts(place, vertices, edges)
        most = self.most_vertices
        # The start of a file may hold a few labels that turn out to be no vertices.
        if most is not None and vertices > most + self.partial * (2 + most // 100):
            count = f"{'at least ' * self.partial}{vertices:,}"
            cause = f"{count} vertices are past the limit of {most:,} for {self.doing}"
            raise TooManyVertices(f"{place}: {cause}" if place else cause)

    def require_so_far(self, place: str, vertices: int) -> None:
        """The same, for a reader to call with each vertex that it meets."""
        if vertices % 1024 == 0:
            replace(self, partial=True).require(place, vertices)


@contextmanager
def glancing(terms: Terms) -> Iterator[Terms]:
    """Terms for the start of a graph. Too many vertices refuse it, and any other fault can wait."""
    try:
        with warnings.catch_warnings(action="ignore", category=PptWarning):
            yield replace(terms, partial=True, guess=True, found={})
    except TooManyVertices:
        raise
    except InputError:
        return
