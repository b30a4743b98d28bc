"""Spells traced steps as assignments in Python, C or Fortran."""

import math
import sys
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

from sigmacat.prediction.compiled.tracing import FUNCTIONS, Term, steps_to

LONGEST_EXPRESSION = 48  # characters. A longer one gets a variable, which keeps lines short.


class Language(NamedTuple):
    """`templates` has a format string for each operation."""

    templates: Mapping[str, str]
    literal: Callable[[float | bool], str]

    def template(self, term: Term) -> str:
        if term.operation == "call":  # of its first operand
            return "{0}(" + ", ".join(f"{{{k}}}" for k in range(1, len(term.operands))) + ")"
        return self.templates[term.operation]


class Assignment(NamedTuple):
    term: Term
    variable: str
    expression: str


def _decimal(value: float) -> str:
    """All its digits. C and Fortran have no portable literal for infinity."""
    return repr(math.copysign(sys.float_info.max, value) if math.isinf(value) else value)


def _fortran_literal(value: float | bool) -> str:
    return f".{value}.".lower() if isinstance(value, bool) else f"{_decimal(value)}_dp"


_SHARED = {
    "add": "({0} + {1})",
    "subtract": "({0} - {1})",
    "multiply": "({0} * {1})",
    "divide": "({0} / {1})",
    "negative": "(-{0})",
    "less": "({0} < {1})",
    "less_equal": "({0} <= {1})",
    "equal": "({0} == {1})",
    "not_equal": "({0} != {1})",
    "power": "pow({0}, {1})",
    "absolute": "abs({0})",
    **{name: f"{name}({{0}})" for name in FUNCTIONS},
}
PYTHON = Language(
    _SHARED
    | {
        "fmin": "({0} if {0} < {1} else {1})",  # several times as fast as min()
        "fmax": "({0} if {0} > {1} else {1})",
        "where": "({1} if {0} else {2})",
        "and": "({0} and {1})",
        "or": "({0} or {1})",
        "not": "(not {0})",
        "item": "{0}[{1}]",
    },
    repr,
)
C = Language(
    _SHARED
    | {
        "absolute": "fabs({0})",
        "fmin": "fmin({0}, {1})",
        "fmax": "fmax({0}, {1})",
        "where": "({0} ? {1} : {2})",
        "and": "({0} && {1})",
        "or": "({0} || {1})",
        "not": "(!{0})",
    },
    lambda value: str(int(value)) if isinstance(value, bool) else _decimal(value),
)
FORTRAN = Language(
    _SHARED
    | {
        "not_equal": "({0} /= {1})",
        "power": "({0} ** {1})",
        "expm1": "(exp({0}) - 1.0_dp)",
        "log1p": "log(1.0_dp + {0})",
        "fmin": "min({0}, {1})",
        "fmax": "max({0}, {1})",
        "where": "merge({1}, {2}, {0})",
        "and": "({0} .and. {1})",
        "or": "({0} .or. {1})",
        "not": "(.not. {0})",
    },
    _fortran_literal,
)


def assignments(result: Term, language: Language, kept: Collection[int] = ()) -> list[Assignment]:
    """The last one gives the result.

    A step gets a variable if it has a name, is used twice, is long, or has its `id` in `kept`.
    Any other is written where it is used.
    """
    steps = steps_to(result)
    uses = Counter[int]()
    for term in steps:
        for k, operand in enumerate(term.operands):
            uses[id(operand)] += language.template(term).count(f"{{{k}}}")
    spelt: dict[int, str] = {}

    def text_of(operand: Any) -> str:
        if isinstance(operand, Term):
            return spelt[id(operand)]
        return f"({language.literal(operand)})" if operand < 0 else language.literal(operand)

    lines: list[Assignment] = []
    for term in steps:
        if not term.operands:
            spelt[id(term)] = str(term.name)
            continue
        template = language.template(term)
        text = template.format(*map(text_of, term.operands))
        if term.name or uses[id(term)] != 1 or len(text) > LONGEST_EXPRESSION or id(term) in kept:
            variable = term.name or f"t{len(lines) + 1}"
            lines.append(Assignment(term, variable, text[1:-1] if template[0] == "(" else text))
            text = variable
        spelt[id(term)] = text
    return lines
