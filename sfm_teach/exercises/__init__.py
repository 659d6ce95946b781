"""Feedback on exercises: `check("1.2", my_answer)`, and the parts from which a check is written."""

from sfm_teach.exercises._answers import Hint, array, call, choice, close, compare, number, truth
from sfm_teach.exercises._checking import check, exercise, progress, require
from sfm_teach.exercises._verdicts import Verdict

__all__ = [
    "Hint",
    "Verdict",
    "array",
    "call",
    "check",
    "choice",
    "close",
    "compare",
    "exercise",
    "number",
    "progress",
    "require",
    "truth",
]
