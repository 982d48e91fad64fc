import copy
import json
from pathlib import Path

import numpy as np
import pytest

import ppt
from ppt import CheckError, InputError
from ppt.motion import recheck

TRIANGLE = [[0, 1], [1, 2], [0, 2]]
RIGHT = np.array([[0, 0], [4, 0], [0, 3]], float)
DART = {"edges": [*TRIANGLE, [0, 3], [1, 3]], "positions": [[0, 0], [8, 0], [4, 8], [4, 3]]}
HOOK = [(0, 0), (2, 0), (4, 0), (4, 3), (1, 3), (1, 2), (3, 2), (3, 1), (0, 1)]
RHOMBUS = {"edges": [[0, 1], [1, 2], [2, 3], [3, 0]], "positions": [[0, 0], [5, 0], [8, 4], [3, 4]]}


def filmed(edges, *frames, **fields):
    frames = np.array(frames).tolist()
    return {"edges": edges, "positions": frames[0], "frames": frames, **fields}


def hinge(*angles):
    return [[(1, 0), (0, 0), (np.cos(angle), np.sin(angle))] for angle in angles]


@pytest.fixture(scope="module")
def documents():
    motions = {
        "opening": ppt.move(DART, 0, 1, frames=5),
        "polygon": ppt.unfold(HOOK, frames=30),
        "chain": ppt.unfold(HOOK, False, frames=5),
        "linkage": ppt.move(RHOMBUS, pinned=[0, 1], frames=9),
    }
    return {name: motion.to_document() for name, motion in motions.items()}


def test_true_documents_pass(documents):
    for document in documents.values():
        assert set(ppt.check(document).not_verified) <= {"events"}
    released = json.loads((Path(__file__).parents[1] / "samples/1-motion.json").read_text())
    assert set(ppt.check(released).verified) == {"frames", "removed", "aligned"}


STRETCHED = RIGHT * [1.001, 1]
LONG = [*TRIANGLE, [0, 3]]


@pytest.mark.parametrize(
    ("document", "fault"),
    [
        (filmed(TRIANGLE, RIGHT, [[0, 0], [40, 0], [0, 0]], [[1e17, 0]] * 3), "changes its length"),
        (filmed(TRIANGLE, RIGHT, RIGHT * (1 + 1e-8), RIGHT + 1e12), "in frame 1"),
        (filmed(TRIANGLE, RIGHT, STRETCHED + 1e13), "changes its length"),
        (filmed(TRIANGLE, RIGHT + 1e15, RIGHT * [1.0625, 1] + 1e15), "changes its length"),
        (filmed(TRIANGLE, RIGHT + 1e17, RIGHT + 1e17), "has no length"),
        (filmed(LONG, [*RIGHT, (-1e17, -1)], [*STRETCHED, (-1e17, -1)]), "changes its length"),
        (filmed(LONG, [*RIGHT, (-1e17, 0)], [*RIGHT * 1.01, (0, -1e17)]), "changes its length"),
        (filmed(LONG, [*RIGHT / 1e200, (-1e200, 1)], [*STRETCHED / 1e200, (-1e200, 1)]), "changes"),
        (filmed(TRIANGLE, (RIGHT - 2) * 8e307, (RIGHT - 2) * 7e307), "changes its length"),
        (filmed(TRIANGLE, *(RIGHT * (1 + 5e-10 * k) for k in range(9))), "changes its length"),
        (filmed(TRIANGLE[:2], *hinge(*(1 - 5e-10 * np.arange(9)))), "0, 2 draw closer"),
        (filmed(TRIANGLE, RIGHT, RIGHT * [1, -1]), "mirrored in frame 1"),
        (filmed(TRIANGLE, RIGHT, RIGHT * [1, -1], expansive=False), "mirrored in frame 1"),
        (filmed(TRIANGLE[:2], *hinge(2, np.pi, -3.1)), "draw closer"),
        (filmed(TRIANGLE[:2], *hinge(1, -2)), "mirrored"),
        (filmed(TRIANGLE, RIGHT, RIGHT) | {"positions": RIGHT + 1}, "first frame"),
        (filmed(TRIANGLE, RIGHT, RIGHT + 1e-7, pinned=[1]), "pin 1 moves"),
        (filmed([[0, 1]], RIGHT, RIGHT * [1, 2], pinned=[2], vertices=[0, 1, 2]), "pin 2 moves"),
    ],
)
def test_no_scale_hides_a_fault(document, fault):
    with pytest.raises(CheckError, match=fault):
        ppt.check(document)


def test_numbers_that_rounding_would_make_true_are_refused():
    far = 10**17
    frames = [[[far, 0], [far + 160, 0]], [[far, 0], [far + 165, 0]]]
    with pytest.raises(InputError, match="too coarse"):
        ppt.check({"edges": [[0, 1]], "positions": frames[0], "frames": frames})


def test_lengths_that_hold_only_to_their_rounding_are_named():
    checked = ppt.check(filmed(TRIANGLE[:2], *np.array(hinge(1, 2)) + 1e10))
    assert "hold only to" in checked.not_verified["frames"]


def far_pair(n):
    """A long bar, and a hinge on the vertices 1, 2, 3 that closes. The others are lone points."""
    lone = [(1e6 + k, 0) for k in range(n)]
    frames = [np.array([lone[0], *angle, *lone[4:]]) for angle in hinge(2, 1)]
    frames[1][[0, *range(4, n)]] += 10
    return filmed([[1, 2], [2, 3]], *frames, vertices=list(range(n)))


def test_every_pair_is_tested_where_that_is_affordable():
    document = far_pair(500) | {"edges": []}
    with pytest.raises(CheckError, match="1, 3 draw closer"):
        ppt.check(document)


def test_otherwise_the_pairs_across_angles_are_and_the_check_says_so(monkeypatch):
    monkeypatch.setattr(recheck, "ALL_PAIRS", 1000)
    monkeypatch.setattr(recheck, "SAMPLE_PAIRS", 100)
    with pytest.raises(CheckError, match="1, 3 draw closer"):
        ppt.check(far_pair(500))
    remark = ppt.check(far_pair(500) | {"edges": []}).not_verified["frames"]
    assert "among 11 of the 500 vertices" in remark


@pytest.mark.parametrize(
    ("name", "fields", "fault"),
    [
        ("opening", {"removed": [2, 3]}, "not the hull edge"),
        ("opening", {"removed": [0, 2]}, "not the hull edge"),
        ("opening", {"removed": [0, 9]}, "no vertex"),
        ("opening", {"aligned": [[0, 2, 1]]}, "radians out of line"),
        ("opening", {"aligned": []}, "lacks the flat angle at 3"),
        ("chain", {"aligned": [[0, 2, 4]]}, "no two bars"),
        ("opening", {"pinned": [0, 1, 2, 3]}, "moves"),
        ("opening", {"unfolded": "convex"}, "not the sides of a polygon"),
        ("polygon", {"unfolded": "straight"}, "not the sides of a chain"),
        ("polygon", {"expansive": False}, "an unfolding is expansive"),
        ("polygon", {"events": []}, "go on after the last"),
        ("linkage", {"expansive": True}, "draw closer"),
        ("linkage", {"expansive": None}, "draw closer"),
        ("linkage", {"events": [{"kind": "flip", "frame": 1}]}, "no branch or stop"),
        (
            "linkage",
            {"events": [{"kind": "stop", "frame": 1, "at": RHOMBUS["positions"]}]},
            "one way",
        ),
        (
            "linkage",
            {"events": [{"kind": "stop", "frame": 1, "at": [[0, 0], [5, 0], [9, 0], [4, 0]]}]},
            "lengths",
        ),
        (
            "linkage",
            {"events": [{"kind": "stop", "frame": 1, "at": [[1, 0], [6, 0], [11, 0], [6, 0]]}]},
            "a pin",
        ),
    ],
)
def test_a_false_field_fails(documents, name, fields, fault):
    with pytest.raises(CheckError, match=fault):
        ppt.check(documents[name] | fields)


@pytest.mark.parametrize(("name", "fault"), [("polygon", "still reflex"), ("chain", "still bent")])
def test_an_unfolding_that_stops_short_fails(documents, name, fault):
    with pytest.raises(CheckError, match=fault):
        ppt.check(documents[name] | {"frames": documents[name]["frames"][:-1], "events": None})


def test_a_polygon_that_winds_twice_is_not_convex():
    z = np.exp(0.8j * np.pi * np.arange(5))
    frame, sides = np.column_stack((z.real, z.imag)), [[k, (k + 1) % 5] for k in range(5)]
    with pytest.raises(CheckError, match="cross"):
        ppt.check(filmed(sides, frame, frame, unfolded="convex"))


def first(events, kind):
    return next(event for event in events if event["kind"] == kind and event["frame"] > 0)


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda events: events.reverse(), "not in order"),
        (lambda events: events[-1].update(frame=30), "not in order"),
        (lambda events: events.pop(), "still to move"),
        (lambda events: events.pop(0), "do not leave one degree"),
        (lambda events: events.insert(0, events[0]), "which is frozen"),
        (lambda events: events[0].update(vertex=2), "does not stay straight"),
        (lambda events: events[0].update(kind="melt"), "no flip, freeze or brace"),
        (lambda events: events[1]["add"].append(events[1]["add"][0]), "there already"),
        (lambda events: events[1].update(remove=[[0, 3]]), "not there"),
        (lambda events: first(events, "flip").update(vertex=0, add=[]), "does not swap"),
        (
            lambda events: [event.update(frame=29) for event in events[2:]],
            r"the diagonal \(.*\) changes its length",
        ),
    ],
)
def test_false_events_fail(documents, spoil, fault):
    document = copy.deepcopy(documents["polygon"])
    spoil(document["events"])
    with pytest.raises(CheckError, match=fault):
        ppt.check(document)


@pytest.mark.parametrize(
    ("diagonals", "fault"),
    [
        ([[0, 4], [1, 6], [0, 5]], "cross"),
        ([[0, 3], [3, 5], [1, 3]], "3 is not pointed"),
    ],
)
def test_diagonals_must_be_pointed_and_plane(diagonals, fault):
    points = [(0, 0), (5, -1), (9, 6), (5, 3), (1, 7), (-1, 5), (-2, 2)]
    events = [
        {"kind": "start", "frame": 0, "add": diagonals},
        {"kind": "brace", "frame": 1, "remove": diagonals},
    ]
    with pytest.raises(CheckError, match=fault):
        ppt.check(ppt.unfold(points, frames=2).to_document() | {"events": events})


@pytest.mark.parametrize(
    "fields",
    [
        {"frames": [[]]},
        {"expansive": "no"},
        {"unfolded": ["convex"]},
        {"events": {}},
        {"events": [3]},
        {"events": [{"kind": "flip", "frame": "1"}]},
        {"events": [{"kind": "flip", "frame": 1, "add": [0, 1]}]},
        {"aligned": 3},
        {"removed": 3},
        {"offset": [1]},
    ],
)
def test_a_malformed_field_is_bad_input(documents, fields):
    with pytest.raises(InputError):
        ppt.check(documents["polygon"] | fields)


def test_without_frames_the_fields_of_a_motion_are_named_as_not_verified():
    assert set(ppt.check(DART | {"aligned": [[0, 3, 1]]}).not_verified) == {"aligned"}
