"""Batches on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, wait
from functools import partial
from typing import Any

from sigmacat.code_digest import code_digest
from sigmacat.errors import SigmacatError
from sigmacat.workers import Finished, Result, Solve, solve_batch

_PATIENCE_S = 15


class DaskCluster:
    """Dask repeats the batches of a worker that dies."""

    def __init__(self, address: str) -> None:
        self._address = address
        self._client: Any = None
        self.chores: Iterator[object] = iter(())

    def meanwhile(self, work: Callable[[], Result]) -> Callable[[], Result]:
        return work  # the cluster is for fits alone

    def start_ahead(self, module: str) -> None:
        pass  # its workers are running already

    def workers_for(self, n_tasks: int) -> int:
        return max(1, sum(self._connect().nthreads().values()))

    def run(self, solve: Solve, batches: Sequence[list[Any]]) -> Iterator[Finished]:
        client = self._connect()
        from distributed import KilledWorker

        # The tasks go in a partial, or Dask would search them for keys of its own.
        jobs = (partial(_on_worker, code_digest(), solve, batch) for batch in batches)
        executor = client.get_executor(pure=False)
        futures = {executor.submit(_call, job): i for i, job in enumerate(jobs)}
        try:
            while futures:
                done, _ = wait(futures, _PATIENCE_S, FIRST_COMPLETED)
                if not done:  # Dask itself would wait for ever, with the catalogue locked
                    client.wait_for_workers(1, timeout=4 * _PATIENCE_S)
                for future in done:
                    yield futures.pop(future), future.result()
        except (KilledWorker, CancelledError, OSError, ImportError) as error:
            raise SigmacatError(
                f"the Dask cluster at {self._address} failed: {error}. Finished fits are kept."
            ) from None

    def _connect(self) -> Any:
        if self._client is None:
            try:
                from distributed import Client
            except ImportError:
                raise SigmacatError(
                    "--scheduler needs the package `distributed`, from the extra `cluster`"
                ) from None
            try:
                self._client = Client(self._address, timeout=_PATIENCE_S, set_as_default=False)
                self._client.wait_for_workers(1, timeout=4 * _PATIENCE_S)
            except (OSError, ValueError) as error:
                raise SigmacatError(
                    f"no Dask cluster with workers at {self._address}: {error}"
                ) from None
        return self._client

    def close(self) -> None:
        if self._client is not None:
            self._client.close()
            self._client = None


def _call(job: Callable[[], list[bytes]]) -> list[bytes]:
    return job()


def _on_worker(expected_code: str, solve: Solve, tasks: list[Any]) -> list[bytes]:
    if code_digest() != expected_code:
        raise SigmacatError(
            "a Dask worker has other versions of sigmacat or its numerical libraries than this "
            "machine. Install the same ones there and restart it."
        )
    return solve_batch(solve, tasks)
