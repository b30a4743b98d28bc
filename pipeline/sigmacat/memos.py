"""Answers that every refresh needs again, such as what RDKit says of a structure."""

import pickle
from collections import defaultdict
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
Answers = dict[str, dict[object, Any]]  # by function, then by its arguments

_MOST_ANSWERS = 16_384  # of one function: enough for ten times the archive's compounds
_MISSING = object()

_given: Answers = defaultdict(dict)
_recalled: Answers = {}


def memoised(function: Function) -> Function:
    """As `functools.cache`, but the answers can pass to another process with the same code.

    So an answer must follow from the arguments and the code alone, and never from a file.
    """
    name = f"{function.__module__}.{function.__qualname__}"
    answers = _given[name]

    @wraps(function)
    def answer(*arguments: object) -> Any:
        if (found := answers.get(arguments, _MISSING)) is _MISSING:
            if (found := _recalled.get(name, {}).get(arguments, _MISSING)) is _MISSING:
                found = function(*arguments)
            if len(answers) >= _MOST_ANSWERS:
                answers.clear()
            answers[arguments] = found
        return found

    return cast(Function, answer)


def packed_answers() -> bytes:
    """Those that this process has asked for, so that the others do not pile up."""
    return pickle.dumps(dict(_given), 5)


def recall_answers(packed: bytes) -> None:
    _recalled.update(pickle.loads(packed))
