"""Starting a process, and ending it with its parent."""

import atexit
import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path
from types import ModuleType
from typing import Any

from sigmacat.errors import SigmacatError

Pipe = tuple[Connection, Connection]  # its ends. A child gets both, and closes the parent's

_WATCHER = "sigmacat lifeline"
_ARROWS_ALLOCATOR = "jemalloc_bg_thd\n"


def process_context() -> Any:
    """A fork starts with all that is loaded, and so a second sooner. But it is not always safe."""
    return multiprocessing.get_context("fork" if _is_safe_to_fork() else "spawn")


def load_for_forks(module: str) -> None:
    """Import what a new process will need too, if that can be forked and so inherit it."""
    if _is_safe_to_fork():
        import_module(module)


def _is_safe_to_fork() -> bool:
    """Only on Linux, and with no other thread that may hold a lock, such as Dagster's or DuckDB's.

    A lifeline's watcher holds none, and Arrow's allocator prepares for forks itself.
    """
    try:
        threads = [(task / "comm").read_text() for task in Path("/proc/self/task").iterdir()]
    except (OSError, ValueError):
        return False
    n_watchers = sum(thread.name == _WATCHER for thread in threading.enumerate())
    return len(threads) - threads.count(_ARROWS_ALLOCATOR) - n_watchers == 1


def new_pipe() -> Pipe:
    return multiprocessing.Pipe(duplex=False)


def tie_to(lifeline: Pipe) -> None:
    """End this process when the parent closes the pipe, as it does even when it is killed."""
    own_end, parents_end = lifeline
    parents_end.close()

    def watch() -> None:
        try:
            own_end.recv()
        finally:
            os._exit(0)

    collect_garbage_seldom()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent has it too, and then ends this
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # a fork would keep the parent's handler
    threading.Thread(target=watch, name=_WATCHER, daemon=True).start()


def give_way() -> None:
    """Let others have a core before this thread, and before the threads that it starts."""
    if sys.platform == "linux":  # elsewhere this would hold back the whole process
        with suppress(OSError):
            os.nice(5)


def collect_garbage_seldom() -> None:
    """A refresh keeps millions of small objects, and scanning them took a sixth of its time."""
    gc.set_threshold(2_000_000, 50, 50)
    atexit.register(gc.freeze)  # nor need they be scanned on the way out


def use_one_thread_for_algebra() -> None:
    """The matrices are tiny, and threads only compete with workers. Call before NumPy loads."""
    for name in ("OMP", "OPENBLAS", "MKL"):
        os.environ.setdefault(f"{name}_NUM_THREADS", "1")
    os.environ.setdefault("VECLIB_MAXIMUM_THREADS", "1")


@contextmanager
def library_hidden(name: str) -> Iterator[None]:
    """To those who load a library only because it is installed, it then seems not to be."""
    modules: dict[str, Any] = sys.modules
    modules.setdefault(name, None)
    try:
        yield
    finally:
        if modules[name] is None:
            del modules[name]


@contextmanager
def main_script_hidden() -> Iterator[None]:
    """A new process first runs the main script, if it sees one.

    A user's script that materialises the assets would then wait for the lock that it holds itself.
    """
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


@contextmanager
def killed_worker_explained() -> Iterator[None]:
    try:
        yield
    except (BrokenProcessPool, EOFError):
        raise SigmacatError(
            "a worker process was killed, perhaps for lack of memory. Finished fits are "
            "kept: run the refresh again, with fewer --workers if need be."
        ) from None
