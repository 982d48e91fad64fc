"""`ppt move`: the motion of a linkage, or the one that is left when a hull edge is removed."""

from typing import Annotated

import typer

from ppt.api import motion
from ppt.api.filming import FRAMES
from ppt.api.linkage import LINKAGE_VERTICES
from ppt.cli import options
from ppt.cli.console import console
from ppt.cli.input import Input
from ppt.cli.look import Look
from ppt.cli.stream import answer_each
from ppt.core.graph import Graph
from ppt.core.limits import EMBED_VERTICES
from ppt.results.motion import Motion

Frames = Annotated[
    int, typer.Option(min=2, metavar="K", help="How many frames, the first and last included.")
]


def move(
    source: Input,
    look: Look,
    remove: Annotated[
        tuple[str, str] | None,
        typer.Option(metavar="U V", help="Remove this hull edge, and open the drawing out."),
    ] = None,
    pin: Annotated[
        str | None, typer.Option(metavar="A,B", help="Hold these still, in place of `pinned`.")
    ] = None,
    frames: Frames = FRAMES,
    output: options.Output = None,
    quiet: options.Quiet = False,
) -> None:
    """Follow the motion of a linkage that has one degree of freedom.

    It goes round its whole cycle, or both ways until it can go no further. It passes dead points,
    and goes straight on at a branch point if it can.

    With --remove, a pointed pseudo-triangulation opens out until two edges align, and no distance
    between vertices shrinks. A graph without positions is embedded first.

    \b
    Examples:
      ppt move four_bar.json --pin A,D -o four_bar.html
      ppt move drawing.json --remove a b -o motion.html
    """

    def answer(graph: Graph) -> Motion:
        ends = map(graph.find, remove or ())
        pinned = None if pin is None else options.named_vertices(graph, pin)
        return motion.move(graph, *ends, frames=frames, pinned=pinned)

    with console(quiet):
        limit = (EMBED_VERTICES, "move") if remove else (LINKAGE_VERTICES, "moving a linkage")
        answer_each(source, look, output, answer, most_vertices=limit[0], doing=limit[1])
