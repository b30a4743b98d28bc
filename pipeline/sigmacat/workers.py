"""Running batches of work: what a backend must offer, and this machine's cores."""

import copyreg
import io
import math
import os
import pickle
from collections import deque
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, Protocol, TypeVar

from sigmacat.processes import (
    Pipe,
    killed_worker_explained,
    main_script_hidden,
    new_pipe,
    process_context,
    tie_to,
    use_one_thread_for_algebra,
)


def available_cores() -> int:
    """The cores that this process may use, within a container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    try:
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        return min(cores or 1, math.ceil(int(quota) / int(period)))
    except (OSError, ValueError):
        return cores or 1


_DOCUMENTS_AT_A_TIME = 25  # about a tenth of a second's work

Result = TypeVar("Result")
Solve = Callable[[list[Any]], list[Any]]
Meanwhile = Callable[[Callable[[], Any]], Callable[[], Any]]  # as a backend's method of that name
Finished = tuple[int, list[bytes]]  # a batch's position, and its pickled results


class Backend(Protocol):
    # Short steps that spare this process time later. It may take them while it waits for workers.
    chores: Iterator[object]

    def meanwhile(self, work: Callable[[], Result]) -> Callable[[], Result]:
        """Set a worker of this machine to it, if any. The function returned gives its result."""
        ...

    def start_ahead(self, module: str) -> None:
        """Let new workers import the module, while this process has other things to do."""
        ...

    def workers_for(self, n_tasks: int) -> int:
        """How many workers would share this many tasks."""
        ...

    def run(self, solve: Solve, batches: Sequence[list[Any]]) -> Iterator[Finished]:
        """Each batch as it finishes. Workers may start on them before the first is asked for."""
        ...

    def close(self) -> None: ...


def when_asked(work: Callable[[], Result]) -> Callable[[], Result]:
    """The `Meanwhile` of those who have no workers."""
    return work


def in_parts(
    work: Callable[[list[Any]], Result], documents: list[Any], meanwhile: Meanwhile
) -> Iterator[Result]:
    """What `work` gives for a few documents at a time, in order. Workers share many."""
    starts = range(0, len(documents), _DOCUMENTS_AT_A_TIME)
    parts = (partial(work, documents[start : start + _DOCUMENTS_AT_A_TIME]) for start in starts)
    pending = deque(map(meanwhile if len(starts) > 1 else when_asked, parts))
    while pending:  # each result is let go once it is handed on
        yield pending.popleft()()


def solve_batch(solve: Solve, tasks: list[Any]) -> list[bytes]:
    """What every worker does. Results travel and are stored as the same bytes."""
    return [_pickled(result) for _, result in zip(tasks, solve(tasks), strict=True)]


def _pickled(result: object) -> bytes:
    import numpy as np  # not before `use_one_thread_for_algebra`

    def reduced(array: Any) -> Any:
        """Every refresh loads 40,000 small arrays, which takes far longer in NumPy's own way."""
        if array.dtype != float:
            return array.__reduce_ex__(5)
        return np.ndarray, (array.shape, "d", bytearray(array.tobytes()))

    pickler = pickle.Pickler(stream := io.BytesIO(), 5)
    pickler.dispatch_table = {**copyreg.dispatch_table, np.ndarray: reduced}
    pickler.dump(result)
    return stream.getvalue()


# Starting workers takes about as long as this many fits.
_TASKS_WORTH_A_START = 200
_TASKS_WORTH_SHARING = 8  # fewer cost little more than one, and a worker's first is its slowest
_WORKERS_STARTED_AHEAD = 4
MOST_WORKERS = 61  # Windows' process pool refuses more, and a refresh has no use for more


class LocalProcesses:
    """Starts its workers only once there is enough to do, or when asked to."""

    def __init__(self, workers: int) -> None:
        self._workers = min(workers, MOST_WORKERS)
        self._running = 1
        self.chores: Iterator[object] = iter(())
        self._pool: ProcessPoolExecutor | None = None

    def workers_for(self, n_tasks: int) -> int:
        if n_tasks >= _TASKS_WORTH_A_START:
            self._running = self._workers
        return self._running if n_tasks >= _TASKS_WORTH_SHARING else 1

    def start_ahead(self, module: str) -> None:
        if self._workers > 1:
            self._running = min(self._workers, _WORKERS_STARTED_AHEAD)
            for _ in range(self._running):
                self._submit(_load, module)

    def meanwhile(self, work: Callable[[], Result]) -> Callable[[], Result]:
        if self._workers == 1:
            return work
        return partial(self._result, self._submit(work))

    def run(self, solve: Solve, batches: Sequence[list[Any]]) -> Iterator[Finished]:
        if self._workers == 1 or len(batches) == 1:
            return enumerate(solve_batch(solve, batch) for batch in batches)
        futures = {self._submit(solve_batch, solve, b): i for i, b in enumerate(batches)}
        return self._as_finished(futures)

    def _as_finished(self, futures: dict[Future[list[bytes]], int]) -> Iterator[Finished]:
        with killed_worker_explained():
            while futures:
                future = self._first_finished(futures)
                yield futures.pop(future), future.result()

    def _result(self, future: Future[Result]) -> Result:
        with killed_worker_explained():
            return self._first_finished([future]).result()

    def _first_finished(self, futures: Collection[Future[Result]]) -> Future[Result]:
        while not any(future.done() for future in futures):
            try:
                next(self.chores)
            except StopIteration:
                wait(futures, return_when=FIRST_COMPLETED)
        return next(future for future in futures if future.done())

    def _submit(self, work: Callable[..., Result], *arguments: Any) -> Future[Result]:
        """This may start a worker, so `work` must come from a module that can be imported."""
        with main_script_hidden(), killed_worker_explained():
            return (self._pool or self._start()).submit(work, *arguments)

    def _start(self) -> ProcessPoolExecutor:
        use_one_thread_for_algebra()
        self._lifeline = lifeline = new_pipe()
        self._pool = ProcessPoolExecutor(self._workers, process_context(), _as_worker, (lifeline,))
        return self._pool

    def close(self) -> None:
        if self._pool is not None:
            for end in self._lifeline:
                end.close()
            # This waits, since a worker that is still starting fails loudly without its pool.
            self._pool.shutdown(cancel_futures=True)
            self._pool = None


def _load(module: str) -> None:
    import_module(module)


def _as_worker(lifeline: Pipe) -> None:
    if hasattr(os, "nice"):
        os.nice(5)  # everything waits for the parent, so it has the first claim on a core
    tie_to(lifeline)
