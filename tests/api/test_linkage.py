import numpy as np
import pytest

import ppt
from benchmarks.motions import tongs
from ppt import InputError, LimitError, PptWarning, Rejection, move
from ppt.api import linkage as api
from ppt.motion import circuit

RING = "01 12 23 30"
CRANK = [(0, 0), (6, 0), (5, 5), (0, 2)]


def framework(points, bars):
    edges = [list(map(int, bar)) for bar in bars.split()]
    return ppt.Graph(range(len(points)), np.array(edges), np.array(points, float))


def followed(graph, pinned=None, frames=61):
    """The frames as complex numbers, and the kinds of the events."""
    motion = move(graph, pinned=pinned, frames=frames)
    z = motion.frames @ [1, 1j]
    bars = np.abs(z[:, graph.edges[:, 0]] - z[:, graph.edges[:, 1]])
    assert np.abs(bars / bars[0] - 1).max() < 1e-9
    assert np.array_equal(motion.frames[0], graph.positions) and motion.loops
    assert (z[:, pinned or []] == z[0, pinned or []]).all()
    steps = np.linalg.norm(np.diff(z, axis=0) / np.abs(z).max(), axis=1)
    assert steps.max() < 1.2 * np.median(steps)
    assert ppt.check(motion) == ["frames"] and not motion.expansive
    return z, [event["kind"] for event in motion.events]


def turns(arm):
    return np.ptp(np.unwrap(np.angle(arm))) / (2 * np.pi)


@pytest.mark.parametrize("scale", [1, 1e300, 1e-300])
def test_a_crank_turns_full_circle_as_its_rocker_passes_two_dead_points(scale):
    z, events = followed(framework(np.array(CRANK) * scale, "12 23 30"), [0, 1])
    rocking = np.sign(np.diff(np.angle(z[:, 2] - z[:, 1])))
    assert turns(z[:, 3]) == pytest.approx(1) and not events
    assert (rocking != np.roll(rocking, 1)).sum() == 2


def test_without_a_crank_the_cycle_holds_the_mirror_image_too():
    z, _ = followed(framework([(0, 0), (5, 0), (4, 2), (1, 2)], RING), [0, 1], 200)
    assert turns(z[:, 3]) < 0.5 and np.abs(z - z[0].conj()).max(axis=1).min() < 0.05


@pytest.mark.parametrize("frames", [5, 60, 401])
def test_an_inversor_draws_a_straight_line_through_its_branch_points(frames):
    points = [(0, 0), (2, 0), (4, 0), (6, 3), (6, -3), (8, 0)]
    motion = move(framework(points, "12 03 04 23 24 35 45"), pinned=[0, 1], frames=frames)
    assert np.abs(motion.frames[:, 5, 0] - 8).max() < 1e-9
    assert np.ptp(motion.frames[:, 5, 1]) > 10
    assert [event["kind"] for event in motion.events] == ["branch", "branch"]


@pytest.mark.parametrize("arm", [(0.6, 0.8), (1, 1e-3), (1, 1e-6), (1, 0)])
def test_a_parallelogram_goes_straight_on_wherever_it_starts(arm):
    z, events = followed(framework([(0, 0), (3, 0), np.add(arm, (3, 0)), arm], RING), [0, 1])
    assert events == ["branch", "branch"] and turns(z[:, 3]) == pytest.approx(1)
    assert arm == (1, 0) or np.abs(z[:, 2] - z[:, 3] - 3).max() < 1e-8


@pytest.mark.parametrize("error", [1e-3, 2e-7, 1.3e-7, 1.1e-7, 1e-7, 9e-8, 1e-10])
def test_a_parallelogram_that_is_a_little_off_still_closes(error):
    _, events = followed(framework([(0, 0), (3, 0), (3.6 + error, 0.8), (0.6, 0.8)], RING), [0, 1])
    assert not events or error < 1.5e-7


def test_a_linkage_with_cusps_goes_to_each_and_back():
    # Two Watt's linkages, whose middles are joined by a bar that is taut across both their paths.
    watts = [(0, 0), (1, 0), (1, 1), (2, 1), (1, 0.5), (4, 0), (3, 0), (3, 1), (2, 1), (3, 0.5)]
    graph = framework(watts, "01 12 23 14 24 56 67 78 69 79 49")
    with pytest.warns(PptWarning, match="stops at a singular point"):
        z, events = followed(graph, [0, 3, 5, 8], 21)
        assert events == ["stop", "stop"] and z == pytest.approx(z[::-1], abs=1e-6)
        midway = graph.placed(np.column_stack((z[3].real, z[3].imag)))
        again, events = followed(midway, [0, 3, 5, 8])
    assert events == ["stop", "stop"]
    for end in z[[0, 10]]:
        assert np.abs(again - end).max(axis=1).min() < 1e-3


@pytest.mark.parametrize(
    ("graph", "pinned"),
    [
        # Three parallel cranks, one more than is needed.
        (
            framework([(0, 0), (2, 0), (5, 1), (1, 1), (3, 1), (6, 2)], "03 14 25 34 45 35"),
            [0, 1, 2],
        ),
        # Dixon's K3,3, which is a Laman graph.
        (
            framework(
                [(1, 0), (-2, 0), (3, 0), (0, 1), (0, -5), (0, 4)], "03 04 05 13 14 15 23 24 25"
            ),
            None,
        ),
        # A link with three joints in line, and one with a taut string along it.
        (framework([(0, 0), (4, 0), (-2, 0), (1, 4), (4, 8)], "02 23 13 34 24"), [0, 1]),
        (framework([*CRANK, (4, 4.4), (2, 3.2)], "12 23 30 24 45 53"), [0, 1]),
        (framework([(0, 0), (1, 0), (0, 1)], "01 12 02"), [0]),
        (framework([(0, 0), (1, 0), (5, 5)], "01"), [0, 2]),
        (framework([(0, 0), (1, 0), (1, 1)], "01 12"), None),
        (tongs(4), None),
    ],
)
def test_linkages_that_counting_bars_would_misjudge(graph, pinned):
    z, _ = followed(graph, pinned)
    assert np.abs(z - z[0]).max() > 1


@pytest.mark.parametrize("seed", range(6))
def test_a_pseudo_triangulation_without_any_one_edge(seed):
    graph = ppt.triangulate(np.random.default_rng(seed).random((9, 2)), flips=30).graph
    followed(ppt.Graph(range(9), np.delete(graph.edges, seed, 0), graph.positions), frames=150)


def test_pins_come_from_the_input_unless_they_are_given(data):
    graph = ppt.read(data / "four_bar.json")
    assert move(graph, frames=3).to_document()["pinned"] == ["A", "D"]
    with pytest.raises(Rejection, match="2 degrees of freedom"):
        move(graph, pinned=[])


def test_a_linkage_too_far_out_is_moved_to_the_origin():
    with pytest.warns(PptWarning, match="to the origin"):
        motion = move(framework(np.array(CRANK) + 1e11, RING), pinned=[0, 1])
    assert motion.frames[0].tolist() == list(map(list, CRANK)) and ppt.check(motion)


@pytest.mark.parametrize(
    ("points", "bars", "pinned", "cause"),
    [
        (CRANK, RING + " 02", None, "is rigid. .*--remove"),
        (CRANK, RING, [0, 2], "pinned at 0, 2, the framework is rigid"),
        (
            [(0, 0), (2, 0), (5, 1), (1, 1), (3, 1), (6, 2.0001)],
            "03 14 25 34 45 35",
            [0, 1, 2],
            "only just",
        ),
        (CRANK, "01 12 23", None, "has 2 degrees of freedom"),
        (CRANK, RING, [0], "2 degrees of freedom, one of which turns it"),
        ([(0, 0), (1, 0), (2, 0), (3, 0)], "01 12 23", None, "has 2 degrees"),
        ([(0, 0), (1, 0), (3, 0)], "01 12 02", None, "only infinitesimally: it has 1 "),
        ([(0, 0), (3, 0), (2, 0), (1, 0)], RING, [0, 1], "only infinitesimally: it has 2 "),
        ([(0, 0), (3, 0), (2, 1e-7), (1, 1e-7)], RING, [0, 1], "only infinitesimally"),
        (
            [(0, 0), (2, 0), (5, 1), (0, 1), (2, 2), (5, 5)],
            "03 14 25 34 45 35",
            [0, 1, 2],
            "only infinitesimally",
        ),
    ],
)
def test_what_has_not_one_degree_of_freedom(points, bars, pinned, cause):
    with pytest.raises(Rejection, match=cause):
        move(framework(points, bars), pinned=pinned)


def test_motions_past_counting():
    zigzag = ppt.Graph(
        range(50),
        np.array([[k, k + 1] for k in range(49)]),
        np.array([(k, k % 2) for k in range(50)], float),
    )
    with pytest.raises(Rejection, match="32 or more degrees"):
        move(zigzag)


@pytest.mark.parametrize(
    ("graph", "error", "cause"),
    [
        ([(0, 1), (1, 2)], InputError, "needs positions"),
        ({"vertices": [0], "edges": [], "positions": [[0, 0]]}, InputError, "one bar"),
        (framework([(0, 0), (0, 0), (1, 1)], "01 12"), InputError, r"\(0, 1\) has no length"),
        (tongs(700), LimitError, "limit of 2,000"),
    ],
)
def test_bad_input(graph, error, cause):
    with pytest.raises(error, match=cause):
        move(graph)


def test_a_path_that_is_too_long_is_refused(monkeypatch):
    monkeypatch.setattr(circuit, "STEPS", 20)
    with pytest.raises(LimitError, match="neither closes nor ends"):
        move(framework(CRANK, RING))


def test_frames_that_fail_the_recheck_are_not_returned(monkeypatch):
    def spoilt(*arguments, circuit=api.circuit):
        frames, incidents = circuit(*arguments)
        frames[1] *= 1 + 1e-8
        return frames, incidents

    monkeypatch.setattr(api, "circuit", spoilt)
    with pytest.raises(InputError, match="too nearly flat"):
        move(framework(CRANK, RING))
