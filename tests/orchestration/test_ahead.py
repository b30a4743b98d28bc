"""The second process, in which a refresh with literature runs its stages."""

import os
import pickle
import signal
import subprocess
import time
from contextlib import closing
from functools import partial
from importlib import import_module
from itertools import chain, repeat
from unittest import mock

import psutil
import pytest
from sqlalchemy.exc import SQLAlchemyError

from sigmacat import Catalog, SigmacatError
from sigmacat.catalog.lock import is_being_written
from sigmacat.compounds.lookup import AmbiguousName
from sigmacat.orchestration import publish
from sigmacat.orchestration.ahead import Ahead
from sigmacat.prediction.rows import RowError
from sigmacat.processes import library_hidden
from support import tasks
from support.commands import command_line, is_running, refresh_here, wait_until
from support.releases import releases_of, table_hashes
from support.thermoml_files import ethanol_series, paper, write_archive


def test_it_goes_on_unasked_and_hands_over_its_items_and_then_its_error(tmp_path):
    with closing(Ahead(partial(tasks.count_then_raise, tmp_path, RowError(7, "bad")))) as ahead:
        wait_until((tmp_path / "1").exists, 60, "the last item")
        assert [ahead.next(), ahead.next()] == [0, 1]
        with pytest.raises(RowError) as error:
            ahead.next()
        with pytest.raises(RowError):  # as when a full disk also makes the job start again
            ahead.next()
    assert (str(error.value), error.value.row) == ("row 7: bad", 7)
    assert "in count_then_raise" in error.value.__notes__[0]


def test_an_error_whose_arguments_are_not_its_message_passes_between_processes():
    error = AmbiguousName("xylene", ["o-xylene", "p-xylene"])
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy)) == (AmbiguousName, str(error))


def test_a_hidden_library_comes_back_and_a_loaded_one_stays(tmp_path, monkeypatch):
    (tmp_path / "optional_library.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    with library_hidden("optional_library"), pytest.raises(ImportError):
        import_module("optional_library")
    library = import_module("optional_library")
    with library_hidden("optional_library"):
        assert import_module("optional_library") is library
    assert import_module("optional_library") is library


def test_closing_ends_it_at_once():
    with closing(Ahead(partial(tasks.own_pid_then, time.sleep, 600))) as ahead:
        pid = ahead.next()
    assert not is_running(pid)


def test_closing_does_not_wait_for_an_item_that_nobody_takes():
    with closing(Ahead(tasks.send_too_much_from_a_thread)) as ahead:
        ahead.next()
        started = time.monotonic()
    assert time.monotonic() - started < 5


def test_its_death_is_a_plain_error():
    with closing(Ahead(partial(tasks.own_pid_then, tasks.die, None))) as ahead:
        assert ahead.next() != os.getpid()
        with pytest.raises(SigmacatError, match="process was killed"):
            ahead.next()


@pytest.fixture
def archive(tmp_path):
    """With enough files, most of them malformed, for the workers to share the reading."""
    members = {f"{k}.xml": paper(ethanol_series(), doi=f"10.5555/{k}") for k in range(30)}
    members |= {name: text[:-5] for name, text in list(members.items())[1:-1]}
    return str(write_archive(tmp_path / "archive.tgz", members))


@pytest.mark.slow
def test_a_refresh_gives_the_same_errors_and_tables_with_it_as_without(archive, tmp_path, capfd):
    with_it, without = tmp_path / "with", tmp_path / "without"
    corrections = with_it / "raw_data" / "corrections.yaml"
    corrections.parent.mkdir(parents=True)
    corrections.write_text("[")
    with pytest.raises(SigmacatError, match=r"^\S*corrections.yaml, line 2: not valid YAML"):
        refresh_here(with_it, thermoml=archive, workers=2, dagster=True)
    assert capfd.readouterr().err == "Reading measurements\n"
    corrections.unlink()
    # The history fails half-way, so the job is run again over the stages that are done.
    with mock.patch.object(publish, "write_table", wraps=publish.write_table) as write:
        write.side_effect = chain([mock.DEFAULT, SQLAlchemyError("full")], repeat(mock.DEFAULT))
        said = refresh_here(with_it, thermoml=archive, workers=2, dagster=True)
    assert "missing from Dagster's history" in said
    assert "Reading" not in said and capfd.readouterr().err.count("Reading") == 1
    assert "Reading" in refresh_here(without, thermoml=archive, workers=1)
    assert table_hashes(with_it) == table_hashes(without)
    assert len(Catalog.open(with_it).table("sources").query("kind == 'thermoml'")) == 30


@pytest.mark.slow
@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL])
def test_it_ends_with_a_refresh_that_is_stopped(archive, tmp_path, sent):
    refresh = subprocess.Popen(
        command_line("refresh", "--workspace", tmp_path, "--thermoml", archive, "--workers", 2),
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert any(line.startswith(b"Reading") for line in refresh.stderr)
    children = psutil.Process(refresh.pid).children(recursive=True)
    # A terminal interrupts every process of the command.
    (os.killpg if sent == signal.SIGINT else os.kill)(refresh.pid, sent)
    said = refresh.communicate(timeout=60)[1]
    assert b"Traceback" not in said
    if sent == signal.SIGINT:
        assert said.splitlines()[-1].startswith(b"Stopped.")
        assert refresh.returncode in (130, -signal.SIGINT)  # a shell shows both as 130
    assert children
    wait_until(lambda: not any(is_running(child.pid) for child in children), 10, "its processes")
    assert not releases_of(tmp_path) and not is_being_written(tmp_path / "catalog")
