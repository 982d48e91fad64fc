"""Compiled kernels on disk, in numba's files and folders. Importing this module loads numba.

It differs from numba's own cache in three ways. An entry is fresh if the kernel's fingerprint is
the same. A folder that cannot be written is still read, as in an image that another user filled.
And no fault of a file is an error: whatever cannot be read back whole is compiled again.
"""

import hashlib
import os
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
import numpy as np
from numba.core import caching, compiler, registry, serialize

from ppt.core import progress
from ppt.core.kernels import fingerprint

EDITION = 1  # Goes up whenever the same kernel would be compiled or stored in another way.


class KernelCache(caching.NullCache):  # type: ignore[misc]
    """One kernel's machine code for each signature, and the time it has spent without any."""

    def __init__(self, function: FunctionType) -> None:
        module = Path(function.__code__.co_filename).stem
        self._name = f"{module}.{function.__name__}-{_machine()}"
        self._stamp = fingerprint(function)
        self._folders, self._home = _folders(function)

    @property
    def cache_path(self) -> str | None:
        """Where new entries go, if anywhere."""
        return self._home

    def is_filled(self) -> bool:
        """Whether it has a sound entry for this machine, with any signature."""
        return any(self._entries())

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        for payload in self._entries(_spell(signature)):
            with suppress(Exception):
                return compiler.CompileResult._rebuild(context, *pickle.loads(payload))
        progress.wait("compiling for this machine, which is done once")
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if self._home is None or result.library.has_dynamic_globals:
            return
        file, key = self._file(self._home), _spell(signature)
        with suppress(Exception):
            payload = serialize.dumps(result._reduce())
            try:
                file._load_index()
            except Exception:
                file.flush()
            file.save(key, (self._digest(key, payload), payload))
            self._ledger(self._home).unlink()

    def plain_seconds(self) -> float:
        """How long all processes have run the kernel as plain Python, for want of an entry."""
        with suppress(OSError, ValueError):
            if self._home is not None:
                return max(0, int(self._ledger(self._home).read_bytes()[:12])) / 1e3
        return 0.0

    def add_plain_seconds(self, seconds: float) -> None:
        """Two processes at once may lose an amount, which only puts off compiling a little."""
        with suppress(OSError):
            if self._home is not None:
                total = self.plain_seconds() + seconds
                self._ledger(self._home).write_bytes(b"%d" % round(total * 1e3))

    def _entries(self, wanted: str | None = None) -> Iterator[bytes]:
        """Those that are whole. A damaged pickle may raise any error at all."""
        for file in map(self._file, self._folders):
            keys = []
            with suppress(Exception):
                keys = [key for key in file._load_index() if wanted in (None, key)]
            for key in keys:
                with suppress(Exception):
                    digest, payload = file.load(key)
                    if digest == self._digest(key, payload):
                        yield payload

    def _ledger(self, folder: str) -> Path:
        return Path(folder, f"{self._name}.ms")

    def _file(self, folder: str) -> Any:
        return caching.IndexDataCacheFile(folder, self._name, self._stamp)

    def _digest(self, key: str, payload: bytes) -> bytes:
        """Processes that save at once can leave the index pointing at another entry's data."""
        return hashlib.sha256(f"{self._name} {self._stamp} {key}".encode() + payload).digest()


@cache
def _machine() -> str:
    """All but the kernel that machine code depends on. Many machines may share one folder."""
    processor = registry.cpu_target.target_context.codegen().magic_tuple()
    python = sys.implementation.cache_tag, getattr(sys, "abiflags", "")
    libraries = numba.__version__, np.__version__
    settings = int(numba.config.OPT), numba.config.BOUNDSCHECK
    return hashlib.sha256(
        repr((EDITION, processor, python, libraries, settings)).encode()
    ).hexdigest()[:12]


def _folders(function: FunctionType) -> tuple[list[str], str | None]:
    """Those to read, and the last of them if it can be written.

    In order: in NUMBA_CACHE_DIR if that is set, beside the source, and in the user's home.
    """
    folders = []
    for kind in caching.CacheImpl._locator_classes[0 if numba.config.CACHE_DIR else 1 : 3]:
        with suppress(OSError):
            locator = kind(function, os.path.abspath(function.__code__.co_filename))
            folders.append(locator.get_cache_path())
            if os.path.isfile(function.__code__.co_filename):
                locator.ensure_cache_path()
                return folders, folders[-1]
    return folders, None


def _spell(kind: Any) -> str:
    """A signature or a type. numba's own name for a named tuple leaves out its fields."""
    if isinstance(kind, tuple | numba.types.BaseTuple):
        name = getattr(getattr(kind, "instance_class", None), "__name__", "")
        return f"{name}{getattr(kind, 'fields', '')}({', '.join(map(_spell, kind))})"
    return str(kind)
