"""Output that appears whole or not at all, and is never cut short in silence."""

import errno
import io
import os
import secrets
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

PARTIAL_SUFFIX = ".partial"
MOST_LINKS = 40

Target = str | os.PathLike[str] | None


def is_standard_output(path: Target) -> bool:
    """None, "-", or a name such as /dev/stdout."""
    return path is None or os.fspath(path) == "-" or _descriptor(path) == 1


@contextmanager
def atomic(path: Target) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` only if the block ends well.

    Standard output, an open descriptor, a device or a pipe cannot be replaced, and is written
    directly, after whatever it holds already.
    """
    if path is None or is_standard_output(path):
        with _standard_output() as file:
            yield file
    elif (descriptor := _descriptor(path)) is not None:
        with open(descriptor, "wb", closefd=False) as file:
            yield file
    elif os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as file:
            yield file
    else:
        with _replacing(Path(path)) as file:
            yield file


def require_writable(path: str | os.PathLike[str]) -> None:
    """Refuse a read-only file, which renaming another over it would not respect."""
    if os.path.isfile(path) and not (os.access(path, os.W_OK) and os.stat(path).st_mode & 0o222):
        raise PermissionError(errno.EACCES, "the file is read-only", os.fspath(path))


def _descriptor(path: str | os.PathLike[str]) -> int | None:
    """The open descriptor of ours to which a name such as /dev/stdout or /dev/fd/3 leads."""
    name = os.path.abspath(path)
    for _ in range(MOST_LINKS):
        folder, leaf = os.path.split(name)
        if leaf.isdecimal() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
            return int(leaf)
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


@contextmanager
def _standard_output() -> Iterator[BinaryIO]:
    sys.stdout.flush()
    stream = getattr(sys.stdout, "buffer", None)
    if stream is None:  # A notebook's, or a StringIO.
        held = io.BytesIO()
        yield held
        sys.stdout.write(held.getvalue().decode(errors="backslashreplace"))
    elif isinstance(stream, io.FileIO):  # Unbuffered, so that one write may take only a part.
        with open(stream.fileno(), "wb", closefd=False) as file:
            yield file
    else:
        yield stream
        stream.flush()


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    require_writable(path)
    target = Path(os.path.realpath(path))  # Write through a symbolic link, not over it.
    partial = target.with_name(f".{target.name[:50]}.{secrets.token_hex(4)}{PARTIAL_SUFFIX}")
    try:
        old = target.stat() if target.exists() else None
        mode = 0o666 if old is None else 0o600  # Private, until it takes the old file's rights.
        with open(partial, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if old is not None:
            _inherit(partial, old)
        os.replace(partial, target)
    except OSError as error:
        if error.errno and error.filename in (None, str(partial), partial):
            error.filename = str(path)
        raise
    finally:
        if os.path.exists(partial):
            partial.unlink()


def _inherit(path: Path, old: os.stat_result) -> None:
    """Take on a file's group, owner and mode, as far as we may. Another group gets no rights."""
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(path, -1, old.st_gid)
            os.chown(path, old.st_uid, -1)
    foreign = stat.S_IRWXG if path.stat().st_gid != old.st_gid else 0
    path.chmod(stat.S_IMODE(old.st_mode) & ~foreign)
