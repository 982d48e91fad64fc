"""`ppt realizations`: in how many ways a Laman graph can be put together."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ppt.api.realizations import count_realizations
from ppt.cli.console import console
from ppt.cli.input import Input
from ppt.cli.options import Quiet, wants_json
from ppt.cli.stream import write_each
from ppt.core.errors import NotLamanError
from ppt.core.graph import Graph
from ppt.core.parallel import cores
from ppt.formats.files.document import dumps
from ppt.formats.output import atomic
from ppt.formats.values.numerals import format_integer

BATCH_VERTICES = 40  # Few, since a count takes far longer than the graph's journey to a worker.


def realizations(
    source: Input,
    json: Annotated[bool, typer.Option("--json", help="Write the count as JSON.")] = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT", help="Write here: .txt, .json or .jsonl."),
    ] = None,
    jobs: Annotated[
        int,
        typer.Option(
            "--jobs",
            "-j",
            min=0,
            metavar="J",
            help="Cores for a stream or a hard graph; 0 is all of them.",
        ),
    ] = 1,
    quiet: Quiet = False,
) -> None:
    """Count the realizations of a Laman graph.

    These are the complex ways to give its edges generic lengths in the plane, with mirror images
    counted apart. The graph may be of any size, if splitting it at rigid subgraphs leaves no part
    of more than 26 vertices. The exit status is 1 if any graph is not Laman.

    \b
    Examples:
      ppt realizations graph.json
      nauty-geng 9 15:15 | ppt filter - | ppt realizations - --jobs 0 | sort -n | tail -1
    """
    with console(quiet):
        json, jobs = wants_json(output, "a count is written as") or json, jobs or cores()
        graphs = source.one_or_many()
        if isinstance(graphs, Graph):
            with atomic(output) as sink:
                sink.write(_written(count_realizations(graphs, jobs=jobs), json))
        else:
            line = partial(_line, json)
            write_each(graphs, output, line, jobs=jobs, batch_vertices=BATCH_VERTICES)


def _written(count: int, json: bool) -> bytes:
    return dumps({"realizations": count}) if json else f"{format_integer(count)}\n".encode()


def _line(json: bool, index: int, graph: Graph) -> tuple[bytes, bool]:
    try:
        return _written(count_realizations(graph), json), True
    except NotLamanError as no:
        reason = graph.unlocated(str(no))
        if json:
            return dumps({"index": index, "error": reason}), False
        return f"{reason}\n".encode(errors="backslashreplace"), False
