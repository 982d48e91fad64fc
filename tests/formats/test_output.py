import io
import os
import sys

import pytest

from ppt.formats.output import atomic


def test_a_failure_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "out.json"
    path.write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), atomic(path) as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert (os.listdir(tmp_path), path.read_bytes()) == (["out.json"], b"old")


def test_a_link_and_the_mode_survive(tmp_path):
    path, link = tmp_path / "out.json", tmp_path / "link.json"
    path.touch(0o600)
    link.symlink_to(path)
    with atomic(link) as file:
        file.write(b"new")
    assert (link.is_symlink(), path.read_bytes(), path.stat().st_mode & 0o777) == (
        True,
        b"new",
        0o600,
    )


def test_an_error_names_the_users_path(tmp_path):
    path = tmp_path / "missing" / "out.json"
    with pytest.raises(FileNotFoundError) as caught, atomic(path):
        pass
    assert caught.value.filename == str(path)


def test_a_read_only_file_is_left_alone(tmp_path):
    path = tmp_path / "out.json"
    path.write_bytes(b"old")
    path.chmod(0o444)
    with pytest.raises(PermissionError, match="read-only"), atomic(path) as file:
        file.write(b"new")
    assert (os.listdir(tmp_path), path.read_bytes()) == (["out.json"], b"old")


@pytest.mark.skipif(os.name != "posix", reason="reads the bits of a mode")
def test_a_private_file_is_private_while_it_is_written(tmp_path):
    path = tmp_path / "out.json"
    path.touch()
    path.chmod(0o640)
    with atomic(path):
        assert [file.stat().st_mode & 0o007 for file in tmp_path.iterdir()] == [0, 0]
    assert path.stat().st_mode & 0o777 == 0o640


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="there is no /dev/fd")
def test_an_open_descriptor_is_added_to(tmp_path):
    path = tmp_path / "log"
    path.write_bytes(b"old ")
    with open(path, "ab") as held, atomic(f"/dev/fd/{held.fileno()}") as file:
        file.write(b"new")
    assert path.read_bytes() == b"old new"


def test_standard_output_may_be_text_alone(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.StringIO())
    with atomic("-") as file:
        file.write("é".encode())
    assert sys.stdout.getvalue() == "é"
