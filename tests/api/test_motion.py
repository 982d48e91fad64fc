from fractions import Fraction

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from benchmarks import families
from ppt.api import filming
from ppt.api import motion as api
from ppt.api.analysis import rigidity_matrix
from ppt.api.motion import move
from ppt.api.pipeline import embed_graph
from ppt.api.pointsets import triangulate
from ppt.api.recheck import check
from ppt.core.errors import CheckError, InputError, LimitError, NotLamanError, PptWarning
from ppt.motion import recheck
from tests.geometry import naive

pytestmark = pytest.mark.filterwarnings("ignore::ppt.PptWarning")

DART = {
    "edges": [[0, 1], [1, 2], [0, 2], [0, 3], [1, 3]],
    "positions": [[0, 0], [8, 0], [4, 8], [4, 3]],
}


def assert_expands_until_edges_align(motion):
    frames, edges = motion.frames, motion.graph.edges
    assert np.array_equal(frames[0], motion.graph.positions)
    bars = np.linalg.norm(frames[:, edges[:, 0]] - frames[:, edges[:, 1]], axis=2)
    assert np.abs(bars / bars[0] - 1).max() < 1e-9
    distances = np.array([pdist(frame) for frame in frames])
    assert np.diff(distances, axis=0).min() > -1e-12 * distances.max()
    u, v = (motion.graph.number[end] for end in motion.removed)
    gap = np.linalg.norm(frames[:, u] - frames[:, v], axis=1)
    assert gap[-1] > gap[0]
    z = frames[-1] @ [1, 1j]
    a, hinge, b = (z[motion.graph.number[label]] for label in motion.aligned[0])
    assert abs(np.angle((a - hinge) / (hinge - b))) < 1e-8


def hull_edges(drawing):
    return zip(drawing.hull, drawing.hull[1:] + drawing.hull[:1], strict=True)


@pytest.mark.parametrize("n", [3, 4, 6, 9, 14])
def test_every_hull_edge_of_random_points(n):
    drawing = triangulate(np.random.default_rng(n).random((n, 2)), flips=5 * n)
    for u, v in hull_edges(drawing):
        motion = move(drawing, u, v, frames=7)
        assert motion.frames.shape == (7, n, 2) and motion.graph.m == 2 * n - 4
        assert_expands_until_edges_align(motion)
        # It stops at the first alignment, so it is still pointed and plane.
        assert naive.is_pointed_and_plane(
            motion.graph.edges.tolist(), naive.exact(motion.frames[-1])
        )


@pytest.mark.parametrize("family", families.PLANAR)
def test_embedded_graphs(family):
    drawing = embed_graph(families.make(family, 16, 0))
    for u, v in list(hull_edges(drawing))[:3]:
        assert_expands_until_edges_align(move(drawing, u, v, frames=4))


def test_a_grid_moved_out_of_line_aligns_at_once():
    drawing = triangulate(np.argwhere(np.ones((5, 5))), flips=200)
    with pytest.warns(PptWarning, match="align at once"):
        for u, v in hull_edges(drawing):
            assert_expands_until_edges_align(move(drawing, u, v, frames=3))


def test_a_four_bar_linkage_ends_where_trigonometry_says():
    # Without (0, 1), the big angle at 3 straightens into a base of 10 under two sides of √80.
    last = move(DART, 0, 1).frames[-1]
    assert pdist(last) == pytest.approx([10, 80**0.5, 5, 80**0.5, 5, 55**0.5])


def test_the_velocity_is_in_the_kernel_of_the_rigidity_matrix():
    motion = move(DART, 0, 1, frames=100)
    velocity = (motion.frames[2] - motion.frames[0]).ravel()
    matrix = rigidity_matrix(motion.graph.placed(motion.frames[1]))
    assert np.abs(matrix @ velocity).max() < 1e-3 * np.abs(velocity).max()


@pytest.mark.parametrize("scale", [2.0**1000, 2.0**-1000, Fraction(1, 3)])
def test_scale_does_not_matter(scale):
    scaled = DART | {"positions": np.array(DART["positions"]) * scale}
    frames = move(scaled, 1, 0, frames=3).frames / float(scale)
    assert frames == pytest.approx(move(DART, 0, 1, frames=3).frames)


def test_a_graph_without_positions_is_drawn_with_that_edge_on_the_hull():
    edges = families.make("prisms", 9, 0)
    for u, v in edges.tolist():
        assert_expands_until_edges_align(move(edges, u, v, frames=3))


@pytest.mark.parametrize(
    "spoil",
    [
        lambda frames: frames[[0, 2, 1, 3]],
        lambda frames: frames * np.linspace(1, 1 + 1e-8, 4)[:, None, None],
    ],
    ids=["closing", "stretched"],
)
def test_frames_that_fail_the_recheck_are_not_returned(monkeypatch, spoil):
    def spoilt(*arguments, expand=api.expand):
        frames, hinges = expand(*arguments)
        return spoil(frames), hinges

    monkeypatch.setattr(api, "expand", spoilt)
    with pytest.raises(InputError, match="too nearly flat"):
        move(DART, 0, 1, frames=4)


@pytest.mark.parametrize("seed", range(4))
def test_rounding_is_allowed_for_among_clustered_or_distant_points(seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(3, 40))
    points = rng.random((n, 2))
    points = points * 10 ** rng.uniform(-9, 0, (n, 1)) if seed % 2 else points + 1e10
    drawing = triangulate(points, flips=5 * n, checks="exact")
    for u, v in list(hull_edges(drawing))[:2]:
        assert check(move(drawing, u, v, frames=9)) == ["frames"]


def test_the_recheck_of_a_large_motion_looks_across_every_big_angle(monkeypatch):
    # With a sample of one vertex, nothing else shows that the frames run backwards.
    monkeypatch.setattr(filming, "OWN_PAIRS", 1)
    monkeypatch.setattr(recheck, "SAMPLE_PAIRS", 0)
    test_frames_that_fail_the_recheck_are_not_returned(monkeypatch, lambda frames: frames[::-1])


def test_a_motion_whose_frames_were_changed_is_not_written():
    motion = move(DART, 0, 1, frames=3)
    motion.frames[1, 0] += 1
    with pytest.raises(CheckError, match="changed"):
        motion.to_document()


def test_an_edge_has_two_ends_and_takes_no_pins():
    with pytest.raises(InputError, match="both ends"):
        move(DART, [0, 1])
    with pytest.raises(InputError, match="pins cannot go"):
        move(DART, 0, 1, pinned=[2])


def test_a_motion_must_stay_within_float64():
    with pytest.raises(InputError, match="range of float64"):
        move(
            {
                "edges": [[0, 1], [1, 2], [0, 2]],
                "positions": np.array([[1, 1], [0, 1], [1, 0]]) * 1.5e308,
            },
            1,
            2,
        )


@pytest.mark.parametrize(
    ("graph", "edge", "frames", "error", "cause"),
    [
        (DART, (0, 3), 5, InputError, "inner edge.* not expansive.* 2, 0, 1"),
        (DART, (2, 3), 5, InputError, "no edge"),
        (DART, (0, 1), 1, InputError, "2 frames"),
        (DART, (0, 1), 10**9, LimitError, "limit"),
        ([(0, 1)], (0, 1), 5, InputError, "three vertices"),
        ([(0, 1), (1, 2)], (0, 1), 5, NotLamanError, "edges"),
        (
            DART | {"positions": [[0, 0], [8, 0], [4, 8], [9, 3]]},
            (0, 1),
            5,
            CheckError,
            "ppt embed",
        ),
        (
            DART | {"positions": [[0, 1], [8, 1], [4, 8], [4, 1 + Fraction(1, 10**40)]]},
            (0, 1),
            5,
            InputError,
            "too coarse",
        ),
    ],
)
def test_what_cannot_move(graph, edge, frames, error, cause):
    with pytest.raises(error, match=cause):
        move(graph, *edge, frames=frames)


def test_a_notebook_shows_a_picture():
    assert "<svg" in move(DART, 0, 1, frames=3)._repr_svg_()
