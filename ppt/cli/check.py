"""`ppt check`: recheck a document, a stream of them, or a dataset."""

import os
from collections import Counter
from collections.abc import Iterable
from typing import Annotated

import typer

from ppt.api import recheck
from ppt.cli.console import console
from ppt.cli.input import Input
from ppt.cli.options import Quiet
from ppt.core import progress
from ppt.core.errors import CheckError
from ppt.core.graph import Graph
from ppt.datasets.check import check_dataset
from ppt.formats.files.document import dumps
from ppt.results.drawing import Rank


def check(
    source: Input,
    rank: Annotated[Rank, typer.Option(help="exact: prove the rank with sympy.")] = "auto",
    quiet: Quiet = False,
) -> None:
    """Recheck a document, whoever wrote it, or a dataset.

    This checks whichever of positions, a Henneberg sequence, a hierarchy and frames it holds. A
    dataset is named by its folder.

    \b
    Example:
      ppt embed graph.json | ppt check -
    """
    with console(quiet):
        if os.path.isdir(source.file):
            print(f"valid: {check_dataset(source.file):,} records")
        elif isinstance(graphs := source.one_or_many(), Graph):
            print("valid:", ", ".join(recheck.check(graphs, rank)) or "one vertex")
        else:
            _check_all(graphs, rank)


def _check_all(graphs: Iterable[Graph], rank: Rank) -> None:
    passed: Counter[str] = Counter()
    failed = 0
    with progress.task("check") as advance, progress.listening(progress.Listener()):
        for index, graph in enumerate(graphs):
            try:
                passed.update(recheck.check(graph, rank))
            except CheckError as fault:
                print(dumps({"index": index, "error": str(fault)}).decode(), end="")
                failed += 1
            advance(1)
    tally = ", ".join(f"{count:,} {part}" for part, count in passed.items()) or "nothing"
    if failed:
        raise CheckError(f"{failed:,} documents fail their check; valid: {tally}")
    print("valid:", tally)
