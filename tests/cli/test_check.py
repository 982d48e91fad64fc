import json

import pytest

import ppt
from ppt.api.export import encode
from tests.rigidity.frameworks import PARALLEL, PRISM


@pytest.fixture
def check(cli, tmp_path):
    def call(*documents, options=()):
        path = tmp_path / "document.json"
        path.write_text("".join(json.dumps(document) + "\n" for document in documents))
        return cli("check", path, *options)

    return call


@pytest.fixture
def document():
    return json.loads(encode(ppt.embed_graph(PRISM), "json")) | ppt.verify(PRISM).to_document()


def test_each_part_that_is_there_is_checked(check, document):
    assert check(document)[:2] == (0, "valid: positions, henneberg, hierarchy\n")
    assert check({"edges": PRISM, "hierarchy": document["hierarchy"]}).out == "valid: hierarchy\n"
    status, _, err = check({"edges": PRISM})
    assert status == 2 and "nothing to check" in err


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        (["positions"], "not a pointed pseudo-triangulation"),
        (["hull"], "`hull` is not as drawn"),
        (["faces", 0], "`faces` is not as drawn"),
        (["henneberg", "steps"], "Henneberg sequence is wrong"),
        (["hierarchy", "leaf"], "hierarchy is wrong"),
    ],
)
def test_a_fault_in_any_part_is_a_no(check, document, path, cause):
    part = document
    for key in path:
        part = part[key]
    part[0], part[-1] = part[-1], part[0]
    status, out, err = check(document)
    assert (status, out) == (1, "") and cause in err


@pytest.mark.parametrize("options", [[], ["--rank", "exact"]])
def test_a_special_position_is_named_by_its_rank(check, options):
    status, _, err = check({"edges": PRISM, "positions": PARALLEL}, options=options)
    assert status == 1 and "rank 8, not 9" in err


def test_among_several_each_fault_is_a_line(check, document):
    status, out, err = check(document, document | {"hull": [0, 1]}, document)
    assert status == 1 and json.loads(out)["index"] == 1 and "2 positions" in err


def test_a_motion_is_checked_as_one(check):
    drawing = ppt.embed_graph(PRISM)
    motion = ppt.move(drawing, *drawing.hull[:2], frames=4).to_document()
    assert check(motion)[:2] == (0, "valid: frames\n")
    frames = motion["frames"]
    grown = [[2 * x, 2 * y] for x, y in frames[0]]
    for wrong in (frames[1:], [*frames, frames[0]], [frames[0], grown]):
        assert check(motion | {"frames": wrong}).status == 1
    assert check(motion | {"frames": 3}).status == 2


@pytest.mark.parametrize(
    ("make", "part"), [(ppt.verify, "hierarchy"), (ppt.henneberg_sequence, "henneberg")]
)
def test_a_certificate_makes_no_claim_about_the_positions_of_its_input(check, make, part):
    certificate = make({"edges": PRISM, "positions": PARALLEL}).to_document()
    assert check(certificate)[:2] == (0, f"valid: {part}\n")
