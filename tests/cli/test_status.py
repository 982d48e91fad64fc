"""Status 1 only ever means "no", and status 0 that everything was written."""

import json
import os
import subprocess
import sys

import pytest

from ppt.cli import embed

pytestmark = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs Linux's devices")


def shell(script, **environment):
    script = f'ppt() {{ "{sys.executable}" -B -m ppt "$@"; }}; {script}'
    environment = os.environ | {"PYTHONUNBUFFERED": "", "PPT_JIT": "never"} | environment
    done = subprocess.run(["bash", "-c", script], env=environment, capture_output=True)
    assert b"Traceback" not in done.stderr and b"Exception ignored" not in done.stderr
    return done


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("command", ["embed data/graph.json", "filter data/planar8.g6", "embed -h"])
def test_output_that_is_cut_off_is_an_error(scratch, command, unbuffered):
    done = shell(f"ulimit -f 1; ppt {command} > out", PYTHONUNBUFFERED=unbuffered)
    assert done.returncode == 2 and b"error: File too large" in done.stderr


@pytest.mark.parametrize("command", ["verify data/graph.json", "verify data/linkage.json"])
def test_a_verdict_that_is_lost_is_an_error(scratch, command):
    assert shell(f"ppt {command} > /dev/full").returncode == 2


@pytest.mark.parametrize(
    ("arguments", "status"),
    [("data/graph.json", 0), ("data/linkage.json", 1), ("missing", 2), ("--wrong", 2)],
)
def test_a_full_standard_error_changes_no_status(scratch, arguments, status):
    assert shell(f"ppt verify {arguments} 2> /dev/full").returncode == status


def test_help_into_a_closed_pipe_is_no_no():
    reader, writer = os.pipe()
    os.close(reader)
    assert subprocess.run([sys.executable, "-m", "ppt", "-h"], stdout=writer).returncode == 141
    os.close(writer)


def test_standard_output_by_name_is_added_to(scratch):
    shell("echo old > all; echo Bw | ppt filter - -o /dev/stdout >> all")
    assert shell("cat all").stdout == b"old\nBw\n"


@pytest.mark.parametrize("command", ["embed", "verify", "henneberg", "analyze", "draw", "filter"])
@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_a_dash_is_standard_output(cli, scratch, command, name):
    plain = cli(command, "data/truss.json")
    assert plain.out and cli(command, "data/truss.json", "-o", name) == plain
    assert os.listdir() == ["data"]


def test_a_dataset_cannot_go_to_standard_output(cli, scratch):
    assert cli("generate", "--count", 1, "--vertices", 4, "-o", "-").status == 2
    assert os.listdir() == ["data"]


def test_a_read_only_file_is_refused_before_the_work(cli, scratch):
    os.chmod("data/prism.json", 0o444)
    status, _, err = cli("embed", "data/graph.json", "-o", "data/prism.json")
    assert (status, err) == (2, "error: data/prism.json: the file is read-only\n")


def test_labels_survive_a_narrow_encoding(process):
    flat = {"edges": [["北", 1], [1, 2], [2, "北"]], "positions": [[0, 0], [1, 1], [2, 2]]}
    stream = (json.dumps(flat) + "\n").encode() * 2
    done = process("check", "-", stdin=stream, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert done.status == 1 and "北" in json.loads(done.out.splitlines()[1])["error"]


def test_the_end_of_a_file_within_a_library_is_not_a_no(cli, data, monkeypatch):
    def cut_off(graph, **options):
        raise EOFError

    monkeypatch.setattr(embed, "embed_graph", cut_off)
    assert cli("embed", data / "prism.json").status == 3
