"""The `ppt` command: its subcommands, and the exit status of each kind of failure."""

import gc
import os
import signal
import sys
import traceback
from collections.abc import Sequence
from typing import Annotated

import typer

from ppt.cli import (
    analyze,
    check,
    draw,
    embed,
    filter,
    generate,
    henneberg,
    move,
    triangulate,
    verify,
)
from ppt.cli.console import say
from ppt.cli.groups import with_groups
from ppt.core.errors import PptError, Rejection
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
    triangulate.triangulate,
    move.move,
    generate.generate,
):
    app.command()(with_groups(_command))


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
    """Recognise Laman graphs and draw them as pointed pseudo-triangulations.

    Exit status: 0 yes or done, 1 no, 2 bad input, 3 a fault of ours.

    \b
    Example:
      ppt embed graph.json -o graph.svg
    """


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and return its exit status."""
    try:
        app(list(arguments), prog_name="ppt")
    except SystemExit as stop:
        return int(stop.code or 0)
    except PptError as error:
        say(f"no: {error}" if isinstance(error, Rejection) else f"error: {error}")
        return error.status
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        say(f"error: {place}{error.strerror or error}")
        return 2
    except MemoryError:
        say("error: there is not enough memory for this input")
        return 2
    except Exception as error:
        if os.environ.get("PPT_TRACEBACK"):
            traceback.print_exc()
        say(f"error: a fault of ours: {error!r}. PPT_TRACEBACK=1 shows where.")
        return 3
    return 0


def main() -> None:
    # Unwind on a polite kill as on Ctrl-C, so that no partial file stays behind.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # The shell closed it.
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    collect_rarely()
    status = run(sys.argv[1:])
    gc.freeze()  # Spares the last collection too.
    sys.exit(status)
