"""`ppt unfold`: opening out a polygon or a chain."""

from typing import Annotated

import typer

from ppt.api import unfolding
from ppt.api.export import output_format
from ppt.api.filming import FRAMES
from ppt.cli import options
from ppt.cli.console import console
from ppt.cli.input import Input
from ppt.cli.look import Look
from ppt.cli.move import Frames
from ppt.core import progress


def unfold(
    source: Input,
    look: Look,
    chain: Annotated[
        bool, typer.Option("--open", help="Leave out the side from the last point to the first.")
    ] = False,
    frames: Frames = FRAMES,
    output: options.Output = None,
    quiet: options.Quiet = False,
) -> None:
    """Open a simple polygon out to a convex one, or a chain to a straight one.

    FILE holds its points in order, WKT or GeoJSON. The sides keep their lengths and no distance
    between vertices ever shrinks, so nothing collides. The limit is 1,000 vertices.

    \b
    Examples:
      ppt unfold spiral.csv -o spiral.html
      ppt unfold spiral.csv --open --frames 120 -o chain.svg
    """
    with console(quiet):
        to = output_format(output)
        motion = unfolding.unfold(source.outline(), False if chain else None, frames=frames)
        look.write(motion, output, to)
        if output is not None:
            progress.stage("write", str(output))
