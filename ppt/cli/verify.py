"""`ppt verify`: Laman or not, and why."""

import os
from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Annotated, BinaryIO, NamedTuple

import typer

from ppt.api.export import PICTURES, STREAMABLE, encode, output_format
from ppt.cli.console import console
from ppt.cli.input import Input
from ppt.cli.look import Look
from ppt.cli.options import Quiet, wants_json
from ppt.core import progress
from ppt.core.errors import InputError, NotLamanError
from ppt.core.graph import Graph
from ppt.formats.files.document import dumps
from ppt.formats.output import atomic, is_standard_output, require_writable
from ppt.results.verdict import Verdict, Verifier, decide


class _Files(NamedTuple):
    verdict: Path | None
    certificate: Path | None
    witness: Path | None


def verify(
    source: Input,
    look: Look,
    json: Annotated[bool, typer.Option("--json", help="Write the verdict as JSON.")] = False,
    certificate: Annotated[
        Path | None,
        typer.Option(metavar="OUT", help="Write the red-black hierarchy: .json, or a picture."),
    ] = None,
    witness: Annotated[
        Path | None, typer.Option(metavar="OUT", help="On a no, write the graph and why: .json.")
    ] = None,
    method: Annotated[
        Verifier, typer.Option(help="Two trees and their decomposition, or the pebble game.")
    ] = "rbh",
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT", help="Write the verdict: .txt or .json."),
    ] = None,
    quiet: Quiet = False,
) -> None:
    """Say whether a graph is Laman, and why.

    A no names k vertices that span more than 2k - 3 edges, unless the edges are too few. `ppt
    check` rechecks the certificate of a yes, and the witness of a no. The exit status is 1 if any
    graph gets a no.

    \b
    Example:
      ppt verify graph.json
      ppt verify graph.json --json --certificate yes.json --witness no.json
    """
    with console(quiet):
        json = wants_json(output, "unlike --certificate, a verdict is") or json
        if look.sheet:
            raise InputError("for a sheet of hierarchies, use `ppt draw FILE --hierarchy --sheet`")
        files = _Files(output, certificate, witness)
        to = _certificate_format(files)
        graphs = source.one_or_many()
        if isinstance(graphs, Graph):
            all_laman = _verify_one(graphs, look, method, json, files)
        elif to in STREAMABLE:
            all_laman = _verify_several(graphs, method, json, files)
        else:
            raise InputError(
                f"{source.file}: there are several graphs, and {certificate} can hold one"
            )
    raise typer.Exit(0 if all_laman else 1)


def _certificate_format(files: _Files) -> str:
    """Also refuses names that cannot serve, before any work is done."""
    _, certificate, witness = files
    to = "json" if is_standard_output(certificate) else output_format(certificate)
    if to != "json" and to not in PICTURES:
        raise InputError(f"{certificate}: {to} cannot hold a hierarchy: use .json, or a picture")
    if not is_standard_output(witness) and output_format(witness) != "json":
        raise InputError(f"{witness}: a witness is written as .json or .jsonl")
    named = [path for path in files if path is not None and not is_standard_output(path)]
    for k, path in enumerate(named):
        require_writable(path)
        if not path.is_char_device() and path.resolve() in map(Path.resolve, named[:k]):
            raise InputError(f"{path}: the verdict, certificate and witness need a file each")
    return to


def _verify_one(graph: Graph, look: Look, method: Verifier, json: bool, files: _Files) -> bool:
    verdict = decide(graph, method)
    if files.certificate and verdict:
        look.write(verdict, files.certificate, _certificate_format(files))
        progress.stage("certificate", str(files.certificate))
    if files.witness and not verdict:
        with atomic(files.witness) as sink:
            sink.write(dumps(verdict.to_witness()))
        progress.stage("witness", str(files.witness))
    with _verdict_sink(files) as sink:
        sink.write(_line(verdict, json))
    return verdict.laman


def _verdict_sink(files: _Files) -> AbstractContextManager[BinaryIO]:
    """Standard output cannot hold both documents and verdicts, and the status tells those."""
    taken = any(path is not None and is_standard_output(path) for path in files[1:])
    return atomic(os.devnull if taken and files.verdict is None else files.verdict)


def _verify_several(graphs: Iterable[Graph], method: Verifier, json: bool, files: _Files) -> bool:
    count = laman = 0
    with (
        _verdict_sink(files) as sink,
        atomic(files.certificate) if files.certificate else nullcontext() as certificates,
        atomic(files.witness) if files.witness else nullcontext() as witnesses,
        progress.task("verify") as advance,
    ):
        for graph in graphs:
            verdict = decide(graph, method)
            sink.write(_line(verdict, json, f"{graph.source}: "))
            if certificates:
                certificates.write(_certificate_line(verdict, count))
            if witnesses and not verdict:
                witnesses.write(dumps(verdict.to_witness() | {"index": count}))
            count, laman = count + 1, laman + verdict.laman
            advance(1)
    progress.stage("verify", f"{laman:,} of {count:,} are Laman")
    return laman == count


def _line(verdict: Verdict, json: bool, place: str = "") -> bytes:
    if json:
        return dumps(verdict.to_field())
    return f"{place}{verdict}\n".encode(errors="backslashreplace")


def _certificate_line(verdict: Verdict, index: int) -> bytes:
    try:
        return encode(verdict, "json")
    except NotLamanError as error:
        return dumps({"index": index, "error": str(error)})
