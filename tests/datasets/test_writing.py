import json
import os
import resource
import shutil
import signal
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pandas as pd
import psutil
import pytest

from ppt import read_all
from ppt.core.errors import InputError, PptWarning
from ppt.datasets import parquet, records, writing
from ppt.datasets.check import check_dataset
from ppt.datasets.folder import claimed, strays
from ppt.datasets.manifest import load
from ppt.datasets.recipe import make_recipe
from ppt.datasets.records import generate
from ppt.datasets.writing import write_dataset
from ppt.formats.files.document import dumps, graph_fields
from tests.datasets.support import SMALL, contents, start_ppt, wait_until

SAMPLES = Path(__file__).parent / "samples"
LONG = ["generate", "--count", 60, "--vertices", 6, "--model", "points", "--shard-size", 2]


def documents(graphs):
    return [json.loads(dumps(graph_fields(graph) | dict(graph.fields))) for graph in graphs]


@pytest.mark.parametrize("format", ["jsonl", "parquet"])
@pytest.mark.parametrize("model", ["graph", "points"])
def test_the_files_hold_the_iterators_records(model, format, tmp_path):
    write_dataset(tmp_path, **SMALL | {"model": model}, format=format, jobs=1)
    expected = [json.loads(dumps(d.to_document())) for d in generate(7, (5, 8), model, 1)]
    assert sorted(contents(tmp_path)) == [
        "manifest.json",
        *(f"part-0000{k}.{format}" for k in range(3)),
    ]
    assert documents(read_all(tmp_path)) == expected
    assert documents(read_all(tmp_path / f"part-00001.{format}")) == expected[3:6]
    assert check_dataset(tmp_path) == 7


def test_pandas_opens_the_shards(tmp_path):
    write_dataset(tmp_path, **SMALL, format="parquet", jobs=1)
    frame = pd.read_parquet(sorted(tmp_path.glob("*.parquet")))
    assert frame["index"].tolist() == list(range(7))
    assert frame["hull_size"].tolist() == frame["hull"].map(len).tolist()


def test_parquet_keeps_exact_coordinates(tmp_path):
    (drawing,) = generate(1, 5, "points")
    exact = drawing.graph.placed(drawing.positions.astype(object))
    exact.positions[0, 0] = Fraction(exact.positions[0, 0]) + Fraction(1, 3**100)
    with open(tmp_path / "one.parquet", "wb") as file:
        parquet.write(file, [parquet.encode([replace(drawing, graph=exact).to_document()])], 5)
    assert (next(read_all(tmp_path / "one.parquet")).positions == exact.positions).all()


@pytest.mark.parametrize("format", ["jsonl", "parquet"])
def test_the_bytes_do_not_depend_on_the_jobs(format, tmp_path, monkeypatch):
    monkeypatch.setitem(writing.BATCH_VERTICES, "points", 16)
    for jobs in (1, 2):
        write_dataset(tmp_path / str(jobs), **SMALL, format=format, jobs=jobs)
    assert contents(tmp_path / "1") == contents(tmp_path / "2")


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_run_leaves_no_process_and_resumes_to_the_same_bytes(stop, cli, tmp_path):
    broken, whole = tmp_path / "broken", tmp_path / "whole"
    with start_ppt(*LONG, "--jobs", 2, "-o", broken, start_new_session=True) as run:
        wait_until((broken / "part-00001.jsonl").exists)
        workers = psutil.Process(run.pid).children()
        # A terminal sends Ctrl-C to the whole group; a kill may reach the parent alone.
        (os.killpg if stop == signal.SIGINT else os.kill)(run.pid, stop)
        assert "Traceback" not in run.communicate(timeout=60)[1]
    wait_until(lambda: not any(w.is_running() and w.status() != "zombie" for w in workers))
    assert "unfinished" in cli("check", broken).err
    assert stop == signal.SIGKILL or not list(broken.glob(".*"))
    first = (broken / "part-00000.jsonl").stat().st_ino
    assert cli(*LONG, "--jobs", 1, "-o", broken).status == 0
    assert cli(*LONG, "--jobs", 1, "-o", whole).status == 0
    assert contents(broken) == contents(whole)
    assert (broken / "part-00000.jsonl").stat().st_ino == first


@pytest.mark.parametrize("format", ["jsonl", "parquet"])
def test_a_run_that_cannot_write_says_so_and_resumes(format, cli, process, tmp_path):
    command = ["generate", "--count", 8, "--vertices", 6, "--model", "points", "--format", format]

    def cramp():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1", "PPT_JIT": "never"}
    stopped = process(*command, "-o", tmp_path / "a", preexec_fn=cramp, env=environment)
    assert stopped.status == 2
    assert stopped.err.endswith(f"part-00000.{format}: File too large\n")
    assert list(contents(tmp_path / "a")) == ["manifest.json"]
    assert [cli(*command, "-o", tmp_path / name).status for name in "ab"] == [0, 0]
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


def test_a_failed_record_stops_the_run_with_status_3(cli, tmp_path, monkeypatch):
    draw, calls = records._draw, iter(range(100))
    monkeypatch.setattr(
        records, "_draw", lambda *given: 1 / 0 if next(calls) == 5 else draw(*given)
    )
    outcome = cli(*LONG, "--jobs", 1, "-o", tmp_path)
    assert (outcome.status, "record 5 failed" in outcome.err) == (3, True)
    assert sorted(contents(tmp_path)) == ["manifest.json", "part-00000.jsonl", "part-00001.jsonl"]
    with pytest.raises(InputError, match="unfinished, with 4 of its 60 records"):
        next(read_all(tmp_path))


def test_damaged_and_lost_shards_are_made_again(tmp_path):
    write_dataset(tmp_path, **SMALL, jobs=1)
    whole = contents(tmp_path)
    (tmp_path / "part-00000.jsonl").write_bytes(b"{")
    (tmp_path / "part-00002.jsonl").unlink()
    (tmp_path / ".part-00001.jsonl.0a1b2c3d.partial").touch()
    with pytest.warns(PptWarning, match="made again"):
        write_dataset(tmp_path, **SMALL, jobs=1)
    assert contents(tmp_path) == whole


@pytest.mark.parametrize(
    ("change", "files", "message"),
    [
        ({"seed": 2}, {}, r"another dataset \(its seed is 1, not 2\)"),
        ({"count": 6}, {}, "its count is 7, not 6"),
        ({"count": 8, "shard_size": 4}, {}, "its shard size is 3, not 4"),
        ({"count": 10**6, "shard_size": None}, {}, "shards are too many"),
        ({"non_pointed": 1}, {}, "its non pointed is none, not 1"),
        ({"format": "parquet"}, {}, "its file format is jsonl"),
        ({}, {"notes.txt": "mine"}, "other files, such as 'notes.txt'"),
        ({}, {"manifest.json": None}, "other files, such as 'part-00000.jsonl'"),
        ({}, {"manifest.json": '{"name": "an app"}'}, "no manifest of a dataset"),
    ],
)
def test_a_folder_that_holds_anything_else_is_left_alone(change, files, message, tmp_path):
    write_dataset(tmp_path, **SMALL, jobs=1)
    for name, text in files.items():
        (tmp_path / name).write_text(text) if text else (tmp_path / name).unlink()
    before = contents(tmp_path)
    with pytest.raises(InputError, match=message):
        write_dataset(tmp_path, **SMALL | change, jobs=1)
    assert contents(tmp_path) == before


def test_other_versions_may_not_finish_a_dataset(tmp_path):
    write_dataset(tmp_path, **SMALL, jobs=1)
    dataset = load(tmp_path)
    dataset.versions["numpy"] = "1.0"
    dataset.save(tmp_path)
    write_dataset(tmp_path, **SMALL, jobs=1)  # Nothing is left to make.
    (tmp_path / "part-00002.jsonl").unlink()
    with pytest.raises(InputError, match=r"other versions.*its numpy is 1\.0"):
        write_dataset(tmp_path, **SMALL, jobs=1)


@pytest.mark.parametrize("format", ["jsonl", "parquet"])
def test_an_old_dataset_is_left_as_it_is_and_never_gets_a_new_record(format, tmp_path):
    folder = shutil.copytree(SAMPLES / f"1-{format}", tmp_path / "old")
    old, before = load(folder), contents(folder)
    options = old.recipe.options() | {"format": format, "jobs": 1}
    write_dataset(folder, old.count, **options)
    with pytest.raises(InputError, match=r"other versions.*its ppt is 0\.1\.0"):
        write_dataset(folder, old.count + 1, **options)
    assert contents(folder) == before
    (folder / old.file(0)).unlink()
    with pytest.raises(InputError, match=r"its ppt is 0\.1\.0"):
        write_dataset(folder, old.count, **options)


@pytest.mark.parametrize("format", ["jsonl", "parquet"])
@pytest.mark.parametrize("first", [4, 6])
def test_a_larger_count_extends_a_dataset_to_the_same_bytes(first, format, tmp_path):
    grown, whole, options = tmp_path / "grown", tmp_path / "whole", SMALL | {"format": format}
    write_dataset(whole, **options, jobs=1)
    write_dataset(grown, **options | {"count": first}, jobs=1)
    kept = (grown / f"part-00000.{format}").stat().st_ino
    write_dataset(grown, **options | {"shard_size": None}, jobs=1)
    assert contents(grown) == contents(whole)
    assert (grown / f"part-00000.{format}").stat().st_ino == kept


def test_a_broken_extension_loses_nothing_and_may_be_cut_short(tmp_path, monkeypatch):
    write_dataset(tmp_path, **SMALL, jobs=1)
    before, make = contents(tmp_path), writing.make_record
    for failing in (8, 10):
        with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
            patch.setattr(writing, "make_record", lambda r, k, f=failing: make(r, k + 0 // (k - f)))
            write_dataset(tmp_path, **SMALL | {"count": 99}, jobs=1)
        assert (contents(tmp_path) == before) == (failing == 8)
    (tmp_path / "part-00003.jsonl").write_text("written, but never listed")
    write_dataset(tmp_path, **SMALL | {"count": 9}, jobs=1)
    assert check_dataset(tmp_path) == 9


def test_row_groups_do_not_depend_on_the_batches(tmp_path, monkeypatch):
    monkeypatch.setattr(parquet, "GROUP_VERTICES", 24)
    for vertices in (8, 16, 40):
        monkeypatch.setitem(writing.BATCH_VERTICES, "points", vertices)
        write_dataset(tmp_path / str(vertices), 7, 8, "points", format="parquet", jobs=1)
    assert contents(tmp_path / "8") == contents(tmp_path / "16") == contents(tmp_path / "40")
    assert check_dataset(tmp_path / "8") == 7


def test_what_macos_and_windows_leave_in_a_folder_is_no_obstacle(tmp_path):
    write_dataset(tmp_path, **SMALL, jobs=1)
    litter = ["._part-00000.jsonl", "._manifest.json", ".DS_Store", "desktop.ini"]
    for name in litter:
        (tmp_path / name).write_bytes(b"\0\5\26\7")
    write_dataset(tmp_path, **SMALL | {"count": 8}, jobs=1)
    assert set(litter) < set(contents(tmp_path))
    assert strays(tmp_path, load(tmp_path)) == []
    (tmp_path / "more.jsonl").touch()
    assert strays(tmp_path, load(tmp_path)) == [tmp_path / "more.jsonl"]


@pytest.mark.parametrize("name", ["d.jsonl", "D.Parquet", "d.jsonl.gz"])
def test_the_name_of_a_file_gets_a_warning(name, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = cli("generate", "--count", 1, "--vertices", 4, "--model", "points", "-o", name)
    assert (outcome.status, "a dataset is a folder" in outcome.err) == (0, True)
    with pytest.raises(InputError, match="cannot go to standard output"):
        write_dataset("-", **SMALL)
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_a_folder_may_have_such_a_name_if_that_is_meant(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command = ["generate", "--count", 1, "--vertices", 4, "--model", "points", "-o"]
    assert not any("warning" in cli(*command, name).err for name in ("d.jsonl/", "d.jsonl", "v1.2"))
    assert "this is a file" in cli(*command, "d.jsonl/manifest.json").err


def test_a_script_without_a_main_guard_is_told_so(tmp_path):
    script = tmp_path / "script.py"
    script.write_text("import ppt\nppt.write_dataset('d', 4, 5, 'points', shard_size=1, jobs=2)")
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert 'if __name__ == "__main__":' in done.stderr.splitlines()[-1]
    assert (done.stderr.count("Traceback"), "memory" in done.stderr) == (1, False)


@pytest.mark.parametrize("format", ["jsonl", "parquet"])
@pytest.mark.parametrize("model", ["graph", "points"])
def test_records_with_non_pointed_vertices_are_written_and_resumed(model, format, tmp_path):
    options = SMALL | {"model": model, "non_pointed": 2, "format": format, "jobs": 1}
    write_dataset(tmp_path, **options)
    whole = contents(tmp_path)
    (tmp_path / f"part-00001.{format}").unlink()
    with pytest.warns(PptWarning, match="made again"):
        write_dataset(tmp_path, **options)
    assert contents(tmp_path) == whole
    drawings = generate(7, (5, 8), model, 1, non_pointed=2)
    assert documents(read_all(tmp_path)) == [json.loads(dumps(d.to_document())) for d in drawings]
    assert (check_dataset(tmp_path), load(tmp_path).recipe.non_pointed) == (7, 2)
    if format == "parquet":
        assert set(pd.read_parquet(tmp_path / "part-00000.parquet").non_pointed.map(len)) == {2}


def test_a_pointed_recipe_has_the_fields_of_the_first_manifests():
    stated = json.loads((SAMPLES / "1-jsonl" / "manifest.json").read_text())["options"]
    assert list(make_recipe(**stated, non_pointed=0).options()) == list(stated)


def test_two_runs_cannot_share_a_folder(tmp_path):
    write_dataset(tmp_path, **SMALL, jobs=1)
    with claimed(tmp_path, load(tmp_path)), pytest.raises(InputError, match="another run"):
        write_dataset(tmp_path, **SMALL, jobs=1)


def test_a_bad_command_makes_no_folder(cli, tmp_path):
    assert cli(*LONG, "--vertices", "5-9", "-o", tmp_path / "new").status == 2
    assert not contents(tmp_path)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"format": "csv"}, "no format 'csv' for a dataset"),
        ({"count": 10**6, "shard_size": 1}, "1,000,000 shards are too many"),
        ({"scheduler": " "}, "the scheduler's address is empty"),
        ({"scheduler": " ", "jobs": 2}, "cannot go with a scheduler"),
    ],
)
def test_a_plan_that_cannot_work_makes_no_folder(options, message, tmp_path):
    with pytest.raises(InputError, match=message):
        write_dataset(tmp_path / "new", **SMALL | options)
    assert not contents(tmp_path)
