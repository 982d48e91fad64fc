"""The options of every command that can make a picture."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Annotated, Any

import typer

from ppt.api import export
from ppt.core import progress
from ppt.core.errors import InputError, warn


def _option(name: str, help: str, metavar: str | None = None) -> Any:
    return typer.Option(name, help=help, metavar=metavar)


@dataclass(frozen=True)
class Look:
    style: Annotated[
        str, _option("--style", "colour, mono for black and white, or plain.", "NAME")
    ] = "colour"
    width: Annotated[
        str | None, _option("--width", "Of the picture, as 8.5cm, 3.3in or 240pt.", "LENGTH")
    ] = None
    faces: Annotated[
        bool | None, _option("--faces/--no-faces", "Tint faces and rigid components.")
    ] = None
    angles: Annotated[bool | None, _option("--angles/--no-angles", "Mark the big angles.")] = None
    labels: Annotated[
        bool | None, _option("--labels/--no-labels", "All or none; else those that have room.")
    ] = None
    legend: Annotated[bool, _option("--legend/--no-legend", "Print the legend.")] = True
    tex_labels: Annotated[
        bool, _option("--tex-labels", "In .tikz and .tex, labels are TeX, such as $v_1$.")
    ] = False
    diagonals: Annotated[
        bool, _option("--diagonals", "Show the pseudo-triangulation of an unfolding.")
    ] = False
    animate: Annotated[bool, _option("--animate", "In .svg and .html, play a motion.")] = False
    sheet: Annotated[bool, _option("--sheet", "Put all the results on one page.")] = False
    per_row: Annotated[int | None, _option("--per-row", "Pictures in a row of a sheet.", "K")] = (
        None
    )
    dpi: Annotated[int, _option("--dpi", "Of a .png.", "DOTS")] = 300

    def __post_init__(self) -> None:
        if keywords := self._keywords():
            export.as_style(keywords)  # A wrong option is refused before any work is done.

    def _keywords(self) -> dict[str, Any]:
        """Those of `write`, for the options that were given."""
        given = (field.name for field in fields(self) if getattr(self, field.name) != field.default)
        return {name: getattr(self, name) for name in given if name != "sheet"}

    def write(self, result: export.Writable, output: Path | None, to: str | None = None) -> None:
        to = to or export.output_format(output)
        if to not in export.PICTURES and self._keywords():
            warn(f"the options for pictures do nothing to {to}: name a picture with -o")
        export.write(result, output, to, **self._keywords())

    def encode(self, result: export.Result, to: str) -> bytes:
        return export.encode(result, to, **self._keywords())

    def write_sheet(
        self, results: Iterable[export.Result], output: Path | None, to: str | None = None
    ) -> None:
        """Draw them all on one page, as SVG on standard output. Their own stages are not shown."""
        to = to or ("svg" if output is None else export.output_format(output))
        if to not in export.PICTURES:
            raise InputError(f"{output}: --sheet makes a picture, such as .pdf or .svg")
        self.write(_gathered(results), output, to)
        progress.stage("write", str(output or "standard output"))


def _gathered(results: Iterable[export.Result]) -> Iterator[export.Result]:
    gathered = []
    with progress.task("graphs") as advance, progress.silence():
        for result in results:
            gathered.append(result)
            advance(1)
            if len(gathered) > export.MOST_ON_A_SHEET:
                break
    if not gathered:
        raise InputError("there is no result to put on the sheet")
    return iter(gathered)
