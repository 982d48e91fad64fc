"""The choices that a user has about a picture, in whatever format."""

import re
from dataclasses import dataclass
from numbers import Integral, Real

from ppt.core.errors import InputError
from ppt.render.paints import COLOUR, MONO, Palette

PALETTES = {"colour": COLOUR, "color": COLOUR, "mono": MONO, "plain": MONO}
PER_INCH = {"cm": 2.54, "mm": 25.4, "in": 1.0, "pt": 72.27, "bp": 72.0}  # As in TeX.
NARROWEST, WIDEST = 2, 200  # Centimetres.
COARSEST, FINEST = 30, 2400  # Dots per inch.


@dataclass(frozen=True)
class Style:
    """The keywords of `write` and `plot`, which say what each one means."""

    style: str = "colour"
    width: str | float | None = None
    faces: bool | None = None
    angles: bool | None = None
    labels: bool | None = None
    legend: bool = True
    tex_labels: bool = False
    diagonals: bool = False
    animate: bool = False
    per_row: int | None = None
    dpi: int = 300

    def __post_init__(self) -> None:
        if not isinstance(self.style, str) or self.style not in PALETTES:
            raise InputError(f"there is no style {self.style!r}: use colour, mono or plain")
        if self.width is not None:
            _inches(self.width)
        if not (self.per_row is None or (isinstance(self.per_row, Integral) and self.per_row > 0)):
            raise InputError(f"per_row must be a whole number from 1 up, not {self.per_row!r}")
        if not (isinstance(self.dpi, Real) and COARSEST <= self.dpi <= FINEST):
            raise InputError(f"dpi must be from {COARSEST} to {FINEST:,}, not {self.dpi!r}")

    @property
    def palette(self) -> Palette:
        return PALETTES[self.style]

    @property
    def inches(self) -> float | None:
        return None if self.width is None else _inches(self.width)

    def hides(self, layer: str) -> bool:
        """Whether the layer of this name is switched off."""
        tinted = self.style != "plain" if self.faces is None else self.faces
        marked = self.style != "plain" if self.angles is None else self.angles
        shown = {"faces": tinted, "rigid-components": tinted, "big-angles": marked}
        return not shown.get(layer, True)


def _inches(width: str | float) -> float:
    """A length with its unit, or a bare number of points.

    >>> _inches("127 mm"), _inches(72.27)
    (5.0, 1.0)
    """
    parts = re.fullmatch(r"(\d+\.?\d*|\.\d+) *(cm|mm|in|pt|bp)?", str(width).strip().lower())
    if parts is None:
        raise InputError(f"the width {width!r} is no length such as 8.5cm, 85mm, 3.3in or 240pt")
    inches = float(parts[1]) / PER_INCH[parts[2] or "pt"]
    if not NARROWEST <= round(inches * PER_INCH["cm"], 6) <= WIDEST:
        bare = "" if parts[2] else "pt, since it has no unit"
        raise InputError(f"the width must be from {NARROWEST}cm to {WIDEST}cm, not {width}{bare}")
    return inches
