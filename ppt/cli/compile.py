"""`ppt compile`: fill the cache of compiled kernels ahead of time."""

from ppt.api.rehearsal import fill_cache
from ppt.cli.console import console
from ppt.cli.options import Quiet


def compile(quiet: Quiet = False) -> None:
    """Compile everything now, so that no later run waits for the compiler.

    This is never needed: each part is compiled when that pays. It suits an image or a cluster.
    The cache is in NUMBA_CACHE_DIR if that is set, else beside ppt's source, else in your home.
    It serves one kind of processor and one version of Python and numba, and several may share it.

    \b
    Example:
      NUMBA_CACHE_DIR=/shared/cache ppt compile
    """
    with console(quiet):
        fill_cache()
