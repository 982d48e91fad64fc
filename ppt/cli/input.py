"""The file that a command reads, and the options that say how to read it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Annotated

import typer

from ppt.core import progress
from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.datasets.reading import read_all
from ppt.formats import read_points


@dataclass(frozen=True)
class Input:
    file: Annotated[str, typer.Argument(metavar="FILE", help="The input, or - for standard input.")]
    format: Annotated[
        str | None,
        typer.Option(
            "--format", metavar="NAME", help="The input's format, if not to be recognised."
        ),
    ] = None

    def graphs(self) -> Iterator[Graph]:
        return iter(read_all(self.file, self.format))

    def one_or_many(self) -> Graph | Iterator[Graph]:
        """The file's only graph, or else all of its graphs."""
        graphs = self.graphs()
        first = next(graphs)  # An input without one is an error.
        try:
            return chain((first, next(graphs)), graphs)
        except StopIteration:
            progress.stage("read", first.summary())
            return first
        except InputError as error:
            return _then_fail(first, error)

    def points(self) -> Graph:
        graph = read_points(self.file, self.format)
        progress.stage("read", f"{graph.n:,} points")
        return graph


def _then_fail(graph: Graph, error: InputError) -> Iterator[Graph]:
    yield graph
    raise error
