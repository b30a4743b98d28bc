"""Telling the user how far a run is."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Progress:
    """Lines on standard error, and a bar only where a person is watching."""

    def __init__(self, listener: Callable[[str], None] | None = None) -> None:
        self.listener = listener

    def say(self, message: str) -> None:
        print(message, file=sys.stderr, flush=True)
        self.log(message)

    def log(self, message: str) -> None:
        """For Dagster's record of the run alone."""
        if self.listener:
            self.listener(message)

    @contextmanager
    def counting(self, label: str, total: int) -> Iterator[Callable[[int], None]]:
        """Yields the function to call with each number of items done."""
        if not sys.stderr.isatty():
            yield lambda _: None
            return
        from rich import progress
        from rich.console import Console

        with progress.Progress(
            progress.SpinnerColumn(),
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
            console=Console(stderr=True),
            transient=True,
        ) as bar:
            task = bar.add_task(label, total=total)
            yield lambda done: bar.advance(task, done)


class BarsOnly(Progress):
    """For work of a hundred short steps, whose lines nobody would read."""

    def say(self, message: str) -> None:
        pass
