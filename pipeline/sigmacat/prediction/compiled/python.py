"""A mixture's equation as plain Python, which for one composition is far quicker than NumPy."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from sigmacat.compounds.compound import Compound
from sigmacat.models.roots import MAX_STEPS, Step
from sigmacat.parameters.pair_inputs import NotApplicable
from sigmacat.prediction.compiled.equation import NO_ANSWER, traced
from sigmacat.prediction.compiled.languages import PYTHON, assignments
from sigmacat.prediction.compiled.tracing import Term, Trace, Untraceable, as_operand, steps_to
from sigmacat.prediction.mixture import MixturePredictor

Isotherm = Callable[[Sequence[float]], float]
Compiled = Callable[[float], Isotherm]


class PythonTrace(Trace):
    """Unlike C and Fortran, the generated Python can call back into sigmacat."""

    def __init__(self) -> None:
        super().__init__()
        self._functions: dict[str, Callable[..., Any]] = {"as_float": float.__float__}

    def call(self, function: Callable[..., Any], given: Sequence[Any], size: int) -> list[Term]:
        """The `size` numbers that a function makes of some numbers."""
        results = self._called(function, given)
        return [self._added("item", results, k) for k in range(size)]

    def loop(self, step: Step, state: list[Any], constants: list[Any]) -> list[Term]:
        """What `models.roots.iterate` gives."""
        inner = PythonTrace()
        names = [f"given_{k}" for k in range(len(state) + len(constants))]
        given: list[Any] = list(map(inner.symbol, names))
        following, is_moving = step(given[: len(state)], given[len(state) :])
        lines = assignments(inner._called(_together, [*following, is_moving]), PYTHON)
        source = [
            f"def step({', '.join(names)}):",
            *(f" {name} = {value}" for _, name, value in lines),
            f" return {lines[-1].variable}",
        ]
        until_settled = partial(_until_settled, inner.defined("step", source), len(state))
        return self.call(until_settled, [*state, *constants], len(state))

    def defined(self, name: str, source: list[str]) -> Any:
        """The function of that name in the source."""
        scope: dict[str, Any] = {**vars(math), **self._functions}
        exec("\n".join(source), scope)
        return scope[name]

    def _called(self, function: Callable[..., Any], given: Sequence[Any]) -> Term:
        self._functions[name := f"function_{len(self._functions)}"] = function
        return self._added("call", self.symbol(name), *map(as_operand, given))

    def _added(self, operation: str, *operands: Any) -> Term:
        return self.terms.setdefault((operation, len(self.terms)), Term(self, operation, operands))


def _together(*values: float) -> tuple[float, ...]:
    return values


def _until_settled(step: Callable[..., Any], size: int, *given: float) -> Sequence[float]:
    """`given` starts with the `size` numbers that change from step to step."""
    state: Sequence[float] = given[:size]
    constants = given[size:]
    for _ in range(MAX_STEPS):
        *state, is_moving = step(*state, *constants)
        if not is_moving:
            break
    return state


def not_compiled(temperature_k: float) -> Isotherm:
    return lambda _: NO_ANSWER


def compiled(system: MixturePredictor, compounds: Sequence[Compound]) -> Compiled:
    """Takes a temperature, works out all that depends on it alone, and returns σ(x).

    The source holds numbers and names of its own, and no text from a user or a release.
    """
    names = [f"given_{k}" for k in range(len(compounds))]
    trace = PythonTrace()
    try:
        x, _, result = traced(trace, system, compounds, names, zero=False)
    except (Untraceable, NotApplicable):
        return not_compiled
    varying, fixed = set(map(id, x)), set[int]()
    for term in steps_to(result):
        if not varying.isdisjoint(operands := set(map(id, term.operands))):
            varying.add(id(term))
            fixed |= operands - varying
    lines = assignments(result, PYTHON, kept=fixed)
    source = [
        "def at_temperature(temperature_k):",
        *(f" {name} = {value}" for term, name, value in lines if id(term) not in varying),
        " def sigma(x):",
        f"  {', '.join(names)}, = x",
        *(f"  {name} = as_float({name})" for name in names),
        *(f"  {name} = {value}" for term, name, value in lines if id(term) in varying),
        f"  return {lines[-1].variable}",
        " return sigma",
    ]
    return trace.defined("at_temperature", source)
