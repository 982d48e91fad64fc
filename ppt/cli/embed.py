"""`ppt embed`: the whole pipeline."""

from functools import partial
from typing import Annotated, Any

import typer

from ppt.api.pipeline import embed_graph
from ppt.cli.console import console
from ppt.cli.input import Input
from ppt.cli.look import Look
from ppt.cli.options import Output, Quiet, named_vertices
from ppt.cli.stream import answer_each
from ppt.core import limits
from ppt.core.graph import Graph
from ppt.core.parallel import cores
from ppt.results.drawing import Drawing, Rank
from ppt.results.henneberg import Method


def embed(
    source: Input,
    look: Look,
    output: Output = None,
    any_planar: Annotated[
        bool, typer.Option("--any-planar", help="Draw any planar graph, with braces if it flexes.")
    ] = False,
    near: Annotated[
        bool, typer.Option("--near", help="Stay near the input's positions, in their units.")
    ] = False,
    method: Annotated[Method, typer.Option(help="The oracle of the Henneberg sequence.")] = "auto",
    outer: Annotated[
        str | None, typer.Option(metavar="A,B,C", help="The cycle that is to be the outer face.")
    ] = None,
    effort: Annotated[
        float, typer.Option(metavar="E", help="More buys clearance with time; 0 is no search.")
    ] = 1.0,
    exact: Annotated[bool, typer.Option("--exact", help='Write "p/q" coordinates.')] = False,
    grid: Annotated[bool, typer.Option("--grid", help="Write small integer coordinates.")] = False,
    rank: Annotated[Rank, typer.Option(help="exact: prove the rank with sympy.")] = "auto",
    jobs: Annotated[
        int,
        typer.Option(
            "--jobs", "-j", min=0, metavar="J", help="Processes for a stream; 0 is one a core."
        ),
    ] = 1,
    quiet: Quiet = False,
) -> None:
    """Draw a planar Laman graph as a pointed pseudo-triangulation.

    With --any-planar, a flexible graph gets braces, and an overbraced one has as few vertices that
    are not pointed as it can.

    The drawing is checked exactly, by shapely, and by the rank of its rigidity matrix. OUT is a
    document (.json, .jsonl), a picture (.svg, .pdf, .png, .tikz, .tex, .html), or a file for other
    tools (.graphml, .geojson, .dot, .node-link.json).

    \b
    Examples:
      ppt embed graph.json -o graph.svg
      ppt embed truss.json --any-planar --near -o truss.svg
      nauty-geng 7 11:11 | ppt embed - --jobs 2 > drawings.jsonl
    """
    options = {"method": method, "effort": effort, "exact": exact, "grid": grid, "rank": rank}
    options |= {"any_planar": any_planar, "near": near}
    with console(quiet):
        answer_each(
            source,
            look,
            output,
            partial(_draw, outer, options),
            jobs=jobs or cores(),
            most_vertices=limits.EMBED_VERTICES,
            doing="embed",
        )


def _draw(outer: str | None, options: dict[str, Any], graph: Graph) -> Drawing:
    if outer is None:
        return embed_graph(graph, **options)
    return embed_graph(graph, outer=named_vertices(graph, outer), **options)
