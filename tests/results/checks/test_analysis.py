import json
from pathlib import Path

import numpy as np
import pytest

import ppt
from ppt.api.analysis import analyze
from ppt.core.errors import CheckError, InputError
from ppt.results.checks import analysis
from ppt.results.checks.analysis import FIELDS
from ppt.rigidity import exact, placement, spectrum
from tests.rigidity.frameworks import PARALLEL, PRISM, braced_grid, degenerate, framework

RELEASED = json.loads((Path(__file__).parents[2] / "samples" / "1-analysis.json").read_text())
LINKAGE = {name: RELEASED[name] for name in ("vertices", "edges", "positions")}
SUBJECTS = {
    "linkage": (LINKAGE, {}),
    "pinned": (LINKAGE, {"pinned": ["A", "B"]}),
    "prism": (framework(PRISM, PARALLEL), {}),
    "floats": (framework(PRISM, PARALLEL, float), {}),
    "tail": ([*map(tuple, ["ab", "ac", "ad", "bc", "bd", "cd", "ce", "de"])], {}),
    "truss": (braced_grid(3, 1, [(0, 0, 1), (1, 0, 1)]), {}),
}


def document(subject):
    graph, options = SUBJECTS[subject]
    return analyze(graph, **options).to_document()


SHIFT, TURN = [[1, 0]] * 7, [[-y, x] for x, y in LINKAGE["positions"]]
FALSE = [
    ("pinned", "pinned", ["A", "A"], "twice"),
    ("linkage", "rank", 11, "should be 10"),
    ("pinned", "rank", 10, "should be 9"),
    ("linkage", "degrees_of_freedom", 0, "should be 1"),
    ("linkage", "degrees_of_freedom", True, "should be 1"),
    ("linkage", "rigid", True, "should be False"),
    ("prism", "redundantly_rigid", True, "should be False"),
    ("prism", "globally_rigid", True, "should be False"),
    ("tail", "rigid_components", [list("abcd")], "no maximal rigid set"),
    ("tail", "rigid_components", [list("abcde")] * 2, "a repeat"),
    ("linkage", "rigid_components", RELEASED["rigid_components"][:-1], "lacks .'D', 'E'"),
    ("linkage", "redundant_edges", RELEASED["redundant_edges"][1:], "lacks .'A', 'B'"),
    ("linkage", "redundant_edges", LINKAGE["edges"], "in no circuit"),
    ("linkage", "redundant_edges", [["A", "G"]], "no edge"),
    ("tail", "essential_edge", ["a", "b"], "can be spared"),
    ("tail", "essential_edge", ["a", "e"], "no edge"),
    ("tail", "separator", ["a", "b"], "still connected"),
    ("tail", "separator", [], "still connected"),
    ("tail", "separator", ["b", "c", "d"], "more than two"),
    ("floats", "tolerance", 2.0, "not between"),
    ("floats", "tolerance", "small", "not between"),
    ("floats", "exact", True, "should be False"),
    ("prism", "framework_rank", 9, "should be 8"),
    ("prism", "special_position", False, "should be True"),
    ("prism", "motion_count", 0, "should be 1"),
    ("prism", "stress_count", 2, "should be 1"),
    ("prism", "prestress_stable", False, "should be True"),
    ("linkage", "least_singular_value", 0.7, "measures 0.733"),
    ("linkage", "motions", [], "a basis has 1"),
    ("linkage", "motions", [SHIFT], "trivial"),
    ("linkage", "motions", [TURN], "trivial"),
    ("linkage", "motions", [[*SHIFT[1:], [1, 1e-6]]], "stretch the bar"),
    ("pinned", "motions", RELEASED["motions"] + np.array(SHIFT), "move a pinned vertex"),
    ("linkage", "stresses", [[0] * 11], "no basis"),
    ("pinned", "stresses", RELEASED["stresses"] * 2, "no basis"),
    ("linkage", "stresses", [[1e-200] * 11], "do not balance"),
    ("linkage", "remove", [], "can be spared"),
    ("linkage", "remove", [["A", "B"], ["E", "F"]], "cannot be spared"),
    ("tail", "remove", [["a", "b"], ["c", "e"]], "cannot be spared"),
    ("linkage", "remove", [["A", "B"], ["B", "A"]], "a repeat"),
    ("linkage", "add", [["E", "G"]], "flexible"),
    ("linkage", "add", [["A", "E"], ["A", "F"]], "where 1 do"),
    ("truss", "rigid_when_braced", False, "should be True"),
]


@pytest.mark.parametrize(("subject", "name", "value", "cause"), FALSE)
def test_a_false_value_is_rejected(subject, name, value, cause):
    value = value.tolist() if isinstance(value, np.ndarray) else value
    with pytest.raises(CheckError, match=f"`{name}` .*{cause}"):
        ppt.check(document(subject) | {name: value})


def test_each_field_has_a_checker_and_a_false_value():
    written = {name for subject in SUBJECTS for name in document(subject)}
    others = {"format", "vertices", "edges", "positions", "laman"}
    assert written - others == set(FIELDS) == {name for _, name, _, _ in FALSE}


def test_a_brace_along_the_chord_is_laman_but_not_rigid():
    chord = document("truss") | {"add": [[2, 6]]}
    with pytest.raises(CheckError, match="`rigid_when_braced`"):
        ppt.check(chord)
    assert ppt.check(chord | {"rigid_when_braced": None}) == ["analysis"]


def test_a_special_position_excuses_only_the_removal_of_a_stressed_bar():
    found = analyze(framework([*PRISM, (0, 6), (1, 6)], [*PARALLEL, (5, -5)])).to_document()
    with pytest.raises(CheckError, match="`remove` takes an edge"):
        ppt.check(found | {"remove": [[0, 6]]})


def test_the_ground_joins_the_pins():
    arch = {"edges": [[0, 1], [1, 2]], "separator": [1]}
    assert ppt.check(arch) == ["analysis"]
    with pytest.raises(CheckError, match="still connected"):
        ppt.check(arch | {"pinned": [0, 2]})


def test_other_choices_pass():
    ours = document("linkage")
    other = {
        "rigid_components": [part[::-1] for part in ours["rigid_components"][::-1]],
        "redundant_edges": [edge[::-1] for edge in ours["redundant_edges"][::-1]],
        "remove": [["B", "A"]],
        "add": [["G", "B"]],
        "separator": ["D", "C"],
        "motions": (-1e9 * (ours["motions"] + np.array(TURN))).tolist(),
        "stresses": [[3] * 4 + [-3] * 2 + [0] * 5],
    }
    assert ppt.check(ours | other).not_verified == {}


def test_a_released_analysis_passes():
    checked = ppt.check(RELEASED)
    assert (checked, checked.not_verified) == (["analysis"], {})
    assert ppt.check(document("prism") | {"remove": [], "add": [], "rigid_when_braced": None})


@pytest.mark.parametrize("scale", [1, 0.1, 1e300, 5e-324, 10**400])
def test_degenerate_multigraphs_pass(scale):
    rng = np.random.default_rng(0)
    for _ in range(40):
        graph, pins = degenerate(rng)
        assert not ppt.check(
            analyze(graph.placed(graph.positions * scale), pinned=pins)
        ).not_verified


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("motions", [[[0, 0]] * 6 + [[0]]]),
        ("motions", [[["0", "1"]] * 7]),
        ("motions", 3),
        ("stresses", [[None] * 11]),
        ("stresses", [[float("nan")] * 11]),
        ("rigid_components", 3),
        ("add", "AB"),
    ],
)
def test_a_malformed_value_is_bad_input(name, value):
    with pytest.raises(InputError, match=name):
        ppt.check(document("linkage") | {name: value})


def test_irrational_coordinates_have_no_exact_rank():
    claim = {"edges": [[0, 1]], "positions": [[0, 0], ["sqrt(2)", 1]], "framework_rank": 1}
    assert ppt.check(claim)
    with pytest.raises(CheckError, match="irrational"):
        ppt.check(claim | {"exact": True})


def test_what_costs_too_much_is_named_as_not_verified(monkeypatch):
    prism, long = document("prism"), analyze(braced_grid(80, 1, [])).to_document()
    monkeypatch.setattr(exact, "CORE", 0)
    monkeypatch.setattr(exact, "FRACTION_WORK", 10)
    assert "framework_rank" in ppt.check(prism).not_verified
    monkeypatch.setattr(placement, "WORK", 10)
    assert "motions" in ppt.check(long).not_verified


def test_what_cannot_be_measured_is_named_as_not_verified(monkeypatch):
    prism = document("prism")
    monkeypatch.setattr(spectrum.Spectrum, "lowest", lambda *_: None)
    monkeypatch.setattr(analysis, "rank_after", lambda *_: None)
    left_open = {"least_singular_value", "prestress_stable", "rigid_when_braced"}
    assert set(ppt.check(prism).not_verified) >= left_open


def test_an_empty_graph_has_no_analysis():
    with pytest.raises(InputError, match="no vertices"):
        ppt.check(ppt.Graph([], [], fields={"rank": 0}))
