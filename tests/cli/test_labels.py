"""A label that is a tuple comes as a list, in whichever field of a document names it."""

import json
from pathlib import Path

import pytest

from ppt.formats.files.document import _LABEL_FIELDS, _WITHOUT_LABELS

SAMPLES = sorted((Path(__file__).parents[1] / "samples").glob("*.json"))


def with_nested_labels(document):
    nested = {label: [[k, "row"], k] for k, label in enumerate(document["vertices"])}

    def rename(value):
        if isinstance(value, dict):
            return {key: v if key in _WITHOUT_LABELS else rename(v) for key, v in value.items()}
        return list(map(rename, value)) if isinstance(value, list) else nested.get(value, value)

    return {key: rename(v) if key in _LABEL_FIELDS else v for key, v in document.items()}


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_each_command_takes_nested_labels_as_it_takes_plain_ones(cli, tmp_path, sample):
    path = tmp_path / "nested.json"
    path.write_text(json.dumps(with_nested_labels(json.loads(sample.read_text()))))
    assert cli("check", path).out == cli("check", sample).out != ""
    for command, name in (("draw", "o.html"), ("draw", "o.graphml"), ("analyze", "o.svg")):
        plain, nested = (cli(command, source, "-o", tmp_path / name) for source in (sample, path))
        assert nested.status == plain.status, nested.err
