"""Results to draw."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from xml.etree import ElementTree

import numpy as np

from ppt.api.analysis import analyze
from ppt.api.export import encode
from ppt.api.motion import move
from ppt.api.pipeline import embed_graph
from ppt.api.pointsets import triangulate
from ppt.api.verification import henneberg_sequence, verify
from ppt.results.motion import Motion
from tests.rigidity.frameworks import PARALLEL, PRISM, SKEW, framework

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


@cache
def one_of_each():
    drawing = random_drawing(8)
    return {
        "drawing": drawing,
        "hierarchy": verify(drawing.graph),
        "sequence": henneberg_sequence(PRISM),
        "motion": move(drawing.graph, *drawing.hull[:2]),
        "braced": braced_wheel(),
        "linkage": crank(),
        "unfolding": opening_dart(),
        "pinned": analyze(framework(PRISM[1:], SKEW), pinned=[0, 1]),
        "special": analyze(framework(PRISM, PARALLEL)),
        "unplaced": analyze([*PRISM, (0, 4), (5, 6), (7, 8)]),
        "vertex": framework([], [(0, 0)]),
        "edge": framework([(0, 1)], [(0, 0), (0, 1)]),
        "collapsed": analyze(framework(PRISM, [(1, 1)] * 6)),
    }


def braced_wheel():
    """A drawing with two braces and one vertex that is not pointed."""
    rim = [(k, k % 5 + 1) for k in range(1, 6)]
    edges = [*rim, *((0, k) for k in range(1, 6)), (2, 6), (6, 7), (7, 8), (8, 3)]
    return embed_graph(edges, any_planar=True)


def crank(frames=25):
    """A parallelogram on the pins 0 and 1, whose crank turns full circle."""
    turn = np.append(np.linspace(1, 1 + 2 * np.pi, frames)[:-1], 1)
    tip = np.column_stack([np.cos(turn), np.sin(turn)])
    at = np.stack([0 * tip, 0 * tip + [3, 0], tip + np.array([3, 0]), tip], axis=1)
    graph = framework([(1, 2), (2, 3), (3, 0)], at[0])
    events = [{"kind": "dead point", "frame": 2.5, "vertex": 3}]
    return Motion(graph, at, pinned=[0, 1], expansive=False, events=events)


def opening_dart():
    """The frames and events of an unfolding, made up so that a picture's parts are known."""
    at = np.array([[(0, 0), (2, y), (4, 0), (2, 4)] for y in (2, 1, -1, -2)], float)
    events = [
        {"kind": "start", "frame": 0, "add": [[1, 3]]},
        {"kind": "flip", "frame": 1.5, "vertex": 1, "remove": [[1, 3]], "add": [[0, 2]]},
    ]
    graph = framework([(0, 1), (1, 2), (2, 3), (3, 0)], at[0])
    return Motion(graph, at, unfolded="convex", events=events)


def groups(result, labels=None, **look):
    """The elements of the SVG, by the class of their group. Each has its group's attributes too."""
    found = {}
    for group in ElementTree.fromstring(encode(result, "svg", labels, **look)):
        for element in group:
            element.attrib = group.attrib | element.attrib
        found.setdefault(group.get("class"), []).extend(group)
    return found


def centres(circles, number=float):
    return np.array([[number(c.get("cx")), number(c.get("cy"))] for c in circles])


def ends(lines):
    return np.array([[float(x.get(key)) for key in ("x1", "y1", "x2", "y2")] for x in lines])


def legend(picture):
    return " ".join(element.text for element in picture.get("caption", ()) if element.text.strip())


def assert_each_is_nearest_its_own(labels, vertices):
    """Row k of the labels' centres is strictly nearer row k of the vertices than any other."""
    apart = np.linalg.norm(np.array(labels)[:, None] - np.array(vertices), axis=2)
    own = apart.diagonal().copy()
    np.fill_diagonal(apart, np.inf)
    assert np.flatnonzero(apart.min(axis=1) <= own).tolist() == []
