"""Integers of any length to and from text, whatever Python's limit on integer strings is."""

import re
import reprlib
from decimal import MAX_EMAX, MAX_PREC, Context, Decimal, localcontext

from ppt.core import limits
from ppt.core.errors import LimitError

ALWAYS_ALLOWED = 640  # Digits. Python's limit cannot be set lower.
FLOAT_INTEGERS = 2**53  # float64 holds every integer up to here.

_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,600}")
_INTEGRAL = re.compile(r"[-+]?[0-9]{1,600}(?:[.,][0-9]{0,40})?(?:[eE][-+]?[0-9]{1,3})?")


def parse_integer(text: str) -> int:
    """The value of an optional sign and digits, by halves, which is faster than `int` too."""
    if len(text) <= ALWAYS_ALLOWED:
        return int(text)
    if len(text) > limits.DIGITS:
        raise LimitError(f"a number of {len(text):,} digits is past the limit of {limits.DIGITS:,}")
    half = len(text) // 2
    high, low = parse_integer(text[:-half]), parse_integer(text[-half:])
    return int(high * 10**half + (-low if text[0] == "-" else low))


def format_integer(value: int) -> str:
    if value.bit_length() < 3 * ALWAYS_ALLOWED:
        return str(value)
    with localcontext(Context(MAX_PREC, Emax=MAX_EMAX)):
        return str(_as_decimal(value, value.bit_length()))


def _as_decimal(value: int, bits: int) -> Decimal:
    """By halves, since `Decimal(value)` takes quadratic time."""
    if bits <= 4096:
        return Decimal(value)
    half = bits // 2
    high, low = value >> half, value & ((1 << half) - 1)
    return _as_decimal(high, bits - half) * Decimal(2) ** half + _as_decimal(low, half)


def spelled_integer(text: str) -> int | None:
    """The integer that prints as exactly this text, if there is one."""
    return int(text) if _PLAIN_INTEGER.fullmatch(text) else None


def cell_integer(text: str) -> int | None:
    """The integer that a cell spells: 7, or 7.0, or 7.000e+00 as `numpy.savetxt` has it."""
    if text.isdecimal() and text.isascii() and len(text) < 600:
        return int(text)
    if not _INTEGRAL.fullmatch(text) or re.fullmatch(r"[0-9]+(,[0-9]{3}|[eE][0-9]+)", text):
        return None
    value = Decimal(text.replace(",", "."))
    return int(value) if value == value.to_integral_value() else None


class _Brief(reprlib.Repr):
    def __init__(self) -> None:
        super().__init__()
        self.maxstring = self.maxother = 60
        self.maxlevel = 3

    def repr_int(self, x: int, level: int) -> str:
        return super().repr_int(x, level) if x.bit_length() < 1000 else "a very long integer"


def brief(value: object) -> str:
    """Any value of the input, short enough for a message."""
    return _Brief().repr(value)
