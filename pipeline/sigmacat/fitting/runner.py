"""The one way in which fits are run."""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")


class Runner(Protocol):
    def map(
        self, label: str, solve: Callable[[list[Task]], list[Result]], tasks: Sequence[Task]
    ) -> list[Result]:
        """One result for each task, in order.

        `solve` can be pickled. A result depends on it and on its task alone, not on the rest
        of its batch, so a runner may split the tasks as it likes and reuse stored results.
        """
        ...

    def remembered(self, inputs: object, make: Callable[[], Result]) -> Result:
        """What `make` gives, which depends on `inputs` alone, so a runner may have stored it."""
        ...


class SerialRunner:
    """Everything in this process, with nothing stored."""

    def map(
        self, label: str, solve: Callable[[list[Task]], list[Result]], tasks: Sequence[Task]
    ) -> list[Result]:
        return solve(list(tasks))

    def remembered(self, inputs: object, make: Callable[[], Result]) -> Result:
        return make()


SERIAL = SerialRunner()
