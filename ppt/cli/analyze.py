"""`ppt analyze`: the rigidity of any graph, and of its framework."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from ppt.api import analysis
from ppt.api.export import STREAMABLE, output_format
from ppt.cli.console import console
from ppt.cli.input import Input
from ppt.cli.look import Look
from ppt.cli.options import Output, Quiet, named_vertices
from ppt.core import progress
from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.formats.output import atomic
from ppt.results.analysis import Analysis

REPORT = "report"


def analyze(
    source: Input,
    look: Look,
    output: Output = None,
    json: Annotated[bool, typer.Option("--json", help="Write a document, not a report.")] = False,
    pin: Annotated[
        str | None,
        typer.Option(metavar="A,B", help="Fix these to the ground, in place of `pinned`."),
    ] = None,
    rank: Annotated[
        Literal["auto", "exact"],
        typer.Option(help="With exact, floats too get the exact rank of their values."),
    ] = "auto",
    tolerance: Annotated[
        float | None,
        typer.Option(metavar="T", help="Count singular values up to T as zero. [default: 1e-10]"),
    ] = None,
    quiet: Quiet = False,
) -> None:
    """Find how rigid any graph or framework is.

    Says whether it is rigid, redundantly rigid and globally rigid, and why not. Gives the degrees
    of freedom, the rigid components, the redundant edges, and the fewest edges to remove and add.
    With positions it adds the rank as placed, the infinitesimal motions, the self-stresses and
    prestress stability. OUT is a picture, .json, or .txt for the report.

    \b
    Example:
      ppt analyze linkage.json
      ppt analyze linkage.json --pin A,B -o linkage.svg
    """

    def analysed(graph: Graph) -> Analysis:
        pinned = None if pin is None else named_vertices(graph, pin)
        return analysis.analyze(graph, pinned=pinned, rank=rank, tolerance=tolerance)

    with console(quiet):
        to = _output_format(output, json)
        if look.sheet:
            look.write_sheet(map(analysed, source.graphs()), output, to if json else None)
            return
        graphs = source.one_or_many()
        several = not isinstance(graphs, Graph)
        if several and to not in (REPORT, *STREAMABLE):
            raise InputError(
                f"{source.file}: there are several graphs, and {output} can hold only one: "
                "write them as .jsonl, or draw them all with --sheet"
            )
        with atomic(output) as out:
            for found in map(analysed, [graphs] if isinstance(graphs, Graph) else graphs):
                out.write(_report(found, several) if to == REPORT else look.encode(found, to))
        if output:
            progress.stage("write", str(output))


def _output_format(output: Path | None, json: bool) -> str:
    if output is None or output.suffix.lower() == ".txt":
        return "json" if json else REPORT
    to = output_format(output)
    if json and to != "json":
        raise InputError(f"--json asks for a document, and the name {output} for {to}")
    return to


def _report(found: Analysis, several: bool) -> bytes:
    text = f"{found.graph.source}\n{found}\n\n" if several else f"{found}\n"
    return text.encode(errors="backslashreplace")
