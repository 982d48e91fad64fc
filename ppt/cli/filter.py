"""`ppt filter`: the Laman graphs of a stream."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from ppt.api.sieve import Sifted, sift
from ppt.cli.console import console
from ppt.cli.input import Input
from ppt.cli.options import Quiet
from ppt.core import progress
from ppt.formats.output import atomic


def filter(
    source: Input,
    planar: Annotated[bool, typer.Option("--planar", help="Keep only the planar ones.")] = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT", help="Write here, in the input's format."),
    ] = None,
    quiet: Quiet = False,
) -> None:
    """Copy the Laman graphs of a stream through, unchanged.

    It takes graph6, sparse6, planar_code, integer codes and JSON Lines in constant memory, and
    graph6 fastest. A file of one graph is copied whole or not at all.

    \b
    Example:
      nauty-geng 8 13:13 | ppt filter - --planar > laman8.g6
    """
    with console(quiet, on_closed_pipe=0):
        kept, read = _copy(sift(source.file, source.format, planar), output)
        progress.stage("filter", f"{kept:,} of {read:,} are {'planar and ' * planar}Laman")


def _copy(stretches: Iterable[Sifted], output: Path | None) -> tuple[int, int]:
    kept = read = 0
    with atomic(output) as sink, progress.task("filter") as advance:
        for sifted in stretches:
            sink.write(sifted.text)
            sink.flush()
            kept, read = kept + sifted.kept, read + sifted.read
            advance(sifted.read)
    return kept, read
