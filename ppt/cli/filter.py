"""`ppt filter`: the graphs of a stream that are Laman, or rigid in another way."""

from collections.abc import Iterable
from functools import reduce
from operator import or_
from pathlib import Path
from typing import Annotated

import typer

from ppt.api.sieve import Sifted, Wanted, sift
from ppt.cli.console import console
from ppt.cli.input import Input
from ppt.cli.options import Quiet
from ppt.core import progress
from ppt.core.errors import InputError
from ppt.formats.output import atomic


def filter(
    source: Input,
    planar: Annotated[bool, typer.Option("--planar", help="Keep only the planar ones.")] = False,
    rigid: Annotated[bool, typer.Option("--rigid", help="Keep the rigid ones.")] = False,
    redundantly_rigid: Annotated[
        bool, typer.Option("--redundantly-rigid", help="Keep those that can spare any one edge.")
    ] = False,
    globally_rigid: Annotated[
        bool, typer.Option("--globally-rigid", help="Keep those whose lengths fix their shape.")
    ] = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT", help="Write here, in the input's format."),
    ] = None,
    quiet: Quiet = False,
) -> None:
    """Copy the Laman graphs of a stream through, unchanged.

    --rigid, --redundantly-rigid and --globally-rigid ask for that in place of Laman, and several
    options ask for all of them.

    It takes graph6, sparse6, planar_code, integer codes and JSON Lines in constant memory, and
    graph6 fastest. A file of one graph is copied whole or not at all.

    \b
    Example:
      nauty-geng 8 13:13 | ppt filter - --planar > laman8.g6
      nauty-geng -C -d3 8 | ppt filter - --globally-rigid > global8.g6
    """
    asked = {
        Wanted.PLANAR: planar,
        Wanted.LAMAN: not (rigid or redundantly_rigid or globally_rigid),
        Wanted.RIGID: rigid,
        Wanted.REDUNDANTLY_RIGID: redundantly_rigid,
        Wanted.GLOBALLY_RIGID: globally_rigid,
    }
    wanted = [quality for quality, is_asked in asked.items() if is_asked]
    with console(quiet, on_closed_pipe=0):
        if source.positions is not None:
            raise InputError("filter judges graphs alone, and has no use for --positions")
        kept, read = _copy(sift(source.file, source.terms(), reduce(or_, wanted)), output)
        words = " and ".join(str(quality.name).lower().replace("_", " ") for quality in wanted)
        progress.stage("filter", f"{kept:,} of {read:,} are {words.replace('laman', 'Laman')}")


def _copy(stretches: Iterable[Sifted], output: Path | None) -> tuple[int, int]:
    kept = read = 0
    with atomic(output) as sink, progress.task("filter") as advance:
        for sifted in stretches:
            sink.write(sifted.text)
            sink.flush()
            kept, read = kept + sifted.kept, read + sifted.read
            advance(sifted.read)
    return kept, read
