"""Run an exercise's check, and turn whatever happens into a verdict that helps.

The course's own checks are in the modules _lessonNN.py, which are imported when they are first needed.
"""

import inspect
import re
import sys
from collections.abc import Callable
from contextlib import redirect_stderr, suppress
from importlib import import_module
from typing import Any

from sfm_teach._checks import known
from sfm_teach.exercises._answers import Blank, Hint, forget_calls
from sfm_teach.exercises._showing import failure
from sfm_teach.exercises._verdicts import Progress, Verdict

_Check = Callable[..., Any]
_CHECKS: dict[str, _Check] = {}
_LATEST: dict[str, str] = {}


def exercise(number: str) -> Callable[[_Check], _Check]:
    """Make a function the check of an exercise, such as "quiz.1".

    The function gets the student's answer. It returns a sentence of praise, or raises a `Hint`.
    """
    if not isinstance(number, str):
        raise TypeError('An exercise needs a name in quotes, as in @exercise("quiz.1").')
    _load(number)  # first, so that your check replaces the course's, and not the other way round

    def register(function: _Check) -> _Check:
        _CHECKS[number] = function
        return function

    return register


def check(number: str, *answers: Any) -> Verdict:
    """Try your answer to an exercise. A wrong or missing answer gives a hint, never an error."""
    number = str(number)
    _load(number)
    known([number], _CHECKS, "exercise")
    verdict = _judge(number, answers)
    _LATEST[number] = verdict.status
    return verdict


class NoPoints(AssertionError):
    def _render_traceback_(self) -> list[str]:
        """Jupyter shows this in place of a traceback, which would only lead into our own code."""
        return [str(self)]


def require(number: str, *answers: Any) -> None:
    """`check` for a cell that nbgrader marks: it shows the verdict, and raises unless the answer is right."""
    from IPython.display import display

    with redirect_stderr(sys.stdout):  # or nbgrader would give no points for a right answer with a warning
        verdict = check(number, *answers)
    blank = Verdict("blank", "Write your answer in the cell above, and run both cells.")
    display(blank if verdict.status == "blank" else verdict)
    if not verdict:
        raise NoPoints(f"No points for exercise {number} yet.")


def progress(lesson: str | int) -> Progress:
    """Which exercises of a lesson are done: `progress("1")` for 1.1, 1.2, …, or `progress("quiz")`."""
    lesson = re.sub(r"^0+(?=\d+$)", "", str(lesson))
    _load(lesson)
    known([lesson], {name.partition(".")[0] for name in _CHECKS}, "lesson with exercises")
    names = [name for name in _CHECKS if name.partition(".")[0] == lesson]
    names.sort(key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(9), name))
    return Progress({name: _LATEST.get(name, "blank") for name in names})


def _load(number: str) -> None:
    if lesson := re.match(r"(\d+)(\.|$)", number):
        with suppress(ModuleNotFoundError):
            import_module(f"sfm_teach.exercises._lesson{int(lesson[1]):02d}")


def _judge(number: str, answers: tuple[Any, ...]) -> Verdict:
    judge = _CHECKS[number]
    try:
        inspect.signature(judge).bind(*answers)
    except TypeError:
        wanted = ", ".join(inspect.signature(judge).parameters)
        return Verdict("wrong", f'Call it as check("{number}", {wanted}).')
    try:
        if any(answer is ... for answer in answers):
            raise Blank
        praise = judge(*answers)
        if not (praise or isinstance(praise, str | None)):  # a check that ends in `return answer == 3`
            raise Hint("That is not the answer.")
        return Verdict("right", praise if isinstance(praise, str) else "")
    except Blank:
        return Verdict("blank", "Replace the three dots with your answer, and run the cell again.")
    except (Hint, AssertionError) as hint:
        return Verdict("wrong", str(hint) or "That is not the answer.")
    except Exception as error:  # an answer of a kind that nobody foresaw
        return Verdict("wrong", f"Trying your answer stopped with {failure(error)}")
    finally:
        forget_calls()
