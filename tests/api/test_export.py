import io
import json
import tempfile
from pathlib import Path

import pytest

from ppt.api.export import encode, output_format, write
from ppt.api.verification import verify
from ppt.core.errors import CheckError, InputError, NotLamanError
from ppt.formats import read
from ppt.formats.objects import to_networkx
from tests.render.samples import braced_wheel, one_of_each, random_drawing
from tests.rigidity.frameworks import PRISM, SKEW, framework


@pytest.mark.parametrize(
    ("path", "format"),
    [(None, "json"), ("a.b.JSONL", "json"), ("a.node-link.json", "node-link"), ("a.SVG", "svg")],
)
def test_the_extension_picks_the_format(path, format):
    assert output_format(path) == format


def test_an_unknown_format_is_refused_with_the_known_ones(tmp_path):
    with pytest.raises(InputError, match=r"a\.gif: .*\.svg"):
        output_format("a.gif")
    with pytest.raises(InputError, match="folder"):
        output_format(tmp_path)
    with pytest.raises(InputError, match=r"'gif'.*svg"):
        encode(random_drawing(4), "gif")
    with pytest.raises(InputError, match="no positions"):
        encode(PRISM, "svg")


@pytest.mark.parametrize("name", ["out.json", "out.node-link.json", "out.graphml"])
def test_every_result_reads_back_as_its_graph(name, tmp_path):
    for kind, result in one_of_each().items():
        graph = getattr(result, "graph", result)
        write(result, tmp_path / name)
        back = read(tmp_path / name)
        assert back.edges.tolist() == graph.edges.tolist()
        if graph.positions is None or (kind, name) == ("hierarchy", "out.json"):
            assert back.positions is None
        else:
            assert (back.positions == graph.positions).all()


def test_geojson_has_faces_only_for_a_pointed_pseudo_triangulation():
    def polygons(result):
        features = json.loads(encode(result, "geojson"))["features"]
        return sum(feature["geometry"]["type"] == "Polygon" for feature in features)

    assert polygons(random_drawing(7)) == 5
    assert polygons(framework(PRISM, SKEW)) == 0


def test_a_failure_leaves_the_old_file(tmp_path):
    (tmp_path / "out.svg").write_text("old")
    with pytest.raises(NotLamanError):
        write(verify(PRISM[1:]), tmp_path / "out.svg")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_networkx_graph_with_positions_is_written_as_our_own_is():
    graph = random_drawing(6).graph
    for format in ("svg", "geojson"):
        assert encode(to_networkx(graph), format).count(b"olygon") == 4
    assert encode([to_networkx(graph), graph], "svg").count(b"<polygon") == 8


def test_a_stream_takes_text_or_bytes_in_the_format_of_its_name(tmp_path):
    drawing, text, binary = random_drawing(5), io.StringIO(), io.BytesIO()
    write(drawing, text)
    write(drawing, binary, "svg", style="mono")
    assert text.getvalue().encode() == encode(drawing, "json")
    assert binary.getvalue() == encode(drawing, "svg", style="mono")
    for mode in ("w", "wb"):
        with tempfile.NamedTemporaryFile(mode, suffix=".tikz", dir=tmp_path) as file:
            write(drawing, file)
            file.flush()
            assert Path(file.name).read_bytes() == encode(drawing, "tikz")
    with pytest.raises(InputError, match="binary stream"):
        write(drawing, text, "pdf")
    with pytest.raises(InputError, match="int is no file name"):
        write(drawing, 3)


@pytest.mark.parametrize("path", [None, "-", "/dev/stdout"])
def test_standard_output_takes_json(path):
    assert output_format(path) == "json"


def test_several_results_are_lines_of_json_and_a_list_of_pairs_is_one_graph():
    drawings = [random_drawing(4), random_drawing(5)]
    assert encode(iter(drawings), "json") == b"".join(encode(one, "json") for one in drawings)
    assert len(json.loads(encode(iter(PRISM), "json"))["edges"]) == 9
    with pytest.raises(InputError, match="holds one graph"):
        encode(drawings, "graphml")
    with pytest.raises(InputError, match="nothing to write"):
        encode([], "svg")
    with pytest.raises(InputError, match="no style"):
        encode(drawings, "json", style="grey")


def test_geojson_has_the_faces_of_a_braced_drawing_and_of_its_document():
    drawing = braced_wheel()
    for result in (drawing, json.loads(encode(drawing, "json"))):
        assert encode(result, "geojson").count(b'"Polygon"') == len(drawing.faces)


@pytest.mark.parametrize("format", ["json", "geojson", "graphml", "svg"])
def test_a_drawing_that_was_spoilt_is_not_written(format):
    drawing = random_drawing(6)
    drawing.positions[0] = drawing.positions[1]
    with pytest.raises(CheckError, match="changed"):
        encode(drawing, format)
