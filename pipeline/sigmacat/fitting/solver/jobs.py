"""Lets the steps for one system be written in sequence, while many systems are solved together.

One least-squares problem of a dozen points is mostly overhead in Python, so thousands are solved
as one array. But a system needs several problems in turn, and each depends on the last. A *job*
is therefore a generator. Where ordinary code would call a solver, a job yields a list of
problems, and is resumed with their solutions. It calls another job with `yield from`, and
several with `yield from together(...)`.

>>> import numpy as np
>>> from sigmacat.models.interface import Parameter
>>> def line(columns):
...     return columns["slope"] * columns["x"]
>>> def fit_slope(x, y):
...     free = (Parameter("slope", -10, 10, (0.0,)),)
...     (solution,) = yield [Problem(line, {"x": np.array(x)}, np.array(y), free)]
...     return round(float(solution.values[0]), 6)
>>> run_jobs([fit_slope([1.0, 2.0], [2.0, 4.0]), fit_slope([1.0, 2.0], [3.0, 6.0])])
[2.0, 3.0]
"""

from collections import defaultdict
from collections.abc import Generator, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias, TypeVar

from sigmacat.fitting.solver.problem import Problem, Solution
from sigmacat.fitting.solver.solve import Shape, shape_of, solve_alike

Result = TypeVar("Result")


class _Fork(NamedTuple):
    """Asks for other jobs to be run, and for their results."""

    jobs: list[Any]


Job: TypeAlias = Generator[list[Problem] | _Fork, list[Solution], Result]


def together(jobs: Iterable[Job[Result]]) -> Job[list[Result]]:
    """One job that runs several side by side, and returns their results in order."""
    results: Any = yield _Fork(list(jobs))
    return results  # type: ignore[no-any-return]


@dataclass(slots=True)
class _Running:
    """A job, the answers that it is waiting for, and who is waiting for it."""

    job: Job[Any]
    parent: "_Running | None" = None
    place: int = 0  # among its parent's answers
    answers: list[Any] = field(default_factory=list)
    n_missing: int = 0
    n_steps: int = 0  # how many solves lie behind it


class _Scheduler:
    """Collects the jobs' problems into batches, and solves as few batches as it can.

    A batch costs much the same whether it has one problem or fifty. So the jobs that lag behind go
    first and catch up with the others, and the costly intervals wait until nothing else is left.
    """

    def __init__(self) -> None:
        self.waiting: dict[Shape, list[tuple[_Running, int, Problem]]] = defaultdict(list)
        self.steps: dict[Shape, int] = defaultdict(int)  # behind the jobs of each batch, in all
        self.result: Any = None

    def resume(self, running: _Running, answers: Any) -> None:
        """Runs a job until it has to wait, or ends."""
        try:
            asked = running.job.send(answers)
        except StopIteration as finished:
            if running.parent is None:
                self.result = finished.value
            else:
                self.answer(running.parent, running.place, finished.value, running.n_steps)
            return
        size = len(asked.jobs if isinstance(asked, _Fork) else asked)
        running.answers, running.n_missing = [None] * size, size
        if not size:
            self.resume(running, [])
        elif isinstance(asked, _Fork):
            n_steps = running.n_steps
            for place, job in enumerate(asked.jobs):
                self.resume(_Running(job, running, place, n_steps=n_steps), None)
        else:
            for place, problem in enumerate(asked):
                self.waiting[shape := shape_of(problem)].append((running, place, problem))
                self.steps[shape] += running.n_steps
            running.n_steps += 1

    def answer(self, running: _Running, place: int, value: Any, n_steps: int = 0) -> None:
        """Gives a job one of its answers, and resumes it if that was the last."""
        running.answers[place] = value
        running.n_missing -= 1
        running.n_steps = max(running.n_steps, n_steps)
        if not running.n_missing:
            self.resume(running, running.answers)

    def solve_next(self) -> None:
        """One batch, or else all the intervals, so that the jobs go on from them in step."""
        ready = [shape for shape, batch in self.waiting.items() if not batch[0][2].wants_intervals]
        for shape in [min(ready, key=self._lateness)] if ready else list(self.waiting):
            batch = self.waiting.pop(shape)
            del self.steps[shape]
            solutions = solve_alike([problem for _, _, problem in batch])
            for (running, place, _), solution in zip(batch, solutions, strict=True):
                self.answer(running, place, solution)

    def _lateness(self, shape: Shape) -> float:
        return self.steps[shape] / len(self.waiting[shape])


def run_jobs(jobs: Iterable[Job[Result]]) -> list[Result]:
    """Runs the jobs to their ends, and returns their results in order."""
    scheduler = _Scheduler()
    scheduler.resume(_Running(together(jobs)), None)
    while scheduler.waiting:
        scheduler.solve_next()
    return list(scheduler.result)
