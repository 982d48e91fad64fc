"""`ppt draw`: a picture of a document."""

from dataclasses import replace
from itertools import islice
from typing import Annotated

import typer

from ppt.api.export import Result, output_format
from ppt.api.verification import verify
from ppt.cli.console import console
from ppt.cli.input import Input
from ppt.cli.look import Look
from ppt.cli.options import Output, Quiet
from ppt.core import progress
from ppt.core.errors import InputError
from ppt.core.graph import Graph


def draw(
    source: Input,
    look: Look,
    output: Output = None,
    hierarchy: Annotated[
        bool,
        typer.Option("--hierarchy", help="Draw the hierarchy, and build one if there is none."),
    ] = False,
    index: Annotated[
        int | None,
        typer.Option(min=0, metavar="K", help="Of several graphs, draw number K, from 0."),
    ] = None,
    quiet: Quiet = False,
) -> None:
    """Draw a document: its motion, its analysis, its positions, or else its red-black hierarchy.

    Positions that pass the exact check get tinted faces and marked big angles, and any others are
    drawn as a plain framework. OUT ends in .svg, .pdf, .png, .tikz, .tex or .html; without it, SVG
    goes to standard output.

    \b
    Example:
      ppt draw drawing.json -o drawing.pdf --style mono --width 8cm
      ppt draw drawings.jsonl --sheet -o sheet.svg
      ppt draw graph.json --hierarchy -o hierarchy.svg
    """
    with console(quiet):
        to = "svg" if output is None else output_format(output)
        if look.sheet and index is None:
            graphs = source.graphs()
            look.write_sheet(map(_hierarchy_of, graphs) if hierarchy else graphs, output, to)
            return
        graph = _chosen(source, index)
        look.write(_hierarchy_of(graph) if hierarchy else graph, output, to)
        progress.stage("write", str(output or "standard output"))


def _chosen(source: Input, index: int | None) -> Graph:
    graphs = source.graphs()
    graph = next(islice(graphs, index, None), None)
    if graph is None:
        raise InputError(f"{source.file}: there is no graph number {index or 0}, counting from 0")
    if index is None and next(graphs, None) is not None:
        advice = "choose one with --index, or draw them all with --sheet"
        raise InputError(f"{source.file}: there are several graphs: {advice}")
    return graph


def _hierarchy_of(graph: Graph) -> Result:
    if "hierarchy" not in graph.fields:
        return verify(graph)
    return replace(graph, positions=None, fields={"hierarchy": graph.fields["hierarchy"]})
