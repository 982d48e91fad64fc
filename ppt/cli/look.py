"""The options of every command that can make a picture."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from ppt.api import export


@dataclass(frozen=True)
class Look:
    labels: Annotated[
        bool | None,
        typer.Option("--labels/--no-labels", help="All or none. [default: those that have room]"),
    ] = None

    def write(self, result: export.Result, output: Path | None, to: str | None = None) -> None:
        export.write(result, output, to, labels=self.labels)

    def encode(self, result: export.Result, to: str) -> bytes:
        return export.encode(result, to, self.labels)
