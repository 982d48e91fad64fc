import json
from dataclasses import fields
from itertools import repeat

import pytest

from ppt.api.export import encode
from ppt.cli.look import Look
from ppt.core.errors import InputError, LimitError
from ppt.render import Style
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


@pytest.mark.parametrize(
    "name", ["drawing", "braced", "motion", "linkage", "unfolding", "special", "pinned"]
)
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
    status, _, err = draw(*several, options=["--index", 2])
    assert (status, "there is no graph number 2" in err) == (2, True)


@pytest.mark.parametrize(
    ("stated", "cause"),
    [
        ({}, "ppt embed"),
        ({"positions": [[0, 0]]}, "cannot be used"),
        ({"positions": SKEW, "frames": 3}, "frames"),
        ({"positions": SKEW, "frames": [SKEW, SKEW[1:]]}, "in.json"),
        ({"positions": SKEW, "frames": [SKEW, None]}, "in.json"),
    ],
)
def test_nothing_to_draw(draw, stated, cause):
    status, _, err = draw({"edges": PRISM, **stated})
    assert (status, cause in err) == (2, True)


def test_every_option_reaches_the_picture(draw):
    result = one_of_each()["unfolding"]
    options = "--style mono --width 6cm --no-faces --no-legend --no-labels --diagonals --animate"
    look = {"style": "mono", "width": "6cm", "diagonals": True, "animate": True}
    expected = encode(result, "svg", faces=False, legend=False, labels=False, **look)
    assert draw(document(result), options=options.split()).out.encode() == expected
    assert {field.name for field in fields(Look)} == {"sheet", *Style.__dataclass_fields__}


def test_a_wrong_option_is_refused_before_the_input_is_read(cli):
    status, _, err = cli("draw", "absent.json", "--width", "8")
    assert (status, "no unit" in err) == (2, True)


def test_options_for_pictures_warn_where_there_is_no_picture(draw, tmp_path):
    options = ["--style", "mono", "-o", tmp_path / "out.json"]
    assert "do nothing" in draw(document(random_drawing(4)), options=options).err


def test_a_stream_is_drawn_as_a_sheet(draw, tmp_path):
    drawings = [random_drawing(n) for n in (4, 5, 6)]
    status, out, err = draw(*map(document, drawings), options=["--sheet", "--per-row", 2])
    assert (status, out.encode()) == (0, encode(drawings, "svg", per_row=2))
    assert "check" not in err
    assert (
        draw(*map(document, drawings), options=["--sheet", "--hierarchy"]).out.count("red-nodes")
        == 3
    )
    status, _, err = draw(document(drawings[0]), options=["--sheet", "-o", tmp_path / "out.json"])
    assert (status, "makes a picture" in err) == (2, True)


def test_a_stated_analysis_is_not_believed(draw):
    true = document(one_of_each()["special"])
    assert draw(true | {"framework_rank": 9, "stresses": []}).out == draw(true).out


def test_fields_that_make_no_sense_do_not_stop_a_picture(draw, tmp_path):
    late = document(one_of_each()["linkage"]) | {"events": [{"kind": "stop", "frame": 99}]}
    assert draw(late, options=["-o", tmp_path / "out.html"]).status == 0
    assert draw(document(one_of_each()["special"]) | {"tolerance": "small"}).status == 0


def test_a_sheet_of_nothing_or_of_an_endless_stream_is_refused(tmp_path):
    with pytest.raises(InputError, match="no result to put"):
        Look().write_sheet([], tmp_path / "out.svg")
    results = repeat(random_drawing(3), 5_000)
    with pytest.raises(LimitError, match="1,000"):
        Look().write_sheet(results, tmp_path / "out.svg")
    assert len(list(results)) == 3_999
