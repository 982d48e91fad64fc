import json
import shutil
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from ppt import read_all
from ppt.core.errors import CheckError, InputError
from ppt.datasets import manifest
from ppt.datasets.check import check_dataset

# Written by the first version of each format, and never to be written again.
SAMPLES = Path(__file__).parent / "samples"
SHARD = "part-00000.jsonl"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(SAMPLES / "1-jsonl", tmp_path / "copy")


def test_the_stored_samples_open_whole(cli):
    lines, rows = (list(read_all(SAMPLES / f"1-{format}")) for format in ("jsonl", "parquet"))
    assert [graph.fields["index"] for graph in lines] == [0, 1, 2]
    for line, row in zip(lines, rows, strict=True):
        assert line.fields == row.fields
        assert line.edges.tolist() == row.edges.tolist()
        assert line.positions.tolist() == row.positions.tolist()
    assert [cli("check", sample).status for sample in SAMPLES.iterdir()] == [0, 0]


def rewrite(folder, change):
    """Change the first shard's records, and make the manifest's checksum agree."""
    records = [json.loads(line) for line in (folder / SHARD).read_text().splitlines()]
    change(records)
    (folder / SHARD).write_text("".join(json.dumps(record) + "\n" for record in records))
    dataset = manifest.load(folder)
    dataset.shards[0] = replace(dataset.shards[0], sha256=manifest.checksum(folder / SHARD))
    dataset.save(folder)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (list.pop, "has 1 records, not 2"),
        (list.reverse, "line 1: the index is 1, not 0"),
        (lambda records: records[1]["positions"].reverse(), "line 2"),
        (lambda records: records[1]["henneberg"]["steps"].pop(), "line 2"),
        (lambda records: records[1].pop("positions"), "the record has no positions"),
        (lambda records: records[1].update(laman=False, witness=None), "line 2"),
        (lambda records: records[1].update(frames=[records[1]["positions"]] * 2), "not a drawing"),
        (lambda records: records[1]["edges"].pop(), "the record has .* edges, not"),
        (lambda records: records[1].update(added=[[0, 1]]), "has braces"),
        (lambda records: records[1].pop("henneberg"), 'no "henneberg"'),
        (lambda records: records[1]["vertices"].extend(range(20, 40)), "outside the range"),
        (lambda records: records[1].update(hull_size=99), "`hull_size` is 99"),
        (lambda records: records[1].update(clearance=0.9), "clearance"),
        (lambda records: records[1].update(least_singular_value=9.0), "least_singular_value"),
        (lambda records: records[1].update(faces=None), 'no "faces"'),
        (lambda records: records[1].update(henneberg=None), 'no "henneberg"'),
        (lambda records: records[1]["faces"][0].reverse(), "`faces` is not as drawn"),
        (lambda records: records[1]["hull"].reverse(), "`hull` is not as drawn"),
        (lambda records: records[1]["checks"].update(rank=1), "`checks.rank`"),
        (lambda records: records[1].update(hierarchy="garbage"), "hierarchy"),
        (lambda records: records[1].update(index=True), "`index`"),
    ],
)
@pytest.mark.filterwarnings("ignore::ppt.PptWarning")
def test_each_fault_of_a_record_is_found(change, message, folder):
    rewrite(folder, change)
    with pytest.raises(CheckError, match=message):
        check_dataset(folder)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (Path.unlink, "the shard is missing"),
        (lambda path: path.write_bytes(path.read_bytes() + b" "), "checksum"),
    ],
)
def test_a_changed_shard_fails_the_check_and_is_not_read(change, message, folder):
    change(folder / SHARD)
    with pytest.raises(CheckError, match=message):
        check_dataset(folder)
    with pytest.raises(InputError, match=message):
        next(read_all(folder))


def test_a_stray_shard_is_found(folder):
    shutil.copy(folder / SHARD, folder / "part-00007.jsonl")
    with pytest.raises(CheckError, match=r"part-00007\.jsonl: the shard is not in"):
        check_dataset(folder)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("ppt-dataset/1", "ppt-dataset/2", "upgrade ppt"),
        (SHARD, f"../{SHARD}", "not the name of one of its shards"),
        ("part-00001", "part-00000", "listed twice"),
        ('"count": 2', '"count": 1', "wrong count"),
        ('"seed"', '"sed"', "damaged"),
        ("jsonl", "csv", "no file format 'csv'"),
        ('"shards"', '"parts"', "lacks 'shards'"),
        ("{", "[", "damaged"),
    ],
)
def test_a_bad_manifest_is_named(old, new, message, folder):
    path = folder / manifest.NAME
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        check_dataset(folder)


def test_a_folder_or_a_parquet_file_that_is_no_dataset(tmp_path):
    with pytest.raises(InputError, match=r"no manifest\.json"):
        check_dataset(tmp_path)
    (tmp_path / "cut").write_bytes((SAMPLES / "1-parquet/part-00000.parquet").read_bytes()[:500])
    with pytest.raises(InputError, match="the Parquet file is damaged"):
        next(read_all(tmp_path / "cut"))
    pd.DataFrame({"source": [0], "target": [1]}).to_parquet(tmp_path / "other")
    with pytest.raises(InputError, match="not a shard of a ppt dataset"):
        next(read_all(tmp_path / "other"))


def test_a_manifest_that_lacks_a_shard_fails(folder):
    dataset = manifest.load(folder)
    (folder / dataset.shards.pop(1).file).unlink()
    dataset.save(folder)
    with pytest.raises(CheckError, match="finish"):
        check_dataset(folder)


def test_the_companion_files_of_macos_are_no_shards(folder):
    (folder / f"._{SHARD}").write_bytes(b"\0\5\26\7")
    assert check_dataset(folder) == 3
