import json


def test_an_unfolding_passes_check_and_has_the_same_bytes_each_time(cli, data, tmp_path):
    out = tmp_path / "spiral.json"
    status, _, err = cli("unfold", data / "spiral.csv", "--frames", 5, "-o", out)
    assert status == 0 and "until it is convex" in err
    assert cli("unfold", data / "spiral.csv", "--frames", 5, "-q") == (0, out.read_text(), "")
    assert cli("check", out).status == 0


def test_open_leaves_out_the_last_side(cli, tmp_path):
    (path := tmp_path / "dart.wkt").write_text("POLYGON ((0 0, 4 3, 8 0, 4 8, 0 0))")
    document = json.loads(cli("unfold", path, "--open").out)
    assert document["edges"] == [[0, 1], [1, 2], [2, 3]] and document["unfolded"] == "straight"


def test_a_crossing_is_a_no(cli, tmp_path):
    (path := tmp_path / "bow.csv").write_text("0,0\n4,0\n0,4\n4,4\n")
    for command in (["unfold"], ["triangulate", "--keep-edges"]):
        status, out, err = cli(*command, path)
        assert (status, out) == (1, "") and "cross, at (2, 2)" in err


def test_positions_from_a_second_file_go_with_just_one_graph(cli, tmp_path):
    (tmp_path / "two.g6").write_text("Bw\nBw\n")
    (tmp_path / "at.csv").write_text("x,y\n0,0\n4,0\n0,3\n")
    status, _, err = cli("unfold", tmp_path / "two.g6", "--positions", tmp_path / "at.csv")
    assert (status, "several graphs here" in err) == (2, True)
