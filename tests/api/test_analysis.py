import json
from fractions import Fraction
from operator import attrgetter

import numpy as np
import pytest

import ppt
from ppt.api.analysis import analyze, rigidity_matrix
from ppt.api.export import encode
from ppt.api.verification import is_laman
from ppt.core.errors import CheckError, InputError, PptWarning
from ppt.core.graph import Graph
from ppt.rigidity import exact, placement, spectrum
from tests.rigidity.frameworks import (
    CONCURRENT,
    PARALLEL,
    PRISM,
    SKEW,
    degenerate,
    framework,
    naive_rank,
    on_a_small_grid,
    truss,
)

K4_WITH_A_TAIL = [*map(tuple, ["ab", "ac", "ad", "bc", "bd", "cd", "de"])]


def assert_bases(analysis):
    """The motions with the trivial ones span the kernel, and the stresses the left kernel."""
    graph, rank = analysis.graph, analysis.framework_rank
    matrix = rigidity_matrix(graph).toarray()
    x, y = graph.positions.astype(float).T
    trivial = np.array([[x**0, 0 * x], [0 * x, x**0], [-y, x]]).transpose(0, 2, 1)
    motions = np.vstack([analysis.motions, trivial]).reshape(-1, 2 * graph.n)
    assert np.abs(matrix @ motions.T).max(initial=0) < 1e-8
    assert np.linalg.matrix_rank(motions) == 2 * graph.n - rank
    assert len(motions) - 3 == 2 * graph.n - rank - np.linalg.matrix_rank(motions[-3:])
    assert np.abs(analysis.stresses @ matrix).max(initial=0) < 1e-8
    assert len(analysis.stresses) == graph.m - rank
    assert graph.m == rank or np.linalg.matrix_rank(analysis.stresses) == graph.m - rank


def test_a_graph_is_answered_in_its_own_labels():
    analysis = analyze(K4_WITH_A_TAIL)
    assert (analysis.rank, analysis.degrees_of_freedom, analysis.laman) == (6, 1, False)
    assert analysis.rigid_components == [list("abcd"), list("de")]
    assert analysis.redundant_edges == [list(edge) for edge in K4_WITH_A_TAIL[:6]]
    kept = [edge for edge in map(list, K4_WITH_A_TAIL) if edge not in analysis.remove]
    assert is_laman(kept + analysis.add)
    assert analysis.placed is analysis.framework_rank is analysis.motions is None


@pytest.mark.parametrize("dtype", [object, float])
def test_degenerate_frameworks_have_the_naive_rank_and_true_bases(dtype):
    rng = np.random.default_rng(1)
    for n in rng.integers(1, 9, 120).tolist():
        graph = on_a_small_grid(rng, n, rng.integers(3 * n))
        analysis = analyze(graph.placed(graph.positions.astype(dtype)))
        assert analysis.framework_rank == naive_rank(graph)
        assert (analysis.placed.tolerance is None) == (dtype is object)
        assert analysis.special_position == (analysis.framework_rank < analysis.rank)
        assert_bases(analysis)


def test_iteration_agrees_with_the_dense_decomposition(monkeypatch):
    rng = np.random.default_rng(2)
    graphs = [on_a_small_grid(rng, 25, m) for m in rng.integers(25, 70, 15)]
    graphs = [graph.placed(graph.positions.astype(float)) for graph in graphs]
    expected = [analyze(graph) for graph in graphs]
    monkeypatch.setattr(spectrum, "SMALL", 0)
    for graph, dense in zip(graphs, expected, strict=True):
        sparse = analyze(graph)
        assert sparse.framework_rank == dense.framework_rank
        assert sparse.least_singular_value == pytest.approx(dense.least_singular_value, 0.02, 1e-13)
        assert_bases(sparse)


def test_a_long_truss_is_rigid_but_for_its_one_flat_joint():
    edges, points = truss(3000)
    assert analyze(framework(edges, points, float)).special_position is False
    points[-1] = 2 * np.array(points[-2]) - points[-3]
    analysis = analyze(framework(edges, points, float))
    assert analysis.framework_rank == analysis.rank - 1
    speeds = np.linalg.norm(analysis.motions[0], axis=1)
    assert np.flatnonzero(speeds > 1e-6).tolist() == [2999]
    assert np.flatnonzero(analysis.stresses[0]).tolist() == [5993, 5995, 5996]


@pytest.mark.parametrize("scale", [1e-200, 1e-7, 1, 1e9, 1e200])
def test_the_tolerance_does_not_depend_on_scale(scale):
    turn = scale * np.array([[np.cos(1), np.sin(1)], [-np.sin(1), np.cos(1)]])
    special, skew = (analyze(framework(PRISM, p @ turn, float)) for p in (CONCURRENT, SKEW))
    assert (special.framework_rank, skew.framework_rank) == (8, 9)
    assert special.placed.tolerance == skew.placed.tolerance == 1e-10
    assert skew.least_singular_value == analyze(framework(PRISM, SKEW)).least_singular_value


def test_rounding_far_from_the_origin_hides_no_special_position():
    analysis = analyze(
        framework(PRISM, np.array(CONCURRENT) @ [[0.3, 0.7], [-0.9, 0.2]] + [4e8, 5e9], float)
    )
    assert analysis.least_singular_value > 1e-10
    assert analysis.special_position


def test_floats_may_be_taken_exactly_and_fractions_numerically():
    nearly = [*PARALLEL[:5], (3 + Fraction(1, 2**45), 6)]
    fractions, floats = framework(PRISM, nearly), framework(PRISM, nearly, float)
    assert analyze(fractions).framework_rank == analyze(floats, rank="exact").framework_rank == 9
    assert analyze(floats).framework_rank == analyze(fractions, tolerance=1e-9).framework_rank == 8


def test_a_self_stress_keeps_to_one_circuit_and_the_largest_body_stands_still():
    first = [(u, v) for u in range(4) for v in range(u)]
    edges = [*first, (0, 7), (1, 7), *((u + 3, v + 3) for u, v in first)]
    analysis = analyze(framework(edges, np.random.default_rng(0).random((8, 2)), float))
    supports = [np.flatnonzero(stress).tolist() for stress in analysis.stresses]
    assert supports == [list(range(6)), list(range(8, 14))]
    assert np.flatnonzero(analysis.motions[0].any(axis=1)).tolist() == [4, 5, 6]


def test_bases_too_large_to_hold_leave_an_exact_rank(monkeypatch):
    monkeypatch.setattr(spectrum, "BASIS_ENTRIES", 0)
    monkeypatch.setattr(spectrum, "FEW", 0)
    analysis = analyze(framework(PRISM, PARALLEL, float))
    assert (analysis.framework_rank, analysis.placed.tolerance) == (8, None)
    assert analysis.motions is analysis.stresses is analysis.least_singular_value is None
    assert json.loads(encode(analysis, "json"))["motion_count"] == 1
    assert "special position" in str(analysis)


def test_an_exact_rank_that_costs_too_much_gives_way_with_a_warning(monkeypatch):
    monkeypatch.setattr(exact, "CORE", 0)
    monkeypatch.setattr(exact, "FRACTION_WORK", 10)
    with pytest.warns(PptWarning, match="numerical"):
        analysis = analyze(framework(PRISM, PARALLEL))
    assert (analysis.framework_rank, analysis.placed.tolerance) == (8, 1e-10)


def test_a_rank_that_neither_way_can_afford_leaves_the_generic_answer(monkeypatch):
    monkeypatch.setattr(exact, "CORE", 0)
    monkeypatch.setattr(exact, "FRACTION_WORK", 10)
    monkeypatch.setattr(placement.Spectrum, "lowest", lambda *_: None)
    with pytest.warns(PptWarning, match="only the graph"):
        assert analyze(framework(PRISM, PARALLEL)).placed is None


def test_a_matrix_that_would_fill_in_leaves_the_generic_answer(monkeypatch):
    monkeypatch.setattr(placement, "WORK", 10)
    with pytest.warns(PptWarning, match="only the graph"):
        analysis = analyze(framework(*truss(200)))
    assert (analysis.rank, analysis.framework_rank) == (397, None)


@pytest.mark.parametrize("dtype", [object, float])
@pytest.mark.parametrize("copies", [2, 4, 9])
def test_one_edge_many_times(copies, dtype):
    analysis = analyze(framework([(0, 1)] * copies, [(0, 0), (1, 0)], dtype))
    assert (analysis.framework_rank, len(analysis.remove)) == (1, copies - 1)
    assert_bases(analysis)


FOUR_BAR = {
    "edges": [["a", "b"], ["b", "c"], ["c", "d"], ["d", "a"]],
    "vertices": list("abcd"),
    "positions": [[0, 0], [1, 2], [5, 3], [4, 0]],
}


def test_the_ground_of_a_linkage_stands_still():
    for analysis in (
        analyze(FOUR_BAR, pinned=["d", "a"]),
        analyze(FOUR_BAR | {"pinned": ["a", "d"]}),
    ):
        assert analysis.pinned == analysis.to_document()["pinned"] == ["a", "d"]
        assert (analysis.rigid, analysis.degrees_of_freedom) == (False, 1)
        assert analysis.motions[0].any(axis=1).tolist() == [False, True, True, False]
        assert str(analysis).startswith("Pinned at 'a', 'd': it does not stand")


def test_the_argument_replaces_the_inputs_pins():
    free = analyze(FOUR_BAR | {"pinned": ["a", "d"]}, pinned=[])
    assert "pinned" not in free.to_document()
    assert analyze(free).pinned == []
    assert analyze(analyze(FOUR_BAR, pinned=["b"])).pinned == ["b"]


def test_laman_is_said_of_the_graph_alone():
    assert analyze(PRISM, pinned=[0]).laman
    assert not analyze(FOUR_BAR, pinned=["a", "c"]).laman
    assert not analyze([*K4_WITH_A_TAIL], pinned=["a", "e"]).laman


@pytest.mark.parametrize("dtype", [object, float])
def test_pinned_frameworks_have_the_naive_rank_and_true_bases(dtype):
    rng = np.random.default_rng(3)
    for _ in range(100):
        graph, pins = degenerate(rng)
        pins = pins or [0]
        analysis = analyze(graph.placed(graph.positions.astype(dtype)), pinned=pins)
        rank, free = naive_rank(graph, pins), np.repeat(~np.isin(range(graph.n), pins), 2)
        matrix, motions = rigidity_matrix(graph).toarray(), analysis.motions.reshape(-1, len(free))
        assert analysis.framework_rank == rank
        assert (len(motions), len(analysis.stresses)) == (free.sum() - rank, graph.m - rank)
        assert not motions[:, ~free].any()
        assert np.abs(matrix @ motions.T).max(initial=0) < 1e-8
        assert np.abs(analysis.stresses @ matrix[:, free]).max(initial=0) < 1e-8


FRUSTUM = {
    "edges": PRISM,
    "positions": [
        [1, 0],
        ["-1/2", "sqrt(3)/2"],
        ["-1/2", "-sqrt(3)/2"],
        [2, 0],
        [-1, "sqrt(3)"],
        [-1, "-sqrt(3)"],
    ],
}


def test_irrational_coordinates_get_a_numerical_rank(monkeypatch):
    with pytest.warns(PptWarning, match="irrational"):
        asked = analyze(FRUSTUM, rank="exact")
    for analysis in asked, analyze(FRUSTUM):
        assert (analysis.framework_rank, analysis.to_document()["exact"]) == (8, False)
        assert "8 of 9 (numerical" in str(analysis)
    monkeypatch.setattr(spectrum.Spectrum, "nullity", lambda *_: None)
    with pytest.warns(PptWarning, match="only the graph"):
        assert analyze(FRUSTUM).framework_rank is None


def test_the_report_gives_the_weights_of_a_stress():
    report = str(analyze(framework([(0, 1), (1, 2)], [(0, 0), (1, 0), (5, 0)]), pinned=[0, 2]))
    assert "(0, 1) +1   (1, 2) +0.25" in report
    assert "but prestress stable" in report


def test_nearly_singular():
    nearly = analyze(framework(PRISM, [*PARALLEL[:5], (3 + 1e-6, 6)], float))
    assert nearly.nearly_singular
    assert "only just clear" in str(nearly)
    assert not any(analyze(framework(PRISM, p)).nearly_singular for p in (PARALLEL, SKEW))


def test_the_result_shares_no_array():
    graph = framework(PRISM, PARALLEL, float)
    analysis, expected = analyze(graph), analyze(graph).to_document()
    graph.positions[:], graph.edges[:] = SKEW, graph.edges[::-1].copy()
    analysis.motions[:] = analysis.stresses[:] = 7
    assert analysis.to_document() == expected


@pytest.mark.parametrize("array", ["graph.positions", "graph.edges", "generic.redundant"])
@pytest.mark.parametrize("write", [str, lambda analysis: encode(analysis, "json")])
def test_nothing_is_written_of_arrays_that_were_changed(array, write):
    analysis = analyze(framework(PRISM, PARALLEL))
    attrgetter(array)(analysis)[0] = 2
    with pytest.raises(CheckError, match="changed"):
        write(analysis)


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        (Graph([], np.zeros((0, 2), np.int32)), {}, "no vertices"),
        (PRISM, {"rank": "exact"}, "no positions"),
        (PRISM, {"rank": "fast"}, "'fast'"),
        (PRISM, {"tolerance": float("nan")}, "tolerance must be"),
        (PRISM, {"tolerance": 1e-9, "rank": "exact"}, "one or the other"),
    ],
)
def test_nonsense_is_refused(graph, options, cause):
    with pytest.raises(InputError, match=cause):
        analyze(graph, **options)


@pytest.mark.parametrize("pinned", [[], [0, 1]])
@pytest.mark.parametrize("sag", [1e-3, 1e-6, 1e-9])
def test_near_a_special_position_rounding_loads_no_bar_and_moves_no_joint(sag, pinned):
    """Joint 2 is all but in line with 0 and 1, which are on a K4. Joints 6 and 7 swing."""
    body = [(0, 1), (0, 4), (1, 4), (0, 5), (1, 5), (4, 5), (0, 2), (1, 2), (2, 3), (0, 3)]
    points = [
        (0, 0),
        (2.1, 0.7),
        (1.05, 0.35 + sag),
        (0.3, 2),
        (1, -3),
        (1.2, -1.3),
        (1, 3),
        (2, 2),
    ]
    edges = [*body, (3, 6), (6, 7), (7, 1)]
    found = ppt.analyze({"edges": edges, "positions": points}, pinned=pinned)
    assert np.flatnonzero(found.stresses.any(axis=0)).tolist() == [0, 1, 2, 3, 4, 5]
    assert np.flatnonzero(found.motions.any(axis=(0, 2))).tolist() == [6, 7]
    assert {"motions", "stresses"} <= set(ppt.check(found).verified)


def test_the_bases_pass_their_check_on_frameworks_that_are_all_but_degenerate():
    rng = np.random.default_rng(0)
    for n in rng.integers(2, 9, 300):
        pairs = rng.permutation(np.transpose(np.triu_indices(n, 1)))[: rng.integers(2 * n)]
        points = rng.integers(3, size=(n, 2)) + 1e-7 * rng.random((n, 2))
        pinned = rng.permutation(n)[: rng.choice([0, 0, 1, 2, 3])].tolist()
        found = ppt.analyze(ppt.Graph(range(n), pairs, points), pinned=pinned)
        assert {"motions", "stresses"} <= set(ppt.check(found).verified)
