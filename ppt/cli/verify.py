"""`ppt verify`: Laman or not, and why."""

from collections.abc import Iterable
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from ppt.api.export import PICTURES, STREAMABLE, encode, output_format
from ppt.cli.console import console
from ppt.cli.input import Input
from ppt.cli.look import Look
from ppt.cli.options import Quiet
from ppt.core import progress
from ppt.core.errors import InputError, NotLamanError
from ppt.core.graph import Graph
from ppt.formats.files.document import dumps
from ppt.formats.output import atomic
from ppt.results.verdict import Verdict, Verifier, decide


def verify(
    source: Input,
    look: Look,
    json: Annotated[bool, typer.Option("--json", help="Write the verdict as JSON.")] = False,
    certificate: Annotated[
        Path | None,
        typer.Option(metavar="OUT", help="Write the red-black hierarchy: .json, or a picture."),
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

    A no names k vertices that span more than 2k - 3 edges, unless the edges are too few. A yes has
    a certificate, which `ppt check` rechecks. The exit status is 1 if any graph gets a no.

    \b
    Example:
      ppt verify graph.json
      ppt verify graph.json --json --certificate proof.json
    """
    with console(quiet):
        json = _wants_json(output) or json
        to = _certificate_format(certificate, output)
        graphs = source.one_or_many()
        if isinstance(graphs, Graph):
            all_laman = _verify_one(graphs, look, method, json, output, certificate)
        elif to in STREAMABLE:
            all_laman = _verify_several(graphs, method, json, output, certificate)
        else:
            raise InputError(
                f"{source.file}: there are several graphs, and {certificate} can hold one"
            )
    raise typer.Exit(0 if all_laman else 1)


def _wants_json(output: Path | None) -> bool:
    if output is None or output.suffix.lower() == ".txt":
        return False
    if output.suffix.lower() not in (".json", ".jsonl"):
        raise InputError(f"{output}: a verdict is .txt, .json or .jsonl; see also --certificate")
    return True


def _certificate_format(certificate: Path | None, output: Path | None) -> str:
    to = output_format(certificate)
    if to != "json" and to not in PICTURES:
        raise InputError(f"{certificate}: {to} cannot hold a hierarchy: use .json, or a picture")
    if certificate and output and certificate.resolve() == output.resolve():
        raise InputError(f"{output}: the verdict and the certificate need a file each")
    return to


def _verify_one(
    graph: Graph,
    look: Look,
    method: Verifier,
    json: bool,
    output: Path | None,
    certificate: Path | None,
) -> bool:
    verdict = decide(graph, method)
    if certificate and verdict:
        look.write(verdict, certificate)
        progress.stage("certificate", str(certificate))
    with atomic(output) as sink:
        sink.write(_line(verdict, json))
    return verdict.laman


def _verify_several(
    graphs: Iterable[Graph], method: Verifier, json: bool, output: Path | None, proofs: Path | None
) -> bool:
    count = laman = 0
    with (
        atomic(output) as sink,
        atomic(proofs) if proofs else nullcontext() as certificates,
        progress.task("verify") as advance,
    ):
        for graph in graphs:
            verdict = decide(graph, method)
            sink.write(_line(verdict, json, f"{graph.source}: "))
            if certificates:
                certificates.write(_certificate_line(verdict, count))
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
