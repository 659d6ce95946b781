"""Floor plans: what a plan is, and the files that it comes from and goes to."""

from sfm_teach.data.plans._background import Background
from sfm_teach.data.plans._plan import Plan
from sfm_teach.data.plans._read import read_plan

__all__ = ["Background", "Plan", "read_plan"]
