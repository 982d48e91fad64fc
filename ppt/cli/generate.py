"""`ppt generate`: a dataset of random pseudo-triangulations."""

import re
from typing import Annotated

import typer

from ppt.cli import options
from ppt.cli.console import console
from ppt.core.errors import InputError
from ppt.datasets.manifest import FileFormat
from ppt.datasets.recipe import Model, Region
from ppt.datasets.writing import write_dataset


def generate(
    count: Annotated[int, typer.Option(min=1, metavar="N", help="The number of records.")],
    vertices: Annotated[
        str, typer.Option(metavar="n|LO:HI", help="Their size, or a range with both its ends.")
    ],
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="DIR", help="The dataset's folder.")
    ],
    model: Annotated[
        Model, typer.Option(help="Embed a random graph, or triangulate random points.")
    ] = "graph",
    seed: options.Seed = 0,
    type_two: Annotated[
        float | None,
        typer.Option(metavar="P", help="graph: the share of type II steps.  [default: 0.5]"),
    ] = None,
    effort: Annotated[
        float | None, typer.Option(metavar="E", help="graph: as in `ppt embed`.  [default: 1]")
    ] = None,
    distribution: Annotated[
        Region | None, typer.Option(help="points: where they fall.  [default: square]")
    ] = None,
    flips: Annotated[
        int | None,
        typer.Option(min=0, metavar="K", help="points: steps of the walk.  [default: 3 HI²]"),
    ] = None,
    non_pointed: Annotated[
        int, typer.Option(min=0, metavar="K", help="Vertices with no big angle, in each record.")
    ] = 0,
    format: Annotated[FileFormat, typer.Option(help="The format of the shards.")] = "jsonl",
    shard_size: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Records in each file.")
    ] = None,
    jobs: Annotated[
        int | None,
        typer.Option("--jobs", "-j", min=1, metavar="J", help="Processes.  [default: all cores]"),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler instead.")
    ] = None,
    quiet: options.Quiet = False,
) -> None:
    """Make a dataset of checked pseudo-triangulations, pointed unless --non-pointed is given.

    Record k depends only on the seed, the options and k. If a run is broken off, the same command
    finishes it, with the same bytes. A larger --count extends a dataset.

    \b
    Examples:
      ppt generate --count 1000 --vertices 20:50 --model points --seed 1 -o dataset
      ppt generate --count 1000 --vertices 20 --non-pointed 3 -o overbraced
      ppt check dataset
    """
    with console(quiet):
        write_dataset(
            output,
            count,
            _vertex_range(vertices),
            model,
            seed,
            type_two=type_two,
            effort=effort,
            distribution=distribution,
            flips=flips,
            non_pointed=non_pointed,
            format=format,
            shard_size=shard_size,
            jobs=jobs,
            scheduler=scheduler,
        )


def _vertex_range(typed: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,18})(?::([0-9]{1,18}))?", typed.strip())
    if not match:
        raise InputError(f"--vertices takes a number or a range such as 20:50, not {typed!r}")
    return int(match[1]), int(match[2] or match[1])
