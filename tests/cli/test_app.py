import json
import os
import re

import pytest
import typer

import ppt
from ppt.cli import embed
from ppt.cli.app import app

COMMANDS = sorted(typer.main.get_command(app).commands)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_shows_an_example(cli, command):
    status, out, _ = cli(command, "--help")
    assert status == 0 and re.search(rf"ppt {command}\b", out.partition("Example")[2])


def test_the_version(cli):
    assert cli("--version").out == f"ppt {ppt.__version__}\n"


@pytest.mark.parametrize("command", ["embed", "verify", "henneberg", "check", "draw", "analyze"])
def test_a_missing_file_is_named(cli, command):
    status, _, err = cli(command, "no-such.json")
    assert status == 2 and "no-such.json" in err


@pytest.mark.parametrize("command", ["verify", "henneberg", "analyze", "check"])
def test_a_dataset_is_an_input(cli, tmp_path, command):
    ppt.write_dataset(tmp_path, 3, 6, "points", jobs=1)
    assert cli(command, tmp_path).status == 0
    assert cli("draw", tmp_path, "--index", 2).out.startswith("<svg")


def test_a_fault_of_ours_has_status_3_and_no_traceback(cli, data, monkeypatch):
    monkeypatch.delenv("PPT_TRACEBACK", raising=False)
    monkeypatch.setattr(embed, "embed_graph", lambda graph, **options: 1 / 0)
    status, _, err = cli("embed", data / "prism.json")
    assert status == 3 and "a fault of ours" in err and "Traceback" not in err


def test_henneberg_writes_a_document_that_passes_its_check(cli, data):
    status, out, _ = cli("henneberg", data / "prism.json", "--method", "pebble")
    assert status == 0 and ppt.check(json.loads(out)) == ["henneberg"]
    assert json.loads(out)["henneberg"]["method"] == "pebble"


@pytest.mark.skipif(os.name != "posix", reason="closes a descriptor before the child starts")
@pytest.mark.parametrize(("closed", "status"), [(0, 2), (1, 0), (2, 0)])
def test_a_closed_standard_stream_is_no_fault(process, closed, status):
    assert process("verify", "-", stdin=b"Bw", preexec_fn=lambda: os.close(closed)).status == status
