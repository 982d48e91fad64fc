from fractions import Fraction

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from ppt.api.pointsets import all_triangulations, count_triangulations, flip, triangulate
from ppt.core.errors import CheckError, InputError, LimitError, PptWarning
from tests.geometry import naive
from tests.geometry.naive import edge_set

GRID = np.argwhere(np.ones((5, 5)))
SCATTERED = np.random.default_rng(0).random((20, 2))


def test_general_points_stay_where_they_are_and_pass_every_check():
    drawing = triangulate(SCATTERED, flips=300, seed=1, strict=True)
    assert naive.is_pseudo_triangulation(drawing.graph)
    assert np.array_equal(drawing.positions, SCATTERED)
    assert drawing.checks["shapely"] and drawing.checks["rank"] == 37 and drawing.clearance > 0
    assert list(drawing.notes) == ["walk"] and 200 < drawing.notes["walk"]["flips"] < 300


def test_the_exact_check_alone_leaves_the_others_null():
    checks = triangulate(SCATTERED, checks="exact").checks
    assert (checks["exact"], checks["shapely"], checks["rank"]) == (True, None, None)


def test_the_seed_alone_decides_the_walk():
    one, again, other = (triangulate(SCATTERED, flips=99, seed=s).graph.edges for s in (1, 1, 2))
    assert np.array_equal(one, again) and edge_set(one) != edge_set(other)


@pytest.mark.parametrize("n", [1, 2, 3])
def test_the_smallest_sets(n):
    assert triangulate(SCATTERED[:n], flips=5).graph.m == max(0, 2 * n - 3)
    assert [drawing.graph.n for drawing in all_triangulations(SCATTERED[:n])] == [n]


def test_repeats_are_merged_into_the_first():
    points = {"a": (0, 0), "b": (1, 0), "again": (0.0, -0.0), "c": (0, 1), "more": ("2/2", 0)}
    with pytest.warns(PptWarning, match="'again' into 'a', 'more' into 'b'"):
        drawing = triangulate(points)
    assert drawing.graph.vertices == ["a", "b", "c"]
    assert drawing.notes["merged"][1] == {"point": "more", "into": "b"}
    with pytest.raises(InputError, match="'a', 'again' coincide"):
        triangulate(points, strict=True)


IN_LINE = {
    "grid": GRID,
    "one line": np.array([(3, k) for k in range(9)]),
    "a cluster and an outlier": np.array([*GRID, (10**15, 1)]),
    "huge": GRID * 2.0**1021,
    "tiny": GRID * 2.0**-1074,
    "no room between floats": GRID + 2.0**52,
    "thirds": GRID * Fraction(1, 3),
}


@pytest.mark.parametrize("flips", [0, 100])
@pytest.mark.parametrize("name", IN_LINE)
def test_points_in_line_move_a_little_and_are_named(name, flips):
    points = IN_LINE[name]
    with pytest.warns(PptWarning, match="in line"):
        drawing = triangulate(points, flips=flips, checks="exact")
    assert naive.is_pseudo_triangulation(drawing.graph)
    before = np.array(naive.exact(points))
    shifts = np.abs(np.array(naive.exact(drawing.positions)) - before).max(axis=1)
    moved = drawing.notes["perturbed"]["vertices"]
    assert np.flatnonzero(shifts).tolist() == moved
    assert [tuple(map(Fraction, p)) for p in drawing.notes["perturbed"]["from"]] == naive.exact(
        points[moved]
    )
    for k in moved:
        assert shifts[k] * 10**6 < np.sort(np.abs(before - before[k]).max(axis=1))[1]


def test_only_points_that_would_leave_a_flat_angle_move():
    points = np.array([(-1, -1), (0.5, -1), (2, -1), *SCATTERED])
    with pytest.warns(PptWarning):
        drawing = triangulate(points, flips=200)
    assert drawing.notes["perturbed"]["vertices"] == [0, 1, 2]
    assert cdist(points, drawing.positions).diagonal().max() < 1e-6
    with pytest.raises(InputError, match=r"points [012], [012], [012] are in line"):
        triangulate(points, strict=True)


def test_strict_refuses_just_when_points_would_move(recwarn):
    points = [(0, 0), (2, 2), (4, 4), (0, 5), (5, -1), (1, 7)]
    outcomes = set()
    for seed in range(25):
        moved = "perturbed" in triangulate(points, flips=30, seed=seed, checks="exact").notes
        outcomes.add(moved)
        if moved:
            with pytest.raises(InputError, match="in line"):
                triangulate(points, flips=30, seed=seed, strict=True)
        else:
            triangulate(points, flips=30, seed=seed, strict=True, checks="exact")
    assert outcomes == {True, False}


def test_all_share_one_set_of_positions():
    points = [(0, 0), (1, 0), (2, 0), (1, 3), (5, 4)]
    with pytest.warns(PptWarning, match="moved 3 points"):
        every, count = list(all_triangulations(points)), count_triangulations(points)
    assert len({edge_set(drawing.graph.edges) for drawing in every}) == len(every) == count >= 5
    assert all(np.array_equal(drawing.positions, every[0].positions) for drawing in every)
    with pytest.raises(InputError, match="0, 1, 2 are in line"):
        all_triangulations(points, strict=True)


def test_a_list_too_long_to_finish_still_begins():
    assert naive.is_pseudo_triangulation(next(all_triangulations(SCATTERED)).graph)
    with pytest.raises(LimitError, match="21 vertices"):
        count_triangulations([(k, k * k) for k in range(21)])


def test_flipping_the_new_edge_undoes_a_flip():
    drawing = triangulate({f"p{k}": point for k, point in enumerate(SCATTERED[:9])})
    hull = {frozenset(side) for side in zip(drawing.hull, np.roll(drawing.hull, 1), strict=True)}
    for u, v in drawing.graph.labels(drawing.graph.edges):
        if {u, v} in hull:
            with pytest.raises(InputError, match="on the hull"):
                flip(drawing, u, v)
            continue
        other = flip(drawing, u, v)
        assert len(edge_set(other.graph.edges) ^ edge_set(drawing.graph.edges)) == 2
        back = flip(other.graph, *other.notes["flip"]["added"])
        assert edge_set(back.graph.edges) == edge_set(drawing.graph.edges)


def test_flips_that_cannot_be_made():
    edges = [[0, 1], [1, 2], [2, 3], [3, 0], [0, 2]]
    square = {"edges": edges, "positions": [[0, 0], [1, 0], [1, 1], [0, 1]]}
    with pytest.raises(InputError, match="no edge"):
        flip(square, 1, 3)
    with pytest.raises(InputError, match="no vertex 'x'"):
        flip(square, 1, "x")
    with pytest.raises(CheckError, match="cross"):
        flip(square | {"positions": [[0, 0], [1, 0], [0, 1], [1, 1]]}, 0, 2)
    edges = [[0, 4], [4, 3], [0, 3], [4, 2], [0, 2], [4, 1], [2, 1]]
    with pytest.raises(InputError, match="would leave a flat angle"):
        flip({"edges": edges, "positions": [[2, 0], [4, 2], [4, 3], [3, 1], [3, 0]]}, 4, 2)


@pytest.mark.parametrize(
    ("points", "options", "cause"),
    [
        ([], {}, "no points"),
        ([(0, 0, 1), (1, 0, 2)], {}, "3 coordinates"),
        ([(0, np.nan)], {}, "finite"),
        ("points.csv", {}, "read_points"),
        (SCATTERED, {"flips": -1}, "flips"),
        (SCATTERED, {"seed": -1}, "seed"),
        (SCATTERED, {"checks": "none"}, "checks"),
    ],
)
def test_bad_input(points, options, cause):
    with pytest.raises(InputError, match=cause):
        triangulate(points, **options)
