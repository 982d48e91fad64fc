"""Results to draw."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from ppt.api.analysis import analyze
from ppt.api.motion import move
from ppt.api.pointsets import triangulate
from ppt.api.verification import henneberg_sequence, verify
from tests.rigidity.frameworks import PARALLEL, PRISM, framework

AWKWARD_LABELS = [
    "</script><script>document.title='hit'</script>",
    "<!-- ]]> &amp; \"'",
    r"\input{x} \end{document}",
    "$a_1^2$ #1 50% ~ {",
    "^^M ^^5c -- !` |",
    "Erdős Łódź ß α Ω λ",
    "中文 🙂 e\u0301 \u0301 я",
    "nul\x00 esc\x1b line\n\n \ud800 \uffff \u202e",
    "x" * 5000,
    "",
    ("tuple", 1),
    10**30,
]


def random_drawing(n, seed=0):
    points = np.random.default_rng(seed).random((n, 2))
    drawing = triangulate(points, flips=10 * n if n <= 100 else 0, checks="exact")
    return replace(drawing, henneberg=henneberg_sequence(drawing.graph))


def awkwardly_labelled():
    return replace(random_drawing(len(AWKWARD_LABELS)).graph, vertices=AWKWARD_LABELS)


def sliver(digits):
    """A triangle with a vertex inside it, 10^−digits above its base."""
    points = [(0, 0), (1, 0), (0, 1), (Fraction(1, 2), Fraction(1, 10**digits))]
    return framework([(0, 1), (1, 2), (0, 2), (0, 3), (1, 3)], points)


def one_of_each():
    drawing = random_drawing(8)
    return {
        "drawing": drawing,
        "hierarchy": verify(drawing.graph),
        "sequence": henneberg_sequence(PRISM),
        "motion": move(drawing.graph, *drawing.hull[:2]),
        "special": analyze(framework(PRISM, PARALLEL)),
        "unplaced": analyze([*PRISM, (0, 4), (5, 6), (7, 8)]),
        "vertex": framework([], [(0, 0)]),
        "edge": framework([(0, 1)], [(0, 0), (0, 1)]),
        "collapsed": analyze(framework(PRISM, [(1, 1)] * 6)),
    }
