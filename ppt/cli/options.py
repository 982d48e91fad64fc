"""The arguments and options that several commands share."""

import csv
from collections.abc import Hashable
from pathlib import Path
from typing import Annotated

import typer

from ppt.core.errors import InputError
from ppt.core.graph import Graph

Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="OUT", help="Write here; the extension is the format."),
]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Leave only errors on standard error.")]
Seed = Annotated[int, typer.Option(min=0, metavar="S", help="The seed of every random choice.")]


def named_vertices(graph: Graph, typed: str) -> list[Hashable]:
    """The labels in a list such as `a,b,"c, d"`."""
    row = next(csv.reader([typed.replace("\n", " ").replace("\r", " ")], skipinitialspace=True))
    return list(map(graph.find, row))


def wants_json(output: Path | None, what: str) -> bool:
    """Whether the file for a plain answer, such as a verdict, is to hold it as JSON."""
    if output is None:
        return False
    suffix = output.suffix.lower()
    if suffix not in (".txt", ".json", ".jsonl") and not output.is_char_device():
        raise InputError(f"{output}: {what} .txt, .json or .jsonl")
    return suffix.startswith(".json")
