"""The loop of a command over a file of one graph, or of many."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain
from pathlib import Path

import typer

from ppt.api import export
from ppt.cli.input import Input
from ppt.cli.look import Look
from ppt.core import progress
from ppt.core.errors import InputError, PptError, PptWarning, Rejection, warn
from ppt.core.graph import Graph
from ppt.core.parallel import ordered_map
from ppt.formats.files.document import dumps
from ppt.formats.output import atomic

Answer = Callable[[Graph], export.Result]
# From a graph's place and the graph: its line of the output, and whether that is a yes.
Line = Callable[[int, Graph], tuple[bytes, bool]]
# What a worker sends back: a line, whether it is a yes, and the warnings. Or the error.
Reply = tuple[bytes, bool, list[str]] | PptError

BATCH_VERTICES = 200  # Small graphs travel to a worker together.


def answer_each(
    source: Input,
    look: Look,
    output: Path | None,
    answer: Answer,
    *,
    jobs: int = 1,
    most_vertices: int | None = None,
    doing: str = "",
) -> None:
    """Write the answer for each graph. Among several, a "no" is a line, and the rest go on.

    Reading stops at a graph of more than `most_vertices`, which is the limit for `doing`.
    """
    to = "svg" if look.sheet and output is None else export.output_format(output)
    graphs = source.one_or_many(most_vertices=most_vertices, doing=doing)
    if look.sheet:
        _draw_sheet([graphs] if isinstance(graphs, Graph) else graphs, look, output, answer)
        return
    if isinstance(graphs, Graph):
        look.write(answer(graphs), output, to)
        if output is not None:
            progress.stage("write", str(output))
        return
    if to not in export.STREAMABLE:
        next(graphs, None), next(graphs, None)  # A malformed graph is the better complaint.
        sheet = ", or draw them on one page with --sheet" if to in export.PICTURES else ""
        raise InputError(f"{output}: this format holds one graph; write several as .jsonl{sheet}")
    write_each(graphs, output, partial(_json_line, answer), jobs=jobs)


def write_each(
    graphs: Iterable[Graph],
    output: Path | None,
    line: Line,
    *,
    jobs: int = 1,
    batch_vertices: int = BATCH_VERTICES,
) -> None:
    """Write a line for each graph, in order. The status is 1 if any of them is a "no"."""
    yes = count = 0
    batches = _batches(enumerate(graphs), batch_vertices if jobs > 1 else 0)
    with (
        atomic(output) as out,
        progress.task("graphs") as advance,
        closing(ordered_map(partial(_reply_to_all, line), batches, jobs)) as replies,
    ):
        for reply in chain.from_iterable(replies):
            if isinstance(reply, PptError):
                raise reply
            text, is_yes, messages = reply
            for message in messages:
                warn(message)
            out.write(text)
            yes, count = yes + is_yes, count + 1
            advance(1)
    progress.stage("graphs", f"{count:,} read: {yes:,} yes, {count - yes:,} no")
    if yes < count:
        raise typer.Exit(1)


def _draw_sheet(graphs: Iterable[Graph], look: Look, output: Path | None, answer: Answer) -> None:
    """A graph that gets a "no" is left out. If they all do, there is no sheet."""
    last_no: Rejection | None = None

    def results() -> Iterator[export.Result]:
        nonlocal last_no
        any_yes = False
        for graph in graphs:
            try:
                yield answer(graph)
                any_yes = True
            except Rejection as no:
                warn(f"{no}; the sheet leaves it out")
                last_no = no
        if last_no and not any_yes:
            raise last_no

    look.write_sheet(results(), output)
    if last_no:
        raise typer.Exit(1)


def _batches(
    graphs: Iterable[tuple[int, Graph]], vertices: int
) -> Iterator[list[tuple[int, Graph]]]:
    batch, size = [], 0
    try:
        for item in graphs:
            batch.append(item)
            size += item[1].n
            if size >= vertices:
                yield batch
                batch, size = [], 0
    except InputError:
        yield batch  # The graphs before a malformed one still get their answers.
        raise
    yield batch


def _reply_to_all(line: Line, batch: list[tuple[int, Graph]]) -> list[Reply]:
    with progress.silence():
        return [_reply(line, index, graph) for index, graph in batch]


def _reply(line: Line, index: int, graph: Graph) -> Reply:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PptWarning)
        try:
            text, is_yes = line(index, graph)
        except PptError as error:
            return error
    return text, is_yes, [str(warning.message) for warning in caught]


def _json_line(answer: Answer, index: int, graph: Graph) -> tuple[bytes, bool]:
    try:
        return export.encode(answer(graph), "json"), True
    except Rejection as no:
        return dumps({"index": index, "error": graph.unlocated(str(no))}), False
