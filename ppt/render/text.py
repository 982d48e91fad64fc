"""Users' text as a picture shows it, and the room that it takes."""

import unicodedata

LONGEST = 40  # Characters of a label.
HEIGHT = 0.8  # Of a line of text, in ems.
BASELINE = 0.35  # Ems below the middle of that.


def legible(label: object) -> str:
    """A label as one line of text, with anything that cannot be printed spelt as an escape."""
    text = str(label)
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def code_point(c: str) -> str:
    """What stands for a character that a font lacks."""
    return f"[U+{ord(c):04X}]"


def shortened(text: str) -> str:
    return text if len(text) <= LONGEST else text[: LONGEST - 1] + "…"


def text_width(text: str) -> float:
    """In ems, a guess that the usual sans-serif fonts do not exceed by much."""
    return sum(map(_advance, text))


def _advance(c: str) -> float:
    if c in "mwMW@%…" or unicodedata.east_asian_width(c) in "WF":
        return 0.95
    if c in "ijlI.,:;'|! ":
        return 0.31
    return 0.4 if c in "frt-()[]" else 0.72 if c.isupper() else 0.62
