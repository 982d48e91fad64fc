"""The file that a command reads, and the options that say how to read it."""

from collections.abc import Iterator
from contextvars import Context, copy_context
from dataclasses import dataclass, replace
from itertools import chain
from typing import Annotated

import typer

from ppt.core import progress
from ppt.core.errors import InputError
from ppt.core.graph import Graph, counted
from ppt.datasets.reading import each_graph
from ppt.formats.catalogue import NAMES
from ppt.formats.reading import placed_at, read_placed, terms_of
from ppt.formats.shapes.outline import Outline, outline_of
from ppt.formats.shapes.parts import Geometries, framework_of, points_of
from ppt.formats.values.terms import FirstRow, Terms


@dataclass(frozen=True)
class Input:
    file: Annotated[str, typer.Argument(metavar="FILE", help="The input, or - for standard input.")]
    format: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="NAME",
            help=f"The input's format, if not to be recognised: {', '.join(NAMES)}.",
        ),
    ] = None
    positions: Annotated[
        str | None,
        typer.Option(
            "--positions",
            metavar="POINTS",
            help="Take the positions from this file, matched by label.",
        ),
    ] = None
    columns: Annotated[
        str | None,
        typer.Option(
            "--columns",
            metavar="A,B",
            help="A table's columns, by name or from 1: the ends, x1,y1,x2,y2, or [label,]x,y.",
        ),
    ] = None
    first_row: Annotated[
        FirstRow | None, typer.Option("--first-row", help="What a table's first row is.")
    ] = None
    comments: Annotated[
        bool | None,
        typer.Option(
            "--comments/--no-comments", help="Whether #, % and // start comments in a table."
        ),
    ] = None
    no_guess: Annotated[
        bool, typer.Option("--no-guess", help="Fail if the input could be read in two ways.")
    ] = False

    def terms(self, most_vertices: int | None = None, doing: str = "") -> Terms:
        if self.file == self.positions == "-":
            raise InputError("the graph and its positions cannot both come from standard input")
        terms = terms_of(
            self.format, self.columns, self.first_row, self.comments, not self.no_guess
        )
        return replace(terms, most_vertices=most_vertices, doing=doing)

    def graphs(self) -> Iterator[Graph]:
        return self._graphs(self.terms())

    def one_or_many(
        self, most_vertices: int | None = None, doing: str = ""
    ) -> Graph | Iterator[Graph]:
        """The file's only graph, or else all of its graphs.

        One that is past `most_vertices`, the limit for `doing`, is refused as soon as that shows.
        """
        terms = self.terms(most_vertices, doing)
        graphs = self._graphs(terms)
        first = next(graphs)  # An input without one is an error.
        try:
            return _then_announce(chain((first, next(graphs)), graphs), terms, copy_context())
        except StopIteration:
            _announce(first.summary(), terms)
            return first
        except InputError as error:
            return _then_fail(first, error)

    def points(self) -> Graph:
        placed, terms = self._placed()
        graph = points_of(placed)
        _announce(counted(graph.n, "point"), terms)
        return graph

    def graph_or_points(self) -> Graph:
        """A graph with positions. It has no edges if the file has only points."""
        placed, terms = self._placed()
        graph = framework_of(placed)
        _announce(graph.summary() if graph.m else counted(graph.n, "point"), terms)
        return graph

    def outline(self) -> Outline:
        """One polygon or chain, with its points in order."""
        placed, terms = self._placed()
        outline = outline_of(placed)
        _announce(counted(outline.points.n, "point"), terms)
        return outline

    def _graphs(self, terms: Terms) -> Iterator[Graph]:
        return placed_at(each_graph(self.file, terms), self.positions, terms)

    def _placed(self) -> tuple[Graph | Geometries, Terms]:
        terms = self.terms()
        if self.positions is None:
            return read_placed(self.file, terms), terms
        graphs = self._graphs(terms)
        graph = next(graphs)
        if next(graphs, None) is not None:
            raise InputError(f"{self.file}: there are several graphs here, and one is wanted")
        return graph, terms


def _announce(what: str, terms: Terms) -> None:
    progress.stage("read", f"{what} ({', '.join(terms.found.values())})")


def _then_announce(graphs: Iterator[Graph], terms: Terms, heard: Context) -> Iterator[Graph]:
    """The stream, and at its end the `read` line, though each graph's own stages are silenced."""
    count = 0
    for graph in graphs:
        count += 1
        yield graph
    heard.run(_announce, counted(count, "graph"), terms)


def _then_fail(graph: Graph, error: InputError) -> Iterator[Graph]:
    yield graph
    raise error
