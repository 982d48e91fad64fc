import json

import pytest

from tests.rigidity.frameworks import PARALLEL, PRISM


@pytest.fixture
def prism(tmp_path):
    path = tmp_path / "prism.json"
    path.write_text(json.dumps({"edges": PRISM, "positions": PARALLEL}))
    return path


def test_the_report_names_a_special_position(cli, prism):
    status, out, err = cli("analyze", prism)
    assert (status, "warning" in err) == (0, False)
    assert out.startswith("Laman: generically rigid")
    assert "a special position: generically rigid, yet infinitesimally flexible" in out
    assert "8 of 9 (exact)" in out
    assert "8 of 9 (numerical, tolerance 1e-06)" in cli("analyze", prism, "--tolerance", 1e-6).out


def test_the_document(cli, prism):
    document = json.loads(cli("analyze", prism, "--json").out)
    expected = {"rank": 9, "degrees_of_freedom": 0, "framework_rank": 8, "special_position": True}
    expected |= {"rigid_components": [list(range(6))], "redundant_edges": [], "separator": None}
    expected |= {"rigid": True, "redundantly_rigid": False, "globally_rigid": False}
    expected |= {"laman": True, "prestress_stable": True, "rigid_when_braced": True}
    assert len(document["remove"]) == len(document["add"]) == 1
    assert document | expected == document
    assert (len(document["motions"][0]), len(document["stresses"][0])) == (6, 9)


def test_a_stream_has_no_no(cli, tmp_path):
    (tmp_path / "two.g6").write_text("C~\nCr\n")
    status, out, _ = cli("analyze", tmp_path / "two.g6", "--json")
    assert (status, [json.loads(line)["rank"] for line in out.splitlines()]) == (0, [5, 4])
    report = cli("analyze", tmp_path / "two.g6").out
    assert report.index("1 edge to spare") < report.index("line 2") < report.index("1 degree of")
    assert cli("analyze", tmp_path / "two.g6", "-o", tmp_path / "two.svg").status == 2
    assert cli("analyze", tmp_path / "two.g6", "--sheet").out.count("Generic rank") >= 2
    assert cli("analyze", tmp_path / "two.g6", "--sheet", "--json").status == 2


@pytest.mark.parametrize(
    ("name", "start"), [("a.txt", "Laman"), ("a.json", "{"), ("a.svg", "<svg")]
)
def test_the_extension_picks_what_is_written(cli, prism, tmp_path, name, start):
    assert cli("analyze", prism, "-q", "-o", tmp_path / name) == (0, "", "")
    assert (tmp_path / name).read_text().startswith(start)


def test_unusable_positions_are_a_warning_unless_they_are_needed(cli, prism):
    prism.write_text(json.dumps({"edges": PRISM, "positions": [["north", 0], *PARALLEL[1:]]}))
    status, out, err = cli("analyze", prism, "--json")
    assert (status, "framework_rank" in out, "north" in err) == (0, False, True)
    assert cli("analyze", prism, "--rank", "exact").status == 2


def test_pins(cli, prism, tmp_path):
    assert "Pinned at 0, 3: it stands" in cli("analyze", prism, "--pin", "0,3").out
    assert cli("analyze", prism, "--pin", "3, 0", "-o", tmp_path / "pinned.json").status == 0
    assert cli("check", tmp_path / "pinned.json").status == 0
    assert cli("analyze", tmp_path / "pinned.json").out.startswith("Pinned at 0, 3")
    assert cli("analyze", tmp_path / "pinned.json", "--pin", "").out.startswith("Laman")
    status, _, err = cli("analyze", prism, "--pin", "0,9")
    assert (status, "there is no vertex '9'" in err) == (2, True)


def test_a_document_cannot_go_to_a_picture_s_name(cli, prism, tmp_path):
    status, _, err = cli("analyze", prism, "--json", "-o", tmp_path / "out.svg")
    assert (status, "--json asks for a document" in err) == (2, True)
