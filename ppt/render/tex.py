"""Any text, in a form that pdflatex sets with no package and no font beyond its own."""

import re
import unicodedata

from ppt.render.text import code_point

# The ASCII characters that TeX acts on, or that its text fonts lack, come from the typewriter font.
TYPEWRITTEN = frozenset('\\{}$&#%^_~<>|"')
LIGATURE_PARTS = frozenset("-`'!?")
ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0304": "=",
    "\u0306": "u",
    "\u0307": ".",
    "\u0308": '"',
    "\u030a": "r",
    "\u030b": "H",
    "\u030c": "v",
    "\u0327": "c",
}
LETTERS = dict(zip("ßæÆœŒøØłŁ…", "ss ae AE oe OE o O l L dots".split(), strict=True))  # noqa: SIM905
GREEK = frozenset("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ")


def tex(text: str) -> str:
    r"""Escape text. A character that those fonts lack is spelt by its code point.

    >>> print(tex("é_α中"))
    \'{e}\texttt{\char95}$\alpha$[U+4E2D]
    """
    escaped = "".join(map(_character, unicodedata.normalize("NFC", text)))
    return re.sub(r"(?<=-){}(?=\w)", "", escaped)  # No ligature is made with a letter.


def spelt(text: str) -> str:
    """Text with its code point in place of each character that those fonts lack."""
    normal = unicodedata.normalize("NFC", text)
    return "".join(code_point(c) if _character(c) == code_point(c) else c for c in normal)


def typeset(source: str) -> str:
    r"""Plain text that is about as wide as this TeX will be when it is set.

    >>> typeset(r"$\alpha_{12}$"), typeset(r"$\mathbf{p}$")
    ('x12', 'p')
    """
    bare = re.sub(r"\\[A-Za-z]+", "x", re.sub(r"\\[A-Za-z]+(?={)", "", source))
    return re.sub(r"[$_^{}\\]", "", bare) or "x"


def _character(c: str) -> str:
    if c in TYPEWRITTEN:
        return rf"\texttt{{\char{ord(c)}}}"
    if c in LIGATURE_PARTS:
        return f"{c}{{}}"
    if " " <= c <= "~":
        return c
    if c in LETTERS:
        return rf"\{LETTERS[c]}{{}}"
    if c in GREEK:
        name = unicodedata.name(c).split()[-1].replace("LAMDA", "LAMBDA")
        return rf"$\{name.title() if c.isupper() else name.lower()}$"
    base, *marks = list(unicodedata.normalize("NFD", c))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in ACCENTS:
        return rf"\{ACCENTS[marks[0]]}{{{base}}}"
    return code_point(c)
