"""The papers' set-ups. Every argument is a keyword, with the paper's value as its default."""

from sfm_teach.scenes._corridors import corridor, counterflow, single_file
from sfm_teach.scenes._placement import scatter
from sfm_teach.scenes._recipe import recipe
from sfm_teach.scenes._apero import *  # noqa: F403
from sfm_teach.scenes._doors import *  # noqa: F403
from sfm_teach.scenes._encounters import *  # noqa: F403
from sfm_teach.scenes._geometries import *  # noqa: F403
from sfm_teach.scenes._queues import *  # noqa: F403
from sfm_teach.scenes._replay import *  # noqa: F403

__all__ = ["corridor", "counterflow", "recipe", "scatter", "single_file"]
