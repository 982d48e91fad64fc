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
from ppt.formats.output import atomic
from ppt.results.checks.table import report_open
from ppt.results.drawing import Rank


def check(
    source: Input,
    rank: Annotated[Rank, typer.Option(help="exact: prove the rank with sympy.")] = "auto",
    quiet: Quiet = False,
) -> None:
    """Recheck a document, whoever wrote it, or a dataset.

    It takes a drawing, a motion, an analysis, a certificate or a witness. Each field is verified,
    or is named as not verified. A dataset is named by its folder.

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
    left_open: dict[str, str] = {}
    failed = 0
    with atomic(None) as out, progress.task("check") as advance, progress.silence():
        for index, graph in enumerate(graphs):
            try:
                checked = recheck.check(graph, rank)
                passed.update(checked)
                left_open |= checked.not_verified
            except CheckError as fault:
                out.write(dumps({"index": index, "error": str(fault)}))
                failed += 1
            advance(1)
    report_open(left_open)
    tally = ", ".join(f"{count:,} {part}" for part, count in passed.items()) or "nothing"
    if failed:
        raise CheckError(f"{failed:,} documents fail their check; valid: {tally}")
    print("valid:", tally)
