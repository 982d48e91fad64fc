import json

import pytest

from ppt.api.export import encode
from tests.render.samples import one_of_each, random_drawing
from tests.rigidity.frameworks import PRISM, SKEW


@pytest.fixture
def draw(cli, tmp_path):
    def call(*documents, options=()):
        path = tmp_path / "in.json"
        path.write_text("".join(json.dumps(document) + "\n" for document in documents))
        return cli("draw", path, *options)

    return call


def document(result):
    return json.loads(encode(result, "json"))


@pytest.mark.parametrize("name", ["drawing", "motion"])
@pytest.mark.parametrize("format", ["svg", "tex", "html"])
def test_a_document_is_drawn_as_its_result_is(draw, tmp_path, name, format):
    result, output = one_of_each()[name], tmp_path / f"out.{format}"
    assert draw(document(result), options=["-o", output]).status == 0
    assert output.read_bytes() == encode(result, format)


def test_stated_faces_are_not_believed(draw):
    status, out, err = draw({"edges": PRISM, "positions": SKEW, "faces": [[0, 1, 2]]})
    assert (status, "<polygon" in out, "plain framework" in err) == (0, False, True)


def test_positions_come_before_a_hierarchy_unless_that_is_asked_for(draw):
    certificate = document(one_of_each()["hierarchy"])
    placed = certificate | document(one_of_each()["drawing"])
    assert "cross-edges" not in draw(placed).out
    assert "cross-edges" in draw(placed, options=["--hierarchy"]).out
    assert "cross-edges" in draw(certificate).out
    assert "cross-edges" in draw({"edges": PRISM}, options=["--hierarchy"]).out


def test_a_false_hierarchy_is_not_drawn(draw):
    certificate = document(one_of_each()["hierarchy"])
    certificate["hierarchy"]["leaf"].reverse()
    assert draw(certificate, options=["--hierarchy"])[:2] == (1, "")
    assert draw({"edges": PRISM[1:]}, options=["--hierarchy"])[:2] == (1, "")


def test_a_false_sequence_is_left_out(draw, tmp_path):
    drawing = document(random_drawing(6))
    drawing["henneberg"]["steps"].pop()
    status, _, err = draw(drawing, options=["-o", tmp_path / "out.html"])
    assert (status, "leaves it out" in err) == (0, True)
    assert '"henneberg":' not in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_one_of_several_graphs_must_be_chosen(draw):
    several = [document(random_drawing(n)) for n in (4, 5)]
    assert "--index" in draw(*several).err
    assert "5 vertices" in draw(*several, options=["--index", 1]).out
    assert draw(*several, options=["--index", 2]).status == 2


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({}, "ppt embed"),
        ({"positions": [[0, 0]]}, "cannot be used"),
        ({"positions": SKEW, "frames": 3}, "frames"),
        ({"positions": SKEW, "frames": [SKEW, SKEW[1:]]}, "in.json"),
        ({"positions": SKEW, "frames": [SKEW, None]}, "in.json"),
    ],
)
def test_nothing_to_draw(draw, fields, cause):
    status, _, err = draw({"edges": PRISM, **fields})
    assert (status, cause in err) == (2, True)
