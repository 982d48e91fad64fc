import json
import random
from fractions import Fraction

import pytest
import sympy

from ppt.core.errors import LimitError
from ppt.formats.objects import as_graph
from ppt.formats.values.expressions import Approximation, evaluate
from tests.formats.support import read


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1/2 + 1/3", Fraction(5, 6)),
        ("-2**2", -4),
        ("2^-2", Fraction(1, 4)),
        ("2**3**2", 512),
        ("1 - 2 - 3", -4),
        ("1e-3", Fraction(1, 1000)),
        ("sqrt(9/4)", Fraction(3, 2)),
        ("sin(pi)", 0),
        ("Cos[2*Pi/3]", Fraction(-1, 2)),
        ("sin(pi/2 - pi/3)", Fraction(1, 2)),
        ("cos(0) + pi/pi", 2),
    ],
)
def test_what_is_plainly_rational_stays_exact(text, value):
    assert (evaluate(text), type(evaluate(text))) == (value, type(value))


def test_the_rest_is_the_nearest_float():
    rng = random.Random(1)

    def term(depth):
        if not depth:
            return rng.choice([sympy.pi, sympy.Rational(rng.randint(1, 9), rng.randint(1, 9))])
        a, b = term(depth - 1), term(rng.randrange(depth))
        return rng.choice([a + b, a - b, a * b, a / (b**2 + 1), sympy.sqrt(a**2 + 1), sympy.sin(a)])

    for _ in range(40):
        theirs = term(3)
        assert float(evaluate(str(theirs))) == float(theirs.evalf(60))
    assert evaluate("sqrt(2)*sqrt(3) - sqrt(6)") == 0
    assert evaluate("sin(pi/3)") == evaluate("√3/2") == evaluate("tan(pi/3)/2")
    assert type(evaluate("cos(1e-90)")) is Approximation


@pytest.mark.parametrize(
    "text",
    [
        *("", "x", "1 2", "(1", "1)", "1+", ".", "1/0", "sqrt(-1)", "0**-1", "tan(pi/2)", "1e999"),
        *("2024-01-02", "__import__('os')", "sin(1e200)", "(-8)**(1/3)", "sqrt " * 399 + "2"),
    ],
)
def test_what_has_no_value(text):
    assert evaluate(text) is None


@pytest.mark.parametrize(
    "text",
    ["9**9**9", "(9**999)**999", "(" * 99 + "1", "-" * 99 + "1", "1+" * 9999, "pi**9999.1**2"],
)
def test_limits(text):
    with pytest.raises(LimitError):
        evaluate(text)


def test_one_irrational_coordinate_makes_floats_of_all():
    document = {"edges": [[0, 1]], "positions": [["1/3", 0], ["1+1", "sqrt(4)"]]}
    graph = read(json.dumps(document))
    assert not graph.irrational and graph.positions.tolist() == [[Fraction(1, 3), 0], [2, 2]]
    zero = sympy.sin(1) ** 2 + sympy.cos(1) ** 2 - 1
    for point in ([0, "sqrt(2)"], [zero, sympy.sqrt(2)], sympy.Matrix([0, sympy.sqrt(2)])):
        graph = as_graph(document | {"positions": [["1/3", 0], point]})
        assert graph.irrational and graph.positions.tolist() == [[1 / 3, 0], [0, 2**0.5]]
