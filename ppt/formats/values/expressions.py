"""Coordinates written as arithmetic, such as "-sqrt(3)/2" or "cos(2*pi/5)".

The text is parsed here, and never run. What is plainly rational stays exact. The rest is worked
out to far more digits than a float holds, so that equal expressions round to equal floats.
"""

import math
import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ppt.core.errors import LimitError

LENGTH = 2000  # Characters of one expression.
DEPTH = 50  # Of brackets, signs and powers within each other.
BITS = 1 << 14  # Of any numerator or denominator on the way.

_PRECISION = 256
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]{1,4})?|[a-z]+|\*\*|\S")
_SPELLINGS = str.maketrans({"[": "(", "]": ")", "−": "-", "π": " pi ", "√": " sqrt ", "^": "**"})
# cos(kπ/6). By Niven's theorem, no other rational multiple of π has a rational cosine.
_COSINES = {0: 2, 2: 1, 3: 0, 4: -1, 6: -2, 8: -1, 9: 0, 10: 1}


class Approximation(float):
    """The float nearest to a number that is not known to be rational."""


class _Term(NamedTuple):
    """`factor` times π to the power `pis`."""

    factor: Fraction
    pis: int = 0
    exact: bool = True


@lru_cache(maxsize=4096)
def evaluate(text: str) -> int | Fraction | Approximation | None:
    """The value, or None if the text is not arithmetic or has no value that a float could hold.

    >>> evaluate("sqrt(3)/2"), evaluate("sqrt(9/4) + cos(pi/3)"), evaluate("sqrt(-1)")
    (0.8660254037844386, 2, None)
    """
    if len(text) > LENGTH:
        raise LimitError(f"an expression is past the limit of {LENGTH:,} characters")
    parser = _Arithmetic(_TOKEN.findall(text.lower().translate(_SPELLINGS)))
    try:
        value, _, exact = _without_pi(parser.sum(0))
        nearest = Approximation(value)
    except LimitError:
        raise
    except (ValueError, ArithmeticError):
        return None
    if parser.tokens:
        return None
    return (int(value) if value.denominator == 1 else value) if exact else nearest


class _Arithmetic:
    """Recursive descent, with Python's precedence. A ValueError says that there is no value."""

    def __init__(self, tokens: list[str]) -> None:
        self.tokens = tokens[::-1]

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in wanted else ""

    def sum(self, depth: int) -> _Term:
        a = self.product(depth)
        while sign := self.take("+", "-"):
            b = self.product(depth)
            if a.pis != b.pis:
                a, b = _without_pi(a), _without_pi(b)
            total = a.factor + b.factor if sign == "+" else a.factor - b.factor
            exact = a.exact and b.exact
            if not exact and abs(total) * 2 ** (_PRECISION - 32) < abs(a.factor):
                total = Fraction(0)  # All that is left is the rounding of the two sides.
            a = _bounded(_Term(total, a.pis, exact))
        return a

    def product(self, depth: int) -> _Term:
        a = self.signed(depth)
        while mark := self.take("*", "/"):
            b, power = self.signed(depth), 1 if mark == "*" else -1
            factor = a.factor * b.factor**power
            a = _bounded(_Term(factor, a.pis + power * b.pis, a.exact and b.exact))
        return a

    def signed(self, depth: int) -> _Term:
        if depth > DEPTH:
            raise LimitError(f"an expression is nested past the limit of {DEPTH} levels")
        if sign := self.take("+", "-"):
            term = self.signed(depth + 1)
            return term._replace(factor=-term.factor) if sign == "-" else term
        base = self.atom(depth)
        return _power(base, self.signed(depth + 1)) if self.take("**") else base

    def atom(self, depth: int) -> _Term:
        if function := self.take("sqrt", "sin", "cos", "tan"):
            if self.take("sqrt", "sin", "cos", "tan"):
                raise ValueError
            term = self.atom(depth)
            return (
                _power(term, _Term(Fraction(1, 2))) if function == "sqrt" else _trig(function, term)
            )
        if self.take("("):
            term = self.sum(depth + 1)
            if not self.take(")"):
                raise ValueError
            return term
        if self.take("pi"):
            return _Term(Fraction(1), pis=1)
        # A leading zero is a date's or a code's, and no arithmetic.
        if not self.tokens or not re.match(r"(?!0[0-9])[0-9.]", self.tokens[-1]):
            raise ValueError
        return _bounded(_Term(Fraction(self.tokens.pop())))


def _bits(number: Fraction) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def _bounded(term: _Term) -> _Term:
    if not term.exact and _bits(term.factor) > 4 * _PRECISION:
        term = _approximate("fadd", term.factor, Fraction(0))._replace(pis=term.pis)
    _require_bits(max(_bits(term.factor), abs(term.pis)))
    return term


def _require_bits(bits: int | Fraction) -> None:
    if bits > BITS:
        raise LimitError(f"a number in an expression is past the limit of {BITS:,} bits")


def _approximate(function: str, *arguments: Fraction) -> _Term:
    import mpmath

    with mpmath.workprec(_PRECISION):
        given = (mpmath.mpf(x.numerator) / x.denominator for x in arguments)
        value = getattr(mpmath, function)(*given)
        if not isinstance(value, mpmath.mpf) or not mpmath.isfinite(value):
            raise ValueError
        mantissa, exponent = mpmath.frexp(value)
        _require_bits(abs(exponent))
        whole = int(mpmath.ldexp(mantissa, _PRECISION))
    return _Term(whole * Fraction(2) ** (exponent - _PRECISION), exact=False)


def _without_pi(term: _Term) -> _Term:
    if not term.pis or not term.factor:
        return term._replace(pis=0)
    scale = _approximate("power", _approximate("acos", Fraction(-1)).factor, Fraction(term.pis))
    return _Term(term.factor * scale.factor, exact=False)


def _power(base: _Term, exponent: _Term) -> _Term:
    (x, _, x_exact), (k, _, k_exact) = _without_pi(base), _without_pi(exponent)
    _require_bits(abs(k))
    if x_exact and k_exact and k.denominator <= 2:
        _require_bits(abs(k) * (_bits(x) - 1))
        root = x if k.denominator == 1 else Fraction(*map(math.isqrt, x.as_integer_ratio()))
        if root**k.denominator == x:
            return _Term(root**k.numerator)
    return _approximate("power", x, k)


def _trig(function: str, angle: _Term) -> _Term:
    if function == "tan":
        sine, cosine = _trig("sin", angle), _trig("cos", angle)
        return _Term(sine.factor / cosine.factor, exact=sine.exact and cosine.exact)
    if angle.exact and (angle.pis == 1 or not angle.factor):
        sixths = (6 * angle.factor - (3 if function == "sin" else 0)) % 12
        if sixths.denominator == 1 and int(sixths) in _COSINES:
            return _Term(Fraction(_COSINES[int(sixths)], 2))
        return _approximate("cospi", sixths / 6)
    radians = _without_pi(angle).factor
    if abs(radians) > 2 ** (_PRECISION // 2):
        raise ValueError  # The digits that decide its sine are not held.
    return _approximate(function, radians)
