"""Feedback on the lessons' exercises: `check("1.2", my_answer)`."""

from sfm_teach.exercises._machinery import Verdict, check

__all__ = ["Verdict", "check"]
