"""What a check is written with: try a student's function, read their answer, and compare it."""

import copy
from collections import deque
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sfm_teach.exercises._showing import failure, named, rows

_TOLERANCE = 1e-3
_CALLS: deque[tuple[dict[str, Any], Any]] = deque(maxlen=100)  # (input, result) in this check
_CHANGEABLE = np.ndarray | list | dict | pd.DataFrame | pd.Series


class Hint(Exception):
    """The answer is wrong, and this is what we think went wrong.

    Give `expected`, a value or a few words, to show it below the input and result of the latest `call`.
    """

    def __init__(self, message: str = "", *, expected: Any = None) -> None:
        if expected is not None:
            message += _example(*_CALLS[-1], expected) if _CALLS else rows(("expected", expected))
        super().__init__(message)


class Blank(Exception):
    """The exercise has not been attempted."""


def forget_calls() -> None:
    _CALLS.clear()


def _example(given: Mapping[str, Any], result: Any, expected: Any) -> str:
    return rows(*given.items(), ("your result", result), ("expected", expected))


def call(function: Any, /, *arguments: Any, **keywords: Any) -> Any:
    """What the student's function returns. It gets a hint if it fails, or changes its input."""
    if not callable(function):
        raise Hint("Pass the function itself, without brackets after its name.")
    given = named(function, arguments, keywords)
    lent = {name: copy.deepcopy(v) if isinstance(v, _CHANGEABLE) else v for name, v in given.items()}
    values = list(lent.values())
    try:
        result = function(*values[: len(arguments)], **{name: lent[name] for name in keywords})
    except Exception as error:
        # Arithmetic on three dots that are still there, or on what nbgrader puts in their place.
        if "'ellipsis'" in str(error) or isinstance(error, NotImplementedError):
            raise Blank from None
        inputs = rows(*given.items()) if given else ""
        raise Hint(f"Your function stopped with {failure(error)}{inputs}") from None
    if result is ... or (isinstance(result, tuple) and any(part is ... for part in result)):
        raise Blank
    for name, value in given.items():
        if not _same(value, lent[name]):
            raise Hint(
                f"Your function changes its input `{name}`, which whoever called it may still need. "
                "Make a new value: write `a = a + b` and not `a += b`, or work on `a.copy()`."
            )
    if result is None:
        raise Hint("Your function gives back nothing. Is `return` missing?")
    _CALLS.append((given, result))
    return result


def _same(before: Any, after: Any) -> bool:
    if isinstance(before, pd.DataFrame | pd.Series):
        return bool(before.equals(after))
    if isinstance(before, np.ndarray):
        return np.array_equal(before, after, equal_nan=before.dtype.kind == "f")
    if isinstance(before, dict):
        return list(before) == list(after) and _same(list(before.values()), list(after.values()))
    if isinstance(before, list | tuple) and isinstance(after, list | tuple):
        return len(before) == len(after) and all(map(_same, before, after))
    return before is after or not np.isscalar(before) or bool(np.array_equal(before, after))


def array(value: Any, shape: tuple[int, ...]) -> NDArray[np.float64]:
    """The value as finite numbers of this shape."""
    if isinstance(value, list | tuple) and any(item is ... for item in value):
        raise Blank
    wanted = f"an array of shape {shape}" if shape else "one number"
    try:
        numbers = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise Hint(f"The answer should be {wanted}, but it is a {type(value).__name__}.") from None
    if numbers.shape != shape:
        got = f"has shape {numbers.shape}" if numbers.ndim else "is one number"
        raise Hint(f"The answer should be {wanted}, but it {got}.")
    if not np.isfinite(numbers).all():
        raise Hint("The answer contains NaN or infinity. Is there a division by zero?", expected=wanted)
    return numbers


def number(value: Any) -> float:
    """The value as one finite number."""
    return float(array(value, ()))


def truth(value: Any) -> bool:
    """The value as True or False, for which 1 and 0 will do."""
    if isinstance(value, int | float | np.generic | np.ndarray) and np.ndim(value) == 0 and value in (0, 1):
        return bool(value)
    raise Hint("The answer should be one True or False.", expected="True or False")


def close(got: Any, expected: Any, tolerance: float = _TOLERANCE, *, within: float = 0.0) -> bool:
    """Whether they agree within a share `tolerance` of the expected value, plus an amount `within`."""
    size = np.abs(np.asarray(expected, dtype=float))
    # An entry that is near zero, since larger terms cancel in it, is judged on their scale.
    slack = 0.01 * tolerance * size[np.isfinite(size)].max(initial=0) + 1e-9
    return bool(np.allclose(got, expected, rtol=tolerance, atol=within + slack))


def compare(
    got: Any,
    expected: Any,
    mistakes: Mapping[str, Any] | None = None,
    otherwise: str = "That is not the expected result.",
    tolerance: float = _TOLERANCE,
    *,
    within: float = 0.0,
) -> None:
    """Pass if `got` is `close` to `expected`, and raise a `Hint` if not.

    `mistakes` is {hint: the result which that mistake gives}. If none fits, the hint is `otherwise`,
    with the input, the result and the expected result. `got` may be a list with the results of several calls.
    """
    numbers = array(got, np.shape(expected))
    if close(numbers, expected, tolerance, within=within):
        return
    for hint, wrong in (mistakes or {}).items():
        if close(numbers, wrong, tolerance, within=within):
            raise Hint(hint)
    raise Hint(otherwise + _worst(numbers, np.asarray(expected, dtype=float)))


def _worst(got: NDArray, expected: NDArray) -> str:
    """The example to show: of several calls, the one that is furthest off."""
    calls = list(_CALLS)[-len(got) :] if got.ndim else []
    if calls and len(calls) == len(got) and all(map(_gave, calls, got)):
        worst = np.abs(got - expected).reshape(len(got), -1).max(axis=1).argmax()
        return _example(calls[worst][0], got[worst], expected[worst])
    return _example(_CALLS[-1][0] if _CALLS else {}, got, expected)


def _gave(made: tuple[Any, Any], value: NDArray) -> bool:
    try:
        return np.array_equal(np.asarray(made[1], dtype=float), value)
    except (TypeError, ValueError):
        return False


def choice(answer: Any, right: str, replies: Mapping[str, str]) -> str:
    """Multiple choice. `replies` has the praise for the right letter, and a hint for each other one."""
    letter = str(answer).strip(" ().").lower()
    if letter not in replies:
        raise Hint(f"Answer with one of {', '.join(map(repr, replies))}, in quotes.")
    if letter != right:
        raise Hint(replies[letter])
    return replies[letter]
