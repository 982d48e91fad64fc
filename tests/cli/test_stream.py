import pytest


@pytest.mark.parametrize(
    ("graphs", "status", "pictures"),
    [("Bw C^", 0, 2), ("Bw C~ C^", 1, 2), ("Bw", 0, 1), ("C~ Bo", 1, 0)],
)
def test_a_sheet_has_a_picture_for_each_yes(cli, tmp_path, graphs, status, pictures):
    (tmp_path / "graphs.g6").write_text(graphs.replace(" ", "\n"))
    outcome = cli("embed", tmp_path / "graphs.g6", "--sheet")
    assert (outcome.status, outcome.out.count('class="edges"')) == (status, pictures)
    assert outcome.err.count("leaves it out") == len(graphs.split()) - pictures


def test_several_graphs_for_one_picture_suggest_a_sheet(cli, scratch):
    status, _, err = cli("embed", "data/planar8.g6", "-o", "all.svg")
    assert status == 2 and "--sheet" in err
    status, _, err = cli("verify", "data/planar8.g6", "--certificate", "all.svg", "--sheet")
    assert status == 2 and "ppt draw" in err


@pytest.mark.parametrize("command", ["verify", "henneberg", "analyze"])
def test_a_stream_names_its_format(cli, tmp_path, command):
    (tmp_path / "graphs").write_text("Bw\nC^\n")
    assert "read        2 graphs (graph6)\n" in cli(command, tmp_path / "graphs").err
