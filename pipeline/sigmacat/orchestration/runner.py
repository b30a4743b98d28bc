"""Runs the fits that are not in the cache, in batches, on a backend's workers."""

import math
import pickle
import time
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, chain, pairwise
from typing import Any

from sigmacat.cache import Cache, digest
from sigmacat.code_digest import code_digest
from sigmacat.fitting.runner import Result, Task
from sigmacat.orchestration.progress import Progress
from sigmacat.workers import Backend, Finished, Solve

# A batch is solved as arrays, so each worker gets one large one. The cap keeps memory flat.
_LARGEST_BATCH = 1000
# Splitting a kind of task repeats its overhead, so hands may differ by this share to avoid it.
_UNEVENNESS = 0.1
# In a hand of so few tasks the overhead is most of the time, so a kind is seldom worth splitting.
_FEW_TASKS, _UNEVENNESS_OF_FEW = 30, 0.5
# Twice the archive's largest step. Then idle workers hold much memory, and new ones cost little.
_TASKS_THAT_FILL_MEMORY = 2500


class CachingRunner:
    def __init__(self, cache: Cache, backend: Backend, progress: Progress) -> None:
        self._cache, self._backend, self._progress = cache, backend, progress
        self.n_solved = 0
        self.n_reused = 0
        self._is_memory_tight = False

    @property
    def figures(self) -> dict[str, int]:
        return {"tasks_solved": self.n_solved, "tasks_reused": self.n_reused}

    def map(
        self, label: str, solve: Callable[[list[Task]], list[Result]], tasks: Sequence[Task]
    ) -> list[Result]:
        started = time.monotonic()
        method = (code_digest(), digest(solve))
        keys = [digest((method, task)) for task in tasks]
        places = defaultdict(list)
        for place, key in enumerate(keys):
            places[key].append(place)
        stored = self._cache.get(places)
        missing = {key: tasks[at[0]] for key, at in places.items() if key not in stored}
        n_reused, results = len(stored), dict[int, Result]()
        for finished in chain([stored], self._solved(label, solve, missing) if missing else ()):
            while finished:  # the bytes of each are let go once it is loaded
                key, pickled = finished.popitem()
                results.update((place, pickle.loads(pickled)) for place in places[key])
        if missing:
            reused = f", {n_reused:,} unchanged" if n_reused else ""
            seconds = time.monotonic() - started
            self._progress.say(f"  {label}: {len(missing):,} solved{reused} ({seconds:.1f} s)")
        self.n_solved += len(missing)
        self.n_reused += n_reused
        self._is_memory_tight |= len(keys) > _TASKS_THAT_FILL_MEMORY
        if self._is_memory_tight:
            self._backend.close()
        return [results[place] for place in range(len(keys))]

    def remembered(self, inputs: object, make: Callable[[], Result]) -> Result:
        return self._cache.remembered(digest((code_digest(), inputs)), make)

    def _solved(
        self, label: str, solve: Solve, tasks: dict[bytes, Any]
    ) -> Iterator[dict[bytes, bytes]]:
        """Sets the workers going at once, so that they solve while stored results are loaded."""
        workers = self._backend.workers_for(len(tasks))
        count = min(len(tasks), workers * math.ceil(len(tasks) / (workers * _LARGEST_BATCH)))
        dealt = _dealt(tasks, count)
        batches = [[tasks[key] for key in hand] for hand in dealt]
        return self._stored(label, dealt, self._backend.run(solve, batches))

    def _stored(
        self, label: str, dealt: list[list[bytes]], batches: Iterator[Finished]
    ) -> Iterator[dict[bytes, bytes]]:
        """Each batch's results as soon as it is finished and in the cache."""
        with self._progress.counting(label, sum(map(len, dealt))) as advance:
            for position, solved in batches:
                finished = dict(zip(dealt[position], solved, strict=True))
                self._cache.put(finished)
                advance(len(finished))
                yield finished


def _dealt(tasks: dict[bytes, Any], count: int) -> list[list[bytes]]:
    """The keys in `count` hands of about equal cost, or in more if a hand would be too large.

    Tasks that name their `batch_kind` and `cost` stay with their kind, which is solved at once.
    Others go round like cards, since neighbours cost about the same.
    """
    keys = list(tasks)
    if not hasattr(tasks[keys[0]], "batch_kind"):
        return [keys[start::count] for start in range(count)]
    kinds = {key: tasks[key].batch_kind for key in keys}
    keys.sort(key=kinds.__getitem__)
    spent = [0.0, *accumulate(tasks[key].cost for key in keys)]
    share = spent[-1] / count
    leeway = share * (_UNEVENNESS_OF_FEW if len(keys) <= count * _FEW_TASKS else _UNEVENNESS)
    borders = [spent[k] for k in range(1, len(keys)) if kinds[keys[k]] != kinds[keys[k - 1]]]

    def cut_near(even: float) -> int:
        near = [border for border in borders if abs(border - even) <= leeway]
        return bisect_left(spent, min(near, key=lambda border: abs(border - even), default=even))

    cuts = [0, *(cut_near(k * share) for k in range(1, count)), len(keys)]
    return [
        keys[start : min(start + _LARGEST_BATCH, end)]
        for first, end in pairwise(cuts)
        for start in range(first, end, _LARGEST_BATCH)
    ]
