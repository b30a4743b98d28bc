"""Running sigmacat as a user does."""

import io
import subprocess
import sys
import time
from contextlib import nullcontext, redirect_stderr
from unittest import mock

import psutil
from typer.testing import CliRunner

from sigmacat.cli import build_app
from sigmacat.workspace import Workspace


def command_line(*arguments):
    return [sys.executable, "-m", "sigmacat", *map(str, arguments)]


def run_sigmacat(*arguments, expect=0, **options):
    done = subprocess.run(
        command_line(*arguments), capture_output=True, encoding="utf-8", timeout=900, **options
    )
    assert done.returncode == expect, done.stdout + done.stderr
    assert "Traceback" not in done.stderr, done.stderr
    return done


def history_in_memory():
    """For refreshes in this process. Writing Dagster's history takes half of a small one's time."""
    from sigmacat.orchestration import job

    def in_memory(_):
        return job.dg.DagsterInstance.ephemeral(settings={"telemetry": {"enabled": False}})

    return mock.patch.object(job, "open_instance", in_memory)


def sigmacat_here(*arguments):
    """All that a command prints. It runs in this process, which spares seconds of imports."""
    with history_in_memory() if arguments[0] == "refresh" else nullcontext():
        done = CliRunner().invoke(build_app(), list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.output


def refresh_here(workspace, *, history=False, **options):
    """All that a refresh in this process says. Only with `history` is Dagster's written to disk."""
    from sigmacat.orchestration.refresh import refresh

    with nullcontext() if history else history_in_memory(), redirect_stderr(io.StringIO()) as log:
        summary = refresh(Workspace(workspace), **options)
    return log.getvalue() + "\n".join(summary)


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until(condition, seconds, what):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"waited {seconds} s for {what}"
        time.sleep(0.05)
    return result
