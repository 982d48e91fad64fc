from itertools import combinations, product

import numpy as np
import pytest
import shapely

from ppt.api.analysis import analyze
from ppt.api.verification import is_laman
from ppt.rigidity import advice, spectrum
from ppt.rigidity.candidates import is_clear
from tests.rigidity.frameworks import (
    PARALLEL,
    PRISM,
    braced_grid,
    degenerate,
    framework,
    naive_rank,
)


@pytest.fixture(params=["by bases", "by elimination"])
def either_way(request, monkeypatch):
    if request.param == "by elimination":
        monkeypatch.setattr(spectrum.Spectrum, "kernel", lambda *_: None)
    else:
        monkeypatch.setattr(advice, "_by_elimination", None)


def followed(found, graph=None):
    """On `graph`'s positions, where the analysed ones are a rounded image of those."""
    edges = [*np.delete(found.graph.edges, found.advice.remove, axis=0), *found.add]
    return framework(edges, (graph or found.graph).positions)


def assert_rigid_with_fewest_changes(found, graph):
    braced = followed(found, graph)
    assert naive_rank(braced) == braced.m == 2 * graph.n - 3
    assert len(found.remove) == graph.m - naive_rank(graph)
    assert found.rigid_when_braced is True


def test_a_truss_gets_the_diagonal_that_it_lacks(either_way):
    for bays in range(2, 8):
        for gap in range(bays):
            graph = braced_grid(bays, 1, [(i, 0, i % 2) for i in range(bays) if i != gap])
            found = analyze(graph)
            assert found.remove == []
            assert found.add in ([[2 * gap, 2 * gap + 3]], [[2 * gap + 1, 2 * gap + 2]])


def random_bracing(rng, columns, rows):
    cells = list(product(range(columns), range(rows), (0, 1)))
    return [cells[k] for k in rng.permutation(len(cells))[: rng.integers(len(cells) * 3 // 4)]]


def test_braced_grids_become_rigid(either_way):
    rng = np.random.default_rng(0)
    for columns, rows in rng.integers(1, 4, (30, 2)):
        graph = braced_grid(columns, rows, random_bracing(rng, columns, rows))
        found = analyze(graph)
        assert_rigid_with_fewest_changes(found, graph)
        for u, v in found.add + found.remove:
            assert abs(graph.positions[u] - graph.positions[v]).tolist() == [4, 3]


def test_rounding_does_not_pass_a_chord_for_a_brace(either_way):
    rng = np.random.default_rng(1)
    for _ in range(15):
        bracing = random_bracing(rng, 3, 3)
        found = analyze(braced_grid(3, 3, bracing, float, turn=rng.random()))
        assert_rigid_with_fewest_changes(found, braced_grid(3, 3, bracing))


@pytest.mark.parametrize("pins", [[], [3], [0, 12, 20]])
def test_a_grid_with_more_stresses_than_are_held(pins, monkeypatch):
    monkeypatch.setattr(spectrum.Spectrum, "kernel", lambda *_: None)
    bracing = [cell for cell in product(range(12), range(10), (0, 1)) if cell[0] != 5]
    found = analyze(braced_grid(12, 10, bracing, float, turn=0.3), pinned=pins)
    braced = analyze(followed(found, braced_grid(12, 10, bracing)), pinned=pins)
    assert len(found.add) == 1
    assert (braced.placed.motion_count, braced.placed.stress_count) == (len(pins) == 1, 0)


def test_a_laman_grid_may_need_a_brace_moved():
    graph = braced_grid(3, 3, [(0, 0, 1), (0, 2, 1), (2, 0, 1), (2, 2, 1), (1, 1, 1)])
    found = analyze(graph)
    assert found.laman
    assert len(found.add) == 1
    assert_rigid_with_fewest_changes(found, graph)


def test_it_works_wherever_any_bars_could():
    rng = np.random.default_rng(2)
    for _ in range(150):
        graph, pins = degenerate(rng)
        found = analyze(graph, pinned=pins)
        full = found.rank + found.degrees_of_freedom
        complete = framework(list(combinations(range(graph.n), 2)), graph.positions)
        possible = naive_rank(complete, pins) == full
        assert found.rigid_when_braced == possible == (naive_rank(followed(found), pins) == full)
        assert possible == (found.advice.obstacle is None) == ("no bars" not in str(found))
        assert len(pins) > 1 or is_laman(followed(found))


def test_about_one_pin_it_turns_as_a_whole():
    found = analyze(framework(PRISM, PARALLEL), pinned=[0])
    assert naive_rank(followed(found)) == 9
    assert found.rigid_when_braced is False
    assert "it can turn about the one place" in str(found)


def test_braces_keep_clear_of_the_bars():
    """In a spiky polygon, the best brace often crosses a side or another brace."""
    rng, sides = np.random.default_rng(0), [(v, (v + 1) % 14) for v in range(14)]
    for _ in range(40):
        angles = np.linspace(0, 2 * np.pi, 14, endpoint=False) + 0.4 * rng.random(14)
        points = ((0.1 + rng.random(14)) * [np.cos(angles), np.sin(angles)]).T
        found = analyze(framework(sides, points, float))
        assert found.rigid_when_braced
        assert shapely.MultiLineString(points[followed(found).edges].tolist()).is_simple


def test_a_brace_is_clear_only_if_it_touches_nothing_between_its_ends():
    points, bar = np.array([(0, 0), (2, 0), (1, 0), (1, 1), (0, 0)], float), np.array([[2, 3]])
    pairs = np.array([(0, 3), (0, 1), (0, 4)])
    assert [is_clear(points, pair, bar) for pair in pairs] == [True, False, False]


def test_elimination_that_would_cost_too_much_leaves_the_generic_advice(monkeypatch):
    monkeypatch.setattr(spectrum.Spectrum, "kernel", lambda *_: None)
    monkeypatch.setattr(advice, "ELIMINATION", 10)
    found = analyze(framework(PRISM, PARALLEL))
    assert (found.remove, found.add, found.rigid_when_braced) == ([], [], False)


@pytest.mark.parametrize("pins", [[], [3]])
def test_elimination_takes_no_pivot_from_the_trivial_motions(pins, monkeypatch):
    monkeypatch.setattr(spectrum.Spectrum, "kernel", lambda *_: None)
    bracing = list(product(range(150), [0], (0, 1)))
    found = analyze(braced_grid(150, 1, bracing, float, turn=0.3), pinned=pins)
    assert advice._free(found.placed).sum() == found.rank
    assert analyze(followed(found)).placed.motion_count == 0


def test_advice_that_fails_its_test_is_not_called_rigid(monkeypatch):
    nothing = np.empty(0, np.int32), np.empty((0, 2), np.int32)
    monkeypatch.setattr(advice, "_proposals", lambda *_: [nothing])
    found = analyze(framework(PRISM, PARALLEL))
    assert found.rigid_when_braced is False
    assert "no bars were found" in str(found)


def test_without_positions_nothing_is_promised():
    assert analyze(PRISM[1:]).rigid_when_braced is None
