"""Each field's checker passes what is true, and rejects what is false."""

import copy
from dataclasses import replace

import numpy as np
import pytest

import ppt
from ppt.results import drawing as drawings
from ppt.results.checks import drawing as checkers
from ppt.results.checks.table import CHECKERS

pytestmark = pytest.mark.filterwarnings("ignore::ppt.PptWarning")

PRISM = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)]
K4 = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]]
SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]
# K4 around its vertex 3, and a loose bar that one brace makes fast.
BRACED = {
    "edges": [*K4, [1, 4]],
    "positions": [[0, 0], [6, 0], [3, 6], [3, 2], [7, 5]],
    "added": [[2, 4]],
    "non_pointed": [3],
}


@pytest.fixture(scope="module")
def documents():
    return {
        "drawing": ppt.embed_graph(PRISM).to_document(),
        "grid": ppt.embed_graph(PRISM, grid=True).to_document(),
        "braced": BRACED,
        "near": ppt.embed_graph(BRACED, any_planar=True, near=True).to_document(),
        "record": next(ppt.generate(1, 7)).to_document(),
        "flip": ppt.flip(ppt.triangulate(SQUARE), 1, 3).to_document(),
        "points": ppt.triangulate([*SQUARE, (2, 0), (4, 4)], flips=9).to_document(),
        "analysis": ppt.analyze(BRACED).to_document(),
        "unfolding": ppt.unfold([(0, 0), (4, 0), (4, 4), (3, 1)]).to_document(),
        "certificate": ppt.verify(PRISM).to_document(),
        "witness": ppt.verify([*K4, (3, 4)]).to_witness(),
        "too few": ppt.verify(PRISM[1:]).to_witness(),
        "motion": ppt.move(ppt.triangulate(SQUARE), 0, 1).to_document(),
    }


def changed(document, path, value):
    document = within = copy.deepcopy(document)
    *above, last = path.split(".")
    for key in above:
        within = within[key]
    within[last] = value
    return document


def test_every_field_is_verified_or_named(documents):
    left_open = set()
    for document in documents.values():
        checked = ppt.check(document)
        ours = {name for name, value in document.items() if value is not None}
        ours -= {"format", "vertices", "edges", "positions"}
        assert ours <= set(CHECKERS)
        assert ours == {*checked.verified, *checked.not_verified} - {"positions"}
        left_open |= set(checked.not_verified)
    assert left_open == {"index", "walk", "merged", "perturbed", "events"}


@pytest.mark.parametrize(
    ("name", "path", "value", "fault"),
    [
        ("drawing", "clearance", 0.9, "`clearance` is 0.9"),
        ("drawing", "clearance", "wide", "`clearance`"),
        ("drawing", "clearance", 10**400, "`clearance`"),
        ("drawing", "checks.rank", 8, "`checks.rank` is 8"),
        ("drawing", "checks.exact", False, "`checks.exact`"),
        ("drawing", "checks.exact", 1, "`checks.exact`"),
        ("drawing", "checks.shapely", False, "`checks.shapely`"),
        ("drawing", "checks.rank_method", "by eye", "`checks.rank_method`"),
        ("drawing", "grid", {"width": 1, "height": 1}, "not whole numbers"),
        ("drawing", "laman", False, "`laman` is False"),
        ("drawing", "witness", [0, 1, 2], "3 vertices that span 3 edges"),
        ("drawing", "non_pointed", [0], "has the pointed 0"),
        ("drawing", "added", [[0, 4]], "not a pseudo-triangulation"),
        ("drawing", "pinned", [9], "no vertex"),
        ("drawing", "hull", [0, 1, 2], "`hull` is not as drawn"),
        ("grid", "grid.width", 99, "the positions take"),
        ("grid", "grid", 3, "the positions take"),
        ("braced", "non_pointed", [], "lacks 3"),
        ("braced", "non_pointed", None, "lacks 3"),
        ("braced", "non_pointed", [3, 4], "has the pointed 4"),
        ("braced", "non_pointed", [3, 3], "twice"),
        ("braced", "added", [], "only one edge"),
        ("braced", "added", [[0, 4]], "cross"),
        ("braced", "added", [[1, 4]], "overlap"),
        ("braced", "added", [[4, 4]], "different vertices"),
        ("record", "hull_size", 99, "`hull_size`"),
        ("record", "least_singular_value", 7.0, "`least_singular_value`"),
        ("flip", "flip.added", [1, 3], "no flip"),
        ("flip", "flip.removed", [0, 2], "no flip"),
        ("flip", "flip.removed", [0, 1], "no flip"),
        ("points", "walk.flips", 10, "`walk`"),
        ("points", "merged", [{"point": 0, "into": 2}], "still a vertex"),
        ("points", "merged", [{"point": 5, "into": 9}], "no vertex"),
        ("points", "perturbed", {"vertices": [4], "from": [[2, 0.01]]}, "further"),
        ("certificate", "laman", False, "`laman`"),
        ("certificate", "laman", "yes", "`laman`"),
        ("witness", "laman", True, "`laman` is True"),
        ("witness", "witness", [0, 1, 2, 3, 4], "5 vertices that span 7 edges"),
        ("witness", "witness", [0], "1 vertex"),
        ("witness", "witness", [], "0 vertices"),
        ("witness", "witness", [0, True, 2, 3], "no vertex"),
        ("witness", "witness", None, "is null"),
        ("too few", "laman", True, "`laman` is True"),
        ("motion", "faces", [[0, 1, 2]], "pseudo-triangulation"),
        ("motion", "clearance", 0.5, "pseudo-triangulation"),
    ],
)
def test_a_false_claim_is_rejected(documents, name, path, value, fault):
    with pytest.raises(ppt.CheckError, match=fault):
        ppt.check(changed(documents[name], path, value))


@pytest.mark.parametrize("name", ["checks", "added", "flip", "walk", "merged", "perturbed"])
def test_a_malformed_field_is_bad_input(documents, name):
    with pytest.raises(ppt.InputError, match=name):
        ppt.check(changed(documents["drawing"], name, 3))


@pytest.mark.parametrize("junk", [True, -1, 0.123, "x", [], [[]], [[0, [1]]], [None], {}, {"a": 1}])
def test_no_value_of_any_field_is_a_fault_of_ours(documents, junk):
    for name in CHECKERS:
        for kind in ("flip", "witness", "motion"):
            try:
                checked = ppt.check(changed(documents[kind], name, junk))
            except (ppt.CheckError, ppt.InputError):
                continue
            assert name in checked.not_verified or junk in ([], {}, True), (kind, name)


@pytest.mark.parametrize(
    ("name", "path", "value"),
    [
        ("witness", "reason", "trust me"),
        ("drawing", "henneberg.method", "luck"),
        ("drawing", "checks.eye", True),
    ],
)
def test_what_is_not_ours_to_tell_is_named(documents, name, path, value):
    checked = ppt.check(changed(documents[name], path, value))
    assert list(checked.not_verified) == [path.split(".")[0]]


def test_a_brace_that_is_not_needed_is_rejected():
    document = {**BRACED, "edges": [*K4[:-1], [1, 4], [2, 4]], "added": [K4[-1]]}
    with pytest.raises(ppt.CheckError, match="1 brace, and the graph needs 0"):
        ppt.check(document)


def test_a_no_is_checked_as_it_stands():
    assert ppt.check(ppt.verify([*K4, (3, 4)])) == ["witness"]
    with pytest.raises(ppt.InputError, match="no witness"):
        ppt.verify(PRISM).to_witness()


@pytest.mark.parametrize(
    "labels",
    [np.arange(3), [True, False, 2], [0.5, 1.0, -2.5], [(0, 0), (0, 1), "a"], np.arange(3.0)],
    ids=str,
)
def test_any_labels_pass(labels):
    a, b, c = labels
    drawing = ppt.embed_graph(ppt.Graph([a, b, c], [(0, 1), (1, 2), (2, 0)]))
    assert ppt.check(drawing.to_document()) == ppt.check(drawing) == ["positions", "henneberg"]


def test_a_large_drawing_that_has_failed_is_not_factored(monkeypatch):
    monkeypatch.setattr(checkers, "require_full_rank", lambda *_: pytest.fail("factored"))
    strip = [(0, 1)] + [(v - back, v) for v in range(2, 300) for back in (1, 2)]
    with pytest.raises(ppt.CheckError):
        ppt.check({"edges": strip, "positions": np.random.default_rng(0).random((300, 2))})


@pytest.mark.parametrize("other", ["check_with_shapely", "require_full_rank"])
def test_an_objection_to_what_passed_the_exact_check_is_no_no(monkeypatch, other):
    def objection(*arguments):
        raise ppt.CheckError("an objection")

    monkeypatch.setattr(drawings, other, objection)
    with pytest.raises(ppt.InternalError, match="an objection"):
        ppt.check(BRACED)


def test_a_drawing_does_not_share_the_callers_points():
    points = np.array(SQUARE, float)
    drawing = ppt.triangulate(points)
    points[0] = 3.5, 3.5
    assert drawing.to_document()["positions"][0] == [0, 0]


@pytest.mark.parametrize("exact", [False, True])
def test_a_changed_drawing_is_checked_again(exact, tmp_path):
    drawing = ppt.embed_graph(PRISM, exact=exact)
    drawing.positions[:, 0] *= -3
    assert ppt.check(drawing.to_document()) == ["positions", "henneberg"]
    drawing.positions[0] = drawing.positions[1]
    for name in ("out.json", "out.svg", "out.geojson"):
        with pytest.raises(ppt.CheckError, match="changed after its check"):
            ppt.write(drawing, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_a_drawing_cannot_be_forged():
    drawing = ppt.embed_graph(PRISM)
    flat = drawing.graph.placed(np.zeros((6, 2)))
    for forged in (
        replace(drawing, graph=flat),
        ppt.Drawing(flat, drawing.topology, drawing.checks),
    ):
        with pytest.raises(ppt.CheckError):
            forged.to_document()


@pytest.mark.parametrize("make", [ppt.verify, ppt.henneberg_sequence])
def test_a_proof_is_not_written_for_edges_that_have_changed(make):
    result = make(PRISM)
    result.graph.edges[0] = 0, 4
    with pytest.raises(ppt.CheckError, match="changed"):
        result.to_document()


def test_irrational_coordinates_are_not_checked_by_their_floats():
    with pytest.raises(ppt.InputError, match="only rational"):
        ppt.check({"edges": K4[:3], "positions": [[0, 0], [2, 0], [1, "sqrt(3)"]]})


def test_a_rank_is_auto_or_exact():
    with pytest.raises(ppt.InputError, match="'auto' or 'exact'"):
        ppt.check(BRACED, rank="roughly")


def test_a_change_to_a_large_drawing_is_seen_too():
    drawing = ppt.triangulate(np.random.default_rng(0).random((600, 2)), checks="exact")
    drawing.positions[-1] = drawing.positions[0]
    with pytest.raises(ppt.CheckError, match="changed after its check"):
        drawing.to_document()
