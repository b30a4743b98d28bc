"""Work that goes on in a second process, ahead of the one that needs its results."""

import os
import signal
import traceback
from collections.abc import Callable
from typing import Any

from sigmacat.processes import (
    Pipe,
    killed_worker_explained,
    main_script_hidden,
    new_pipe,
    process_context,
    tie_to,
)

Work = Callable[[Callable[[object], None]], object]  # it is given the function to send with

_TIDYING_S = 10  # to end its workers and take its progress bar off the terminal


class Ahead:
    """Work in a process of its own, which sends its results without waiting to be asked."""

    def __init__(self, work: Work) -> None:
        self._last: Any = None
        context, items, lifeline = process_context(), new_pipe(), new_pipe()
        (self._items, sender), (its_end, self._lifeline) = items, lifeline
        self._process = context.Process(target=_send_each, args=(work, items, lifeline))
        with sender, its_end, main_script_hidden():
            self._process.start()

    def next(self) -> Any:
        """Its next item, or the error that ended it, however often that is asked for."""
        if not isinstance(self._last, Exception):
            with killed_worker_explained():
                try:
                    self._last = self._items.recv()
                except OSError:  # it ended in the middle of an item
                    raise EOFError from None
        if isinstance(self._last, Exception):
            raise self._last
        return self._last

    def close(self) -> None:
        """Once this returns, it writes nothing more."""
        self._process.terminate()
        self._items.close()  # or it may be stuck in sending
        self._process.join(_TIDYING_S)
        self._lifeline.close()
        self._process.join()


def _send_each(work: Work, items: Pipe, lifeline: Pipe) -> None:
    receiver, sender = items
    receiver.close()
    tie_to(lifeline)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        _never_freed = work(sender.send)
    except Exception as error:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)  # nothing is left to tidy
        error.add_note("".join(traceback.format_tb(error.__traceback__)))
        sender.send(error)
    finally:
        os._exit(0)  # quietly, and without freeing millions of objects one by one
