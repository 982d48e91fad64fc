"""`ppt henneberg`: the steps that build a Laman graph."""

from functools import partial
from typing import Annotated

import typer

from ppt.api.verification import henneberg_sequence
from ppt.cli.console import console
from ppt.cli.input import Input
from ppt.cli.look import Look
from ppt.cli.options import Output, Quiet
from ppt.cli.stream import answer_each
from ppt.core import progress
from ppt.core.graph import Graph
from ppt.results.henneberg import HennebergSequence, Method


def henneberg(
    source: Input,
    look: Look,
    method: Annotated[
        Method, typer.Option(help="The oracle. auto is rbh up to 2,000 vertices, and then pebble.")
    ] = "auto",
    output: Output = None,
    quiet: Quiet = False,
) -> None:
    """Write the Henneberg steps that build a Laman graph.

    A step of type I joins a new vertex to two old ones. A step of type II removes an edge, and
    joins a new vertex to its ends and to one more. Each method gives the same steps.

    \b
    Example:
      ppt henneberg graph.json -o steps.json
    """
    with console(quiet):
        answer_each(source, look, output, partial(_answer, method=method))


def _answer(graph: Graph, method: Method) -> HennebergSequence:
    sequence = henneberg_sequence(graph, method)
    progress.stage("henneberg", sequence.summary())
    return sequence
