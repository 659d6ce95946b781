"""The papers' set-ups. Every argument is a keyword, with the paper's value as its default."""

from sfm_teach.scenes._corridors import corridor, counterflow, single_file
from sfm_teach.scenes._placement import scatter
from sfm_teach.scenes._recipe import recipe

__all__ = ["corridor", "counterflow", "recipe", "scatter", "single_file"]
