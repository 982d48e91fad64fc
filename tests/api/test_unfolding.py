from fractions import Fraction

import numpy as np
import pytest
import shapely
from scipy.spatial.distance import pdist

import ppt
from benchmarks.polygons import POLYGONS
from ppt import CheckError, InputError, LimitError, PptWarning, unfold
from ppt.api import unfolding as api
from ppt.laman.components import generic_rigidity
from ppt.motion import follower, unfolding
from ppt.motion.linkage import Stuck
from ppt.motion.mechanism import braced

DART = [(0, 0), (4, 3), (8, 0), (4, 8)]
HOOK = np.array([(0, 0), (2, 0), (4, 0), (4, 3), (1, 3), (1, 2), (3, 2), (3, 1), (0, 1)], float)


def assert_unfolds(points, closed=True, frames=12):
    motion = unfold(points, closed, frames=frames)
    assert motion.frames.shape == (frames, len(points), 2)
    assert np.array_equal(motion.frames[0], points)
    path = motion.frames - motion.frames[0, 0]
    path /= np.abs(path).max()
    u, v = motion.graph.edges.T
    assert len(u) == len(points) - (not closed)
    sides = (path[:, v] - path[:, u]) @ [1, 1j]
    assert np.abs(np.abs(sides / sides[0]) - 1).max() < 1e-9
    distances = np.array([pdist(frame) for frame in path])
    assert (distances / np.maximum.accumulate(distances)).min() > 1 - 1e-9
    assert shapely.is_simple((shapely.linearrings if closed else shapely.linestrings)(path)).all()
    bends = np.angle(np.roll(sides[-1], -1) / sides[-1])
    assert np.abs(bends).sum() == pytest.approx(2 * np.pi * closed, abs=1e-7)
    assert ppt.check(motion) == ["frames"]
    return motion


@pytest.mark.parametrize("family", POLYGONS)
@pytest.mark.parametrize(("n", "seed", "closed"), [(24, 0, True), (14, 1, True), (16, 2, False)])
def test_each_frame_is_simple_and_the_last_is_convex(family, n, seed, closed):
    assert_unfolds(POLYGONS[family](n, seed)[:: (-1) ** seed], closed)


@pytest.mark.parametrize("scale", [1e300, 1e-300])
def test_units_do_not_matter(scale):
    assert_unfolds(HOOK * scale)


@pytest.mark.parametrize("digits", [6, 9, 11, 20])
def test_joints_that_are_straight_but_for_rounding(digits):
    thirds = HOOK[:, None] + (np.roll(HOOK, -1, 0) - HOOK)[:, None] * np.arange(3)[:, None] / 3
    assert_unfolds(np.round(thirds.reshape(-1, 2) @ [[0.8, 0.6], [-0.6, 0.8]] / 7, digits))


@pytest.mark.parametrize("dent", [1e-7, 1e-10, 3e-11, 1e-13])
def test_a_dent_too_small_to_see(dent):
    assert_unfolds(np.array([(0, 0), (1, dent), (2, 0), (1, 1)]))


@pytest.mark.parametrize(
    ("points", "closed"),
    [
        ([(0, 0), (1, 0), (0, 1)], True),
        ([(0, 0), (1, 0), (2, 0), (2, 2), (0, 2)], True),
        ([(0, 0), (1, 1)], False),
        ([(0, 0), (1, 1), (3, 3)], False),
    ],
)
def test_what_is_unfolded_already_stays_still(points, closed):
    assert (assert_unfolds(np.array(points, float), closed).frames == points).all()


def slit(gap):
    return [(0, 0), (4, 0), (4, 2), (1, 2), (1, 2 + gap), (4, 2 + gap), (4, 4), (0, 4)]


def test_narrow_gaps():
    assert_unfolds(np.array(slit(1e-5)))
    saw = [(0, 0), (12, 0), *((12 - k, 1e-12 if k % 2 else 2) for k in range(13))]
    assert_unfolds(np.array(saw))
    with pytest.warns(PptWarning, match="keeps their lengths only to"):
        assert "hold only to" in ppt.check(unfold(slit(1e-9))).not_verified["frames"]


def test_a_dart_opens_to_a_triangle():
    assert pdist(unfold(DART).frames[-1]) == pytest.approx([5, 10, 80**0.5, 5, 55**0.5, 80**0.5])


@pytest.mark.parametrize("family", ["spiral", "comb"])
def test_the_frames_are_evenly_paced(family):
    frames = unfold(POLYGONS[family](20, 0), frames=30).frames
    steps = np.linalg.norm(np.diff(frames, axis=0), axis=(1, 2))
    assert steps.min() > 0.85 * steps.max()


def test_the_events_give_each_frame_its_diagonals():
    motion = unfold(HOOK, frames=8)
    assert motion.events[0] == {"kind": "freeze", "frame": 0, "vertex": 1}
    for k, diagonals in enumerate(motion.diagonals[:-1]):
        frozen = sum(e["kind"] == "freeze" and e["frame"] <= k for e in motion.events)
        assert len(diagonals) == len(HOOK) - frozen - 4
    assert not len(motion.diagonals[-1])


def test_the_same_polygon_in_other_forms():
    wanted = unfold(DART, frames=3).frames
    ring = shapely.Polygon(DART)
    cycle = {"edges": [[0, 1], [2, 3], [1, 2], [3, 0]], "positions": DART}
    for form in ([*DART, DART[0]], ring, ring.__geo_interface__, cycle):
        assert np.array_equal(unfold(form, frames=3).frames, wanted)
    assert unfold(np.array(DART) * Fraction(1, 3), frames=3).frames == pytest.approx(wanted / 3)
    assert unfold(shapely.LineString(DART), frames=3).unfolded == "straight"
    assert unfold(ring, False, frames=3).unfolded == "straight"


def test_labels_of_any_type_reach_the_events():
    motion = unfold({(k, "x"): point for k, point in enumerate(HOOK.tolist())}, frames=3)
    assert motion.events[0]["vertex"] == (1, "x") and ppt.check(motion) == ["frames"]


def test_a_point_that_comes_twice_running_is_merged():
    with pytest.warns(PptWarning, match="2 into 1, 5 into 0"):
        motion = unfold([*DART[:2], *DART[1:], DART[0], DART[0]], frames=3)
    assert list(motion.graph.vertices) == [0, 1, 3, 4] and ppt.check(motion) == ["frames"]


def test_map_coordinates_stay_unless_floats_are_too_sparse_there():
    assert_unfolds(HOOK * 10 + 5e6)
    with pytest.warns(PptWarning, match="to the origin"):
        motion = unfold(HOOK + 1e12, frames=4)
    assert np.array_equal(motion.frames[0] + motion.notes["offset"], HOOK + 1e12)
    assert "frames" in ppt.check(motion).verified


def test_a_stalled_mechanism_is_braced_anew(monkeypatch):
    def stalling(hinges, until_flat=unfolding.until_flat, calls=iter(range(10**6))):  # noqa: B008
        if next(calls) == 2:
            raise Stuck
        return until_flat(hinges)

    monkeypatch.setattr(unfolding, "until_flat", stalling)
    assert [event["kind"] for event in assert_unfolds(HOOK).events].count("brace") == 1


@pytest.mark.parametrize("order", [[0, 2, 1, 3], [0, 1, 2, 2]], ids=["closing", "unfinished"])
def test_frames_that_fail_the_recheck_are_not_returned(monkeypatch, order):
    def spoilt(*arguments, unfolding=api.unfolding):
        frames, changes = unfolding(*arguments)
        return frames[order], changes

    monkeypatch.setattr(api, "unfolding", spoilt)
    with pytest.raises(InputError, match="too nearly flat"):
        unfold(DART, frames=4)


def test_spoilt_diagonals_are_dropped_and_a_spoilt_polygon_is_not_braced():
    z = np.array([0, 4 + 3j, 8, 9 + 7j, 4 + 8j])
    assert len(braced(z, True, np.array([[0, 3], [1, 4]], np.int32)).diagonals) == 1
    with pytest.raises(Stuck):
        braced(z[[0, 3, 2, 4, 1]], True)


@pytest.mark.parametrize("seed", range(8))
def test_the_bodies_of_a_mechanism_are_those_of_the_pebble_game(seed):
    mechanism = braced(POLYGONS["tour"](20, seed) @ [1, 1j], seed % 2 == 0)
    bodies = generic_rigidity(20, mechanism.darts.edges).components
    linkage = mechanism.hinges().linkage
    assert len(linkage.anchor) == bodies.size
    assert np.array_equal(linkage.hinges, np.flatnonzero(np.bincount(bodies.members) > 1))


@pytest.mark.parametrize(
    ("points", "closed", "error", "cause"),
    [
        ([(0, 0), (4, 0), (0, 4), (4, 4)], True, CheckError, r"\(1, 2\) cross, at \(2, 2\)"),
        ([(0, 0), (4, 0), (4, 4), (2, 0), (0, 4)], True, CheckError, r"3 lies on .* at \(2, 0\)"),
        ([(0, 0), (2, 0), (1, 0)], False, CheckError, "chain is not simple.* overlap"),
        ([*DART, DART[0]], False, CheckError, "0, 4 coincide"),
        (shapely.box(0, 0, 9, 9) - shapely.box(1, 1, 2, 2), None, InputError, "hole, at"),
        ([(0, 0), (1, 1), (0, 0)], True, InputError, "at least three"),
        ([(0, 0)], False, InputError, "at least two"),
        ([(0, 1), (1, 1 + Fraction(1, 10**30)), (2, 1)], True, InputError, "too coarse"),
        ([(k, k * k) for k in range(1001)], True, LimitError, "limit of 1,000"),
    ],
)
def test_what_cannot_be_unfolded(points, closed, error, cause):
    with pytest.raises(error, match=cause):
        unfold(points, closed)


def test_an_unfolding_that_takes_too_many_events_is_given_up(monkeypatch):
    monkeypatch.setattr(unfolding, "LEGS", 0)
    with pytest.raises(InputError, match="too nearly flat"):
        unfold(HOOK)


def test_a_polygon_with_no_width_to_speak_of_is_refused():
    with pytest.raises(InputError, match="too nearly flat"):
        unfold([(0, 0), (1, 1e-13), (2, 0), (1, 3e-13)])


@pytest.mark.parametrize(
    "follow", [lambda: unfold(DART), lambda: ppt.move(ppt.triangulate(DART), 0, 2)]
)
@pytest.mark.parametrize("factor", [0, -1, np.nan])
def test_a_tangent_that_rounding_has_spoilt_is_a_message(follow, factor, monkeypatch):
    solver = follower.solver
    monkeypatch.setattr(follower, "solver", lambda matrix: lambda b: factor * solver(matrix)(b))
    with pytest.raises(InputError, match="too nearly flat"):
        follow()
