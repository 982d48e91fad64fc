"""The exit status of each way in which a command can end. Only a "no" is ever 1."""

import os
import sys
import traceback
from collections.abc import Callable
from functools import wraps
from inspect import signature
from pathlib import Path
from typing import Any

import typer

from ppt.cli.console import CLOSED_PIPE, abandon, say
from ppt.core.errors import InputError, PptError, Rejection
from ppt.formats.output import is_standard_output, require_writable


class Ended(BaseException):
    """A command's status, on its way past typer, which has uses of its own for 1."""

    def __init__(self, status: int) -> None:
        self.status = status


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    """The command, with its `output` looked at before the work, and its end turned to a status."""
    output = signature(command).parameters.get("output")

    @wraps(command)
    def call(**values: Any) -> None:
        try:
            if output is not None and values["output"] is not None:
                values["output"] = _target(values["output"], optional=output.default is None)
            command(**values)
        except typer.Exit as stop:
            raise Ended(stop.exit_code) from None
        except (typer.BadParameter, KeyboardInterrupt):
            raise
        except Exception as error:
            raise Ended(report(error)) from None

    return call


def _target(output: Path, optional: bool) -> Path | None:
    if not is_standard_output(output):
        require_writable(output)
        return output
    if not optional:
        raise InputError(f"{output}: this command cannot write to standard output")
    return None


def report(error: Exception) -> int:
    """Say what went wrong, and return its status."""
    match error:
        case PptError():
            say(f"no: {error}" if isinstance(error, Rejection) else f"error: {error}")
            return error.status
        case BrokenPipeError():
            return CLOSED_PIPE
        case OSError():
            place = f"{error.filename}: " if error.filename else ""
            say(f"error: {place}{error.strerror or error}")
            return 2
        case MemoryError():
            say("error: there is not enough memory for this input")
            return 2
    if os.environ.get("PPT_TRACEBACK"):
        say("".join(traceback.format_exception(error)).rstrip())
    say(f"error: a fault of ours: {error!r}. PPT_TRACEBACK=1 shows where.")
    return 3


def flushed(status: int) -> int:
    """The status once the standard streams are empty. An answer that is lost is no answer."""
    try:
        sys.stdout.flush()
    except OSError as error:
        abandon(sys.stdout)
        status = report(error) if status in (0, 1) else status
    try:
        sys.stderr.flush()
    except OSError:
        abandon(sys.stderr)
    return status
