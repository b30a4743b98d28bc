import os
import pickle
import random
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import fields, replace
from functools import partial
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from sigmacat import SigmacatError
from sigmacat.cache import Cache, digest
from sigmacat.compounds.compound import WATER
from sigmacat.fitting.expectations import train_each
from sigmacat.orchestration import runner as caching
from sigmacat.orchestration.progress import Progress
from sigmacat.parameters.series import Series
from sigmacat.workers import LocalProcesses
from support import tasks
from support.commands import is_running, wait_until


@pytest.fixture
def cache(tmp_path):
    return tmp_path / "fits.sqlite"


def run(cache, solve, work, workers=1, prune=False):
    """The results, and how many of them had to be solved."""
    with closing(Cache(cache)) as store, closing(LocalProcesses(workers)) as backend:
        runner = caching.CachingRunner(store, backend, Progress())
        results = runner.map("test", solve, work)
        if prune:
            store.prune()
    return results, runner.n_solved


def test_a_key_depends_on_values_alone():
    array, text = np.arange(6.0).reshape(2, 3), "water"
    assert digest((array, array, text, text)) == digest(
        (np.asfortranarray(array), array.copy(), text, "".join(text))
    )
    assert digest({1, 9}) == digest({9, 1})
    different = [array, array.T, array.reshape(3, 2), array.astype(int), np.nextafter(array, 9)]
    different += [("a", "b"), ("ab",), {"a": 1}, {"a": 2}, 1, "1", None, np.array(["a"], object)]
    assert len({digest(value) for value in different}) == len(different)


def test_a_fingerprint_stands_for_a_training_but_not_for_a_changed_copy():
    (training,) = train_each([()])
    key = digest(training)
    assert key == digest(pickle.loads(pickle.dumps(training)))
    assert key != digest(replace(training, papers={frozenset("ab"): frozenset("c")}))


def test_the_key_of_a_series_follows_every_field_of_it_and_of_its_compounds():
    def series():
        numbers = np.array([[0.4, 0.6], [0.7, 0.3]]), np.array([290.0, 300.0]), np.arange(2.0)
        return Series((WATER, replace(WATER)), *numbers, *np.array([list("ab")] * 2, object))

    first = series()
    key = digest(first)
    assert key == digest(series()) == digest(pickle.loads(pickle.dumps(first)))
    others = [replace(WATER, **{field.name: "other"}) for field in fields(WATER)]
    changed = [replace(first, compounds=(WATER, other)) for other in others]
    changed += [replace(first, **{f.name: getattr(first, f.name)[::-1]}) for f in fields(first)[1:]]
    assert len({key, *map(digest, changed)}) == 1 + len(changed)


def test_only_new_tasks_functions_or_code_are_solved(cache, monkeypatch):
    assert run(cache, tasks.square, [1, 2, 2]) == ([1, 4, 4], 2)
    assert run(cache, tasks.square, [3, 2, 1]) == ([9, 4, 1], 1)
    assert run(cache, tasks.cube, [2]) == ([8], 1)
    monkeypatch.setattr(caching, "code_digest", lambda: "edited")
    assert run(cache, tasks.square, [2]) == ([4], 1)


@pytest.mark.parametrize(
    "array",
    [
        np.array([[0.1, np.nan, -0.0], [np.inf, 5e-324, 3.0]]).T,
        np.arange(9.0)[::2],
        np.array(2.5),
        np.zeros((0, 0)),
        np.arange(3.0).astype(">f8"),
        np.arange(3, dtype=np.float32),
        np.array([True, False]),
        np.array(["a", None], object),
    ],
)
def test_an_array_comes_out_of_the_cache_as_it_went_in(cache, array):
    for n_solved in (1, 0):
        (result,), solved = run(cache, list, [array])
        assert digest(result) == digest(array)  # its type, shape and every bit
        assert result.flags.writeable and solved == n_solved


def test_stale_entries_are_pruned(cache):
    run(cache, tasks.square, [1, 2])
    run(cache, tasks.square, [2, 3], prune=True)
    assert run(cache, tasks.square, [1, 2, 3]) == ([1, 4, 9], 1)


def test_an_entry_under_the_wrong_key_is_not_trusted(cache):
    run(cache, tasks.square, [2, 3])
    with closing(sqlite3.connect(cache)) as database, database:
        database.execute(
            "UPDATE results SET (checksum, result) = "
            "(SELECT checksum, result FROM results WHERE rowid = 1) WHERE rowid = 2"
        )
    assert run(cache, tasks.square, [2, 3]) == ([4, 9], 1)


@pytest.mark.parametrize("seed", range(30))
def test_a_damaged_file_never_changes_a_result(cache, seed):
    expected, _ = run(cache, tasks.square, range(300))
    chance, content = random.Random(seed), bytearray(cache.read_bytes())
    for _ in range(chance.choice([1, 30, 3000])):
        content[chance.randrange(len(content))] = chance.randrange(256)
    cache.write_bytes(content[: chance.choice([None, 5000])])
    assert run(cache, tasks.square, range(300), prune=True)[0] == expected


def test_workers_start_only_for_enough_tasks_and_use_one_thread(cache, monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    assert {pid for pid, _ in run(cache, tasks.where, range(10), workers=2)[0]} == {os.getpid()}
    places = set(run(cache, tasks.where, range(10, 500), workers=2)[0])
    assert all(pid != os.getpid() and threads == "1" for pid, threads in places)
    assert run(cache, tasks.square, range(500), workers=2)[0] == [k * k for k in range(500)]


def test_workers_started_ahead_take_all_but_the_fewest_tasks(cache):
    with closing(Cache(cache)) as store, closing(LocalProcesses(2)) as backend:
        backend.start_ahead(tasks.__name__)
        runner = caching.CachingRunner(store, backend, Progress())
        some, two = (runner.map("test", tasks.where, work) for work in (range(10), [11, 12]))
    assert os.getpid() not in {pid for pid, _ in some}
    assert {pid for pid, _ in two} == {os.getpid()}


def test_workers_start_on_their_batches_before_a_result_is_asked_for(tmp_path):
    with closing(LocalProcesses(2)) as backend:
        backend.run(tasks.hang, [[(number, str(tmp_path))] for number in range(2)])
        wait_until(lambda: len(list(tmp_path.iterdir())) == 2, 60, "two busy workers")


def test_from_the_first_large_step_on_workers_end_after_each_step(cache, monkeypatch):
    monkeypatch.setattr(caching, "_TASKS_THAT_FILL_MEMORY", 15)
    with closing(Cache(cache)) as store, closing(LocalProcesses(2)) as backend:
        backend.start_ahead(tasks.__name__)
        runner, are_kept = caching.CachingRunner(store, backend, Progress()), []
        for work in (range(10), range(10, 20), range(20, 40), range(40, 50)):
            (pid, _), *_ = runner.map("test", tasks.where, work)
            are_kept.append(is_running(pid))
    assert are_kept == [True, True, False, False]


def test_work_done_meanwhile_gives_its_result_or_its_error():
    with closing(LocalProcesses(2)) as backend:
        place = backend.meanwhile(partial(tasks.where, [1]))
        failure = backend.meanwhile(partial(tasks.square, ["text"]))
        assert place()[0][0] != os.getpid()
        with pytest.raises(TypeError):
            failure()


def test_chores_are_done_only_while_waiting_for_a_worker():
    for workers, is_waiting in ((1, False), (2, True)):
        with closing(LocalProcesses(workers)) as backend:
            backend.chores = count()  # without end, so the result must not wait for them
            assert backend.meanwhile(partial(tasks.square, [3]))() == [9]
            assert (next(backend.chores) > 0) == is_waiting


@pytest.mark.parametrize(
    ("kinds", "sizes"),
    [
        ([(48, 1), (52, 1)], [48, 52]),  # nearly even, so neither kind is split
        ([(20, 1), (80, 1)], [50, 50]),
        ([(14, 1), (26, 1)], [14, 26]),  # so few that a split would cost more than it gains
        ([(90, 1), (10, 9)], [90, 10]),
        ([(1500, 1), (10, 150)], [1000, 500, 10]),  # no batch grows without limit
    ],
)
def test_tasks_are_dealt_by_kind_and_cost(kinds, sizes):
    work = [
        SimpleNamespace(batch_kind=kind, cost=cost)
        for kind, (number, cost) in enumerate(kinds)
        for _ in range(number)
    ]
    hands = caching._dealt(dict(enumerate(work)), 2)
    assert list(map(len, hands)) == sizes
    assert [key for hand in hands for key in hand] == list(range(len(work)))


@pytest.mark.parametrize("has_thread", [False, True])
def test_workers_do_not_run_the_users_script_again(tmp_path, has_thread):
    """They are forks, and so know what it has set, only where no other thread could hold a lock."""
    (tmp_path / "script.py").write_text(
        "import sys, threading, time\n"
        "from sigmacat.workers import LocalProcesses\n"
        f"if {has_thread}: threading.Thread(target=time.sleep, args=[60], daemon=True).start()\n"
        "sys.setrecursionlimit(1234)\n"
        "print('started', flush=True)\n"
        "print(LocalProcesses(2).meanwhile(sys.getrecursionlimit)() == 1234)\n"
    )
    said = subprocess.check_output([sys.executable, tmp_path / "script.py"], text=True, timeout=60)
    assert said.split() == ["started", str(sys.platform == "linux" and not has_thread)]


def test_a_killed_worker_is_a_plain_error(cache):
    with pytest.raises(SigmacatError, match="worker process was killed"):
        run(cache, tasks.die, range(500), workers=2)


def test_so_is_more_work_after_a_worker_was_killed():
    with closing(LocalProcesses(2)) as backend:
        with pytest.raises(SigmacatError, match="worker process was killed"):
            backend.meanwhile(partial(tasks.die, []))()
        with pytest.raises(SigmacatError, match="worker process was killed"):
            backend.start_ahead(tasks.__name__)


def test_workers_die_with_a_killed_parent(tmp_path):
    script = (
        "import sys; from support.tasks import hang\n"
        "from sigmacat.workers import LocalProcesses\n"
        "list(LocalProcesses(2).run(hang, [[(k, sys.argv[1])] for k in range(2)]))"
    )
    parent = subprocess.Popen(
        [sys.executable, "-c", script, tmp_path], cwd=Path(__file__).parents[1]
    )
    try:
        wait_until(lambda: len(list(tmp_path.iterdir())) == 2, 60, "both workers")
    finally:
        parent.kill()
        parent.wait()
    pids = [int(path.name) for path in tmp_path.iterdir()]
    wait_until(lambda: not any(map(is_running, pids)), 10, "the workers to end")
