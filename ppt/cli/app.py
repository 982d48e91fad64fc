"""The `ppt` command: its subcommands, and the process around them."""

import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from ppt.cli import (
    analyze,
    check,
    compile,
    draw,
    embed,
    filter,
    generate,
    henneberg,
    move,
    realizations,
    triangulate,
    unfold,
    verify,
)
from ppt.cli.console import CLOSED_PIPE
from ppt.cli.groups import with_groups
from ppt.cli.status import Ended, flushed, guarded, report
from ppt.core.parallel import collect_rarely
from ppt.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _command in (
    embed.embed,
    verify.verify,
    henneberg.henneberg,
    check.check,
    draw.draw,
    filter.filter,
    analyze.analyze,
    realizations.realizations,
    triangulate.triangulate,
    move.move,
    unfold.unfold,
    generate.generate,
    compile.compile,
):
    _summary = (_command.__doc__ or "").partition("\n")[0]  # Whole, where typer would cut it.
    app.command(short_help=_summary)(guarded(with_groups(_command)))


def _show_version(asked: bool) -> None:
    if asked:
        print(f"ppt {__version__}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Rigidity in the plane: verify, analyse, move and draw graphs as pseudo-triangulations.

    Exit status: 0 yes or done, 1 no, 2 bad input, 3 a fault of ours.

    \b
    Example:
      ppt embed graph.json -o graph.svg
    """


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and return its exit status."""
    status = 0
    try:
        app(list(arguments), prog_name="ppt")
    except Ended as end:
        status = end.status
    except SystemExit as stop:  # From typer, 1 says that the help met a closed pipe.
        status = CLOSED_PIPE if stop.code == 1 else int(stop.code or 0)
    except Exception as error:
        status = report(error)
    return flushed(status)


def main() -> None:
    # Unwind on a polite kill as on Ctrl-C, so that no partial file stays behind.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    _mend_standard_streams()
    collect_rarely()
    status = run(sys.argv[1:])
    gc.freeze()  # Spares the last collection too.
    sys.exit(status)


def _mend_standard_streams() -> None:
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # The shell closed it.
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Unbuffered text drops what a write leaves over, and a narrow encoding raises on a label.
        if isinstance(raw := sys.stdout.buffer, io.FileIO):
            sys.stdout = io.TextIOWrapper(io.BufferedWriter(raw), sys.stdout.encoding)
        sys.stdout.reconfigure(errors="backslashreplace")
