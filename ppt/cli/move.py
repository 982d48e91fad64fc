"""`ppt move`: the expansive motion left when a hull edge is removed."""

from typing import Annotated

import typer

from ppt.api import motion
from ppt.cli import options
from ppt.cli.console import console
from ppt.cli.input import Input
from ppt.cli.look import Look
from ppt.cli.stream import answer_each
from ppt.core.graph import Graph
from ppt.results.motion import Motion


def move(
    source: Input,
    look: Look,
    remove: Annotated[
        tuple[str, str], typer.Option(metavar="U V", help="The hull edge to remove.")
    ],
    frames: Annotated[
        int, typer.Option(min=2, metavar="K", help="How many frames, the first and last included.")
    ] = motion.FRAMES,
    output: options.Output = None,
    quiet: options.Quiet = False,
) -> None:
    """Remove a hull edge, and follow the expansive motion.

    The motion runs until two edges align. Bars keep their lengths, and no distance between
    vertices shrinks. A graph without positions is embedded first, with that edge on its hull.

    \b
    Example:
      ppt move drawing.json --remove a b -o motion.html
    """

    def answer(graph: Graph) -> Motion:
        u, v = map(graph.find, remove)
        return motion.move(graph, u, v, frames=frames)

    with console(quiet):
        answer_each(source, look, output, answer)
