import json

import pytest

from ppt.api.export import encode, output_format, write
from ppt.api.verification import verify
from ppt.core.errors import InputError, NotLamanError
from ppt.formats import read
from tests.render.samples import one_of_each, random_drawing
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
