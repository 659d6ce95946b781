"""The papers' experiments as functions, and the stored results of those that take too long for a lesson."""

from sfm_teach.experiments._apero import score_apero
from sfm_teach.experiments._buildings import evacuation_times, lecture_hall
from sfm_teach.experiments._diagram import measure_diagram
from sfm_teach.experiments._evacuation import evacuate
from sfm_teach.experiments._queueing import measure_queue, refine_calibration
from sfm_teach.experiments._scorecard import rank, scorecard_scene, stored_scorecards
from sfm_teach.experiments._stand_in import stand_in
from sfm_teach.experiments._stored import stored

__all__ = [
    "evacuate",
    "evacuation_times",
    "lecture_hall",
    "measure_diagram",
    "measure_queue",
    "rank",
    "refine_calibration",
    "score_apero",
    "scorecard_scene",
    "stand_in",
    "stored",
    "stored_scorecards",
]
