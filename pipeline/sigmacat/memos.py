"""What RDKit and `thermo` say of a structure, worked out once and kept for the next refresh."""

import pickle
from collections import defaultdict
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_MOST_ANSWERS = 16_384  # of one function: enough for ten times the archive's compounds
_MISSING = object()

_answers: dict[str, dict[object, Any]] = defaultdict(dict)  # by function, then by its arguments


def memoised(function: Function) -> Function:
    """As `functools.cache`, but the answers can pass to another process with the same code.

    So an answer must follow from the arguments and the code alone, never from a workspace's files.
    """
    answers = _answers[f"{function.__module__}.{function.__qualname__}"]

    @wraps(function)
    def answer(*arguments: object) -> Any:
        if (found := answers.get(arguments, _MISSING)) is _MISSING:
            if len(answers) >= _MOST_ANSWERS:
                answers.clear()
            found = answers[arguments] = function(*arguments)
        return found

    return cast(Function, answer)


def packed_answers() -> bytes:
    return pickle.dumps(dict(_answers), 5)


def recall_answers(packed: bytes) -> None:
    for name, answers in pickle.loads(packed).items():
        _answers[name].update(answers)
