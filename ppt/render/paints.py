"""How each kind of mark is drawn, in colour and in black and white."""

from collections.abc import Mapping
from typing import NamedTuple

# The strong colours that share a picture stay apart under each kind of colour blindness.
# Most are Okabe and Ito's. The tints only part neighbours, and have no meaning.
COLOURS = {
    "Ink": "#1f2430",
    "Steel": "#5f6775",
    "Grey": "#9aa1ad",
    "Blue": "#0072b2",
    "Sky": "#56b4e9",
    "Green": "#009e73",
    "Red": "#cc3311",
    "Orange": "#e69f00",
    "Purple": "#cc79a7",
    "Apricot": "#fcae52",
    "Rust": "#b85400",
    "PaleBlue": "#d5e5f6",
    "PaleGreen": "#dcefd5",
    "PaleYellow": "#fbf1c7",
    "PaleViolet": "#e6ddf3",
    "PaleTeal": "#d2eeec",
    "PaleRose": "#f8dfe4",
    "Sand": "#fbe7b5",
    "Mint": "#c6e8be",
    "Lilac": "#dcc6f0",
    "Ice": "#c4ddf5",
    "Aqua": "#b4e6e2",
    "Rose": "#f8c6d4",
    "Black": "#000000",
    "Slate": "#6c6c6c",
    "Silver": "#aaaaaa",
    "Ash": "#d2d2d2",
    "Smoke": "#e2e2e2",
    "Mist": "#f0f0f0",
    "White": "#ffffff",
}
FACES = tuple(f"face {k}" for k in range(1, 7))
BODIES = tuple(f"body {k}" for k in range(1, 7))
MOTIONS = ("motion", "second motion", "third motion")
DASHED, DOTTED = (3.0, 3.0), (0.1, 2.4)
CORE = 0.5  # The share of a hollow line's width that is white.


class Paint(NamedTuple):
    """Colours go by their names in COLOURS, and lengths are in widths of the figure's pen.

    Attributes:
        line: the colour of a line or an outline.
        dashes: the lengths of a dash and a gap.
        hollow: whether the line is white inside, as a strut is drawn.
    """

    line: str | None = None
    width: float = 1
    fill: str | None = None
    dashes: tuple[float, ...] = ()
    hollow: bool = False


Palette = Mapping[str, Paint]

_TINTS = ("PaleBlue", "PaleGreen", "PaleYellow", "PaleViolet", "PaleTeal", "PaleRose")
_BANDS = ("Sand", "Mint", "Lilac", "Ice", "Aqua", "Rose")

# Each role, in colour and then without.
_ROLES: dict[str, tuple[Paint, Paint]] = {
    "text": (Paint(fill="Ink"), Paint(fill="Black")),
    "vertex": (Paint(fill="Ink"), Paint(fill="Black")),
    "edge": (Paint("Ink"), Paint("Black")),
    "angle": (Paint("Rust", 0.4, "Apricot"), Paint("Black", 0.4, "Ash")),
    "non-pointed": (Paint("Blue", 1.2, "White"), Paint("Black", 1, "White")),
    "brace": (Paint("Steel", 0.8, dashes=DASHED), Paint("Black", 0.6, dashes=DASHED)),
    "pin": (Paint("Ink", 0.7, "Ash"), Paint("Black", 0.7, "Ash")),
    **{
        role: (Paint(fill=tint), Paint(fill="Mist"))
        for role, tint in zip(FACES, _TINTS, strict=True)
    },
    **{
        role: (Paint(band, 7), Paint(grey, 7))
        for role, band, grey in zip(BODIES, _BANDS, ("Smoke", "Ash") * 3, strict=True)
    },
    "redundant": (Paint("Purple", 1.9), Paint("Slate", 2.2)),
    "stressed": (Paint("Purple", 1.8, dashes=(0.1, 3)), Paint("Black", 1.8, dashes=(0.1, 3))),
    "tension": (Paint("Blue"), Paint("Black")),
    "compression": (Paint("Red"), Paint("Black", hollow=True)),
    "motion": (Paint("Green", 1.2), Paint("Slate", 1.2)),
    "second motion": (Paint("Orange", 1.2), Paint("Slate", 1.1, dashes=(2.2, 2.2))),
    "third motion": (Paint("Sky", 1.2, dashes=(2.2, 2.2)), Paint("Slate", 1.2, dashes=DOTTED)),
    "last frame": (Paint("Grey", 0.7), Paint("Silver", 0.9)),
    "path": (Paint("Blue", 0.6), Paint("Black", 0.6, dashes=(0.1, 1.6))),
    "diagonal": (Paint("Orange", 0.6), Paint("Slate", 0.45)),
    "tree edge": (Paint("Grey", 0.7), Paint("Silver", 0.9)),
    "cross edge": (Paint("Blue", 0.65), Paint("Black", 0.55)),
    "red node": (Paint(fill="Red"), Paint("Black", 0.55, "White")),
}
COLOUR: Palette = {role: paints[0] for role, paints in _ROLES.items()}
MONO: Palette = {role: paints[1] for role, paints in _ROLES.items()}
