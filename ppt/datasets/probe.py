"""Ask a Dask cluster whether it can do our work, before it is sent anything of ours.

A process that cannot unpickle a task dies or hangs, and says why only in its own log. So versions
of Dask are asked for in plain messages, and ppt is looked for by a function of Python's own.
"""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from pkgutil import resolve_name
from typing import Any

from ppt.core.errors import InputError
from ppt.datasets import manifest

ANSWER_SECONDS = 30
_VERSION = "ppt.version:__version__"


def scheduler_versions(address: str, seconds: float) -> Any:
    """Without a client, since one may not even be able to register with another version."""
    from distributed import Security, rpc

    async def ask() -> Any:
        security = Security().get_connection_args("client")
        async with rpc(address, timeout=seconds, connection_args=security) as scheduler:
            return await asyncio.wait_for(scheduler.versions(), 2 * seconds)

    with ThreadPoolExecutor(1) as thread:  # A notebook's thread has an event loop already.
        return thread.submit(lambda: asyncio.run(ask())).result()


def require_same_dask(who: str, reply: Any) -> None:
    from distributed.versions import get_versions

    ours = get_versions()["packages"]
    theirs = reply.get("packages", {}) if isinstance(reply, dict) else {}
    for name in ("dask", "distributed"):
        if theirs.get(name) != ours[name]:
            raise InputError(
                f"{who} has {name} {theirs.get(name, 'of an unknown version')}, and this machine "
                f"has {ours[name]}: Dask needs the same version everywhere"
            )


def require_scheduler(client: Any, address: str) -> None:
    try:
        client.run_on_scheduler(resolve_name, _VERSION, callback_timeout=ANSWER_SECONDS)
    except ImportError as fault:
        raise _lacks_ppt(f"the scheduler at {address}", fault) from None


def fit_workers(client: Any, workers: set[str], versions: dict[str, str]) -> set[str]:
    """Those that answered. One that is unfit stops the run; one that is silent may be dying."""
    ask = {"workers": sorted(workers), "callback_timeout": ANSWER_SECONDS}
    try:
        replies = client.sync(
            client.scheduler.broadcast, msg={"op": "versions"}, on_error="ignore", **ask
        )
        for worker, reply in replies.items():
            require_same_dask(f"the worker at {worker}", reply)
        found = _answers(client.run(resolve_name, _VERSION, on_error="return", **ask))
        for worker, version in found.items():
            require_versions(f"the worker at {worker}", {"ppt": version}, {"ppt": versions["ppt"]})
        found = _answers(client.run(manifest.installed, list(versions), on_error="return", **ask))
    except TimeoutError:
        return set()
    for worker, theirs in found.items():
        require_versions(f"the worker at {worker}", theirs, versions)
    return set(found) & set(replies)


def require_versions(who: str, theirs: dict[str, str], ours: dict[str, str]) -> None:
    if theirs != ours:
        raise InputError(f"{who} has other versions: {manifest.difference(theirs, ours)}")


def _answers(replies: dict[str, Any]) -> dict[str, Any]:
    """A lost connection is no answer. Any other error was raised by importing ppt."""
    for worker, reply in replies.items():
        if isinstance(reply, Exception) and not isinstance(reply, OSError):
            raise _lacks_ppt(f"the worker at {worker}", reply)
    return {worker: reply for worker, reply in replies.items() if not isinstance(reply, OSError)}


def _lacks_ppt(who: str, fault: Exception) -> InputError:
    return InputError(f"{who} cannot import ppt ({fault}): install it there too")
