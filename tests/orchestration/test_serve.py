import json
import signal
import socket
import subprocess
import urllib.request

import psutil
import pytest

from support.commands import command_line, run_sigmacat, wait_until
from support.releases import has_propanol, releases_of
from support.synthetic_data import PROPANOL, write_lab_files

ASSETS = """{ assetNodes {
    assetKey { path } description metadataEntries { label }
    assetMaterializations(limit: 1) { metadataEntries { label } }
    assetChecksOrError { ... on AssetChecks { checks { name } } }
} }"""
RUNS = "{ runsOrError { ... on Runs { results { status } } } }"


def ask(port, query):
    request = urllib.request.Request(
        f"http://127.0.0.1:{port}/graphql",
        json.dumps({"query": query}).encode(),
        {"Content-Type": "application/json"},
    )
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as reply:
            return json.load(reply)["data"]
    except OSError:
        return None


@pytest.fixture
def served(own_workspace):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    server = subprocess.Popen(
        command_line("serve", "--port", port, "--workspace", own_workspace),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN),  # as a shell's & does
    )
    yield port
    children = psutil.Process(server.pid).children(recursive=True)
    server.send_signal(signal.SIGTERM)
    _, left = psutil.wait_procs([psutil.Process(server.pid)], timeout=60)
    for process in psutil.wait_procs([*left, *children], timeout=5)[1]:
        process.kill()
    assert not left, "SIGTERM did not stop the server"


@pytest.mark.slow
def test_a_dropped_file_reaches_a_release_with_no_command(own_workspace, served):
    wait_until(lambda: ask(served, "{ version }"), 180, "the web server")
    write_lab_files(own_workspace, {"propanol": PROPANOL})
    wait_until(lambda: len(releases_of(own_workspace)) == 2, 240, "the sensor's release")

    def finished():
        return ask(served, RUNS)["runsOrError"]["results"] == [{"status": "SUCCESS"}] * 2

    wait_until(finished, 60, "both runs in the history")
    shown = ask(served, ASSETS)
    assert has_propanol(own_workspace)
    assert all(node["description"] for node in shown["assetNodes"])
    (fits,) = (node for node in shown["assetNodes"] if node["assetKey"]["path"] == ["fits"])
    assert {"label": "dagster/column_schema"} in fits["metadataEntries"]
    labels = {entry["label"] for entry in fits["assetMaterializations"][0]["metadataEntries"]}
    assert labels >= {"dagster/row_count", "median_rmse_mn_m"}
    assert fits["assetChecksOrError"]["checks"] == [{"name": "contract"}]


def test_a_taken_port_is_a_plain_error(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        failed = run_sigmacat("serve", "--port", port, "--workspace", tmp_path, expect=1)
    assert f"cannot use port {port}" in failed.stderr
