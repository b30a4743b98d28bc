"""Dagster's instance for a workspace, which keeps the history of its runs."""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

import dagster as dg
import sqlalchemy as db

from sigmacat.files import write_atomically
from sigmacat.workspace import Workspace

_BUSY_TIMEOUT_S = 30  # as Dagster's own
_OF_SQLITE_LOG = ("run_connection", "index_connection", "path_for_shard", "has_table")


def dagster_home(workspace: Workspace) -> Path:
    """The instance's folder, with the workspace's dagster.yaml. Hold the catalogue's lock."""
    home = workspace.state / "dagster"
    # A kill while Dagster creates its tables leaves them unusable, and this file behind.
    unfinished = workspace.state / "dagster.unfinished"
    if unfinished.exists():
        shutil.rmtree(home, ignore_errors=True)
    if is_new := not home.is_dir():
        write_atomically(unfinished, "")
    config, copy = workspace.dagster_yaml.read_bytes(), home / "dagster.yaml"
    if not copy.is_file() or copy.read_bytes() != config:
        write_atomically(copy, config)
    if is_new:
        dg.DagsterInstance.from_config(str(home)).dispose()
    unfinished.unlink(missing_ok=True)
    return home


def open_instance(workspace: Workspace) -> dg.DagsterInstance:
    # Capturing output would take the terminal away from the progress bars.
    module = "dagster.core.storage.noop_compute_log_manager"  # as Dagster's manual spells it
    no_capture = {"compute_logs": {"module": module, "class": "NoOpComputeLogManager"}}
    # Given a folder, this keeps it: it is the one way to open an instance with other settings.
    return dg.DagsterInstance.local_temp(str(dagster_home(workspace)), overrides=no_capture)


@contextmanager
def connections_kept(instance: dg.DagsterInstance) -> Iterator[None]:
    """Dagster opens its SQLite files anew for every event, which is most of what a run costs it."""
    log: Any = instance.event_log_storage
    if not all(hasattr(log, name) for name in _OF_SQLITE_LOG):
        yield
        return
    engines: dict[str | None, db.Engine] = {}

    @contextmanager
    def kept(open_anew: Callable[[], Any], run_id: str | None) -> Iterator[db.Connection]:
        if run_id not in engines:
            with open_anew() as first:  # this creates the tables
                engines[run_id] = _engine(first.engine.url)
            opened.callback(engines[run_id].dispose)
        with engines[run_id].begin() as connection:
            yield connection
        if run_id:  # the UI watches this file, but events go to its write-ahead log
            with suppress(OSError):
                os.utime(log.path_for_shard(run_id))

    of_run, of_index = log.run_connection, log.index_connection
    with ExitStack() as opened:
        log.run_connection = lambda run_id: kept(partial(of_run, run_id), run_id)
        log.index_connection = lambda: kept(of_index, None)
        log.has_table = cache(log.has_table)  # it opens a file too, and no run adds a table there
        try:
            yield
        finally:
            del log.run_connection, log.index_connection, log.has_table


def _engine(url: db.URL) -> db.Engine:
    engine = db.create_engine(url, connect_args={"timeout": _BUSY_TIMEOUT_S})
    with engine.connect() as connection:
        # A power cut may then lose the last events, but cannot damage the file.
        connection.exec_driver_sql("PRAGMA synchronous = NORMAL")
    return engine


@contextmanager
def sole_run(workspace: Workspace, instance: dg.DagsterInstance, run_id: str) -> Iterator[None]:
    """Note which run holds the catalogue, and close the record of one that was killed with it."""
    note = workspace.state / "running"
    if note.is_file():
        killed = instance.get_run_by_id(note.read_text(encoding="utf-8", errors="replace"))
        if killed and killed.run_id != run_id and not killed.is_finished:
            instance.report_run_failed(killed, "The process ended before the run did.")
    write_atomically(note, run_id)
    try:
        yield
    finally:
        with suppress(OSError):
            note.unlink()
