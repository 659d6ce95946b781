"""Run an exercise's check and turn whatever happens into a verdict that helps.

A check is a function of the student's answer in the module _lessonNN.py. It returns a sentence of praise,
or raises a Hint. It tries functions through `call`, and reads values through `number`, `array` and `choice`.
"""

import copy
import html
import inspect
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sfm_teach._checks import known

_CHECKS: dict[str, Callable[..., str]] = {}
_LOOKS = {
    "right": ("✓ Right.", "#009E73"),
    "wrong": ("✗ Not yet.", "#D55E00"),
    "blank": ("○ Your turn.", "#888888"),
}


@dataclass(frozen=True, repr=False)
class Verdict:
    """`status` is "right", "wrong" or "blank". A verdict is true when the answer is right."""

    status: str
    message: str

    def __bool__(self) -> bool:
        return self.status == "right"

    def __repr__(self) -> str:
        return f"{_LOOKS[self.status][0]} {self.message}"

    def _repr_html_(self) -> str:
        title, color = _LOOKS[self.status]
        style = f"border-left: 4px solid {color}; background: {color}1a"
        return (
            f'<div class="sfm-verdict tex2jax_ignore mathjax_ignore" style="{style}; padding: 6px 12px">'
            f"<b>{title}</b> {html.escape(self.message)}</div>"
        )


class Hint(Exception):
    """The answer is wrong, and this is what we think went wrong."""


class _Blank(Exception):
    """The exercise has not been attempted."""


def exercise(number: str) -> Callable[[Callable[..., str]], Callable[..., str]]:
    """Register the check for an exercise, such as "1.2"."""

    def register(function: Callable[..., str]) -> Callable[..., str]:
        _CHECKS[number] = function
        return function

    return register


def check(number: str, *answers: Any) -> Verdict:
    """Try your answer to an exercise. A wrong or missing answer gives a hint, never an error."""
    if lesson := re.match(r"(\d+)\.", str(number)):
        with suppress(ModuleNotFoundError):
            import_module(f"sfm_teach.exercises._lesson{int(lesson[1]):02d}")
    known([str(number)], _CHECKS, "exercise")
    judge = _CHECKS[str(number)]
    try:
        inspect.signature(judge).bind(*answers)
    except TypeError:
        wanted = ", ".join(inspect.signature(judge).parameters)
        return Verdict("wrong", f'Call it as check("{number}", {wanted}).')
    try:
        if any(answer is ... for answer in answers):
            raise _Blank
        return Verdict("right", judge(*answers))
    except _Blank:
        return Verdict("blank", "Replace the three dots with your answer, and run the cell again.")
    except Hint as hint:
        return Verdict("wrong", str(hint))
    except Exception as error:  # an answer of a kind that nobody foresaw
        return Verdict("wrong", f"Trying your answer stopped with {type(error).__name__}: {error}")


def call(function: Any, *arguments: Any, **keywords: Any) -> Any:
    """What the student's function returns. It gets copies of arrays, so it cannot spoil the check's own."""
    if not callable(function):
        raise Hint("Pass the function itself, without brackets after its name.")
    copies = [copy.deepcopy(a) if isinstance(a, np.ndarray | list) else a for a in arguments]
    try:
        result = function(*copies, **keywords)
    except Exception as error:
        if "'ellipsis'" in str(error):  # arithmetic on three dots that are still there
            raise _Blank from None
        raise Hint(f"Your function stopped with {type(error).__name__}: {error}") from None
    if result is ... or (isinstance(result, tuple) and any(part is ... for part in result)):
        raise _Blank
    if result is None:
        raise Hint("Your function gives back nothing. Is `return` missing?")
    return result


def array(value: Any, shape: tuple[int, ...]) -> NDArray[np.float64]:
    """The value as finite numbers of this shape."""
    if isinstance(value, list | tuple) and any(item is ... for item in value):
        raise _Blank
    wanted = f"an array of shape {shape}" if shape else "one number"
    try:
        numbers = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise Hint(f"The answer should be {wanted}, but it is a {type(value).__name__}.") from None
    if numbers.shape != shape:
        got = f"has shape {numbers.shape}" if numbers.ndim else "is one number"
        raise Hint(f"The answer should be {wanted}, but it {got}.")
    if not np.isfinite(numbers).all():
        raise Hint("The answer contains NaN or infinity. Is there a division by zero?")
    return numbers


def number(value: Any) -> float:
    return float(array(value, ()))


def close(got: Any, expected: Any, tolerance: float = 1e-6) -> bool:
    """Whether they agree within a relative tolerance."""
    return bool(np.allclose(got, expected, rtol=tolerance, atol=1e-9))


def compare(
    got: Any, expected: Any, mistakes: Mapping[str, Any], otherwise: str, tolerance: float = 1e-6
) -> None:
    """Pass, or raise the hint of the first mistake whose result matches. `mistakes` is {hint: result}."""
    got = array(got, np.shape(expected))
    if not close(got, expected, tolerance):
        raise Hint(
            next((hint for hint, wrong in mistakes.items() if close(got, wrong, tolerance)), otherwise)
        )


def choice(answer: Any, right: str, replies: Mapping[str, str]) -> str:
    """Multiple choice. `replies` has the praise for the right letter, and a hint for each other one."""
    letter = str(answer).strip(" ().").lower()
    if letter not in replies:
        raise Hint(f"Answer with one of {', '.join(map(repr, replies))}, in quotes.")
    if letter != right:
        raise Hint(replies[letter])
    return replies[letter]
