"""Dagster's history of runs, as another process such as its web server reads it."""

import dagster as dg

from sigmacat.orchestration.history import connections_kept, open_instance
from sigmacat.workspace import Workspace
from support.commands import wait_until


def test_a_watcher_sees_each_event_while_the_connections_are_kept(tmp_path):
    workspace, seen = Workspace(tmp_path), []
    workspace.create()
    with open_instance(workspace) as writer, open_instance(workspace) as reader:
        run = writer.add_run(dg.DagsterRun("refresh"))
        with connections_kept(writer):
            log = writer.event_log_storage
            with log.run_connection(run.run_id) as connection:
                first = connection.connection.driver_connection
            reader.watch_event_logs(run.run_id, None, lambda event, _: seen.append(event.message))
            for message in ("one", "two"):
                writer.report_engine_event(message, run)
                wait_until(lambda text=message: text in seen, 10, "the event")
            with log.run_connection(run.run_id) as connection:
                assert connection.connection.driver_connection is first
        writer.report_engine_event("three", run)
        assert [event.message for event in reader.all_logs(run.run_id)] == ["one", "two", "three"]
