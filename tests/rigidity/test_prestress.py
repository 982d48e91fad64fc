from fractions import Fraction

import numpy as np
import pytest

from ppt.api.analysis import analyze
from ppt.rigidity import prestress, spectrum
from tests.rigidity.frameworks import (
    CONCURRENT,
    K33,
    ON_A_CIRCLE,
    PARALLEL,
    PRISM,
    SKEW,
    degenerate,
    framework,
)

SLIDING = [(0, 0), (8, 1), (3, 3), (0, 9), (8, 10), (3, 12)]  # Equal rungs: it really moves.
RING = [(0, 1), (1, 2), (2, 3), (3, 0)]
STRING = [(0, 1), (1, 2), (2, 3)]
IN_ORDER, FOLDED = [(0, 0), (1, 0), (3, 0), (7, 0)], [(0, 0), (5, 0), (3, 0), (7, 0)]


@pytest.mark.parametrize("dtype", [object, float])
@pytest.mark.parametrize(
    ("edges", "points", "pins", "stable"),
    [
        (PRISM, SKEW, [], True),
        (PRISM[1:], SKEW, [], False),
        (PRISM, PARALLEL, [], True),
        (PRISM, CONCURRENT, [], True),
        (PRISM, SLIDING, [], False),
        (K33, ON_A_CIRCLE, [], True),
        (RING, IN_ORDER, [], True),
        (RING, FOLDED, [], False),
        (RING, [*IN_ORDER, (1, 1)], [], False),
        (STRING, IN_ORDER, [0, 3], True),
        (RING, IN_ORDER, [0, 3], True),  # The ground bar's own stress does nothing.
        (STRING, FOLDED, [0, 3], False),
        (STRING, IN_ORDER, [0], False),
        ([*RING, (0, 2)], IN_ORDER, [], None),
        ([], [(0, 0), (0, 0)], [], False),
        (RING, [(0, 0), (1, 0), (1, 1), (0, 1)], [], False),
    ],
)
def test_known_frameworks(edges, points, pins, stable, dtype):
    assert analyze(framework(edges, points, dtype), pinned=pins).prestress_stable is stable


def test_floats_agree_with_fractions():
    rng, answers = np.random.default_rng(0), []
    while len(answers) < 60:
        graph, pins = degenerate(rng, 6)
        placed = analyze(graph, pinned=pins).placed
        if placed.motion_count and placed.stress_count and placed.rank < placed.generic.rank:
            answers.append(prestress._exactly(placed))
            turned = graph.placed(graph.positions.astype(float) @ [[0.6, 0.8], [-0.8, 0.6]])
            assert analyze(turned, pinned=pins).prestress_stable in (
                answers[-1],
                answers[-1] or False,
            )
    assert {True, False} <= set(answers)


def test_an_energy_below_rounding_counts_where_the_coordinates_are_exact(monkeypatch):
    graph = framework(PRISM, [*SLIDING[:5], (3, 12 + Fraction(1, 10**30))])
    assert analyze(graph).prestress_stable is True
    monkeypatch.setattr(prestress, "EXACT_BITS", 10)
    assert analyze(graph).prestress_stable is None


def test_a_blurred_kernel_decides_nothing():
    """A joint that is all but flat has a motion too near the real one to be told from it."""
    graph = framework([*PRISM, (0, 6), (1, 6)], [*SLIDING, (4, 0.5 + 1e-11)], float)
    assert analyze(graph, tolerance=1e-13).prestress_stable is None


def test_what_is_too_large_is_not_decided(monkeypatch):
    placed = analyze(framework(PRISM, PARALLEL, float)).placed
    assert (len(placed.motions), len(placed.forces)) == (1, 1)
    monkeypatch.setattr(spectrum.Spectrum, "lowest", lambda *_: None)
    assert prestress.prestress_stable(placed) is None
    assert analyze(framework(PRISM, PARALLEL)).prestress_stable is None
    assert analyze(framework(PRISM[1:], SKEW)).prestress_stable is False


def test_the_energy_must_be_positive_on_all_motions_at_once():
    """The one stress sees two of the three motions, and yet any two of a skew basis look held."""
    edges = [(0, 5), (0, 2), (0, 1), (1, 3), (2, 5), (2, 4), (3, 5)]
    found = analyze(framework(edges, [(3, 0), (0, 3), (2, 3), (0, 3), (0, 3), (1, 1)]))
    assert (len(found.motions), len(found.stresses), found.prestress_stable) == (3, 1, False)


def test_pyrigi_agrees():
    pyrigi = pytest.importorskip("pyrigi")
    for edges, points in [(PRISM, PARALLEL), (PRISM, SLIDING), (RING, IN_ORDER), (RING, FOLDED)]:
        theirs = pyrigi.Framework(pyrigi.Graph(edges), dict(enumerate(points)))
        assert analyze(theirs).prestress_stable == theirs.is_prestress_stable()
