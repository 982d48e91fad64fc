import hashlib
import itertools
from dataclasses import replace

import numpy as np
import pytest

import ppt
from ppt.core.errors import InputError, InternalError
from ppt.datasets import records
from ppt.datasets.records import generate
from ppt.formats.files.document import dumps
from tests.formats.support import read


def lines(*arguments, **options):
    return [dumps(drawing.to_document()) for drawing in generate(*arguments, **options)]


@pytest.mark.parametrize("model", ["graph", "points"])
def test_a_record_depends_only_on_the_seed_the_options_and_its_index(model):
    five = lines(5, (5, 9), model, seed=3)
    assert len(set(five)) == 5
    assert lines(2, (5, 9), model, seed=3, start=3) == five[3:]
    assert not set(five) & set(lines(5, (5, 9), model, seed=4))
    for k, graph in enumerate(map(read, five)):
        assert ppt.check(graph)
        fields = graph.fields
        assert (fields["index"], fields["hull_size"]) == (k, len(fields["hull"]))
        assert fields["checks"]["rank"] == 2 * graph.n - 3
        assert min(fields["clearance"], fields["least_singular_value"]) > 0
        assert ("henneberg" in fields) == (model == "graph")


def test_the_records_change_only_with_the_version():
    """New records need a new version, so that no old folder is resumed with them.

    The graph model's coordinates are left out: their last bits depend on the processor.
    """
    rng = np.random.default_rng(0)
    if (rng.integers(10**6), *rng.permutation(5)) != (850624, 2, 4, 3, 0, 1):
        pytest.skip("this numpy draws other numbers, and the manifest records its version too")
    parts = []
    for spare in (0, 2):
        for drawing in generate(3, (6, 12), "points", non_pointed=spare):
            parts.append((drawing.graph.edges.tolist(), drawing.positions.tolist()))
        graphs = generate(3, (6, 12), "graph", effort=0, non_pointed=spare)
        parts += [drawing.graph.edges.tolist() for drawing in graphs]
    digest = hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
    assert (ppt.__version__, digest) == ("0.2.0", "02702e0774808cfa")


def test_a_range_of_sizes_includes_both_its_ends():
    endless = generate(None, (3, 5), "points", flips=0)
    assert {drawing.graph.n for drawing in itertools.islice(endless, 30)} == {3, 4, 5}


@pytest.mark.parametrize(
    ("distribution", "mean", "deviation", "reach"),
    [("square", 0.5, 12**-0.5, 2**0.5), ("disc", 0, 0.5, 1), ("gaussian", 0, 1, 6)],
)
def test_distributions(distribution, mean, deviation, reach):
    (drawing,) = generate(1, 600, "points", distribution=distribution, flips=0)
    points = drawing.positions
    assert points.mean() == pytest.approx(mean, abs=0.1 * deviation)
    assert points.std() == pytest.approx(deviation, rel=0.07)
    assert np.hypot(*points.T).max() < reach


def test_the_default_walk_forgets_the_direction_of_the_sweep():
    def width_over_height(flips):
        drawings = generate(25, 20, "points", flips=flips)
        spans = sum(np.ptp(d.positions[d.graph.edges], axis=1).sum(axis=0) for d in drawings)
        return spans[0] / spans[1]

    assert width_over_height(0) < 0.6
    assert width_over_height(None) == pytest.approx(1, abs=0.15)


def test_without_type_two_steps_the_last_vertex_has_degree_two():
    def least_degrees(share):
        drawings = generate(12, 7, "graph", type_two=share, effort=0)
        return {int(np.bincount(drawing.graph.edges.ravel()).min()) for drawing in drawings}

    assert least_degrees(0) == {2}
    assert 3 in least_degrees(1)


@pytest.mark.parametrize(("model", "most"), [("graph", 5), ("points", 4)])
def test_every_possible_number_of_non_pointed_vertices(model, most):
    for spare in range(most + 1):
        for drawing in generate(3, 8, model, non_pointed=spare):
            edges, xy = drawing.graph.edges, drawing.positions
            darts = np.r_[edges, edges[:, ::-1]]
            angles = np.arctan2(*(xy[darts[:, 1]] - xy[darts[:, 0]]).T)
            rings = (np.sort(angles[darts[:, 0] == v]) for v in range(8))
            widest = [np.diff(ring, append=ring[0] + 2 * np.pi).max() for ring in rings]
            assert [v for v in range(8) if widest[v] < np.pi] == drawing.non_pointed
            assert (len(drawing.non_pointed), len(edges), drawing.added) == (spare, 13 + spare, [])


def test_a_record_with_too_few_non_pointed_vertices_is_never_yielded(monkeypatch):
    monkeypatch.setattr(records, "unpoint", lambda *given: np.empty((0, 2), np.int32))
    with pytest.raises(InternalError, match="record 0 has 0 non-pointed vertices"):
        next(generate(1, 6, "points", non_pointed=1))


def test_a_record_short_of_full_rank_is_never_yielded(monkeypatch):
    (sound,) = generate(1, 5, "points")
    short = replace(sound, checks={**sound.checks, "rank": 6})
    monkeypatch.setattr(records, "triangulate", lambda *arguments, **options: short)
    with pytest.raises(InternalError, match="record 0 failed its checks"):
        next(generate(1, 5, "points"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"vertices": 2}, "at least 3"),
        ({"vertices": (9, 5)}, "9:5 is empty"),
        ({"vertices": 10**9}, "past the limit"),
        ({"non_pointed": -1}, "at least 0"),
        ({"vertices": (5, 50), "non_pointed": 3}, "of 5 vertices, at most 2 can be non-pointed"),
        ({"vertices": 9, "model": "points", "non_pointed": 5}, "the points model allows 4"),
        ({"seed": -1}, "the seed"),
        ({"model": "tree"}, "no model 'tree'"),
        ({"type_two": 1.5}, "from 0 to 1"),
        ({"effort": float("nan")}, "the effort"),
        ({"flips": 3}, "the graph model has no option flips"),
        ({"model": "points", "distribution": "ring"}, "no distribution 'ring'"),
    ],
)
def test_bad_options_are_refused_at_once(options, message):
    with pytest.raises(InputError, match=message):
        generate(**{"count": 1, "vertices": 5} | options)
