"""`ppt triangulate`: pointed pseudo-triangulations of a point set."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from ppt.api import pointsets
from ppt.api.export import STREAMABLE, encode, output_format
from ppt.cli import options
from ppt.cli.console import console
from ppt.cli.input import Input
from ppt.cli.look import Look
from ppt.core import progress
from ppt.core.errors import InputError
from ppt.formats.output import atomic
from ppt.results.drawing import Drawing


def triangulate(
    source: Input,
    look: Look,
    flips: Annotated[
        int, typer.Option(min=0, metavar="K", help="Take K steps of a lazy random walk of flips.")
    ] = 0,
    seed: options.Seed = 0,
    every: Annotated[bool, typer.Option("--all", help="Write them all, as JSON Lines.")] = False,
    count: Annotated[bool, typer.Option("--count", help="Only count them all.")] = False,
    keep_edges: Annotated[
        bool, typer.Option("--keep-edges", help="Complete the input's edges, or a polygon's sides.")
    ] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Refuse to merge or to move any point.")
    ] = False,
    checks: Annotated[
        pointsets.Checks,
        typer.Option(
            help="The exact check alone, or shapely, rank and clearance too. "
            "auto is all for one result of up to 20,000 points."
        ),
    ] = "auto",
    output: options.Output = None,
    quiet: options.Quiet = False,
) -> None:
    """Find pointed pseudo-triangulations of a point set.

    Repeated points are merged, and points in line that would leave a flat angle are moved by a
    tiny seeded amount. A warning and the document say which.

    With --keep-edges, every result holds the given edges, which must be pointed and must not
    cross. Bare points are then taken as a polygon, in their order.

    \b
    Examples:
      ppt triangulate points.csv --flips 2000 --seed 1 -o points.svg
      ppt triangulate points.csv --count
      ppt triangulate polygon.wkt --keep-edges -o polygon.svg
    """
    with console(quiet):
        if flips and (every or count):
            raise InputError("--flips picks one result, so it cannot go with --all or --count")
        if not count and output_format(output) not in STREAMABLE and every and not look.sheet:
            raise InputError(f"{output}: --all writes many documents, so name a .jsonl file")
        graph = source.graph_or_points() if keep_edges else source.points()
        shared: dict[str, Any] = {"seed": seed, "strict": strict, "keep_edges": keep_edges}
        if count:
            total = pointsets.count_triangulations(graph, **shared)
            with atomic(output) as file:
                file.write(b"%d\n" % total)
        elif every:
            drawings = pointsets.all_triangulations(graph, checks=checks, **shared)
            (look.write_sheet if look.sheet else _write_all)(drawings, output)
        else:
            drawing = pointsets.triangulate(graph, flips=flips, checks=checks, **shared)
            look.write(drawing, output)
        if output is not None:
            progress.stage("write", str(output))


def _write_all(drawings: Iterable[Drawing], output: Path | None) -> None:
    total = 0
    with atomic(output) as file, progress.task("list") as advance, progress.silence():
        for drawing in drawings:
            file.write(encode(drawing, "json"))
            total += 1
            advance(1)
    progress.stage("list", f"{total:,} pseudo-triangulations, each checked exactly")
