import numpy as np
import pytest

from benchmarks.families import make
from ppt import as_graph
from ppt.api.topology import any_embedding, choose_embedding
from ppt.embed import opening, spreading
from ppt.embed.ascent import ROOM, Ascent, Pace
from ppt.embed.placing import search
from tests.embed.support import chart_of


@pytest.fixture(autouse=True)
def compiled(monkeypatch):
    monkeypatch.setenv("PPT_JIT", "always")


def chart_for(family, n):
    graph = as_graph(make(family, n))
    return chart_of(graph, choose_embedding(graph, any_embedding(graph))[0])


def margins(chart, at):
    return chart.triples.measure(at.points, sines=False).margin


def closed(chart, at):
    return np.mean(~(margins(chart, at) > ROOM))


def test_escapes_open_both_ends_of_a_nest():
    chart = chart_for("deep", 4000)
    guess = chart.solve(opening.first_guess(chart))
    assert closed(chart, guess) > 0.8
    assert closed(chart, opening._clear_escapes(chart, guess)) < 0.15


def test_blame_frees_the_triples_that_a_nest_squeezes():
    chart = chart_for("deep", 1000)
    opened, least = opening.open_up(chart, 1), []
    for blame in (1, 1.3):
        ascent = Ascent(chart, opened, 1e-5)
        for _ in range(60):
            ascent.step(Pace(0.2, 0.6, blame))
        least.append(ascent.margins.min())
    assert least[1] > 1.5 * least[0]


def test_the_ascent_recovers_from_steps_that_are_far_too_long():
    chart = chart_for("two_tree", 2000)
    ascent = Ascent(chart, opening.open_up(chart, 1), ROOM)
    for _ in range(30):
        ascent.step(Pace(6, 0.6, 1))
        assert closed(chart, ascent.at) <= 0.01


@pytest.mark.parametrize(("family", "work"), [("planar", 0), ("planar", 40_000), ("grid", 0)])
def test_a_search_with_rationed_steps_is_still_legible(monkeypatch, family, work):
    monkeypatch.setattr(spreading, "WORK", work)
    chart = chart_for(family, 3000)
    assert spreading._plan(chart, 1, False).loosening
    heights = margins(chart, search(chart, 1).best)[: chart.triples.triangles]
    assert heights.min() * chart.triples.n > 0.5


def test_loosening_keeps_equal_weights_on_a_lattice():
    chart = chart_for("grid", 900)
    loose = opening.loosen(chart, opening.open_up(chart, 1), 10)
    assert (loose.points == chart.solve(np.ones(chart.size)).points).all()


def test_spreading_gives_back_its_start_if_it_ends_worse(monkeypatch):
    chart = chart_for("deep", 200)
    best = search(chart, 4).best
    monkeypatch.setattr(spreading, "STEPS", 1)
    assert spreading.spread(chart, best, 1) is best


def test_a_hull_that_winds_twice_does_not_hold(both_modes):
    chart = chart_for("fan", 5)
    hull, triples = chart.dissection.hull, chart.triples
    triples.corners = np.ascontiguousarray(triples.corners[:, -5:])
    for turns in (1, 2):
        positions, angles = np.empty((5, 2)), turns * np.arange(5) * 2 * np.pi / 5
        positions[hull] = np.column_stack((np.cos(angles), np.sin(angles)))
        assert triples.hold(positions) == (turns == 1)
