"""Dagster's web server and daemon for one workspace."""

import os
import signal
import socket
import subprocess
import sys
from collections.abc import Callable

from sigmacat.catalog.lock import writing
from sigmacat.errors import SigmacatError
from sigmacat.orchestration.settings import load_settings
from sigmacat.processes import use_one_thread_for_algebra
from sigmacat.workspace import Workspace

HOST = "127.0.0.1"  # the UI has no login


def serve(workspace: Workspace, port: int, notify: Callable[[str], None]) -> None:
    """Hand this process over to Dagster, until it is interrupted."""
    try:
        socket.create_server((HOST, port)).close()
    except OSError as error:
        cause = os.strerror(error.errno or 0)
        raise SigmacatError(f"cannot use port {port}: {cause}. Choose one with --port.") from None
    workspace.create()
    load_settings(workspace)  # a fault in them should show now, not in the daemon's log
    from sigmacat.orchestration.history import dagster_home  # Dagster takes a second to load

    with writing(workspace.catalog, notify):
        home = dagster_home(workspace)
    use_one_thread_for_algebra()
    os.environ.update(DAGSTER_HOME=str(home), SIGMACAT_WORKSPACE=str(workspace.root))
    if cache := os.environ.get("SIGMACAT_CACHE"):
        os.environ["SIGMACAT_CACHE"] = os.path.abspath(os.path.expanduser(cache))
    os.chdir(home)
    notify(f"Watching {workspace.raw_data}. Dagster's UI: http://{HOST}:{port} (Ctrl-C stops it)")
    command = [
        *(sys.executable, "-W", "ignore:Function `dev_command`", "-m", "dagster", "dev"),
        *("--host", HOST, "--port", str(port)),
        *("--log-level", "warning"),  # or the sensor writes two lines every few seconds
        *("--module-name", "sigmacat.orchestration.definitions"),
    ]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    # Started with &, this process ignores SIGINT, and Dagster would then ignore SIGTERM too.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.execv(sys.executable, command)
